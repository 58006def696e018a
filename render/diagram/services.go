package diagram

import (
	"strconv"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/legend"
	"mama/render/scene"
)

var memberPen = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.HollowHead}

// service is one with the copies of its members counted, as the application diagram and the fault graph show it.
type service struct {
	model.Service
	sizes []int // by member
}

func serviceOf(m *model.Model, s model.Service) service {
	counted := service{Service: s}
	for _, member := range s.Members() {
		counted.sizes = append(counted.sizes, max(1, replicasOf(m, model.Perfect, refOf(model.KindEntry, member)).count()))
	}
	return counted
}

func (s service) ref() model.Ref { return refOf(model.KindService, s.Name) }

// before counts the members, with their copies, that come before one.
func (s service) before(position int) int {
	count := 0
	for _, size := range s.sizes[:position] {
		count += size
	}
	return count
}

// needs says how many members of a pool must be in use, and is empty for alternatives or a pool of one.
func (s service) needs() string {
	if !s.IsPool() || s.before(len(s.sizes)) <= 1 {
		return ""
	}
	return kOfN(s.Need, s.before(len(s.sizes)))
}

func (s service) optionalNote() string {
	if s.Optional {
		return "optional"
	}
	return ""
}

func (s service) outline(box geom.Rect) scene.Shape {
	outline := plainBox(geom.Box(box, box.H()/2))
	if s.Optional {
		outline.Dash = scene.Dash{On: 4, Off: 3.5}
	}
	return outline
}

// ring is the second outline that marks a pool.
func (s service) ring(box geom.Rect, inset float64) []scene.Shape {
	if !s.IsPool() {
		return nil
	}
	return []scene.Shape{scene.Stroked(geom.Box(box.Grow(-inset), box.H()), scene.Line, 1)}
}

func (s service) element(text caption, box geom.Rect) scene.Element {
	e := text.in(s.ref(), box, s.outline(box))
	e.Shapes = append(e.Shapes, s.ring(box, 3)...)
	e.Brief = text.brief(leading, s.outline)
	if needs := s.needs(); needs != "" {
		e.Brief.Suffix = " " + needs
	}
	return e
}

func alternativeRef(service, entry string) model.Ref {
	return model.Ref{Kind: model.KindAlternative, Name: entry, Owner: service}
}

// memberLink ranks an alternative. Its copies take one rank each.
func (s service) memberLink(position int) board.Link {
	member := s.Members()[position]
	l := board.Link{Ref: alternativeRef(s.Name, member), Pen: memberPen, Tip: member + " is in the pool " + s.Name}
	if !s.IsPool() {
		l.Label = "#" + strconv.Itoa(s.before(position)+1)
		l.Strong = true
		if s.sizes[position] > 1 {
			l.Label += "–" + strconv.Itoa(s.before(position+1))
		}
		l.Tip = member + " is choice " + l.Label + " of " + s.Name
	}
	return l
}

// serviceKeys explains the kinds of service that are there.
func serviceKeys(services []model.Service, alternatives, pool string) []legend.Key {
	var hasAlternatives, hasPool, hasOptional bool
	for _, s := range services {
		hasAlternatives = hasAlternatives || !s.IsPool()
		hasPool = hasPool || s.IsPool()
		hasOptional = hasOptional || s.Optional
	}
	key := func(s model.Service, meaning string) legend.Key {
		box := geom.XYWH(0, 1, 24, 12)
		sample := service{Service: s}
		return legend.Key{Sample: append([]scene.Shape{sample.outline(box)}, sample.ring(box, 2.5)...), Meaning: meaning}
	}
	var keys legend.Keys
	keys.AddIf(hasAlternatives, key(model.Service{}, alternatives))
	keys.AddIf(hasPool, key(model.Service{Pool: []string{""}}, pool))
	keys.AddIf(hasOptional, key(model.Service{Optional: true}, "optional: callers can do without it"))
	return keys
}
