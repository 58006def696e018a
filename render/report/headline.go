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
	w.figures(w.headlineFigures())
	if w.fallible() {
		w.Paragraph(table.Losses(w.compared, w.Architecture))
	}
	if w.hasUsers() && w.Solver == analysis.NoSolver {
		w.Note("No queueing network was solved, so this report has probabilities and no rewards.")
	}
	if len(w.warnings) > 0 {
		w.Note(fmt.Sprintf("The model has %s: see the last section.", say.Counted(len(w.warnings), "warning")))
	}
	if points := w.findings(); len(points) > 0 {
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
	return table.Headline(r.own.Result, r.perfect.Result)
}

func (r *Results) subtitle() string {
	var subject string
	switch {
	case r.managed():
		subject = "Performability under the architecture " + r.Architecture
	case !r.hasUsers():
		subject = "Dependability of staged control"
	case r.fallible():
		subject = "Performability under perfect knowledge"
	default:
		subject = "Performance of a layered queueing network"
	}
	facts := []string{subject}
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		facts = append(facts, fmt.Sprintf("%s = %g", name, r.Set[name]))
	}
	return strings.Join(append(facts, r.Edits...), " · ")
}

// findings gives the main point of each later section.
func (r *Results) findings() (points []string) {
	if r.hasUsers() {
		verdict := table.Objectives(r.own.Result, nil).Finding
		if r.forecast.result != nil {
			verdict += " Window by window, " + table.Forecast(r.forecast.result).Finding
		}
		points = append(points, verdict)
	}
	if r.losesTime() {
		points = append(points, r.budgetOf(r.groupsByBadTime()[0]).Finding)
	}
	if r.fallible() {
		points = append(points, table.Architectures(r.compared, "").Finding)
	}
	if r.ranked.result != nil {
		points = append(points, table.Importance(r.model, r.ranked.result).Finding)
	}
	if len(r.cutSets) > 0 && r.cutSets[0].err == nil {
		points = append(points, table.CutSets(r.model, r.cutSets[0].result).Finding)
	}
	if r.likeliest != nil {
		_, loads := table.Performance(r.likeliest)
		points = append(points, loads.Finding)
	}
	if r.swept != nil {
		points = append(points, table.DesignFinding(r.swept))
	}
	if r.doubted != nil {
		points = append(points, table.Sensitivity(r.doubted).Finding)
	}
	if r.advised.result != nil {
		points = append(points, table.BestAdvice(r.advised.result, 0)...)
	}
	return slices.DeleteFunc(points, func(point string) bool { return point == "" })
}
