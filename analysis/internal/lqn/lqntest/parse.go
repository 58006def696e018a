package lqntest

import (
	"testing"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Builder reads a model file's text, without its version line.
func Builder(t testing.TB, text string) *lqn.Builder {
	t.Helper()
	return lqn.NewBuilder(Model(t, text))
}

// Model is the resolved model of such a text, with its copies written out.
func Model(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.mama.yaml", []byte("mama: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	resolved, problems := m.Resolve(nil, nil)
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	return resolved.Expand()
}

// Network is such a text's network with nothing down.
func Network(t testing.TB, text string) *lqn.Network {
	t.Helper()
	return Builder(t, text).BuildAll()
}
