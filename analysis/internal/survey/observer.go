package survey

import (
	"context"
	"slices"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model/parallel"
)

// observer looks at states and steps on one core.
type observer struct {
	sys     *system.System
	scene   *rules.Scene
	tracker *requests.Tracker
	shares  []requests.Share
	// perfect is nil unless the survey is whole.
	perfect *rules.Scene
}

// crew keeps an observer for each core.
type crew struct {
	sys *system.System
	// layout is nil where every copy is written out.
	layout    *cohort.Layout
	whole     bool
	observers []*observer
}

// each does some numbered jobs on every core.
func (c *crew) each(ctx context.Context, jobs int, do func(o *observer, job int)) error {
	for len(c.observers) < parallel.Workers(jobs) {
		o := &observer{sys: c.sys, scene: rules.NewScene(c.sys, c.layout), shares: make([]requests.Share, len(c.sys.Groups))}
		o.tracker = requests.NewTracker(o.scene)
		if c.whole {
			o.perfect = rules.NewScene(c.sys.Perfected(), c.layout)
		}
		c.observers = append(c.observers, o)
	}
	return parallel.Each(ctx, jobs, func(worker, job int) error {
		do(c.observers[worker], job)
		return nil
	})
}

func (c *crew) work() (sum int) {
	for _, o := range c.observers {
		sum += o.scene.Work
	}
	return sum
}

func (o *observer) sightOf(state rules.State, down []int) *Sight {
	x := &Sight{Down: down, Groups: make([]Standing, len(o.shares))}
	o.tracker.Settled(state, o.shares)
	allServed := true
	for g := range x.Groups {
		x.Groups[g] = Standing{Served: state.Served(g), Servable: true, Share: o.shares[g]}
		allServed = allServed && x.Groups[g].Served
	}
	if o.perfect == nil {
		return x
	}
	for g := range x.Groups {
		x.Groups[g].Disturbed = state.Disturbed(g)
		x.Groups[g].Degraded = state.Degraded(g)
	}
	x.Configuration = state.Folded()
	if !allServed {
		o.perfect.Play([][]int{down}, func(ideal []rules.State) {
			for g := range x.Groups {
				x.Groups[g].Servable = ideal[0].Served(g)
			}
		})
	}
	return x
}

func (o *observer) stepOf(x, y rules.State, from []int, part int) Step {
	step := Step{From: from, Part: part, Failovers: o.tracker.Failovers(x, y, []int{part})}
	for g := range o.shares {
		if x.Served(g) != y.Served(g) {
			step.Flips = append(step.Flips, g)
		}
	}
	return step
}

// look gives the sight of a state.
func (o *observer) look(down []int) (x *Sight) {
	o.scene.Play([][]int{down}, func(states []rules.State) { x = o.sightOf(states[0], down) })
	return x
}

// follow gives the step from a state.
func (o *observer) follow(from []int, part int) (step *Step) {
	o.scene.Play([][]int{from, {part}}, func(states []rules.State) { step = new(o.stepOf(states[0], states[1], from, part)) })
	return step
}

// lookAndFollow gives the sight after a step too.
func (o *observer) lookAndFollow(from []int, part int) (after *Sight, step *Step) {
	o.scene.Play([][]int{from, {part}}, func(states []rules.State) {
		after = o.sightOf(states[1], with(from, part))
		step = new(o.stepOf(states[0], states[1], from, part))
	})
	return after, step
}

func with(down []int, part int) []int { return append(slices.Clip(down), part) }
