package report

import (
	"cmp"
	"fmt"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
	"mama/render/table"
)

func (w *writer) pipelineSections() {
	for i, result := range w.pipelines {
		w.Section("Pipeline: " + result.Name)
		if i > 0 || w.hasUsers() { // or the headline has them
			w.figures(table.PipelineHeadline(result))
		}
		if len(result.Order) > 0 {
			w.pipeline(&w.model.Pipelines[i], result)
		}
	}
}

func (w *writer) pipeline(p *model.Pipeline, result *analysis.PipelineResult) {
	const mostDrawn, mostInDetail = 60, 6
	draw := func(m *model.Model) (page.Diagram, error) { return w.diagrams.Pipeline(m, result) }
	w.firstThatFits(draw, w.wholeIf(len(p.Stages) <= mostDrawn), view{lastStages(p, result.Order), tooLarge + "its last stages."})
	rates, local, overall := table.Stages(result)
	for _, t := range []table.Table{rates, local, overall} {
		w.titledTable(t, mostRows)
	}
	for _, name := range first(result.Order, mostInDetail) {
		w.stage(model.Find(p.Stages, name), result)
	}
	if len(result.Order) > mostInDetail {
		w.Note(fmt.Sprintf("Only the first %d of %d stages are shown in detail.", mostInDetail, len(result.Order)))
	}
}

func (w *writer) stage(s *model.Stage, result *analysis.PipelineResult) {
	w.Heading("Inside " + s.Name)
	if len(s.Parts) > 0 {
		w.firstThatFits(func(m *model.Model) (page.Diagram, error) { return w.diagrams.StageStates(m, s.Name, result) }, view{model: w.model})
	}
	t := textTable("", "Mode", "When")
	for _, heading := range []string{"Corrupt", "Omit", "Catch", "Spurious", "Time"} {
		t.Columns = append(t.Columns, table.Column{Heading: heading, Figures: true})
	}
	t.Empty = "It has no modes, so messages pass unchanged."
	for i, m := range s.Modes {
		share := result.Stages[s.Name].Modes[i]
		addRow(&t, share.Name, cmp.Or(m.When.Text, either(i == 0, "always", "otherwise")), cmp.Or(m.Corrupt.Text, "0"), cmp.Or(m.Omit.Text, "0"),
			cmp.Or(m.Catch.Text, "0"), cmp.Or(m.Spurious.Text, "0"), say.Percent(share.Probability))
	}
	w.rows(t, mostRows)
}
