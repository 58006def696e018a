package analysis

import (
	"context"
	"slices"

	"mama/analysis/internal/explain"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// WhatIf fails the named parts, one name after another, and explains the state that this ends in.
// Callers under stay remember what they had decided on the way, unless opts.Together is set.
// The name of a replicated part stands for all its copies, "Web.1:hang" for a hang, and
// "Web.1:stop" for a planned stop.
func WhatIf(ctx context.Context, m *model.Model, down []string, opts Options) (*WhatIfResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	steps, err := stepsOf(sys, down, opts.Together)
	if err != nil {
		return nil, err
	}
	scene := rules.SceneFor(sys)
	scene.Remember = !opts.Together
	var r *WhatIfResult
	var config system.Configuration
	scene.Play(steps, func(states []rules.State) {
		config = states[len(states)-1].Configuration()
		r = tell(sys, requests.NewTracker(scene), states, steps, config)
	})
	if r.Performance, err = perform(ctx, sys, config, opts); err != nil {
		return nil, err
	}
	for _, g := range r.Performance.Users {
		r.Reward += sys.Shortfall(config, sys.Group(g.Name)).Weight * g.Throughput * r.Succeeds[g.Name]
	}
	return r, ctx.Err()
}

// stepsOf lists the parts that go down at each step. Nothing does at the first.
func stepsOf(sys *system.System, names []string, together bool) ([][]int, error) {
	steps := [][]int{nil}
	taken := map[int]bool{}
	for _, name := range names {
		parts, err := findParts(sys, []string{name})
		if err != nil {
			return nil, err
		}
		parts = slices.DeleteFunc(parts, func(part int) bool { return taken[part] })
		for _, part := range parts {
			taken[part] = true
		}
		if len(parts) > 0 {
			steps = append(steps, parts)
		}
	}
	if together {
		return [][]int{nil, slices.Concat(steps...)}, nil
	}
	return steps, nil
}

func tell(sys *system.System, tracker *requests.Tracker, states []rules.State, steps [][]int, config system.Configuration) *WhatIfResult {
	last := len(steps) - 1
	down := slices.Sorted(slices.Values(slices.Concat(steps...)))
	story := explain.New(states[last], down, tracker)
	served := describe(sys, config)
	r := &WhatIfResult{
		Architecture: sys.Architecture, Down: refsOf(sys, down),
		Users: served.Users, Routes: served.Routes, Missing: served.Missing, Out: served.Out, Degraded: append([]string{}, served.Degraded...),
		Stopped: []Stoppage{}, News: []News{}, Decisions: []Decision{}, Unserved: []Outage{}, Failing: []Outage{},
		Succeeds: map[string]float64{}, Lost: map[string]float64{},
	}
	for part, reason := range story.Stoppages() {
		r.Stopped = append(r.Stopped, Stoppage{sys.Parts[part].Ref(), reason})
	}
	for _, n := range story.News() {
		r.News = append(r.News, News{sys.Parts[n.Of].Ref(), refsOf(sys, n.Knows), refsOf(sys, n.Unaware), n.Reason})
	}
	for _, choice := range story.Choices() {
		r.Decisions = append(r.Decisions, decisionOf(sys, story, choice))
	}
	r.addGroups(sys, story, tracker)
	if len(down) > 0 {
		r.addTimeline(sys, story, states[last-1], steps[last])
	}
	return r
}

func (r *WhatIfResult) addGroups(sys *system.System, story *explain.Story, tracker *requests.Tracker) {
	shares := make([]requests.Share, len(sys.Groups))
	tracker.Settled(story.State, shares)
	for _, g := range sys.GroupsAsDeclared() {
		name := sys.Groups[g].Name
		r.Lost[name] = 0
		r.Succeeds[name] = 1 - shares[g].Failing
		if !story.State.Served(g) {
			cause, reason := story.Outage(g)
			r.Succeeds[name] = 0
			r.Unserved = append(r.Unserved, Outage{name, groupRef(sys, g), Cause(cause), reason})
		} else if shares[g].Failing > 0 {
			cause, reason := story.Loss(g, shares[g].Failing)
			r.Failing = append(r.Failing, Outage{name, groupRef(sys, g), Cause(cause), reason})
		}
	}
}

func decisionOf(sys *system.System, story *explain.Story, choice int) Decision {
	caller := &sys.Parts[sys.Choices[choice].Task]
	cause, reason := story.Decision(choice, caller.Name)
	d := Decision{Route: routeOf(sys, choice, 0), Cause: Cause(cause), Reason: reason, Summary: reason}
	d.Target = ""
	if caller.Original != caller.Name {
		_, d.Summary = story.Decision(choice, caller.Original)
	}
	if used := story.State.Positions(choice); len(used) > 0 {
		d.Route = routeOf(sys, choice, used[0])
		d.InUse = len(used)
	}
	return d
}

func (r *WhatIfResult) addTimeline(sys *system.System, story *explain.Story, before rules.State, failed []int) {
	events, failovers := story.Timeline(before, failed)
	if len(failovers) == 0 {
		return
	}
	part := &sys.Parts[failed[len(failed)-1]]
	t := &Timeline{Part: part.Ref()}
	for _, e := range events {
		t.Events = append(t.Events, Event{e.At, sys.Parts[e.Part].Ref(), e.Text})
	}
	for _, f := range failovers {
		interruption := Interruption{User: sys.Groups[f.Group].Name, Lost: f.Course.Lost(), Cost: f.Course.Cost(part)}
		for _, p := range f.Course {
			interruption.Periods = append(interruption.Periods, Period(p))
		}
		t.Users = append(t.Users, interruption)
		r.Lost[interruption.User] = interruption.Lost
	}
	r.Timeline = t
}

func groupRef(sys *system.System, g int) model.Ref {
	group := sys.Groups[g]
	entry := &sys.Entries[group.Entry]
	if task := &sys.Parts[entry.Task]; task.Name == group.Name {
		return task.Ref()
	}
	return model.Ref{Kind: model.KindEntry, Name: entry.Name}
}
