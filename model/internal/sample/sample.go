// Package sample holds the models and the helpers that the tests under model share.
package sample

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/model"
)

// Shop is a small model with a standby, typed with comments and in several styles.
const Shop = `mama: 1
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

// Traffic has a call of each kind that a request may need.
const Traffic = `mama: 1
processors: {p: {}}
tasks:
  Users: {processor: p, users: 1, entries: {go: {calls: {page: 1}, phase2: {calls: {flow: 1}}}}}
  Web:
    processor: p
    entries:
      page: {calls: {a: 3, b: 2%, c: 0}, sends: {d: 1}, phase2: {calls: {e: 1, b: 1}}, forwards: {f: 0.5}}
      flow: {start: pick}
    activities:
      pick: {choose: {left: 0.7, middle: 0.2, right: 0.1}}
      left: {calls: {a: 2, b: 0.5}, next: split}
      middle: {calls: {a: 1}, next: split}
      right: {calls: {a: 1, c: 4}, next: split}
      split: {fork: [answer, aside]}
      answer: {replies: [flow], next: tidy}
      aside: {calls: {d: 1}}
      tidy: {calls: {e: 1}}
  Back: {processor: p, entries: {a: {}, b: {}, c: {}, d: {}, e: {}, f: {}}}
`

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatal(args ...any)
}

// Must ends the test on an error.
func Must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Parse reads a text that has to be readable.
func Parse(t failer, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("shop.yaml", []byte(text))
	Must(t, err)
	return m
}

// Fixture reads a file of model/testdata.
func Fixture(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(testdata(), name))
	Must(t, err)
	return string(data)
}

// Changed replaces the first occurrence of each old text with the new one that follows it.
func Changed(t *testing.T, text string, oldAndNew ...string) string {
	t.Helper()
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			t.Fatalf("the text has no %q", oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	return text
}

// Difference is empty when two models are alike.
func Difference(a, b *model.Model, options ...cmp.Option) string {
	return cmp.Diff(a, b, append(options, cmpopts.IgnoreUnexported(model.Model{}), cmp.AllowUnexported(model.Failure{}), cmpopts.EquateEmpty())...)
}

// Options for [Difference].
var (
	IgnoreValues = cmpopts.IgnoreFields(model.Number{}, "Value")
	IgnoreTexts  = cmp.Options{cmpopts.IgnoreFields(model.Number{}, "Text"), cmpopts.EquateApprox(1e-12, 0)}
)

// EveryProblem is what a person would be told about a text.
func EveryProblem(text string) string {
	m, err := model.Parse("shop.yaml", []byte(text))
	if err != nil {
		return err.Error()
	}
	_, problems := m.Resolve(nil, nil)
	return problems.Error()
}

// Resolved reads and resolves a text that has to be valid.
func Resolved(t *testing.T, text string) *model.Model {
	t.Helper()
	m, problems := Parse(t, text).Resolve(nil, nil)
	Must(t, problems.Err())
	return m
}

// Fleet is a model with replicas, pools and quorums.
func Fleet(t *testing.T) string { return Fixture(t, "fleet.mama.yaml") }

// testdata finds model/testdata from the folder of any package under model.
func testdata() string {
	folder, _ := os.Getwd()
	for filepath.Base(folder) != "model" && folder != filepath.Dir(folder) {
		folder = filepath.Dir(folder)
	}
	return filepath.Join(folder, "testdata")
}
