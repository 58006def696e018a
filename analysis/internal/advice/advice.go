// Package advice finds the best changes to a design, among the thousands that are possible,
// and what would shrink each of the largest causes of its bad time. A screen estimates each
// change on a few states or, on a large system, the downtime budget picks a few. The most
// promising get a full analysis, so that every figure which it gives for a change is a true one.
package advice

import (
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
)

// Search holds what is the same for every step of one piece of advice.
type Search struct {
	// Resolve works out a model's numbers, and is called on several goroutines. Analyze is not.
	Resolve func(*model.Model) (*model.Model, model.Problems)
	// Analyze tells progress the share of its work that is done.
	Analyze func(sys *system.System, progress func(share float64)) (Figures, error)
	// Progress is told the share of a step that is done.
	Progress func(step int, share float64)
	Networks *queueing.Cache
	Measure  sweep.Measure
	Limits   change.Limits
	Seed     uint64
}

// Design is a model as it is typed, under one architecture.
type Design struct {
	Model  *model.Model
	System *system.System
	Figures
}

// Trial is a change, and the design that it leads to.
type Trial struct {
	Change change.Change
	Design
	// Previous is the step before it in a chain, or nil.
	Previous *Trial
	// bulk counts parts, cores and edits, and so tells apart designs that cost the same.
	bulk int
}

// Chain lists the steps that lead to a trial, which may be nil, and ends with it.
func (t *Trial) Chain() (steps []*Trial) {
	for ; t != nil; t = t.Previous {
		steps = append(steps, t)
	}
	slices.Reverse(steps)
	return steps
}

// Findings is the advice on one design.
type Findings struct {
	// Alone holds single changes, best first.
	Alone []*Trial
	// End is the last step of a chain, or nil if there is no step to take.
	End    *Trial
	Causes []Cause
}
