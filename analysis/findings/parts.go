package findings

import (
	"cmp"
	"math"
	"slices"

	"mama/analysis"
)

// RankMeasure says by what parts are best ranked: time where failures are rare, and else the
// reward or, where none was worked out, the chance that nobody is served.
func RankMeasure(r *analysis.RankResult) analysis.Measure {
	savesTime := slices.ContainsFunc(r.Components, func(c analysis.Importance) bool { return c.TimeSaved != 0 })
	switch {
	case r.Failed < analysis.RareBelow && savesTime:
		return analysis.ByBadTime
	case r.Reward != analysis.Reward{}:
		return analysis.ByReward
	}
	return analysis.ByFailure
}

// Worth is what a part matters by a [RankMeasure]: seconds a year, reward a second, or Birnbaum importance.
func Worth(measure analysis.Measure, c analysis.Importance) float64 {
	const microsecond = 1e-6 // less than this a year is roundoff
	switch measure {
	case analysis.ByBadTime:
		return math.Round(c.TimeSaved*analysis.Year/microsecond) * microsecond
	case analysis.ByReward:
		return c.RewardGain
	}
	return c.Birnbaum
}

// WithoutRoundoff gives the parts with 0 for each measure that is no more than roundoff beside the largest.
func WithoutRoundoff(parts []analysis.Importance) []analysis.Importance {
	const roundoff = 1e-12
	parts = slices.Clone(parts)
	clean := func(measure func(*analysis.Importance) *float64) {
		largest := 0.0
		for i := range parts {
			largest = max(largest, math.Abs(*measure(&parts[i])))
		}
		for i := range parts {
			if value := measure(&parts[i]); math.Abs(*value) < roundoff*largest {
				*value = 0
			}
		}
	}
	clean(func(c *analysis.Importance) *float64 { return &c.Birnbaum })
	clean(func(c *analysis.Importance) *float64 { return &c.RewardGain })
	clean(func(c *analysis.Importance) *float64 { return &c.TimeSaved })
	return parts
}

// Ranked gives the places in r.Components, from the part that matters most. If asked, it
// gathers the copies of a part that matter about equally.
func Ranked(r *analysis.RankResult, gatherCopies bool) (ranks [][]int) {
	const aboutEqual = 0.02 // as a share of the first copy's worth
	measure := RankMeasure(r)
	worth := func(place int) float64 { return Worth(measure, r.Components[place]) }
	places := make([]int, len(r.Components))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return Descending(worth(a), worth(b)) })
	latestRank := map[string]int{}
	for _, place := range places {
		original := cmp.Or(r.Components[place].Original, r.Components[place].Name)
		if rank, seen := latestRank[original]; seen && gatherCopies {
			first := worth(ranks[rank][0])
			if math.Abs(first-worth(place)) <= aboutEqual*math.Abs(first) {
				ranks[rank] = append(ranks[rank], place)
				continue
			}
		}
		latestRank[original] = len(ranks)
		ranks = append(ranks, []int{place})
	}
	return ranks
}

// RareCutSets reports whether every set is so seldom down that people would count its time a year.
func RareCutSets(r *analysis.CutSetsResult) bool {
	return !slices.ContainsFunc(r.CutSets, func(set analysis.CutSet) bool { return set.Probability >= analysis.RareBelow })
}
