package mva

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/anderson"
	"mama/model"
)

const (
	// tolerance is the largest relative change of a wait in an iteration that counts as converged.
	tolerance = 1e-6
	// settled is the change from which the histories, which are dear and move little, are kept.
	settled = 1e-3
	// slightFeedback is the share of the service below which what feedback does to the waits
	// of a station is not worth tracing.
	slightFeedback = 1e-3
	// An attempt has maxIterations. In the firstIterations, only some unknowns are accelerated.
	firstIterations = 60
	maxIterations   = 1000
	// patience is the number of iterations without progress after which the search changes its ways.
	patience = 30
	// mixed is how many earlier iterations Anderson mixing draws on.
	mixed = 6
	// nearlyConverged is the change, in tolerances, that the iteration before the last must stay within.
	nearlyConverged = 30
	// In a saturated cluster the queue creeps among near-equal bottlenecks for hundreds of iterations,
	// which hardly moves a throughput. So after the firstIterations, a folded network
	// of manyVisits settles for less.
	manyVisits      = 1000
	foldedTolerance = 2e-3
	// progress is the share of the record change that a new one must fall below to count.
	progress = 0.8
	// leastDamping is the shortest share of a plain step that is taken.
	leastDamping = 0.1
	// vanished is the share of its scale below which an unknown is rounding noise, and so 0.
	vanished = 1e-14
)

// unknown is a number that one iteration hands to the next.
type unknown struct {
	value *float64
	// scale is a size below which it hardly matters.
	scale float64
}

// listUnknowns takes the scales from the times of an empty system.
func (p *plan) listUnknowns() {
	p.findTimes(longer)
	p.unknowns = p.unknowns[:0]
	services := make([]float64, len(p.stations))
	for i := range p.stations {
		s := &p.stations[i]
		for k := range s.classes {
			services[i] += s.classes[k].hold.mean / float64(len(s.classes))
		}
		if services[i] == 0 {
			services[i] = 1
		}
		for k := range s.classes {
			p.unknowns = append(p.unknowns, unknown{&s.classes[k].wait, services[i]})
		}
	}
	p.mixedFirst = len(p.unknowns)
	p.listExcess(true)
	// In a small network, mixing the threads' excess too saves more iterations than it costs.
	if len(p.visits) <= fewVisits {
		p.mixedFirst = len(p.unknowns)
	}
	p.listExcess(false)
	for i := range p.stations {
		s := &p.stations[i]
		p.unknowns = append(p.unknowns, unknown{&s.spacing, services[i]})
		for _, share := range []*float64{&s.shortfall, &s.elasticity, &s.absence, &s.allBusy, &s.aheadSlope} {
			p.unknowns = append(p.unknowns, unknown{share, 1})
		}
	}
}

// listExcess lists the stations' parts of the excess, either of threads or of users.
func (p *plan) listExcess(ofThreads bool) {
	for i := range p.stations {
		for t := range p.stations[i].sources {
			if from := &p.stations[i].sources[t]; ofThreads == (p.pools[from.pool].station != none) {
				p.unknowns = append(p.unknowns, unknown{&from.excess, 1})
			}
		}
	}
}

// update takes the unknowns one step toward the fixed point.
func (p *plan) update(retrace bool) {
	p.findTimes(longer)
	p.findRates()
	for i := range p.pools {
		p.gatherPool(&p.pools[i])
	}
	for i := 0; i < len(p.stations) && !p.cancelled(); i++ {
		s := &p.stations[i]
		p.gatherChains(s)
		p.gatherSources(s)
		if p.refined {
			p.gatherCrossDelays(s)
		}
		if retrace && p.needsHistory(s) {
			p.trace(i, (*station).changeKept)
		}
	}
	for i := range p.stations {
		p.findWaits(&p.stations[i])
	}
}

// needsHistory stays true once it has been, so that the iteration cannot swing between the two.
func (p *plan) needsHistory(s *station) bool {
	if s.busy <= 0 || s.order == model.Sharing && !p.sends {
		return false
	}
	return p.sends || s.upstream != nil || s.queued*s.unevenness() > slightFeedback*s.busy
}

