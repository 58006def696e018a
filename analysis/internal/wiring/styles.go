package wiring

import (
	"math"

	"mama/model"
)

// maxDomains keeps the managers of a distributed architecture, each of which
// notifies all the others, few enough to draw.
const maxDomains = 6

// Plan is an architecture in the making. It starts with an agent on every
// processor that hosts a server or a caller of a service; one of its four
// methods adds the managers. The styles follow Das and Woodside, section 6.
type Plan struct {
	model.Architecture
	sites []*site
	names *namer
	likes likes
}

// site is an application processor that has an agent.
type site struct {
	processor, agent string
	callers          []string // tasks here that call a service
	needs            []*site  // the other sites that they must learn about
	manager          string
}

// NewPlan starts an architecture over any application.
func NewPlan(m *model.Model) *Plan {
	p := &Plan{likes: likesIn(m, m.Architectures...)}
	p.names = newNamer(m, &p.Architecture)
	needs := Needs(m)
	calls := map[string]bool{}
	for _, need := range needs {
		calls[need.Task] = true
	}
	hosted := map[string][]*model.Task{}
	for i := range m.Tasks {
		if t := &m.Tasks[i]; !t.Users.Given() || calls[t.Name] {
			hosted[t.Processor] = append(hosted[t.Processor], t)
		}
	}
	siteOf := map[string]*site{}
	for _, processor := range m.Processors {
		if tasks := hosted[processor.Name]; len(tasks) > 0 {
			s := p.addSite(processor.Name, tasks, calls)
			siteOf[s.processor] = s
			for _, t := range tasks {
				siteOf[t.Name] = s
			}
		}
	}
	linkSites(needs, siteOf)
	return p
}

func (p *Plan) addSite(processor string, tasks []*model.Task, calls map[string]bool) *site {
	s := &site{processor: processor, agent: p.names.fresh("ag")}
	p.sites = append(p.sites, s)
	p.Agents = append(p.Agents, model.ManagementTask{Name: s.agent, Processor: processor, Failure: p.likes.agent})
	for _, t := range tasks {
		if !t.Users.Given() {
			p.connect(model.AliveWatch, t.Name, s.agent)
		}
		if calls[t.Name] {
			s.callers = append(s.callers, t.Name)
			p.connect(model.Notify, s.agent, t.Name)
		}
	}
	return s
}

func linkSites(needs []Need, siteOf map[string]*site) {
	linked := map[[2]*site]bool{}
	for _, need := range needs {
		for _, c := range need.Components {
			here, there := siteOf[need.Task], siteOf[c.Name]
			if pair := [2]*site{here, there}; here != nil && there != nil && here != there && !linked[pair] {
				linked[pair] = true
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
		p.connectAgent(s)
	}
	for _, s := range p.sites {
		for _, other := range s.needs {
			p.connect(model.StatusWatch, other.manager, s.manager)
			p.connect(model.AliveWatch, other.processor, s.manager)
		}
	}
}

func (p *Plan) domains() int {
	return min(max(int(math.Sqrt(float64(len(p.sites)))), 2), maxDomains)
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
		p.connectAgent(s)
	}
	return managers
}

func (p *Plan) connectAgent(s *site) {
	p.connect(model.StatusWatch, s.agent, s.manager)
	if len(s.callers) > 0 {
		p.connect(model.Notify, s.manager, s.agent)
	}
}

func (p *Plan) addProcessor() string {
	name := p.names.fresh("proc")
	p.Processors = append(p.Processors, model.Processor{Name: name, Failure: p.likes.processor})
	return name
}

func (p *Plan) addManager(prefix, processor string) model.ManagementTask {
	manager := model.ManagementTask{Name: p.names.fresh(prefix), Processor: processor, Failure: p.likes.manager}
	p.Managers = append(p.Managers, manager)
	return manager
}

func (p *Plan) connect(kind model.ConnectorType, from, to string) {
	p.Connectors = append(p.Connectors,
		model.Connector{Name: p.names.fresh("c"), Type: kind, From: from, To: to, Failure: p.likes.connector[kind]})
}
