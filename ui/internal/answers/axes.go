package answers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/ui/internal/style"
)

// axesForm asks what a sweep varies, in a row for each number.
type axesForm struct {
	*Surroundings
	View    *fyne.Container
	rows    []*axisRow
	changed func()
	// numbers are the variables of the model numbersOf, which never changes.
	numbers   []model.Variable
	numbersOf *model.Model
}

// axisRow asks for one number and its range.
type axisRow struct {
	name             *style.Chooser
	from, to, points *style.Field
	remove           *style.Button
	label            *style.Text
	view             fyne.CanvasObject
}

// The widths that line up the first two controls of each row.
const labelWidth, chooserWidth = 46, 190

func newAxesForm(s *Surroundings, changed func()) *axesForm {
	return &axesForm{Surroundings: s, View: container.NewVBox(), changed: changed}
}

// unused lists the numbers that no row varies.
func (f *axesForm) unused() []string {
	return slices.DeleteFunc(analysis.Sweepable(f.Workspace.Model()), func(name string) bool {
		return slices.ContainsFunc(f.rows, func(row *axisRow) bool { return row.name.Value() == name })
	})
}

// vary adds a row for a number, with a range round its present value.
func (f *axesForm) vary(name string) {
	row := &axisRow{label: style.Note("")}
	field := func() *style.Field {
		field := style.NewField("", "")
		field.OnChanged = func(string) { f.changed() }
		return field
	}
	row.from = field()
	row.to = field()
	row.points = field()
	row.name = f.Tips.Chooser("", f.unused, func(string) {
		f.suggest(row)
		f.changed()
	})
	row.remove = f.Tips.Button("", theme.CancelIcon(), "Stop varying this number", func() {
		f.setRows(slices.DeleteFunc(f.rows, func(other *axisRow) bool { return other == row }))
		f.changed()
	})
	row.view = style.InRow(style.Sized(labelWidth, 0, row.label), style.Sized(chooserWidth, 0, row.name.View()), style.Note("from"), style.Sized(68, 0, row.from),
		style.Note("to"), style.Sized(68, 0, row.to), style.Note("in"), style.Sized(44, 0, row.points), style.Note("points"), row.remove)
	row.name.SetValue(name)
	f.suggest(row)
	f.setRows(append(f.rows, row))
}

func (f *axesForm) setRows(rows []*axisRow) {
	f.rows = rows
	var views []fyne.CanvasObject
	for i, row := range rows {
		row.label.Set([]string{"Vary", "and"}[min(i, 1)])
		style.SetEnabled(len(rows) > 1, row.remove)
		views = append(views, row.view)
	}
	style.Replace(f.View, views...)
}

// variables lists the model's numbers with their values, as far as they can be worked out.
func (f *axesForm) variables() []model.Variable {
	if m := f.Workspace.Model(); m != f.numbersOf {
		resolved, _ := m.Resolve(nil, nil)
		f.numbers = resolved.Variables()
		f.numbersOf = m
	}
	return f.numbers
}

// variable finds the number of a name. Of several, it takes the one in the architecture in view.
func (f *axesForm) variable(name string) (found model.Variable) {
	for _, v := range f.variables() {
		if v.Name == name && (found.Name == "" || v.Architecture == f.Workspace.Architecture) {
			found = v
		}
	}
	return found
}

func (f *axesForm) suggest(row *axisRow) {
	v := f.variable(row.name.Value())
	from, to, points := usualRange(v)
	row.from.Text = v.Written(from).Text
	row.to.Text = v.Written(to).Text
	row.points.Text = strconv.Itoa(points)
	row.view.Refresh()
}

// usualRange goes from half a number to twice it, and has the number itself among its points.
func usualRange(v model.Variable) (from, to float64, points int) {
	x := v.Number.Value
	short := func(x float64) float64 { // without the roundoff of 1 - x
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
		return rounded
	}
	switch {
	case math.IsInf(x, 0):
		return 1, 64, 8
	case v.Whole && x < 6:
		from = max(x-1, min(x, 1))
		return from, x + 2, int(x+2-from) + 1
	case v.Whole:
		return math.Ceil(x / 2), 2 * x, 7
	case v.Probability && x > 0.5:
		return short(1 - 2*(1-x)), short(1 - (1-x)/2), 7
	case v.Probability:
		return 0, cmp.Or(2*x, 0.1), 11
	case x == 0 && v.Seconds:
		return 0, 60, 7
	case x == 0:
		return 0, 1, 11
	}
	return x / 2, 2 * x, 7
}

// followModel drops the rows whose numbers are gone, and makes sure of one.
func (f *axesForm) followModel() {
	names := analysis.Sweepable(f.Workspace.Model())
	if kept := slices.DeleteFunc(slices.Clone(f.rows), func(row *axisRow) bool { return !slices.Contains(names, row.name.Value()) }); len(kept) < len(f.rows) {
		f.setRows(kept)
	}
	if len(f.rows) == 0 && len(names) > 0 {
		f.vary(cmp.Or(pricedCopies(f.Workspace.Model()), f.longestDelay(), names[0]))
	}
}

// longestDelay names a number that is likely to matter, in a model that has no parameters to offer.
func (f *axesForm) longestDelay() string {
	if len(f.Workspace.Model().Parameters) > 0 {
		return ""
	}
	var longest model.Variable
	for _, v := range f.variables() {
		if v.Key == "delay" && v.Number.Value > longest.Number.Value {
			longest = v
		}
	}
	return longest.Name
}

// pricedCopies names the count of the first replicated processor that has a cost, or is empty.
func pricedCopies(m *model.Model) string {
	for _, p := range m.Processors {
		switch {
		case !p.Cost.Given() || !p.Replicas.Given():
		case model.Find(m.Parameters, p.Replicas.Text) != nil:
			return p.Replicas.Text
		default:
			return p.Name + ".replicas"
		}
	}
	return ""
}

// axes reads the form. The points of a count are rounded, so there may be fewer than were asked for.
func (f *axesForm) axes() (axes []analysis.Axis, err error) {
	for _, row := range f.rows {
		axis, err := row.axis()
		if err != nil {
			return nil, fmt.Errorf("the range of %s: %w", row.name.Value(), err)
		}
		if f.variable(axis.Parameter).Whole {
			for i, x := range axis.Values {
				axis.Values[i] = math.Round(x)
			}
		}
		axes = append(axes, axis)
	}
	return axes, nil
}

func (row *axisRow) axis() (analysis.Axis, error) {
	var ends [2]float64
	for i, field := range []*style.Field{row.from, row.to} {
		value, err := model.Number{Text: field.Text}.Compile(func(name string) (func() float64, error) {
			return nil, errors.New(name + " is not a number")
		})
		if err != nil {
			return analysis.Axis{}, fmt.Errorf("%q: %w", field.Text, err)
		}
		ends[i] = value()
	}
	points, err := strconv.Atoi(row.points.Text)
	if err != nil {
		return analysis.Axis{}, errors.New("give a whole number of points")
	}
	return analysis.Range(row.name.Value(), ends[0], ends[1], points)
}
