package yamltext

import (
	"strings"

	"go.yaml.in/yaml/v3"
)

// block writes a collection whose entries each start a line. An entry owns the
// comments above it, and those below that are indented further.
func (p *patcher) block(typed *span, slots []slot) (text string, end int) {
	margin := p.margin(typed.content)
	ends := make([]int, len(typed.entries))
	for i, e := range typed.entries {
		ends[i] = p.blockEnd(e, len(margin))
	}
	var out strings.Builder
	closed := false // a blank line here would join the scalar above
	write := func(lead, text string) {
		if closed || out.Len() == 0 {
			lead = strings.TrimLeft(lead, "\n")
		}
		out.WriteString(lead + margin + text + "\n")
		closed = false
	}
	for _, s := range slots {
		if s.typed < 0 {
			lead := ""
			if typed == p.root && s.after.Kind == Mapping {
				lead = "\n"
			}
			write(lead, p.blockEntry(typed, s.after.Key, fresh(s.after)))
			continue
		}
		e := typed.entries[s.typed]
		lead := ""
		if s.typed > 0 {
			lead = p.text[min(ends[s.typed-1]+1, p.lineStart(e.start)):p.lineStart(e.start)]
		}
		now := p.entry(typed, s, ends[s.typed])
		for _, comment := range now.strays {
			write(lead, comment)
			lead = ""
		}
		if !s.goes() {
			write(lead, now.text)
			closed = p.keepsBlankLines(e.value)
		} else if strings.TrimSpace(lead) != "" {
			out.WriteString(lead)
		}
	}
	return strings.TrimPrefix(strings.TrimSuffix(out.String(), "\n"), margin), ends[len(ends)-1]
}

// blockEnd is the end of the last line of an entry.
func (p *patcher) blockEnd(e entry, indent int) int {
	end := p.lineEnd(e.value.end)
	for next := end; next < len(p.text); {
		line := p.text[next+1 : p.lineEnd(next+1)]
		next += 1 + len(line)
		content := strings.TrimLeft(line, " \t")
		deeper := len(line)-len(content) > indent
		if content == "" && !deeper {
			continue
		}
		if !deeper || content != "" && content[0] != '#' {
			break
		}
		end = next
	}
	return end
}

// blockEntry writes a new entry of a block, without the margin of its first line.
func (p *patcher) blockEntry(parent *span, key string, value *yaml.Node) string {
	alone := &yaml.Node{Kind: parent.raw.Kind, Content: []*yaml.Node{value}}
	if alone.Kind == yaml.MappingNode {
		alone.Content = []*yaml.Node{quotedIfLong(scalar(key, false)), value}
	}
	return indented(p.lines(alone), p.margin(parent.content))
}
