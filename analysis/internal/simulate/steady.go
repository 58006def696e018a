package simulate

import (
	"math"

	"mama/analysis/internal/lqn"
)

const (
	// maxBias is the bias that the start may leave, in standard errors.
	maxBias = 0.05
	// falseDrift is the chance that a steady run is found to drift, which only lengthens it.
	falseDrift = 0.02
	// enoughSamples is how often a delay must come before the replications' spread shows what it does.
	enoughSamples = 100
)

// checkSteady decides whether the window is past the start, and allows for what
// it is too short to show: delays that have not filled up, or have hardly come.
func (e *estimate) checkSteady() {
	e.steady = true
	unknown := make([]float64, len(e.n.Entries)) // seconds of a request
	for _, entry := range e.scales.order {
		if e.ctx.Err() != nil {
			return
		}
		for _, d := range e.scales.entries[entry].delays {
			unknown[entry] += e.checkDelay(entry, d)
			if d.callee != lqn.None {
				unknown[entry] += d.count * unknown[d.callee]
			}
		}
		unknown[entry] = min(unknown[entry], max(e.scales.entries[entry].duration, e.s.Entries[entry].Response))
		e.s.Entries[entry].ResponseHalfWidth += unknown[entry]
	}
	for g, group := range e.n.Groups {
		e.allowances[g] += unknown[group.Entry]
		e.checkGroup(g)
	}
	e.checkDrift()
}

// checkDelay returns the seconds, of a request of its entry, that a delay leaves in doubt.
func (e *estimate) checkDelay(entry int, d delay) (unknown float64) {
	mean := d.mean
	if d.callee != lqn.None && !math.IsInf(e.s.Entries[d.callee].Response, 1) {
		mean = max(mean, e.s.Entries[d.callee].Response)
	}
	rate := e.rates[entry] * d.count
	if rate*mean == 0 {
		return 0
	}
	unknown = d.count * mean * e.transient(rate*mean, mean*d.repeats)
	if samples := rate * e.w.total(elapsed); samples < enoughSamples {
		// Two standard deviations of a Poisson sum of exponentials, as a share of its mean.
		share := min(1, 2*math.Sqrt(2/samples))
		unknown += share * min(d.count, 1) * mean
		if d.blocks {
			e.allowForBlocking(share*rate*d.mean, d.mean)
		}
	}
	return unknown
}

// transient takes a delay for an infinite server that starts empty and holds L
// requests in the steady state, with time constant tau. After a warm-up w it lacks
// L exp(-w/tau), which biases R replications of length T by
//
//	sqrt(L R min(1, tau/2T)) exp(-w/tau)
//
// standard errors. If that is too much, the run is not steady, and the result is the
// share of the delay's time that requests which end at w still lack. Otherwise it is 0.
func (e *estimate) transient(inside, tau float64) float64 {
	age := ratio(e.w.before(elapsed), tau)
	replications := float64(len(e.replications))
	length := e.w.total(elapsed) / replications
	if tau == 0 || math.Sqrt(inside*replications*min(1, tau/(2*length)))*math.Exp(-age) <= maxBias {
		return 0
	}
	e.steady = false
	return (1 + age) * math.Exp(-age)
}

// allowForBlocking adds what every group could wait behind a delay that holds a
// single server for some share of the time: its residual life, as in the formula of
// Pollaczek and Khinchine, or for a closed group at most once for each user.
func (e *estimate) allowForBlocking(share, mean float64) {
	for g, group := range e.n.Groups {
		wait := mean
		if !group.Open {
			wait = min(wait, ratio(float64(e.users(g).Threads), e.expectedRate(g)))
		}
		e.allowances[g] += share * wait
	}
}

// checkGroup covers the delays that only the run can tell: a whole request with
// its waits, and the time that thinking users take to fill the queues.
func (e *estimate) checkGroup(g int) {
	result := &e.s.Groups[g]
	if !result.Overloaded && (e.w.growing(g) || e.w.total(groupTurned(g)) > 0) {
		e.steady = false
	}
	if math.IsInf(result.Response, 1) {
		return
	}
	group := e.n.Groups[g]
	inside := result.Throughput * result.Response
	tau := result.Response
	if !group.Open {
		inside = max(inside, e.s.Entries[group.Entry].Utilization)
		tau = max(tau, e.users(g).Think)
		if e.w.before(elapsed) < 2*e.scales.entries[group.Entry].duration { // users were still being admitted
			e.steady = false
		}
	}
	e.allowances[g] += result.Response * e.transient(inside, tau)
}

// checkDrift finds the slow changes that no single delay explains, as when users
// move from one nearly full queue to another.
func (e *estimate) checkDrift() {
	standardErrors := student(len(e.replications), falseDrift/float64(len(e.n.Groups)+len(e.n.Entries)))
	check := func(response float64, seconds, served counter) float64 {
		if math.IsInf(response, 1) {
			return 0
		}
		change := e.w.drift(seconds, served, standardErrors)
		e.steady = e.steady && change == 0
		return change
	}
	for g, result := range e.s.Groups {
		e.allowances[g] += check(result.Response, groupResponse(g), groupServed(g))
	}
	for i := 0; i < len(e.s.Entries) && e.ctx.Err() == nil; i++ {
		result := &e.s.Entries[i]
		result.ResponseHalfWidth += check(result.Response, entryResponse(i), entryReplied(i))
	}
}
