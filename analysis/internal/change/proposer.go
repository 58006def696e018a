package change

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// Limits say which changes are allowed.
type Limits struct {
	ApplicationWatchers, UserProcessors, ManagementOnly bool
	// Standbys lets a plain task have one although the model does not say whether it keeps state.
	Standbys bool
	// Pinned holds the parameters whose values are set from outside the file.
	Pinned map[string]float64
	// First is the resolved model that a chain of changes began with.
	First *model.Model
}

// Proposer makes up changes to one design. It is not safe for concurrent use.
type Proposer struct {
	// typed is the model as the file has it, and resolved the same with its values.
	typed, resolved *model.Model
	// architecture is typed's, and empty under perfect knowledge.
	architecture *model.Architecture
	sys          *system.System
	limits       Limits
	names        *wiring.Namer
	calls        *callIndex
	// copies counts the copies of each part of the file, and is 1 for a plain part.
	copies map[string]int
	// tenants lists the tasks of every kind on each processor.
	tenants map[string][]tenant
	// sites gives the processor of each task, and each processor itself.
	sites map[string]string
	// touching lists the connectors from or to each part.
	touching map[string][]model.Connector
	// fixed holds the parts that advice leaves alone.
	fixed map[string]bool

	// These take long on a large system, where few changes need them.
	linker func() *wiring.Linker
	needs  func() []wiring.Need
	news   func() *newsMap
}

// tenant is a task of any kind.
type tenant struct {
	model.Ref
	host string
	// counted says that it has replicas of its own, and so does not follow its processor's.
	counted bool
	users   bool
}

// NewProposer indexes a design, given its model as it was typed.
func NewProposer(typed *model.Model, sys *system.System, limits Limits) *Proposer {
	p := &Proposer{
		typed:        typed,
		resolved:     sys.Source,
		architecture: cmp.Or(typed.Architecture(sys.Architecture), new(model.Architecture)),
		sys:          sys,
		limits:       limits,
		calls:        indexCalls(sys.Source),
		copies:       map[string]int{},
		tenants:      map[string][]tenant{},
		sites:        map[string]string{},
		touching:     map[string][]model.Connector{},
	}
	p.names = wiring.NewNamer(typed, p.architecture)
	p.fixed = fixedParts(typed, p.architecture)
	p.linker = sync.OnceValue(func() *wiring.Linker { return wiring.NewLinker(sys) })
	p.needs = sync.OnceValue(p.findNeeds)
	p.news = sync.OnceValue(p.mapNews)
	p.indexParts()
	return p
}

func (p *Proposer) findNeeds() []wiring.Need {
	if p.sys.Perfect {
		return nil
	}
	return wiring.Needs(p.sys)
}

func (p *Proposer) indexParts() {
	for i := range p.sys.Parts {
		if part := &p.sys.Parts[i]; part.Kind != model.KindConnector {
			p.copies[part.Original]++
		}
	}
	for _, processor := range p.processors() {
		p.sites[processor.Name] = processor.Name
	}
	for i := range p.typed.Tasks {
		t := &p.typed.Tasks[i]
		p.house(tenant{Ref: taskRef(t.Name), host: t.Processor, counted: t.Replicas.Given(), users: t.Users.Given()})
	}
	for _, t := range p.architecture.Agents {
		p.house(tenant{Ref: agentRef(t), host: t.Processor, counted: t.Replicas.Given()})
	}
	for _, t := range p.architecture.Managers {
		p.house(tenant{Ref: managerRef(t), host: t.Processor, counted: t.Replicas.Given()})
	}
	for _, k := range p.architecture.Connectors {
		p.touching[k.From] = append(p.touching[k.From], k)
		if k.To != k.From {
			p.touching[k.To] = append(p.touching[k.To], k)
		}
	}
}

func (p *Proposer) house(t tenant) {
	p.sites[t.Name] = t.host
	p.tenants[t.host] = append(p.tenants[t.host], t)
}

// processors lists the architecture's, and then the application's.
func (p *Proposer) processors() []model.Processor {
	return slices.Concat(p.architecture.Processors, p.typed.Processors)
}

func (p *Proposer) processor(name string) *model.Processor {
	return p.typed.Processor(p.sys.Architecture, name)
}

// owns reports whether a processor is the architecture's, and not the application's.
func (p *Proposer) owns(processor string) bool {
	return model.Find(p.architecture.Processors, processor) != nil
}

// mayAlter reports whether a processor may be changed.
func (p *Proposer) mayAlter(processor string) bool {
	return !p.fixed[processor] && (!p.limits.ManagementOnly || p.owns(processor))
}

func (p *Proposer) canFail(processor string) bool {
	host := p.processor(processor)
	return host.Failure.Given() || host.Hang.Given() || host.Maintenance.Given() || len(host.Zones)+len(host.Spread) > 0
}

// beneath names some processors or tasks, and every part that takes one of them down with it.
func (p *Proposer) beneath(parts ...string) (names []string) {
	for _, name := range parts {
		host := p.processor(p.sites[name])
		names = slices.Concat(names, []string{name, host.Name}, host.Zones, host.Spread)
		if t := p.calls.tasks[name]; t != nil {
			names = append(names, t.Zones...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// set adds a setting to a change, unless it would change nothing.
func (p *Proposer) set(c *Change, of model.Ref, key Key, to string) {
	s := Setting{Of: of, Key: key, To: to}
	present := *s.place(p.typed, p.sys.Architecture)
	_, s.Pinned = p.limits.Pinned[present.Text]
	s.From = spelled(p.typed, present)
	if s.From == to && !s.Pinned {
		return
	}
	c.Set = append(c.Set, s)
	c.Application = c.Application || p.isApplication(of)
}

func (p *Proposer) setCount(c *Change, of model.Ref, key Key, to int) {
	p.set(c, of, key, strconv.Itoa(to))
}

func (p *Proposer) isApplication(ref model.Ref) bool {
	switch ref.Kind {
	case model.KindTask, model.KindService, model.KindZone:
		return true
	case model.KindProcessor:
		return !p.owns(ref.Name)
	}
	return false
}

func processorRef(name string) model.Ref { return model.Ref{Kind: model.KindProcessor, Name: name} }

func taskRef(name string) model.Ref { return model.Ref{Kind: model.KindTask, Name: name} }

func serviceRef(name string) model.Ref { return model.Ref{Kind: model.KindService, Name: name} }

func connectorRef(k model.Connector) model.Ref {
	return model.Ref{Kind: model.KindConnector, Name: k.Name}
}

func agentRef(t model.ManagementTask) model.Ref {
	return model.Ref{Kind: model.KindAgent, Name: t.Name}
}

func managerRef(t model.ManagementTask) model.Ref {
	return model.Ref{Kind: model.KindManager, Name: t.Name}
}
