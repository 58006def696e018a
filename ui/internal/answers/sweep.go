package answers

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/csvfile"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Sweep plots what comes of varying some numbers, and applies the design that is clicked.
type Sweep struct {
	*Page
	form *axesForm
	plot *style.Chooser
	// chosen is the plot that was asked for, or empty to let the result decide.
	chosen table.SweepBy
	// result answers the question. Both are nil while there is no answer.
	result   *analysis.SweepResult
	question *sweepQuestion
}

// sweepQuestion is all that a sweep's answer depends on.
type sweepQuestion struct {
	axes []analysis.Axis
	// model has each axis's first value in it, so that applying a design leaves it the same.
	model *model.Model
}

// plotTitles name the plots in the chooser.
var plotTitles = map[table.SweepBy]string{
	table.SweepByCost:    "Cost against downtime",
	table.SweepByBadTime: "Downtime",
	table.SweepByReward:  "Reward",
}

func newSweep(s *Surroundings) *Sweep {
	w := &Sweep{}
	w.Page = newPage(s, w.sweep)
	w.form = newAxesForm(s, w.refresh)
	w.plot = s.Tips.Chooser("a figure", w.plots, func(name string) {
		for by, title := range plotTitles {
			if title == name {
				w.chosen = by
			}
		}
		w.draw()
	})
	w.Table.OnChosen = w.apply
	w.Chart.OnClick = func(ref model.Ref) {
		if place, isRow := plot.RowOf(ref); isRow {
			w.apply(place)
		}
	}
	var another *style.Button
	another = s.Tips.Button("Vary another", theme.ContentAddIcon(), "Sweep every combination with one more number", func() {
		style.Choose(another, w.form.unused(), w.Vary)
	})
	w.arrangeUnder(0.66, container.NewVBox(w.form.View, style.Beside(
		style.InRow(style.Sized(labelWidth, 0, style.Note("Plot")), style.Sized(chooserWidth, 0, w.plot.View()), style.Card(another)), w.progress.View,
		style.Card(s.Tips.Button("Export CSV", theme.DocumentSaveIcon(), "", w.exportCSV)),
		style.Card(s.Tips.Button("Export plot", theme.DocumentSaveIcon(), "", func() { s.SaveChart() })))))
	s.Workspace.On(workspace.Opened, func(workspace.Change) {
		w.chosen = ""
		w.form.setRows(nil)
		w.refresh()
	})
	return w
}

// Vary adds a number to the ones that are swept.
func (w *Sweep) Vary(name string) {
	w.form.vary(name)
	w.refresh()
}

// Axes returns what was swept, if the sweep is up to date.
func (w *Sweep) Axes() []analysis.Axis {
	if w.result == nil || w.stale {
		return nil
	}
	return w.result.Axes
}

// AskedAxes returns what the form says to sweep, whether or not the page has been on view. It is nil if that makes no sense.
func (w *Sweep) AskedAxes() []analysis.Axis {
	q, err := w.ask()
	if err != nil {
		return nil
	}
	return q.axes
}

func (w *Sweep) ask() (*sweepQuestion, error) {
	if len(w.Workspace.Groups()) == 0 {
		return nil, errors.New("there is nothing to sweep until the application has a user group")
	}
	w.form.followModel()
	w.View.Refresh() // the form may have another height
	axes, err := w.form.axes()
	if err != nil {
		return nil, err
	}
	q := &sweepQuestion{axes, w.Workspace.Model().Clone()}
	first := map[string]float64{}
	for _, axis := range axes {
		first[axis.Parameter] = axis.Values[0]
	}
	return q, q.model.Set(first)
}

func (w *Sweep) sweep() {
	q, err := w.ask()
	if err == nil && w.question != nil && reflect.DeepEqual(q.axes, w.question.axes) && q.model.SameMeaning(w.question.model) {
		w.draw()
		return
	}
	w.result = nil
	w.question = nil
	if err != nil {
		w.fail(err)
		return
	}
	analyze(w.job, w.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.SweepResult, error) {
		options.Architecture = ""
		return analysis.Sweep(ctx, m, q.axes, options)
	}, func(r *analysis.SweepResult, err error) {
		if err != nil {
			w.fail(err)
			return
		}
		w.result = r
		w.question = q
		w.draw()
	})
}

func (w *Sweep) plots() []string {
	titles := []string{plotTitles[table.SweepByBadTime], plotTitles[table.SweepByReward]}
	if w.result == nil || findings.HasCosts(w.result) {
		return slices.Insert(titles, 0, plotTitles[table.SweepByCost])
	}
	return titles
}

func (w *Sweep) draw() {
	if w.result == nil {
		return
	}
	view := table.ViewSweep(w.result, w.chosen)
	w.plot.SetValue(plotTitles[view.By])
	t, hasDesigns := view.Designs()
	if !hasDesigns {
		t = pointsWithFindings(view.Result)
	}
	t.Lead += " Click a design to apply it."
	t.Notes = view.Result.Notes
	w.Chart.Mark()
	if place := w.present(); place >= 0 {
		t.Lead += " The present one has a blue ring."
		w.Chart.Mark(plot.Row(place))
	}
	w.show(plot.SweepView(view), t)
}

// pointsWithFindings puts the first crossings and the verdict over the table of points.
func pointsWithFindings(r *analysis.SweepResult) table.Table {
	const mostCrossings = 2
	points, winners := table.Sweep(r)
	findings := []string{points.Finding}
	if len(r.Axes) == 1 {
		for _, row := range winners.Rows[:min(len(winners.Rows), mostCrossings)] {
			findings = append(findings, row.Cells[0])
		}
	}
	points.Finding = strings.TrimSpace(strings.Join(append(findings, table.DesignFinding(r)), " "))
	return points
}

// present is the place of the design that has the model's values and the architecture in view, or -1.
func (w *Sweep) present() int {
	r := w.result
	architecture := w.Workspace.Architecture
	values := map[string]float64{}
	for _, v := range w.form.variables() {
		if v.Architecture == "" || v.Architecture == architecture {
			values[v.Name] = v.Number.Value
		}
	}
	return slices.IndexFunc(r.Points, func(p analysis.SweepPoint) bool {
		return p.Architecture == architecture && r.IsDesign(p) && !slices.ContainsFunc(r.Axes, func(a analysis.Axis) bool {
			x, known := values[a.Parameter] // unless it is another architecture's
			return known && math.Abs(x-p.Parameters[a.Parameter]) > 1e-12*math.Abs(x)
		})
	})
}

// apply writes a design's values into the model, as one step, and brings its architecture into view.
func (w *Sweep) apply(place int) {
	w.Table.Unchoose()
	if w.result == nil {
		return
	}
	p := w.result.Points[place]
	if w.Workspace.Edit("Apply design", func(m *model.Model) ([]model.Ref, error) { return nil, p.Apply(m) }) {
		w.Workspace.ShowArchitecture(p.Architecture)
		if w.result != nil {
			w.note.Restyle("Applied "+table.Design(w.result, p)+". Undo takes the values back.", style.Accent)
		}
	}
}

func (w *Sweep) exportCSV() {
	var table bytes.Buffer
	if w.result != nil && csvfile.Sweep(w.result).Write(&table) == nil {
		w.SaveCSV("sweep", table.Bytes())
	}
}
