package diagram

import (
	"context"
	"slices"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/internal/route"
	"mama/render/legend"
	"mama/render/scene"
)

var hostPen = scene.Pen{Role: scene.Line, Width: 1, Dash: scene.Dotted}

const (
	manyTasks  = 10 // past this, width is scarcer than height
	manyGuests = 6  // a processor with more has no lines, which would knot the layout
	fewGuests  = 3  // with more, a processor is better drawn round its tasks, on a map
)

// Application draws the application: in the notation of layered queueing networks or,
// if it is large, as a map of services. It draws any model, however unfinished.
func Application(ctx context.Context, m *model.Model) (*Diagram, error) {
	return application(ctx, m, m.Layout)
}

// applicationBoard is built with every part at the origin, and then placed.
type applicationBoard struct {
	board.Board
	model   *model.Model // from forDrawing
	plan    place.Plan
	names   shortNames
	needs   needs
	targets map[string]board.End // by entry or service
	// usualHost is the processor that a map does not name on each of its tasks.
	usualHost string
}

func application(ctx context.Context, m *model.Model, layout model.Layout) (*Diagram, error) {
	a := newApplicationBoard(forDrawing(m))
	asMap := layout.Map
	if len(layout.Application) == 0 && len(layout.Services) == 0 {
		asMap = len(m.Tasks) > manyTasks || mostGuests(m) > fewGuests
	}
	store := &arrange.Store{
		Places: func(m *model.Model, kind model.Kind) *[]model.Place {
			if kind == model.KindService {
				return &m.Layout.Services
			}
			return &m.Layout.Application
		},
		Note: func(m *model.Model) { m.Layout.Map = a.Flowing },
		Afresh: func(ctx context.Context, m *model.Model) (*arrange.Layout, error) {
			return layoutOf(application(ctx, m, model.Layout{}))
		},
	}
	return a.draw(ctx, "Application", asMap, layout, store)
}

func newApplicationBoard(m *model.Model) *applicationBoard {
	a := &applicationBoard{model: m, names: shortNamesIn(m, model.Perfect), needs: needsIn(m), targets: map[string]board.End{}}
	a.Originals = originalsIn(m, model.Perfect)
	return a
}

func guestCounts(m *model.Model) map[string]int {
	guests := map[string]int{}
	for _, t := range m.Tasks {
		if t.Processor != "" {
			guests[t.Processor]++
		}
	}
	return guests
}

func mostGuests(m *model.Model) int {
	most := 0
	for _, count := range guestCounts(m) {
		most = max(most, count)
	}
	return most
}

func (a *applicationBoard) draw(ctx context.Context, title string, asMap bool, layout model.Layout, store *arrange.Store) (*Diagram, error) {
	m := a.model
	stored := arrange.PositionsIn(layout.Application)
	// A map has no room for graphs of activities.
	a.Flowing = asMap && !slices.ContainsFunc(m.Tasks, func(t model.Task) bool { return len(t.Activities) > 0 })
	a.LeftToRight = a.Flowing
	a.plan = place.Plan{Gap: 50, RankGap: 60}
	if a.Flowing {
		a.plan = mapPlan()
		if len(m.Tasks) <= manyTasks {
			a.plan.RankGap += 5 * arrange.Grid // there is room for every label
		}
	}
	figures, err := a.addTasks(ctx, stored)
	if err != nil {
		return nil, err
	}
	services := arrange.PositionsIn(layout.Services)
	for _, s := range m.Services {
		a.addService(serviceOf(m, s), services)
	}
	for i, s := range m.Services {
		a.linkMembers(serviceOf(m, s), len(m.Tasks)+i)
	}
	for _, f := range figures {
		a.linkCalls(f)
	}
	a.addProcessors(figures, stored)
	const manyLinks = 150
	if len(a.Links) > manyLinks && !a.Flowing {
		a.plan.RankGap += 4 * arrange.Grid
	}
	if err := a.plan.Solve(ctx); err != nil {
		return nil, err
	}
	a.Put(func(part int) geom.Point { return a.plan.Boxes[part].At })
	a.frameUsualHost()
	d, err := drawBoard(ctx, title, &a.Board, a.legend(), store)
	if err != nil {
		return nil, err
	}
	d.IsMap = a.Flowing
	return d, nil
}

