package diagram

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/internal/route"
	"mama/render/legend"
	"mama/render/scene"
)

var (
	callPen    = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead}
	sendPen    = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.OpenHead}
	forwardPen = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead, Dash: scene.Dashed}
	hostPen    = scene.Pen{Role: scene.Line, Width: 1, Dash: scene.Dotted}
)

const (
	manyTasks  = 10 // past this, width is scarcer than height
	manyGuests = 6  // a processor with more stands aside and is named on each, or its lines would knot the layout
)

// Application draws the application in the notation of layered queueing
// networks. It draws any model, however unfinished.
func Application(ctx context.Context, m *model.Model) (*Diagram, error) {
	return application(ctx, m, arrange.PositionsIn(m.Layout.Application), arrange.PositionsIn(m.Layout.Services))
}

// applicationBoard is built with every part at the origin, and then placed.
type applicationBoard struct {
	board.Board
	plan    place.Plan
	names   shortNames
	targets map[string]board.End // by entry or service
}

func application(ctx context.Context, m *model.Model, parts, services arrange.Positions) (*Diagram, error) {
	m = forDrawing(m)
	a := &applicationBoard{plan: place.Plan{Gap: 50, RankGap: 60}, targets: map[string]board.End{}}
	a.Originals, a.names = originalsIn(m, model.Perfect), shortNamesIn(m, model.Perfect)
	guests := map[string]int{}
	for _, t := range m.Tasks {
		guests[t.Processor]++
	}
	figures := make([]*taskFigure, len(m.Tasks))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		text := taskCaption(t, replicasOf(m, model.Perfect, refOf(model.KindTask, t.Name)))
		text.names = a.names
		if guests[t.Processor] > manyGuests && t.Processor != "" {
			text.host = " on " + a.names.of(t.Processor)
		}
		var err error
		if figures[i], err = newTaskFigure(ctx, t, text, i); err != nil {
			return nil, err
		}
		a.addTask(figures[i], parts)
	}
	for _, s := range m.Services {
		a.addService(serviceOf(m, s), services)
	}
	for i, s := range m.Services {
		a.linkMembers(serviceOf(m, s), len(m.Tasks)+i)
	}
	for _, f := range figures {
		a.linkCalls(f)
	}
	a.addProcessors(m.Processors, figures, parts)
	if len(a.Links) > 150 {
		a.plan.RankGap += 40
	}
	if err := a.plan.Solve(ctx); err != nil {
		return nil, err
	}
	a.Put(func(part int) geom.Point { return a.plan.Boxes[part].At })
	return drawBoard(ctx, "Application", &a.Board, a.legend(m), &arrange.Store{
		Places: func(m *model.Model, kind model.Kind) *[]model.Place {
			if kind == model.KindService {
				return &m.Layout.Services
			}
			return &m.Layout.Application
		},
		Afresh: func(ctx context.Context, m *model.Model) (*arrange.Layout, error) {
			return layoutOf(application(ctx, m, nil, nil))
		},
	})
}

func (a *applicationBoard) add(part board.Part, stored arrange.Positions) int {
	a.Parts, a.plan.Boxes = append(a.Parts, part), append(a.plan.Boxes, stored.Box(part.Ref.Name, part.Box.Size()))
	return len(a.Parts) - 1
}

func (a *applicationBoard) addTarget(name string, end board.End) {
	if _, taken := a.targets[name]; !taken {
		a.targets[name] = end
	}
}

func (a *applicationBoard) addTask(f *taskFigure, stored arrange.Positions) {
	a.add(f.Part, stored)
	a.Links = append(a.Links, f.links...)
	for i, e := range f.task.Entries {
		a.addTarget(e.Name, f.end(f.entries[i], route.Top))
		if e.Arrivals.Given() {
			a.plan.RankGap = max(a.plan.RankGap, arrivalHeight+4*arrange.Grid)
		}
	}
}

// partOf makes a part of a box, which comes after whatever lies behind it.
func partOf(elements ...scene.Element) board.Part {
	front := elements[len(elements)-1]
	return board.Part{Ref: front.Ref, Box: front.Box, Elements: elements}
}

// serviceEnd is the straight stretch of a service's top or bottom.
func (a *applicationBoard) serviceEnd(part int, side route.Sides) board.End {
	end := a.EndAt(part)
	inset := end.Box.H()/2 - arrange.Grid/2
	end.Box.Min.X, end.Box.Max.X, end.Sides = end.Box.Min.X+inset, end.Box.Max.X-inset, side
	return end
}

func (a *applicationBoard) addService(s service, stored arrange.Positions) {
	note := particulars(s.needs(), s.optionalNote(), given("worth ", s.Worth, ""), given("switch-over ", s.Switchover, ""))
	text := caption{name: s.Name, names: a.names, note: note, font: scene.Body}
	box := geom.XYWH(0, 0, text.boxWidth(taskWidth), 3*arrange.Grid)
	if note != "" {
		box.Max = geom.Pt(text.boxWidth(max(taskWidth, text.width()+3*boxPadding)), boxHeight)
	}
	part := partOf(s.element(text, box))
	part.Through = true
	a.addTarget(s.Name, a.serviceEnd(a.add(part, stored), route.Top))
}

