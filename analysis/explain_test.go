package analysis

import (
	"slices"
	"testing"

	"mama/model"
)

// This file holds what the tests of the explaining and advising analyses share.

func exampleModel(t testing.TB, name string) *model.Model {
	t.Helper()
	return must(model.Load("../assets/examples/" + name + ".mama.yaml"))(t)
}

func under(architecture string) Options { return Options{Architecture: architecture} }

func unsolved(architecture string) Options {
	return Options{Architecture: architecture, Solver: NoSolver}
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
