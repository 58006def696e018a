package diagram

import (
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/legend"
	"mama/render/scene"
)

// component is a processor, a task of any kind or a quorum, as one architecture sees it.
type component struct {
	ref      model.Ref
	failure  model.Failure
	hang     model.Failure
	stops    model.Maintenance
	zones    []string
	host     int // an index among the components, or -1
	replicas replicas
	offset   float64 // copies of its processor that its own copies skip
	spread   []string
	names    shortNames
	// Of a quorum.
	members []int
	needs   string
	// bundle is the one that a task lies in, or that this stands for. It is nil for most.
	bundle *bundle
}

// components is the nodes and connectors of one architecture. It leaves out
// connectors with an unknown end, and takes the first of two parts that share a name.
type components struct {
	all        []component // processors first
	index      map[string]int
	quorums    []int
	connectors []connector
	names      shortNames
}

type connector struct {
	*model.Connector
	from, to int
	// alike lists all that it is drawn for, if it joins a bundle.
	alike []connector
}

func componentsOf(m *model.Model, architecture string) components {
	a := m.Architecture(architecture)
	if a == nil {
		a = &model.Architecture{}
	}
	c := components{index: map[string]int{}, names: shortNamesIn(m, architecture)}
	add := func(kind model.Kind, name string, x component) {
		x.ref = refOf(kind, name)
		x.names = c.names
		x.replicas = replicasOf(m, architecture, x.ref)
		c.add(x)
	}
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		add(model.KindProcessor, p.Name, component{failure: p.Failure, hang: p.Hang, stops: p.Maintenance, zones: p.Zones, spread: p.Spread, host: -1})
	}
	for _, t := range m.Tasks {
		add(model.KindTask, t.Name, component{failure: t.Failure, hang: t.Hang, stops: t.Maintenance, offset: t.Offset.Value, zones: t.Zones, host: c.processor(t.Processor)})
	}
	for _, t := range a.Agents {
		add(model.KindAgent, t.Name, component{failure: t.Failure, hang: t.Hang, stops: t.Maintenance, offset: t.Offset.Value, zones: t.Zones, host: c.processor(t.Processor)})
	}
	for _, t := range a.Managers {
		add(model.KindManager, t.Name, component{failure: t.Failure, hang: t.Hang, stops: t.Maintenance, offset: t.Offset.Value, zones: t.Zones, host: c.processor(t.Processor)})
	}
	for _, q := range a.Quorums {
		c.addQuorum(q)
	}
	for i := range a.Connectors {
		from, hasFrom := c.index[a.Connectors[i].From]
		to, hasTo := c.index[a.Connectors[i].To]
		if hasFrom && hasTo {
			c.connectors = append(c.connectors, connector{Connector: &a.Connectors[i], from: from, to: to})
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

func (c *components) watchesOwnHost(k connector) bool { return c.all[k.to].host == k.from }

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
	if c.ref.Kind == model.KindQuorum {
		return caption{name: c.ref.Name, names: c.names, note: c.needs, font: scene.Name}
	}
	return caption{
		name: c.ref.Name, names: c.names, suffix: ":" + typeOf(c.ref.Kind), note: failureNote(c.failure, c.zones), font: scene.Name, replicas: c.replicas,
		aside: particulars(hangNote(c.hang), stopNote(c.stops)),
	}
}

func componentOutline(kind model.Kind, box geom.Rect) scene.Shape {
	radius := min(boxRadius, box.H()/4)
	switch kind {
	case model.KindProcessor:
		return scene.Filled(geom.Box(box, 1.5*radius), scene.Panel).Outlined(scene.Border, lineWidth)
	case model.KindQuorum:
		return quorumOutline(box)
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

func (c connector) pen() scene.Pen {
	pen := connectorPen(c.Type)
	pen.Dot = c.Local
	pen.Blind = c.BlindToHangs()
	return pen
}

func (c connector) tip() string {
	kind := string(c.Type)
	if c.Local {
		kind = "local " + kind
	}
	return particulars(c.Name+": "+kind+" from "+c.From+" to "+c.To, given("takes ", c.Delay, ""), c.hangNote(), c.withdrawalNote(), failureNote(c.Failure, c.Zones))
}

func (c connector) hangNote() string {
	if c.BlindToHangs() {
		return blindMeaning
	}
	return given("notices a hang in ", c.Hang, "")
}

func (c connector) withdrawalNote() string {
	if c.Withdraws {
		return model.Withdrawal
	}
	return ""
}

const blindMeaning = "blind to hangs"

// delayNote follows a connector's name.
func (c connector) delayNote() string { return given(" (", c.Delay, ")") }

// keys explains the connectors, and whatever else of the notation they and the components use.
func (c *components) keys(connectors []connector) legend.Keys {
	var keys legend.Keys
	for _, t := range []model.ConnectorType{model.AliveWatch, model.StatusWatch, model.Notify} {
		used := slices.ContainsFunc(connectors, func(k connector) bool { return k.Type == t })
		keys.AddIf(used, legend.Pen(connectorPen(t), string(t)))
	}
	local := scene.Pen{Role: scene.Line, Width: lineWidth, Dot: true}
	keys.AddIf(slices.ContainsFunc(connectors, func(k connector) bool { return k.Local }), legend.Pen(local, "local: within each processor"))
	keys.AddIf(slices.ContainsFunc(connectors, func(k connector) bool { return k.Delay.Given() }), legend.Key{Meaning: "(5s): delay"})
	blind := scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.OpenHead, Blind: true}
	keys.AddIf(slices.ContainsFunc(connectors, connector.BlindToHangs), legend.Pen(blind, blindMeaning))
	keys.AddIf(c.has(isReplicated), stackKey())
	return keys
}

func (c *components) has(wanted func(component) bool) bool { return slices.ContainsFunc(c.all, wanted) }

func isReplicated(c component) bool { return c.replicas.isStack() }
func hasStops(c component) bool     { return c.stops.Given() }
func isQuorum(c component) bool     { return c.ref.Kind == model.KindQuorum }
