package markov

import (
	"math"

	"mama/analysis/internal/lqn"
)

// estimateStates is a low guess at the size of the chain, which spares exploring
// one that is far too large. k users of a group can be spread over p places in
// C(k+p-1, k) ways, if every task on the way has k threads.
func estimateStates(n *lqn.Network, unordered bool) float64 {
	states := 1.0
	users := 0.0
	for _, g := range n.Groups {
		if g.Open {
			continue
		}
		task := &n.Tasks[n.Entries[g.Entry].Task]
		ways := 1.0
		for k := task.Threads; k > 0; k /= 2 {
			places := countPlaces(n, g.Entry, k, unordered, make([]float64, len(n.Entries)))
			if task.Think > 0 {
				places++
			}
			ways = max(ways, choose(float64(k)+places-1, float64(k)))
		}
		states *= ways
		users += float64(task.Threads)
	}
	// Even users who never leave one queue must be put there one by one.
	const usersPerState = 1000
	return max(states, users/usersPerState)
}

// countPlaces counts the places within an entry at which k of its requests can all be.
func countPlaces(n *lqn.Network, entry, k int, unordered bool, known []float64) float64 {
	if n.Tasks[n.Entries[entry].Task].Threads < k {
		return 1
	}
	if known[entry] > 0 && unordered {
		return 0
	}
	if known[entry] == 0 {
		n.EachWork(entry, func(w *lqn.Work) {
			if w.Demand > 0 || w.Think > 0 {
				known[entry]++
			}
			for _, c := range w.Calls {
				known[entry] += countPlaces(n, c.Entry, k, unordered, known)
			}
		})
		known[entry] = max(known[entry], 1)
	}
	return known[entry]
}

func choose(n, k float64) float64 {
	all, _ := math.Lgamma(n + 1)
	taken, _ := math.Lgamma(k + 1)
	left, _ := math.Lgamma(n - k + 1)
	return math.Exp(all - taken - left)
}
