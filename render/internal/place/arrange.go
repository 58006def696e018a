package place

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"mama/render/geom"
	"mama/render/internal/dot"
	"mama/render/internal/route"
)

const (
	aspect     = 1.8  // of the canvas in a window: the shape that a large layout aims for
	fitsAnyway = 1900 // a width that is not worth folding
)

// cluster is boxes joined by ties, numbered from 0. In it ranks are rows, whatever the plan says.
type cluster struct {
	members []int // indices into the plan's boxes
	boxes   []Box
	ties    []Tie
}

// arrange lays each cluster out by itself, and shelves them.
func (p Plan) arrange(ctx context.Context) error {
	clusters := p.clusters()
	extents := make([]geom.Rect, len(clusters))
	for i, c := range clusters {
		if err := c.arrange(ctx, p); err != nil {
			return err
		}
		for j, member := range c.members {
			b := &p.Boxes[member]
			b.At = p.turn(c.boxes[j].At)
			extents[i] = extents[i].Union(geom.Rect{Min: b.At, Max: b.At.Add(p.turn(c.boxes[j].Size))})
		}
	}
	for i, at := range p.shelveClusters(clusters, extents) {
		for _, member := range clusters[i].members {
			p.Boxes[member].At = onGrid(p.Boxes[member].At.Add(at).Sub(extents[i].Min))
		}
	}
	for _, t := range p.Ties {
		if t.attaches() {
			p.Boxes[t.To].At = p.Boxes[t.From].At.Add(t.Offset)
		}
	}
	return nil
}

func (p Plan) turn(v geom.Point) geom.Point {
	if p.LeftToRight {
		return geom.Flip(v)
	}
	return v
}

// clusters folds each box that is attached to another into that one, and splits the rest by their ties.
func (p Plan) clusters() []*cluster {
	boxes := slices.Clone(p.Boxes)
	folded := make([]bool, len(p.Boxes))
	neighbours := make([][]int, len(boxes))
	for _, t := range p.Ties {
		if t.attaches() {
			boxes[t.From].Size = geom.Span(geom.Point{}, boxes[t.From].Size, t.Offset.Add(boxes[t.To].Size)).Size()
			folded[t.To] = true
		} else {
			neighbours[t.From] = append(neighbours[t.From], t.To)
			neighbours[t.To] = append(neighbours[t.To], t.From)
		}
	}
	// Bands cross the whole drawing, so with them it is one cluster.
	if slices.ContainsFunc(boxes, func(b Box) bool { return b.Band > 0 }) {
		first := slices.Index(folded, false)
		for i := range boxes {
			if !folded[i] {
				neighbours[first] = append(neighbours[first], i)
			}
		}
	}
	var clusters []*cluster
	clusterOf := make([]*cluster, len(boxes))
	local := make([]int, len(boxes))
	for i := range boxes {
		if folded[i] {
			continue
		}
		if clusterOf[i] == nil {
			clusters = append(clusters, &cluster{})
			for queue := []int{i}; len(queue) > 0; queue = queue[1:] {
				if n := queue[0]; clusterOf[n] == nil {
					clusterOf[n] = clusters[len(clusters)-1]
					queue = append(queue, neighbours[n]...)
				}
			}
		}
		c := clusterOf[i]
		local[i] = len(c.members)
		c.members = append(c.members, i)
		c.boxes = append(c.boxes, Box{Size: p.turn(boxes[i].Size), Stage: boxes[i].Stage, Band: boxes[i].Band})
	}
	for _, t := range p.Ties {
		if !t.attaches() && t.From != t.To {
			c := clusterOf[t.From]
			// Shifts are kept from the box's own middle, which folding has moved.
			t.FromShift -= p.turn(boxes[t.From].Size.Sub(p.Boxes[t.From].Size)).X / 2
			t.ToShift -= p.turn(boxes[t.To].Size.Sub(p.Boxes[t.To].Size)).X / 2
			t.From = local[t.From]
			t.To = local[t.To]
			c.ties = append(c.ties, t)
		}
	}
	return clusters
}

// shelveClusters shelves the clusters, with the ones that stand aside in a row of their own.
func (p Plan) shelveClusters(clusters []*cluster, extents []geom.Rect) []geom.Point {
	var main, aside []int
	var mainExtents []geom.Rect
	for i, c := range clusters {
		if slices.ContainsFunc(c.members, func(member int) bool { return p.Boxes[member].Aside }) {
			aside = append(aside, i)
		} else {
			main = append(main, i)
			mainExtents = append(mainExtents, extents[i])
		}
	}
	corners := make([]geom.Point, len(clusters))
	var all geom.Rect
	for k, at := range shelve(mainExtents, p.Gap) {
		corners[main[k]] = at
		all = all.Union(geom.Rect{Min: at, Max: at.Add(mainExtents[k].Size())})
	}
	right := all.Max.X
	for _, i := range aside {
		corners[i] = geom.Pt(right-extents[i].W(), all.Max.Y+p.Gap)
		right = corners[i].X - p.RankGap
	}
	return corners
}

