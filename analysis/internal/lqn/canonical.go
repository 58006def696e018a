package lqn

import (
	"cmp"
	"math"
	"slices"
)

// refinements is enough rounds to tell a copy by the losses on its processor.
const refinements = 3

// Canonical returns the same network, numbered so that it usually has the same
// [Network.Key] whichever of some like copies it lacks. It orders each list of calls
// by the colours of its targets under colour refinement (Weisfeiler and Leman, 1968).
// A poor order costs a second solution, never a wrong one. It may reorder n's own lists.
func (n *Network) Canonical() *Network {
	colours := n.colours()
	byColour := func(a, b Call) int { return cmp.Compare(colours[a.Entry], colours[b.Entry]) }
	for e := range n.Entries {
		slices.SortStableFunc(n.Entries[e].Forwards, byColour)
		n.EachWork(e, func(w *Work) {
			if !w.Deterministic {
				slices.SortStableFunc(w.Calls, byColour)
				slices.SortStableFunc(w.Sends, byColour)
			}
		})
	}
	groups := make([]int, len(n.Groups))
	for g := range groups {
		groups[g] = g
	}
	return newExtractor(n).extract(groups, asItIs)
}

// colours gives entries that are alike, and have like neighbours, the same number.
// Neighbours are summed, so that their order does not count.
func (n *Network) colours() []uint64 {
	colours := make([]uint64, len(n.Entries))
	for e := range colours {
		task := &n.Tasks[n.Entries[e].Task]
		colours[e] = scramble(uint64(task.Threads)<<32 + uint64(n.Processors[task.Processor].Cores))
		n.EachWork(e, func(w *Work) { colours[e] = scramble(colours[e] + math.Float64bits(w.Demand)) })
	}
	for range refinements {
		next := make([]uint64, len(colours))
		hosted := make([]uint64, len(n.Processors))
		for e, colour := range colours {
			hosted[n.Tasks[n.Entries[e].Task].Processor] += colour
			n.EachTarget(e, func(target int) {
				next[e] += scramble(colours[target] + 1)
				next[target] += scramble(colour + 2)
			})
		}
		for e := range colours {
			colours[e] = scramble(colours[e] + next[e] + scramble(hosted[n.Tasks[n.Entries[e].Task].Processor]))
		}
	}
	return colours
}

func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9E3779B97F4A7C15
	return x ^ x>>29
}
