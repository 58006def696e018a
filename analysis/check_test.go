package analysis

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis/internal/modeltest"
	"mama/assets"
	"mama/model"
	"mama/model/edit"
)

func gapsIn(t testing.TB, m *model.Model, architecture string) model.Problems {
	t.Helper()
	problems := must(Check(t.Context(), m, under(architecture)))(t)
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(problems, func(p model.Problem) bool { return !strings.Contains(p.Message, "no minpath") })
}

func TestExamplesHaveNoProblems(t *testing.T) {
	for _, e := range assets.Examples() {
		if problems := must(Check(t.Context(), exampleModel(t, e.Name), Options{}))(t); len(problems) > 0 {
			t.Errorf("%s: %v", e.Name, problems)
		}
	}
}

func TestRemedyPutsBackALostConnector(t *testing.T) {
	for _, name := range []string{"c3", "c5", "c7", "c8", "c13"} {
		m := paperModel(t)
		lost := *model.Find(m.Architectures[0].Connectors, name)
		m.Delete("centralized", model.Ref{Kind: model.KindConnector, Name: name})
		gaps := gapsIn(t, m, "")
		if len(gaps) == 0 {
			t.Fatalf("no warning without %s", name)
		}
		lost.Name = ""
		if diff := cmp.Diff([]model.Connector{lost}, gaps[0].Remedy, cmp.AllowUnexported(model.Failure{})); diff != "" {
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
		got := must(WhatIf(t.Context(), m, strings.Fields(down), unsolved(architecture)))(t)
		want := must(WhatIf(t.Context(), m, strings.Fields(down), unsolved(model.Perfect)))(t)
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
	for seed := range uint64(50) {
		m := modeltest.Random(seed)
		name := m.Architectures[0].Name
		for gaps := gapsIn(t, m, name); len(gaps) > 0; mended++ {
			if everyCallerHasPaths(m) {
				t.Fatalf("seed %d: a needless warning: %v", seed, gaps[0])
			}
			must(edit.AddConnectors(m, name, gaps[0].Remedy...))(t)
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
	if _, err := Check(t.Context(), paperModel(t), under("nothing")); err == nil {
		t.Error("an unknown architecture was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, paperModel(t), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel, got %v", err)
	}
}

func TestManageRebuildsThePapersArchitectures(t *testing.T) {
	for _, style := range Styles() {
		m := paperModel(t)
		want := must(Analyze(t.Context(), m, unsolved(string(style))))(t)
		m.Architectures = nil
		if err := Manage(m, style, "made"); err != nil {
			t.Fatal(err)
		}
		got := must(Analyze(t.Context(), m, unsolved("made")))(t)
		checkClose(t, string(style)+": P(failed)", got.Failed, want.Failed, 1e-12)
		checkClose(t, string(style)+": availability", got.Users["UserB"].Availability, want.Users["UserB"].Availability, 1e-12)
	}
}

func TestManageLeavesNoServiceUnusable(t *testing.T) {
	for seed := range uint64(30) {
		m := modeltest.Random(seed)
		for _, style := range Styles() {
			name := "made " + string(style)
			if err := Manage(m, style, name); err != nil {
				t.Fatal(err)
			}
			for _, p := range must(Check(t.Context(), m, under(name)))(t) {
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
	m := parsed(t, "tasks:\n  T: {processor: lost, entries: {e: {calls: {s: 1, e: 1, x: 1}}}}\nservices: {s: [e, y]}\n")
	for _, style := range Styles() {
		if err := Manage(m, style, string(style)); err != nil {
			t.Error(err)
		}
	}
	for _, name := range []string{"", "perfect", "network"} {
		if Manage(m, Network, name) == nil {
			t.Errorf("the name %q was accepted", name)
		}
	}
}

func BenchmarkCheck12000Parts(b *testing.B) {
	wired := modeltest.Cells(1000, 0.01).Model
	wired.Architectures = nil
	if err := Manage(wired, Centralized, "centralized"); err != nil {
		b.Fatal(err)
	}
	bare := wired.Clone()
	bare.Architectures[0].Connectors = nil
	for name, m := range map[string]*model.Model{"wired": wired, "bare": bare} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(must(Check(b.Context(), m, Options{}))(b))), "warnings")
			}
		})
	}
}
