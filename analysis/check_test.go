package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis"
	"mama/assets"
	"mama/model"
)

func gapsIn(t testing.TB, m *model.Model, architecture string) model.Problems {
	t.Helper()
	problems := given(analysis.Check(t.Context(), m, under(architecture)))
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(problems, func(p model.Problem) bool { return !strings.Contains(p.Message, "no minpath") })
}

func TestExamplesHaveNoProblems(t *testing.T) {
	for _, e := range assets.Examples() {
		if problems := given(analysis.Check(t.Context(), exampleModel(t, e.Name), analysis.Options{})); len(problems) > 0 {
			t.Errorf("%s: %v", e.Name, problems)
		}
	}
}

func TestRemedyPutsBackALostConnector(t *testing.T) {
	for _, name := range []string{"c3", "c5", "c7", "c8", "c13"} {
		m := twoTier(t)
		lost := *model.Find(m.Architectures[0].Connectors, name)
		m.Delete("centralized", model.Ref{Kind: model.KindConnector, Name: name})
		gaps := gapsIn(t, m, "")
		if len(gaps) == 0 {
			t.Fatalf("no warning without %s", name)
		}
		lost.Name = ""
		if diff := cmp.Diff([]model.Connector{lost}, gaps[0].Remedy); diff != "" {
			t.Errorf("the remedy for %s:\n%s", name, diff)
		}
		if p := gaps[0]; !p.Warning || p.Architecture != "centralized" || p.Subject.Name != "AppA" || p.Line == 0 {
			t.Errorf("the warning without %s is misplaced: %+v", name, p)
		}
		if others := gapsIn(t, m, "network"); len(others) > 0 {
			t.Errorf("a sound architecture got %v", others)
		}
	}
}

// alwaysChoosesWell reports whether, with nothing or any one application part
// down, the architecture serves all whom perfect knowledge would.
func alwaysChoosesWell(t *testing.T, m *model.Model, architecture string) bool {
	for _, down := range append(partsOf(m, model.Perfect, model.KindTask), "") {
		if task := m.Task(down); task != nil && !task.Failure.Given() {
			continue
		}
		got := given(analysis.WhatIf(t.Context(), m, strings.Fields(down), unsolved(architecture)))
		want := given(analysis.WhatIf(t.Context(), m, strings.Fields(down), unsolved(model.Perfect)))
		if !slices.Equal(got.Users, want.Users) {
			return false
		}
	}
	return true
}

// everyCallerHasPaths goes by the definitions, with no index.
func everyCallerHasPaths(m *model.Model) bool {
	var informed func(caller *model.Task, target string, behindService bool) bool
	informed = func(caller *model.Task, target string, behindService bool) bool {
		if s := m.Service(target); s != nil {
			return !slices.ContainsFunc(s.Alternatives, func(e string) bool { return !informed(caller, e, true) })
		}
		if !behindService {
			return true
		}
		task, entry := m.Entry(target)
		for _, c := range []model.Ref{{Kind: model.KindTask, Name: task.Name}, {Kind: model.KindProcessor, Name: task.Processor}} {
			failure, zones := m.Reliability("", c)
			if (failure.Given() || len(*zones) > 0) && c.Name != caller.Processor && everyRoute(m, []string{c.Name}, caller.Name) == nil {
				return false
			}
		}
		return !slices.ContainsFunc(entry.Calls, func(c model.Call) bool { return !informed(caller, c.Target, true) })
	}
	return !slices.ContainsFunc(m.Tasks, func(t model.Task) bool {
		return slices.ContainsFunc(t.Entries[0].Calls, func(c model.Call) bool { return !informed(&t, c.Target, false) })
	})
}

func TestEachRemedyMendsItsWarning(t *testing.T) {
	mended := 0
	for seed := range uint64(80) {
		m := tangled(seed)
		name := m.Architectures[0].Name
		for gaps := gapsIn(t, m, name); len(gaps) > 0; mended++ {
			if everyCallerHasPaths(m) {
				t.Fatalf("seed %d: a needless warning: %v", seed, gaps[0])
			}
			given(m.AddConnectors(name, gaps[0].Remedy...))
			left := gapsIn(t, m, name)
			if len(left) >= len(gaps) {
				t.Fatalf("seed %d: the remedy did not mend %v", seed, gaps[0])
			}
			gaps = left
		}
		if !everyCallerHasPaths(m) {
			t.Fatalf("seed %d: no warning is left, yet a caller is uninformed", seed)
		}
	}
	if mended < 50 {
		t.Errorf("only %d warnings were tried", mended)
	}
}

