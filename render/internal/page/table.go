package page

import (
	"slices"

	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// Table is rows of text under headings.
type Table struct {
	// Align has an l or an r for each column, and its last letter serves for any more.
	Align string
	Head  []string
	Rows  [][]string
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Without returns the table less the columns of those headings.
func (t Table) Without(headings ...string) Table {
	kept := Table{Rows: make([][]string, len(t.Rows))}
	for column, heading := range t.Head {
		if slices.Contains(headings, heading) {
			continue
		}
		kept.Head, kept.Align = append(kept.Head, heading), kept.Align+t.alignment(column)
		for i, row := range t.Rows {
			kept.Rows[i] = append(kept.Rows[i], row[column])
		}
	}
	return kept
}

const (
	columnGap  = 16.0
	rowPadding = 4.0
	// mostLines keeps a row shorter than a page.
	mostLines = 12
	// shortTable is the most rows that are kept on one page.
	shortTable = 10
)

var headFont = scene.Font{Size: scene.Small.Size, Bold: true}

// Table adds a table as wide as the column. Long cells wrap, and the headings
// repeat on each page.
func (d *Document) Table(t Table) {
	widths := t.widths(d.Width())
	head := t.row(t.Head, headFont, widths)
	head.above, head.keepWithNext = space, len(t.Rows) > 0
	head.shapes = append(head.shapes, rule(head.height, d.Width(), scene.Line))
	d.add(head)
	for i, cells := range t.Rows {
		row := t.row(cells, scene.Small, widths)
		row.shapes = append(row.shapes, rule(row.height, d.Width(), scene.Border).Faded(0.4))
		row.heading = &head
		row.keepWithNext = i < len(t.Rows)-1 && (len(t.Rows) <= shortTable || i < 2 || i >= len(t.Rows)-3)
		d.add(row)
	}
}

func (t Table) alignment(column int) string { return string(t.Align[min(column, len(t.Align)-1)]) }

// widths gives every column what it wants if all fit, and shares out the rest.
// Otherwise headings wrap first, and then the widest columns.
func (t Table) widths(total float64) []float64 {
	total -= columnGap * float64(len(t.Head)-1)
	cells, widths := make([]float64, len(t.Head)), make([]float64, len(t.Head))
	for i, heading := range t.Head {
		cells[i] = wrappedWidth(heading)
		for _, row := range t.Rows {
			cells[i] = max(cells[i], scene.Small.Width(row[i])+1)
		}
		widths[i] = max(cells[i], headFont.Width(heading)+1)
	}
	if sum(widths) > total {
		widths = cells
	}
	for limit := slices.Max(widths); sum(widths) > total; {
		limit *= 0.98
		for i := range widths {
			widths[i] = min(widths[i], limit)
		}
	}
	// A table that ends in text is not stretched far, since nothing lines up at its right.
	stretch := total / sum(widths)
	if t.alignment(len(widths)-1) == "l" {
		stretch = min(stretch, 2)
	}
	for i := range widths {
		widths[i] *= stretch
	}
	return widths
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

func (t Table) row(cells []string, font scene.Font, widths []float64) strip {
	var s strip
	left, tallest := 0.0, 1
	for i, cell := range cells {
		lines := font.Wrap(cell, widths[i])
		if len(lines) > mostLines {
			lines = append(lines[:mostLines-1], "…")
		}
		x, align := left, scene.Left
		if t.alignment(i) == "r" {
			x, align = left+widths[i], scene.Right
		}
		for j, line := range lines {
			s.shapes = append(s.shapes, font.Text(line, geom.Pt(x, rowPadding+(float64(j)+0.5)*font.Leading()), align, scene.Ink))
		}
		left, tallest = left+widths[i]+columnGap, max(tallest, len(lines))
	}
	s.height = float64(tallest)*font.Leading() + 2*rowPadding
	return s
}
