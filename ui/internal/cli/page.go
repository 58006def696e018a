package cli

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"mama/model"
	"mama/render/say"
	"mama/render/table"
)

// pageWidth is where sentences wrap. It is fixed, so that output repeats.
const pageWidth = 96

// page gathers text for a person to read: headings, sentences and tables.
type page struct {
	text strings.Builder
	bold bool
	// model is the one that the result is of, if any.
	model *model.Model
	// set holds the parameters that the analysis gave other values.
	set map[string]float64
	// notes qualify the figures, and are kept for the end.
	notes []string
}

// heading starts a section, after a blank line.
func (p *page) heading(format string, args ...any) {
	p.gap()
	title := printable(fmt.Sprintf(format, args...))
	if p.bold {
		title = "\x1b[1m" + title + "\x1b[0m"
	}
	p.text.WriteString(title + "\n")
}

// gap leaves one blank line, except at the top.
func (p *page) gap() {
	if s := p.text.String(); s != "" && !strings.HasSuffix(s, "\n\n") {
		p.text.WriteByte('\n')
	}
}

// paragraph adds wrapped text, after a blank line.
func (p *page) paragraph(format string, args ...any) {
	p.gap()
	p.item("", fmt.Sprintf(format, args...))
}

// item adds wrapped text that hangs from a lead, such as "  - ".
func (p *page) item(lead, text string) {
	line := lead
	indent := uniseg.StringWidth(lead)
	width := indent
	fits := func(pair string) bool { return uniseg.StringWidth(pair) <= pageWidth }
	for i, word := range say.Unbroken(strings.Split(printable(text), " "), fits) {
		size := uniseg.StringWidth(word)
		switch {
		case i == 0:
		case width+1+size > pageWidth:
			p.text.WriteString(line + "\n")
			line = strings.Repeat(" ", indent)
			width = indent
		default:
			line += " "
			width++
		}
		line += word
		width += size
	}
	p.text.WriteString(line + "\n")
}

// grid adds indented columns. A last column of words wraps, where the others leave it room.
func (p *page) grid(columns []table.Column, rows [][]string) {
	const leastWrapped = 32
	widths := make([]int, len(columns))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(printable(cell)))
		}
	}
	for _, row := range rows {
		var line, last string
		for i, cell := range row {
			cell = printable(cell)
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			switch {
			case widths[i] == 0:
			case columns[i].Figures:
				line += "  " + padding + cell
			case i == len(row)-1 && uniseg.StringWidth(line) <= pageWidth-leastWrapped:
				last = cell
			default:
				line += "  " + cell + padding
			}
		}
		if last == "" {
			p.text.WriteString(strings.TrimRight(line, " ") + "\n")
		} else {
			p.item(line+"  ", last)
		}
	}
}

// printable keeps control characters in a name from reaching the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t':
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
