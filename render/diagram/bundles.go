package diagram

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/say"
	"mama/render/scene"
)

const (
	// fewestBundled tasks on one processor are worth bundling: fewer are as clear with a line each.
	fewestBundled = 4
	// mostCells are drawn in a bundle. The last counts the tasks that are left.
	mostCells = 24
	mostRows  = 7

	cellHeight    = 30
	cellGap       = 20
	bundleHeading = 30
)

// bundle is tasks on one processor that have the same connectors, but for their delays.
// They lie in the cells of one frame, and each kind of connector is drawn once, to the frame.
type bundle struct {
	index   int   // of its frame, among the components
	members []int // among the components
	shown   []int // the members that have cells
	wired   bool
	cell    geom.Point
	columns int
}

// wiring gives each component a text that is the same for all with the same connectors, but for their delays.
func (c *components) wiring() []string {
	ends := make([][]string, len(c.all))
	for _, k := range c.connectors {
		kind := fmt.Sprintf("%q %t %t", k.Type, k.Local, k.BlindToHangs())
		ends[k.from] = append(ends[k.from], fmt.Sprint(kind, " to ", k.to))
		ends[k.to] = append(ends[k.to], fmt.Sprint(kind, " from ", k.from))
	}
	wiring := make([]string, len(c.all))
	for i := range ends {
		slices.Sort(ends[i])
		wiring[i] = strings.Join(ends[i], ";")
	}
	return wiring
}

// groupBy gathers the numbers below a count that have one key, in the order of their first. It leaves out any with the zero key.
func groupBy[K comparable](count int, keyOf func(int) K) [][]int {
	var groups [][]int
	var none K
	index := map[K]int{}
	for i := range count {
		key := keyOf(i)
		if key == none {
			continue
		}
		if _, known := index[key]; !known {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], i)
	}
	return groups
}

// addBundles bundles tasks that have no stored position, so what somebody has placed stays as it is.
func (c *components) addBundles(stored arrange.Positions, open opened) {
	type likeness struct {
		host   model.Ref
		wiring string
	}
	wiring := c.wiring()
	groups := groupBy(len(c.all), func(i int) likeness {
		x := c.all[i]
		if _, placed := stored[x.ref.Name]; placed || x.ref.Kind != model.KindTask || x.host < 0 || c.index[x.ref.Name] != i {
			return likeness{}
		}
		return likeness{c.all[x.host].ref, wiring[i]}
	})
	// A few tasks without connectors are likely to be wired next, and should then stay where they are.
	groups = slices.DeleteFunc(groups, func(group []int) bool { return len(group) < 2 || wiring[group[0]] == "" && len(group) <= crowded })
	// Agents stand in a row under the bundles. Lines cross least with the bundle that meets most of them last.
	if c.has(func(x component) bool { return x.ref.Kind == model.KindAgent }) {
		slices.SortStableFunc(groups, func(a, b []int) int { return cmp.Compare(len(wiring[a[0]]), len(wiring[b[0]])) })
	}
	alikeOn := map[int]int{}
	for _, group := range groups {
		alikeOn[c.all[group[0]].host] += len(group)
	}
	for _, group := range groups {
		if host := c.all[group[0]].host; alikeOn[host] >= fewestBundled {
			b := c.newBundle(group, open)
			b.wired = wiring[group[0]] != ""
			c.all = append(c.all, component{host: host, bundle: b})
		}
	}
}

func (c *components) newBundle(members []int, open opened) *bundle {
	b := &bundle{index: len(c.all), members: members, shown: members, cell: geom.Pt(0, cellHeight)}
	for _, i := range members {
		c.all[i].bundle = b
		b.cell.X = max(b.cell.X, c.all[i].cellCaption().boxWidth(taskWidth))
	}
	if len(members) > mostCells {
		// An open task that would have no cell takes one of the last.
		late := slices.DeleteFunc(slices.Clone(members[mostCells-1:]), func(i int) bool { return !open[c.all[i].ref] })
		b.shown = slices.Clone(members[:mostCells-1])
		for k := len(b.shown) - 1; k >= 0 && len(late) > 0; k-- {
			if !open[c.all[b.shown[k]].ref] {
				b.shown[k] = late[0]
				late = late[1:]
			}
		}
	}
	b.columns = (b.cells() + mostRows - 1) / mostRows
	return b
}

func (b *bundle) cells() int { return min(len(b.members), mostCells) }

// cellAt is measured from the corner of the frame.
func (b *bundle) cellAt(k int) geom.Rect {
	x := cellGap + float64(k%b.columns)*(b.cell.X+cellGap)
	y := bundleHeading + float64(k/b.columns)*(cellHeight+cellGap)
	return geom.XYWH(x, y, b.cell.X, b.cell.Y)
}

func (b *bundle) size() geom.Point {
	const leastWidth = 160 // for its heading
	return geom.Pt(max(leastWidth, b.cellAt(b.columns-1).Max.X+cellGap), b.cellAt(b.cells()-1).Max.Y+cellGap)
}

