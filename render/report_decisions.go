package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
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
	if len(all) <= 2 && r.managed() {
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

func (r *report) rank() error {
	r.ranked.RankResult, r.ranked.err = analysis.Rank(r.ctx, r.model, r.work)
	return nil
}

func (r *report) outOfReach(err error) {
	r.Paragraph(fmt.Sprintf("This could not be worked out: %v.", err))
}

func (r *report) ranking() error {
	if r.Section("Importance of parts"); r.ranked.err != nil {
		r.outOfReach(r.ranked.err)
	} else {
		r.leadingParts(r.ranked.RankResult)
	}
	return nil
}

func (r *report) leadingParts(ranked *analysis.RankResult) {
	most := 10
	if len(ranked.Components) <= 16 {
		most = 16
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
	r.Note(strings.Join(ranked.Notes, " "))
}

func (r *report) cutSetOrder() int { return cmp.Or(r.CutSetOrder, 2) }

func (r *report) findCutSets() error {
	const mostGroups = 3
	groups := r.groupsWorstFirst()
	for _, group := range groups[:min(len(groups), mostGroups)] {
		found, err := analysis.CutSets(r.ctx, r.model, group, r.cutSetOrder(), r.work)
		r.cuts = append(r.cuts, groupCuts{found, group, err})
	}
	return nil
}

func (r *report) cutSets() error {
	r.Section("Cut sets")
	r.Lead(fmt.Sprintf("A cut set is parts which, down while all others are up, leave a group unserved. These have up to %s%s.",
		say.Counted(r.cutSetOrder(), "part"), either(len(r.cuts) < len(r.result.Groups), ", and are for the least available groups", "")))
	for _, cuts := range r.cuts {
		if r.Heading(cuts.group); cuts.err != nil {
			r.outOfReach(cuts.err)
		} else {
			r.likeliestCutSets(*cuts.CutSetsResult)
		}
	}
	return nil
}

func (r *report) likeliestCutSets(found analysis.CutSetsResult) {
	const most = 12
	all := len(found.CutSets)
	if all == 0 {
		r.Paragraph("It has none.")
		return
	}
	lead := "It has " + say.Counted(all, "cut set") + "."
	if all > most {
		lead += fmt.Sprintf(" The %d most probable are shown.", most)
	}
	if singles := singlePoints(&found); len(singles) > 0 {
		lead += " Single points of failure: " + listed(singles, 20) + "."
	}
	r.Lead(lead)
	found.CutSets = slices.SortedStableFunc(slices.Values(found.CutSets), func(a, b analysis.CutSet) int { return cmp.Compare(b.Probability, a.Probability) })
	found.CutSets = found.CutSets[:min(all, most)]
	r.chart(CutSetsChart(&found))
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

func (r *report) advise() (err error) {
	opts := r.work
	opts.Top = 0
	r.advised, err = analysis.Advise(r.ctx, r.model, *r.Advice, opts)
	return err
}

func (r *report) advice() error {
	advised := r.advised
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
