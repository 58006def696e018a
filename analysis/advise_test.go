package analysis_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
)

func rewardUnder(t testing.TB, m *model.Model, architecture string) float64 {
	return given(analysis.Analyze(t.Context(), m, under(architecture))).Reward.Expected
}

// wantClaimsHold applies the advice, saves and reads the model, and analyzes it from scratch.
func wantClaimsHold(t *testing.T, m *model.Model, r *analysis.AdviseResult) {
	t.Helper()
	for _, s := range r.Suggestions {
		changed := m.Clone()
		if err := s.Apply(changed, r.Architecture); err != nil {
			t.Fatal(err)
		}
		wantClose(t, s.Description, rewardUnder(t, changed, r.Architecture), s.Reward, 1e-12)
	}
	advised := m.Clone()
	name := given(r.AddTo(advised))
	advised = modelOfText(t, string(advised.Marshal()))
	wantClose(t, "the advised reward", rewardUnder(t, advised, name), r.After, 1e-12)
	wantClose(t, "the first reward", rewardUnder(t, advised, r.Architecture), r.Before, 1e-12)
}

func TestAdviceEarnsWhatItClaims(t *testing.T) {
	m := twoTier(t)
	for _, a := range m.Architectures {
		r := given(analysis.Advise(t.Context(), m, analysis.Brief{Steps: 3}, under(a.Name)))
		if len(r.Steps) != 3 || r.Steps[2].Gain <= 0 || r.After > r.Perfect {
			t.Fatalf("%s: %+v", a.Name, r)
		}
		wantClaimsHold(t, m, r)
	}
	for seed := range uint64(20) {
		m := tangled(seed)
		wantClaimsHold(t, m, given(analysis.Advise(t.Context(), m, analysis.Brief{Steps: 2}, analysis.Options{})))
	}
}

func TestOneStepIsAsGoodAsASecondManager(t *testing.T) {
	r := given(analysis.Advise(t.Context(), twoTier(t), analysis.Brief{}, analysis.Options{}))
	// Nothing is served without a manager, and with two, one runs with probability 1 - 0.19^2, not 0.81.
	second := r.Before * (1 - 0.19*0.19) / 0.81
	if r.After < second*(1-1e-12) {
		t.Errorf("one step reaches %v, and a second manager %v", r.After, second)
	}
}

// The screening may not pass over a connector that a full analysis would have preferred.
func TestNoConnectorBeatsTheAdvice(t *testing.T) {
	m, cache := twoTier(t), new(analysis.Cache)
	for _, name := range []string{"distributed", "network"} {
		best := given(analysis.Advise(t.Context(), m, analysis.Brief{}, under(name))).After
		for _, from := range partsOf(m, name, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager) {
			for _, to := range partsOf(m, name, model.KindAgent, model.KindManager) {
				c := model.Connector{Name: "new", Type: model.StatusWatch, From: from, To: to}
				if m.Processor(name, from) != nil {
					c.Type = model.AliveWatch
				}
				changed := m.Clone()
				changed.Architecture(name).Connectors = append(changed.Architecture(name).Connectors, c)
				if r, err := analysis.Analyze(t.Context(), changed, analysis.Options{Architecture: name, Cache: cache}); err == nil && r.Reward.Expected > best*(1+1e-12) {
					t.Errorf("%s: %+v earns %v, and the advice %v", name, c, r.Reward.Expected, best)
				}
			}
		}
	}
}

func TestApplicationTasksWatchOnlyIfAllowed(t *testing.T) {
	for _, allowed := range []bool{false, true} {
		m := modelOfText(t, rivals)
		r := given(analysis.Advise(t.Context(), m, analysis.Brief{Steps: 2, ApplicationWatchers: allowed}, analysis.Options{}))
		watches := slices.ContainsFunc(m.Architecture(given(r.AddTo(m))).Connectors, func(c model.Connector) bool {
			return c.Type != model.Notify && m.Task(c.To) != nil
		})
		if watches != allowed {
			t.Errorf("allowed: %v, but the steps are %+v", allowed, r.Steps)
		}
		// A direct watch makes the manager idle. Otherwise each copy of it fails as it does.
		wantClose(t, "the reward", r.After, map[bool]float64{true: 1, false: 0.999}[allowed], 1e-9)
		if removes := strings.HasPrefix(r.Steps[1].Description, "Remove the manager m"); removes != allowed {
			t.Errorf("the second step is: %s", r.Steps[1].Description)
		}
	}
}

func TestAdviceIsRefusedWhereItCannotApply(t *testing.T) {
	m := twoTier(t)
	for _, opts := range []analysis.Options{under(model.Perfect), unsolved("")} {
		if _, err := analysis.Advise(t.Context(), m, analysis.Brief{}, opts); err == nil {
			t.Errorf("advice was given under %+v", opts)
		}
	}
	step := given(analysis.Advise(t.Context(), m, analysis.Brief{}, analysis.Options{})).Steps[0]
	if first, second := step.Apply(m, "centralized"), step.Apply(m, "centralized"); first != nil || second == nil {
		t.Errorf("applying a step twice gave %v and %v", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := analysis.Advise(ctx, m, analysis.Brief{Steps: 9}, analysis.Options{Progress: func(analysis.Progress) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel, got %v", err)
	}
	cancel()
}

func BenchmarkAdviseThreeSteps(b *testing.B) {
	for name, m := range map[string]*model.Model{"paper": twoTier(b), "8 cells": manyCells(b, 8)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				given(analysis.Advise(b.Context(), m, analysis.Brief{Steps: 3}, analysis.Options{}))
			}
		})
	}
}
