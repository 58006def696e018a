package analysis

import (
	"cmp"
	"slices"

	"mama/analysis/internal/forecast"
	"mama/analysis/internal/performability"
	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/model"
)

// resultOf gives the engine's result the model's names.
func resultOf(sys *system.System, found *performability.Result) *Result {
	r := &Result{
		Architecture: sys.Architecture, Method: Method(found.Method), Solver: Solver(found.Solver), Reward: rewardOf(found.Reward),
		Failed: found.Failed, FailedInterval: (*Interval)(found.FailedInterval), Users: map[string]GroupResult{},
		Configurations: make([]Configuration, len(found.Listed)), Unlisted: found.Unlisted,
		Parts: len(sys.Fallible), Stops: len(sys.Stops), Samples: found.Samples, Notes: found.Notes,
		Timed: found.Timed && slices.ContainsFunc(sys.Parts, func(p system.Part) bool { return p.Failure > 0 }), Cost: sys.Cost(), Downtime: []Downtime{},
	}
	for _, g := range sys.GroupsAsDeclared() {
		name := sys.Groups[g].Name
		r.Groups = append(r.Groups, name)
		r.Users[name] = groupResultOf(sys, found, g)
	}
	for i, listed := range found.Listed {
		r.Configurations[i] = configurationOf(sys, listed, r.Solver)
	}
	for _, f := range found.Folded {
		r.Folded = append(r.Folded, FoldedConfiguration{f.Summary, f.Count, f.Probability, configurationOf(sys, f.Example, r.Solver)})
	}
	for _, d := range found.Downtime {
		line := Downtime{User: sys.Groups[d.Group].Name, Cause: Cause(d.Cause), Share: d.Share}
		if d.Part != system.None {
			line.Part = new(sys.Parts[d.Part].OriginalRef())
			line.Planned = sys.Parts[d.Part].Kind == system.KindStop
		}
		r.Downtime = append(r.Downtime, line)
	}
	if untimed := untimedNames(sys); len(untimed) > 0 && sys.HasTimes() {
		r.Notes = append(r.Notes, prose.Are(untimed)+" not timed, with no mttf and mttr in units. Such a part causes no failover here, "+
			"and leaves failovers and outages uncounted.")
	}
	return r
}

func rewardOf(r performability.Reward) Reward {
	return Reward{r.Expected, r.Low, r.High, Basis(r.Basis)}
}

func groupResultOf(sys *system.System, found *performability.Result, group int) GroupResult {
	g := &found.Groups[group]
	r := GroupResult{
		Availability: max(g.Served-g.Partial-g.Switching, 0), Unavailability: g.Unavailability(),
		Unserved: g.Unserved, Partial: g.Partial, Switching: g.Switching, Margin: g.LossMargin,
		Coverage: g.Coverage(), Throughput: g.Throughput, Degraded: g.Degraded, Slow: g.Slow,
	}
	if g.UnservedInterval != nil || g.LossSampled {
		unserved := cmp.Or(g.UnservedInterval, &performability.Interval{Low: g.Unserved, High: g.Unserved})
		losses := g.Partial + g.Switching
		r.UnavailabilityInterval = &Interval{unserved.Low + max(losses-g.LossMargin, 0), min(unserved.High+losses+g.LossMargin, 1)}
	}
	if found.Timed {
		r.Failovers = new(g.Failovers * Year)
		r.Outages = new(g.Outages * Year)
	}
	if objective := sys.Groups[group].Objective; objective.Given() {
		r.Objective = verdictOf(objective, g, r.Unavailability, cmp.Or(r.UnavailabilityInterval, &Interval{r.Unavailability, r.Unavailability}))
	}
	return r
}

func verdictOf(o model.Objective, g *performability.Group, unavailability float64, within *Interval) *Verdict {
	v := &Verdict{Availability: o.Availability.Value, Window: o.Window.Or(forecast.UsualWindow), Response: o.Response.Value, Percentile: o.Percentile.Value}
	if g.Usual != nil {
		slow, doubtful := g.Usual.Slowness()
		v.Met = !slow
		v.Uncertain = doubtful
		if o.Response.Given() {
			v.Usual = finiteTime(g.Usual.Response())
		}
	}
	if o.Availability.Given() {
		meets := func(slow float64) bool { return unavailability+slow <= 1-o.Availability.Value }
		v.Met = meets(g.Slow)
		v.Uncertain = meets(g.SurelySlow-(unavailability-within.Low)) != meets(g.MaybeSlow+(within.High-unavailability))
	}
	return v
}

func configurationOf(sys *system.System, listed performability.Listed, solver Solver) Configuration {
	c := describe(sys, listed.Configuration)
	c.Probability = listed.Probability
	c.Reward = listed.Outcome.Reward()
	c.Solver = solver
	c.Throughput = make(map[string]float64, len(listed.Outcome))
	for _, served := range listed.Outcome {
		c.Throughput[sys.Groups[served.Group].Name] = served.Throughput()
		if slow, _ := served.Slowness(); slow {
			c.Slow = append(c.Slow, sys.Groups[served.Group].Name)
		}
		if !served.Simulated() {
			c.Solver = Analytic
		}
	}
	return c
}
