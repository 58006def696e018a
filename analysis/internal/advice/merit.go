package advice

import (
	"cmp"
	"math"
	"slices"

	"mama/analysis/internal/sweep"
)

// Figures is what a design is judged by. Groups are in the order of their names, as in a system.
type Figures struct {
	sweep.Outcome
	Standings []Standing
	// RewardError is how far the reward may be off through sampling.
	RewardError, Cost float64
	// Budget comes largest first.
	Budget []Line
}

// Standing is what the outcome leaves out about a group, in shares of time.
type Standing struct {
	Degraded float64
	// WhileServed is the share of its requests that fail while it is served.
	WhileServed float64
	// Error is how far its bad time may be off.
	Error float64
	// Excess is the bad time beyond what its objective allows, if it was Promised one.
	Excess   float64
	Promised bool
}

func (s Standing) misses() bool { return s.Promised && s.Excess > 0 }

// Meets reports whether every objective is met.
func (f *Figures) Meets() bool { return !slices.ContainsFunc(f.Standings, Standing.misses) }

// shortfall sums the bad time beyond the objectives.
func (f *Figures) shortfall() (sum float64) {
	for _, s := range f.Standings {
		if s.misses() {
			sum += s.Excess
		}
	}
	return sum
}

const (
	// worthMention is the least share of a group's bad time that a change must save.
	worthMention = 0.001
	roundoff     = 1e-9
)

// judge weighs changes to one design.
type judge struct {
	measure sweep.Measure
	before  *Figures
	// onlyMissed counts only the groups that miss their objectives.
	onlyMissed bool
}

// noise is the difference in a group's times that may be no difference at all.
func (j judge) noise(f *Figures, g int) float64 {
	return max(j.before.Standings[g].Error, f.Standings[g].Error, roundoff*(j.before.Groups[g].Bad+j.before.Standings[g].Degraded))
}

// margin is the least difference in a group's bad time that counts.
func (j judge) margin(f *Figures, g int) float64 {
	return max(j.noise(f, g), worthMention*j.before.Groups[g].Bad)
}

// outcome gives the groups that count, each as it was before unless its bad time has moved by a margin.
func (j judge) outcome(f *Figures) sweep.Outcome {
	o := sweep.Outcome{Reward: f.Reward, Failed: f.Failed}
	for g, now := range f.Groups {
		if was := j.before.Groups[g]; math.Abs(now.Bad-was.Bad) <= j.margin(f, g) {
			now = was
		}
		if !j.onlyMissed || j.before.Standings[g].misses() {
			o.Groups = append(o.Groups, now)
		}
	}
	return o
}

// harms reports whether a change breaks an objective, or buys its gain by leaving a group
// unserved or degraded. A group may lose a little in those ways only to save far more itself.
func (j judge) harms(f *Figures) bool {
	for g, now := range f.Groups {
		was := j.before.Groups[g]
		lost := now.Unavailability - was.Unavailability + max(f.Standings[g].Degraded-j.before.Standings[g].Degraded, 0)
		if lost > j.excuse(f, g)+j.noise(f, g) || f.Standings[g].misses() && !j.before.Standings[g].misses() {
			return true
		}
	}
	return false
}

// excuse is how much more a change may leave a group unserved or degraded: half the bad time that it
// saves the group or, as when a second copy of an optional service adds failovers, a sliver of the degraded time.
func (j judge) excuse(f *Figures, g int) float64 {
	saved := j.before.Groups[g].Bad - f.Groups[g].Bad
	lessDegraded := j.before.Standings[g].Degraded - f.Standings[g].Degraded
	return max(saved/2, sliver*lessDegraded, 0)
}

// gains reports whether a change is for the better. Where bad time is the measure, reward alone
// counts only if it comes of being degraded less: any spare server adds a little. Fewer copies
// have fewer failovers, which is no gain if it is bought with capacity, or saves no cost.
func (j judge) gains(t *Trial) bool {
	f := &t.Figures
	if t.Change.Kind.TakesAway() && (sweep.Lead(f.Reward, j.before.Reward) < 0 || !j.savesCost(f)) {
		return false
	}
	now := j.outcome(f)
	was := j.outcome(j.before)
	earnsMore := sweep.Lead(now.Reward, was.Reward) > f.RewardError+j.before.RewardError
	if j.measure != sweep.ByBadTime {
		return earnsMore
	}
	if !slices.Equal(now.Groups, was.Groups) {
		return j.measure.Compare(sweep.Outcome{Groups: now.Groups}, sweep.Outcome{Groups: was.Groups}) > 0
	}
	for g, s := range j.before.Standings {
		if earnsMore && !j.onlyMissed && s.Degraded-f.Standings[g].Degraded > max(j.noise(f, g), worthMention*s.Degraded) {
			return true
		}
	}
	return false
}

