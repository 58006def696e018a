package analysis

import (
	"context"
	"errors"
	"flag"
	"reflect"
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/change"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/system"
	"mama/model"
)

// saved gives a model as it is after saving and opening.
func saved(t testing.TB, m *model.Model) *model.Model {
	return must(model.Parse("advised.mama.yaml", m.Marshal()))(t)
}

// wantClaimsHold applies the advice, saves and reads the model, and analyzes it from scratch.
func wantClaimsHold(t *testing.T, m *model.Model, r *AdviseResult, set map[string]float64) {
	t.Helper()
	first := analyze(t, m, Options{Architecture: r.Architecture, Set: set})
	holds := func(what string, changed *model.Model, architecture string, reward float64, claimed AdviceFigures) *Result {
		found := analyze(t, saved(t, changed), Options{Architecture: architecture, Set: set})
		checkClose(t, what+": the reward", found.Reward.Expected, reward, 1e-12)
		checkClose(t, what+": the cost", found.Cost, claimed.Cost, 1e-12)
		for name, g := range found.Users {
			checkClose(t, what+": the bad share of "+name, g.BadShare(), claimed.Users[name].BadShare(), 1e-12)
		}
		return found
	}
	holds("the start", m, r.Architecture, r.Before, r.Start)
	for _, s := range r.Suggestions {
		changed := m.Clone()
		if err := s.Apply(changed, r.Architecture); err != nil {
			t.Fatal(err)
		}
		found := holds(s.Description, changed, r.Architecture, s.Reward, s.AdviceFigures)
		if harms(first, found) || s.ExtraCost != lead(found.Cost, first.Cost) {
			t.Errorf("%s: from %+v to %+v, for %v", s.Description, first.Users, found.Users, s.ExtraCost)
		}
	}
	advised := m.Clone()
	holds("the chain", advised, must(r.AddTo(advised))(t), r.After, r.End)
	if !slices.ContainsFunc(r.Steps, func(s Suggestion) bool { return s.Application }) {
		holds("the old architecture", advised, r.Architecture, r.Before, r.Start)
	}
}

// harms reports whether some group is unavailable or degraded more, without saving far more itself.
func harms(before, after *Result) bool {
	return slices.ContainsFunc(before.Groups, func(name string) bool {
		was := before.Users[name]
		now := after.Users[name]
		lost := now.Unavailability - was.Unavailability + max(now.Degraded-was.Degraded, 0)
		excuse := max((was.BadShare()-now.BadShare())/2, (was.Degraded-now.Degraded)/100, 0)
		return lost > excuse+max(was.Margin, now.Margin)+1e-9*(was.BadShare()+was.Degraded)
	})
}

func TestAdviceEarnsWhatItClaims(t *testing.T) {
	for _, name := range []string{"two-tier", "postgres", "redis", "kubernetes", "regions"} {
		m := exampleModel(t, name)
		r := must(Advise(t.Context(), m, Brief{Steps: 2}, Options{Top: 2}))(t)
		if len(r.Steps) != 2 || r.Steps[0].Saved <= 0 {
			t.Fatalf("%s: %+v", name, r)
		}
		wantClaimsHold(t, m, r, nil)
	}
	for seed := range uint64(2) {
		for _, m := range []*model.Model{modeltest.Random(seed), modeltest.Fleet(seed)} {
			wantClaimsHold(t, m, must(Advise(t.Context(), m, Brief{Steps: 2}, Options{Top: 2}))(t), nil)
		}
	}
}

func TestThreeStepsTakeThePapersModelPast088(t *testing.T) {
	m := paperModel(t)
	r := must(Advise(t.Context(), m, Brief{Steps: 3}, Options{}))(t)
	if r.Measure != ByReward || len(r.Steps) != 3 || r.After < 0.88 || r.After > r.Perfect {
		t.Errorf("%d steps, by %s, reach %v", len(r.Steps), r.Measure, r.After)
	}
	wantClaimsHold(t, m, r, nil)
}