func (c component) isBundle() bool  { return c.bundle != nil && c.ref == model.Ref{} }
func (c component) isBundled() bool { return c.bundle != nil && c.ref != model.Ref{} }

// cellCaption leaves a bundled task's particulars to its tooltip.
func (c component) cellCaption() caption {
	text := c.caption()
	text.aside = particulars(text.note, text.aside)
	text.note = ""
	text.suffix = ""
	return text
}

// bundledConnectors returns the connectors with one for each kind that a bundle has, and apart from them the open tasks' own.
func (c *components) bundledConnectors(open opened) (drawn, own []connector) {
	type course struct {
		from, to int
		pen      scene.Pen
	}
	endOf := func(i int) int {
		if c.all[i].isBundled() {
			return c.all[i].bundle.index
		}
		return i
	}
	index := map[course]int{}
	for _, k := range c.connectors {
		key := course{endOf(k.from), endOf(k.to), k.pen()}
		if key.from == k.from && key.to == k.to {
			drawn = append(drawn, k)
			continue
		}
		if _, known := index[key]; !known {
			index[key] = len(drawn)
			drawn = append(drawn, connector{Connector: k.Connector, from: key.from, to: key.to})
		}
		drawn[index[key]].alike = append(drawn[index[key]].alike, k)
		if open[c.all[k.from].ref] || open[c.all[k.to].ref] {
			own = append(own, k)
		}
	}
	return drawn, own
}

// bundledParts gives the task that opens for each bundled task and connector.
func (c *components) bundledParts() map[model.Ref]model.Ref {
	partOf := map[model.Ref]model.Ref{}
	for _, x := range c.all {
		if x.isBundled() {
			partOf[x.ref] = x.ref
		}
	}
	for _, k := range c.connectors {
		for _, end := range [...]int{k.from, k.to} {
			if c.all[end].isBundled() {
				partOf[k.ref()] = c.all[end].ref
			}
		}
	}
	return partOf
}

// delaysNote gives the range of some connectors' delays, as [connector.delayNote] gives one.
func delaysNote(alike []connector) string {
	byDelay := func(a, b connector) int { return cmp.Compare(a.Delay.Value, b.Delay.Value) }
	least := slices.MinFunc(alike, byDelay)
	most := slices.MaxFunc(alike, byDelay)
	if least.Delay.Value == most.Delay.Value {
		return most.delayNote()
	}
	return " (" + cmp.Or(least.Delay.Text, "0") + " to " + most.Delay.Text + ")"
}

// bundleLink stands for all the connectors of one kind, but for any that are drawn by themselves.
func bundleLink(k connector, own []connector) board.Link {
	count := strconv.Itoa(len(k.alike))
	l := board.Link{
		Pen: k.pen(), Label: "each of " + count + delaysNote(k.alike), Short: "each of " + count,
		Tip: count + " connectors, one for each task of the bundle: " + string(k.Type) + delaysNote(k.alike) + ". Select a task to see its own.",
	}
	for _, member := range k.alike {
		switch {
		case slices.ContainsFunc(own, func(o connector) bool { return o.Connector == member.Connector }):
		case l.Ref == model.Ref{}:
			l.Ref = member.ref()
		default:
			l.Folded = append(l.Folded, member.ref())
		}
	}
	return l
}

func bundleOutline(box geom.Rect) scene.Shape {
	outline := scene.Filled(geom.Box(box, min(boxRadius, box.H()/4)), scene.Panel).Outlined(scene.Line, 1)
	outline.Stroke.Fade = 0.35
	return outline
}

// framePart draws a bundle's frame, and the cell that counts the tasks that have none.
func (c *components) framePart(b *bundle, box geom.Rect) board.Part {
	heading := say.Counted(len(b.members), "task")
	if b.wired {
		heading += " wired alike"
	}
	words := scene.Small.Text(heading, box.Min.Add(geom.Pt(cellGap, bundleHeading/2)), scene.Left, scene.Muted)
	part := board.Part{Host: c.all[c.all[b.index].host].ref, Box: box, KeepOut: []geom.Rect{words.Bounds()}}
	part.Elements = []scene.Element{{
		Item: scene.Item{Box: box}, Form: scene.Holding, Shapes: []scene.Shape{bundleOutline(box), words},
		Brief: &scene.Brief{Name: heading, Rank: supporting},
	}}
	if len(b.shown) == len(b.members) {
		return part
	}
	var hidden []model.Ref
	for _, i := range b.members {
		if !slices.Contains(b.shown, i) {
			hidden = append(hidden, c.all[i].ref)
		}
	}
	outline := func(box geom.Rect) scene.Shape { return bundleOutline(box).Broken(scene.Dotted) }
	text := caption{name: strconv.Itoa(len(hidden)) + " more", font: scene.Body}
	cell := b.cellAt(mostCells - 1).Add(box.Min)
	rest := text.in(model.Ref{}, cell, outline(cell))
	rest.Folded = hidden
	rest.Brief = text.brief(leading, outline)
	part.Elements = append(part.Elements, rest)
	return part
}
