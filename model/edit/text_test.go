package edit_test

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"mama/model"
	"mama/model/internal/sample"
)

// styled is a model typed in many styles. Each # is numbered by the test.
const styled = `%YAML 1.2
#
---
mama: 1  #
description: >  #
  Two hosts:
    - p1 is the main one
  and that is all.
x-notes: keep me
x-usual: &usual {failure: q, cores: 2}
parameters: {  #
  q: 0,1,  #
  #
}
processors:
  p1: &std {failure: 0.1, corez: 2}  #
  p2: *std                 #
  #
  p3:
    <<: *usual  #
    failure:  #
      mttf: 90d  #
      mttr: 4h
      mtbf: 91d
tasks: {
  U: {processor: &home p1, users: 2, entries: {u: {calls: {s: 1}}}},  #
  A: {processor: *home,  #
      entries: {a: {demand: 1}}},
  B: {processor: p2, entries: {b: {demand: "2"}}}  #
}
services:
  s:  #
  - a  #
  #
  - b
architectures:
  one: &one
    managers: {m: {processor: p3}}  #
    connectors:
      ? c1  #
      : {type: AW, from: p1, to: m}
  two:
    <<: *one
... #
`

func TestNoEditLosesACommentOrAnUnknownKey(t *testing.T) {
	sample.Must(t, flag.Set("rapid.seed", "2002"))
	count := 0
	typed := regexp.MustCompile("#").ReplaceAllStringFunc(styled, func(string) string { count++; return fmt.Sprintf("# note %d.", count) })
	kept := regexp.MustCompile(`# note \d+\.|corez: 2|mtbf: 91d|\nx-notes: keep me\n|\nx-usual: |\A%YAML 1.2\n`).FindAllString(typed, -1)
	rapid.Check(t, func(t *rapid.T) {
		d := model.NewDocument(sample.Parse(t, typed))
		for range rapid.IntRange(1, 12).Draw(t, "steps") {
			before := d.Bytes()
			intended := d.Model()
			if d.Edit("edit", func(m *model.Model) error { intended = m; return randomEdit(t, m) }) != nil {
				continue
			}
			if diff := sample.Difference(intended, d.Model(), sample.IgnoreValues); diff != "" {
				t.Fatalf("an edit was not kept:\n%s\n%s", diff, d.Bytes())
			}
			for _, mark := range kept { // the directive goes if the text is written afresh
				if !strings.Contains(string(d.Bytes()), mark) {
					t.Fatalf("%q is lost from\n%s\nin\n%s", mark, before, d.Bytes())
				}
			}
		}
	})
}

func TestAnEditInAnyStyleChangesItsOwnLines(t *testing.T) {
	for name, c := range map[string]struct {
		edit   func(m *model.Model)
		change []string
	}{
		"an anchor": {func(m *model.Model) { m.Processors[0].Failure.Probability.Text = "0.5" },
			[]string{"&std {failure: 0.1,", "{failure: 0.5,", "*std", "{failure: 0.1, corez: 2}"}},
		"in braces over lines": {func(m *model.Model) { m.Task("A").Entries[0].Demand.Text = "3" }, []string{"demand: 1", "demand: 3"}},
		"a keyword's spelling": {func(m *model.Model) { m.Processors[2].Scheduling = "PS" }, []string{"    <<: *usual", "    scheduling: ps\n    <<: *usual"}},
	} {
		m := sample.Parse(t, styled).Clone()
		c.edit(m)
		if diff := cmp.Diff(sample.Changed(t, styled, c.change...), string(m.Marshal())); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}
