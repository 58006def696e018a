package diagram

import (
	"cmp"
	"slices"
	"strings"

	"mama/model"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/internal/route"
	"mama/render/legend"
	"mama/render/scene"
)

var (
	callPen    = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead}
	sendPen    = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.OpenHead}
	forwardPen = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead, Dash: scene.Dash{On: 9, Off: 4}}
)

// link joins an end to an entry or a service, unless there is none of that name.
func (a *applicationBoard) link(l board.Link, target string) {
	var known bool
	if l.To, known = a.targets[target]; !known {
		return
	}
	a.Links = append(a.Links, l)
	tie(&a.plan, &a.Board, l)
}

// tie asks a plan to put a link's ends in line or, if the link seldom shows, to set its target aside.
func tie(plan *place.Plan, b *board.Board, l board.Link) {
	if l.Detail == scene.OnlyMarked {
		plan.Boxes[l.To.Part].Aside = true
		return
	}
	shift := func(end board.End) float64 {
		offset := end.Box.Center().Sub(b.Parts[end.Part].Box.Center())
		if plan.LeftToRight {
			return offset.Y
		}
		return offset.X
	}
	plan.Ties = append(plan.Ties, place.Tie{From: l.From.Part, To: l.To.Part, FromShift: shift(l.From), ToShift: shift(l.To)})
}

func callRef(entry, target string) model.Ref {
	return model.Ref{Kind: model.KindCall, Name: target, Owner: entry}
}

func (a *applicationBoard) linkMembers(s service, part int) {
	for i, member := range s.Members() {
		l := s.memberLink(i)
		l.From = a.serviceEnd(part, a.outlet())
		a.link(l, member)
	}
}

func (a *applicationBoard) linkCalls(f *taskFigure) {
	for i, e := range f.task.Entries {
		from := f.end(f.entries[i], a.outlet())
		owners := []string{e.Name}
		a.linkPhases(from, e.Name, owners, "calls", callPen, e.Calls, e.Phase2.Calls, e.Phase3.Calls)
		a.linkPhases(from, e.Name, owners, "sends to", sendPen, e.Sends, e.Phase2.Sends, e.Phase3.Sends)
		a.linkPhases(from, e.Name, owners, "forwards to", forwardPen, e.Forwards)
	}
	for i, x := range f.task.Activities {
		from := f.end(f.activities[i], route.Bottom|route.Left|route.Right)
		a.linkPhases(from, x.Name, f.runBy[i], "calls", callPen, x.Calls)
		a.linkPhases(from, x.Name, f.runBy[i], "sends to", sendPen, x.Sends)
	}
}

// byPhase lists numbers up to the last that is given.
func byPhase(numbers ...model.Number) string {
	var texts []string
	for i, n := range numbers {
		if slices.ContainsFunc(numbers[i:], model.Number.Given) {
			texts = append(texts, cmp.Or(n.Text, "0"))
		}
	}
	return strings.Join(texts, ", ")
}

// linkPhases draws one arrow to each target, labelled with its mean in each phase unless that is just 1.
func (a *applicationBoard) linkPhases(from board.End, caller string, owners []string, verb string, pen scene.Pen, phases ...[]model.Call) {
	drawn := map[string]bool{}
	for _, call := range slices.Concat(phases...) {
		if drawn[call.Target] {
			continue
		}
		drawn[call.Target] = true
		means := make([]model.Number, len(phases))
		for i, calls := range phases {
			if c := model.Find(calls, call.Target); c != nil {
				means[i].Text = cmp.Or(c.Mean.Text, "?")
			}
		}
		label := "(" + byPhase(means...) + ")"
		l := board.Link{From: from, Pen: pen, Tip: caller + " " + verb + " " + call.Target + " " + label}
		if label != "(1)" {
			l.Label = label
		}
		for _, owner := range owners {
			l.Also = append(l.Also, callRef(owner, call.Target))
		}
		if len(l.Also) > 0 {
			l.Ref = l.Also[0]
			l.Also = l.Also[1:]
			a.needs.restyle(&l, l.Ref)
		}
		if pen == forwardPen {
			l.Pen = pen // its label has its share
		}
		a.link(l, call.Target)
	}
}

// callKeys explains the lines of an application diagram.
func callKeys(links []board.Link) legend.Keys {
	var keys legend.Keys
	has := func(wanted func(board.Link) bool) bool {
		return slices.ContainsFunc(links, func(l board.Link) bool { return l.Detail != scene.OnlyMarked && wanted(l) })
	}
	isCall := func(l board.Link) bool { return l.Ref.Kind == model.KindCall }
	keys.AddIf(has(func(l board.Link) bool { return isCall(l) && l.Pen.Head == callPen.Head && l.Pen != forwardPen }), legend.Pen(callPen, "call"))
	keys.AddIf(has(func(l board.Link) bool { return isCall(l) && l.Pen.Head == sendPen.Head }), legend.Pen(sendPen, "send"))
	keys.AddIf(has(func(l board.Link) bool { return l.Pen == forwardPen }), legend.Pen(forwardPen, "forward"))
	keys.AddIf(has(func(l board.Link) bool { return l.Pen == memberPen }), legend.Pen(memberPen, "member"))
	keys.AddIf(has(func(l board.Link) bool { return isCall(l) && l.Label != "" }), legend.Key{Meaning: "(2): calls a request, if not 1"})
	return append(keys, needKeys(links)...)
}
