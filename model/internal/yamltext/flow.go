package yamltext

import (
	"cmp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// gap is the text between two entries in brackets, without its comma.
type gap struct {
	trail string // the rest of the line of the entry before it
	lead  string // from there to the next entry
	comma bool
}

func (p *patcher) gap(from, to int) gap {
	var g gap
	var text strings.Builder
	for line := range strings.Lines(p.text[from:to]) {
		if i := strings.IndexAny(line, ",#"); i >= 0 && line[i] == ',' {
			line = line[:i] + line[i+1:]
			g.comma = true
		}
		text.WriteString(line)
	}
	g.lead = text.String()
	if i := strings.IndexByte(g.lead, '\n'); i >= 0 {
		g.trail = g.lead[:i]
		g.lead = g.lead[i:]
	}
	return g
}

// flowText is a collection in brackets as it is written.
type flowText struct {
	strings.Builder
	newLine   string // a line end and the margin of an entry
	inComment bool
}

// space writes white space and comments, on a new line if the last ends in a comment.
func (t *flowText) space(text string) {
	if t.inComment && !strings.HasPrefix(text, "\n") {
		text = t.newLine + strings.TrimLeft(text, " ")
	}
	if strings.HasPrefix(text, "#") {
		text = " " + text
	}
	t.WriteString(text)
	t.inComment = strings.Contains(text[strings.LastIndexByte(text, '\n')+1:], "#")
}

// flow writes a collection in brackets. An entry owns the comments above it and the one at the end of its line.
func (p *patcher) flow(typed *span, slots []slot) string {
	gaps := make([]gap, 0, len(typed.entries)+1)
	from := typed.content + 1
	for _, e := range typed.entries {
		gaps = append(gaps, p.gap(from, e.start))
		from = e.value.end
	}
	last := p.gap(from, typed.end-1)
	gaps = append(gaps, last)

	out := flowText{}
	usualLead := " "
	line := p.text[p.lineStart(typed.content):typed.content]
	out.newLine = "\n  " + line[:len(line)-len(strings.TrimLeft(line, " "))]
	if n := len(typed.entries); n > 0 && strings.HasPrefix(gaps[n-1].lead, "\n") {
		out.newLine = "\n" + p.margin(typed.entries[n-1].start)
		usualLead = out.newLine
	}
	left := 0
	for _, s := range slots {
		if !s.goes() {
			left++
		}
	}
	out.WriteByte(p.text[typed.content])
	out.space(gaps[0].trail)
	first := true
	for _, s := range slots {
		now := edited{}
		lead := usualLead
		trail := ""
		if s.typed < 0 {
			now.text = p.flowEntry(typed, s.after)
		} else {
			now = p.entry(typed, s, typed.entries[s.typed].value.end)
			lead = gaps[s.typed].lead
			trail = gaps[s.typed+1].trail
		}
		if s.goes() {
			now.strays = append(append(commentsOf(lead), now.strays...), commentsOf(trail)...)
		}
		for _, comment := range now.strays {
			out.space(out.newLine + comment)
		}
		if s.goes() {
			continue
		}
		switch {
		case first && !strings.Contains(lead+gaps[0].lead, "\n"):
			lead = gaps[0].lead
		case s.typed == 0:
			lead = cmp.Or(lead, usualLead)
		}
		out.space(lead)
		out.WriteString(now.text)
		first = false
		left--
		if left > 0 || last.comma {
			if strings.HasSuffix(now.text, ":") {
				out.WriteByte(' ') // or the colon and the comma would join the key
			}
			out.WriteByte(',')
		}
		out.space(trail)
	}
	out.space(last.lead)
	out.WriteByte(p.text[typed.end-1])
	return out.String()
}

func (p *patcher) flowEntry(parent *span, n *Node) string {
	if parent.raw.Kind == yaml.MappingNode {
		return p.inlinePair(scalar(n.Key, false), fresh(n))
	}
	return p.inline(fresh(n))
}

// commentsOf lists whatever follows a # on each line.
func commentsOf(text string) []string {
	var comments []string
	for line := range strings.SplitSeq(text, "\n") {
		if i := strings.IndexByte(line, '#'); i >= 0 {
			comments = append(comments, line[i:])
		}
	}
	return comments
}
