package wiring

import (
	"math"

	"mama/model"
)

const (
	// fewestDomains is the least that makes an architecture distributed.
	fewestDomains = 2
	// mostDomains keeps the managers, each of which notifies all the others, few enough to draw.
	mostDomains = 6
)

// Plan is an architecture in the making. It starts with an agent on every
// processor that hosts a server or a task that makes a choice; one of its four
// methods adds the managers. The styles follow Das and Woodside, section 6.
type Plan struct {
	model.Architecture
	sites []*site
	names *Namer
	usual usualFailures
}

// site is an application processor that has an agent.
type site struct {
	processor, agent string
	// replicas is the processor's. An agent or a manager here has as many copies.
	replicas model.Number
	callers  []string // tasks here that make a choice
	needs    []*site  // the sites that they must learn about
	manager  string
}

// NewPlan starts an architecture over any application.
func NewPlan(m *model.Model) *Plan {
	p := &Plan{usual: usualFailuresIn(m, m.Architectures...)}
	p.names = NewNamer(m, &p.Architecture)
	servers := serversOf(m)
	calls := func(task string) bool { _, found := servers[task]; return found }
	hosted := map[string][]*model.Task{}
	for i := range m.Tasks {
		if t := &m.Tasks[i]; !t.Users.Given() || calls(t.Name) {
			hosted[t.Processor] = append(hosted[t.Processor], t)
		}
	}
	siteOf := map[string]*site{}
	for _, processor := range m.Processors {
		if tasks := hosted[processor.Name]; len(tasks) > 0 {
			s := p.addSite(processor, tasks, calls)
			for _, t := range tasks {
				siteOf[t.Name] = s
			}
		}
	}
	linkSites(m, servers, siteOf)
	return p
}

func (p *Plan) addSite(processor model.Processor, tasks []*model.Task, calls func(task string) bool) *site {
	s := &site{processor: processor.Name, replicas: processor.Replicas, agent: p.names.Fresh("ag")}
	p.sites = append(p.sites, s)
	p.Agents = append(p.Agents, model.ManagementTask{Name: s.agent, Processor: s.processor, Failure: p.usual.agent})
	for _, t := range tasks {
		if !t.Users.Given() {
			p.connectWithin(s, model.AliveWatch, t.Name, s.agent)
		}
		if calls(t.Name) {
			s.callers = append(s.callers, t.Name)
			p.connectWithin(s, model.Notify, s.agent, t.Name)
		}
	}
	return s
}

// linkSites notes where each site's callers have servers. A site of several copies may need itself.
func linkSites(m *model.Model, servers map[string][]string, siteOf map[string]*site) {
	type need struct{ here, there *site }
	linked := map[need]bool{}
	for i := range m.Tasks {
		here := siteOf[m.Tasks[i].Name]
		for _, server := range servers[m.Tasks[i].Name] {
			there := siteOf[server]
			if here == nil || there == nil || linked[need{here, there}] {
				continue
			}
			if here != there || here.replicas.Given() && here.replicas.Text != "1" {
				linked[need{here, there}] = true
				here.needs = append(here.needs, there)
			}
		}
	}
}

// Centralized adds one manager, on a processor of its own.
func (p *Plan) Centralized() { p.addDomains("m", 1) }

// Distributed shares the sites among managers, each of which notifies the others.
func (p *Plan) Distributed() {
	managers := p.addDomains("dm", p.domains())
	for _, from := range managers {
		for _, to := range managers {
			if from.Name != to.Name {
				p.connect(model.Notify, from.Name, to.Name)
			}
		}
	}
}

// Hierarchical shares the sites among managers that talk through a manager of managers.
func (p *Plan) Hierarchical() {
	managers := p.addDomains("dm", p.domains())
	top := p.addManager("mom", p.addProcessor())
	for _, manager := range managers {
		p.connect(model.StatusWatch, manager.Name, top.Name)
		p.connect(model.AliveWatch, manager.Processor, top.Name)
		p.connect(model.Notify, top.Name, manager.Name)
	}
}

// Network puts a manager on every site. One beside callers watches the
// processors that they depend on, and the managers there.
func (p *Plan) Network() {
	for _, s := range p.sites {
		prefix := "dm"
		if len(s.callers) > 0 {
			prefix = "im"
		}
		s.manager = p.addManager(prefix, s.processor).Name
		p.connectAgent(s, s.replicas.Given())
	}
	for _, s := range p.sites {
		for _, other := range s.needs {
			p.connect(model.StatusWatch, other.manager, s.manager)
			p.connect(model.AliveWatch, other.processor, s.manager)
		}
	}
}

// domains is about as many as each has sites.
func (p *Plan) domains() int {
	return min(max(int(math.Sqrt(float64(len(p.sites)))), fewestDomains), mostDomains)
}

// addDomains deals the sites out in turn, which parts neighbouring replicas.
func (p *Plan) addDomains(prefix string, count int) []model.ManagementTask {
	managers := make([]model.ManagementTask, count)
	for i := range managers {
		managers[i] = p.addManager(prefix, p.addProcessor())
	}
	for i, s := range p.sites {
		s.manager = managers[i%count].Name
		p.connect(model.AliveWatch, s.processor, s.manager)
		p.connectAgent(s, false)
	}
	return managers
}

func (p *Plan) connectAgent(s *site, local bool) {
	p.connect(model.StatusWatch, s.agent, s.manager).Local = local
	if len(s.callers) > 0 {
		p.connect(model.Notify, s.manager, s.agent).Local = local
	}
}

// connectWithin joins two tasks of a site, on each copy of its processor.
func (p *Plan) connectWithin(s *site, kind model.ConnectorType, from, to string) {
	p.connect(kind, from, to).Local = s.replicas.Given()
}

func (p *Plan) addProcessor() string {
	name := p.names.Fresh("proc")
	p.Processors = append(p.Processors, model.Processor{Name: name, Failure: p.usual.processor})
	return name
}

func (p *Plan) addManager(prefix, processor string) model.ManagementTask {
	manager := model.ManagementTask{Name: p.names.Fresh(prefix), Processor: processor, Failure: p.usual.manager}
	p.Managers = append(p.Managers, manager)
	return manager
}

func (p *Plan) connect(kind model.ConnectorType, from, to string) *model.Connector {
	p.Connectors = append(p.Connectors,
		model.Connector{Name: p.names.Fresh("c"), Type: kind, From: from, To: to, Failure: p.usual.connector[kind]})
	return &p.Connectors[len(p.Connectors)-1]
}