func (a *applicationBoard) add(part board.Part, stored arrange.Positions) int {
	a.Parts = append(a.Parts, part)
	a.plan.Boxes = append(a.plan.Boxes, stored.Box(part.Ref.Name, part.Box.Size()))
	return len(a.Parts) - 1
}

// addTasks makes the tasks the board's first parts.
func (a *applicationBoard) addTasks(ctx context.Context, stored arrange.Positions) ([]*taskFigure, error) {
	m := a.model
	guests := guestCounts(m)
	if a.Flowing {
		a.usualHost = usualHostOf(m, guests)
	}
	figures := make([]*taskFigure, len(m.Tasks))
	for i := range m.Tasks {
		t := &m.Tasks[i]
		text := taskCaption(t, replicasOf(m, model.Perfect, refOf(model.KindTask, t.Name)))
		text.names = a.names
		if a.namesHost(t, guests) {
			text.host = " on " + a.names.of(t.Processor)
		}
		var err error
		if a.Flowing {
			figures[i] = a.newCard(t, text, i)
		} else if figures[i], err = newTaskFigure(ctx, t, text, i); err != nil {
			return nil, err
		}
		a.addTask(figures[i], stored)
	}
	return figures, nil
}

// namesHost reports whether a task must say where it runs, since no line or frame does.
func (a *applicationBoard) namesHost(t *model.Task, guests map[string]int) bool {
	if a.Flowing {
		return t.Processor != "" && t.Processor != a.usualHost && (a.usualHost != "" || guests[t.Processor] > 1)
	}
	return guests[t.Processor] > manyGuests
}

func (a *applicationBoard) addTask(f *taskFigure, stored arrange.Positions) {
	a.add(f.Part, stored)
	a.Links = append(a.Links, f.links...)
	for i, e := range f.task.Entries {
		a.addTarget(e.Name, f.end(f.entries[i], a.inlet()))
		if e.Arrivals.Given() && !a.Flowing {
			a.plan.RankGap = max(a.plan.RankGap, arrivalHeight+4*arrange.Grid)
		}
	}
}

// inlet is the side by which calls come, and outlet the side by which they leave.
func (a *applicationBoard) inlet() route.Sides {
	if a.Flowing {
		return route.Left
	}
	return route.Top
}

func (a *applicationBoard) outlet() route.Sides {
	if a.Flowing {
		return route.Right
	}
	return route.Bottom
}

func (a *applicationBoard) addTarget(name string, end board.End) {
	if _, taken := a.targets[name]; !taken {
		a.targets[name] = end
	}
}

// serviceEnd is the straight stretch of one side of a service.
func (a *applicationBoard) serviceEnd(part int, side route.Sides) board.End {
	end := a.EndAt(part)
	end.Sides = side
	if a.Flowing {
		return roundEnd(end)
	}
	inset := end.Box.H()/2 - arrange.Grid/2
	end.Box.Min.X += inset
	end.Box.Max.X -= inset
	return end
}

func (a *applicationBoard) addService(s service, stored arrange.Positions) {
	note := particulars(s.needs(), s.optionalNote(), given("worth ", s.Worth, ""), given("switch-over ", s.Switchover, ""), a.needs.callersNote(s.Name))
	text := caption{name: s.Name, names: a.names, note: note, font: scene.Body}
	box := geom.XYWH(0, 0, text.boxWidth(taskWidth), 3*arrange.Grid)
	if note != "" {
		box.Max = geom.Pt(text.boxWidth(max(taskWidth, text.width()+3*boxPadding)), boxHeight)
	}
	part := partOf(s.element(text, box))
	part.Through = true
	if callers := a.needs.callersNote(s.Name); callers != "" {
		part.Elements[0].Brief.Suffix += separator + callers
	}
	a.addTarget(s.Name, a.serviceEnd(a.add(part, stored), a.inlet()))
}

