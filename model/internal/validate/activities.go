package validate

import (
	"fmt"
	"math"
	"strings"

	"mama/model/internal/schema"
)

func (a applicationChecker) activities(t *schema.Task, at schema.Path) {
	if len(t.Activities) == 0 {
		return
	}
	started := schema.NameSet{}
	for _, e := range t.Entries {
		for _, activity := range t.Reachable(e.Start) {
			started[activity.Name] = true
		}
	}
	graph := schema.NewGraph()
	for i := range t.Activities {
		activity := &t.Activities[i]
		a.activity(t, activity, at.With(activity.Name))
		graph.Add(activity.Name, activity.Successors())
		if !started[activity.Name] {
			a.warn(at.With(activity.Name), "no entry reaches the activity %s; start an entry at it, lead another activity to it, or remove it", activity.Name)
		}
	}
	for _, cycle := range graph.Cycles() {
		a.fail(at.With(cycle[len(cycle)-2]), "these activities form a cycle: %s; use loop to repeat them", strings.Join(cycle, " → "))
	}
}

func (a applicationChecker) activity(t *schema.Task, activity *schema.Activity, at schema.Path) {
	a.work(&activity.Work, at)
	for _, next := range activity.Successors() {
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
		a.fail(at.With("choose"), "the probabilities of the branches add up to %g; make them add up to 1", total)
	}
	for _, body := range activity.Loop {
		if !body.Mean.Given() {
			a.fail(at.With("loop"), "the loop over %s needs a mean count, as in {%s: 2}", body.Activity, body.Activity)
		}
	}
	for i, entry := range activity.Replies {
		if schema.Find(t.Entries, entry) == nil {
			a.fail(at.With("replies", fmt.Sprint(i)), "%s",
				a.Unknown("entry", entry, func() []string { return schema.NamesOf(t.Entries) }, "an activity replies for an entry of its own task"))
		}
	}
}

func (a applicationChecker) referToActivity(t *schema.Task, name string, at schema.Path) {
	if schema.Find(t.Activities, name) == nil {
		a.fail(at, "%s", a.Unknown("activity", name, func() []string { return schema.NamesOf(t.Activities) }, "define it under the task's activities"))
	}
}
