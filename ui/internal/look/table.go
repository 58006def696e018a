package look

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Heading describes a column of a Table.
type Heading struct {
	Title string  // of one line or two
	Width float32 // 0 shares out what the others leave
	Shows Content
}

// Content is what a column holds.
type Content int

// The contents of a column.
const (
	Words   Content = iota
	Figures         // aligned to the right
	Bars            // each row's Bar
)

// Row is a line of a Table. It has a cell for each column but that of the bars.
type Row struct {
	Cells []string
	Bar   float64 // from 0 to 1
	Color fyne.ThemeColorName
}

// Table is a list with columns. It makes widgets only for the rows in view.
type Table struct {
	View     *fyne.Container
	OnChosen func(row int)
	headings []Heading
	rows     []Row
	stale    bool
	list     *widget.List
	empty    *Text
	header   *fyne.Container
}

// NewTable makes an empty table.
func NewTable(headings ...Heading) *Table {
	t := &Table{headings: headings, empty: Note("").Wrapped()}
	t.list = widget.NewList(func() int { return len(t.rows) }, t.newRow, t.fillRow)
	t.list.HideSeparators = true
	t.list.OnSelected = func(row int) {
		Unfocus() // leave the keys to the diagram
		if t.OnChosen != nil && row < len(t.rows) {
			t.OnChosen(row)
		}
	}
	t.header = container.New(columns(headings))
	for _, h := range headings {
		lines := Lines()
		for line := range strings.SplitSeq(h.Title, "\n") {
			title := Caption(line).Clipped()
			if h.Shows == Figures {
				title.Trailing()
			}
			lines.Add(title)
		}
		t.header.Add(lines)
	}
	t.View = container.NewStack(Below(t.header, t.list), t.empty)
	t.SetRows(nil, "")
	return t
}

// SetRows replaces the rows, and chooses none. The message shows when there are no rows.
func (t *Table) SetRows(rows []Row, message string) {
	t.rows, t.stale = rows, false
	t.list.UnselectAll()
	t.empty.Set(message)
	SetShown(len(rows) == 0, t.empty)
	SetShown(len(rows) > 0, t.header)
	t.View.Refresh()
}

// Rows returns what the table holds.
func (t *Table) Rows() []Row { return t.rows }

// SetStale greys the rows until the next SetRows.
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

func (t *Table) newRow() fyne.CanvasObject {
	row := container.New(columns(t.headings))
	for _, h := range t.headings {
		switch h.Shows {
		case Bars:
			fill := NewFill(Accent)
			fill.Radius = 2
			row.Add(container.New(&barLayout{}, fill))
		case Figures:
			row.Add(Body("").Clipped().Trailing())
		default:
			row.Add(Body("").Clipped())
		}
	}
	return row
}

func (t *Table) fillRow(index int, object fyne.CanvasObject) {
	if index >= len(t.rows) {
		return
	}
	row := t.rows[index]
	ink, bar := Ink, Accent
	if t.stale {
		ink, bar = Stale, Border
	} else if row.Color != "" {
		ink, bar = row.Color, row.Color
	}
	cells := row.Cells
	for _, cell := range object.(*fyne.Container).Objects {
		switch cell := cell.(type) {
		case *Text:
			cell.Restyle(cells[0], ink)
			cells = cells[1:]
		case *fyne.Container:
			cell.Layout.(*barLayout).share, cell.Objects[0].(*Fill).Color = row.Bar, bar
			cell.Refresh()
		}
	}
}

const rowHeight = 20

type columns []Heading

// MinSize is lower than Fyne's for one line of text, and grows only for a title of two.
func (c columns) MinSize(cells []fyne.CanvasObject) fyne.Size {
	var height float32 = rowHeight
	for _, cell := range cells {
		height = max(height, cell.MinSize().Height-2*theme.InnerPadding())
	}
	return fyne.NewSize(0, height)
}

func (c columns) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	const leastFlexible = 90
	var fixed, flexible float32
	for _, h := range c {
		if fixed += h.Width; h.Width == 0 {
			flexible++
		}
	}
	squeeze := min(1, size.Width/(fixed+flexible*leastFlexible))
	var x float32
	for i, cell := range cells {
		width := c[i].Width * squeeze
		if c[i].Width == 0 {
			width = (size.Width - fixed*squeeze) / flexible
		}
		height := cell.MinSize().Height
		cell.Resize(fyne.NewSize(width, height))
		cell.Move(fyne.NewPos(x, (size.Height-height)/2))
		x += width
	}
}

type barLayout struct{ share float64 }

func (*barLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, 9) }

func (b *barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Move(fyne.NewPos(Gap, 0))
	objects[0].Resize(fyne.NewSize(max(1, (size.Width-Gap)*float32(b.share)), size.Height))
}
