package answers

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/look"
)

// Outcomes is what becomes of the messages of the pipeline in view.
type Outcomes struct {
	*live
	// Result is nil while there is none. OnResult is called when it changes.
	Result   *analysis.PipelineResult
	OnResult func()

	view, headline fyne.CanvasObject
	table          *look.Table
	scope          *look.Tabs
	figure, basis  *look.Text
}

func newOutcomes(s *Surroundings) *Outcomes {
	o := &Outcomes{OnResult: func() {}, figure: look.Display(say.None).Clipped(), basis: look.Small("").Wrapped()}
	o.live = newLive(s, func() { o.solve(false) })
	o.table = look.NewTable(look.Heading{Title: "STAGE"}, figures("STATES", 70), figures("INPUT", 80), figures("CORRECT\nEMISSION", 92),
		figures("INCORRECT\nEMISSION", 92), figures("CORRECT\nOMISSION", 92), figures("INCORRECT\nOMISSION", 92), figures("NO WRONG\nACTION", 92))
	o.table.OnChosen = func(row int) {
		s.Workspace.Select(model.Ref{Kind: model.KindStage, Name: o.table.Rows()[row].Cells[0], Owner: s.Workspace.Pipeline})
	}
	o.scope = s.Tips.Tabs("Overall", "Each stage alone")
	o.scope.OnChanged = func(int) { o.table.SetRows(o.rows(), "") }
	simulate := s.Tips.Button("Simulate", theme.MediaFastForwardIcon(), "Follow single messages through every copy, to check the assumption that each stage's input is Poisson",
		func() { o.solve(true) })
	o.view = o.table.View
	o.headline = look.Inset(look.Gap, 2, container.NewVBox(look.Lines(look.Caption("NO WRONG ACTION"), o.figure, o.basis),
		o.scope.Strip, look.Beside(simulate, o.progress.View)))
	return o
}

func (o *Outcomes) solve(simulate bool) {
	name := o.Workspace.Pipeline
	if name == "" {
		o.show(nil, nil)
		return
	}
	o.table.SetStale()
	o.figure.Restyle(o.figure.String(), look.Stale)
	analyze(o.job, o.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.PipelineResult, error) {
		if simulate {
			return analysis.SimulatePipeline(ctx, m, name, analysis.PipelineRun{}, options)
		}
		return analysis.Pipeline(ctx, m, name, options)
	}, o.show)
}

func (o *Outcomes) show(r *analysis.PipelineResult, err error) {
	o.Result = r
	o.table.SetRows(o.rows(), look.Trouble(err, "There are no figures until there is a stage."))
	if r == nil || len(r.Order) == 0 {
		o.figure.Restyle(say.None, look.Stale)
		o.basis.Set("")
	} else {
		name := r.Order[len(r.Order)-1]
		last, basis := r.Stages[name], "Overall, at "+name
		if last.Sampling != nil {
			basis = "Simulated, within " + say.Optional(last.Sampling.Overall.NoWrongAction, say.Figure)
		}
		o.figure.Restyle(say.Optional(last.Overall.NoWrongAction, say.Probability), look.Ink)
		o.basis.Set(basis)
	}
	o.OnResult()
}

func (o *Outcomes) rows() []look.Row {
	if o.Result == nil {
		return nil
	}
	var rows []look.Row
	for _, name := range o.Result.Order {
		stage := o.Result.Stages[name]
		shares := []analysis.Outcomes{stage.Overall, stage.Local}[o.scope.Current()]
		cells := []string{name, fmt.Sprint(stage.States), say.Figure(stage.InputRate)}
		for _, share := range shares.List() {
			cells = append(cells, say.Optional(share, say.Probability))
		}
		rows = append(rows, look.Row{Cells: cells})
	}
	return rows
}
