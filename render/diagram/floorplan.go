package diagram

import (
	"context"
	"math"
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
	n := len(c.all)
	f := &floorPlan{c, stored, make([][]int, n), make([]geom.Point, n), make([]geom.Rect, n), c.zonings()}
	for i, x := range c.all {
		size := geom.Pt(x.caption().boxWidth(taskWidth), boxHeight)
		switch x.ref.Kind {
		case model.KindProcessor:
			size = geom.Pt(x.caption().boxWidth(taskWidth+2*hostPadding), hostHeading+boxHeight+hostPadding)
		case model.KindManager:
			size.Y += 2 * arrange.Grid // room for its many connectors
		}
		f.frames[i] = geom.Rect{Max: size}
		if x.host >= 0 {
			f.hosted[x.host] = append(f.hosted[x.host], i)
		}
	}
	return f
}

func (f *floorPlan) box(i int) geom.Rect {
	if host := f.all[i].host; host >= 0 {
		return f.frames[i].Add(f.places[i]).Add(f.places[host])
	}
	return f.frames[i].Add(f.places[i])
}

func (f *floorPlan) solve(ctx context.Context, m *model.Model) error {
	f.furnishAll()
	f.deepenWatchedHosts()
	plan := place.Plan{LeftToRight: true, Gap: 40, RankGap: 90}
	if len(f.connectors) > 60 {
		plan.Gap, plan.RankGap = 100, 120
	}
	if len(f.zonings) > 0 {
		plan.Gap, plan.RankGap = max(plan.Gap, regionHeading+5*arrange.Grid), 100
	}
	bands := bandsOf(f.zonings, len(f.all))
	calls := f.callsBetweenHosts(m)
	stages := f.stages(calls)
	var outer []int
	boxOf := make([]int, len(f.all))
	for i, c := range f.all {
		if c.host < 0 {
			box := f.stored.Box(c.ref.Name, f.frames[i].Size())
			box.At, box.Stage, box.Band = box.At.Add(f.frames[i].Min), stages[i], bands[i]
			boxOf[i], outer, plan.Boxes = len(outer), append(outer, i), append(plan.Boxes, box)
		}
	}
	for _, t := range append(f.ties(calls, stages), f.quorumTies()...) {
		t.From, t.To = boxOf[t.From], boxOf[t.To]
		plan.Ties = append(plan.Ties, t)
	}
	err := plan.Solve(ctx)
	for k, i := range outer {
		f.places[i] = plan.Boxes[k].At.Sub(f.frames[i].Min)
	}
	return err
}

// furnishAll places every hosted task, and grows the processors to hold them.
func (f *floorPlan) furnishAll() {
	loose := make([][]int, len(f.all))
	var others geom.Index
	for host, tasks := range f.hosted {
		var taken []geom.Rect
		var placed []int
		for _, i := range tasks {
			at, known := f.stored[f.all[i].ref.Name]
			box := f.frames[i].Add(at)
			// A task that came from another processor may have landed on one that was here.
			if !known || slices.ContainsFunc(taken, func(r geom.Rect) bool { return r.Contains(box.Center()) }) {
				loose[host] = append(loose[host], i)
				continue
			}
			taken, placed = append(taken, box), append(placed, i)
		}
		for k, by := range place.MakeRoom(taken, taskGap) {
			f.put(placed[k], taken[k].Min.Add(by))
		}
		if at, known := f.stored[f.all[host].ref.Name]; known && f.all[host].host < 0 {
			others.Add(f.frames[host].Add(at), host)
		}
	}
	for host, tasks := range loose {
		if len(tasks) == len(f.hosted[host]) {
			f.stack(host)
			continue
		}
		for k, i := range tasks {
			f.squeezeIn(i, tasks[k:], &others)
		}
	}
}

func (f *floorPlan) put(task int, at geom.Point) {
	f.places[task] = at
	host := &f.frames[f.all[task].host]
	*host = host.Union(roomFor(f.frames[task].Add(at)))
}

// roomFor returns how much of its processor a task needs.
func roomFor(task geom.Rect) geom.Rect {
	room := task.Grow(hostPadding)
	room.Min.Y = task.Min.Y - hostHeading
	return room
}