func processorOutline(box geom.Rect) scene.Shape {
	return scene.Filled(geom.Ellipse(box), scene.Panel).Outlined(scene.Line, 1)
}

func (a *applicationBoard) addProcessors(tasks []*taskFigure, stored arrange.Positions) {
	hosted := map[string][]*taskFigure{}
	for _, f := range tasks {
		hosted[f.task.Processor] = append(hosted[f.task.Processor], f)
	}
	for _, p := range a.model.Processors {
		if a.Flowing && len(hosted[p.Name]) > 0 {
			continue // its tasks name it
		}
		note := particulars(capacityNote(p), given("speed ", p.Speed, ""), failureNote(p.Failure, p.Zones))
		text := caption{name: p.Name, names: a.names, note: note, font: scene.Body, replicas: replicas{p.Replicas}}
		box := geom.XYWH(0, 0, text.boxWidth(max(80, 1.45*text.width())), boxHeight)
		e := text.in(refOf(model.KindProcessor, p.Name), box, processorOutline(box))
		e.Also = zoneRefs(p.Zones)
		e.Spread = zoneRefs(p.Spread)
		e.Brief = text.brief(background, processorOutline)
		guests := hosted[p.Name]
		if len(guests) > 0 && len(guests) <= manyGuests {
			e.Detail = scene.CloseOrMarked
		}
		to := a.EndAt(a.add(partOf(withStopSign(text.replicas.stack(e), p.Maintenance)...), stored))
		to.Sink = boxHeight / 2
		to.Sides = route.Top | route.Left | route.Bottom | route.Right
		for _, f := range guests {
			if len(guests) > manyGuests {
				break
			}
			a.Links = append(a.Links, board.Link{Also: []model.Ref{e.Ref}, From: f.hostEnd(), To: to, Pen: hostPen, Detail: scene.CloseOrMarked})
			tie := place.Tie{From: f.index, To: to.Part, FromShift: f.title.Center().X - f.Box.Center().X}
			if len(guests) == 1 {
				tie.Offset = f.seatFor(box, len(tasks) > manyTasks)
				a.Parts[f.index].Attached = []model.Ref{e.Ref}
			}
			a.plan.Ties = append(a.plan.Ties, tie)
		}
		delete(hosted, p.Name)
	}
}

// capacityNote gives a processor's scheduling and cores.
func capacityNote(p model.Processor) string {
	if p.Scheduling == model.Infinite {
		return "∞ cores"
	}
	return particulars(string(p.Scheduling), several(p.Cores, "cores"))
}

func (a *applicationBoard) legend() *scene.Scene {
	m := a.model
	if len(a.Parts) == 0 {
		return legend.Of()
	}
	var keys legend.Keys
	keys.AddIf(!a.Flowing, legend.Shape(taskOutline(geom.XYWH(0, 1, 18, 12), 2), "task"))
	keys.AddIf(!a.Flowing, legend.Shape(processorOutline(geom.XYWH(0, 1, 22, 12)), "processor"))
	keys.AddIf(a.usualHost != "" && len(a.Regions) == 0, legend.Key{Meaning: "tasks run on " + a.names.of(a.usualHost) + " unless they name another processor"})
	keys.AddIf(hasStacks(&a.Board), stackKey())
	stops := slices.ContainsFunc(m.Tasks, func(t model.Task) bool { return t.Maintenance.Given() }) ||
		slices.ContainsFunc(m.Processors, func(p model.Processor) bool { return p.Maintenance.Given() })
	keys.AddIf(stops, stopKey())
	keys = append(keys, serviceKeys(m.Services, "service: uses one, #1 first", "pool: shares calls, needs k of n")...)
	return legend.Of(keys, callKeys(a.Links))
}
