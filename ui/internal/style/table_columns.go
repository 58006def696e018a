package style

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/render/table"
)

const (
	rowHeight = 20
	// Words may be cut down to leastWords before a minor column goes.
	leastWords = 130
	leastBar   = 36
	fullBar    = 140
	// mostAir is the most spare width that goes between two columns.
	mostAir = 40
)

// tableColumn is a column of text or of bars, with the width that it has been given.
type tableColumn struct {
	table.Column
	cell  int // in a row's cells
	isBar bool
	// widest is the width of its widest cell, and wanted that with its heading's.
	widest, wanted, width float32
}

// tableColumns lays out a row of a table.
type tableColumns struct {
	list     []tableColumn
	twoLines bool    // headings take two lines
	fitted   float32 // the width that has been shared out
}

func textWidth(text string) float32 {
	return fyne.MeasureText(text, theme.TextSize(), fyne.TextStyle{}).Width + 2*theme.InnerPadding() + 2
}

func headingWidth(lines []string) (width float32) {
	for _, line := range lines {
		width = max(width, fyne.MeasureText(line, theme.CaptionTextSize(), fyne.TextStyle{Bold: true}).Width+2*theme.InnerPadding()+2)
	}
	return width
}

// measureColumns measures only the cells that have nearly the most letters, since a table may have thousands of rows.
func measureColumns(t table.Table) tableColumns {
	const mostMeasured = 12
	columns := tableColumns{fitted: -1}
	for i, column := range t.Columns {
		cells := make([]string, len(t.Rows))
		for j, row := range t.Rows {
			cells[j] = row.Cells[i]
		}
		slices.SortFunc(cells, func(a, b string) int { return len(b) - len(a) })
		c := tableColumn{Column: column, cell: i}
		cells = slices.Compact(cells)
		for _, cell := range cells[:min(len(cells), mostMeasured)] {
			c.widest = max(c.widest, textWidth(cell))
		}
		columns.list = append(columns.list, c)
		if column.Bars {
			columns.list = append(columns.list, tableColumn{Column: table.Column{Minor: true}, isBar: true, widest: fullBar})
		}
	}
	return columns
}

// headingLines breaks a heading that is wider than its cells, where that leaves it narrowest.
func (c tableColumn) headingLines(mayBreak bool) []string {
	lines := []string{c.Heading}
	if !mayBreak || headingWidth(lines) <= c.widest {
		return lines
	}
	words := strings.Fields(c.Heading)
	for i := 1; i < len(words); i++ {
		broken := []string{strings.Join(words[:i], " "), strings.Join(words[i:], " ")}
		if headingWidth(broken) < headingWidth(lines) {
			lines = broken
		}
	}
	return lines
}

// fit shares out a width. Where it is short, headings break, then words are cut, and then minor columns go.
func (t *tableColumns) fit(width float32) {
	t.fitted = width
	t.twoLines = false
	spare := width - t.narrowest()
	if spare < 0 {
		t.twoLines = true
		spare = width - t.narrowest()
	}
	for i := len(t.list) - 1; i >= 0 && spare < 0; i-- {
		if c := &t.list[i]; c.Minor {
			spare += c.width
			c.width = 0
		}
	}
	if spare < 0 {
		t.squeeze(-spare)
		return
	}
	for _, bars := range []bool{false, true} {
		spare = t.grow(spare, func(c tableColumn) bool { return c.isBar == bars })
	}
	for i := range t.list {
		if c := &t.list[i]; c.width > 0 && c.Heading != "" {
			c.width += min(spare/float32(len(t.list)), mostAir)
		}
	}
}

// narrowest gives each column the least that it can be read in, and returns the sum.
func (t *tableColumns) narrowest() (sum float32) {
	for i := range t.list {
		c := &t.list[i]
		c.wanted = max(c.widest, headingWidth(c.headingLines(t.twoLines)))
		switch {
		case c.isBar:
			c.width = leastBar
		case c.Figures:
			c.width = c.wanted
		default:
			c.width = min(c.wanted, leastWords)
		}
		sum += c.width + t.gapBefore(i)
	}
	return sum + theme.ScrollBarSmallSize()
}

// gapBefore parts words from the figures on their left, which they would otherwise touch.
func (t *tableColumns) gapBefore(i int) float32 {
	if i > 0 && t.list[i-1].Figures && !t.list[i].Figures && !t.list[i].isBar {
		return 2 * Gap
	}
	return 0
}

// grow widens some columns evenly until each has what it wants, and returns what is left.
func (t *tableColumns) grow(spare float32, among func(tableColumn) bool) float32 {
	var short []*tableColumn
	for i, c := range t.list {
		if among(c) && c.width > 0 && c.width < c.wanted {
			short = append(short, &t.list[i])
		}
	}
	slices.SortFunc(short, func(a, b *tableColumn) int { return cmp.Compare(a.wanted-a.width, b.wanted-b.width) })
	for i, c := range short {
		more := min(c.wanted-c.width, spare/float32(len(short)-i))
		c.width += more
		spare -= more
	}
	return spare
}

// squeeze takes what is lacking from the words, down to a third of their width.
func (t *tableColumns) squeeze(lacking float32) {
	var words float32
	for _, c := range t.list {
		if !c.Figures && c.width >= leastWords/2 {
			words += c.width
		}
	}
	for i, c := range t.list {
		if !c.Figures && c.width >= leastWords/2 {
			t.list[i].width *= max(1-lacking/words, 1.0/3)
		}
	}
}

func (t *tableColumns) newCells() []fyne.CanvasObject {
	cells := make([]fyne.CanvasObject, len(t.list))
	for i, c := range t.list {
		switch {
		case c.isBar:
			fill := NewFill(Accent)
			fill.Radius = 2
			cells[i] = container.New(&barLayout{}, fill)
		case c.Figures:
			cells[i] = Body("").Clipped().Trailing()
		default:
			cells[i] = Body("").Clipped()
		}
	}
	return cells
}

// suits reports whether cells that were made for an earlier content can show this one.
func (t *tableColumns) suits(cells []fyne.CanvasObject) bool {
	return slices.EqualFunc(t.list, cells, func(c tableColumn, cell fyne.CanvasObject) bool {
		text, isText := cell.(*Text)
		return c.isBar != isText && (c.isBar || c.Figures == (text.segment.Style.Alignment == fyne.TextAlignTrailing))
	})
}

// MinSize is lower than Fyne's for one line of text, and grows only for a heading of two.
func (t *tableColumns) MinSize(cells []fyne.CanvasObject) fyne.Size {
	var height float32 = rowHeight
	for _, cell := range cells {
		height = max(height, cell.MinSize().Height-2*theme.InnerPadding())
	}
	return fyne.NewSize(0, height)
}

func (t *tableColumns) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	var x float32
	for i, cell := range cells[:min(len(cells), len(t.list))] {
		width := t.list[i].width
		height := cell.MinSize().Height
		SetShown(width > 0, cell)
		if width > 0 {
			x += t.gapBefore(i)
		}
		cell.Resize(fyne.NewSize(width, height))
		cell.Move(fyne.NewPos(x, (size.Height-height)/2))
		x += width
	}
}
