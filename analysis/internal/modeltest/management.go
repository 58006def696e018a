package modeltest

import (
	"fmt"

	"mama/model"
)

func (b *Builder) connect(kind model.ConnectorType, from, to string) {
	a := &b.Architectures[0]
	c := model.Connector{Name: fmt.Sprint("c", len(a.Connectors)+1), Type: kind, From: from, To: to}
	if b.Lossy {
		c.Failure = fallible
	}
	a.Connectors = append(a.Connectors, c)
}

// managers adds n managers, each on a processor of its own.
func (b *Builder) managers(stem string, n int) []string {
	a := &b.Architectures[0]
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(stem, i+1)
		host := model.Processor{Name: names[i] + "Host", Failure: fallible}
		if len(b.Zones) > 0 {
			host.Zones = []string{b.Zones[i%len(b.Zones)].Name}
		}
		a.Processors = append(a.Processors, host)
		a.Managers = append(a.Managers, model.ManagementTask{Name: names[i], Processor: host.Name, Failure: fallible})
	}
	return names
}

// agents puts an agent on each of the n processors that can fail. It watches the
// tasks there, and reports to the managers of that processor.
func (b *Builder) agents(managersOf func(i, n int) []string) *model.Model {
	a := &b.Architectures[0]
	deciders := map[string]bool{}
	for _, t := range b.Tasks {
		if t.Users.Given() {
			continue
		}
		b.connect(model.AliveWatch, t.Name, t.Processor+"Agent")
		if len(t.Entries[0].Calls) > 0 {
			deciders[t.Processor] = true
			b.connect(model.Notify, t.Processor+"Agent", t.Name)
		}
	}
	hosts := b.Processors[1:]
	for i, host := range hosts {
		agent := host.Name + "Agent"
		a.Agents = append(a.Agents, model.ManagementTask{Name: agent, Processor: host.Name, Failure: fallible})
		for _, manager := range managersOf(i, len(hosts)) {
			b.connect(model.AliveWatch, host.Name, manager)
			b.connect(model.StatusWatch, agent, manager)
			if deciders[host.Name] {
				b.connect(model.Notify, manager, agent)
			}
		}
	}
	return b.Model
}

// Redundant finishes the model with n managers that each watch everything.
func (b *Builder) Redundant(n int) *model.Model {
	managers := b.managers("m", n)
	return b.agents(func(int, int) []string { return managers })
}

// Web finishes the model with n managers, of which those that are linked notify
// each other, over connectors that fail if it is lossy. Pairs of processors are
// spread evenly over the managers.
func (b *Builder) Web(n int, lossy bool, linked func(i, j int) bool) *model.Model {
	managers := b.managers("m", n)
	b.Lossy = lossy
	for i := range n {
		for j := range i {
			if linked(j, i) {
				b.connect(model.Notify, managers[j], managers[i])
				b.connect(model.Notify, managers[i], managers[j])
			}
		}
	}
	b.Lossy = false
	return b.agents(func(i, hosts int) []string {
		at := (i/2*2*n/hosts + i%2) % n
		return managers[at : at+1]
	})
}

// Ring is a lossy web in which each manager has two neighbours on either side.
func (b *Builder) Ring(n int) *model.Model {
	return b.Web(n, true, func(i, j int) bool { return j-i <= 2 || j-i >= n-2 })
}

// Mesh is a web in which every manager notifies every other.
func (b *Builder) Mesh(n int, lossy bool) *model.Model {
	return b.Web(n, lossy, func(int, int) bool { return true })
}

// Hierarchy finishes the model with domains under a top level, each of which has
// so many redundant managers.
func (b *Builder) Hierarchy(domains, replicas int) *model.Model {
	top := b.managers("top", replicas)
	managers := make([][]string, domains)
	for d := range managers {
		managers[d] = b.managers(fmt.Sprint("domain", d, "_"), replicas)
		for _, manager := range managers[d] {
			for _, above := range top {
				b.connect(model.StatusWatch, manager, above)
				b.connect(model.Notify, above, manager)
			}
		}
	}
	return b.agents(func(i, hosts int) []string { return managers[i*domains/hosts] })
}
