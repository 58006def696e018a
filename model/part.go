package model

// part is what zones, processors, tasks and connectors have in common. The
// fields that a kind lacks are nil.
type part struct {
	kind         Kind
	architecture *Architecture // nil in the application
	name         *string
	failure      *Failure
	zones        *[]string
	host         *string
}

func (p part) at() path {
	section := string(p.kind) + "s"
	if p.architecture != nil {
		return path{"architectures", p.architecture.Name, section, *p.name}
	}
	return path{section, *p.name}
}

func (p part) ref() Ref { return Ref{Kind: p.kind, Name: *p.name} }

// eachPart visits the application's parts, and then each architecture's.
func (m *Model) eachPart(visit func(part)) {
	m.eachApplicationPart(visit)
	for i := range m.Architectures {
		m.Architectures[i].eachPart(visit)
	}
}

func (m *Model) eachApplicationPart(visit func(part)) {
	for i := range m.Zones {
		z := &m.Zones[i]
		visit(part{kind: KindZone, name: &z.Name, failure: &z.Failure})
	}
	eachProcessor(nil, m.Processors, visit)
	for i := range m.Tasks {
		t := &m.Tasks[i]
		visit(part{KindTask, nil, &t.Name, &t.Failure, &t.Zones, &t.Processor})
	}
}

func (a *Architecture) eachPart(visit func(part)) {
	eachProcessor(a, a.Processors, visit)
	for i := range a.Agents {
		t := &a.Agents[i]
		visit(part{KindAgent, a, &t.Name, &t.Failure, &t.Zones, &t.Processor})
	}
	for i := range a.Managers {
		t := &a.Managers[i]
		visit(part{KindManager, a, &t.Name, &t.Failure, &t.Zones, &t.Processor})
	}
	for i := range a.Connectors {
		c := &a.Connectors[i]
		visit(part{KindConnector, a, &c.Name, &c.Failure, &c.Zones, nil})
	}
}

func eachProcessor(a *Architecture, processors []Processor, visit func(part)) {
	for i := range processors {
		p := &processors[i]
		visit(part{KindProcessor, a, &p.Name, &p.Failure, &p.Zones, nil})
	}
}

func (k Kind) isTask() bool { return k == KindTask || k == KindAgent || k == KindManager }

func (k Kind) isPart() bool {
	return k.isTask() || k == KindZone || k == KindProcessor || k == KindConnector
}

// withArticle gives "a task" or "an agent".
func (k Kind) withArticle() string {
	if k[0] == 'a' || k[0] == 'e' {
		return "an " + string(k)
	}
	return "a " + string(k)
}
