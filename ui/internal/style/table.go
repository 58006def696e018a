package style

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/render/table"
)

// Table draws a table.Table. It makes widgets only for the rows in view.
type Table struct {
	View *fyne.Container
	// OnChosen is given the Item of the row that was clicked.
	OnChosen func(item int)

	tips    *Tips
	content table.Table
	columns tableColumns
	stale   bool
	list    *widget.List
	empty   *Text
	header  *fyne.Container
}

// Table makes an empty table.
func (t *Tips) Table() *Table {
	view := &Table{tips: t, empty: Note("").Wrapped()}
	view.list = widget.NewList(func() int { return len(view.content.Rows) }, view.newRow, view.fillRow)
	view.list.HideSeparators = true
	view.list.OnSelected = view.chosen
	view.header = container.New(&view.columns)
	view.View = container.New(tableLayout{view}, view.header, view.list, view.empty)
	return view
}

// Show replaces the content, and chooses no row.
func (t *Table) Show(content table.Table) {
	t.content = content
	t.columns = measureColumns(content)
	t.stale = false
	t.list.UnselectAll()
	message := ""
	if len(content.Rows) == 0 {
		message = strings.TrimSpace(content.Finding + " " + content.Empty)
	}
	t.empty.Set(message)
	SetShown(message != "", t.empty)
	t.View.Layout.Layout(nil, t.View.Size())
	canvas.Refresh(t.View)
}

// Say shows a message in place of the rows.
func (t *Table) Say(message string) { t.Show(table.Table{Empty: message}) }

// Rows returns what the table holds.
func (t *Table) Rows() []table.Row { return t.content.Rows }

// SetStale greys the rows until the next Show.
func (t *Table) SetStale() {
	if !t.stale {
		t.stale = true
		t.list.Refresh()
	}
}

// Choose selects a row as a click would.
func (t *Table) Choose(row int) { t.list.Select(row) }

// Unchoose leaves no row selected.
func (t *Table) Unchoose() { t.list.UnselectAll() }

func (t *Table) chosen(row int) {
	Unfocus() // leave the keys to the diagram
	if rows := t.content.Rows; t.OnChosen != nil && row < len(rows) && rows[row].Item >= 0 {
		t.OnChosen(rows[row].Item)
	} else {
		t.Unchoose()
	}
}

// ToneColor gives the colour of a tone, or the given one for plain news.
func ToneColor(tone table.Tone, plain fyne.ThemeColorName) fyne.ThemeColorName {
	return [...]fyne.ThemeColorName{table.Plain: plain, table.Good: Good, table.Caution: Caution, table.Bad: Bad, table.Muted: Muted}[tone]
}

func (t *Table) newRow() fyne.CanvasObject { return t.tips.Link(container.New(&t.columns), "", nil) }

// fillRow gives the row a tooltip with whatever text is cut short.
func (t *Table) fillRow(index int, object fyne.CanvasObject) {
	if index >= len(t.content.Rows) {
		return
	}
	row := t.content.Rows[index]
	link := object.(*Link)
	cells := link.content.(*fyne.Container)
	if !t.columns.suits(cells.Objects) {
		cells.Objects = t.columns.newCells()
	}
	ink := ToneColor(row.Tone, Ink)
	bar := ToneColor(row.Tone, Accent)
	if t.stale {
		ink = Stale
		bar = Border
	}
	var cutShort []string
	for i, c := range t.columns.list {
		switch cell := cells.Objects[i].(type) {
		case *Text:
			cell.Restyle(row.Cells[c.cell], ink)
			if c.width < c.wanted && textWidth(row.Cells[c.cell]) > c.width {
				cutShort = append(cutShort, strings.TrimSpace(c.Heading+"\n"+row.Cells[c.cell]))
			}
		case *fyne.Container:
			cell.Layout.(*barLayout).share = row.Bar
			cell.Objects[0].(*Fill).Color = bar
			cell.Refresh()
		}
	}
	link.Tip = strings.Join(cutShort, "\n\n")
	link.OnTapped = func() { t.Choose(index) }
	t.columns.Layout(cells.Objects, cells.Size())
}

func (t *Table) headings() []fyne.CanvasObject {
	var headings []fyne.CanvasObject
	for _, c := range t.columns.list {
		lines := Lines()
		for _, line := range c.headingLines(t.columns.twoLines) {
			title := Caption(line).Clipped()
			if c.Figures {
				title.Trailing()
			}
			lines.Add(title)
		}
		if c.Help == "" {
			headings = append(headings, lines)
			continue
		}
		headings = append(headings, t.tips.Link(lines, c.Help, func() {}))
	}
	return headings
}

// tableLayout fits the columns to the width, and puts the header over the rows.
type tableLayout struct{ *Table }

func (tableLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, 2*rowHeight) }

func (t tableLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	refit := size.Width != t.columns.fitted
	if refit {
		t.columns.fit(size.Width)
		Replace(t.header, t.headings()...)
	}
	top := t.header.MinSize().Height + theme.Padding()
	if t.content.IsList() {
		top = 0
	}
	t.header.Resize(fyne.NewSize(size.Width, top))
	t.list.Move(fyne.NewPos(0, top))
	t.list.Resize(fyne.NewSize(size.Width, max(size.Height-top, 0)))
	t.empty.Resize(size)
	if refit {
		t.list.Refresh()
	}
}

type barLayout struct{ share float64 }

func (*barLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, 9) }

func (b *barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Move(fyne.NewPos(Gap, 0))
	objects[0].Resize(fyne.NewSize(max(1, (size.Width-2*Gap)*float32(b.share)), size.Height))
}

// Grid draws a short table whole, for a column of paragraphs.
func (t *Tips) Grid(content table.Table) fyne.CanvasObject {
	view := t.Table()
	view.Show(content)
	return Sized(0, view.FullHeight(), view.View)
}

// FullHeight is enough for every row, under a heading of two lines.
func (t *Table) FullHeight() float32 {
	return float32(len(t.content.Rows)+2) * (rowHeight + theme.Padding())
}
