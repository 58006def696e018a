package diagram

import (
	"maps"
	"slices"

	"mama/model"
	"mama/render/internal/board"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

// needs says how each entry depends on each of its targets.
type needs struct {
	byCall map[model.Ref]need
	// aside counts the callers of each target, such as telemetry, that many call and none needs.
	// Its lines would cross all the others, so they show only while one of their ends is chosen.
	aside map[string]int
}

type need struct {
	model.Dependence
	made float64 // the share of requests that wait for the target
}

// The numbers of callers from which a target stands aside: if none needs it, and in any case.
const (
	fewestAside = 5
	alwaysAside = 25
)

func needsIn(m *model.Model) needs {
	optional := map[string]bool{}
	for _, s := range m.Services {
		optional[s.Name] = s.Optional
	}
	n := needs{byCall: map[model.Ref]need{}, aside: map[string]int{}}
	needed := map[string]bool{}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for j := range t.Entries {
			for _, traffic := range t.Traffic(&t.Entries[j]) {
				dependence := traffic.Dependence(m.Rules, optional[traffic.Target])
				n.byCall[callRef(t.Entries[j].Name, traffic.Target)] = need{dependence, traffic.Made}
				n.aside[traffic.Target]++
				if dependence == model.Required || dependence == model.Occasional {
					needed[traffic.Target] = true
				}
			}
		}
	}
	maps.DeleteFunc(n.aside, func(target string, callers int) bool {
		return callers < fewestAside || needed[target] && callers < alwaysAside
	})
	return n
}

// callersNote stands in for the lines to a target that is aside.
func (n needs) callersNote(target string) string {
	if callers := n.aside[target]; callers > 0 {
		return say.Counted(callers, "caller")
	}
	return ""
}

// The dashes of calls that a request does not always need.
var (
	occasionalDash = scene.Dash{On: 3, Off: 3.5}
	backgroundDash = scene.Dotted
)

// What those mean, in legends.
const (
	occasionalMeaning = "occasional: only some requests need it"
	backgroundMeaning = "background: no request waits for it"
	asideMeaning      = "n callers: their calls are not drawn"
)

// restyle shows on a link how its caller needs its target.
func (n needs) restyle(l *board.Link, call model.Ref) {
	switch need := n.byCall[call]; need.Dependence {
	case model.Occasional:
		l.Pen.Dash = occasionalDash
		l.Tip = particulars(l.Tip, "occasional: "+say.Percent(need.made)+" of requests need it")
	case model.Background:
		l.Pen.Dash = backgroundDash
		l.Tip = particulars(l.Tip, backgroundMeaning)
	}
	if n.aside[call.Name] > 0 {
		l.Detail = scene.OnlyMarked
		l.Late = true
	}
}

// needKeys explains what [needs.restyle] has done to some links.
func needKeys(links []board.Link) legend.Keys {
	var keys legend.Keys
	dashed := func(dash scene.Dash, meaning string) {
		used := slices.ContainsFunc(links, func(l board.Link) bool {
			return l.Ref.Kind == model.KindCall && l.Pen.Dash == dash && l.Detail != scene.OnlyMarked
		})
		keys.AddIf(used, legend.Pen(scene.Pen{Role: scene.Line, Width: lineWidth, Dash: dash}, meaning))
	}
	dashed(occasionalDash, occasionalMeaning)
	dashed(backgroundDash, backgroundMeaning)
	keys.AddIf(slices.ContainsFunc(links, func(l board.Link) bool { return l.Detail == scene.OnlyMarked }), legend.Key{Meaning: asideMeaning})
	return keys
}
