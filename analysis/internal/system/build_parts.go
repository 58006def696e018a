package system

import (
	"cmp"
	"slices"

	"mama/model"
)

// declaration is a part whose references are still names.
type declaration struct {
	name, original string
	kind           model.Kind
	zones          []string
	host           string
	cost           float64
	// A stop has planned, and every other part has failure.
	failure   *model.Failure
	planned   *model.Maintenance
	connector *model.Connector
	// owner is the place among the declarations of what hangs or stops.
	owner int
}

// declarations lists parts in the file's order, with hangs and stops at the end.
type declarations struct{ parts, causes []declaration }

func (d *declarations) addComponent(part declaration, hang *model.Failure, planned *model.Maintenance) {
	cause := func(kind model.Kind, suffix string) declaration {
		return declaration{name: part.name + suffix, original: cmp.Or(part.original, part.name) + suffix, kind: kind, owner: len(d.parts)}
	}
	if hang.Given() {
		hangs := cause(KindHang, model.HangSuffix)
		hangs.failure = hang
		d.causes = append(d.causes, hangs)
	}
	if planned.Takes.Value > 0 {
		stops := cause(KindStop, model.StopSuffix)
		stops.planned = planned
		d.causes = append(d.causes, stops)
	}
	d.parts = append(d.parts, part)
}

func declare(m *model.Model, a *model.Architecture) []declaration {
	count := len(m.Zones) + len(m.Processors) + len(m.Tasks) + len(a.Processors) + len(a.Agents) + len(a.Managers) + len(a.Connectors)
	d := declarations{parts: make([]declaration, 0, count)}
	for i := range m.Zones {
		z := &m.Zones[i]
		d.parts = append(d.parts, declaration{name: z.Name, kind: model.KindZone, failure: &z.Failure})
	}
	for _, processors := range [][]model.Processor{m.Processors, a.Processors} {
		for i := range processors {
			p := &processors[i]
			part := declaration{name: p.Name, original: p.Original, cost: p.Cost.Value, kind: model.KindProcessor, failure: &p.Failure, zones: p.Zones}
			d.addComponent(part, &p.Hang, &p.Maintenance)
		}
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		part := declaration{name: t.Name, original: t.Original, cost: t.Cost.Value, kind: model.KindTask, failure: &t.Failure, zones: t.Zones, host: t.Processor}
		d.addComponent(part, &t.Hang, &t.Maintenance)
	}
	addManagement := func(kind model.Kind, tasks []model.ManagementTask) {
		for i := range tasks {
			t := &tasks[i]
			part := declaration{name: t.Name, original: t.Original, cost: t.Cost.Value, kind: kind, failure: &t.Failure, zones: t.Zones, host: t.Processor}
			d.addComponent(part, &t.Hang, &t.Maintenance)
		}
	}
	addManagement(model.KindAgent, a.Agents)
	addManagement(model.KindManager, a.Managers)
	for i := range a.Connectors {
		c := &a.Connectors[i]
		d.parts = append(d.parts, declaration{name: c.Name, original: c.Original, kind: model.KindConnector, failure: &c.Failure, zones: c.Zones, connector: c})
	}
	return append(d.parts, d.causes...)
}

func (s *System) addParts(a *model.Architecture) {
	declared := declare(s.Model, a)
	s.Parts = make([]Part, len(declared))
	s.partIndex = make(map[string]int, len(declared))
	indexes := make([]int, len(declared))
	for i, d := range byName(len(declared), func(d int) string { return declared[d].name }) {
		indexes[d] = i
		s.partIndex[declared[d].name] = i
		s.Parts[i] = Part{
			Name: declared[d].name, Original: cmp.Or(declared[d].original, declared[d].name), Declared: d,
			Kind: declared[d].kind, ownerKind: declared[d].kind, Cost: declared[d].cost,
			Host: None, Hang: None, Stop: None, Owner: i, From: None, To: None,
		}
	}
	for i := range s.Parts {
		d := &declared[s.Parts[i].Declared]
		s.Parts[i].setChances(d)
		s.link(i, d, indexes[d.owner])
	}
	s.addFamilies(indexes)
	s.Blind = s.Blind && slices.ContainsFunc(s.Parts, func(p Part) bool { return p.Kind == KindHang })
}

// setChances says how often the part is down, and how long its news takes.
func (p *Part) setChances(d *declaration) {
	if d.planned != nil {
		p.Every = d.planned.Every.Value
		p.Takes = d.planned.Takes.Value
		p.Failure = p.Takes / p.Every
		return
	}
	p.Fallible = d.failure.Given()
	p.Failure = d.failure.Probability.Value
	p.MTTF = 0
	p.MTTR = 0
	if d.failure.Timed() {
		p.MTTF = d.failure.MTTF.Value
		p.MTTR = d.failure.MTTR.Value
	}
	if c := d.connector; c != nil {
		p.Delay = c.Delay.Value
		p.HangDelay = c.Hang.Or(c.Delay.Value)
	}
}

func (s *System) link(i int, d *declaration, owner int) {
	p := &s.Parts[i]
	if p.Fallible {
		s.Fallible = append(s.Fallible, i)
	}
	for _, zone := range d.zones {
		p.Zones = append(p.Zones, s.partIndex[zone])
	}
	slices.Sort(p.Zones)
	if d.host != "" {
		p.Host = s.partIndex[d.host]
	}
	switch d.kind {
	case KindHang:
		p.Owner = owner
		s.Parts[owner].Hang = i
	case KindStop:
		p.Owner = owner
		s.Parts[owner].Stop = i
		s.Stops = append(s.Stops, i)
	case model.KindConnector:
		s.connect(i, d.connector)
	}
	p.ownerKind = s.Parts[p.Owner].Kind
}

func (s *System) connect(i int, c *model.Connector) {
	p := &s.Parts[i]
	p.Type = c.Type
	p.From = s.partIndex[c.From]
	p.To = s.partIndex[c.To]
	p.Local = c.Local
	p.Withdraws = c.Withdraws
	p.Blind = c.BlindToHangs() && c.Type.Watches()
	s.Blind = s.Blind || p.Blind
	s.Parts[p.From].Out = append(s.Parts[p.From].Out, i)
	s.Parts[p.To].In = append(s.Parts[p.To].In, i)
}

// addFamilies takes the parts in the file's order, and numbers the families in the order of their names.
func (s *System) addFamilies(declared []int) {
	copies := map[string][]int{}
	for _, part := range declared {
		p := &s.Parts[part]
		p.Copy = len(copies[p.Original])
		copies[p.Original] = append(copies[p.Original], part)
	}
	for i := range s.Parts {
		if s.Parts[i].Copy > 0 {
			continue
		}
		family := copies[s.Parts[i].Original]
		for _, part := range family {
			s.Parts[part].Family = len(s.Families)
		}
		s.Families = append(s.Families, family)
	}
}
