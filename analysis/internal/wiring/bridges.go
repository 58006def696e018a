package wiring

import (
	"cmp"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// Link is a connector between two parts of the file, without its name or its numbers.
type Link struct {
	Type     model.ConnectorType
	From, To string
	Local    bool
}

// LinkOf leaves out of a connector what a link does not have.
func LinkOf(c model.Connector) Link {
	return Link{Type: c.Type, From: c.From, To: c.To, Local: c.Local}
}

// Linker makes new connectors for one architecture. It is not safe for concurrent use.
type Linker struct {
	*Graph
	failures usualFailures
	// from and into list the connectors that leave and reach each part of the file.
	from, into map[string][]model.Connector
	// timed says that the system has times, so that a delay counts.
	timed bool
}

// NewLinker indexes a system that has an architecture.
func NewLinker(sys *system.System) *Linker {
	a := sys.Source.Architecture(sys.Architecture)
	l := &Linker{
		Graph:    NewGraph(sys),
		failures: usualFailuresIn(sys.Source, *a),
		from:     map[string][]model.Connector{},
		into:     map[string][]model.Connector{},
		timed:    sys.HasTimes(),
	}
	for _, c := range a.Connectors {
		l.from[c.From] = append(l.from[c.From], c)
		l.into[c.To] = append(l.into[c.To], c)
	}
	return l
}

// Lacks reports whether the architecture has no connector that does all that a link would.
func (l *Linker) Lacks(link Link) bool {
	return link.From != link.To && !slices.ContainsFunc(l.from[link.From], func(c model.Connector) bool {
		return c.To == link.To && (c.Type == link.Type || c.Type == model.StatusWatch) && (link.Local || !c.Local)
	})
}

// UsualTimeout is how many seconds a new watch takes to notice silence where the model
// has nothing to go by. It is Patroni's and Redis Sentinel's default, and a Kubernetes probe's.
const UsualTimeout = 30

// Connector gives an unnamed one for a link, which fails as its like do. News is no quicker
// for coming by a new line, so it is as slow as the slowest of: its like, the connectors that
// already lead to its task and, for a watch, the watches that its part has already.
func (l *Linker) Connector(link Link) model.Connector {
	c := model.Connector{Type: link.Type, From: link.From, To: link.To, Local: link.Local}
	like := l.failures.connector[link.Type]
	c.Failure = model.Failure{Probability: typed(like.Probability), MTTF: typed(like.MTTF), MTTR: typed(like.MTTR)}
	from := model.Ref{Kind: model.KindManager, Name: link.From} // unless the system has it, it is a new one
	if copies := l.copies[link.From]; len(copies) > 0 {
		from = copies[0].OriginalRef()
	}
	delays := []model.Number{l.delays.of(link.Type, from)}
	peers := slices.Clone(l.into[link.To])
	if link.Type == model.AliveWatch {
		peers = append(peers, watchesAmong(l.from[link.From])...)
		if l.timed && !l.delays.has(link.Type, from.Kind) {
			delays = append(delays, model.Variable{Seconds: true}.Written(UsualTimeout))
		}
	}
	for _, peer := range peers {
		delays = append(delays, peer.Delay)
	}
	slowest := longest(delays)
	c.Delay = typed(slowest)
	if link.Type == model.AliveWatch {
		c.Hang = typed(slowestToSeeHang(watchesAmong(peers), slowest))
	}
	return c
}

func watchesAmong(connectors []model.Connector) []model.Connector {
	return slices.DeleteFunc(slices.Clone(connectors), func(c model.Connector) bool { return !c.Type.Watches() })
}

// slowestToSeeHang is never if all of some watches are blind, and not given if none takes longer than a delay.
func slowestToSeeHang(watches []model.Connector, delay model.Number) model.Number {
	var timeouts []model.Number
	for _, watch := range watches {
		if !watch.BlindToHangs() {
			timeouts = append(timeouts, watch.Hang)
		}
	}
	switch {
	case len(watches) == 0:
	case len(timeouts) == 0:
		return watches[0].Hang
	case longest(timeouts).Value > delay.Value:
		return longest(timeouts)
	}
	return model.Number{}
}

func longest(times []model.Number) model.Number {
	return slices.MaxFunc(times, func(a, b model.Number) int { return cmp.Compare(a.Value, b.Value) })
}

func typed(n model.Number) model.Number { return model.Number{Text: n.Text} }

// Watch is the link by which a task watches a component.
func (l *Linker) Watch(component, watcher string) Link {
	return LinkOf(l.connector(model.AliveWatch, l.copies[component][0], l.copies[watcher][0]))
}

// Relay is the link by which an agent or a manager passes its news on to a task.
func (l *Linker) Relay(from, to string) Link { return l.relay(l.copies[from][0], l.copies[to][0]) }

func (l *Linker) relay(from, to *node) Link {
	if from.Kind == model.KindAgent && to.Kind == model.KindManager {
		return LinkOf(l.connector(model.StatusWatch, from, to))
	}
	return LinkOf(l.connector(model.Notify, from, to))
}

// Bridges lists the links of which any one would bring some news in a state. The task
// that lacks it watches the component itself only if mayWatch.
func (l *Linker) Bridges(news rules.News, state rules.State, mayWatch bool) (bridges []Link) {
	c := &l.nodes[news.Of]
	t := &l.nodes[news.At]
	open := func(k link) bool {
		return state.Acts(k.node.index) && (k.connector == system.None || state.Up(k.connector))
	}
	informed := slices.DeleteFunc(slices.Collect(l.spread(c, c.watchers, forward, open)), func(n *node) bool { return !n.manages() })
	for to := range l.spread(c, startAt(t), backward, open) {
		if to.manages() || to == t && mayWatch {
			bridges = append(bridges, LinkOf(l.connector(model.AliveWatch, c, to)))
		}
		if to.manages() || to == t {
			for _, from := range informed {
				bridges = append(bridges, l.relay(from, to))
			}
		}
	}
	return slices.DeleteFunc(bridges, func(link Link) bool { return !l.Lacks(link) })
}
