package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
)

func (r *report) comparison() error {
	all := r.compared.Architectures
	r.Section("Architectures compared")
	r.Lead("What the application loses is the same under every architecture. The rest is the management's doing.")
	r.chart(CompareChart(r.compared))
	t := page.Table{Align: "lr", Head: []string{"Architecture", "Reward", "Of perfect", "Lost by management", "Nobody served", "Management parts"}}
	for _, a := range all {
		t.Add(a.Architecture, say.Figure(a.Reward.Expected), say.Optional(a.ShareOfPerfect, say.Percent),
			say.Figure(a.ManagementLoss), say.Probability(a.Failed), fmt.Sprint(a.Management.Total))
	}
	r.table(r.withRewards(t, "Reward", "Of perfect", "Lost by management"), "architectures")
	if len(all) <= 2 && r.Architecture != model.Perfect {
		return nil // the section on user groups has said the rest
	}
	t = page.Table{Align: "llr", Head: []string{"Group", "Architecture", "Availability", "Downtime a year", "Coverage"}}
	for _, name := range r.groupsWorstFirst() {
		for i, a := range all {
			g := a.Users[name]
			t.Add(either(i == 0, name, ""), a.Architecture, say.Probability(g.Availability), say.Downtime(g.Unavailability), say.Optional(g.Coverage, say.Percent))
		}
	}
	r.firstRows(t, max(mostRows/len(all), 1)*len(all), "rows, least available group first")
	return nil
}

func (r *report) ranking() error {
	const most = 12
	r.Section("Importance of parts")
	ranked, err := analysis.Rank(r.ctx, r.model, r.work)
	if err != nil {
		return r.optional(err)
	}
	r.Lead("A part's reward gain is what the system would earn on top if that part never failed. Its Birnbaum importance is how much " +
		"likelier it is that nobody is served while it is down. Either can be negative, since one more failure can restore service.")
	t := page.Table{Align: "llr", Head: []string{"Part", "Kind", "Failure", "Birnbaum importance", "Reward gain"}}
	for _, part := range ranked.Components {
		t.Add(part.Name, string(part.Kind), say.Short(part.Failure), say.Figure(part.Birnbaum), say.Figure(part.RewardGain))
	}
	first := *ranked
	first.Components = ranked.Components[:min(len(ranked.Components), most)]
	r.chart(RankChart(&first))
	if len(t.Rows) > 0 {
		r.firstRows(r.withRewards(t, "Reward gain"), most, "parts")
	}
	return nil
}

func (r *report) cutSets() error {
	const mostGroups, mostSets = 3, 12
	order, groups := cmp.Or(r.CutSetOrder, 2), r.groupsWorstFirst()
	r.Section("Cut sets")
	lead := fmt.Sprintf("A cut set is parts which, down while all others are up, leave a group unserved. These have up to %s.", say.Counted(order, "part"))
	if len(groups) > mostGroups {
		groups, lead = groups[:2], lead+" They are for the two least available groups."
	}
	r.Lead(lead)
	for _, group := range groups {
		r.Heading(group)
		found, err := analysis.CutSets(r.ctx, r.model, group, order, r.work)
		if err != nil {
			return r.optional(err)
		}
		var singles []string
		for _, set := range found.CutSets {
			if len(set.Parts) == 1 {
				singles = append(singles, set.Parts[0])
			}
		}
		r.Lead(fmt.Sprintf("%s. %s.", say.Counted(len(found.CutSets), "cut set"),
			either(singles == nil, "No part is a single point of failure", "Single points of failure: "+listed(singles, 20))))
		if len(found.CutSets) == 0 {
			continue
		}
		likeliest := *found
		likeliest.CutSets = slices.SortedStableFunc(slices.Values(found.CutSets), func(a, b analysis.CutSet) int { return cmp.Compare(b.Probability, a.Probability) })
		likeliest.CutSets = likeliest.CutSets[:min(len(found.CutSets), mostSets)]
		if r.chart(CutSetsChart(&likeliest)); len(found.CutSets) > mostSets {
			r.Note(fmt.Sprintf("These are the %d most probable.", mostSets))
		}
	}
	return nil
}

func (r *report) sweep() error {
	opts := r.work
	opts.Architecture = ""
	swept, err := analysis.Sweep(r.ctx, r.model, r.Sweep, opts)
	if err != nil {
		return err
	}
	var ranges []string
	for _, axis := range swept.Axes {
		ranges = append(ranges, fmt.Sprintf("%s takes %s from %s to %s", axis.Parameter, say.Counted(len(axis.Values), "value"),
			say.Short(axis.Values[0]), say.Short(axis.Values[len(axis.Values)-1])))
	}
	r.Section("Sweep")
	r.Lead("Here " + strings.Join(ranges, ", and ") + ".")
	r.chart(SweepChart(swept))
	r.Note(strings.Join(swept.Notes, " "))
	if len(swept.Crossings) > 0 {
		t := page.Table{Align: "l", Head: []string{"Crossing near", "Lies between", "Better below", "Better above"}}
		for _, c := range swept.Crossings {
			t.Add(say.Short(c.At), say.Short(c.Between[0])+" and "+say.Short(c.Between[1]), c.Below, c.Above)
		}
		r.table(t, "crossings")
	}
	return nil
}

func (r *report) advice() error {
	opts := r.work
	opts.Top = 0
	advised, err := analysis.Advise(r.ctx, r.model, *r.Advice, opts)
	if err != nil {
		return err
	}
	r.Section("Advice")
	if len(advised.Steps) == 0 {
		r.Paragraph(noAdvice)
		return nil
	}
	r.Lead(fmt.Sprintf("Taking %s raises the reward from %s to %s. Perfect knowledge would give %s.",
		either(len(advised.Steps) == 1, "this step", "these steps in turn"), say.Figure(advised.Before), say.Figure(advised.After), say.Figure(advised.Perfect)))
	r.suggestions(advised.Steps, "Step")
	r.chart(StepsChart(advised))
	r.Note(strings.Join(advised.Notes, " "))
	if len(advised.Suggestions) > 1 {
		r.Heading("The best first steps, each taken alone")
		r.suggestions(advised.Suggestions, "")
	}
	return nil
}

func (r *report) suggestions(list []analysis.Suggestion, numbered string) {
	t := page.Table{Align: "llr", Head: []string{numbered, "Change", "Parts added", "Gain", "Reward"}}
	for i, s := range list {
		t.Add(fmt.Sprint(i+1), s.Description, fmt.Sprint(len(s.Added)), say.Figure(s.Gain), say.Figure(s.Reward))
	}
	r.table(t, "changes")
}
