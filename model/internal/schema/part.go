package schema

// Part is what zones, processors, tasks and connectors have in common. The
// fields that a kind lacks are nil.
type Part struct {
	Kind             Kind
	Architecture     *Architecture // nil in the application
	Name             *string
	Failure          *Failure
	Hang             *Failure
	Maintenance      *Maintenance
	Zones            *[]string
	Host             *string
	Replicas, Offset *Number
	Spread           *[]string
}

// Path leads to the part in the file.
func (p Part) Path() Path {
	section := string(p.Kind) + "s"
	if p.Architecture != nil {
		return Path{"architectures", p.Architecture.Name, section, *p.Name}
	}
	return Path{section, *p.Name}
}

// Ref points at the part.
func (p Part) Ref() Ref { return Ref{Kind: p.Kind, Name: *p.Name} }

// EachZoneList visits the lists in which the part names zones, with their keys.
func (p Part) EachZoneList(visit func(key string, zones *[]string)) {
	if p.Zones != nil {
		visit("zones", p.Zones)
	}
	if p.Spread != nil {
		visit("spread", p.Spread)
	}
}

// EachFailure visits the ways in which the part can fail, with their keys.
func (p Part) EachFailure(visit func(key string, f *Failure)) {
	visit("failure", p.Failure)
	if p.Hang != nil {
		visit("hang", p.Hang)
	}
}

// EachPart visits the application's parts, and then each architecture's.
func (m *Model) EachPart(visit func(Part)) {
	m.EachApplicationPart(visit)
	for i := range m.Architectures {
		m.Architectures[i].EachPart(visit)
	}
}

// EachApplicationPart visits the zones, the processors and the tasks.
func (m *Model) EachApplicationPart(visit func(Part)) {
	eachZone(m.Zones, visit)
	eachProcessor(nil, m.Processors, visit)
	eachTask(m.Tasks, visit)
}

// EachPart visits the architecture's own parts.
func (a *Architecture) EachPart(visit func(Part)) {
	eachProcessor(a, a.Processors, visit)
	eachManagementTask(a, KindAgent, a.Agents, visit)
	eachManagementTask(a, KindManager, a.Managers, visit)
	eachConnector(a, a.Connectors, visit)
}

func eachZone(zones []Zone, visit func(Part)) {
	for i := range zones {
		visit(Part{Kind: KindZone, Name: &zones[i].Name, Failure: &zones[i].Failure})
	}
}

func eachTask(tasks []Task, visit func(Part)) {
	for i := range tasks {
		t := &tasks[i]
		visit(Part{
			Kind: KindTask, Name: &t.Name,
			Failure: &t.Failure, Hang: &t.Hang, Maintenance: &t.Maintenance, Zones: &t.Zones,
			Host: &t.Processor, Replicas: &t.Replicas, Offset: &t.Offset,
		})
	}
}

func eachManagementTask(a *Architecture, kind Kind, tasks []ManagementTask, visit func(Part)) {
	for i := range tasks {
		t := &tasks[i]
		visit(Part{
			Kind: kind, Architecture: a, Name: &t.Name,
			Failure: &t.Failure, Hang: &t.Hang, Maintenance: &t.Maintenance, Zones: &t.Zones,
			Host: &t.Processor, Replicas: &t.Replicas, Offset: &t.Offset,
		})
	}
}

func eachConnector(a *Architecture, connectors []Connector, visit func(Part)) {
	for i := range connectors {
		c := &connectors[i]
		visit(Part{Kind: KindConnector, Architecture: a, Name: &c.Name, Failure: &c.Failure, Zones: &c.Zones})
	}
}

func eachProcessor(a *Architecture, processors []Processor, visit func(Part)) {
	for i := range processors {
		p := &processors[i]
		visit(Part{
			Kind: KindProcessor, Architecture: a, Name: &p.Name,
			Failure: &p.Failure, Hang: &p.Hang, Maintenance: &p.Maintenance, Zones: &p.Zones,
			Replicas: &p.Replicas, Spread: &p.Spread,
		})
	}
}

// IsManagement is true of agents and managers.
func (k Kind) IsManagement() bool { return k == KindAgent || k == KindManager }

// IsTask is true of whatever runs on a processor.
func (k Kind) IsTask() bool { return k == KindTask || k.IsManagement() }

// IsPart is true of whatever can fail.
func (k Kind) IsPart() bool {
	return k.IsTask() || k == KindZone || k == KindProcessor || k == KindConnector
}

// WithArticle gives "a task" or "an agent".
func (k Kind) WithArticle() string {
	if k[0] == 'a' || k[0] == 'e' {
		return "an " + string(k)
	}
	return "a " + string(k)
}

// In results and commands, a hang and a planned stop are parts of their own, named with these endings.
const (
	HangSuffix = ":hang"
	StopSuffix = ":stop"
)
