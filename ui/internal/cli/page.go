package cli

import (
	"fmt"
	"math"
	"strconv"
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

// figure gives x to four significant digits.
func figure(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		return strconv.FormatFloat(x, 'e', 3, 64)
	case size >= 999.95:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return fmt.Sprintf("%#.4g", x)
}

// probability is like figure, but keeps two digits of what a value close to 1 lacks.
func probability(p float64) string {
	if p == 1 {
		return "1"
	}
	if p > 0.99 && p < 1 {
		return strconv.FormatFloat(p, 'f', min(int(-math.Log10(1-p))+2, 16), 64)
	}
	return figure(p)
}

// percent gives a share to a tenth of a percent, or closer where that would read as none or all.
func percent(share float64) string {
	x := 100 * share
	if size := math.Abs(x); size > 0 && size < 0.1 {
		return fmt.Sprintf("%.2g%%", x)
	}
	if lack := 100 - x; lack > 1e-10 && lack < 0.1 {
		return fmt.Sprintf("%.*f%%", int(-math.Log10(lack))+2, x)
	}
	return fmt.Sprintf("%.1f%%", x)
}

// duration gives seconds in the unit that suits them.
func duration(seconds float64) string {
	if seconds == 0 {
		return "0"
	}
	for _, unit := range []struct {
		name       string
		size, from float64
	}{{"d", 86400, 2 * 86400}, {"h", 3600, 7200}, {"min", 60, 120}, {"s", 1, 0.9995}, {"ms", 1e-3, 0.9995e-3}} {
		if seconds >= unit.from {
			return fmt.Sprintf("%.3g %s", seconds/unit.size, unit.name)
		}
	}
	return fmt.Sprintf("%.3g us", seconds*1e6)
}

// counted gives "1 path" or "2 paths".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
