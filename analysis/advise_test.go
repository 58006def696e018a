package analysis

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func rewardUnder(t testing.TB, m *model.Model, architecture string) float64 {
	return must(Analyze(t.Context(), m, under(architecture)))(t).Reward.Expected
}

// wantClaimsHold applies the advice, saves and reads the model, and analyzes it from scratch.
func wantClaimsHold(t *testing.T, m *model.Model, r *AdviseResult) {
	t.Helper()
	for _, s := range r.Suggestions {
		changed := m.Clone()
		if err := s.Apply(changed, r.Architecture); err != nil {
			t.Fatal(err)
		}
		checkClose(t, s.Description, rewardUnder(t, changed, r.Architecture), s.Reward, 1e-12)
	}
	advised := m.Clone()
	name := must(r.AddTo(advised))(t)
	advised = must(model.Parse("advised.mama.yaml", advised.Marshal()))(t)
	checkClose(t, "the advised reward", rewardUnder(t, advised, name), r.After, 1e-12)
	checkClose(t, "the first reward", rewardUnder(t, advised, r.Architecture), r.Before, 1e-12)
}

func TestAdviceEarnsWhatItClaims(t *testing.T) {
	m := paperModel(t)
	for _, a := range m.Architectures {
		r := must(Advise(t.Context(), m, Brief{Steps: 3}, under(a.Name)))(t)
		if len(r.Steps) != 3 || r.Steps[2].Gain <= 0 || r.After > r.Perfect {
			t.Fatalf("%s: %+v", a.Name, r)
		}
		wantClaimsHold(t, m, r)
	}
	for seed := range uint64(6) {
		m := modeltest.Random(seed)
		wantClaimsHold(t, m, must(Advise(t.Context(), m, Brief{Steps: 2}, Options{}))(t))
	}
}

func TestOneStepIsAsGoodAsASecondManager(t *testing.T) {
	r := must(Advise(t.Context(), paperModel(t), Brief{}, Options{}))(t)
	// Nothing is served without a manager, and with two, one runs with probability 1 - 0.19^2, not 0.81.
	second := r.Before * (1 - 0.19*0.19) / 0.81
	if r.After < second*(1-1e-12) {
		t.Errorf("one step reaches %v, and a second manager %v", r.After, second)
	}
}

// The screening may not pass over a connector that a full analysis would have preferred.
func TestNoConnectorBeatsTheAdvice(t *testing.T) {
	m, cache := paperModel(t), new(Cache)
	for _, name := range []string{"distributed", "network"} {
		best := must(Advise(t.Context(), m, Brief{}, under(name)))(t).After
		for _, from := range partsOf(m, name, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager) {
			for _, to := range partsOf(m, name, model.KindAgent, model.KindManager) {
				c := model.Connector{Name: "new", Type: model.StatusWatch, From: from, To: to}
				if m.Processor(name, from) != nil {
					c.Type = model.AliveWatch
				}
				changed := m.Clone()
				changed.Architecture(name).Connectors = append(changed.Architecture(name).Connectors, c)
				if r, err := Analyze(t.Context(), changed, Options{Architecture: name, Cache: cache}); err == nil && r.Reward.Expected > best*(1+1e-12) {
					t.Errorf("%s: %+v earns %v, and the advice %v", name, c, r.Reward.Expected, best)
				}
			}
		}
	}
}

func TestApplicationTasksWatchOnlyIfAllowed(t *testing.T) {
	for _, allowed := range []bool{false, true} {
		m := parsed(t, rivals)
		r := must(Advise(t.Context(), m, Brief{Steps: 2, ApplicationWatchers: allowed}, Options{}))(t)
		watches := slices.ContainsFunc(m.Architecture(must(r.AddTo(m))(t)).Connectors, func(c model.Connector) bool {
			return c.Type != model.Notify && m.Task(c.To) != nil
		})
		if watches != allowed {
			t.Errorf("allowed: %v, but the steps are %+v", allowed, r.Steps)
		}
		// A direct watch makes the manager idle. Otherwise each copy of it fails as it does.
		checkClose(t, "the reward", r.After, map[bool]float64{true: 1, false: 0.999}[allowed], 1e-9)
		if removes := strings.HasPrefix(r.Steps[1].Description, "Remove the manager m"); removes != allowed {
			t.Errorf("the second step is: %s", r.Steps[1].Description)
		}
	}
}

func TestAdviceIsRefusedWhereItCannotApply(t *testing.T) {
	m := paperModel(t)
	for _, opts := range []Options{under(model.Perfect), unsolved("")} {
		if _, err := Advise(t.Context(), m, Brief{}, opts); err == nil {
			t.Errorf("advice was given under %+v", opts)
		}
	}
	step := must(Advise(t.Context(), m, Brief{}, Options{}))(t).Steps[0]
	if first, second := step.Apply(m, "centralized"), step.Apply(m, "centralized"); first != nil || second == nil {
		t.Errorf("applying a step twice gave %v and %v", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Advise(ctx, m, Brief{Steps: 9}, Options{Progress: func(Progress) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancel, got %v", err)
	}
	cancel()
}

func BenchmarkAdviseThreeSteps(b *testing.B) {
	for name, m := range map[string]*model.Model{"paper": paperModel(b), "shop-12": modeltest.Shop(12, 0, 0.001, 1).Redundant(3)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(Advise(b.Context(), m, Brief{Steps: 3}, Options{}))(b)
			}
		})
	}
}
