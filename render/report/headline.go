package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"mama/analysis"
	"mama/render/say"
	"mama/render/table"
)

func (w *writer) headline() {
	w.Title(w.model.Title(), w.subtitle())
	if w.hasUsers() {
		w.titledTable(table.Obstacles(w.own), mostRows)
	}
	w.figures(w.headlineFigures())
	if w.hasUsers() && w.Solver == analysis.NoSolver {
		w.Note("No queueing network was solved, so this report has probabilities and no rewards.")
	}
	if len(w.warnings) > 0 {
		w.Note(fmt.Sprintf("The model has %s: see %s.", say.Counted(len(w.warnings), "warning"), either(w.holds(Method), "the last section", "mama check")))
	}
	if points := w.mainFindings(); len(points) > 0 {
		w.Heading("Findings")
		w.Bullets(points...)
	}
	if w.model.Description != "" {
		w.Heading("About the model")
		w.Paragraph(w.model.Description)
	}
}

func (w *writer) figures(s table.Summary) {
	w.Tiles(s.Figures...)
	if s.Basis != "" {
		w.Note(s.Basis + ".")
	}
	w.notes(s.Notes)
}

func (r *Results) headlineFigures() table.Summary {
	if !r.hasUsers() {
		return table.PipelineHeadline(r.pipelines[0])
	}
	headline := table.Headline(r.own, r.perfect)
	if r.holds(Objectives) && r.forecast.result != nil {
		headline.AddForecast(r.forecast.result)
	}
	return headline
}

func (r *Results) subtitle() string {
	var subject string
	switch {
	case r.managed():
		subject = "What failures cost, under the architecture " + r.Architecture
	case !r.hasUsers():
		subject = "Dependability of staged control"
	case r.fallible():
		subject = "What failures cost, if every task learns of them at once"
	default:
		subject = "Performance of a layered queueing network"
	}
	facts := []string{subject}
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		facts = append(facts, fmt.Sprintf("%s = %g", name, r.Set[name]))
	}
	return strings.Join(append(facts, r.Edits...), " · ")
}

// mainFindings gives the main point of each later section. The importance of parts has none
// here: it counts single copies, and would seem to contradict the causes of downtime.
func (r *Results) mainFindings() []string {
	var points []string
	if r.holds(Objectives) {
		points = append(points, table.Objectives(r.own, r.forecast.result).Finding)
	}
	if r.holds(Downtime) {
		points = append(points, r.budgetOf(r.mainGroup()).Finding)
	}
	if r.holds(Architectures) {
		points = append(points, table.Losses(r.compared, r.Architecture), table.Architectures(r.compared, "").Finding)
	}
	if r.holds(CutSets) && r.cutSets[0].err == nil {
		points = append(points, table.CutSets(r.model, r.cutSets[0].result).Finding)
	}
	if r.holds(Performance) {
		points = append(points, r.bottleneck())
	}
	if r.holds(Sweep) {
		points = append(points, table.DesignFinding(r.swept))
	}
	if r.holds(Sensitivity) {
		points = append(points, table.Sensitivity(r.doubted).Finding)
	}
	if r.holds(Advice) {
		points = append(points, table.BestAdvice(r.advised.result, 0)...)
	}
	return nonEmpty(points...)
}
