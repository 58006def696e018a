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

// mostLoads is how many of the busiest tasks, and processors, the text lists.
const mostLoads = 10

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
	p.item("  Served    ", cmp.Or(strings.Join(r.Users, ", "), "nobody"))
	if len(r.Unserved) > 0 {
		p.item("  Unserved  ", strings.Join(each(r.Unserved, func(o analysis.Outage) string { return o.User }), ", "))
	}
	if len(r.Performance.Users) > 0 {
		p.item("  Reward    ", say.Figure(r.Reward)+" a second")
	}
	sentences(p, "What follows", slices.Concat(
		each(r.Stopped, func(s analysis.Stoppage) string { return s.Reason }),
		each(r.News, func(n analysis.News) string { return n.Reason })))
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
	for _, sentence := range list {
		p.item("  - ", sentence)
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
		row := []string{load.Part.Name, string(load.Part.Kind), say.Figure(load.Utilization), say.Optional(load.Saturation, say.Percent)}
		if r.Bottleneck != nil && r.Bottleneck.Part == load.Part {
			row = append(row, "bottleneck")
		}
		rows = append(rows, row)
	}
	p.gap()
	p.table("llrrl", rows)
	p.notes(r.Notes)
}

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
