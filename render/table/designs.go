package table

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

// Design names one of a sweep's points: "node.replicas = 3, under regional".
func Design(r *analysis.SweepResult, p analysis.SweepPoint) string {
	return strings.Join(designTerms(r, p), ", ")
}

func designTerms(r *analysis.SweepResult, p analysis.SweepPoint) []string {
	terms := each(r.Axes, func(a analysis.Axis) string { return a.Parameter + " = " + SweptValue(a, p.Parameters[a.Parameter]) })
	if len(r.Architectures) > 2 {
		terms = append(terms, "under "+p.Architecture)
	}
	return terms
}

// DesignFigures names a point, and says what it gives.
func DesignFigures(r *analysis.SweepResult, p analysis.SweepPoint) string {
	figures := []string{lostAYear(p)}
	if p.Reward != (analysis.Reward{}) {
		figures = append(figures, "reward "+say.Rate(p.Reward.Expected))
	}
	if p.Cost > 0 {
		figures = append(figures, "cost "+cost(p.Cost))
	}
	if verdict, tone := verdictAmong(p.Users); tone != Plain {
		figures = append(figures, "objectives: "+verdict)
	}
	return Design(r, p) + ": " + strings.Join(figures, ", ")
}

// CheapestLines label the cheapest design in a chart.
func CheapestLines(r *analysis.SweepResult, p analysis.SweepPoint) []string {
	return append([]string{"Cheapest to meet every objective: cost " + cost(p.Cost)}, designTerms(r, p)...)
}

// Front lists, from the cheapest, the designs on the front and the cheapest that meets
// the objectives. An Item is a place in r.Points.
func Front(r *analysis.SweepResult) Table {
	listed, skipped := findings.WorthTheirCost(r, sameDowntime)
	t := Table{Title: "Designs worth their cost", Lead: "Each design on the front has less " + SweepLoss(r).Noun() + " than any that costs no more."}
	if skipped > 0 {
		t.Notes = []string{fmt.Sprintf("The list leaves out %s on the front whose gain is too small to show.", say.Counted(skipped, "design"))}
	}
	t.addDesigns(r, listed, analysis.ByBadTime)
	return t
}

// BestDesigns lists the best few points by the sweep's measure, whatever they cost. An Item is a place in r.Points.
func BestDesigns(r *analysis.SweepResult) Table {
	const most = 12
	best := findings.BestDesigns(r)
	t := Table{Title: "The best designs"}
	if len(best) > most {
		t.Lead = fmt.Sprintf("These are the best %d of %d, by %s.", most, len(best), MeasureAxis(r.Measure, SweepLoss(r)).Title)
	}
	t.addDesigns(r, best[:min(len(best), most)], r.Measure)
	return t
}

func (t *Table) addDesigns(r *analysis.SweepResult, places []int, measure analysis.Measure) {
	priced := findings.HasCosts(r)
	promised := findings.HasObjectives(r)
	cheapest, hasCheapest := findings.Cheapest(r)
	loss := SweepLoss(r)
	for _, i := range places {
		p := r.Points[i]
		verdict, tone := verdictAmong(p.Users)
		t.add(Row{Item: i, Tone: either(tone == Bad, Plain, tone), Label: Design(r, p), Value: Plotted(measure, p.Score()), Figure: Measured(measure, p.Score())},
			slices.Concat(valueCells(r, p), []cell{
				words("Architecture", p.Architecture).when(len(r.Architectures) > 2),
				figure("Cost", cost(p.Cost)).help(costHelp).when(priced),
				figure(loss.Heading(), say.Downtime(p.BadShare)).help(badTimeHelp),
				figure("Nobody served", say.Percent(p.Failed)).when(measure == analysis.ByFailure),
				figure("Reward", say.Rate(p.Reward.Expected)).minor().when(r.Points[0].Reward != analysis.Reward{}),
				words("Objectives", verdict+either(hasCheapest && i == cheapest, ", cheapest", "")).when(promised),
			})...)
	}
	t.scaleBars()
	t.Axis = MeasureAxis(measure, loss)
	t.Finding = DesignFinding(r)
}

// DesignFinding says which of a sweep's designs meet their objectives, or is empty if there are none to meet.
func DesignFinding(r *analysis.SweepResult) string {
	if !findings.HasObjectives(r) {
		return ""
	}
	places := findings.BestDesigns(r)
	meeting := len(slices.DeleteFunc(slices.Clone(places), func(i int) bool { return !r.Points[i].Meets }))
	ideal := either(r.Points[places[0]].Architecture == model.Perfect, " with perfect knowledge", "")
	if meeting == 0 {
		best := r.Points[r.Front[len(r.Front)-1]]
		return fmt.Sprintf("No design meets every objective%s. The best has %s, with %s.", ideal, lostAYear(best), Design(r, best))
	}
	finding := fmt.Sprintf("%d of %s %s every objective%s.", meeting, say.Counted(len(places), "design"), either(meeting == 1, "meets", "meet"), ideal)
	place, found := findings.Cheapest(r)
	if !found {
		return finding
	}
	p := r.Points[place]
	tooClose := findings.TallyOf(p.Users).Worst == findings.TooClose
	return sentences(finding,
		fmt.Sprintf("The cheapest has %s: it costs %s, and has %s.", Design(r, p), cost(p.Cost), lostAYear(p)),
		either(tooClose, "Its verdict is "+refineSettles+".", ""))
}

func lostAYear(p analysis.SweepPoint) string {
	return say.Downtime(p.BadShare) + " of " + LossAmong(p.Users).Noun() + " a year"
}
