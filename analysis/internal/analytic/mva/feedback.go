package mva

import (
	"math"

	"mama/model"
)

// A request that comes back to a station does not find it as a random arrival does.
// It has already outwaited the long service that it found the first time, and those
// now ahead of it came during its own last stay. With many short visits, first come
// first served thus turns into round robin, whose waits go with a request's own
// service and not with the variance of the others'. This file is equation 8.

// decay returns β, the share of the work that a station owes its requests which is in
// their present visits, and α, the share of a change in one wait that reaches the next.
func (s *station) decay() (beta, alpha float64) {
	beta = 1 / (1 + s.earlierVisits)
	return beta, 1 - s.idle()*beta
}

// tau is τ, which without feedback is the residual.
func (s *station) tau() float64 {
	if s.waitScale <= 0 || s.order == model.Sharing {
		return s.residual
	}
	return s.waitScale
}

// fading gives the share of something that outlasts an exponential time away from a station.
type fading func(s *station, time float64) float64

// changeKept is the fading of a change in the workload. At β = 1 it is exact for an M/M/1
// queue, which keeps the change until its busy period ends.
func (s *station) changeKept(time float64) float64 {
	z := s.tau() / (s.servers * time)
	idle := s.idle()
	half := (z - idle) / 2
	return 1 - idle/(idle+half+math.Sqrt(half*half+z*(1+s.earlierVisits)))
}

// correlationKept is the slower fading of the likeness of two waits, over the relaxation time.
func (s *station) correlationKept(time float64) float64 {
	beta, _ := s.decay()
	idle := s.idle()
	return outlasts(s.tau()/(2*s.servers*beta*idle*idle), time)
}

// carried is the service that a visit carries into its request's next waits. For as long
// as a pool makes it lag, the station works off 1 - ρ more. Passing a pool
// saves no more than the whole wait, which is worth τ.
func (s *station) carried(k *class) float64 {
	return k.hold.mean + min(-s.idle()*k.lag*ratio(s.servers, s.waitProbability()), s.tau())
}

// meanHistory averages the classes' histories by their load.
func (s *station) meanHistory() history {
	var mean history
	for k := range s.classes {
		class := &s.classes[k]
		mean.add(class.rate*class.hold.mean/s.busy, &class.history)
	}
	return mean
}

// unevenness is how far the services lie from the residual, as a share of it. Feedback
// changes the waits by about as much.
func (s *station) unevenness() float64 {
	total := 0.0
	for k := range s.classes {
		total += s.classes[k].rate * math.Abs(s.classes[k].hold.mean-s.residual)
	}
	return total / s.rate / s.residual
}

// addFeedback adds to each class's δ. That is 0 for a first visit, and for all visits
// if every service is exponential with one mean, as product form requires.
func (s *station) addFeedback() {
	if s.upstream == nil { // never traced
		return
	}
	mean := s.meanHistory()
	rho := 1 - s.idle()
	r := s.residual
	// A request also outwaits the queue that variable departures make.
	for k := range s.classes {
		class := &s.classes[k]
		r += rho * class.rate * class.hold.mean / s.busy * class.delta
	}
	r = max(r, negligible*s.residual)
	beta, alpha := s.decay()
	delta := func(h *history, tau float64) float64 {
		// κ makes the second wait the share β of the work that the first leaves.
		kappa := (beta*(r+mean[earlierWork]) - tau) / (s.idle() * alpha)
		// What is left of that fades by α with each visit since the first.
		left := h[justLeft] * (1 - (1-alpha)*ratio(h[recentVisits], h[returning]))
		return beta*(h[recentWork]-h[recentVisits]*tau) + left*kappa
	}
	// τ = r + ρ δ, averaged by load, and δ is linear in τ.
	atZero := delta(&mean, 0)
	tau := (r + rho*atZero) / (1 + rho*positive(atZero-delta(&mean, r))/r)
	s.waitScale = positive(tau)
	for k := range s.classes {
		s.classes[k].delta += delta(&s.classes[k].history, tau)
	}
}

// findCovariances is equation 12. A request that waited long once is likely to wait
// long again, by α for each visit between, and its own service lengthens its next wait.
// One that waited for a thread shares what lies behind with all the other threads.
func (s *station) findCovariances() {
	beta, alpha := s.decay()
	open := 1 - share(s.shortfall)
	for k := range s.classes {
		class := &s.classes[k]
		h := &class.history
		waits := alpha * h[recentVisits] * s.waitVariance(positive(class.wait-class.behindSends))
		services := s.found.aheadSlope * s.utilization() * beta / s.servers * ratio(h[recentWork]*h[recentWork], h[recentVisits])
		slowed := class.wait * class.reply.mean * (s.found.stretch() - 1)
		class.covariance = open * (waits + services + slowed)
	}
}
