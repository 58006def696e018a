package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

// The text lists only so many of the busiest tasks and processors, and of sentences under a heading.
const mostLoads, mostSentences = 10, 12

func whatifCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "whatif FILE [--down PART,...]",
		Short: "Fail some parts, and see who is served and why",
		Long: `Whatif takes the state in which the given parts, and no others, are down. It says
who learns of it, which servers each caller then uses, who is left unserved and
why, and how the system performs.`,
		Example: "  mama whatif two-tier.mama.yaml --down proc3,ag2",
	}).withSolver(analysis.NoSolver)
	down := j.addDown()
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.WhatIfResult, error) {
		return analysis.WhatIf(ctx, m, down(m), opts)
	}, whatifText, whatifRows)
}

// addDown adds --down, and returns what gives the parts that it names in a model.
func (j *job) addDown() func(*model.Model) []string {
	var down []string
	j.cmd.Flags().StringArrayVar(&down, "down", nil, "the `PARTS` that are down, with commas between; may be repeated")
	completeFlag(j.cmd, "down", j.completeName("", model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector))
	return func(m *model.Model) []string { return splitNames(down, namesOf(m.Refs(j.architectureOf(m)))) }
}

// splitNames cuts lists at their commas, except one that is itself a known name.
func splitNames(lists, known []string) []string {
	var names []string
	for _, list := range lists {
		if slices.Contains(known, list) {
			names = append(names, list)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			if name = strings.TrimSpace(name); name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

func whatifText(p *page, r *analysis.WhatIfResult) {
	p.heading("With %s down, under %s", cmp.Or(few(namesOf(r.Down)), "nothing"), r.Architecture)
	unserved := each(r.Unserved, func(o analysis.Outage) string { return o.User })
	summary := [][]string{
		{"Stopped", few(each(r.Stopped, func(s analysis.Stoppage) string { return s.Part.Name }))},
		{"Served", cmp.Or(servedText(r.Users, slices.Concat(r.Users, unserved)), "nobody")},
		{"Unserved", few(unserved)},
	}
	if len(r.Performance.Users) > 0 {
		summary = append(summary, []string{"Reward", say.Figure(r.Reward) + " a second"})
	}
	p.table("l", slices.DeleteFunc(summary, func(row []string) bool { return row[1] == "" }))
	worstFirst := slices.SortedStableFunc(slices.Values(r.News), func(a, b analysis.News) int { return len(b.Unaware) - len(a.Unaware) })
	sentences(p, "Who knows", each(worstFirst, func(n analysis.News) string { return n.Reason }))
	sentences(p, "Choices", decisionSentences(r))
	sentences(p, "Outages", each(r.Unserved, func(o analysis.Outage) string { return o.Reason }))
	performanceText(p, r.Performance)
}

// decisionSentences leaves out what an outage already says, and counts first choices where they are many.
func decisionSentences(r *analysis.WhatIfResult) []string {
	var list, usual []string
	for _, d := range r.Decisions {
		switch {
		case d.Cause == analysis.FirstChoice:
			usual = append(usual, d.Reason)
		case slices.Contains(list, d.Reason):
		case !slices.ContainsFunc(r.Unserved, func(o analysis.Outage) bool { return strings.HasSuffix(o.Reason, d.Reason) }):
			list = append(list, d.Reason)
		}
	}
	if len(usual) > mostInCell {
		usual = []string{fmt.Sprintf("In %d choices the caller keeps its first server.", len(usual))}
	}
	return append(list, usual...)
}

func sentences(p *page, heading string, list []string) {
	if len(list) > 0 {
		p.heading("%s", heading)
	}
	for _, sentence := range list[:min(len(list), mostSentences)] {
		p.item("  - ", sentence)
	}
	if len(list) > mostSentences {
		p.item("    ", fmt.Sprintf("and %d more, which --format json lists", len(list)-mostSentences))
	}
}

func performanceText(p *page, r *analysis.Performance) {
	if len(r.Users) == 0 {
		return
	}
	p.heading("Performance")
	rows := [][]string{{"group", "throughput", "response time"}}
	for _, g := range r.Users {
		rows = append(rows, []string{g.Name, say.Figure(g.Throughput), say.Optional(g.Response, say.Duration)})
	}
	p.table("lr", rows)
	rows = [][]string{{"busiest", "", "busy threads or cores", "share", ""}}
	for _, load := range slices.Concat(r.Tasks[:min(len(r.Tasks), mostLoads)], r.Processors[:min(len(r.Processors), mostLoads)]) {
		row := []string{load.Part.Name, string(load.Part.Kind), say.Figure(load.Utilization), say.Optional(load.Saturation, busyShare)}
		if r.Bottleneck != nil && r.Bottleneck.Part == load.Part {
			row = append(row, "bottleneck")
		}
		rows = append(rows, row)
	}
	p.gap()
	p.table("llrrl", rows)
	p.notes(r.Notes)
}

func busyShare(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func whatifRows(r *analysis.WhatIfResult) sheet.Rows {
	rows := sheet.Rows{{"kind", "name", "service", "target", "throughput", "cause", "reason"}}
	throughput := map[string]*float64{}
	for _, g := range r.Performance.Users {
		throughput[g.Name] = &g.Throughput
	}
	for _, name := range r.Users {
		rows.Add("served", name, "", "", sheet.Optional(throughput[name]))
	}
	for _, o := range r.Unserved {
		rows.Add("unserved", o.User, "", "", "0", string(o.Cause), o.Reason)
	}
	for _, d := range r.Decisions {
		rows.Add("choice", d.Task, d.Service, d.Target, "", string(d.Cause), d.Reason)
	}
	return rows
}