// link joins an end to an entry or a service, unless there is none of that name.
func (a *applicationBoard) link(l board.Link, target string) {
	var known bool
	if l.To, known = a.targets[target]; !known {
		return
	}
	shift := func(end board.End) float64 { return end.Box.Center().X - a.Parts[end.Part].Box.Center().X }
	a.Links = append(a.Links, l)
	a.plan.Ties = append(a.plan.Ties, place.Tie{From: l.From.Part, To: l.To.Part, FromShift: shift(l.From), ToShift: shift(l.To)})
}

func callRef(entry, target string) model.Ref {
	return model.Ref{Kind: model.KindCall, Name: target, Owner: entry}
}

func (a *applicationBoard) linkMembers(s service, part int) {
	for i, member := range s.Members() {
		l := s.memberLink(i)
		l.From = a.serviceEnd(part, route.Bottom)
		a.link(l, member)
	}
}

func (a *applicationBoard) linkCalls(f *taskFigure) {
	for i, e := range f.task.Entries {
		from, owners := f.end(f.entries[i], route.Bottom), []string{e.Name}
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

// linkPhases draws one arrow to each target, labelled with its mean in each phase.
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
		l := board.Link{From: from, Pen: pen, Label: "(" + byPhase(means...) + ")"}
		l.Tip = caller + " " + verb + " " + call.Target + " " + l.Label
		for _, owner := range owners {
			l.Also = append(l.Also, callRef(owner, call.Target))
		}
		if len(l.Also) > 0 {
			l.Ref, l.Also = l.Also[0], l.Also[1:]
		}
		a.link(l, call.Target)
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

func processorOutline(box geom.Rect) scene.Shape {
	return scene.Filled(geom.Ellipse(box), scene.Panel).Outlined(scene.Line, 1)
}

func (a *applicationBoard) addProcessors(processors []model.Processor, tasks []*taskFigure, stored arrange.Positions) {
	hosted := map[string][]*taskFigure{}
	for _, f := range tasks {
		hosted[f.task.Processor] = append(hosted[f.task.Processor], f)
	}
	for _, p := range processors {
		note := particulars(capacityNote(p), given("speed ", p.Speed, ""), failureNote(p.Failure, p.Zones))
		text := caption{name: p.Name, names: a.names, note: note, font: scene.Body, replicas: replicas{p.Replicas}}
		box := geom.XYWH(0, 0, text.boxWidth(max(80, 1.45*text.width())), boxHeight)
		e := text.in(refOf(model.KindProcessor, p.Name), box, processorOutline(box))
		e.Also, e.Spread, e.Brief = zoneRefs(p.Zones), zoneRefs(p.Spread), text.brief(background, processorOutline)
		guests := hosted[p.Name]
		if len(guests) > 0 && len(guests) <= manyGuests {
			e.Detail = scene.CloseOrMarked
		}
		to := a.EndAt(a.add(partOf(text.replicas.stack(e)...), stored))
		to.Sink, to.Sides = boxHeight/2, route.Top|route.Left|route.Bottom|route.Right
		for _, f := range guests {
			if len(guests) > manyGuests {
				break
			}
			a.Links = append(a.Links, board.Link{Also: []model.Ref{e.Ref}, From: f.hostEnd(), To: to, Pen: hostPen, Detail: scene.CloseOrMarked})
			tie := place.Tie{From: f.index, To: to.Part, FromShift: f.title.Center().X - f.Box.Center().X}
			if len(guests) == 1 {
				tie.Offset, a.Parts[f.index].Attached = f.seatFor(box, len(tasks) > manyTasks), []model.Ref{e.Ref}
			}
			a.plan.Ties = append(a.plan.Ties, tie)
		}
		delete(hosted, p.Name)
	}
}

func (a *applicationBoard) legend(m *model.Model) *scene.Scene {
	if len(a.Parts) == 0 {
		return legend.Of()
	}
	box := geom.XYWH(0, 1, 22, 12)
	keys := legend.Keys{legend.Shape(taskOutline(geom.XYWH(0, 1, 18, 12), 2), "task"), legend.Shape(processorOutline(box), "processor")}
	keys.AddIf(a.Originals != nil, stackKey())
	keys = append(keys, serviceKeys(m.Services, "service: uses one, #1 first", "pool: shares calls, needs k of n")...)
	for _, key := range []struct {
		pen     scene.Pen
		meaning string
	}{{callPen, "call (mean)"}, {sendPen, "send"}, {forwardPen, "forward"}, {memberPen, "member"}} {
		if slices.ContainsFunc(a.Links, func(l board.Link) bool { return l.Pen == key.pen }) {
			keys = append(keys, legend.Pen(key.pen, key.meaning))
		}
	}
	return legend.Of(keys)
}

// capacityNote gives a processor's scheduling and cores.
func capacityNote(p model.Processor) string {
	if p.Scheduling == model.Infinite {
		return "∞ cores"
	}
	return particulars(string(p.Scheduling), several(p.Cores, "cores"))
}
