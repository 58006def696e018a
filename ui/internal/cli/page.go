package cli

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// pageWidth is where sentences wrap. It is fixed, so that output repeats.
const pageWidth = 96

// page gathers text for a person to read: headings, sentences and tables.
type page struct {
	text strings.Builder
	bold bool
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
	line, indent := lead, uniseg.StringWidth(lead)
	width := indent
	for i, word := range strings.Split(printable(text), " ") {
		size := uniseg.StringWidth(word)
		switch {
		case i == 0:
		case width+1+size > pageWidth:
			p.text.WriteString(line + "\n")
			line, width = strings.Repeat(" ", indent), indent
		default:
			line, width = line+" ", width+1
		}
		line, width = line+word, width+size
	}
	p.text.WriteString(line + "\n")
}

// table adds indented columns. Align has an l or an r for each column, and its
// last letter serves for any more.
func (p *page) table(align string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(printable(cell)))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			cell = printable(cell)
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if align[min(i, len(align)-1)] == 'r' {
				line.WriteString("  " + padding + cell)
			} else {
				line.WriteString("  " + cell + padding)
			}
		}
		p.text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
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
