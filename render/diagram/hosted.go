package diagram

import (
	"cmp"
	"math"
	"slices"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/place"
)

// placeHostedTasks places every task within its processor, and grows the processors to hold them.
func (f *floorPlan) placeHostedTasks() {
	loose := make([][]int, len(f.all))
	anyStored := make([]bool, len(f.all))
	var others geom.Index
	for host := range f.hosted {
		loose[host], anyStored[host] = f.placeStored(host)
		if at, known := f.stored[f.all[host].ref.Name]; known && f.all[host].host < 0 {
			others.Add(f.frames[host].Add(at), host)
		}
	}
	for host, tasks := range loose {
		if !anyStored[host] {
			f.placeInRows(host, tasks)
			continue
		}
		for k, i := range tasks {
			f.squeezeIn(i, tasks[k:], &others)
		}
	}
}

// placeStored places a processor's bundles, and the tasks that have positions. It returns the other tasks.
func (f *floorPlan) placeStored(host int) (loose []int, anyStored bool) {
	placed := f.placeBundles(host)
	var taken []geom.Rect
	for _, i := range placed {
		taken = append(taken, f.frames[i].Add(f.places[i]))
	}
	for _, i := range f.hosted[host] {
		if f.all[i].isBundle() {
			continue
		}
		at, known := f.stored[f.all[i].ref.Name]
		box := f.frames[i].Add(at)
		// A task that came from another processor may have landed on one that was here.
		if !known || slices.ContainsFunc(taken, func(r geom.Rect) bool { return r.Contains(box.Center()) }) {
			loose = append(loose, i)
			continue
		}
		taken = append(taken, box)
		placed = append(placed, i)
		anyStored = true
	}
	for k, by := range place.MakeRoom(taken, taskGap) {
		f.put(placed[k], taken[k].Min.Add(by))
	}
	return loose, anyStored
}

// placeBundles sets a processor's bundles side by side along its top, and returns them.
func (f *floorPlan) placeBundles(host int) (bundles []int) {
	const widestRow = 1100
	at := geom.Pt(hostPadding, hostHeading)
	bottom := 0.0
	for _, i := range f.hosted[host] {
		if !f.all[i].isBundle() {
			continue
		}
		if at.X > hostPadding && at.X+f.frames[i].W() > widestRow {
			at = geom.Pt(hostPadding, bottom+taskGap)
		}
		f.places[i] = at
		bundles = append(bundles, i)
		bottom = max(bottom, at.Y+f.frames[i].H())
		at.X += f.frames[i].W() + 3*arrange.Grid
	}
	return bundles
}

// placeInRows sets tasks in columns under their processor's bundles, the application's first.
func (f *floorPlan) placeInRows(host int, tasks []int) {
	if len(tasks) == 0 {
		return
	}
	f.orderForAgents(tasks)
	// Rows are about three times as many as columns, or twice on a crowded processor.
	columns := int(math.Ceil(math.Sqrt(float64(len(tasks)) / 3)))
	aisle := float64(taskGap + 3*arrange.Grid) // connectors cross between the columns
	if len(tasks) > crowded {
		columns = int(math.Ceil(math.Sqrt(float64(len(tasks)) / 2)))
		aisle = 2 * taskGap
	}
	width := 0.0
	for _, i := range tasks {
		width = max(width, f.frames[i].W())
	}
	y := float64(hostHeading)
	room := f.frames[host].W() - 2*hostPadding
	rowGap := float64(taskGap)
	underBundles := len(tasks) < len(f.hosted[host])
	if underBundles {
		rowGap = aisle
		y = f.frames[host].H() - hostPadding + rowGap
		columns = min(max(f.firstAgent(tasks), len(tasks)-f.firstAgent(tasks)), max(1, int((room+aisle)/(width+aisle))))
	}
	width = max(width, math.Floor((room+aisle)/float64(columns)-aisle))
	for _, row := range f.rows(tasks, columns, underBundles) {
		height := 0.0
		indent := (columns - len(row)) / 2
		for k, i := range row {
			x := hostPadding + float64(k+indent)*(width+aisle) + (width-f.frames[i].W())/2
			f.put(i, geom.Pt(math.Floor(x/arrange.Grid)*arrange.Grid, y))
			height = max(height, f.frames[i].H())
		}
		y += height + rowGap
	}
}

func (f *floorPlan) put(task int, at geom.Point) {
	f.places[task] = at
	if b := f.all[task].bundle; b != nil {
		for k, member := range b.shown {
			f.places[member] = at.Add(b.cellAt(k).Min)
		}
	}
	host := &f.frames[f.all[task].host]
	*host = host.Union(roomFor(f.frames[task].Add(at)))
}

// roomFor returns how much of its processor a task needs.
func roomFor(task geom.Rect) geom.Rect {
	room := task.Grow(hostPadding)
	room.Min.Y = task.Min.Y - hostHeading
	return room
}

// rows gives the agents and managers of a crowded processor rows of their own: the last, or the ones next to its bundles.
func (f *floorPlan) rows(guests []int, columns int, underBundles bool) [][]int {
	chunks := func(some []int) [][]int { return slices.Collect(slices.Chunk(some, columns)) }
	first := f.firstAgent(guests)
	switch {
	case underBundles:
		return slices.Concat(chunks(guests[first:]), chunks(guests[:first]))
	case len(guests) > crowded:
		return slices.Concat(chunks(guests[:first]), chunks(guests[first:]))
	}
	return chunks(guests)
}

// firstAgent counts the application's tasks, which come before a processor's agents and managers.
func (f *floorPlan) firstAgent(guests []int) int {
	if first := slices.IndexFunc(guests, func(i int) bool { return f.all[i].ref.Kind != model.KindTask }); first >= 0 {
		return first
	}
	return len(guests)
}

// squeezeIn puts a task beside or below its placed neighbours, wherever its
// processor then grows least and, if it can, into no other.
func (f *floorPlan) squeezeIn(task int, unplaced []int, others *geom.Index) {
	const pushingPenalty = 100 // for growing into another processor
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
	var best geom.Point
	least := math.Inf(1)
	for _, at := range spots {
		box := f.frames[task].Add(at)
		grown := f.frames[host].Union(roomFor(box))
		cost := grown.W() * grown.H()
		if hostIsPlaced && others.Overlaps(grown.Add(origin).Grow(arrange.Grid), host) {
			cost *= pushingPenalty
		}
		if cost < least && !taken.Hits(box.Grow(taskGap/2)) {
			best = at
			least = cost
		}
	}
	f.put(task, best)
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

// orderForAgents puts the tasks with most connectors last, where several agents follow: their lines then cross least.
func (f *floorPlan) orderForAgents(guests []int) {
	firstAgent := f.firstAgent(guests)
	if firstAgent < 2 || len(guests)-firstAgent < 2 {
		return
	}
	connectors := map[int]int{}
	for _, k := range f.connectors {
		connectors[k.from]++
		connectors[k.to]++
	}
	slices.SortStableFunc(guests[:firstAgent], func(a, b int) int { return cmp.Compare(connectors[a], connectors[b]) })
}