// stack sets a processor's tasks in columns, the application's first.
func (f *floorPlan) stack(host int) {
	tasks := f.hosted[host]
	columns := int(math.Ceil(math.Sqrt(float64(len(tasks)) / 3)))
	aisle := float64(taskGap + 3*arrange.Grid) // connectors cross between the columns
	if len(tasks) > crowded {
		columns, aisle = int(math.Ceil(math.Sqrt(float64(len(tasks))/2))), 2*taskGap
	}
	width := 0.0
	for _, i := range tasks {
		width = max(width, f.frames[i].W())
	}
	if columns == 1 {
		width = max(width, f.frames[host].W()-2*hostPadding)
	}
	y := float64(hostHeading)
	for _, row := range f.rows(tasks, max(1, columns)) {
		height, indent := 0.0, (columns-len(row))/2
		for k, i := range row {
			f.put(i, geom.Pt(hostPadding+float64(k+indent)*(width+aisle)+(width-f.frames[i].W())/2, y))
			height = max(height, f.frames[i].H())
		}
		y += height + taskGap
	}
}

// deepenWatchedHosts leaves room, in a processor that one of its own tasks watches, for that connector and its label.
func (f *floorPlan) deepenWatchedHosts() {
	deepened := map[int]bool{}
	for _, k := range f.connectors {
		if f.watchesOwnHost(k) && !deepened[k.from] {
			deepened[k.from] = true
			f.frames[k.from].Max.Y += 3 * arrange.Grid
		}
	}
}

// rows gives the agents and managers of a crowded processor rows of their own.
func (f *floorPlan) rows(tasks []int, columns int) [][]int {
	first := slices.IndexFunc(tasks, func(i int) bool { return f.all[i].ref.Kind != model.KindTask })
	if first < 0 || len(tasks) <= crowded {
		first = len(tasks)
	}
	return slices.AppendSeq(slices.Collect(slices.Chunk(tasks[:first], columns)), slices.Chunk(tasks[first:], columns))
}

// squeezeIn puts a task beside or below its placed neighbours, wherever its
// processor then grows least and, if it can, into no other.
func (f *floorPlan) squeezeIn(task int, unplaced []int, others *geom.Index) {
	host := f.all[task].host
	var taken geom.Index
	var spots []geom.Point
	for _, i := range f.hosted[host] {
		if !slices.Contains(unplaced, i) {
			box := f.frames[i].Add(f.places[i])
			taken.Add(box, i)
			size := f.frames[task].Size()
			spots = append(spots, geom.Pt(box.Min.X, box.Max.Y+taskGap), geom.Pt(box.Max.X+taskGap, box.Min.Y),
				geom.Pt(box.Min.X-taskGap-size.X, box.Min.Y), geom.Pt(box.Min.X, box.Min.Y-taskGap-size.Y))
		}
	}
	origin, hostIsPlaced := f.stored[f.all[host].ref.Name]
	best, least := geom.Point{}, math.Inf(1)
	for _, at := range spots {
		box := f.frames[task].Add(at)
		grown := f.frames[host].Union(roomFor(box))
		cost := grown.W() * grown.H()
		if hostIsPlaced && others.Overlaps(grown.Add(origin).Grow(arrange.Grid), host) {
			cost *= 100
		}
		if cost < least && !taken.Hits(box.Grow(taskGap/2)) {
			best, least = at, cost
		}
	}
	f.put(task, best)
}

// ties orders the outermost components from left to right as requests and news
// flow: callers, then the managers' own processors, then servers.
func (f *floorPlan) ties(calls []dot.Edge, stage []int) []place.Tie {
	joined, watched := make([]bool, len(f.all)), map[[2]int]bool{}
	for _, k := range f.connectors {
		if from, to := f.outermost(k.from), f.outermost(k.to); from != to {
			joined[from], joined[to] = true, true
			watched[[2]int{from, to}] = watched[[2]int{from, to}] || k.Type != model.Notify
		}
	}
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
			ties = append(ties, place.Tie{From: call.From, To: call.To})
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
			host, last := f.frames[hosts[0]], f.box(q.members[len(q.members)-1]).Center().Sub(f.box(hosts[0]).Min)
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
				counted[end], managed = true, append(managed, depths[end])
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
