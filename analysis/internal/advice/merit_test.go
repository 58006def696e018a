package advice

import (
	"slices"
	"testing"

	"mama/analysis/internal/change"
	"mama/analysis/internal/sweep"
)

// times holds a group's minutes a year. Its objective allows it some, or it has none.
type times struct{ unavailable, slow, degraded, unsure, allowed float64 }

func figuresOf(reward float64, groups ...times) Figures {
	const year = 365 * 24 * 60
	f := Figures{Outcome: sweep.Outcome{Reward: reward}}
	for _, g := range groups {
		bad := g.unavailable + g.slow
		f.Groups = append(f.Groups, sweep.Group{Unavailability: g.unavailable / year, Bad: bad / year})
		f.Standings = append(f.Standings, Standing{
			Degraded: g.degraded / year, Error: g.unsure / year, Excess: (bad - g.allowed) / year, Promised: g.allowed > 0,
		})
	}
	return f
}

func costing(cost float64, f Figures) Figures {
	f.Cost = cost
	return f
}

func TestWhichChangesAreAccepted(t *testing.T) {
	down := func(minutes float64) times { return times{unavailable: minutes} }
	for _, c := range []struct {
		name          string
		measure       sweep.Measure
		kind          change.Kind
		before, after Figures
		want          bool
	}{
		{"less downtime", sweep.ByBadTime, change.Connect, figuresOf(1, down(100)), figuresOf(1, down(90)), true},
		{"a saving of under a thousandth", sweep.ByBadTime, change.Connect, figuresOf(1, down(100)), figuresOf(1, down(99.95)), false},
		{"a saving within the error", sweep.ByBadTime, change.Connect,
			figuresOf(1, down(100)), figuresOf(1, times{unavailable: 98, unsure: 3}), false},
		{"reward alone", sweep.ByBadTime, change.Connect, figuresOf(1, down(100)), figuresOf(2, down(100)), false},
		{"reward from being degraded less", sweep.ByBadTime, change.Connect,
			figuresOf(1, times{unavailable: 100, degraded: 50}), figuresOf(2, down(100)), true},
		{"one group's saving at another's expense", sweep.ByBadTime, change.Connect,
			figuresOf(1, down(100), down(10)), figuresOf(1, down(50), down(11)), false},
		{"a little downtime for much less slowness", sweep.ByBadTime, change.Connect,
			figuresOf(1, times{unavailable: 10, slow: 600}), figuresOf(1, down(12)), true},
		{"slowness turned into degraded service", sweep.ByBadTime, change.Connect,
			figuresOf(1, times{slow: 600}), figuresOf(1, times{degraded: 600}), false},
		{"slow, degraded service turned into none", sweep.ByBadTime, change.Move,
			figuresOf(1, times{unavailable: 2, slow: 120, degraded: 120}), figuresOf(1, down(120)), false},
		{"an objective broken by slowness", sweep.ByBadTime, change.Connect,
			figuresOf(1, down(100), times{slow: 4, allowed: 5}), figuresOf(1, down(50), times{slow: 6, allowed: 5}), false},
		{"fewer failovers bought with capacity", sweep.ByBadTime, change.FewerCopies, costing(9, figuresOf(2, down(100))), figuresOf(1, down(90)), false},
		{"fewer failovers, for the same cost", sweep.ByBadTime, change.FewerCopies, figuresOf(1, down(100)), figuresOf(1, down(90)), false},
		{"fewer failovers, for less", sweep.ByBadTime, change.FewerCopies, costing(9, figuresOf(1, down(100))), figuresOf(1, down(90)), true},
		{"more reward", sweep.ByReward, change.Connect, figuresOf(1, down(100)), figuresOf(2, down(100)), true},
		{"more reward from leaving a group unserved", sweep.ByReward, change.Connect,
			figuresOf(1, down(100), down(100)), figuresOf(2, down(100), down(5000)), false},
	} {
		trial := &Trial{Change: change.Change{Idea: change.Idea{Kind: c.kind}}, Design: Design{Figures: c.after}}
		if got := (judge{measure: c.measure, before: &c.before}).accepts(trial); got != c.want {
			t.Errorf("%s: accepted is %v", c.name, got)
		}
	}
}

func TestACutNeverLeadsWhileTimeCanBeSaved(t *testing.T) {
	trial := func(kind change.Kind, minutes float64) *Trial {
		return &Trial{Change: change.Change{Idea: change.Idea{Kind: kind}}, Design: Design{Figures: figuresOf(1, times{unavailable: minutes})}}
	}
	before := figuresOf(1, times{unavailable: 100})
	best := judge{measure: sweep.ByBadTime, before: &before}.best([]*Trial{trial(change.FewerCopies, 50), trial(change.Retry, 99)})
	if len(best) != 2 || best[0].Change.Kind != change.Retry {
		t.Errorf("the first of %d is of kind %d", len(best), best[0].Change.Kind)
	}
}

func TestEachIdeaIsOfferedOnceAndAtItsLeastCost(t *testing.T) {
	trial := func(subject, action string, minutes, cost float64) *Trial {
		f := figuresOf(1, times{unavailable: minutes})
		f.Cost = cost
		return &Trial{Change: change.Change{Idea: change.Idea{Kind: change.FewerCopies, Subject: subject}, Action: action}, Design: Design{Figures: f}}
	}
	before := figuresOf(1, times{unavailable: 1000})
	var got []string
	for _, best := range (judge{measure: sweep.ByBadTime, before: &before}).best([]*Trial{
		trial("web", "cheap but far behind", 900, 1),
		trial("store", "half a minute better, and dear", 9.5, 200),
		trial("web", "dear and far ahead", 500, 300),
		trial("store", "nearly as good", 10, 80),
	}) {
		got = append(got, best.Change.Action)
	}
	if want := []string{"nearly as good", "dear and far ahead"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
