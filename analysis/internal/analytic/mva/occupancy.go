package mva

import "math"

// occupancy is equation 5: the distribution of the number n of others that an
// arrival finds at a station. It comes from a birth-death process,
// p(n+1)/p(n) = z growth(n), in which the intensity z gives the mean that the arrival theorem found.
type occupancy struct {
	servers float64
	// thinning is one over the number of other requesters, and top the most that can be found.
	thinning, top float64
	// A server is held for a delay alone, and for a service that all the busy ones queue
	// for, in units of about the mean. longest is h(c).
	alone, shared, longest float64
	// logIntensity is where the last search for z ended.
	logIntensity float64

	mean, variance float64
	// ahead is A, the mean number of departures that the arrival waits for,
	// and full is P, the probability that it waits at all.
	ahead, full float64
	// These are derivatives by the mean.
	aheadSlope, fullSlope float64
	// hold is the mean holding time, holdSlope its derivative by the mean.
	hold, holdSlope float64
}

// holding is h(k) for k busy servers.
func (c *occupancy) holding(busy float64) float64 {
	if busy >= c.servers || c.shared == 0 {
		return c.longest
	}
	return c.cycle(busy)
}

// cycle solves Schweitzer's equation for k customers of a delay D and one server,
// h = D + s (1 + (k-1) (h-D) / h).
func (c *occupancy) cycle(k float64) float64 {
	half := (c.alone + k*c.shared) / 2
	return half + math.Sqrt(half*half-(k-1)*c.shared*c.alone)
}

// stretch is by what factor servers are held longer than on average while all are busy.
func (c *occupancy) stretch() float64 { return c.longest / c.hold }

// firstShare is the share of those in service that an arrival waits for: the first to
// finish, if all servers are busy.
func (c *occupancy) firstShare() float64 {
	if c.servers == 1 {
		return 1
	}
	return max(share(ratio(c.full, c.mean-c.ahead+c.full)), negligible)
}

func (c *occupancy) growth(n float64) float64 {
	busy := min(n+1, c.servers)
	return (1 - c.thinning*n) * c.holding(busy) / busy
}

// fitOccupancy spreads the mean number found as if it came from N like requesters, with
// the N that gives the real ones' variance: (Σ p)² / Σ p², if each is found with probability p.
func (s *station) fitOccupancy(found float64) {
	c := &s.found
	c.thinning = 0
	c.top = s.limit - 1
	if s.servers == 1 {
		c.fix(min(found, c.top))
		c.full = 1
		return
	}
	squares := s.meanByRate(func(c *chain) float64 { return c.squares })
	squared := s.meanByRate(func(c *chain) float64 { return c.found * c.found })
	if squares > negligible*squared {
		others := max(squared/squares, found*(1+slightly))
		c.thinning = ratio(1, others)
		c.top = min(c.top, math.Ceil(others))
	}
	c.fit(min(found, c.top))
}

// fitHolding finds the curve of holding times. Threads that compete with each other
// are held the longer, the more are busy. One exponential server stands for all that
// they compete for: the one with their excess, which is the number there times the
// number that an arrival finds there.
func (p *plan) fitHolding(s *station) {
	c := &s.found
	c.servers = s.servers
	c.alone = 1
	c.shared = 0
	c.longest = 1
	if s.pool == none || s.servers == 1 {
		return
	}
	pool := &p.pools[s.pool]
	seen := max(1-s.absence/min(pool.busy, s.servers), negligible)
	there := min(math.Sqrt(pool.excess/seen), pool.busy)
	c.alone = 1 - there/pool.busy
	c.shared = there / pool.busy / (1 + seen*there)
	c.longest = c.cycle(s.servers)
}

const (
	negligible = 1e-12
	// deepQueue, times the root of the servers, is the queue from which none is ever idle.
	deepQueue = 48
	// slightly and rounding keep a figure clear of a limit at which a formula breaks down.
	slightly = 1e-6
	rounding = 1e-9
)

// The search for the intensity. Its steps are in log z.
const (
	fitAttempts = 60
	// fitTolerance is the gap in the mean, over the variance, that a first-order step may close.
	fitTolerance = 3e-3
	// plausibleStart is how far from the guess the last search may have ended, to be started from.
	plausibleStart = 3
	longestStep    = 2
	// retreat is the step back from an intensity whose tail never thins.
	retreat = 0.1
	// A sum ends at terms of lastWeight. It fails past longestTail deep queues, or at an overflowing term.
	lastWeight  = 1e-10
	longestTail = 64
	overflowing = 1e200
)

