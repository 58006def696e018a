package diagram

import (
	"maps"
	"slices"
	"strings"

	"mama/model"
	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
)

// silence is what one caller does without news, where that is not the usual thing.
type silence map[model.Policy][]string // the services, by policy

var drawnPolicies = []model.Policy{model.Stop, model.Stay, model.Leave}

// silences holds each caller's, by its name.
type silences struct {
	byCaller map[string]silence
	// shared is the policy that many callers all have, which the legend says once in place of their tags.
	shared model.Policy
}

// silencesOf finds what each caller does. It decides at every level of the services that it calls.
func silencesOf(m *model.Model, a *model.Architecture) silences {
	if a == nil || a.Silence.Every == "" && len(a.Silence.Services) == 0 {
		return silences{}
	}
	choices := m.Choices()
	byCaller := map[string]silence{}
	used := map[model.Policy]bool{}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		seen := map[string]bool{}
		var decide func(name string)
		decide = func(name string) {
			if seen[name] || !slices.Contains(choices, name) {
				return
			}
			seen[name] = true
			policy := m.SilenceOf(a, name)
			used[policy] = true
			if policy != m.UsualSilence(name) {
				if byCaller[t.Name] == nil {
					byCaller[t.Name] = silence{}
				}
				byCaller[t.Name][policy] = append(byCaller[t.Name][policy], name)
			}
			if s := m.Service(name); s != nil {
				for _, member := range s.Members() {
					if m.Service(member) != nil {
						decide(member)
					}
				}
			}
		}
		for j := range t.Entries {
			for _, target := range t.Dependencies(&t.Entries[j]) {
				decide(target)
			}
		}
	}
	const mostTags = 3
	if len(used) == 1 && len(byCaller) > mostTags {
		return silences{shared: slices.Collect(maps.Keys(used))[0]}
	}
	return silences{byCaller: byCaller}
}

// policyTag is a word in a pill whose right end is at a point.
func policyTag(word string, end geom.Point) []scene.Shape {
	font := scene.Font{Size: 9, Bold: true}
	width := geom.RoundUp(font.Width(word)+10, 1)
	box := geom.XYWH(end.X-width, end.Y-6, width, 12)
	return []scene.Shape{
		scene.Filled(geom.Box(box, 6), scene.Management).Outlined(scene.Management, 1).Tinted(0.88),
		font.Text(word, box.Center().Sub(geom.Pt(0, 0.5)), scene.Center, scene.Management),
	}
}

// tag sits on the top edge of a caller's box.
func (s silences) tag(caller model.Ref, box geom.Rect) (scene.Element, bool) {
	own := s.byCaller[caller.Name]
	if own == nil || caller.Kind != model.KindTask {
		return scene.Element{}, false
	}
	var words, tips []string
	for _, policy := range drawnPolicies {
		if services := own[policy]; services != nil {
			words = append(words, string(policy))
			tips = append(tips, strings.Join(services, ", ")+": "+policy.Meaning())
		}
	}
	shapes := policyTag(strings.Join(words, ", "), geom.Pt(box.Max.X-boxPadding, box.Min.Y))
	return scene.Element{Item: scene.Item{Ref: caller, Box: shapes[0].Bounds(), Tip: particulars(tips...)}, Detail: scene.Close, Shapes: shapes}, true
}

func (s silences) keys() legend.Keys {
	var keys legend.Keys
	keys.AddIf(s.shared != "", legend.Key{Meaning: s.shared.Meaning()})
	for _, policy := range drawnPolicies {
		used := false
		for _, own := range s.byCaller {
			used = used || own[policy] != nil
		}
		keys.AddIf(used, legend.Key{Sample: policyTag(string(policy), legend.SampleBox.Center()), Meaning: policy.Meaning()})
	}
	return keys
}
