package analysis_test

import (
	"math"
	"slices"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
)

// This file holds what the tests of the explaining and advising analyses share.

func exampleModel(t testing.TB, name string) *model.Model {
	t.Helper()
	e, _ := assets.FindExample(name)
	return modelOfText(t, string(e.Text))
}

func twoTier(t testing.TB) *model.Model { return exampleModel(t, assets.PaperExample) }

func modelOfText(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.mama.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// given ends a test that cannot go on without a result.
func given[R any](result R, err error) R {
	if err != nil {
		panic(err)
	}
	return result
}

func under(architecture string) analysis.Options { return analysis.Options{Architecture: architecture} }

func unsolved(architecture string) analysis.Options {
	return analysis.Options{Architecture: architecture, Solver: analysis.NoSolver}
}

func wantClose(t testing.TB, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)+1e-15) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func refNames(refs []model.Ref) []string {
	names := []string{}
	for _, ref := range refs {
		names = append(names, ref.Name)
	}
	return names
}

// partsOf lists the names of the parts of those kinds.
func partsOf(m *model.Model, architecture string, kinds ...model.Kind) []string {
	return refNames(slices.DeleteFunc(m.Refs(architecture), func(r model.Ref) bool { return !slices.Contains(kinds, r.Kind) }))
}
