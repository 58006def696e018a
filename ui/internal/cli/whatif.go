package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

// mostLoads is how many of the busiest tasks and processors the text lists.
const mostLoads = 12

func whatifCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "whatif FILE [--down PART,...]",
		Short: "Fail some parts, and see who is served and why",
		Long: `Whatif fails the given parts, in the order named. It says who learns of it, which
servers each caller then uses, what share of requests fails and why, and how the
system performs. With delays, it follows the failover of the last part named, second
by second. A finished failover stands, even if the managers fail afterwards.

A replicated part stands for all its copies: name one as node.2. Web.1:hang makes a
copy hang, and Web.1:stop stops it for planned work.`,
		Example: "  mama whatif two-tier.mama.yaml --down proc3,ag2",
	}).withSolver(analysis.NoSolver)
	down := j.addDown()
	j.cmd.Flags().BoolVar(&j.options.Together, "together", false, "fail all the parts at once, as in a cut set")
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.WhatIfResult, error) {
		return analysis.WhatIf(ctx, m, down(m), opts)
	}, whatifText, whatifRows)
}

// addDown adds --down, and returns what gives the parts that it names in a model.
func (j *job) addDown() func(*model.Model) []string {
	var down []string
	j.cmd.Flags().StringArrayVar(&down, "down", nil, "the `PARTS` that are down, with commas between; may be repeated")
	completeFlag(j.cmd, "down", j.completeName(model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector))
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
	headline, story := table.WhatIf(r)
	groups, loads := table.Performance(r.Performance)
	p.summary(headline)
	p.tables(append(story, groups, firstRows(loads, mostLoads))...)
}

// whatifRow is one line of the CSV. Its kind says which of the other fields it has.
type whatifRow struct {
	kind, name, service, target, throughput string
	cause                                   analysis.Cause
	reason, seconds, succeeds               string
}

func whatifRows(r *analysis.WhatIfResult) csvfile.Rows {
	rows := csvfile.Rows{{"kind", "name", "service", "target", "throughput", "cause", "reason", "seconds", "succeeds"}}
	add := func(w whatifRow) {
		rows.Add(w.kind, w.name, w.service, w.target, w.throughput, string(w.cause), w.reason, w.seconds, w.succeeds)
	}
	throughput := map[string]*float64{}
	for _, g := range r.Performance.Users {
		throughput[g.Name] = &g.Throughput
	}
	for _, name := range r.Users {
		row := whatifRow{kind: "served", name: name, throughput: csvfile.Optional(throughput[name])}
		row.seconds = csvfile.Number(r.Lost[name])
		row.succeeds = csvfile.Number(r.Succeeds[name])
		if i := slices.IndexFunc(r.Failing, func(o analysis.Outage) bool { return o.User == name }); i >= 0 {
			row.cause = r.Failing[i].Cause
			row.reason = r.Failing[i].Reason
		}
		add(row)
	}
	for _, o := range r.Unserved {
		add(whatifRow{kind: "unserved", name: o.User, throughput: "0", cause: o.Cause, reason: o.Reason, succeeds: "0"})
	}
	for _, d := range r.Decisions {
		add(whatifRow{kind: "choice", name: d.Task, service: d.Service, target: d.Target, cause: d.Cause, reason: d.Reason})
	}
	for _, name := range r.Degraded {
		add(whatifRow{kind: "degraded", name: name})
	}
	for _, call := range r.Missing {
		add(whatifRow{kind: "missing", name: call.Entry, target: call.Target})
	}
	if r.Timeline != nil {
		for _, e := range r.Timeline.Events {
			add(whatifRow{kind: "event", name: e.Part.Name, reason: e.Text, seconds: csvfile.Number(e.At)})
		}
	}
	return rows
}