// fit finds the distribution with a given mean by Newton's method on log z, whose
// derivative is the variance.
func (c *occupancy) fit(mean float64) {
	switch {
	case mean <= negligible:
		c.fix(0)
		return
	case mean >= c.top-rounding || mean > c.servers+deepQueue*math.Sqrt(c.servers):
		c.fix(mean)
		return
	}
	start := min(math.Floor(mean), c.top-1)
	// The search is relative to a z that is right for a narrow distribution.
	guess := min(mean/(start+1), 1) / c.growth(start)
	if !(math.Abs(c.logIntensity) < plausibleStart) {
		c.logIntensity = 0
	}
	low := math.Inf(-1)
	high := math.Inf(1)
	for range fitAttempts {
		if !c.sum(guess*math.Exp(c.logIntensity), start) {
			high = c.logIntensity
			c.logIntensity = max(c.logIntensity-retreat, (c.logIntensity+low)/2)
			continue
		}
		gap := mean - c.mean
		if math.Abs(gap) <= fitTolerance*min(c.variance, 1) {
			c.ahead += gap * c.aheadSlope
			c.full += gap * c.fullSlope
			c.hold += gap * c.holdSlope
			c.mean = mean
			c.logIntensity += ratio(gap, c.variance)
			return
		}
		if gap > 0 {
			low = c.logIntensity
		} else {
			high = c.logIntensity
		}
		c.logIntensity += max(-longestStep, min(gap/c.variance*mean/c.mean, longestStep))
		if !(c.logIntensity > low && c.logIntensity < high) {
			c.logIntensity = (low + high) / 2
		}
	}
	c.fix(mean)
}

// fix makes the number found a constant.
func (c *occupancy) fix(n float64) {
	c.mean = n
	c.variance = 0
	c.ahead = max(n+1-c.servers, 0)
	c.full = min(c.ahead, 1)
	c.fullSlope = 0
	c.aheadSlope = 0
	if n+1 >= c.servers {
		c.aheadSlope = 1
	}
	c.hold = c.holding(min(n+1, c.servers))
	c.holdSlope = 0
}

// sums holds weighted sums of some functions of n, and of their products with n.
type sums struct{ weight, n, nn, ahead, aheadN, full, fullN, hold, holdN float64 }

func (s *sums) add(c *occupancy, n, weight float64) {
	hold := weight * c.holding(min(n+1, c.servers))
	s.weight += weight
	s.n += weight * n
	s.nn += weight * n * n
	s.hold += hold
	s.holdN += hold * n
	if n >= c.servers {
		ahead := weight * (n + 1 - c.servers)
		s.ahead += ahead
		s.aheadN += ahead * n
		s.full += weight
		s.fullN += weight * n
	}
}

// sum adds up the distribution outward from start. It fails if the tail never thins.
func (c *occupancy) sum(intensity, start float64) bool {
	var s sums
	s.add(c, start, 1)
	for n, weight := start, 1.0; n > 0 && weight > lastWeight*s.weight; n-- {
		weight /= intensity * c.growth(n-1)
		s.add(c, n-1, weight)
	}
	end := c.servers + longestTail*deepQueue*math.Sqrt(c.servers)
	for n, weight := start, 1.0; n < c.top && weight > lastWeight*s.weight; n++ {
		if n > end || weight > overflowing {
			return false
		}
		weight *= intensity * c.growth(n)
		s.add(c, n+1, weight)
	}
	c.mean = s.n / s.weight
	c.variance = max(s.nn/s.weight-c.mean*c.mean, 0)
	slope := func(sum, withN float64) (float64, float64) {
		return sum / s.weight, ratio((withN-sum*c.mean)/s.weight, c.variance)
	}
	c.ahead, c.aheadSlope = slope(s.ahead, s.aheadN)
	c.full, c.fullSlope = slope(s.full, s.fullN)
	c.hold, c.holdSlope = slope(s.hold, s.holdN)
	return true
}

// aheadOf extends ahead to another mean: upward by its slope, and downward by the
// power law with that slope.
func (c *occupancy) aheadOf(found float64) float64 {
	least := positive(found + 1 - c.servers)
	switch {
	case found >= c.mean*(1-slightly) || c.servers == 1:
		return max(c.ahead+c.aheadSlope*(found-c.mean), least)
	case found <= 0 || c.ahead <= 0:
		return 0
	}
	return max(c.ahead*math.Pow(found/c.mean, c.aheadSlope*c.mean/c.ahead), least)
}
