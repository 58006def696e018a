package table

import (
	"fmt"
	"math"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

const (
	gainHelp     = "A part's reward gain is what the system would earn on top if that part never failed."
	savedHelp    = "A part saves the downtime that would go if it never failed, averaged over the groups. Slow time is not counted."
	birnbaumHelp = "Birnbaum importance is how much likelier it is that nobody is served while the part is down."
	oneCopyHelp  = "Each copy counts by itself here, where the causes of downtime add the copies up."
)

// Importance lists the parts from the one whose failures cost most, with copies that
// matter alike as one row unless m is nil. An Item is a place in ranked.Components.
func Importance(m *model.Model, ranked *analysis.RankResult) Table {
	r := new(*ranked)
	r.Components = findings.WithoutRoundoff(r.Components)
	t := Table{
		Title: "Importance of each part, under " + r.Architecture,
		Empty: "No part has a failure, so there is nothing to rank.",
		Notes: slices.Clone(r.Notes),
	}
	measure := findings.RankMeasure(r)
	write := t.explainRanking(measure)
	plain := plainNames(m)
	var idle []string
	for _, places := range findings.Ranked(r, m != nil) {
		c := r.Components[places[0]]
		if c.Birnbaum == 0 && c.RewardGain == 0 && c.TimeSaved == 0 && len(t.Rows) > 0 {
			idle = append(idle, each(places, func(i int) string { return plain(r.Components[i].Name) })...)
			continue
		}
		name := plain(c.Name)
		if len(places) > 1 {
			name = eachOf(each(places, func(i int) string { return r.Components[i].Name }))
		}
		worth := findings.Worth(measure, c)
		row := Row{Item: places[0], Value: worth, Figure: write(worth), Label: name + " (" + string(c.Kind) + ")"}
		t.add(row,
			words("Part", name),
			words("Kind", string(c.Kind)).minor(),
			figure("Failure", say.Short(c.Failure)).help("The probability that it is down.").minor(),
			figure("Birnbaum", say.Figure(c.Birnbaum)).help(birnbaumHelp),
			figure("Reward gain", say.Rate(c.RewardGain)).help(gainHelp).when(r.Reward != analysis.Reward{}),
			figure("Saves a year", row.Figure).help(savedHelp).when(measure == analysis.ByBadTime))
	}
	if len(t.Rows) == 0 {
		return t
	}
	if len(idle) > 0 {
		const most = 8
		t.Notes = append(t.Notes, "These make no difference: "+say.List(runs(idle), most)+".")
	}
	t.Columns[len(t.Columns)-1].Bars = true
	t.scaleBars()
	if slices.ContainsFunc(r.Components, func(c analysis.Importance) bool { return c.Original != "" }) {
		t.Lead = oneCopyHelp + " " + t.Lead
	}
	t.Finding = importanceFinding(r, measure, t.Rows[0], plain)
	helps := func(c analysis.Importance) bool {
		return c.Birnbaum < 0 || c.RewardGain < 0 || findings.Worth(analysis.ByBadTime, c) < 0
	}
	if slices.ContainsFunc(r.Components, helps) {
		t.Notes = append(t.Notes, "A measure is negative where a part's failure can help: by letting a caller give up a server that it could not confirm, or by moving load.")
	}
	return t
}

// explainRanking names the measure, and gives the way to write it.
func (t *Table) explainRanking(measure analysis.Measure) func(float64) string {
	switch measure {
	case analysis.ByBadTime:
		t.Axis = Axis{Title: "downtime saved a year if the part never failed", Seconds: true}
		t.Lead = savedHelp + " " + birnbaumHelp
		return func(seconds float64) string {
			return either(seconds < 0, "-", "") + say.Downtime(math.Abs(seconds)/analysis.Year)
		}
	case analysis.ByReward:
		t.Axis = Axis{Title: "reward gained a second if the part never failed"}
		t.Lead = gainHelp + " " + birnbaumHelp
		return say.Rate
	}
	t.Axis = Axis{Title: "Birnbaum importance"}
	t.Lead = birnbaumHelp
	return say.Figure
}

func importanceFinding(r *analysis.RankResult, measure analysis.Measure, first Row, plain func(string) string) string {
	if first.Value <= 0 || measure == analysis.ByFailure {
		return ""
	}
	c := r.Components[first.Item]
	part, event := findings.EventOf(plain(c.Name))
	never := fmt.Sprintf("If the %s %s never %s, ", c.Kind, part, either(event == findings.Hang, "hung", "failed"))
	noMore := ". No other " + either(c.Original != "", "single copy", "part") + " matters more."
	if measure == analysis.ByBadTime {
		return never + "that would save " + first.Figure + " of downtime a year" + noMore
	}
	return never + "the reward of " + say.Rate(r.Reward.Expected) + " would be " + first.Figure + " higher" + noMore
}
