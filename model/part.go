package model

// part is what zones, processors, tasks and connectors have in common. The
// fields that a kind lacks are nil.
type part struct {
	kind             Kind
	architecture     *Architecture // nil in the application
	name             *string
	failure          *Failure
	hang             *Failure
	maintenance      *Maintenance
	zones            *[]string
	host             *string
	replicas, offset *Number
	spread           *[]string
}

func (p part) at() path {
	section := string(p.kind) + "s"
	if p.architecture != nil {
		return path{"architectures", p.architecture.Name, section, *p.name}
	}
	return path{section, *p.name}
}

func (p part) ref() Ref { return Ref{Kind: p.kind, Name: *p.name} }

// eachZoneList visits the lists in which the part names zones, with their keys.
func (p part) eachZoneList(visit func(key string, zones *[]string)) {
	if p.zones != nil {
		visit("zones", p.zones)
	}
	if p.spread != nil {
		visit("spread", p.spread)
	}
}

// eachFailure visits the ways in which the part can fail, with their keys.
func (p part) eachFailure(visit func(key string, f *Failure)) {
	visit("failure", p.failure)
	if p.hang != nil {
		visit("hang", p.hang)
	}
}

// eachPart visits the application's parts, and then each architecture's.
func (m *Model) eachPart(visit func(part)) {
	m.eachApplicationPart(visit)
	for i := range m.Architectures {
		m.Architectures[i].eachPart(visit)
	}
}

func (m *Model) eachApplicationPart(visit func(part)) {
	eachZone(m.Zones, visit)
	eachProcessor(nil, m.Processors, visit)
	eachTask(m.Tasks, visit)
}

func (a *Architecture) eachPart(visit func(part)) {
	eachProcessor(a, a.Processors, visit)
	eachManagementTask(a, KindAgent, a.Agents, visit)
	eachManagementTask(a, KindManager, a.Managers, visit)
	eachConnector(a, a.Connectors, visit)
}

func eachZone(zones []Zone, visit func(part)) {
	for i := range zones {
		visit(part{kind: KindZone, name: &zones[i].Name, failure: &zones[i].Failure})
	}
}

func eachTask(tasks []Task, visit func(part)) {
	for i := range tasks {
		t := &tasks[i]
		visit(part{
			kind: KindTask, name: &t.Name,
			failure: &t.Failure, hang: &t.Hang, maintenance: &t.Maintenance, zones: &t.Zones,
			host: &t.Processor, replicas: &t.Replicas, offset: &t.Offset,
		})
	}
}

func eachManagementTask(a *Architecture, kind Kind, tasks []ManagementTask, visit func(part)) {
	for i := range tasks {
		t := &tasks[i]
		visit(part{
			kind: kind, architecture: a, name: &t.Name,
			failure: &t.Failure, hang: &t.Hang, maintenance: &t.Maintenance, zones: &t.Zones,
			host: &t.Processor, replicas: &t.Replicas, offset: &t.Offset,
		})
	}
}

func eachConnector(a *Architecture, connectors []Connector, visit func(part)) {
	for i := range connectors {
		c := &connectors[i]
		visit(part{kind: KindConnector, architecture: a, name: &c.Name, failure: &c.Failure, zones: &c.Zones})
	}
}

func eachProcessor(a *Architecture, processors []Processor, visit func(part)) {
	for i := range processors {
		p := &processors[i]
		visit(part{
			kind: KindProcessor, architecture: a, name: &p.Name,
			failure: &p.Failure, hang: &p.Hang, maintenance: &p.Maintenance, zones: &p.Zones,
			replicas: &p.Replicas, spread: &p.Spread,
		})
	}
}

func (k Kind) isManagement() bool { return k == KindAgent || k == KindManager }

func (k Kind) isTask() bool { return k == KindTask || k.isManagement() }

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
