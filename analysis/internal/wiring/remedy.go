package wiring

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"mama/model"
)

// Gap finds the components of a need from which its task has no minpath, and
// unnamed connectors that would give it one from each. They go through the
// agents and managers at hand, as the architecture's other connectors would.
func (g *Graph) Gap(need Need) (unheard []string, remedy []model.Connector) {
	t := g.nodes[need.Task]
	for _, c := range need.Components {
		if c.Fallible && !g.hears(g.nodes[c.Name], t) {
			unheard = append(unheard, c.Name)
		}
	}
	add := func(kind model.ConnectorType, from, to *node) {
		remedy = append(remedy, model.Connector{Type: kind, From: from.Name, To: to.Name})
		g.connect(remedy[len(remedy)-1])
	}
	for _, name := range unheard {
		if c := g.nodes[name]; !g.hears(c, t) {
			hub := g.hub(c, t)
			g.report(c, hub, add)
			g.announce(c, hub, t, add)
		}
	}
	for _, c := range slices.Backward(remedy) {
		g.disconnect(c)
	}
	return unheard, remedy
}

type connectFunc func(kind model.ConnectorType, from, to *node)

// hub chooses the task that is to collect news of c for t: a manager that has
// half of the path already, any manager, t's agent, or t itself.
func (g *Graph) hub(c, t *node) *node {
	if c.host == t.host && len(t.host.agents) > 0 {
		return g.agentOf(c, t)
	}
	for _, half := range []iter.Seq[*node]{
		g.spread(c, []link{{node: t}}, backward, anyLink),
		g.spread(c, c.watchers, forward, anyLink),
	} {
		for n := range half {
			if n.Kind == model.KindManager {
				return n
			}
		}
	}
	for _, manager := range g.managers {
		if manager.canCarry(c) {
			return manager
		}
	}
	return cmp.Or(g.agentOf(c, t), t)
}

// report makes the hub hear about c, through an agent beside c if there is one.
func (g *Graph) report(c, hub *node, add connectFunc) {
	if g.hears(c, hub) {
		return
	}
	if c.host == nil || len(c.host.agents) == 0 || (hub.host == c.host && hub.Kind == model.KindAgent) {
		add(model.AliveWatch, c, hub)
		return
	}
	agent := firstOr(c.host.agents, func(a *node) bool { return g.hears(c, a) })
	if !g.hears(c, agent) {
		add(model.AliveWatch, c, agent)
	}
	if !g.hears(c, hub) {
		add(model.StatusWatch, agent, hub)
	}
}

// announce passes the hub's news of c on to t, through an agent beside t if there is one.
func (g *Graph) announce(c, hub, t *node, add connectFunc) {
	if g.hears(c, t) {
		return
	}
	last := cmp.Or(g.agentOf(c, t), hub)
	if !g.hears(c, last) {
		add(model.Notify, hub, last)
	}
	if !g.hears(c, t) {
		add(model.Notify, last, t)
	}
}

// agentOf returns an agent beside t, best one that can already tell t about c, or nil.
func (g *Graph) agentOf(c, t *node) *node {
	if len(t.host.agents) == 0 {
		return nil
	}
	return firstOr(t.host.agents, func(a *node) bool { return g.joined(c, []link{{node: a}}, t) })
}

// firstOr returns the first node that suits or, failing that, the first of all.
func firstOr(nodes []*node, suits func(*node) bool) *node {
	return nodes[max(slices.IndexFunc(nodes, suits), 0)]
}

// Describe gives "an alive-watch from proc3 to m1".
func Describe(c model.Connector) string {
	article := "a"
	if c.Type == model.AliveWatch {
		article = "an"
	}
	return fmt.Sprintf("%s %s from %s to %s", article, c.Type, c.From, c.To)
}
