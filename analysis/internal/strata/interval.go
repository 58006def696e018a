package strata

import "math"

// z95 is the normal quantile of a two-sided 95% interval.
const z95 = 1.959963984540054

// Share estimates a probability from hits among trials, with Wilson's 95% score
// interval, corrected for continuity (Newcombe, Statistics in Medicine 17, 1998).
// What was never seen counts as half a hit, and what always was as half a miss,
// so that neither the estimate nor the interval is ever a certainty.
func Share(hits, trials int) (estimate, low, high float64) {
	n := float64(trials)
	bound := func(k, sign float64) float64 {
		return (k + z95*z95/2 + sign*z95*math.Sqrt(k*(n-k)/n+z95*z95/4)) / (n + z95*z95)
	}
	k := float64(hits)
	low = 0
	high = 1
	if hits > 0 {
		low = bound(k-0.5, -1)
	}
	if hits < trials {
		high = bound(k+0.5, 1)
	}
	return min(max(k, 0.5), n-0.5) / n, low, high
}

// Margin is the half-width of the 95% interval of the mean of so many samples of
// a value between 0 and about largest. To the normal interval it adds what an
// outcome could contribute that was too rare to be seen: by the rule of three
// (Hanley and Lippman-Hand, JAMA 249, 1983), its probability is below 3/n.
func Margin(variance, largest float64, samples int) float64 {
	n := float64(samples)
	return z95*math.Sqrt(variance/n) + 3*largest/n
}
