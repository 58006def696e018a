package table

import (
	"mama/analysis"
	"mama/analysis/findings"
)

// SweepBy is what a sweep is judged and plotted by.
type SweepBy string

// The choices, in the words of the flag --by.
const (
	SweepByCost    SweepBy = "cost"
	SweepByBadTime SweepBy = "bad-time"
	SweepByReward  SweepBy = "reward"
)

// SweepView is a sweep as the command, the window and the report show it.
type SweepView struct {
	// Result has the winners and the crossings of the chosen measure.
	Result *analysis.SweepResult
	By     SweepBy
}

// ViewSweep judges a sweep as asked. With no choice, or one that the sweep cannot give, it goes
// by cost if the values change that, and else by the sweep's own measure.
func ViewSweep(r *analysis.SweepResult, by SweepBy) SweepView {
	switch {
	case by == SweepByReward:
		return SweepView{r.By(analysis.ByReward), by}
	case by == SweepByBadTime || by == SweepByCost && findings.HasCosts(r):
		return SweepView{r.By(analysis.ByBadTime), by}
	case findings.CostsDiffer(r):
		return SweepView{r, SweepByCost}
	case r.Measure == analysis.ByReward:
		return SweepView{r, SweepByReward}
	}
	return SweepView{r, SweepByBadTime}
}

// Designs gives the table that goes with the plot, and false where the table of points says it all.
func (v SweepView) Designs() (Table, bool) {
	const mostPlottedAxes = 2
	switch {
	case v.By == SweepByCost:
		return Front(v.Result), true
	case len(v.Result.Axes) > mostPlottedAxes:
		return BestDesigns(v.Result), true
	}
	return Table{}, false
}