// iterate drives the unknowns to their fixed point, and returns the iterations it took.
// The corrections that tie stations together can make it swing, so a second attempt does without them.
func (p *plan) iterate() (iterations int, converged bool, err error) {
	p.listUnknowns()
	for _, p.refined = range []bool{true, false} {
		for _, u := range p.unknowns {
			*u.value = 0
		}
		for i := range p.stations {
			p.stations[i].clearPoolEffects()
		}
		for _, stage := range p.stages() {
			taken, converged, err := p.accelerate(stage)
			iterations += taken
			if converged || err != nil {
				return iterations, converged, err
			}
		}
	}
	return iterations, false, nil
}

// stage is a run of iterations that accelerates some unknowns.
type stage struct {
	unknowns  []unknown
	most      int
	tolerance float64
}

// stages starts with little but the waits, which is cheap, and nearly always enough.
func (p *plan) stages() []stage {
	first := stage{unknowns: p.unknowns[:p.mixedFirst], most: firstIterations, tolerance: tolerance}
	second := stage{unknowns: p.unknowns, most: maxIterations - firstIterations, tolerance: tolerance}
	if len(p.visits) > manyVisits && slices.ContainsFunc(p.stations, func(s station) bool { return s.copies > 1 }) {
		second.tolerance = foldedTolerance
	}
	return []stage{first, second}
}

// accelerate iterates, and mixes some of the unknowns. It works on log(value + scale),
// in which all weigh alike. Without convergence it leaves the best values seen.
func (p *plan) accelerate(stage stage) (iterations int, converged bool, err error) {
	unknowns := stage.unknowns
	at := make([]float64, len(unknowns))
	step := make([]float64, len(unknowns))
	best := make([]float64, len(p.unknowns))
	for i, u := range unknowns {
		at[i] = math.Log(*u.value + u.scale)
	}
	search := search{Mixer: anderson.New(len(unknowns), mixed), damping: 1, record: math.Inf(1)}
	previous := math.Inf(1)
	least := math.Inf(1)
	for iterations = 1; iterations <= stage.most; iterations++ {
		const firstTraces = 3 // each starts from the last one's figures
		p.update(least > settled || iterations <= firstTraces)
		if p.cancelled() {
			return iterations, false, p.ctx.Err()
		}
		for i, u := range unknowns {
			step[i] = math.Log(*u.value+u.scale) - at[i]
		}
		change := floats.Norm(step, math.Inf(1))
		// Two iterations in a row show that the other unknowns have settled too.
		if change <= stage.tolerance && previous <= nearlyConverged*stage.tolerance {
			return iterations, true, nil
		}
		previous = change
		if change < least {
			least = change
			for i, u := range p.unknowns {
				best[i] = *u.value
			}
		}
		search.advance(unknowns, at, step, change)
	}
	for i, u := range p.unknowns {
		*u.value = best[i]
	}
	return stage.most, false, nil
}

// search is Anderson mixing that, without progress, turns to ever more damped plain steps and back.
type search struct {
	*anderson.Mixer
	plain   bool
	damping float64
	// record is the change to be beaten, and stalled the iterations since one last was.
	record  float64
	stalled int
}

func (s *search) advance(unknowns []unknown, at, step []float64, change float64) {
	s.stalled++
	if change < progress*s.record {
		s.stalled = 0
		s.record = change
	}
	if s.stalled > patience {
		s.stalled = 0
		s.record = math.Inf(1)
		s.plain = !s.plain
		s.Reset()
		if s.plain {
			s.damping = max(s.damping/2, leastDamping)
		}
	}
	if s.plain {
		s.Reset()
	}
	floats.Scale(s.damping, step)
	jump := s.Jump(step)
	// No unknown may jump by more than a factor of e.
	floats.Scale(1/max(floats.Norm(jump, math.Inf(1)), 1), jump)
	for i, u := range unknowns {
		stepped := at[i] + step[i]
		at[i] = stepped + jump[i]
		*u.value = math.Exp(at[i]) - u.scale
		if !(*u.value > vanished*u.scale) {
			*u.value = 0
			at[i] = math.Log(u.scale)
			jump[i] = at[i] - stepped
		}
	}
}
