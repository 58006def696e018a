package diagram

import (
	"context"
	"slices"
	"strconv"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

const readable = 60 // the connectors that a reader can follow at a glance

var (
	componentPen = scene.Pen{Role: scene.Ink, Width: 2, Head: scene.SolidHead}
	quorumPen    = scene.Pen{Role: scene.Management, Width: 2, Head: scene.SolidHead}
)

// KnowledgeGraph draws the knowledge propagation graph of an architecture (Das
// and Woodside, Figure 6). Every component is an arc, and every connector an
// arc from the end of one component to the start of another. A member of a
// quorum is followed by an arc for that, and in a large graph components that are wired alike share one. Given a component
// and a task, it keeps only what lies on a way from the one to the other. A
// graph too large to read has a Message in its place.
func KnowledgeGraph(ctx context.Context, m *model.Model, architecture, of, at string) (*Diagram, error) {
	architecture = architectureOrFirst(m, architecture)
	m = forDrawing(m)
	c := &knowledgeGraph{componentsOf(m, architecture), originalsIn(m, architecture)}
	title := "Knowledge propagation graph: " + architecture
	switch {
	case architecture == model.Perfect:
		return messageDiagram(title, nil, "Under perfect knowledge every task knows everything, and no news has to travel."), nil
	case of != "" || at != "":
		return c.narrowedKnowledge(ctx, title+", from "+of+" to "+at, of, at)
	case len(c.connectors) == 0:
		return messageDiagram(title, nil, "There are no connectors in "+architecture+", so no news travels."), nil
	}
	return c.draw(ctx, title, nil)
}

func (c *knowledgeGraph) draw(ctx context.Context, title string, open opened) (*Diagram, error) {
	const remedy = "Narrow it to one component and one task."
	alike := c.alike(open)
	b := c.board(c.connectors, alike)
	keys := c.legendKeys(c.connectors)
	if len(alike) > 0 {
		b.Full = func() *board.Board { return c.board(c.connectors, nil) }
		keys = append(keys, legend.Key{Meaning: "+n: n more that are wired alike"})
	}
	drawn := slices.DeleteFunc(slices.Clone(b.Links), func(l board.Link) bool { return l.Ref.Kind != model.KindConnector })
	if len(drawn) > 2*readable {
		return tooLarge(title, c.board(c.connectors, nil), remedy), nil
	}
	d, err := drawGraph(ctx, title, b, legend.Of(keys), remedy)
	if err != nil {
		return nil, err
	}
	d.Crowded = d.Crowded || len(drawn) > readable
	partOf := map[model.Ref]model.Ref{}
	for i := range c.alike(nil) {
		partOf[c.all[i].ref] = c.all[i].ref
	}
	d.folds = folds{partOf, graphTiers, open, func(ctx context.Context, open opened) (*Diagram, error) { return c.draw(ctx, title, open) }}
	return d, nil
}

type knowledgeGraph struct {
	components
	originals scene.Originals
}

func (c *knowledgeGraph) legendKeys(connectors []connector) legend.Keys {
	keys := legend.Keys{legend.Pen(componentPen, "component")}
	keys.AddIf(c.has(isQuorum), legend.Pen(quorumPen, "quorum: passes news while k of n run"))
	keys = append(keys, c.keys(connectors)...)
	for i, key := range keys {
		if short := connectorAbbreviation(model.ConnectorType(key.Meaning)); short != key.Meaning {
			keys[i].Meaning = short + ": " + key.Meaning
		}
	}
	return keys
}

// alike finds the tasks and processors that have the same connectors as others, and gives each the index of the first.
// A small graph, such as the paper's, folds only what the management diagram would bundle. Open parts stay apart.
func (c *knowledgeGraph) alike(open opened) map[int]int {
	const fewest = 3
	isSmall := len(c.connectors) <= readable/2
	wiring := c.wiring()
	groups := groupBy(len(c.all), func(i int) string {
		x := c.all[i]
		if wiring[i] == "" || x.ref.Kind != model.KindTask && (isSmall || x.ref.Kind != model.KindProcessor) {
			return ""
		}
		return string(x.ref.Kind) + wiring[i]
	})
	first := map[int]int{}
	for _, group := range groups {
		if len(group) < fewest || isSmall && len(group) < fewestBundled {
			continue
		}
		group = slices.DeleteFunc(group, func(i int) bool { return open[c.all[i].ref] })
		for _, i := range group {
			first[i] = group[0]
		}
	}
	return first
}

// narrowedKnowledge leaves out the longest chains until the rest can be read.
func (c *knowledgeGraph) narrowedKnowledge(ctx context.Context, title, of, at string) (*Diagram, error) {
	ways, err := c.waysBetween(of, at)
	if err != nil {
		return nil, err
	}
	if len(ways) == 0 {
		return messageDiagram(title, nil, "No chain of connectors leads from "+of+" to "+at+"."), nil
	}
	lengths := make([]int, len(ways))
	for i, w := range ways {
		lengths[i] = w.length
	}
	slices.Sort(lengths)
	longest := lengths[len(lengths)-1]
	if len(lengths) > readable {
		longest = lengths[max(0, slices.Index(lengths, lengths[readable])-1)]
	}
	var connectors []connector
	for _, w := range ways {
		if w.length <= longest {
			connectors = append(connectors, w.connector)
		}
	}
	d, err := drawGraph(ctx, title, c.board(connectors, nil), legend.Of(c.legendKeys(connectors)), "List its minpaths instead.")
	if err == nil && d.Message == "" && len(connectors) < len(ways) {
		d.Message = "Only chains of up to " + say.Counted(longest, "connector") + " are shown."
		d.Legend = legend.Of(c.legendKeys(connectors), []legend.Key{{Meaning: d.Message}})
	}
	return d, err
}

func connectorAbbreviation(t model.ConnectorType) string {
	switch t {
	case model.AliveWatch:
		return "aw"
	case model.StatusWatch:
		return "sw"
	case model.Notify:
		return "ntfy"
	}
	return string(t)
}

// board leaves out components that no connector touches. Those that are alike, and their connectors, share arcs.
func (c *knowledgeGraph) board(connectors []connector, alike map[int]int) *board.Board {
	b := &board.Board{LeftToRight: true, Originals: c.originals}
	standIn := func(i int) int {
		if first, ok := alike[i]; ok {
			return first
		}
		return i
	}
	touched := make([]bool, len(c.all))
	groups := make([][]component, len(c.all))
	for _, k := range connectors {
		touched[k.from] = true
		touched[k.to] = true
	}
	for i, x := range c.all {
		if touched[i] {
			groups[standIn(i)] = append(groups[standIn(i)], x)
		}
	}
	starts := make([]int, len(c.all))
	ends := make([]int, len(c.all))
	for i, group := range groups {
		if group != nil {
			starts[i], ends[i] = c.addArcs(b, group, touched)
		}
	}
	type course struct {
		from, to int
		pen      scene.Pen
		alone    *model.Connector // unless it is folded
	}
	var courses []course
	sharing := map[course][]connector{}
	for _, k := range connectors {
		key := course{ends[standIn(k.from)], starts[standIn(k.to)], k.pen(), k.Connector}
		if len(groups[standIn(k.from)]) > 1 || len(groups[standIn(k.to)]) > 1 {
			key.alone = nil
		}
		if sharing[key] == nil {
			courses = append(courses, key)
		}
		sharing[key] = append(sharing[key], k)
	}
	for _, key := range courses {
		k := sharing[key][0]
		l := board.Link{
			Ref: k.ref(), Also: zoneRefs(k.Zones), From: b.EndAt(key.from), To: b.EndAt(key.to), Pen: key.pen, Tip: k.tip(),
			Brief: &scene.Brief{Name: c.names.of(k.Name), Suffix: delaysNote(sharing[key]), Rank: background},
		}
		if count := len(sharing[key]); count > 1 {
			l.Brief.Name = "each of " + strconv.Itoa(count)
		}
		l.Label = l.Brief.Name + "; " + connectorAbbreviation(k.Type) + l.Brief.Suffix
		for _, other := range sharing[key][1:] {
			l.Folded = append(l.Folded, other.ref())
		}
		b.Links = append(b.Links, l)
	}
	return b
}

func more(n int) string {
	if n == 0 {
		return ""
	}
	return " +" + strconv.Itoa(n)
}

// addArcs draws a component and those like it, and then its quorums. It returns the first vertex and the last.
func (c *knowledgeGraph) addArcs(b *board.Board, group []component, touched []bool) (start, end int) {
	x := group[0]
	refs := make([]model.Ref, len(group))
	names := make([]string, len(group))
	for k, alike := range group {
		refs[k] = alike.ref
		names[k] = alike.ref.Name
	}
	vertex := func() int {
		b.Parts = append(b.Parts, vertexPart(len(b.Parts)+1, refs))
		return len(b.Parts) - 1
	}
	start = vertex()
	end = start
	arc := func(l board.Link, text caption, suffix string) {
		next := vertex()
		const straight = 20 // a weight that no connector bends
		l.From = b.EndAt(end)
		l.To = b.EndAt(next)
		l.Label = text.shortName() + suffix
		l.Strong = true
		l.Weight = straight
		l.Level = true
		l.Brief = text.brief(leading, nil)
		l.Brief.Suffix = suffix
		b.Links = append(b.Links, l)
		end = next
	}
	own := board.Link{Ref: x.ref, Also: zoneRefs(x.zones), Folded: refs[1:], Pen: componentPen, Tip: x.caption().tip(x.ref), Copies: x.replicas.toOpen()}
	text := x.caption()
	suffix := x.replicas.sign()
	if len(group) > 1 {
		own.Tip = say.List(names, mostInTip)
		own.Copies = 0
		text.name = text.shortName() + more(len(group)-1)
		suffix = ""
	} else if c.needsUndrawnHost(x, touched) {
		suffix += " on " + c.names.of(c.all[x.host].ref.Name)
	}
	arc(own, text, suffix)
	for _, i := range c.quorums {
		if q := c.all[i]; slices.Contains(q.members, c.index[x.ref.Name]) {
			arc(board.Link{Ref: q.ref, Pen: quorumPen, Tip: q.caption().tip(q.ref)}, q.caption(), ": "+q.needs)
		}
	}
	return start, end
}

// needsUndrawnHost reports whether a task's processor can fail, and so belongs to its minpaths, but has no arc.
func (c *components) needsUndrawnHost(task component, touched []bool) bool {
	return task.host >= 0 && !touched[task.host] && c.all[task.host].failure.Given()
}

func vertexPart(number int, components []model.Ref) board.Part {
	box := geom.XYWH(0, 0, 22, 22)
	return partOf(scene.Element{
		Item: scene.Item{Box: box}, Form: scene.Solid, Also: components,
		Shapes: []scene.Shape{plainBox(geom.Ellipse(box)), scene.Tiny.Text(strconv.Itoa(number), box.Center(), scene.Center, scene.Muted)},
	})
}
