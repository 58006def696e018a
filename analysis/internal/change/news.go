package change

import (
	"slices"

	"mama/model"
)

// newsMap says which news new connectors must not take another way, and for which news
// they need a caution. It goes by the names in the file, and takes every copy for its original.
type newsMap struct {
	connectors []model.Connector
	// guarded lists the news that passes each fixed part, or that decides a fixed service.
	guarded []guardedNews
	// ofPrimaries is the news on which callers choose among alternatives that may keep state.
	ofPrimaries []news
	// callers lists the tasks that choose among each such set of alternatives.
	callers [][]string
	voters  []string
}

// news is what one task must learn about one component.
type news struct{ of, at string }

// guardedNews must go on passing through some parts or, if there is none, get no new way at all.
type guardedNews struct {
	through []string
	news    []news
}

func (p *Proposer) mapNews() *newsMap {
	m := &newsMap{connectors: p.architecture.Connectors}
	for _, q := range p.architecture.Quorums {
		m.voters = append(m.voters, q.Members...)
	}
	var all, ofFixedServices []news
	places := map[string]int{}
	for _, need := range p.needs() {
		var own []news
		for _, component := range p.componentsOf(need) {
			own = append(own, news{of: component, at: need.Task})
		}
		all = append(all, own...)
		if p.anyWithin(need.Service, p.picksPrimary) {
			m.ofPrimaries = append(m.ofPrimaries, own...)
			if _, found := places[need.Service]; !found {
				places[need.Service] = len(m.callers)
				m.callers = append(m.callers, nil)
			}
			m.callers[places[need.Service]] = append(m.callers[places[need.Service]], need.Task)
		}
		if p.anyWithin(need.Service, func(s *model.Service) bool { return s.Fixed }) {
			ofFixedServices = append(ofFixedServices, own...)
		}
	}
	m.guard(nil, ofFixedServices)
	paths := newPaths(m.connectors, nil)
	for _, gate := range p.fixedGates() {
		carriers := slices.DeleteFunc(slices.Clone(m.connectors), func(k model.Connector) bool {
			return !slices.Contains(gate, k.Name) && !slices.Contains(gate, k.From)
		})
		m.guard(gate, paths.carriedBy(carriers, all))
	}
	return m
}

func (m *newsMap) guard(through []string, list []news) {
	if len(list) > 0 {
		m.guarded = append(m.guarded, guardedNews{through: through, news: list})
	}
}

// fixedGates lists each fixed connector, agent and manager, and the agents and managers on each fixed processor of the management.
func (p *Proposer) fixedGates() (gates [][]string) {
	for _, k := range p.architecture.Connectors {
		if k.Fixed {
			gates = append(gates, []string{k.Name})
		}
	}
	for _, task := range p.management() {
		if p.fixed[task] {
			gates = append(gates, []string{task})
		}
	}
	for _, host := range p.architecture.Processors {
		if host.Fixed {
			gates = append(gates, namesOf(p.tenants[host.Name]))
		}
	}
	return gates
}

func namesOf(tenants []tenant) (names []string) {
	for _, t := range tenants {
		names = append(names, t.Name)
	}
	return names
}

// anyWithin reports whether a service, or one among its members at any depth, passes a test.
func (p *Proposer) anyWithin(service string, test func(*model.Service) bool) bool {
	s := p.calls.services[service]
	return s != nil && (test(s) || slices.ContainsFunc(s.Members(), func(member string) bool { return p.anyWithin(member, test) }))
}

// picksPrimary reports whether two callers that disagree about a service could write to two servers.
func (p *Proposer) picksPrimary(s *model.Service) bool {
	mayKeepState := func(task string) bool { return p.calls.tasks[task].State != model.NoState }
	return !s.IsPool() && p.memberCount(s.Alternatives) > 1 && slices.ContainsFunc(p.calls.servers(s.Name), mayKeepState)
}

// memberCount is the length of a service's list once the copies are written out.
func (p *Proposer) memberCount(members []string) (count int) {
	for _, member := range members {
		if t := p.calls.owners[member]; t != nil {
			count += p.copies[t.Name]
		} else {
			count++
		}
	}
	return count
}

// fellowCallers names the tasks that choose a primary which one task chooses too.
func (m *newsMap) fellowCallers(task string) (fellows []string) {
	for _, callers := range m.callers {
		if slices.Contains(callers, task) {
			fellows = appendNew(fellows, callers...)
		}
	}
	return fellows
}

// goesRoundFixed reports whether new connectors give news a way round something that is fixed.
func (m *newsMap) goesRoundFixed(added []model.Connector) bool {
	all := slices.Concat(m.connectors, added)
	return slices.ContainsFunc(m.guarded, func(g guardedNews) bool {
		return len(newPaths(all, g.through).carriedBy(added, g.news)) > 0
	})
}

// risksSplitBrain reports whether some connectors, new or not, bring news of a primary by a way that passes no voter.
func (m *newsMap) risksSplitBrain(connectors []model.Connector) bool {
	return len(m.ofPrimaries) > 0 && len(newPaths(slices.Concat(m.connectors, connectors), m.voters).carriedBy(connectors, m.ofPrimaries)) > 0
}

// paths holds the connectors that are open, by their ends.
type paths struct {
	closed     []string
	from, into map[string][]model.Connector
}

// newPaths leaves out the connectors that are closed, or that lead to a task which is.
func newPaths(connectors []model.Connector, closed []string) paths {
	p := paths{closed: closed, from: map[string][]model.Connector{}, into: map[string][]model.Connector{}}
	for _, k := range connectors {
		if p.isOpen(k) {
			p.from[k.From] = append(p.from[k.From], k)
			p.into[k.To] = append(p.into[k.To], k)
		}
	}
	return p
}

func (p paths) isOpen(k model.Connector) bool {
	return !slices.Contains(p.closed, k.Name) && !slices.Contains(p.closed, k.To)
}

// carriedBy picks the news that can travel along any of some connectors.
func (p paths) carriedBy(connectors []model.Connector, list []news) (carried []news) {
	for _, k := range connectors {
		if !p.isOpen(k) {
			continue
		}
		sources := p.sourcesOf(k)
		listeners := p.listenersOf(k)
		for _, n := range list {
			if sources[n.of] && listeners[n.at] {
				carried = append(carried, n)
			}
		}
	}
	return carried
}

// sourcesOf names the components whose news reaches a connector.
func (p paths) sourcesOf(last model.Connector) map[string]bool {
	sources := map[string]bool{}
	relays := map[string]bool{}
	for queue := []model.Connector{last}; len(queue) > 0; queue = queue[1:] {
		k := queue[0]
		if k.Type.Watches() {
			sources[k.From] = true
		}
		if k.Type.Relays() && !relays[k.From] {
			relays[k.From] = true
			queue = append(queue, p.into[k.From]...)
		}
	}
	return sources
}

// listenersOf names the tasks that hear what a connector brings.
func (p paths) listenersOf(first model.Connector) map[string]bool {
	listeners := map[string]bool{first.To: true}
	for queue := []string{first.To}; len(queue) > 0; queue = queue[1:] {
		for _, k := range p.from[queue[0]] {
			if k.Type.Relays() && !listeners[k.To] {
				listeners[k.To] = true
				queue = append(queue, k.To)
			}
		}
	}
	return listeners
}