// shelve puts rectangles in rows, and returns their top left corners.
func shelve(extents []geom.Rect, gap float64) []geom.Point {
	area := 0.0
	width := 0.0
	for _, r := range extents {
		area += (r.W() + gap) * (r.H() + gap)
		width = max(width, r.W())
	}
	const leastShelf = 800 // a width that any window shows in full detail
	width = max(width, leastShelf, math.Sqrt(area*aspect))
	corners := make([]geom.Point, len(extents))
	var at geom.Point
	bottom := 0.0
	for i, r := range extents {
		if at.X+r.W() > width {
			at = geom.Pt(0, bottom+gap)
		}
		corners[i] = at
		bottom = max(bottom, at.Y+r.H())
		at.X += r.W() + gap
	}
	return corners
}

func (c *cluster) arrange(ctx context.Context, p Plan) error {
	if len(c.boxes) == 1 {
		return nil
	}
	rows, err := c.rank(ctx, p)
	if err != nil {
		return err
	}
	switch {
	case p.Flowing:
		c.flow(rows, p)
		return nil
	case c.hasBands():
		rows = c.setInBands(rows, p)
	case !p.LeftToRight:
		if split := c.stagger(rows, p); len(split) > len(rows) {
			rows = split
			p.RankGap += 2 * route.Pitch // for the lines that pass to the later pieces
		}
		c.straighten(rows, p.Gap, 0)
	default:
		var wrapped bool
		if rows, wrapped = c.wrap(rows, p); !wrapped {
			c.straighten(rows, p.Gap, 0)
		}
	}
	y := 0.0
	for _, row := range rows {
		height := c.height(row)
		for _, i := range row {
			c.boxes[i].At.Y = y
			if p.LeftToRight {
				c.boxes[i].At.Y += snap((height - c.boxes[i].Size.Y) / 2)
			}
		}
		y += height + p.RankGap
	}
	return nil
}

// rank sorts the boxes into rows, each in its order.
func (c *cluster) rank(ctx context.Context, p Plan) ([][]int, error) {
	g := dot.Graph{NodeGap: p.Gap, RankGap: p.RankGap}
	for _, b := range c.boxes {
		g.Nodes = append(g.Nodes, dot.Node{Size: b.Size})
	}
	seen := map[dot.Edge]bool{}
	for _, t := range c.ties {
		if e := (dot.Edge{From: t.From, To: t.To}); !t.Loose && !seen[e] {
			seen[e] = true
			g.Edges = append(g.Edges, e)
		}
	}
	ranks, err := c.order(ctx, g, p)
	if err != nil {
		return nil, err
	}
	type key struct{ stage, rank int }
	rows := map[key][]int{}
	for i, rank := range ranks {
		k := key{c.boxes[i].Stage, rank}
		rows[k] = append(rows[k], i)
	}
	var ordered [][]int
	for _, k := range slices.SortedFunc(maps.Keys(rows), func(a, b key) int { return cmp.Or(a.stage-b.stage, a.rank-b.rank) }) {
		slices.SortStableFunc(rows[k], func(a, b int) int { return cmp.Compare(c.boxes[a].At.X, c.boxes[b].At.X) })
		ordered = append(ordered, rows[k])
	}
	return ordered, nil
}

// order asks Graphviz for each box's rank and a first x. A cluster that would keep it
// too long is ranked by the longest chain of ties, in the order of a walk along them.
func (c *cluster) order(ctx context.Context, g dot.Graph, p Plan) ([]int, error) {
	const mostFlowing = 300 // boxes: a larger map is mostly a tree, which the walk orders as well
	ranks := g.Ranks()
	if !p.Flowing || len(c.boxes) <= mostFlowing {
		if layout, err := dot.Lay(ctx, g); err == nil {
			for i, node := range layout.Nodes {
				c.boxes[i].At.X = node.Min.X
				ranks[i] = int(math.Round(node.Center().Y))
			}
			return ranks, nil
		}
	}
	next := make([][]int, len(c.boxes))
	for _, e := range g.Edges {
		next[e.From] = append(next[e.From], e.To)
	}
	seen := make([]bool, len(c.boxes))
	x := 0.0
	var walk func(int)
	walk = func(i int) {
		if seen[i] {
			return
		}
		seen[i] = true
		c.boxes[i].At.X = x
		x++
		for _, j := range next[i] {
			walk(j)
		}
	}
	for i := range c.boxes {
		walk(i)
	}
	return ranks, ctx.Err()
}
