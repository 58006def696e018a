package yamltext

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// splice is a change of the text that leaves its meaning alone, and clears the way for a patch.
type splice struct {
	extent
	text string
}

// spliced applies splices, but for those inside another.
func spliced(text string, splices []splice) string {
	slices.SortFunc(splices, func(a, b splice) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	var out strings.Builder
	done := 0
	for _, s := range splices {
		if s.start >= done {
			out.WriteString(text[done:s.start] + s.text)
			done = s.end
		}
	}
	return out.String() + text[done:]
}

// disturb notes that a value becomes another.
func (p *patcher) disturb(v *span, after *Node) {
	if len(p.aliases[v.raw]) > 0 {
		p.becomes[v.raw] = after
		p.disturbed = append(p.disturbed, v)
	}
}

// disturbAll notes that values go or move, with all that is in them.
func (p *patcher) disturbAll(values ...*span) {
	for _, v := range values {
		if v == nil {
			continue
		}
		p.disturb(v, nil)
		for _, e := range v.entries {
			p.disturbAll(e.key, e.value)
		}
	}
}

// preparations lists what must be done to the text before the patch is right.
func (p *patcher) preparations() []splice {
	splices := p.writeOut
	seen := map[*span]bool{}
	merged := map[*span]bool{}
	for i := 0; i < len(p.disturbed); i++ { //nolint:intrange // writing a merge key out can disturb more
		anchored := p.disturbed[i]
		used := false
		if seen[anchored] {
			continue
		}
		seen[anchored] = true
		for _, a := range p.aliases[anchored.raw] {
			switch {
			case p.following[a.span] && p.becomes[anchored.raw] != nil:
				used = true
			case a.mergedInto == nil || !slices.ContainsFunc(a.mergedInto.entries, entry.merges):
				splices = append(splices, p.aliasWrittenOut(a.span))
			case !merged[a.mergedInto]:
				merged[a.mergedInto] = true
				splices = append(splices, p.mergeWrittenOut(a.mergedInto)...)
			}
		}
		if !used {
			splices = append(splices, p.withoutAnchor(anchored))
		}
	}
	if len(splices) == 0 {
		return p.unfold
	}
	return splices
}

func (p *patcher) withoutAnchor(v *span) splice {
	at := v.anchor
	if strings.HasPrefix(p.text[at.end:], " ") {
		at.end++
	} else if strings.HasSuffix(p.text[:at.start], ": ") && strings.HasPrefix(p.text[at.end:], "\n") {
		at.start--
	}
	return splice{extent: at}
}

func (p *patcher) aliasWrittenOut(alias *span) splice {
	return splice{alias.extent, p.inline(flatten(alias.raw))}
}

func (e entry) merges() bool { return e.key != nil && mergeSources(e.key.raw, e.value.raw) != nil }

// mergeIsInTheWay reports whether a change cannot be made by writing keys beside a merge key.
func mergeIsInTheWay(typed *span, before, after *Node) bool {
	if !slices.ContainsFunc(typed.entries, entry.merges) {
		return false
	}
	for _, p := range pairsOf(typed.raw) {
		if !p.merged {
			continue
		}
		key := after.fold(target(p.key).Value)
		was := before.child(key)
		now := after.child(key)
		if was != nil && now == nil {
			return true
		}
		// Merged names come last, and one that was overridden would not.
		if !after.Record && was != nil && (!Equal(was, now) || !slices.EqualFunc(before.Children, after.Children, sameKey)) {
			return true
		}
	}
	return false
}

func sameKey(a, b *Node) bool { return a.Key == b.Key }

// mergeWrittenOut puts the pairs that a mapping's merge keys bring in their place.
func (p *patcher) mergeWrittenOut(mapping *span) []splice {
	var pairs []string
	for _, pair := range effectivePairs(mapping.raw) {
		if pair.merged {
			pairs = append(pairs, p.inlinePair(flatten(pair.key), flatten(pair.value)))
		}
	}
	var splices []splice
	for _, e := range mapping.entries {
		if !e.merges() {
			continue
		}
		p.disturbAll(e.value)
		newLine := "\n" + p.margin(e.start)
		separator := newLine
		text := ""
		if mapping.isFlow() {
			separator = ", "
		}
		for _, comment := range p.commentsIn(e.start, e.value.end) {
			text += " " + comment + newLine
		}
		splices = append(splices, splice{extent{e.start, e.value.end}, text + cmp.Or(strings.Join(pairs, separator), "<<: {}")})
		pairs = nil
	}
	return splices
}

// unfolded gives each pair of a mapping in braces its own line, if they all share their key's.
func (p *patcher) unfolded(e entry) []splice {
	v := e.value
	lineEnd := p.lineEnd(e.start)
	if e.key == nil || !v.isFlow() || v.raw.Kind != yaml.MappingNode || v.end > lineEnd {
		return nil
	}
	text := strings.TrimRight(p.text[e.start:v.content], " ") + p.text[v.end:lineEnd]
	for _, inner := range v.entries {
		value := p.text[inner.value.start:inner.value.end]
		if raw := inner.value.raw; raw.Kind == yaml.ScalarNode && raw.Style == 0 && raw.Anchor == "" {
			value = raw.Value // as it was read, which may be without the spaces after its commas
		}
		text += "\n  " + p.margin(e.start) + strings.TrimRight(p.text[inner.key.start:inner.key.end]+": "+value, " ")
	}
	return []splice{{extent{e.start, lineEnd}, text}}
}