func TestALoneEtcdBecomesThree(t *testing.T) {
	const minutes = Year / 60
	m := exampleModel(t, "postgres")
	r := must(Advise(t.Context(), m, Brief{}, Options{Architecture: "one-etcd", Top: All}))(t)
	if before, after := r.Start.BadShare*minutes, r.End.BadShare*minutes; int(before) != 555 || after >= 10 || r.Steps[0].ExtraCost != 2*40 {
		t.Errorf("%s: from %v minutes to %v, for %v", r.Steps[0].Description, before, after, r.Steps[0].ExtraCost)
	}
	if err := r.Steps[0].Apply(m, "one-etcd"); err != nil {
		t.Fatal(err)
	}
	got := *m.Architecture("one-etcd")
	want := *m.Architecture("three-etcd")
	got.Name = want.Name
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the advised architecture is %+v", got)
	}
	for _, s := range r.Suggestions {
		if falseAlarms := strings.Contains(strings.Join(s.Cautions, ""), "false alarms"); falseAlarms != (strings.Contains(s.Description, "of lease") || strings.Contains(s.Description, "of poll")) {
			t.Errorf("%s comes with %q", s.Description, s.Cautions)
		}
	}
}

// everyChange lists all that the proposer can think of, with no budget and no screen.
func everyChange(m *model.Model, sys *system.System, slow bool) []change.Change {
	p := change.NewProposer(m, sys, change.Limits{First: sys.Source})
	states := [][]int{nil}
	for _, part := range sys.Fallible {
		states = append(states, []int{part})
	}
	all := slices.Concat(p.Copies(slow), p.Rezonings(), p.Halvings(), p.Retries(), p.HangWatches(), slices.Collect(p.Connections(slices.Values(states))))
	for _, manager := range p.Managers() {
		all = slices.AppendSeq(slices.AppendSeq(all, p.Moves(manager)), p.Replicas(manager))
	}
	if slow {
		all = append(all, p.Cores()...)
	}
	return all
}

var adviceSeeds = flag.Uint64("advice-seeds", 2, "how many random models of each sort the first suggestion is tested on")

func TestFirstSuggestionIsAsGoodAsEveryChangeTriedInFull(t *testing.T) {
	tried := 0
	for seed := range *adviceSeeds {
		for sort, m := range map[string]*model.Model{"fleet": modeltest.Fleet(seed), "tangle": modeltest.Random(seed)} {
			opts := Options{Cache: new(Cache)}
			r := must(Advise(t.Context(), m, Brief{}, opts))(t)
			first := analyze(t, m, opts)
			sys := must(prepare(t.Context(), m, opts))(t)
			_, warnings := m.Resolve(nil, nil)
			slow := slices.ContainsFunc(first.Groups, func(name string) bool { return first.Users[name].Slow > 0.01*first.Users[name].BadShare() })
			for _, c := range everyChange(m, sys, slow) {
				changed := m.Clone()
				if err := c.Apply(changed, r.Architecture); err != nil {
					t.Fatal(err)
				}
				if _, problems := changed.Resolve(nil, nil); problems.Err() != nil || len(problems) > len(warnings) || !change.NewGuard(sys).Allows(must(prepare(t.Context(), changed, opts))(t)) {
					continue
				}
				found := analyze(t, changed, opts)
				tried++
				// Advice takes a thousandth of the bad time for a tie, and then prefers the smaller change.
				better := scoreOf(found).BadShare < r.End.BadShare-0.001*r.Start.BadShare
				if r.Measure == ByReward {
					better = lead(found.Reward.Expected, r.After) > 0
				}
				if better && !harms(first, found) && !c.Kind.TakesAway() {
					t.Errorf("%s %d, by %s: %q gives %v and %v, and the advice %v and %v", sort, seed, r.Measure, c.Action, scoreOf(found).BadShare, found.Reward.Expected, r.End.BadShare, r.After)
				}
			}
		}
	}
	if tried < 30*int(*adviceSeeds) {
		t.Errorf("only %d changes were tried", tried)
	}
}

func TestSuggestionsAreReportedAsTheyAreFound(t *testing.T) {
	var counts []int
	var last *AdviseResult
	r := must(Advise(t.Context(), exampleModel(t, "postgres"), Brief{}, Options{Progress: func(p Progress) {
		if p.Advice != nil {
			counts = append(counts, len(p.Advice.Suggestions))
			last = p.Advice
		}
	}}))(t)
	if len(counts) < usualSuggestions || counts[0] != 1 || !slices.IsSorted(counts) || !reflect.DeepEqual(last.Suggestions, r.Suggestions[:usualSuggestions]) {
		t.Errorf("the reports had %v suggestions, and the last was %+v", counts, last)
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
	m := paperModel(t)
	cache := new(Cache)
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
		m := parsed(t, strings.Replace(twoArchitectures, "failure: x", "failure: x, cost: 1", 1))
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
