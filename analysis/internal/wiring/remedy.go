package wiring

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"mama/analysis/internal/rules"
	"mama/model"
)

// Gap names the components of a need from which its task has no minpath, and gives
// unnamed connectors that would bring one from each. They go through the agents and
// managers at hand, as the architecture's other connectors would.
func (g *Graph) Gap(need Need) (unheard []string, remedy []model.Connector) {
	missing := slices.DeleteFunc(slices.Clone(need.News), func(n rules.News) bool { return g.hears(&g.nodes[n.Of], &g.nodes[n.At]) })
	if len(missing) == 0 {
		return nil, nil
	}
	add := func(kind model.ConnectorType, from, to *node) {
		remedy = append(remedy, g.connector(kind, from, to))
		g.connect(remedy[len(remedy)-1])
	}
	// What brings news from afar often brings a neighbour's news too, so it goes first.
	fromAfar := slices.DeleteFunc(slices.Clone(missing), func(n rules.News) bool { return g.nodes[n.Of].host == g.nodes[n.At].host })
	for _, news := range slices.Concat(fromAfar, missing) {
		c := &g.nodes[news.Of]
		t := &g.nodes[news.At]
		if !g.hears(c, t) {
			hub := g.hub(c, t)
			g.report(c, hub, add)
			g.announce(c, hub, t, add)
		}
	}
	for _, c := range slices.Backward(remedy) {
		g.disconnect(c)
	}
	return g.componentNames(missing, need.News), remedy
}

// componentNames names each component of some news once: by its original, unless
// other copies of that are among all the news and not among this.
func (g *Graph) componentNames(some, all []rules.News) (names []string) {
	among := map[int]bool{}
	partly := map[string]bool{}
	named := map[string]bool{}
	for _, news := range some {
		among[news.Of] = true
	}
	for _, news := range all {
		if !among[news.Of] {
			partly[g.nodes[news.Of].Original] = true
		}
	}
	for _, news := range some {
		name := g.nodes[news.Of].Original
		if partly[name] {
			name = g.nodes[news.Of].Name
		}
		if !named[name] {
			named[name] = true
			names = append(names, name)
		}
	}
	return names
}

type connectFunc func(kind model.ConnectorType, from, to *node)

// hub chooses the task that is to collect news of c for t: a manager that has
// half of the path already, any manager, t's agent, or t itself.
func (g *Graph) hub(c, t *node) *node {
	if c.host == t.host && len(t.host.agents) > 0 {
		return g.agentOf(c, t)
	}
	for _, half := range []iter.Seq[*node]{
		g.spread(c, startAt(t), backward, anyLink),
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

// agentOf returns an agent beside t, or nil. The best can already tell t about c, and
// the next best hears about c.
func (g *Graph) agentOf(c, t *node) *node {
	if len(t.host.agents) == 0 {
		return nil
	}
	if i := slices.IndexFunc(t.host.agents, func(a *node) bool { return g.joined(c, startAt(a), t) }); i >= 0 {
		return t.host.agents[i]
	}
	return firstOr(t.host.agents, func(a *node) bool { return g.hears(c, a) })
}

// firstOr returns the first node that suits or, failing that, the first of all.
func firstOr(nodes []*node, suits func(*node) bool) *node {
	return nodes[max(slices.IndexFunc(nodes, suits), 0)]
}

// Describe gives "an alive-watch from proc3 to m1".
func Describe(c model.Connector) string {
	kind := "a " + string(c.Type)
	if c.Local {
		kind = "a local " + string(c.Type)
	} else if c.Type == model.AliveWatch {
		kind = "an " + string(c.Type)
	}
	return fmt.Sprintf("%s from %s to %s", kind, c.From, c.To)
}
