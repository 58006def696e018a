package page

import (
	"slices"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/table"
)

const (
	columnGap  = 16.0
	rowPadding = 4.0
	// barShare is the share of the page's column that a table's bars take.
	barShare = 0.16
	// mostLines keeps a row shorter than a page.
	mostLines = 12
	// shortTable is the most rows that are kept on one page.
	shortTable = 10
)

var headFont = scene.Font{Size: scene.Small.Size, Bold: true}

// toneRole is the colour of a row or a figure.
func toneRole(tone table.Tone) scene.Role {
	return [...]scene.Role{table.Plain: scene.Ink, table.Good: scene.Good, table.Caution: scene.Caution, table.Bad: scene.Bad, table.Muted: scene.Muted}[tone]
}

// Table adds the rows of a table, as wide as the column. Long cells wrap, and the
// headings repeat on each page. A table of sentences is a list.
func (d *Document) Table(t table.Table) {
	if t.IsList() {
		for _, row := range t.Rows {
			d.Bullets(row.Cells[0])
		}
		return
	}
	t = withinWidth(t, d.Width())
	g := newGrid(t, d.Width())
	var headings table.Row
	for _, column := range t.Columns {
		headings.Cells = append(headings.Cells, column.Heading)
	}
	head := g.row(headings, headFont)
	head.above = space
	head.keepWithNext = true
	head.shapes = append(head.shapes, rule(head.height, d.Width(), scene.Line))
	d.add(head)
	for i, cells := range t.Rows {
		row := g.row(cells, scene.Small)
		row.shapes = append(row.shapes, rule(row.height, d.Width(), scene.Border).Faded(0.4))
		row.heading = &head
		row.keepWithNext = i < len(t.Rows)-1 && (len(t.Rows) <= shortTable || i < 2 || i >= len(t.Rows)-3)
		d.add(row)
	}
}

// withinWidth drops minor columns, from the last, until no figure and no word need be cut.
func withinWidth(t table.Table, total float64) table.Table {
	for i := len(t.Columns) - 1; i >= 0 && leastWidth(t, total) > total; i-- {
		if !t.Columns[i].Minor {
			continue
		}
		t.Columns = slices.Delete(slices.Clone(t.Columns), i, i+1)
		t.Rows = slices.Clone(t.Rows)
		for j, row := range t.Rows {
			t.Rows[j].Cells = slices.Delete(slices.Clone(row.Cells), i, i+1)
		}
	}
	return t
}

func leastWidth(t table.Table, total float64) float64 {
	const leastWrapped = 110 // for a column of words
	least := columnGap * float64(len(t.Columns)-1)
	for i, column := range t.Columns {
		width := 0.0
		for _, row := range t.Rows {
			width = max(width, scene.Small.Width(row.Cells[i])+1)
		}
		if !column.Figures {
			width = min(width, leastWrapped)
		}
		least += max(width, wrappedWidth(column.Heading))
		if column.Bars {
			least += barShare*total + columnGap/2
		}
	}
	return least
}

// grid is a table's columns, with their widths.
type grid struct {
	columns       []table.Column
	widths        []float64
	barWidth, gap float64
}

// newGrid gives every column what it wants if all fit, and shares out the rest.
// Otherwise headings wrap first, and then the widest columns.
func newGrid(t table.Table, total float64) grid {
	g := grid{columns: t.Columns, barWidth: barShare * total}
	total -= columnGap * float64(len(t.Columns)-1)
	var narrow []float64
	for i, column := range t.Columns {
		width := wrappedWidth(column.Heading)
		for _, row := range t.Rows {
			width = max(width, scene.Small.Width(row.Cells[i])+1)
		}
		narrow = append(narrow, width)
		g.widths = append(g.widths, max(width, headFont.Width(column.Heading)+1))
		if column.Bars {
			total -= g.barWidth + columnGap/2
		}
	}
	if sum(g.widths) > total {
		g.widths = narrow
	}
	for limit := slices.Max(g.widths); sum(g.widths) > total; {
		limit *= 0.98
		for i := range g.widths {
			g.widths[i] = min(g.widths[i], limit)
		}
	}
	// The columns spread out evenly, but not so far that the eye loses its row.
	const widestGap = 100
	g.gap = min(columnGap+(total-sum(g.widths))/float64(max(len(t.Columns)-1, 1)), widestGap)
	return g
}

// wrappedWidth is the least width at which a heading takes two lines, with no word cut.
func wrappedWidth(heading string) float64 {
	least := headFont.Width(heading)
	for i, r := range heading {
		if r == ' ' {
			least = min(least, max(headFont.Width(heading[:i]), headFont.Width(heading[i+1:])))
		}
	}
	return least + 1
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

func (g grid) row(row table.Row, font scene.Font) strip {
	var s strip
	left := 0.0
	tallest := 1
	for i, cell := range row.Cells {
		lines := wrapWithin(font, cell, g.widths[i], mostLines)
		x := left
		align := scene.Left
		if g.columns[i].Figures {
			x = left + g.widths[i]
			align = scene.Right
		}
		for j, line := range lines {
			s.shapes = append(s.shapes, font.Text(line, geom.Pt(x, rowPadding+(float64(j)+0.5)*font.Leading()), align, toneRole(row.Tone)))
		}
		left += g.widths[i]
		tallest = max(tallest, len(lines))
		if g.columns[i].Bars {
			s.shapes = append(s.shapes, g.bar(row, left+columnGap/2)...)
			left += g.barWidth + columnGap/2
		}
		left += g.gap
	}
	s.height = float64(tallest)*font.Leading() + 2*rowPadding
	return s
}

func (g grid) bar(row table.Row, left float64) []scene.Shape {
	if row.Bar <= 0 {
		return nil
	}
	role := scene.Accent
	if row.Tone != table.Plain {
		role = toneRole(row.Tone)
	}
	return []scene.Shape{scene.Filled(geom.Box(geom.XYWH(left, rowPadding+2, max(row.Bar*g.barWidth, 1), scene.Small.Size), 0), role)}
}
