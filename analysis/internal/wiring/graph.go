package wiring

import (
	"iter"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// Graph is the way that news travels in one system. Unlike the system, it can take
// more connectors for a while. It is not safe for concurrent use.
type Graph struct {
	sys *system.System
	// nodes is indexed as the system's parts are, and copies by the names in the file.
	nodes    []node
	copies   map[string][]*node
	managers []*node
	delays   usualDelays
	stamp    int
}

// node is a processor, or a task of any kind.
type node struct {
	*system.Part
	index  int
	host   *node
	agents []*node // of a processor
	// watchers learn whether this node is up.
	watchers []link
	// relays lead to the tasks that hear whatever this one hears (forward), and
	// from the tasks that it hears (backward).
	relays [directions][]link
	// seen holds the stamp of the latest search that reached it in each direction.
	seen [directions]int
}

type link struct {
	node      *node
	connector int // [system.None] unless the system has it
}

// startAt lets a search begin at a task itself.
func startAt(task *node) []link { return []link{{node: task, connector: system.None}} }

// direction is the way that a search goes: with the news, or against it.
type direction int

const (
	forward direction = iota
	backward
	directions
)

func (d direction) opposite() direction { return backward - d }

// NewGraph indexes a system, in the file's order.
func NewGraph(sys *system.System) *Graph {
	g := &Graph{sys: sys, nodes: make([]node, len(sys.Parts)), copies: map[string][]*node{}, delays: usualDelays{}}
	declared := make([]*node, len(sys.Parts))
	for i := range sys.Parts {
		g.nodes[i] = node{Part: &sys.Parts[i], index: i}
		declared[sys.Parts[i].Declared] = &g.nodes[i]
	}
	for _, n := range declared {
		if n.Host != system.None {
			n.host = &g.nodes[n.Host]
		}
		switch n.Kind {
		case model.KindConnector:
			g.join(n.Type, &g.nodes[n.From], &g.nodes[n.To], n.index)
			continue
		case model.KindAgent:
			n.host.agents = append(n.host.agents, n)
		case model.KindManager:
			g.managers = append(g.managers, n)
		}
		g.copies[n.Original] = append(g.copies[n.Original], n)
	}
	if a := sys.Source.Architecture(sys.Architecture); a != nil {
		for _, c := range a.Connectors {
			g.delays.add(c.Type, g.copies[c.From][0].OriginalRef(), c.Delay)
		}
	}
	return g
}

// connector makes the unnamed one that joins the originals of two nodes. Between an
// application task and the agent beside it, that joins only copies that share a processor.
func (g *Graph) connector(kind model.ConnectorType, from, to *node) model.Connector {
	toAgent := from.Kind == model.KindTask && to.Kind == model.KindAgent
	fromAgent := from.Kind == model.KindAgent && to.Kind == model.KindTask
	onOneCopy := from.host != nil && from.host == to.host && from.host.Name != from.host.Original
	return model.Connector{
		Type:  kind,
		From:  from.Original,
		To:    to.Original,
		Local: (toAgent || fromAgent) && onOneCopy,
		Delay: typed(g.delays.of(kind, from.OriginalRef())),
	}
}

// eachPair visits the copies that a connector joins.
func (g *Graph) eachPair(c model.Connector, visit func(from, to *node)) {
	for _, from := range g.copies[c.From] {
		for _, to := range g.copies[c.To] {
			if from != to && (!c.Local || from.host == to.host) {
				visit(from, to)
			}
		}
	}
}

func (g *Graph) join(kind model.ConnectorType, from, to *node, connector int) {
	if kind.Watches() {
		from.watchers = append(from.watchers, link{node: to, connector: connector})
	}
	if kind.Relays() {
		from.relays[forward] = append(from.relays[forward], link{node: to, connector: connector})
		to.relays[backward] = append(to.relays[backward], link{node: from, connector: connector})
	}
}

func (g *Graph) connect(c model.Connector) {
	g.eachPair(c, func(from, to *node) { g.join(c.Type, from, to, system.None) })
}

// disconnect undoes the latest connect that has not been undone.
func (g *Graph) disconnect(c model.Connector) {
	pop := func(links *[]link) { *links = (*links)[:len(*links)-1] }
	g.eachPair(c, func(from, to *node) {
		if c.Type.Watches() {
			pop(&from.watchers)
		}
		if c.Type.Relays() {
			pop(&from.relays[forward])
			pop(&to.relays[backward])
		}
	})
}

// canCarry reports whether a minpath from c may pass through the task n.
func (n *node) canCarry(c *node) bool { return rules.Carries(n, n.host, c) }

func (n *node) manages() bool { return n.Kind == model.KindAgent || n.Kind == model.KindManager }

// hears reports whether there is a minpath from c to t.
func (g *Graph) hears(c, t *node) bool { return g.joined(c, c.watchers, t) }

// joined reports whether news of c can travel from any of starts to t. It
// searches from both ends, always widening the cheaper, so that a manager with
// thousands of connectors is reached but not expanded.
func (g *Graph) joined(c *node, starts []link, t *node) bool {
	g.stamp++
	var (
		front [directions][]*node
		cost  [directions]int
	)
	meets := func(way direction, links []link) bool {
		for _, l := range links {
			n := l.node
			if n.seen[way] == g.stamp || !n.canCarry(c) {
				continue
			}
			if n.seen[way.opposite()] == g.stamp {
				return true
			}
			n.seen[way] = g.stamp
			front[way] = append(front[way], n)
			cost[way] += len(n.relays[way])
		}
		return false
	}
	if meets(backward, startAt(t)) || meets(forward, starts) {
		return true
	}
	for cost[forward] > 0 && cost[backward] > 0 {
		way := forward
		if cost[backward] < cost[forward] {
			way = backward
		}
		widening := front[way]
		front[way] = nil
		cost[way] = 0
		for _, n := range widening {
			if meets(way, n.relays[way]) {
				return true
			}
		}
	}
	return false
}

// spread yields the tasks that news of c reaches from starts, or comes from when
// the way is backward, nearest first. It follows only the links that are open.
func (g *Graph) spread(c *node, starts []link, way direction, open func(link) bool) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		g.stamp++
		for queue := [][]link{starts}; len(queue) > 0; queue = queue[1:] {
			for _, l := range queue[0] {
				n := l.node
				if n.seen[way] == g.stamp || !n.canCarry(c) || !open(l) {
					continue
				}
				n.seen[way] = g.stamp
				if !yield(n) {
					return
				}
				queue = append(queue, n.relays[way])
			}
		}
	}
}

func anyLink(link) bool { return true }
