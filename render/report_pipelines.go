package render

import (
	"cmp"
	"fmt"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/page"
	"mama/render/say"
)

// mostStages is how many stages of a pipeline get their own state diagram.
const mostStages = 6

func (r *report) solvePipelines() error {
	for _, p := range r.model.Pipelines {
		result, err := analysis.Pipeline(r.ctx, r.model, p.Name, r.work)
		if err != nil {
			return err
		}
		r.pipelines = append(r.pipelines, result)
	}
	return nil
}

func (r *report) pipelineHeadline() error {
	r.outcomeTiles(r.pipelines[0])
	r.description()
	return nil
}

func (r *report) outcomeTiles(p *analysis.PipelineResult) {
	if len(p.Order) == 0 {
		r.Paragraph("The pipeline " + p.Name + " has no stages.")
		return
	}
	last := p.Order[len(p.Order)-1]
	o := p.Stages[last].Overall
	tile := func(label string, share *float64, detail string) page.Tile {
		return page.Tile{Label: label, Figure: say.Optional(share, say.Percent), Detail: detail}
	}
	r.Tiles(tile("No wrong action", o.NoWrongAction, "all but incorrect emissions"), tile("Correct emission", o.CorrectEmission, "acted on rightly"),
		tile("Correct omission", o.CorrectOmission, "wrong, and stopped"), tile("Incorrect omission", o.IncorrectOmission, "right, but lost"))
	r.Note(fmt.Sprintf("Shares of the messages in the pipeline %s, from its sources to the end of %s.", p.Name, last))
}

func (r *report) pipelineSections() error {
	for i, result := range r.pipelines {
		p := &r.model.Pipelines[i]
		r.Section("Pipeline: " + p.Name)
		if i > 0 || r.application {
			r.outcomeTiles(result)
		}
		if len(p.Stages) == 0 {
			continue
		}
		if err := r.pipelineSection(p, result); err != nil {
			return err
		}
	}
	return nil
}

func (r *report) pipelineSection(p *model.Pipeline, result *analysis.PipelineResult) error {
	const mostDrawn = 60
	last := &model.Pipeline{Name: p.Name}
	for _, name := range result.Order[max(len(result.Order)-3, 0):] {
		last.Stages = append(last.Stages, *model.Find(p.Stages, name))
	}
	if err := r.firstThatFits(
		whole(len(p.Stages), mostDrawn, func() (*Diagram, error) { return Pipeline(r.ctx, r.model, p.Name, result) }),
		view{func() (*Diagram, error) { return pipeline(r.ctx, last, result, nil) }, "The whole is too large for a page. This shows its last stages."},
	); err != nil {
		return err
	}
	r.stageTables(result)
	for _, name := range result.Order[:min(len(result.Order), mostStages)] {
		if err := r.stageSection(p, model.Find(p.Stages, name), result); err != nil {
			return err
		}
	}
	if len(result.Order) > mostStages {
		r.Note(fmt.Sprintf("Only the first %d of %d stages are shown in detail.", mostStages, len(result.Order)))
	}
	return nil
}

func (r *report) stageTables(result *analysis.PipelineResult) {
	rates := page.Table{Align: "llr", Head: []string{"Stage", "Feeds", "Copies", "States", "Input rate", "Input correct", "Output rate"}}
	head := []string{"Stage"}
	for _, outcome := range say.Outcomes() {
		head = append(head, strings.ToUpper(outcome[:1])+outcome[1:])
	}
	local, overall := page.Table{Align: "lr", Head: head}, page.Table{Align: "lr", Head: head}
	shares := func(name string, o analysis.Outcomes) []string {
		row := []string{name}
		for _, share := range o.List() {
			row = append(row, say.Optional(share, say.Probability))
		}
		return row
	}
	for _, name := range result.Order {
		s := result.Stages[name]
		rates.Add(name, cmp.Or(s.Feeds, say.None), fmt.Sprint(s.Copies), fmt.Sprint(s.States),
			say.Figure(s.InputRate), say.Optional(s.InputCorrect, say.Probability), say.Figure(s.OutputRate))
		local.Add(shares(name, s.Local)...)
		overall.Add(shares(name, s.Overall)...)
	}
	r.Heading("Rates, for one copy of each stage")
	r.table(rates, "stages")
	r.Heading("Each stage alone")
	r.table(local, "stages")
	r.Heading("Overall, from the sources to each stage")
	r.table(overall, "stages")
}

func (r *report) stageSection(p *model.Pipeline, s *model.Stage, result *analysis.PipelineResult) error {
	r.Heading("Inside " + s.Name)
	if len(s.Parts) > 0 {
		if err := r.firstThatFits(view{draw: func() (*Diagram, error) { return StageStates(r.ctx, r.model, p.Name, s.Name, result) }}); err != nil {
			return err
		}
	}
	if len(s.Modes) == 0 {
		r.Paragraph("It has no modes, so messages pass unchanged.")
		return nil
	}
	t := page.Table{Align: "llr", Head: []string{"Mode", "When", "Corrupt", "Omit", "Catch", "Spurious", "Time"}}
	for i, m := range s.Modes {
		share := result.Stages[s.Name].Modes[i]
		t.Add(share.Name, cmp.Or(m.When.Text, either(i == 0, "always", "otherwise")), cmp.Or(m.Corrupt.Text, "0"), cmp.Or(m.Omit.Text, "0"),
			cmp.Or(m.Catch.Text, "0"), cmp.Or(m.Spurious.Text, "0"), say.Percent(share.Probability))
	}
	r.table(t, "modes")
	return nil
}
