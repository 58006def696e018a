package analysis

import (
	"cmp"
	"slices"

	"mama/analysis/internal/sweep"
	"mama/model"
)

// By gives the same points, with the winners and the crossings of another measure.
func (r *SweepResult) By(m Measure) *SweepResult {
	judged := *r
	judged.judge(m)
	return &judged
}

// IsDesign is false for a point under perfect knowledge, which cannot be built, unless nothing else was swept.
func (r *SweepResult) IsDesign(p SweepPoint) bool {
	return p.Architecture != model.Perfect || len(r.Architectures) == 1
}

// CheapestDesign gives the place of Cheapest in Points. Unlike Cheapest, it
// also chooses where nothing but perfect knowledge was swept.
func (r *SweepResult) CheapestDesign() (place int, found bool) { return sweep.Cheapest(r.designs()) }

func (r *SweepResult) designs() (designs []sweep.Design) {
	for i, p := range r.Points {
		if r.IsDesign(p) {
			designs = append(designs, sweep.Design{Outcome: p.outcome(), Point: i, Cost: p.Cost, Meets: p.Meets})
		}
	}
	return designs
}

func (p SweepPoint) outcome() sweep.Outcome { return outcomeOf(p.Reward, p.Failed, p.Users) }

// sweptMeasure is the reward if failures are common at some point. Otherwise it
// is bad time, unless the sweep moves only the reward, as a weight does.
func sweptMeasure(results [][]*Result) Measure {
	var movesBadTime, movesReward bool
	for _, point := range results {
		for a, result := range point {
			first := scoreOf(results[0][a])
			score := scoreOf(result)
			movesBadTime = movesBadTime || lead(score.BadShare, first.BadShare) != 0
			movesReward = movesReward || lead(score.Reward.Expected, first.Reward.Expected) != 0
		}
	}
	if movesReward && !movesBadTime {
		return ByReward
	}
	if slices.ContainsFunc(results, misleadingReward) {
		return ByBadTime
	}
	for _, point := range results {
		if measure := measureOf(point); measure != ByBadTime {
			return measure
		}
	}
	return ByBadTime
}

func (r *SweepResult) judge(m Measure) {
	r.Measure = m
	r.Winners = []Winner{}
	r.Crossings = []Crossing{}
	first := 0
	if r.Architectures[0] == model.Perfect {
		first = 1
	}
	if first == len(r.Architectures) {
		return
	}
	var outcomes [][]sweep.Outcome
	for points := range slices.Chunk(r.Points, len(r.Architectures)) {
		var atPoint []sweep.Outcome
		for _, p := range points[first:] {
			atPoint = append(atPoint, p.outcome())
		}
		best, tied := sweep.Measure(m).Best(atPoint)
		outcomes = append(outcomes, atPoint)
		r.Winners = append(r.Winners, Winner{points[0].Parameters, r.Architectures[first+best], tied})
	}
	if len(r.Axes) == 1 {
		r.findCrossings(r.Architectures[first:], outcomes)
	}
}

// findCrossings takes the outcomes of the named architectures at each value of the axis.
func (r *SweepResult) findCrossings(names []string, outcomes [][]sweep.Outcome) {
	values := r.Axes[0].Values
	leads := make([]float64, len(outcomes))
	for b := range names {
		for a := range b {
			for i, atPoint := range outcomes {
				leads[i] = sweep.Measure(r.Measure).Lead(atPoint[a], atPoint[b])
			}
			for _, found := range sweep.Crossings(leads) {
				c := Crossing{
					At:      found.Between(func(i int) float64 { return values[i] }),
					Reward:  found.Between(func(i int) float64 { return outcomes[i][a].Reward }),
					Between: [2]float64{values[found.From], values[found.To]}, Below: names[a], Above: names[b],
				}
				if found.Rising {
					c.Below, c.Above = c.Above, c.Below
				}
				r.Crossings = append(r.Crossings, c)
			}
		}
	}
	slices.SortStableFunc(r.Crossings, func(x, y Crossing) int { return cmp.Compare(x.At, y.At) })
}
