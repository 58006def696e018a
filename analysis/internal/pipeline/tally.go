package pipeline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Run is the outcome of a simulation, without its warm-up.
type Run struct {
	Events    int
	Time      float64
	Estimates []Estimate
}

// Estimate is a Solution as a simulation found it, averaged over the stage's copies.
type Estimate struct {
	Solution
	// LocalMargin and OverallMargin are half-widths of 95% intervals for the shares.
	LocalMargin, OverallMargin Flows
	// InputCV2 is NaN when too few messages arrived.
	InputCV2  float64
	RareParts []string
}

// enoughFirings is how often a transition must fire for its effect to count as sampled.
const enoughFirings = 30

// tally gathers what all the copies of one stage do.
type tally struct {
	*stage
	feeders    []*tally
	population float64
	visited    map[string]struct{}
	key        []byte
	allParts   []int

	counts         Flows // in this batch
	local, overall []Flows
	arrived        Stream
	time           Detail
	gaps           struct{ count, sum, squares float64 }
}

func newTally(s *stage) *tally {
	t := &tally{stage: s, visited: map[string]struct{}{}, time: s.newDetail()}
	for p := range s.parts {
		t.allParts = append(t.allParts, p)
	}
	return t
}

func (t *tally) reset() {
	t.local = t.local[:0]
	t.overall = t.overall[:0]
	t.arrived = Stream{}
	t.time = t.newDetail()
	t.gaps.count = 0
	t.gaps.sum = 0
	t.gaps.squares = 0
}

func (t *tally) noteState() {
	t.key = t.pack(t.key[:0], t.allParts)
	if _, seen := t.visited[string(t.key)]; !seen && len(t.visited) < maxStates {
		t.visited[string(t.key)] = struct{}{}
	}
}

func (u *unit) noteTime(now float64) {
	u.time.Modes[u.behaviour.mode] += now - u.since
	for p, state := range u.state {
		u.time.Parts[p][state] += now - u.since
	}
	u.since = now
}

func (u *unit) noteInput(now float64, correct bool) {
	if correct {
		u.arrived.Good++
	} else {
		u.arrived.Bad++
	}
	if gap := now - u.lastInput; !math.IsNaN(gap) {
		u.gaps.count++
		u.gaps.sum += gap
		u.gaps.squares += gap * gap
	}
	u.lastInput = now
}

// endBatch must reach a stage's feeders before the stage.
func (t *tally) endBatch() {
	overall := t.counts
	for _, feeder := range t.feeders {
		overall.add(1, feeder.overall[len(feeder.overall)-1].omitted())
	}
	t.local = append(t.local, t.counts)
	t.overall = append(t.overall, overall)
	t.counts = Flows{}
}

func summarize(tallies []*tally, lengths []float64, events int) *Run {
	run := &Run{Events: events, Time: floats.Sum(lengths)}
	for _, t := range tallies {
		run.Estimates = append(run.Estimates, t.estimate(1/(run.Time*t.population)))
	}
	return run
}

// estimate turns counts and times into rates and shares, by scale.
func (t *tally) estimate(scale float64) Estimate {
	e := Estimate{Solution: Solution{Detail: t.time, Copies: t.copies}, InputCV2: math.NaN()}
	e.States = len(t.visited)
	e.Input.add(scale, t.arrived)
	local := sum(t.local)
	overall := sum(t.overall)
	e.Local.add(scale, local)
	e.Overall.add(scale, overall)
	e.LocalMargin = margins(t.local)
	e.OverallMargin = margins(t.overall)
	floats.Scale(scale, e.Modes)
	for p, part := range t.parts {
		floats.Scale(scale, e.Parts[p])
		if slices.ContainsFunc(slices.Concat(part.from...), func(t *transition) bool { return t.enabled && t.fired < enoughFirings }) {
			e.RareParts = append(e.RareParts, part.name)
		}
	}
	if g := t.gaps; g.count >= enoughFirings {
		e.InputCV2 = g.squares*g.count/(g.sum*g.sum) - 1
	}
	return e
}

func sum(batches []Flows) (total Flows) {
	for _, counts := range batches {
		total.add(1, counts)
	}
	return total
}

// margins gives 95% half-widths for each outcome's share r = Σy / Σn, by batch
// means for a ratio: t √(k/(k-1) Σ(y - r n)²) / Σn over k batches. No margin is
// below 3/Σn, the 95% bound on what was never seen.
func margins(batches []Flows) (half Flows) {
	k := float64(len(batches))
	total := sum(batches)
	n := total.Total()
	quantile := distuv.StudentsT{Sigma: 1, Nu: k - 1}.Quantile(0.975)
	for outcome, count := range total {
		squares := 0.0
		for _, counts := range batches {
			deviation := counts[outcome] - count/n*counts.Total()
			squares += deviation * deviation
		}
		half[outcome] = max(quantile*math.Sqrt(squares*k/(k-1)), 3) / n
	}
	return half
}
