// Package dot lays graphs out with Graphviz, and writes its DOT language.
package dot

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"mama/render/geom"
)

// Graph is boxes of known size and the edges between them. It has no names, so
// no user's text reaches Graphviz.
type Graph struct {
	Nodes       []Node
	Edges       []Edge
	LeftToRight bool    // edges run downwards otherwise
	NodeGap     float64 // between neighbours in a rank
	RankGap     float64
	Curves      bool // route the edges too
}

// Node is a box or an ellipse.
type Node struct {
	Size  geom.Point
	Round bool
}

// Edge joins two nodes, by index.
type Edge struct {
	From, To int
	Label    geom.Point // the room to keep for a label
	Weight   int        // above 1, it is kept shorter and straighter than others
	Level    bool       // its ends share a rank
}

// Layout is where everything went, in the graph's order. It is shared, and must not be changed.
type Layout struct {
	Nodes []geom.Rect
	Edges []Curve // when the graph asked for them
}

// Curve is an edge's course from border to border, and the centre of its label.
type Curve struct {
	Path  geom.Path
	Label geom.Point
}

// ErrTooLarge is the error for a graph that would keep Graphviz busy for more than a few seconds.
var ErrTooLarge = errors.New("the graph is too large to lay out")

// Lay lays a graph out in ranks. It is safe for concurrent use, remembers
// recent graphs, and returns at once when the context is cancelled.
func Lay(ctx context.Context, g Graph) (*Layout, error) {
	if len(g.Nodes) == 0 {
		return &Layout{}, nil
	}
	effort := g.effort()
	if effort > maxEffort {
		return nil, ErrTooLarge
	}
	return layOnce(ctx, g.source(effort), g.read)
}

const (
	pointsPerInch = 72
	lineSpacing   = 1.2 // of Graphviz's default font, in ems
	digitWidth    = 0.5
	maxEffort     = 4000
	hurryEffort   = 500 // past this, Graphviz makes fewer passes
)

// Ranks gives each node the length of the longest chain of edges that leads to
// it, leaving out edges that close a cycle.
func (g Graph) Ranks() []int {
	into := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		into[e.To] = append(into[e.To], e.From)
	}
	ranks := make([]int, len(into))
	seen := make([]bool, len(into))
	done := make([]bool, len(into))
	var visit func(int)
	visit = func(n int) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, from := range into[n] {
			visit(from)
			if done[from] {
				ranks[n] = max(ranks[n], ranks[from]+1)
			}
		}
		done[n] = true
	}
	for n := range into {
		visit(n)
	}
	return ranks
}

// effort estimates the nodes that Graphviz works on: it adds one wherever an
// edge crosses a rank. Edges that run against the ranks, as in a mesh, cross
// many others, and cost it far more to route.
func (g Graph) effort() int {
	const backwardCost = 6
	ranks := g.Ranks()
	effort := len(g.Nodes)
	for _, e := range g.Edges {
		span := ranks[e.To] - ranks[e.From]
		if span < 0 && g.Curves {
			span *= backwardCost
		}
		effort += max(1, span, -span)
	}
	return effort
}

func (g Graph) source(effort int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph{nodesep=%.3f;ranksep=%.3f;", g.NodeGap/pointsPerInch, g.RankGap/pointsPerInch)
	if g.LeftToRight {
		b.WriteString("rankdir=LR;")
	}
	if !g.Curves {
		b.WriteString("splines=none;")
	}
	if effort > hurryEffort {
		b.WriteString("mclimit=0.3;nslimit=2;nslimit1=2;")
	}
	b.WriteString(`node[shape=box,fixedsize=true,label=" "];edge[dir=none];`)
	for i, n := range g.Nodes {
		fmt.Fprintf(&b, "n%d[width=%.4f,height=%.4f", i, n.Size.X/pointsPerInch, n.Size.Y/pointsPerInch)
		if n.Round {
			b.WriteString(",shape=ellipse")
		}
		b.WriteString("];")
	}
	for i, e := range g.Edges {
		fmt.Fprintf(&b, "n%d->n%d[id=%d,weight=%d", e.From, e.To, i, max(1, e.Weight))
		if e.Label != (geom.Point{}) {
			// Labels are digits that fill the room: this build of Graphviz crashes on tables of a fixed size.
			size := e.Label.Y / lineSpacing
			fmt.Fprintf(&b, `,fontsize=%.1f,label="%s"`, size, strings.Repeat("0", int(math.Ceil(e.Label.X/size/digitWidth))))
		}
		b.WriteString("];")
		if e.Level {
			fmt.Fprintf(&b, "{rank=same;n%d;n%d}", e.From, e.To)
		}
	}
	return b.String() + "}"
}

// output is what we need of Graphviz's json0 format.
type output struct {
	Objects []struct{ Name, Pos, Rank string }
	Edges   []struct{ ID, Pos, Lp string }
}

func (g Graph) read(data []byte) (*Layout, error) {
	var out output
	if err := json.Unmarshal(data, &out); err != nil {
		return nil, err
	}
	layout := &Layout{Nodes: make([]geom.Rect, len(g.Nodes))}
	for _, object := range out.Objects {
		if object.Rank != "" {
			continue // a group of nodes
		}
		i, err := strconv.Atoi(strings.TrimPrefix(object.Name, "n"))
		at := pointsIn(object.Pos)
		if err != nil || i >= len(g.Nodes) || len(at) != 1 {
			return nil, fmt.Errorf("no position for node %q", object.Name)
		}
		layout.Nodes[i] = geom.Around(at[0], g.Nodes[i].Size.X, g.Nodes[i].Size.Y)
	}
	if !g.Curves {
		return layout, nil
	}
	// An edge that Graphviz gives up on stays straight.
	for _, e := range g.Edges {
		from := layout.Nodes[e.From].Center()
		to := layout.Nodes[e.To].Center()
		layout.Edges = append(layout.Edges, Curve{geom.Polyline(from, to), from.Add(to).Mul(0.5)})
	}
	for _, edge := range out.Edges {
		i, err := strconv.Atoi(edge.ID)
		if err != nil || i >= len(g.Edges) {
			return nil, fmt.Errorf("unknown edge %q", edge.ID)
		}
		if points := pointsIn(edge.Pos); len(points) >= 4 {
			layout.Edges[i].Path = spline(points)
		}
		if at := pointsIn(edge.Lp); len(at) == 1 {
			layout.Edges[i].Label = at[0]
		}
	}
	return layout, nil
}

// pointsIn reads a list of x,y pairs, and turns Graphviz's upward y over.
func pointsIn(text string) []geom.Point {
	var points []geom.Point
	for pair := range strings.FieldsSeq(text) {
		first, second, _ := strings.Cut(pair, ",")
		x, errX := strconv.ParseFloat(first, 64)
		y, errY := strconv.ParseFloat(second, 64)
		if errX == nil && errY == nil {
			points = append(points, geom.Pt(x, -y))
		}
	}
	return points
}

func spline(points []geom.Point) geom.Path {
	var path geom.Path
	path.MoveTo(points[0])
	for i := 1; i+2 < len(points); i += 3 {
		path.CubicTo(points[i], points[i+1], points[i+2])
	}
	return path
}
