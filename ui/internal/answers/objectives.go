package answers

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/style"
)

// objectives says whether each is met. While it is on view it forecasts, in the background, how often a window misses it.
type objectives struct {
	*live
	view, answer fyne.CanvasObject
	table        *style.Table
	plot         *illustrated
	finding      *style.Text
	result       *analysis.Result // nil while it is stale
	forecast     *analysis.ForecastResult
}

func newObjectives(s *Surroundings) *objectives {
	o := &objectives{table: s.Tips.Table(), finding: style.Note("").Wrapped()}
	o.live = newLive(s, o.runForecast)
	o.table.OnChosen = o.plotGroup
	o.answer = container.NewBorder(nil, style.Lines(o.finding, o.progress.View), nil, nil, o.table.View)
	o.plot = newIllustrated(s.Tips, o.answer)
	o.view = o.plot.view
	return o
}

func (o *objectives) setStale() {
	o.result = nil
	o.forecast = nil
	o.job.Stop()
	o.finding.Restyle(o.finding.String(), style.Stale)
	o.table.SetStale()
	o.plot.pane.SetStale()
}

func (o *objectives) show(r *analysis.Result, trouble string) {
	o.result = r
	verdicts := table.Table{Empty: trouble}
	if r != nil {
		verdicts = table.Objectives(r, nil)
		verdicts.Empty = "No group has an objective. Select one, and give it an availability or a response time in the inspector."
	}
	o.tabulate(verdicts)
	if len(verdicts.Rows) == 0 {
		o.plot.show(nil)
	}
	o.refresh()
}

func (o *objectives) runForecast() {
	r := o.result
	if r == nil || len(o.table.Rows()) == 0 {
		return
	}
	analyze(o.job, o.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.ForecastResult, error) {
		options.Solver = r.Solver
		return analysis.Forecast(ctx, m, options)
	}, func(f *analysis.ForecastResult, err error) {
		o.forecast = f
		verdicts := table.Objectives(r, f)
		if err != nil {
			o.plot.show(nil)
			verdicts.Finding += " There is no forecast. " + style.Trouble(err, "")
		}
		o.tabulate(verdicts)
		if err == nil {
			o.table.Choose(0)
		}
	})
}

func (o *objectives) tabulate(verdicts table.Table) {
	verdicts.Lead = "" // the headings' tooltips have it
	o.finding.Restyle(remarks(verdicts), style.Ink)
	o.table.Show(verdicts)
	o.answer.Refresh()
}

func (o *objectives) plotGroup(item int) {
	if o.forecast == nil {
		o.table.Unchoose()
		return
	}
	o.plot.show(plot.Forecast(o.forecast, o.result.Groups[item]))
	o.answer.Refresh() // the finding wraps anew beside the plot
}
