package diagram

import (
	"context"
	"slices"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/dot"
	"mama/render/internal/place"
)

const (
	hostHeading = 40 // the room for a processor's caption
	hostPadding = 20
	taskGap     = 50 // between tasks on one processor
	taskWidth   = 100
	crowded     = 12 // tasks on one processor: past this, they spread sideways
)

// floorPlan places the components of a management diagram.
type floorPlan struct {
	components
	stored  arrange.Positions
	hosted  [][]int      // by processor
	places  []geom.Point // a hosted task's is measured from its processor's
	frames  []geom.Rect  // each component's box, measured from its place
	zonings []zoning
}

func newFloorPlan(c components, stored arrange.Positions) *floorPlan {
	f := &floorPlan{
		components: c,
		stored:     stored,
		hosted:     make([][]int, len(c.all)),
		places:     make([]geom.Point, len(c.all)),
		frames:     make([]geom.Rect, len(c.all)),
		zonings:    c.zonings(),
	}
	for i, x := range c.all {
		f.frames[i] = geom.Rect{Max: x.size()}
		if x.host >= 0 && !x.isBundled() {
			f.hosted[x.host] = append(f.hosted[x.host], i)
		}
	}
	return f
}

// size is the least that a component's box takes.
func (c component) size() geom.Point {
	switch {
	case c.isBundle():
		return c.bundle.size()
	case c.isBundled():
		return c.bundle.cell
	case c.ref.Kind == model.KindProcessor:
		return geom.Pt(c.caption().boxWidth(taskWidth+2*hostPadding), hostHeading+boxHeight+hostPadding)
	case c.ref.Kind == model.KindManager:
		return geom.Pt(c.caption().boxWidth(taskWidth), boxHeight+2*arrange.Grid) // room for its many connectors
	}
	return geom.Pt(c.caption().boxWidth(taskWidth), boxHeight)
}

func (f *floorPlan) box(i int) geom.Rect {
	if host := f.all[i].host; host >= 0 {
		return f.frames[i].Add(f.places[i]).Add(f.places[host])
	}
	return f.frames[i].Add(f.places[i])
}

// The gaps between the outermost boxes: within a column, and between columns.
const (
	usualGap       = 40
	usualColumnGap = 90
	busyGap        = 100
	busyColumnGap  = 120 // with more than manyConnectors
	manyConnectors = 60
	zonedColumnGap = 100
)

func (f *floorPlan) solve(ctx context.Context, m *model.Model) error {
	f.placeHostedTasks()
	f.deepenWatchedHosts()
	plan := place.Plan{LeftToRight: true, Gap: usualGap, RankGap: usualColumnGap}
	if len(f.connectors) > manyConnectors {
		plan.Gap = busyGap
		plan.RankGap = busyColumnGap
	}
	if len(f.zonings) > 0 {
		plan.Gap = max(plan.Gap, regionHeading+5*arrange.Grid)
		plan.RankGap = zonedColumnGap
	}
	bands := bandsOf(f.zonings, len(f.all))
	calls := f.callsBetweenHosts(m)
	stages := f.stages(calls)
	var outer []int
	boxOf := make([]int, len(f.all))
	for i, c := range f.all {
		if c.host >= 0 {
			continue
		}
		box := f.stored.Box(c.ref.Name, f.frames[i].Size())
		box.At = box.At.Add(f.frames[i].Min)
		box.Stage = stages[i]
		box.Band = bands[i]
		boxOf[i] = len(outer)
		outer = append(outer, i)
		plan.Boxes = append(plan.Boxes, box)
	}
	for _, t := range append(f.ties(calls, stages), f.quorumTies()...) {
		t.From = boxOf[t.From]
		t.To = boxOf[t.To]
		plan.Ties = append(plan.Ties, t)
	}
	err := plan.Solve(ctx)
	for k, i := range outer {
		f.places[i] = plan.Boxes[k].At.Sub(f.frames[i].Min)
	}
	return err
}

