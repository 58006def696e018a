package analysis

import (
	"cmp"
	"math"
)

// outcome is what architectures are judged by.
type outcome struct{ reward, failed float64 }

func outcomeOf(r *Result) outcome { return outcome{r.Reward.Expected, r.Failed} }

// roundoff is the relative difference below which two results count as equal.
const roundoff = 1e-12

// lead is how far a is ahead of b, as a difference, or 0 within roundoff.
func lead(a, b float64) float64 {
	if math.Abs(a-b) <= roundoff*max(math.Abs(a), math.Abs(b)) {
		return 0
	}
	return a - b
}

// beats prefers more reward and, between equals, a smaller chance of serving nobody.
func (a outcome) beats(b outcome) bool {
	return cmp.Or(lead(a.reward, b.reward), lead(b.failed, a.failed)) > 0
}
