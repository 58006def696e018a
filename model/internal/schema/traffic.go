package schema

import (
	"math"
	"slices"
)

// Dependence is how an entry's requests depend on something that it calls.
type Dependence string

// The ways to depend on a target, by what happens while it does not work.
const (
	NeverCalled Dependence = "never called" // nothing
	Optional    Dependence = "optional"     // requests go without it
	Required    Dependence = "required"     // the entry does not work
	Occasional  Dependence = "occasional"   // the requests that call it fail
	Background  Dependence = "background"   // no request fails
)

// Traffic is what one request to an entry asks of one target.
type Traffic struct {
	Target string
	// All is the mean number of calls of every kind, and Awaited of the ones that the request waits for.
	All, Awaited float64
	// Made is the share of requests that wait for any.
	Made float64
}

// Dependence classifies the traffic, given whether its target is an optional service.
func (t Traffic) Dependence(rules Rules, optional bool) Dependence {
	switch {
	case t.All == 0 && rules != PaperRules:
		return NeverCalled
	case optional:
		return Optional
	case t.Made == 1 || rules == PaperRules:
		return Required
	case t.Made > 0:
		return Occasional
	}
	return Background
}

// Traffic lists what one of the task's entries asks of each of its [Task.Dependencies].
// It needs a resolved model.
func (t *Task) Traffic(e *Entry) []Traffic {
	targets := t.Dependencies(e)
	traffic := make([]Traffic, len(targets))
	byTarget := make(map[string]*Traffic, len(targets))
	for i, target := range targets {
		traffic[i].Target = target
		byTarget[target] = &traffic[i]
	}
	add := func(calls []Call, runs stepRuns) {
		for _, call := range calls {
			to := byTarget[call.Target]
			mean := call.Mean.Or(1)
			to.All += runs.all * mean
			to.Awaited += runs.awaited * mean
			to.Made += runs.chance * min(1, mean)
		}
	}
	addWork := func(w *Work, runs stepRuns) {
		add(w.Calls, runs)
		add(w.Sends, runs.unawaited())
	}
	laterPhases := everyRequest.unawaited()
	if t.Users.Given() { // users reply to nobody, so they wait for every phase
		laterPhases = everyRequest
	}
	addWork(&e.Work, everyRequest)
	addWork(&e.Phase2, laterPhases)
	addWork(&e.Phase3, laterPhases)
	add(e.Forwards, everyRequest)
	if activities := t.Reachable(e.Start); activities != nil {
		flow := newActivityFlow(e, activities)
		for _, a := range activities {
			addWork(&a.Work, flow.runs(a))
		}
	}
	for i := range traffic {
		if traffic[i].Made > 1-roundingError {
			traffic[i].Made = 1
		}
	}
	return traffic
}

// roundingError keeps branches of 0.7, 0.2 and 0.1 from adding up to less than every request.
const roundingError = 1e-9

// stepRuns says how often a phase or an activity runs in one request.
type stepRuns struct {
	// all and awaited are mean counts, and chance is the probability of an awaited run.
	all, awaited, chance float64
}

var everyRequest = stepRuns{all: 1, awaited: 1, chance: 1}

func (r stepRuns) unawaited() stepRuns { return stepRuns{all: r.all} }

// activityFlow follows one entry's requests through its activities.
type activityFlow struct {
	entry    *Entry
	byName   map[string]*Activity
	leadsIn  map[string][]activityStep
	known    map[string]stepRuns
	repliers map[string]bool
}

// activityStep is taken so many times, on average, for each run of the activity that it leaves.
type activityStep struct {
	from  *Activity
	times float64
}

func newActivityFlow(e *Entry, activities []*Activity) *activityFlow {
	f := &activityFlow{
		entry:    e,
		byName:   map[string]*Activity{},
		leadsIn:  map[string][]activityStep{},
		known:    map[string]stepRuns{e.Start: everyRequest},
		repliers: map[string]bool{},
	}
	for _, a := range activities {
		f.byName[a.Name] = a
		for _, b := range slices.Concat(a.Choose, a.Loop) {
			f.leadsIn[b.Activity] = append(f.leadsIn[b.Activity], activityStep{a, b.Mean.Or(1)})
		}
		for _, next := range append(slices.Clip(a.Fork), a.Next) {
			f.leadsIn[next] = append(f.leadsIn[next], activityStep{a, 1})
		}
	}
	return f
}

func (f *activityFlow) runs(a *Activity) stepRuns {
	if runs, found := f.known[a.Name]; found {
		return runs
	}
	f.known[a.Name] = stepRuns{} // an unfinished model may have a cycle
	var runs stepRuns
	if a.Join {
		runs.awaited = math.Inf(1)
		runs.chance = 1
	}
	for _, step := range f.leadsIn[a.Name] {
		arriving := f.along(step, a)
		if a.Join { // its branches arrive together, and after the reply if any of them does
			runs.all = max(runs.all, arriving.all)
			runs.awaited = min(runs.awaited, arriving.awaited)
			runs.chance = min(runs.chance, arriving.chance)
			continue
		}
		runs.all += arriving.all
		runs.awaited += arriving.awaited
		runs.chance = min(1, runs.chance+arriving.chance)
	}
	f.known[a.Name] = runs
	return runs
}

// along gives the runs of an activity that come by one step.
func (f *activityFlow) along(step activityStep, to *Activity) stepRuns {
	before := f.runs(step.from)
	runs := stepRuns{all: before.all * step.times, awaited: before.awaited * step.times, chance: before.chance * min(1, step.times)}
	besideTheReply := slices.ContainsFunc(step.from.Fork, f.leadsToReply) && !f.leadsToReply(to.Name)
	if besideTheReply || slices.Contains(step.from.Replies, f.entry.Name) {
		return runs.unawaited()
	}
	return runs
}

func (f *activityFlow) leadsToReply(name string) bool {
	replies, found := f.repliers[name]
	if a := f.byName[name]; !found && a != nil {
		f.repliers[name] = false
		replies = slices.Contains(a.Replies, f.entry.Name) || slices.ContainsFunc(a.Successors(), f.leadsToReply)
		f.repliers[name] = replies
	}
	return replies
}
