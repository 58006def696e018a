package model

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

const shop = `mama: 1
name: Café
parameters:
  q: 0.02   # often
processors:
  clients: {scheduling: inf}
  web: {failure: q}
  db1: {failure: 0.1}
  db2:
    failure: {mttf: 240, mttr: 4}

tasks:
  Gäste:
    processor: clients
    users: 20
    think: 2
    entries:
      buy: {calls: {order: 1}}
  # the front end
  Web:  # one of them
    processor: web
    failure: 0.001
    entries:
      order: {demand: 0.05, calls: {store: 2}}
  Primary: {processor: db1, entries: {write1: {demand: 0.5}}}
  Standby: {processor: db2, entries: {write2: {demand: 3}}}
services:
  store: [write1, write2]
architectures:
  central:
    managers:
      m1: {processor: web, failure: q}
    connectors:
      c1: {type: alive-watch, from: db1, to: m1}
      c2: {type: status-watch, from: db2, to: m1}
      c3: {type: notify, from: m1, to: Web}
`

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatal(args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t failer, text string) *Model {
	t.Helper()
	m, err := Parse("shop.yaml", []byte(text))
	must(t, err)
	return m
}

func fixture(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	must(t, err)
	return string(data)
}

// changed replaces the first occurrence of each old text with the new one that follows it.
func changed(t *testing.T, text string, oldAndNew ...string) string {
	t.Helper()
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			t.Fatalf("the text has no %q", oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	return text
}

func difference(a, b *Model, options ...cmp.Option) string {
	return cmp.Diff(a, b, append(options, cmpopts.IgnoreUnexported(Model{}), cmpopts.EquateEmpty())...)
}

var (
	ignoreValues = cmpopts.IgnoreFields(Number{}, "Value")
	ignoreTexts  = cmp.Options{cmpopts.IgnoreFields(Number{}, "Text"), cmpopts.EquateApprox(1e-12, 0)}
)

// everyProblem is what a person would be told about a text.
func everyProblem(text string) string {
	m, err := Parse("shop.yaml", []byte(text))
	if err != nil {
		return err.Error()
	}
	_, problems := m.Resolve(nil, nil)
	return problems.Error()
}
