package render

import (
	"slices"

	"mama/model"
	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// component is a processor or a task of any kind, as one architecture sees it.
type component struct {
	ref     model.Ref
	failure model.Failure
	zones   []string
	host    int // an index among the components, or -1
}

// components is the nodes and connectors of one architecture. It leaves out
// connectors with an unknown end, and takes the first of two parts that share a name.
type components struct {
	all        []component // processors first
	index      map[string]int
	connectors []connector
}

type connector struct {
	*model.Connector
	from, to int
}

func componentsOf(m *model.Model, architecture string) components {
	a := m.Architecture(architecture)
	if a == nil {
		a = &model.Architecture{}
	}
	c := components{index: map[string]int{}}
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		c.add(component{refOf(model.KindProcessor, p.Name), p.Failure, p.Zones, -1})
	}
	for _, t := range m.Tasks {
		c.add(component{refOf(model.KindTask, t.Name), t.Failure, t.Zones, c.processor(t.Processor)})
	}
	for _, t := range a.Agents {
		c.add(component{refOf(model.KindAgent, t.Name), t.Failure, t.Zones, c.processor(t.Processor)})
	}
	for _, t := range a.Managers {
		c.add(component{refOf(model.KindManager, t.Name), t.Failure, t.Zones, c.processor(t.Processor)})
	}
	for i := range a.Connectors {
		from, hasFrom := c.index[a.Connectors[i].From]
		to, hasTo := c.index[a.Connectors[i].To]
		if hasFrom && hasTo {
			c.connectors = append(c.connectors, connector{&a.Connectors[i], from, to})
		}
	}
	return c
}

func (c *components) add(x component) {
	if _, taken := c.index[x.ref.Name]; !taken {
		c.index[x.ref.Name] = len(c.all)
	}
	c.all = append(c.all, x)
}

func (c *components) processor(name string) int {
	if i, ok := c.index[name]; ok && c.all[i].ref.Kind == model.KindProcessor {
		return i
	}
	return -1
}

// outermost returns a component's processor, or the component itself if it has none.
func (c *components) outermost(i int) int {
	if host := c.all[i].host; host >= 0 {
		return host
	}
	return i
}

// The paper's abbreviations.
func typeOf(kind model.Kind) string {
	switch kind {
	case model.KindProcessor:
		return "Proc"
	case model.KindAgent:
		return "AGT"
	case model.KindManager:
		return "MT"
	}
	return "AT"
}

func (c component) caption() caption {
	return caption{c.ref.Name, ":" + typeOf(c.ref.Kind), failureNote(c.failure, c.zones), scene.Name}
}

func componentOutline(kind model.Kind, box Rect) scene.Shape {
	radius := min(boxRadius, box.H()/4)
	switch kind {
	case model.KindProcessor:
		return scene.Filled(geom.Box(box, 1.5*radius), scene.Panel).Outlined(scene.Border, lineWidth)
	case model.KindAgent:
		return scene.Filled(geom.Box(box, radius), scene.Management).Outlined(scene.Management, lineWidth).Tinted(0.92)
	case model.KindManager:
		return scene.Filled(geom.Box(box, radius), scene.Management).Outlined(scene.Management, 2).Tinted(0.78)
	}
	return plainBox(geom.Box(box, radius))
}

func connectorPen(t model.ConnectorType) scene.Pen {
	switch t {
	case model.AliveWatch:
		return scene.Pen{Role: scene.Line, Width: lineWidth, Dash: scene.Dotted, Head: scene.OpenHead}
	case model.StatusWatch:
		return scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead}
	case model.Notify:
		return scene.Pen{Role: scene.Management, Width: lineWidth, Dash: scene.Dashed, Head: scene.HollowHead}
	}
	return scene.Pen{Role: scene.Border, Width: lineWidth, Head: scene.OpenHead}
}

func (c connector) ref() model.Ref { return refOf(model.KindConnector, c.Name) }

func (c connector) tip() string {
	return particulars(c.Name+": "+string(c.Type)+" from "+c.From+" to "+c.To, failureNote(c.Failure, c.Zones))
}
