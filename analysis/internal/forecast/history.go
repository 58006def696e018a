package forecast

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"mama/analysis/internal/requests"
	"mama/analysis/internal/system"
)

// history lives through one stretch after another, on one core.
type history struct {
	*evaluator
	ledger

	now float64
	// moment holds the parts that are down, and repairs when each comes back.
	moment
	repairs []float64
	rotas   []rota
	running []running
	bad     badShares
}

// running is a failover that has begun.
type running struct {
	*requests.Failover
	part  int
	start float64
}

// ledger holds the bad time of some groups, window by window.
type ledger struct {
	members []int
	window  float64
	// badTimes is indexed by member and window.
	badTimes [][]float64
}

func (l *ledger) open(windows int) {
	l.badTimes = make([][]float64, len(l.members))
	for i := range l.badTimes {
		l.badTimes[i] = make([]float64, windows)
	}
}

// lose adds a share of some time to the windows that it falls in.
func (l *ledger) lose(member int, from, to, share float64) {
	badTimes := l.badTimes[member]
	for w := int(max(from, 0) / l.window); share != 0 && w < len(badTimes) && float64(w)*l.window < to; w++ {
		badTimes[w] += share * max(min(to, float64(w+1)*l.window)-max(from, float64(w)*l.window), 0)
	}
}

// live gives each member's bad time in each of so many windows. Failures are drawn at
// the rate of all parts together, and one that picks a part that is down is dropped.
func (h *history) live(ctx context.Context, random *rand.Rand, windows int) ([][]float64, error) {
	const eventsPerCheck = 256
	h.start(random, windows)
	end := float64(windows) * h.window
	rate := h.failureRate()
	nextFailure := random.ExpFloat64() / rate
	for events := 0; h.now < end; events++ {
		if events%eventsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := h.settle(ctx); err != nil {
			return nil, err
		}
		rota, nextChange := soonest(h.rotas)
		until := min(nextFailure, nextChange, end)
		repaired := system.None
		for i, at := range h.repairs {
			if at < until {
				repaired = i
				until = at
			}
		}
		h.pass(until)
		switch {
		case repaired != system.None:
			h.repair(repaired)
		case until == nextChange:
			h.keepTo(rota)
		case until < end:
			h.fail(h.timed[sort.SearchFloat64s(h.cumulativeRates, rate*random.Float64())], random)
			nextFailure += random.ExpFloat64() / rate
		}
	}
	return h.badTimes, nil
}

func (h *history) start(random *rand.Rand, windows int) {
	h.now = 0
	h.moment = moment{down: h.down[:0], stop: system.None}
	h.repairs = h.repairs[:0]
	h.running = h.running[:0]
	h.open(windows)
	for _, part := range h.sys.Fallible {
		if random.Float64() < h.sys.Parts[part].Failure {
			h.putDown(part, random)
		}
	}
	h.rotas = rotasOf(h.sys, random)
}

// settle finds the bad shares of the present state. Each planned stop that is under way counts by itself.
func (h *history) settle(ctx context.Context) error {
	unstopped, err := h.badShares(ctx, h.moment)
	h.bad = append(h.bad[:0], unstopped...)
	for i := 0; i < len(h.rotas) && err == nil; i++ {
		if !h.rotas[i].underWay {
			continue
		}
		var stopped badShares
		stopped, err = h.badShares(ctx, h.during(h.moment, h.rotas[i].stop()))
		for g := range stopped {
			h.bad[g] += stopped[g] - unstopped[g]
		}
	}
	return err
}

func (h *history) putDown(part int, random *rand.Rand) {
	back := h.now + h.sys.Parts[part].MTTR*random.ExpFloat64()
	if h.sys.Parts[part].MTTF == 0 {
		back = math.Inf(1)
	}
	h.down = append(h.down, part)
	h.repairs = append(h.repairs, back)
	h.key ^= h.keys[part]
}

func (h *history) fail(part int, random *rand.Rand) {
	if slices.Contains(h.down, part) {
		return
	}
	stopped := false
	for i := range h.rotas {
		if h.rotas[i].underWay {
			stopped = true
			h.begin(h.during(h.moment, h.rotas[i].stop()), part)
		}
	}
	if !stopped {
		h.begin(h.moment, part)
	}
	h.putDown(part, random)
}

// begin starts the failovers of a part's going down.
func (h *history) begin(from moment, part int) {
	failovers := h.failovers(from, part)
	for i := range failovers {
		h.running = append(h.running, running{&failovers[i], part, h.now})
	}
}

func (h *history) end(part int) {
	h.running = slices.DeleteFunc(h.running, func(r running) bool { return r.part == part })
}

func (h *history) repair(i int) {
	part := h.down[i]
	h.down = slices.Delete(h.down, i, i+1)
	h.repairs = slices.Delete(h.repairs, i, i+1)
	h.key ^= h.keys[part]
	h.end(part)
}

func (h *history) keepTo(r *rota) {
	if r.underWay {
		h.end(r.stop())
	} else {
		h.begin(h.moment, r.stop())
	}
	r.advance()
}

// pass lets time go by in one state. A moment's bad share is the settled one, plus the worst failover's further loss.
func (h *history) pass(until float64) {
	for i, g := range h.members {
		for from := h.now; from < until; {
			further, to := h.worst(g, from)
			h.lose(i, from, min(to, until), min(max(h.bad[g], 0)+further, 1))
			from = to
		}
	}
	h.now = until
}

// worst is the greatest further share of a group's requests that any failover fails at a time, and when that may next change.
func (h *history) worst(group int, at float64) (failing, until float64) {
	until = math.Inf(1)
	for _, r := range h.running {
		if r.Group != group {
			continue
		}
		for _, p := range r.Course {
			switch from, to := r.start+p.From, r.start+p.To; {
			case at < from:
				until = min(until, from)
			case at < to:
				failing = max(failing, p.Failing)
				until = min(until, to)
			}
		}
	}
	return failing, until
}
