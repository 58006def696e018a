package mva

import "math"

// crowd is the distribution of the number n of others that an arrival finds at a
// station. It is that of a birth-death process, p(n+1)/p(n) = α (sources - n) gap(n+1),
// in which α is chosen to give the mean that mean value analysis found.
type crowd struct {
	servers float64
	// thinning is one over the number of other sources, and top the most that can be found.
	thinning, top float64
	// A server is held for max(base + slope (k-1), floor k) while k are busy.
	base, slope, floor float64

	mean, variance float64
	// ahead is the mean number of departures that the arrival waits for,
	// and full the probability that it waits at all.
	ahead, full float64
	// These are derivatives by the mean.
	aheadSlope, fullSlope float64
	// hold is the mean holding time, holdSlope its derivative by the mean.
	hold, holdSlope float64
}

func (c *crowd) holding(busy float64) float64 {
	return max(c.base+c.slope*(busy-1), c.floor*busy)
}

// growth is p(n+1)/p(n), but for α.
func (c *crowd) growth(n float64) float64 {
	busy := min(n+1, c.servers)
	return (1 - c.thinning*n) * c.holding(busy) / busy
}

const (
	negligible = 1e-12
	// deepQueue, times the root of the servers, is the queue from which none is ever idle.
	deepQueue = 48
)

// fit finds the distribution with a given mean by Newton's method on log α, whose
// derivative is the variance. The search starts from tilt, and leaves its end there.
func (c *crowd) fit(mean float64, tilt *float64) {
	switch {
	case mean <= negligible:
		c.fix(0)
		return
	case mean >= c.top-1e-9 || mean > c.servers+deepQueue*math.Sqrt(c.servers):
		c.fix(mean)
		return
	}
	start := min(math.Floor(mean), c.top-1)
	// The search is relative to an α that is right for a narrow distribution.
	guess := min(mean/(start+1), 1) / c.growth(start)
	if !(math.Abs(*tilt) < 3) {
		*tilt = 0
	}
	low, high := math.Inf(-1), math.Inf(1)
	for range 60 {
		if !c.sum(guess*math.Exp(*tilt), start) {
			high, *tilt = *tilt, max(*tilt-0.1, (*tilt+low)/2)
			continue
		}
		gap := mean - c.mean
		if math.Abs(gap) <= 3e-3*min(c.variance, 1) {
			c.ahead += gap * c.aheadSlope
			c.full += gap * c.fullSlope
			c.hold += gap * c.holdSlope
			c.mean = mean
			*tilt += ratio(gap, c.variance)
			return
		}
		if gap > 0 {
			low = *tilt
		} else {
			high = *tilt
		}
		*tilt += max(-2, min(gap/c.variance*mean/c.mean, 2))
		if !(*tilt > low && *tilt < high) {
			*tilt = (low + high) / 2
		}
	}
	c.fix(mean)
}

// fix makes the crowd a constant.
func (c *crowd) fix(n float64) {
	c.mean, c.variance = n, 0
	c.ahead = max(n+1-c.servers, 0)
	c.full, c.fullSlope, c.aheadSlope = min(c.ahead, 1), 0, 0
	if n+1 >= c.servers {
		c.aheadSlope = 1
	}
	c.hold, c.holdSlope = c.holding(min(n+1, c.servers)), 0
}

// sums holds weighted sums of some functions of n, and of their products with n.
type sums struct{ weight, n, nn, ahead, aheadN, full, fullN, hold, holdN float64 }

func (s *sums) add(c *crowd, n, weight float64) {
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
func (c *crowd) sum(alpha, start float64) bool {
	var s sums
	s.add(c, start, 1)
	for n, weight := start, 1.0; n > 0 && weight > 1e-10*s.weight; n-- {
		weight /= alpha * c.growth(n-1)
		s.add(c, n-1, weight)
	}
	end := c.servers + 64*deepQueue*math.Sqrt(c.servers)
	for n, weight := start, 1.0; n < c.top && weight > 1e-10*s.weight; n++ {
		if n > end || weight > 1e200 {
			return false
		}
		weight *= alpha * c.growth(n)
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
func (c *crowd) aheadOf(found float64) float64 {
	least := positive(found + 1 - c.servers)
	switch {
	case found >= c.mean*(1-1e-6) || c.servers == 1:
		return max(c.ahead+c.aheadSlope*(found-c.mean), least)
	case found <= 0 || c.ahead <= 0:
		return 0
	}
	return max(c.ahead*math.Pow(found/c.mean, c.aheadSlope*c.mean/c.ahead), least)
}
