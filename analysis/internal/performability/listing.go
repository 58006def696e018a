package performability

import (
	"cmp"
	"context"
	"slices"

	"mama/analysis/internal/explain"
	"mama/analysis/internal/system"
)

// fold lists configurations again, with those that differ only in the numbers of their copies as one.
func (a *analysis) fold(found []Listed) {
	if a.opts.Brief || !a.sys.HasCopies() {
		return
	}
	describe := explain.Departures(a.sys)
	rows := make([]Folded, len(found))
	for i, l := range found {
		rows[i] = Folded{Summary: describe(l.Configuration), Count: 1 + l.Like, Probability: float64(1+l.Like) * l.Probability, Example: l}
	}
	a.listFolded(rows)
}

// listFolded lists the most probable rows, with the ones of one summary joined.
func (a *analysis) listFolded(all []Folded) {
	var rows []Folded
	index := map[string]int{}
	for _, f := range all {
		if _, seen := index[f.Summary]; !seen {
			index[f.Summary] = len(rows)
			rows = append(rows, Folded{Summary: f.Summary})
		}
		row := &rows[index[f.Summary]]
		row.Count += f.Count
		row.Probability += f.Probability
		if f.Example.Probability > row.Example.Probability {
			row.Example = f.Example
		}
	}
	rows = slices.DeleteFunc(rows, func(f Folded) bool { return f.Probability == 0 })
	slices.SortStableFunc(rows, func(x, y Folded) int { return cmp.Compare(y.Probability, x.Probability) })
	a.result.Folded = rows[:min(len(rows), a.top())]
}

// mergeListed joins the listings of one configuration.
func mergeListed(all []Listed) (merged []Listed) {
	index := map[string]int{}
	for _, l := range all {
		key := l.Key()
		if i, seen := index[key]; seen {
			merged[i].Probability += l.Probability
		} else if l.Probability > 0 {
			index[key] = len(merged)
			merged = append(merged, l)
		}
	}
	return merged
}

// list lists the most probable of some configurations, given the probability of all that there are.
func (a *analysis) list(found []Listed, total float64) {
	// roundoff is what a difference of probabilities cannot be told from.
	const roundoff = 1e-15
	slices.SortStableFunc(found, func(x, y Listed) int { return cmp.Compare(y.Probability, x.Probability) })
	a.result.Listed = found[:min(len(found), a.top())]
	for _, l := range a.result.Listed {
		total -= l.Probability
	}
	a.result.Unlisted = 0
	if total > roundoff {
		a.result.Unlisted = total
	}
}

// solveListed gives the listed configurations their outcomes.
func (a *analysis) solveListed(ctx context.Context) error {
	if !a.solves() {
		return nil
	}
	var listed []*Listed
	for i := range a.result.Listed {
		listed = append(listed, &a.result.Listed[i])
	}
	for i := range a.result.Folded {
		listed = append(listed, &a.result.Folded[i].Example)
	}
	configs := make([]system.Configuration, len(listed))
	for i, l := range listed {
		configs[i] = l.Configuration
	}
	outcomes, err := a.networks.Solve(ctx, configs...)
	for i, outcome := range outcomes {
		listed[i].Outcome = outcome
	}
	return err
}