func (j judge) savesCost(f *Figures) bool { return sweep.Lead(f.Cost, j.before.Cost) < 0 }

// isPoorBuy reports whether a trial adds cost, and takes only a sliver off any group's bad or degraded time.
func (j judge) isPoorBuy(t *Trial) bool {
	for g, was := range j.before.Groups {
		degraded := j.before.Standings[g].Degraded
		lessDegraded := degraded - t.Standings[g].Degraded
		if was.Bad-t.Groups[g].Bad > sliver*was.Bad || lessDegraded > sliver*max(degraded, was.Bad) {
			return false
		}
	}
	return j.measure == sweep.ByBadTime && sweep.Lead(t.Cost, j.before.Cost) > 0
}

// accepts reports whether a trial gains and does no harm.
func (j judge) accepts(t *Trial) bool { return j.gains(t) && !j.harms(&t.Figures) }

// losesNothing reports whether the reward and every group's bad time are at least as good as before.
func (j judge) losesNothing(f *Figures) bool {
	for g, now := range f.Groups {
		if sweep.Lead(now.Bad, j.before.Groups[g].Bad) > 0 {
			return false
		}
	}
	return !j.harms(f) && sweep.Lead(f.Reward, j.before.Reward) >= 0
}

// nearly reports whether one design is within a margin of another for every group, where bad time is the measure.
func (j judge) nearly(f, other *Figures) bool {
	for g := range f.Groups {
		if f.Groups[g].Bad > other.Groups[g].Bad+j.margin(f, g) || f.Standings[g].misses() && !other.Standings[g].misses() ||
			f.Standings[g].Degraded > other.Standings[g].Degraded+worthMention*j.before.Standings[g].Degraded {
			return false
		}
	}
	return j.measure == sweep.ByBadTime
}

// byMerit puts the better trial first and, of two as good, the cheaper. What takes parts away comes last.
func (j judge) byMerit(a, b *Trial) int {
	if a.Change.Kind.TakesAway() != b.Change.Kind.TakesAway() {
		if a.Change.Kind.TakesAway() {
			return 1
		}
		return -1
	}
	lead := j.measure.Compare(j.outcome(&b.Figures), j.outcome(&a.Figures))
	return cmp.Or(cmp.Compare(lead, 0), byCost(a, b))
}

func byPrice(a, b *Trial) int { return cmp.Compare(sweep.Lead(a.Cost, b.Cost), 0) }

func byCost(a, b *Trial) int {
	return cmp.Or(byPrice(a, b), cmp.Compare(a.bulk, b.bulk))
}

// rank sorts trials by merit, except that each idea is led by the cheapest trial that is nearly its best.
func (j judge) rank(trials []*Trial) {
	slices.SortStableFunc(trials, j.byMerit)
	for _, best := range firstOfEachIdea(trials) {
		first := slices.Index(trials, best)
		for i, t := range trials {
			if t.Change.Idea == best.Change.Idea && byCost(t, trials[first]) < 0 && j.nearly(&t.Figures, &best.Figures) {
				trials[first], trials[i] = t, trials[first]
			}
		}
	}
}

// best keeps the best trial of each idea, best first.
func (j judge) best(trials []*Trial) []*Trial {
	trials = j.unpadded(trials)
	j.rank(trials)
	return slices.SortedStableFunc(slices.Values(firstOfEachIdea(trials)), j.byMerit)
}

// unpadded leaves out each set of connectors that is no better than a part of it.
func (j judge) unpadded(trials []*Trial) []*Trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t *Trial) bool {
		return slices.ContainsFunc(trials, func(part *Trial) bool {
			return t.Change.Extends(&part.Change) && (j.nearly(&part.Figures, &t.Figures) || j.byMerit(part, t) < 0)
		})
	})
}

func firstOfEachIdea(trials []*Trial) (firsts []*Trial) {
	for _, t := range trials {
		if !slices.ContainsFunc(firsts, func(first *Trial) bool { return first.Change.Idea == t.Change.Idea }) {
			firsts = append(firsts, t)
		}
	}
	return firsts
}
