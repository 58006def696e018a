package render

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"mama/model"
	"mama/render/internal/board"
	"mama/render/internal/geom"
	"mama/render/internal/scene"
	"mama/render/say"
)

const readable = 60 // the connectors that a reader can follow at a glance

var componentPen = scene.Pen{Role: scene.Ink, Width: 2, Head: scene.SolidHead}

// KnowledgeGraph draws the knowledge propagation graph of an architecture (Das
// and Woodside, Figure 6). Every component is an arc, and every connector an
// arc from the end of one component to the start of another. Given a component
// and a task, it keeps only what lies on a way from the one to the other. A
// graph too large to read has a Message in its place.
func KnowledgeGraph(ctx context.Context, m *model.Model, architecture, of, at string) (*Diagram, error) {
	architecture = architectureOrFirst(m, architecture)
	c, title := componentsOf(m, architecture), "Knowledge propagation graph: "+architecture
	switch {
	case architecture == model.Perfect:
		return messageDiagram(title, nil, "Under perfect knowledge every task knows everything, and no news has to travel."), nil
	case of != "" || at != "":
		return c.narrowedKnowledge(ctx, title+", from "+of+" to "+at, of, at)
	case len(c.connectors) == 0:
		return messageDiagram(title, nil, "There are no connectors in "+architecture+", so no news travels."), nil
	}
	b, remedy := c.knowledgeBoard(c.connectors), "Narrow it to one component and one task."
	if len(c.connectors) > 2*readable {
		return tooLarge(title, b, remedy), nil
	}
	return drawGraph(ctx, title, b, legendOf(knowledgeKeys()), remedy)
}

func knowledgeKeys() []legendKey {
	return append([]legendKey{penKey(componentPen, "component")}, connectorKeys()...)
}

// narrowedKnowledge leaves out the longest chains until the rest can be read.
func (c *components) narrowedKnowledge(ctx context.Context, title, of, at string) (*Diagram, error) {
	ways, err := c.between(of, at)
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
	d, err := drawGraph(ctx, title, c.knowledgeBoard(connectors), legendOf(knowledgeKeys()), "List its minpaths instead.")
	if err == nil && d.Message == "" && len(connectors) < len(ways) {
		d.Message = "Only chains of up to " + say.Counted(longest, "connector") + " are shown."
		d.Legend = legendOf(knowledgeKeys(), []legendKey{{meaning: d.Message}})
	}
	return d, err
}

// way is a connector, and the length of the shortest chain that it can be part of.
type way struct {
	connector
	length int
}

// between keeps the connectors that can carry news of a component towards a
// task: a watch on the component itself, then status-watches and notifications,
// never through a task that runs on the component.
func (c *components) between(of, at string) ([]way, error) {
	if of == "" || at == "" {
		return nil, errors.New("to narrow the knowledge graph, name both a component and a task")
	}
	source, known := c.index[of]
	if !known {
		return nil, fmt.Errorf("there is no task or processor named %q", of)
	}
	sink, known := c.index[at]
	if !known || c.all[sink].ref.Kind == model.KindProcessor {
		return nil, fmt.Errorf("there is no task named %q", at)
	}
	var usable []connector
	for _, k := range c.connectors {
		carries := k.Type != model.AliveWatch
		if k.from == source {
			carries = k.Type != model.Notify
		}
		if carries && k.from != sink && k.to != source && k.from != k.to && c.all[k.to].host != source {
			usable = append(usable, k)
		}
	}
	// A dead end, such as an agent that only reports back, shows once the connector's other end is barred.
	var kept []way
	fromSource, toSink := c.distances(usable, source, false), c.distances(usable, sink, true)
	for _, k := range usable {
		before, arrives := fromSource(k.from, k.to)
		after, leaves := toSink(k.to, k.from)
		if arrives && leaves {
			kept = append(kept, way{k, before + 1 + after})
		}
	}
	return kept, nil
}

// distances returns a function that counts the connectors from a start to a component, without passing one that is barred.
func (c *components) distances(connectors []connector, start int, backwards bool) func(to, barred int) (int, bool) {
	free, detours := c.spread(connectors, start, -1, backwards), map[int]map[int]int{}
	return func(to, barred int) (int, bool) {
		distance, reached := free[to]
		if nearer, ok := free[barred]; !reached || !ok || nearer >= distance {
			return distance, reached // the shortest way does not pass it
		}
		if detours[barred] == nil {
			detours[barred] = c.spread(connectors, start, barred, backwards)
		}
		distance, reached = detours[barred][to]
		return distance, reached
	}
}

// spread returns the components that connectors lead to from a start, or back from it, without passing one that is barred.
func (c *components) spread(connectors []connector, start, barred int, backwards bool) map[int]int {
	next := make([][]int, len(c.all))
	for _, k := range connectors {
		if backwards {
			k.from, k.to = k.to, k.from
		}
		if k.to != barred {
			next[k.from] = append(next[k.from], k.to)
		}
	}
	return reachable(next, start)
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

// knowledgeBoard leaves out components that no connector touches.
func (c *components) knowledgeBoard(connectors []connector) *board.Board {
	b := &board.Board{LeftToRight: true}
	touched, starts := make([]bool, len(c.all)), make([]int, len(c.all))
	for _, k := range connectors {
		touched[k.from], touched[k.to] = true, true
	}
	for i, x := range c.all {
		if !touched[i] {
			continue
		}
		starts[i] = len(b.Parts)
		b.Parts = append(b.Parts, vertex(starts[i]+1, x.ref), vertex(starts[i]+2, x.ref))
		b.Links = append(b.Links, board.Link{
			Ref: x.ref, Also: zoneRefs(x.zones), From: b.EndAt(starts[i]), To: b.EndAt(starts[i] + 1),
			Pen: componentPen, Label: x.ref.Name, Strong: true, Tip: x.caption().tip(x.ref), Weight: 20,
		})
	}
	for _, k := range connectors {
		b.Links = append(b.Links, board.Link{
			Ref: k.ref(), Also: zoneRefs(k.Zones), From: b.EndAt(starts[k.from] + 1), To: b.EndAt(starts[k.to]),
			Pen: connectorPen(k.Type), Label: k.Name + "; " + connectorAbbreviation(k.Type), Tip: k.tip(),
		})
	}
	return b
}

func vertex(number int, component model.Ref) board.Part {
	box := geom.XYWH(0, 0, 22, 22)
	return partOf(scene.Element{
		Item: Item{Box: box}, Form: scene.Solid, Also: []model.Ref{component},
		Shapes: []scene.Shape{plainBox(geom.Ellipse(box)), scene.Tiny.Text(strconv.Itoa(number), box.Center(), scene.Center, scene.Muted)},
	})
}
