package pipeline

// sumTree holds weights that change, with their total, and draws one in
// proportion to its size. Sums are made afresh, so they never drift.
type sumTree []float64

func newSumTree(n int) sumTree { return make(sumTree, 2*max(n, 1)) }

func (t sumTree) total() float64 { return t[1] }

func (t sumTree) set(i int, weight float64) {
	i += len(t) / 2
	for t[i] = weight; i > 1; i /= 2 {
		t[i/2] = t[i] + t[i^1]
	}
}

// pick takes u from [0, 1). It never gives a weight of 0 while the total is positive.
func (t sumTree) pick(u float64) int {
	u *= t.total()
	i := 1
	for i < len(t)/2 {
		if i *= 2; u >= t[i] && t[i+1] > 0 {
			u -= t[i]
			i++
		}
	}
	return i - len(t)/2
}
