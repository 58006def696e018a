// Package survey sums the figures of states, and the costs of failures, over all states. It asks
// the rules and package requests about a few, and weighs them so that they stand for the rest.
//
// It walks through the likeliest states where that settles the answer. Otherwise it takes each
// failure alone, once for all its like copies, and samples what other failures add to that.
package survey

import (
	"context"
	"math"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// Options adjust a survey.
type Options struct {
	Seed uint64
	// Whole asks for all that an analysis needs. Without it, a [Standing] holds only Served and its
	// Share, no state has a planned stop under way, and only failovers and shares are known closely.
	Whole bool
	// Against is a share of requests that the losses will be set against. Smaller losses are sampled no more closely than it would be.
	Against float64
	// Rough stops as soon as it can, for an estimate that only ranks.
	Rough bool
	// Alone takes each failure alone, and samples nothing.
	Alone bool
	// Like, unless nil, is the survey of a system that differs only in its rates and times. Its states are weighed anew where they serve.
	Like *Survey
	// Progress, unless nil, is told the share of the work that is done.
	Progress func(fraction float64)
}

// Survey is a sum of terms. It never changes once it is taken.
type Survey struct {
	Terms []Term
	// Classes holds each failure and planned stop alone. It is empty after a walk.
	Classes []Class
	// Calm is the state with nothing down that could be up.
	Calm *Sight
	// Draws counts the random draws, and is 0 if a walk was enough.
	Draws int
	// Precise is false if the budget ran out before every group's losses were known within 0.5%.
	Precise bool

	sys *system.System
	// rest is the probability of the states that a walk left out, and leftOut bounds what their failovers cost.
	rest, leftOut float64
	sample        *sample
}

// Term is one walked state, one class of failures alone, or one random draw.
type Term struct {
	// Sights are weighed by probability, and Steps by how often a second they happen. Weights may be negative.
	Sights []Weighted[*Sight]
	Steps  []Weighted[*Step]
	// Suspects are the parts to blame for what the sights come to.
	Suspects []int
	// Drawn says that the term is random. Its weights are then to be divided by [Survey.Draws].
	Drawn bool
	// followed says that a walk has tried every failure from the term's state.
	followed bool
}

// Weighted is a sight or a step, with its weight.
type Weighted[T interface{ *Sight | *Step }] struct {
	Of     T
	Weight float64
}

// Class is parts that each do just the same when down alone, and what the first of them does.
type Class struct {
	Parts []int
	Sight *Sight
	Step  *Step
}

// Sight is what one state comes to.
type Sight struct {
	Down   []int
	Groups []Standing
	// Configuration is folded.
	Configuration system.Configuration
}

// Standing is how one group fares in a state.
type Standing struct {
	// Servable says that it would be served under perfect knowledge.
	Served, Servable, Disturbed, Degraded bool
	requests.Share
}

// Lost is the share of the group's requests that fail: all, if it is unserved.
func (s Standing) Lost() float64 { return s.Failing + OneIf(!s.Served) }

// Step is one part's going down while others are.
type Step struct {
	From      []int
	Part      int
	Failovers []requests.Failover
	// Flips lists the groups that are served before the step or after it, but not both.
	Flips []int
}

// Estimate is a figure, and how far off it may be: a bound if nothing was drawn, and else a 95% interval's half-width.
type Estimate struct{ Value, Margin float64 }

// Take surveys a system.
func Take(ctx context.Context, sys *system.System, opts Options) (*Survey, error) {
	if opts.Progress == nil {
		opts.Progress = func(float64) {}
	}
	if s, err := reweigh(ctx, sys, opts); s != nil || err != nil {
		return s, err
	}
	if !opts.Whole && !opts.Alone && !sys.Large {
		if s, err := walk(ctx, sys, opts); err != nil || s.Precise {
			return s, err
		}
	}
	return takeSample(ctx, sys, opts)
}

// Layout is the one by which a sample followed cohorts, and nil after a walk.
func (s *Survey) Layout() *cohort.Layout {
	if s.sample == nil {
		return nil
	}
	return s.sample.layout
}

// Scale is what a term's weights are to be multiplied by.
func (s *Survey) Scale(t *Term) float64 {
	if t.Drawn {
		return 1 / float64(s.Draws)
	}
	return 1
}

// Mean is the expectation of a figure of states.
func (s *Survey) Mean(figure func(*Sight) float64) Estimate {
	return s.Sum(func(t *Term) float64 { return Total(t.Sights, figure) })
}

// Rate sums a figure of steps over all that happen in a second.
func (s *Survey) Rate(figure func(*Step) float64) Estimate {
	return s.Sum(func(t *Term) float64 { return Total(t.Steps, figure) })
}

// Total is the weighted sum of a figure.
func Total[T *Sight | *Step](items []Weighted[T], figure func(T) float64) (sum float64) {
	for _, item := range items {
		sum += item.Weight * figure(item.Of)
	}
	return sum
}

// Sum adds up a value of each term. Its margin is the sampling error alone.
func (s *Survey) Sum(value func(*Term) float64) Estimate {
	var certain, drawn, squares, largest float64
	for i := range s.Terms {
		v := value(&s.Terms[i])
		if !s.Terms[i].Drawn {
			certain += v
			continue
		}
		drawn += v
		squares += v * v
		largest = max(largest, math.Abs(v))
	}
	if s.Draws == 0 {
		return Estimate{Value: certain}
	}
	mean := drawn / float64(s.Draws)
	variance := max(squares/float64(s.Draws)-mean*mean, 0)
	return Estimate{Value: certain + mean, Margin: strata.Margin(variance, largest, s.Draws)}
}

// Unserved is the probability that a group's entry does not work.
func (s *Survey) Unserved(group int) Estimate {
	return s.Mean(func(x *Sight) float64 { return OneIf(!x.Groups[group].Served) })
}

// Partial is the settled share of a group's requests that fail while it is served.
func (s *Survey) Partial(group int) Estimate {
	e := s.Mean(func(x *Sight) float64 { return x.Groups[group].Failing })
	if s.rest > 0 && requests.CanFailInPart(s.sys, group) {
		e.Margin += s.rest
	}
	return e
}

// Switching is the share of a group's requests that are lost to failovers.
func (s *Survey) Switching(group int) Estimate {
	e := s.Rate(func(step *Step) float64 { return step.Cost(s.sys, group) })
	e.Margin += s.leftOut
	return e
}

// Failovers counts a group's, a second.
func (s *Survey) Failovers(group int) Estimate {
	return s.Rate(func(step *Step) float64 { return OneIf(step.Failover(group) != nil) })
}

// Failover gives the one that a step causes for a group, or nil.
func (step *Step) Failover(group int) *requests.Failover {
	for i := range step.Failovers {
		if step.Failovers[i].Group == group {
			return &step.Failovers[i]
		}
	}
	return nil
}

// Cost is the seconds that a step costs a group.
func (step *Step) Cost(sys *system.System, group int) float64 {
	if f := step.Failover(group); f != nil {
		return f.Course.Cost(&sys.Parts[step.Part])
	}
	return 0
}

// OneIf makes a figure of an event.
func OneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
