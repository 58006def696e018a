package answers

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
)

// Page is a question with a chart and a table for its answer. A bar and its row are chosen together.
type Page struct {
	*live
	View  fyne.CanvasObject
	Table *style.Table
	Chart *pane.Chart
	// finding is the answer in a sentence, and note says how to read it.
	finding, note *style.Text
}

func newPage(s *Surroundings, update func()) *Page {
	p := &Page{Table: s.Tips.Table(), Chart: pane.NewChart(s.Tips), finding: style.Body("").Bold().Wrapped(), note: style.Note("").Wrapped()}
	p.live = newLive(s, func() {
		p.Table.SetStale()
		p.Chart.SetStale()
		update()
	})
	p.Table.Say("Working it out…")
	p.Chart.OnClick = func(ref model.Ref) {
		for i, row := range p.Table.Rows() {
			if ref == plot.Row(row.Item) {
				p.Table.Choose(i)
				return
			}
		}
	}
	return p
}

// arrange puts the controls over the chart, which takes a share of the height, and the table under it.
func (p *Page) arrange(chartShare float64, controls ...fyne.CanvasObject) {
	p.arrangeUnder(chartShare, container.NewHScroll(style.Beside(style.InRow(controls...), p.progress.View)))
}

// arrangeUnder is like arrange, for a form that has the progress in it.
func (p *Page) arrangeUnder(chartShare float64, form fyne.CanvasObject) {
	split := container.NewVSplit(p.Chart.View, style.Inset(style.Gap, 0, notedLayout{finding: p.finding, table: p.Table, note: p.note}.container()))
	split.Offset = chartShare
	p.View = style.Below(style.Inset(style.Gap, 3, form), split)
}

func (p *Page) fail(err error) {
	p.Chart.Set(nil)
	p.Table.Say(style.Trouble(err, ""))
	p.finding.Hide()
	p.note.Set("")
}

func (p *Page) show(chart *plot.Plot, t table.Table) {
	p.Chart.Set(chart)
	p.Table.Show(t)
	p.finding.Set(t.Finding)
	style.SetShown(t.Finding != "" && len(t.Rows) > 0, p.finding)
	t.Finding = ""
	p.note.Restyle(remarks(t), style.Muted)
	p.View.Refresh()
}

// showWithBars draws a table's bars as the chart, and so not in the table too.
func (p *Page) showWithBars(t table.Table) {
	var chart *plot.Plot
	if len(t.Rows) > 0 {
		chart = plot.Table(t)
	}
	for i := range t.Columns {
		t.Columns[i].Bars = false
	}
	p.show(chart, t)
}

// choice is a drop-down list of fixed options, which starts at the first.
func (p *Page) choice(width float32, options ...string) (*style.Chooser, fyne.CanvasObject) {
	c := p.Tips.Chooser("", func() []string { return options }, func(string) { p.refresh() })
	c.SetValue(options[0])
	return c, style.Sized(width, 0, c.View())
}
