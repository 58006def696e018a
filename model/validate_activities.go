package model

import (
	"fmt"
	"math"
	"strings"
)

func (a applicationChecker) activities(t *Task, at path) {
	if len(t.Activities) == 0 {
		return
	}
	started := nameSet{}
	for _, e := range t.Entries {
		for _, activity := range t.reachable(e.Start) {
			started[activity.Name] = true
		}
	}
	graph := newGraph()
	for i := range t.Activities {
		activity := &t.Activities[i]
		a.activity(t, activity, at.with(activity.Name))
		graph.add(activity.Name, activity.successors())
		if !started[activity.Name] {
			a.warn(at.with(activity.Name), "no entry reaches the activity %s; start an entry at it, lead another activity to it, or remove it", activity.Name)
		}
	}
	for _, cycle := range graph.cycles() {
		a.fail(at.with(cycle[len(cycle)-2]), "these activities form a cycle: %s; use loop to repeat them", strings.Join(cycle, " → "))
	}
}

func (a applicationChecker) activity(t *Task, activity *Activity, at path) {
	a.work(&activity.Work, at)
	for _, next := range activity.successors() {
		a.referToActivity(t, next, at)
	}
	if ways := min(len(activity.Next), 1) + min(len(activity.Choose), 1) + min(len(activity.Fork), 1); ways > 1 {
		a.fail(at, "%s may have only one of next, choose and fork; add an activity for the other", activity.Name)
	} else if len(activity.Loop) > 0 && len(activity.Choose)+len(activity.Fork) > 0 {
		a.fail(at, "a loop is followed by next, not by choose or fork; add an activity after %s", activity.Name)
	}
	total := 0.0
	for _, branch := range activity.Choose {
		total += branch.Mean.Value
	}
	if len(activity.Choose) > 0 && math.Abs(total-1) > 10*tolerance {
		a.fail(at.with("choose"), "the probabilities of the branches add up to %g; make them add up to 1", total)
	}
	for _, body := range activity.Loop {
		if !body.Mean.Given() {
			a.fail(at.with("loop"), "the loop over %s needs a mean count, as in {%s: 2}", body.Activity, body.Activity)
		}
	}
	for i, entry := range activity.Replies {
		if Find(t.Entries, entry) == nil {
			a.fail(at.with("replies", fmt.Sprint(i)), "%s",
				a.unknown("entry", entry, func() []string { return namesOf(t.Entries) }, "an activity replies for an entry of its own task"))
		}
	}
}

func (a applicationChecker) referToActivity(t *Task, name string, at path) {
	if Find(t.Activities, name) == nil {
		a.fail(at, "%s", a.unknown("activity", name, func() []string { return namesOf(t.Activities) }, "define it under the task's activities"))
	}
}
