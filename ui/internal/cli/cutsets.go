package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

func cutsetsCommand() *cobra.Command {
	var user string
	order := 2
	j := newJob(&cobra.Command{
		Use:   "cutsets FILE --user GROUP [--order N]",
		Short: "List the smallest sets of failures that stop a user group",
		Long: `Cutsets lists the sets of parts which, down while all others are up, leave a group
unserved, and which have no smaller such set within them.`,
		Example: "  mama cutsets two-tier.mama.yaml --user UserA --order 2",
	})
	j.cmd.Flags().StringVar(&user, "user", "", "the user group, by `NAME`; needless if there is only one")
	addCount(j.cmd, &order, "order", "the most parts in a set", 0)
	completeFlag(j.cmd, "user", completeFrom(cobra.ShellCompDirectiveDefault, groupNames))
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.CutSetsResult, error) {
		if groups := groupNames(m); user == "" && len(groups) > 1 {
			return nil, usagef("say which group with --user: %s", few(groups))
		} else if user == "" && len(groups) == 1 {
			user = groups[0]
		}
		return analysis.CutSets(ctx, m, user, order, opts)
	}, cutsetsText, cutsetsRows)
}

func groupNames(m *model.Model) []string {
	var names []string
	for i := range m.Tasks {
		task := &m.Tasks[i]
		if task.Users.Given() {
			names = append(names, task.Name)
		}
		for e := range task.Entries {
			if task.Entries[e].Arrivals.Given() {
				names = append(names, task.Entries[e].Name)
			}
		}
	}
	return names
}

func cutsetsText(p *page, r *analysis.CutSetsResult) {
	p.heading("What stops %s, under %s", r.User, r.Architecture)
	switch {
	case len(r.CutSets) == 0:
		p.item("  ", fmt.Sprintf("No set of up to %s does.", say.Counted(r.Order, "part")))
		return
	case len(r.CutSets[0].Parts) == 0:
		p.item("  ", "It is unserved with nothing down. 'mama whatif' says why.")
		return
	}
	bySize := map[int][][]string{}
	largest := 0
	for _, set := range r.CutSets {
		size := len(set.Parts)
		bySize[size], largest = append(bySize[size], []string{say.Figure(set.Probability), strings.Join(set.Parts, ", ")}), max(largest, size)
	}
	for size := 1; size <= largest; size++ {
		switch rows := bySize[size]; {
		case size == 1 && rows == nil:
			p.item("  ", "It has no single point of failure.")
		case size == 1:
			p.heading("Single points of failure: %d", len(rows))
			p.table("rl", append([][]string{{"probability", "part"}}, rows...))
		case rows != nil:
			p.heading("Sets of %d parts: %d", size, len(rows))
			p.table("rl", append([][]string{{"probability", "parts"}}, rows...))
		}
	}
}

func cutsetsRows(r *analysis.CutSetsResult) sheet.Rows {
	rows := sheet.Rows{{"order", "probability", "parts"}}
	for _, set := range r.CutSets {
		rows.Add(strconv.Itoa(len(set.Parts)), sheet.Number(set.Probability), sheet.List(set.Parts))
	}
	return rows
}
