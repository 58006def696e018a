package lqn

import (
	"fmt"
	"math"
	"slices"
)

// Percentile is the Time within which Percent of a group's requests are answered.
type Percentile struct {
	Percent, Time float64
	// Low and High are the times between which the solver's error allows the true one to lie.
	Low, High float64
}

// WithPercentiles returns the same network, asking for more percentiles of every group.
func (n *Network) WithPercentiles(percents ...float64) *Network {
	asking := *n
	asking.Groups = slices.Clone(n.Groups)
	for g := range asking.Groups {
		all := slices.Concat(n.Groups[g].Percentiles, percents)
		slices.Sort(all)
		asking.Groups[g].Percentiles = slices.Compact(all)
	}
	return &asking
}

// Percentile gives one of those that the network's [Group] asked for.
func (g *GroupResult) Percentile(percent float64) Percentile {
	if g.Unseen || math.IsInf(g.Response, 1) {
		return Percentile{Percent: percent, Time: g.Response, Low: g.Response, High: g.Response}
	}
	i := slices.IndexFunc(g.Percentiles, func(p Percentile) bool { return p.Percent == percent })
	if i < 0 {
		panic(fmt.Sprintf("percentile %g was not asked for", percent))
	}
	return g.Percentiles[i]
}
