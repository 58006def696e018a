package findings

import (
	"cmp"
	"slices"

	"mama/analysis"
)

// CostsDiffer reports whether the swept values change what some architecture costs.
func CostsDiffer(r *analysis.SweepResult) bool {
	for i, p := range r.Points {
		if p.Cost != r.Points[i%len(r.Architectures)].Cost {
			return true
		}
	}
	return false
}

// HasCosts reports whether anything in a sweep has a cost.
func HasCosts(r *analysis.SweepResult) bool {
	return slices.ContainsFunc(r.Points, func(p analysis.SweepPoint) bool { return p.Cost > 0 })
}

// HasObjectives reports whether a sweep's points have any to meet.
func HasObjectives(r *analysis.SweepResult) bool { return TallyOf(r.Points[0].Users).Total > 0 }

// BestDesigns gives the places in r.Points of the designs that can be built, from the best by the sweep's measure.
func BestDesigns(r *analysis.SweepResult) []int {
	var places []int
	for i, p := range r.Points {
		if r.IsDesign(p) {
			places = append(places, i)
		}
	}
	merit := func(place int) float64 {
		figure := r.Measure.Of(r.Points[place].Score())
		if r.Measure == analysis.ByReward {
			return figure
		}
		return -figure
	}
	slices.SortStableFunc(places, func(a, b int) int { return Descending(merit(a), merit(b)) })
	return places
}

// Cheapest gives the place of the cheapest design to meet its objectives. It gives false if there
// is none, or no cost, or no objective.
func Cheapest(r *analysis.SweepResult) (int, bool) {
	place, found := r.CheapestDesign()
	return place, found && HasCosts(r) && HasObjectives(r)
}

// WorthTheirCost gives, from the cheapest, the places of the designs on the front and of the
// [Cheapest]. It skips, and counts, each design whose lost time is the same as the last one's.
func WorthTheirCost(r *analysis.SweepResult, same func(a, b float64) bool) (places []int, skipped int) {
	cheapest, found := Cheapest(r)
	for _, i := range r.Front {
		if len(places) == 0 || found && i == cheapest || !same(r.Points[i].BadShare, r.Points[places[len(places)-1]].BadShare) {
			places = append(places, i)
		}
	}
	skipped = len(r.Front) - len(places)
	if found && !slices.Contains(places, cheapest) {
		places = append(places, cheapest)
		slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(r.Points[a].Cost, r.Points[b].Cost) })
	}
	return places, skipped
}

// Wins counts the points at which each architecture is alone the best, and the points with a tie.
func Wins(r *analysis.SweepResult) (byArchitecture map[string]int, ties int) {
	byArchitecture = map[string]int{}
	for _, w := range r.Winners {
		if w.Tied {
			ties++
		} else {
			byArchitecture[w.Architecture]++
		}
	}
	return byArchitecture, ties
}

// SoleWinners names the architectures that are alone the best somewhere, from the one that is most often.
func SoleWinners(r *analysis.SweepResult) []string {
	won, _ := Wins(r)
	names := slices.DeleteFunc(slices.Clone(r.Architectures), func(name string) bool { return won[name] == 0 })
	slices.SortStableFunc(names, func(a, b string) int { return won[b] - won[a] })
	return names
}

// Upset is a trial of a guess that overturns a conclusion.
type Upset struct {
	analysis.Trial
	Guess   analysis.Guess
	Doubled bool // and otherwise halved
	// NewWinner says that another architecture is then the best, and NewVerdict that Meets changes.
	NewWinner, NewVerdict bool
}

// Upsets lists the trials of some guesses that overturn a conclusion.
func Upsets(r *analysis.SensitivityResult, guesses ...analysis.Guess) (upsets []Upset) {
	for _, g := range guesses {
		for _, u := range []Upset{{Trial: g.Halved, Guess: g}, {Trial: g.Doubled, Guess: g, Doubled: true}} {
			u.NewWinner = u.Best != r.Base.Best
			u.NewVerdict = u.Meets != r.Base.Meets
			if u.NewWinner || u.NewVerdict {
				upsets = append(upsets, u)
			}
		}
	}
	return upsets
}