func TestCheckRefusesBadOptions(t *testing.T) {
	if _, err := analysis.Check(t.Context(), twoTier(t), under("nothing")); err == nil {
		t.Error("an unknown architecture was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := analysis.Check(ctx, twoTier(t), analysis.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel, got %v", err)
	}
}

func TestManageRebuildsThePapersArchitectures(t *testing.T) {
	for _, style := range analysis.Styles() {
		m := twoTier(t)
		want := given(analysis.Analyze(t.Context(), m, unsolved(string(style))))
		m.Architectures = nil
		if err := analysis.Manage(m, style, "made"); err != nil {
			t.Fatal(err)
		}
		got := given(analysis.Analyze(t.Context(), m, unsolved("made")))
		wantClose(t, string(style)+": P(failed)", got.Failed, want.Failed, 1e-12)
		wantClose(t, string(style)+": availability", got.Users["UserB"].Availability, want.Users["UserB"].Availability, 1e-12)
	}
}

func TestManageLeavesNoServiceUnusable(t *testing.T) {
	for seed := range uint64(60) {
		m := tangled(seed)
		for _, style := range analysis.Styles() {
			name := "made " + string(style)
			if err := analysis.Manage(m, style, name); err != nil {
				t.Fatal(err)
			}
			for _, p := range given(analysis.Check(t.Context(), m, under(name))) {
				if p.Architecture == name {
					t.Fatalf("seed %d: %v", seed, p)
				}
			}
			if !alwaysChoosesWell(t, m, name) {
				t.Fatalf("seed %d: %s leaves a caller uninformed", seed, style)
			}
		}
	}
}

func TestManageTakesUnfinishedModelsButNoBadNames(t *testing.T) {
	m := modelOfText(t, "mama: 1\ntasks:\n  T: {processor: lost, entries: {e: {calls: {s: 1, e: 1, x: 1}}}}\nservices: {s: [e, y]}\n")
	for _, style := range analysis.Styles() {
		if err := analysis.Manage(m, style, string(style)); err != nil {
			t.Error(err)
		}
	}
	for _, name := range []string{"", "perfect", "network"} {
		if analysis.Manage(m, analysis.Network, name) == nil {
			t.Errorf("the name %q was accepted", name)
		}
	}
}

// manyCells is n copies of an application with a standby, under one manager: 9 fallible parts a copy.
func manyCells(t testing.TB, n int) *model.Model {
	var processors, tasks, services strings.Builder
	for i := range n {
		fmt.Fprintf(&tasks, "  U%d: {processor: clients, users: 5, think: 1, entries: {u%[1]d: {calls: {app%[1]d: 1}}}}\n", i)
		for j, role := range []string{"app", "first", "second"} {
			work := []string{fmt.Sprintf("calls: {s%d: 1}", i), "demand: 0.1", "demand: 0.2"}[j]
			fmt.Fprintf(&processors, "  %sHost%d: {failure: 0.001}\n", role, i)
			fmt.Fprintf(&tasks, "  %sTask%d: {processor: %[1]sHost%[2]d, failure: 0.002, entries: {%[1]s%[2]d: {%s}}}\n", role, i, work)
		}
		fmt.Fprintf(&services, "  s%d: [first%[1]d, second%[1]d]\n", i)
	}
	m := modelOfText(t, fmt.Sprintf("mama: 1\nprocessors:\n  clients: {scheduling: inf}\n%stasks:\n%sservices:\n%s", &processors, &tasks, &services))
	if err := analysis.Manage(m, analysis.Centralized, "centralized"); err != nil {
		t.Fatal(err)
	}
	return m
}

func BenchmarkCheck12000Parts(b *testing.B) {
	wired := manyCells(b, 1334)
	bare := wired.Clone()
	bare.Architectures[0].Connectors = nil
	for name, m := range map[string]*model.Model{"wired": wired, "bare": bare} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				given(analysis.Check(b.Context(), m, analysis.Options{}))
			}
		})
	}
}
