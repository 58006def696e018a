package diagram

import (
	"slices"
	"strings"

	"mama/model"
	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
)

// silence is what one caller does without news, where that is not to stop.
type silence map[model.Policy][]string // the services, by policy

var drawnPolicies = []model.Policy{model.Stay, model.Leave}

// silencesOf gives each caller's, by name. It decides at every level of the services that it calls.
func silencesOf(m *model.Model, a *model.Architecture) map[string]silence {
	if a == nil || a.Silence.Every == "" && len(a.Silence.Services) == 0 {
		return nil
	}
	choices, silences := m.Choices(), map[string]silence{}
	for i := range m.Tasks {
		t, seen := &m.Tasks[i], map[string]bool{}
		var decide func(name string)
		decide = func(name string) {
			if seen[name] || !slices.Contains(choices, name) {
				return
			}
			seen[name] = true
			if policy := a.SilenceOf(name); policy != model.Stop {
				if silences[t.Name] == nil {
					silences[t.Name] = silence{}
				}
				silences[t.Name][policy] = append(silences[t.Name][policy], name)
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
	return silences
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

// tag sits on the top edge of the caller's box.
func (s silence) tag(caller model.Ref, box geom.Rect) scene.Element {
	var words, tips []string
	for _, p := range drawnPolicies {
		if services := s[p]; services != nil {
			words, tips = append(words, string(p)), append(tips, strings.Join(services, ", ")+": "+p.Meaning())
		}
	}
	shapes := policyTag(strings.Join(words, ", "), geom.Pt(box.Max.X-boxPadding, box.Min.Y))
	return scene.Element{Item: scene.Item{Ref: caller, Box: shapes[0].Bounds(), Tip: particulars(tips...)}, Detail: scene.Close, Shapes: shapes}
}

func silenceKeys(silences map[string]silence) []legend.Key {
	var keys legend.Keys
	for _, p := range drawnPolicies {
		used := false
		for _, s := range silences {
			used = used || s[p] != nil
		}
		keys.AddIf(used, legend.Key{Sample: policyTag(string(p), legend.SampleBox.Center()), Meaning: p.Meaning()})
	}
	return keys
}
