package scene

import (
	"strings"

	"mama/render/geom"
	"mama/render/internal/typeset"
	"mama/render/say"
)

// Font is a size and a weight.
type Font struct {
	Size float64
	Bold bool
}

// The type scale.
var (
	Display = Font{28, true}
	Title   = Font{20, true}
	Heading = Font{15, true}
	Name    = Font{13, true}
	Body    = Font{13, false}
	Small   = Font{11, false}
	Tiny    = Font{10, false}
)

// Align says which part of a text is at its anchor.
type Align uint8

// The alignments.
const (
	Left Align = iota
	Center
	Right
)

// Text is one line of glyphs.
type Text struct {
	Line   *typeset.Line
	Origin geom.Point // the start of the baseline
	Size   float64
}

// Bounds returns the room that the text takes.
func (t Text) Bounds() geom.Rect {
	return geom.XYWH(t.Origin.X, t.Origin.Y-0.9*t.Size, t.Line.Width*t.Size, 1.15*t.Size)
}

// Text makes one line of text whose capitals are centred on the height of at.
func (f Font) Text(text string, at geom.Point, align Align, role Role) Shape {
	const halfCapital = 0.345
	line := typeset.Set(text, f.Bold)
	origin := geom.Pt(at.X-line.Width*f.Size*float64(align)/2, at.Y+halfCapital*f.Size)
	return Shape{Text: Text{line, origin, f.Size}, Fill: Paint{Role: role}}
}

// Width measures text.
func (f Font) Width(text string) float64 { return typeset.Set(text, f.Bold).Width * f.Size }

// Leading is the distance from one line to the next.
func (f Font) Leading() float64 { return f.Size * 1.4 }

// split cuts text after as many characters as fit, and at least one.
func (f Font) split(text string, width float64) (head, tail string) {
	all := characters(text)
	start := func(count int) string { return strings.Join(all[:count], "") }
	head = start(min(len(all), max(1, f.mostThatFit(len(all), width, start))))
	return head, text[len(head):]
}

// Wrap breaks text into lines that fit: at line ends, at spaces and, where it must, inside words.
func (f Font) Wrap(text string, width float64) []string {
	fits := func(pair string) bool { return f.Width(pair) <= width }
	var lines []string
	for paragraph := range strings.Lines(text) {
		line := ""
		used := 0.0
		for _, word := range say.Unbroken(strings.Fields(paragraph), fits) {
			if more := f.Width(" ") + f.Width(word); line != "" && used+more <= width {
				line = line + " " + word
				used += more
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			head := word
			tail := ""
			if f.Width(word) > width {
				head, tail = f.split(word, width)
			}
			for tail != "" {
				lines = append(lines, head)
				head, tail = f.split(tail, width)
			}
			line = head
			used = f.Width(head)
		}
		lines = append(lines, line)
	}
	return lines
}
