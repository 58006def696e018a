package advice

import (
	"cmp"
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/sweep"
)

const (
	// A reader takes in few causes: so many of the group with most bad time, and so many in all.
	mostCausesOfGroup, mostCauses = 3, 5
	// fewestAlike is how many like troubles are named as one cause. Two are as well named apart.
	fewestAlike = 3
	// smallestCause is the least share of a group's bad time that is named, after its largest cause.
	smallestCause = 0.05
	// smallestRemedy is the least share of a cause that a remedy must take away to be named.
	smallestRemedy = 0.1
	// ampleRemedy is the share past which no other is sought. Halving a time falls just short of a half.
	ampleRemedy = 0.4
	// nearlyBest is the share of the best remedy's saving at which a smaller change is named in its place.
	nearlyBest = 0.95
)

// Cause is the bad time that one trouble, or several like ones, cost one group.
type Cause struct {
	// Line is the largest of its lines, but with the Share of them all.
	Line
	// Troubles come largest first.
	Troubles []change.Trouble
	// Fixed says that advice leaves their parts alone.
	Fixed    bool
	Remedies []Remedy
	lines    []Line
}

// Remedy is a change, or a [change.Condition], and the bad time that it takes off a cause.
type Remedy struct {
	Change change.Change
	Saved  float64
	// Estimated says that Saved is read off the budget.
	Estimated bool
}

// largeCauses names the largest causes of the group with most bad time, and then the largest
// of each other group that misses its objective. It names none where reward is the measure.
func (s *step) largeCauses() (large []Cause) {
	if s.Measure != sweep.ByBadTime {
		return nil
	}
	f := &s.base.Figures
	groups := make([]int, len(f.Groups))
	for g := range groups {
		groups[g] = g
	}
	slices.SortStableFunc(groups, func(a, b int) int { return cmp.Compare(f.Groups[b].Bad, f.Groups[a].Bad) })
	for i, c := range s.causesOf(groups[0]) {
		if i == 0 || i < mostCausesOfGroup && c.Share >= smallestCause*f.Groups[c.Group].Bad {
			large = append(large, c)
		}
	}
	for _, g := range groups[1:] {
		if len(large) < mostCauses && f.Standings[g].misses() {
			own := s.causesOf(g)
			large = append(large, own[:min(len(own), 1)]...)
		}
	}
	return large
}

// causesOf sums a group's budget by trouble, and then like troubles as one, largest first.
func (s *step) causesOf(group int) []Cause {
	var lines []Cause
	for _, line := range s.base.Budget {
		if line.Group == group {
			lines = append(lines, Cause{Line: line, Troubles: []change.Trouble{line.Trouble}, lines: []Line{line}})
		}
	}
	type sort struct {
		change.Likeness
		symptom symptom
	}
	troubles := gather(lines, 1, func(c Cause) change.Trouble { return c.Trouble })
	causes := gather(troubles, fewestAlike, func(c Cause) sort { return sort{s.proposer.LikenessOf(c.Trouble), c.symptom()} })
	for i := range causes {
		causes[i].Fixed = s.proposer.LikenessOf(causes[i].Trouble).Fixed
	}
	return causes
}

// gather makes one of the causes that have the same key, if there are enough. It keeps the largest first.
func gather[K comparable](causes []Cause, enough int, keyOf func(Cause) K) (gathered []Cause) {
	keys := make([]K, len(causes))
	counts := map[K]int{}
	for i, c := range causes {
		keys[i] = keyOf(c)
		counts[keys[i]]++
	}
	places := map[K]int{}
	for i, c := range causes {
		place, found := places[keys[i]]
		if !found || counts[keys[i]] < enough {
			places[keys[i]] = len(gathered)
			gathered = append(gathered, c)
			continue
		}
		sum := &gathered[place]
		sum.Share += c.Share
		sum.lines = append(sum.lines, c.lines...)
		if c.Trouble != sum.Trouble {
			sum.Troubles = append(sum.Troubles, c.Trouble)
		}
	}
	slices.SortStableFunc(gathered, func(a, b Cause) int { return cmp.Compare(b.Share, a.Share) })
	return gathered
}

// relief is what a changed design takes off a cause. Time that only moves to another cause is not saved.
func (c *Cause) relief(before, after *Figures) float64 {
	left := 0.0
	for _, line := range after.Budget {
		if line.Group == c.Group && slices.Contains(c.Troubles, line.Trouble) {
			left += line.Share
		}
	}
	return min(c.Share-left, before.Groups[c.Group].Bad-after.Groups[c.Group].Bad)
}

// bestRemedy picks the first of some trials that is nearly the best for a cause, and what it saves. It is nil if none is worth naming.
func (c *Cause) bestRemedy(before *Figures, trials []*Trial) (best *Trial, saved float64) {
	most := 0.0
	for _, t := range trials {
		most = max(most, c.relief(before, &t.Figures))
	}
	for _, t := range trials {
		relief := c.relief(before, &t.Figures)
		if relief >= max(nearlyBest*most, smallestRemedy*c.Share) && !t.Change.Kind.TakesAway() {
			return t, relief
		}
	}
	return nil, 0
}

func (c *Cause) hasAmpleRemedy(before *Figures, trials []*Trial) bool {
	_, saved := c.bestRemedy(before, trials)
	return saved >= ampleRemedy*c.Share
}

// explainCauses gives each large cause its remedies: the best of some trials, which come best
// first, and failing that what would have to be true.
func (s *step) explainCauses(ctx context.Context, trials []*Trial) ([]Cause, error) {
	causes := s.largeCauses()
	for i := range causes {
		c := &causes[i]
		best, saved := c.bestRemedy(&s.base.Figures, trials)
		if best != nil {
			c.Remedies = append(c.Remedies, Remedy{Change: best.Change, Saved: saved})
		}
		if saved >= ampleRemedy*c.Share || c.Fixed || c.Trouble.Part.Name == "" {
			continue
		}
		conditions, err := s.conditions(ctx, c)
		if err != nil {
			return nil, err
		}
		c.Remedies = append(c.Remedies, conditions...)
	}
	return causes, nil
}

// conditions says what would have to be true for a cause to shrink. A failover costs the same
// however long the repair takes, so it can only come less often.
func (s *step) conditions(ctx context.Context, c *Cause) (remedies []Remedy, err error) {
	halving := s.proposer.Shorter
	if c.symptom() == detection || c.symptom() == switchOver {
		halving = s.proposer.Rarer
	}
	halved := halving(c.Troubles...)
	if IsLarge(s.base.System) {
		return []Remedy{{Change: halved, Saved: c.Share / 2, Estimated: true}}, nil
	}
	for _, condition := range append([]change.Change{halved}, s.proposer.Rolling(c.Troubles...)...) {
		t, err := s.confirm(ctx, condition, ignoreProgress)
		if err != nil {
			return nil, err
		}
		if t == nil {
			continue
		}
		if saved := c.relief(&s.base.Figures, &t.Figures); saved >= smallestRemedy*c.Share {
			remedies = append(remedies, Remedy{Change: condition, Saved: saved})
		}
	}
	return remedies, nil
}

func ignoreProgress(float64) {}