// ties orders the outermost components from left to right as requests and news
// flow: callers, then the managers' own processors, then servers.
func (f *floorPlan) ties(calls []dot.Edge, stage []int) []place.Tie {
	joined := make([]bool, len(f.all))
	watched := map[[2]int]bool{}
	for _, k := range f.connectors {
		if from, to := f.outermost(k.from), f.outermost(k.to); from != to {
			joined[from] = true
			joined[to] = true
			watched[[2]int{from, to}] = watched[[2]int{from, to}] || k.Type != model.Notify
		}
	}
	isWide := len(f.zonings) > 0 || f.has(component.isBundle)
	var ties []place.Tie
	for _, k := range f.connectors {
		t := place.Tie{From: f.outermost(k.from), To: f.outermost(k.to), FromShift: f.belowMiddle(k.from), ToShift: f.belowMiddle(k.to)}
		switch {
		case stage[t.From] > stage[t.To]:
			t = place.Tie{From: t.To, To: t.From, FromShift: t.ToShift, ToShift: t.FromShift}
		case stage[t.From] == stage[t.To]:
			// Among equals only a watch that is not returned sets an order.
			t.Loose = stage[t.From] != managing || k.Type == model.Notify || watched[[2]int{t.To, t.From}]
		}
		ties = append(ties, t)
	}
	for _, call := range calls {
		if !joined[call.From] || !joined[call.To] {
			// Callers that nothing manages share a column with the first that are managed, which saves width.
			ties = append(ties, place.Tie{From: call.From, To: call.To, Loose: joined[call.To] && stage[call.From] == stage[call.To] && isWide})
		}
	}
	return ties
}

// quorumTies seats a quorum by its members' processor if they have but one, and otherwise keeps it near them.
func (f *floorPlan) quorumTies() []place.Tie {
	var ties []place.Tie
	seated := map[int]bool{}
	for i, q := range f.all {
		var hosts []int
		for _, member := range q.members {
			hosts = append(hosts, f.outermost(member))
		}
		if hosts = slices.Compact(hosts); len(hosts) == 1 && !seated[hosts[0]] {
			host := f.frames[hosts[0]]
			last := f.box(q.members[len(q.members)-1]).Center().Sub(f.box(hosts[0]).Min)
			seated[hosts[0]] = true
			seat := geom.Pt(max(0, last.X-f.frames[i].W()/2), host.H()+3*arrange.Grid)
			if slices.ContainsFunc(f.connectors, func(k connector) bool { return k.from == hosts[0] && f.watchesOwnHost(k) }) {
				seat = geom.Pt(host.W()+3*arrange.Grid, last.Y-boxHeight/2) // that connector comes from below
			}
			ties = append(ties, place.Tie{From: hosts[0], To: i, Offset: seat})
			continue
		}
		for _, host := range hosts {
			ties = append(ties, place.Tie{From: host, To: i})
		}
	}
	return ties
}

// belowMiddle returns how far a component's middle is below its processor's.
// A processor's own connectors can leave it anywhere, so they keep level with its last task's.
func (f *floorPlan) belowMiddle(i int) float64 {
	if tasks := f.hosted[i]; len(tasks) > 0 {
		i = tasks[len(tasks)-1]
	}
	return f.box(i).Center().Y - f.box(f.outermost(i)).Center().Y
}

// The columns of a management diagram.
const (
	calling = iota
	managing
	serving
)

// stages splits the application's processors in two by their depth in the calls, as evenly as depths allow.
func (f *floorPlan) stages(calls []dot.Edge) []int {
	depths := dot.Graph{Nodes: make([]dot.Node, len(f.all)), Edges: calls}.Ranks()
	applies := make([]bool, len(f.all))
	for i, c := range f.all {
		applies[f.outermost(i)] = applies[f.outermost(i)] || c.ref.Kind == model.KindTask
	}
	var managed []int
	counted := map[int]bool{}
	for _, k := range f.connectors {
		for _, end := range [...]int{f.outermost(k.from), f.outermost(k.to)} {
			if applies[end] && !counted[end] {
				counted[end] = true
				managed = append(managed, depths[end])
			}
		}
	}
	slices.Sort(managed)
	stages := make([]int, len(f.all))
	for i := range stages {
		switch {
		case !applies[i]:
			stages[i] = managing
		case len(managed) > 0 && depths[i] >= max(managed[len(managed)/2], managed[0]+1):
			stages[i] = serving
		}
	}
	return stages
}

func (f *floorPlan) callsBetweenHosts(m *model.Model) []dot.Edge {
	servers := map[string][]int{} // by entry or service
	for _, t := range m.Tasks {
		for _, e := range t.Entries {
			servers[e.Name] = []int{f.outermost(f.index[t.Name])}
		}
	}
	var serversOf func(name string) []int
	serversOf = func(name string) []int {
		if _, known := servers[name]; !known {
			servers[name] = nil // a cycle of services ends here
			if s := m.Service(name); s != nil {
				var all []int
				for _, member := range s.Members() {
					all = append(all, serversOf(member)...)
				}
				servers[name] = slices.Compact(slices.Sorted(slices.Values(all)))
			}
		}
		return servers[name]
	}
	var calls []dot.Edge
	for _, t := range m.Tasks {
		for i := range t.Entries {
			for _, target := range t.Dependencies(&t.Entries[i]) {
				for _, server := range serversOf(target) {
					if caller := f.outermost(f.index[t.Name]); caller != server {
						calls = append(calls, dot.Edge{From: caller, To: server})
					}
				}
			}
		}
	}
	return calls
}
