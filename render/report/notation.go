package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mama/render/diagram"
	"mama/render/internal/page"
	"mama/render/legend"
	"mama/render/scene"
)

// shorthand is what the diagrams write for readers who know the method, and a slide must spell out.
var shorthand = []struct {
	written *regexp.Regexp
	meaning string
}{
	{regexp.MustCompile(`×`), "×n: n copies"},
	{regexp.MustCompile(`:Proc\b`), "Proc: processor"},
	{regexp.MustCompile(`:AT\b`), "AT: application task"},
	{regexp.MustCompile(`:AGT\b`), "AGT: agent"},
	{regexp.MustCompile(`:MT\b`), "MT: manager"},
	{regexp.MustCompile(`\bMTTF\b`), "MTTF, MTTR: mean time to fail, and to be repaired"},
	{regexp.MustCompile(`\bfails\b`), "fails: the chance that it is down"},
}

// explained draws a diagram with a key to all that it writes, where the window leaves some to tooltips.
func (r *Results) explained(d *diagram.Diagram, marks scene.Marks) page.Diagram {
	return withKeys(d, marks, func(drawn *scene.Scene) *scene.Scene {
		return legend.Of(r.notation(textOf(drawn), textOf(d.Legend)))
	})
}

func textOf(s *scene.Scene) string {
	var texts []string
	if s != nil {
		s.Walk(s.Bounds, scene.Marks{}, func(shape *scene.Shape) {
			if shape.IsText() {
				texts = append(texts, shape.Text.Line.Text)
			}
		})
	}
	return strings.Join(texts, "\n")
}

var word = regexp.MustCompile(`[\pL\pN_]+`)

// notation explains the shorthand and the parameters in a diagram's text, where its own legend does not.
func (r *Results) notation(text, ownLegend string) (keys []legend.Key) {
	const mostParameters = 6
	for _, s := range shorthand {
		if s.written.MatchString(text) && !strings.Contains(ownLegend, s.meaning) {
			keys = append(keys, legend.Key{Meaning: s.meaning})
		}
	}
	words := word.FindAllString(text, -1)
	var values []string
	for _, p := range r.model.Parameters {
		if !slices.Contains(words, p.Name) {
			continue
		}
		value := p.Value.Text
		if x, set := r.Set[p.Name]; set {
			value = strconv.FormatFloat(x, 'g', -1, 64)
		}
		values = append(values, p.Name+" = "+value)
	}
	for _, value := range first(values, mostParameters) {
		keys = append(keys, legend.Key{Meaning: value})
	}
	return keys
}
