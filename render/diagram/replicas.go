package diagram

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/legend"
	"mama/render/scene"
)

// originalsIn lets the marks of results, which name copies, find what is drawn. It remembers its answers, since every painting asks.
func originalsIn(m *model.Model, architecture string) scene.Originals {
	var known sync.Map
	return func(ref model.Ref) scene.Copy {
		if c, ok := known.Load(ref); ok {
			return c.(scene.Copy)
		}
		part := ref // a hang or a planned stop shows on its part
		part.Name = strings.TrimSuffix(strings.TrimSuffix(ref.Name, model.HangSuffix), model.StopSuffix)
		c := scene.Copy{Of: m.OriginalOf(architecture, part)}
		count := replicasOf(m, architecture, c.Of).count()
		if number, numbered := strings.CutPrefix(part.Name, c.Of.Name+"."); numbered && count > 0 && ref.Kind != model.KindEntry {
			c.Number, _ = strconv.Atoi(number)
			c.Count = count
		}
		known.Store(ref, c)
		return c
	}
}

// replicas is how many copies a part has, in a model from forDrawing.
type replicas struct{ model.Number }

func replicasOf(m *model.Model, architecture string, ref model.Ref) replicas {
	return replicas{m.Replicas(architecture, ref)}
}

// count is 0 for a part that is not replicated, or whose count has an error.
func (r replicas) count() int {
	if r.Value >= 1 {
		return int(r.Value)
	}
	return 0
}

// sign follows the name of a replicated part.
func (r replicas) sign() string {
	switch {
	case !r.Given() || r.count() == 1:
		return ""
	case r.count() == 0:
		return " ×?"
	}
	return " ×" + strconv.Itoa(r.count())
}

// isStack reports whether there is more than one copy, or may be.
func (r replicas) isStack() bool { return r.Given() && r.count() != 1 }

// toOpen is how many copies show when the stack opens. A single one is the part itself.
func (r replicas) toOpen() int {
	if r.isStack() {
		return r.count()
	}
	return 0
}

const stackStep = 3

// behind draws the outlines that make a replicated part a stack.
func (r replicas) behind(front scene.Element) []scene.Element {
	if !r.isStack() {
		return nil
	}
	return []scene.Element{{
		Also: []model.Ref{front.Ref}, Beneath: true, Detail: front.Detail, Shapes: stacked(front.Shapes[0], stackStep)[:2],
	}}
}

// stack makes a box stand for all the copies.
func (r replicas) stack(front scene.Element) []scene.Element {
	front.Copies = r.toOpen()
	return append(r.behind(front), front)
}

func stacked(outline scene.Shape, step float64) []scene.Shape {
	back := outline
	back.Width = 1
	return []scene.Shape{back.Transformed(geom.Shift(geom.Pt(2*step, 2*step))), back.Transformed(geom.Shift(geom.Pt(step, step))), outline}
}

func stackKey() legend.Key {
	return legend.Key{Sample: stacked(plainBox(geom.Box(geom.XYWH(0, 0, 16, 10), 2)), 2), Meaning: "×n: n copies"}
}

// kOfN writes how many of some members are needed, with their copies counted: "2 of 3".
func kOfN(need model.Number, members int) string {
	k := "?"
	switch {
	case strings.EqualFold(need.Text, model.Majority):
		k = strconv.Itoa(members/2 + 1)
	case need.Or(1) >= 1:
		k = strconv.Itoa(int(need.Or(1)))
	}
	return k + " of " + strconv.Itoa(members)
}

func hasStacks(b *board.Board) bool {
	return slices.ContainsFunc(b.Parts, func(p board.Part) bool {
		return slices.ContainsFunc(p.Elements, func(e scene.Element) bool { return e.Beneath })
	})
}
