package change

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// mostTogether caps the connectors that one change adds, unless it mends a missing minpath.
const mostTogether = 5

// Connections proposes new watches and notifies, the likeliest to gain first: those that
// mend a missing minpath, those that bring the news that is lacking in each of some states,
// and then every other, alone and with those that would make a whole path of it.
func (p *Proposer) Connections(states iter.Seq[[]int]) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		if p.sys.Perfect {
			return
		}
		seen := map[string]bool{}
		offer := func(links []wiring.Link, mendsGap bool) bool {
			links = p.tellingEveryCaller(links)
			key := fmt.Sprint(slices.SortedFunc(slices.Values(links), compareLinks))
			if len(links) == 0 || seen[key] {
				return true
			}
			seen[key] = true
			c, allowed := p.connect(links, mendsGap)
			return !allowed || yield(c)
		}
		for _, links := range p.remedies() {
			if !offer(links, true) {
				return
			}
		}
		for _, source := range []iter.Seq[[]wiring.Link]{p.mendings(states), p.singleLinks, p.wholePaths} {
			for links := range source {
				if !offer(links, false) {
					return
				}
			}
		}
	}
}

// MissingPaths proposes the connectors that mend every missing minpath, if any is missing.
func (p *Proposer) MissingPaths() []Change {
	if links := p.remedies()[0]; len(links) > 0 {
		if c, allowed := p.connect(links, true); allowed {
			return []Change{c}
		}
	}
	return nil
}

func compareLinks(a, b wiring.Link) int {
	return cmp.Or(
		strings.Compare(a.From, b.From),
		strings.Compare(a.To, b.To),
		cmp.Compare(a.Type, b.Type),
		strings.Compare(strconv.FormatBool(a.Local), strconv.FormatBool(b.Local)),
	)
}

// tellingEveryCaller adds to a notify for one caller of a primary the same for its other
// callers. One that alone had the news would switch alone, which is split brain by design.
func (p *Proposer) tellingEveryCaller(links []wiring.Link) []wiring.Link {
	all := slices.Clip(links)
	for _, link := range links {
		if link.Type != model.Notify || link.Local {
			continue
		}
		for _, caller := range p.news().fellowCallers(link.To) {
			if notify := p.linker().Relay(link.From, caller); p.linker().Lacks(notify) && !p.strays(notify) {
				all = appendNew(all, notify)
			}
		}
	}
	return all
}

// connect makes a change of some links. It refuses a way round what is fixed, and uses a
// fixed part only to mend a gap, as a platform's agent is there to be told what to watch.
func (p *Proposer) connect(links []wiring.Link, mendsGap bool) (c Change, allowed bool) {
	c = Change{Idea: Idea{Connect, links[0].To}, Unusual: slices.ContainsFunc(links, p.strays)}
	if len(links) == 1 && links[0].Type == model.AliveWatch {
		c.Subject = links[0].From
	}
	c.Add.Connectors = p.connectorsFor(links)
	if !mendsGap && slices.ContainsFunc(c.Add.Connectors, p.touchesFixed) || p.news().goesRoundFixed(c.Add.Connectors) {
		return c, false
	}
	c.Action = "Add " + describeAll(c.Add.Connectors)
	if p.news().risksSplitBrain(c.Add.Connectors) {
		c.warn(splitBrain)
	}
	return c, true
}

func (p *Proposer) connectorsFor(links []wiring.Link) (connectors []model.Connector) {
	names := p.names.Afresh()
	for _, link := range links {
		k := p.linker().Connector(link)
		k.Name = names.Fresh("c")
		connectors = append(connectors, k)
	}
	return connectors
}

// remedies gives what [wiring.Graph.Gap] would add for all needs at once, since a request may need them all, and then for each.
func (p *Proposer) remedies() [][]wiring.Link {
	// With no agent or manager, nobody else could watch.
	mayTasksWatch := p.limits.ApplicationWatchers || len(p.management()) == 0
	makesTaskWatch := func(k model.Connector) bool { return k.Type != model.Notify && p.calls.tasks[k.To] != nil }
	var all []wiring.Link
	var each [][]wiring.Link
	for _, need := range p.needs() {
		_, remedy := p.linker().Gap(need)
		if mayTasksWatch || !slices.ContainsFunc(remedy, makesTaskWatch) {
			each = append(each, linksOf(remedy))
			all = appendNew(all, linksOf(remedy)...)
		}
	}
	return append([][]wiring.Link{all}, each...)
}

// mendings yields, for each state, the few links that together bring all the news that is
// lacking in it, and the one that brings most.
func (p *Proposer) mendings(states iter.Seq[[]int]) iter.Seq[[]wiring.Link] {
	return func(yield func([]wiring.Link) bool) {
		for down := range states {
			brings := p.bridgesIn(rules.NewState(p.sys, down))
			boldest := cover(brings, 1)
			maps.DeleteFunc(brings, func(link wiring.Link, _ []rules.News) bool { return p.strays(link) })
			links := cover(brings, mostTogether+1)
			for _, some := range [][]wiring.Link{links, links[:min(len(links), 1)], boldest} {
				if len(some) <= mostTogether && !yield(some) {
					return
				}
			}
		}
	}
}

// bridgesIn gives the news that each link would bring in a state.
func (p *Proposer) bridgesIn(state rules.State) map[wiring.Link][]rules.News {
	brings := map[wiring.Link][]rules.News{}
	for _, need := range p.needs() {
		for _, news := range need.News {
			host := p.sys.Parts[news.Of].Host
			if !state.Runs(news.At) || state.Know(news.Of, news.At) || host != system.None && !state.Up(host) {
				continue
			}
			for _, link := range p.linker().Bridges(news, state, p.limits.ApplicationWatchers) {
				brings[link] = append(brings[link], news)
			}
		}
	}
	return brings
}

// cover picks links greedily until they bring all the news, or are so many.
func cover(brings map[wiring.Link][]rules.News, most int) (links []wiring.Link) {
	order := slices.SortedFunc(maps.Keys(brings), compareLinks)
	brought := map[rules.News]bool{}
	for len(order) > 0 && len(links) < most {
		for link, news := range brings {
			brings[link] = slices.DeleteFunc(news, func(n rules.News) bool { return brought[n] })
		}
		best := slices.MaxFunc(order, func(a, b wiring.Link) int { return len(brings[a]) - len(brings[b]) })
		if len(brings[best]) == 0 {
			break
		}
		for _, news := range brings[best] {
			brought[news] = true
		}
		links = append(links, best)
	}
	return links
}

// strays reports whether a link joins an agent to another processor, other than to a manager there.
// Several of those would make a manager of the agent, which is no change but another design.
func (p *Proposer) strays(link wiring.Link) bool {
	among := func(tasks []model.ManagementTask) bool {
		return model.Find(tasks, link.From) != nil || model.Find(tasks, link.To) != nil
	}
	beside := p.sites[link.From] == p.sites[link.To] && (link.Local || p.copies[p.sites[link.To]] == 1)
	return !beside && among(p.architecture.Agents) && !among(p.architecture.Managers)
}

// componentsOf names the components of the file that the tasks of some needs must hear about.
func (p *Proposer) componentsOf(needs ...wiring.Need) (names []string) {
	seen := map[string]bool{}
	for _, need := range needs {
		for _, news := range need.News {
			if name := p.sys.Parts[news.Of].Original; !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

func (p *Proposer) management() (names []string) {
	for _, t := range slices.Concat(p.architecture.Managers, p.architecture.Agents) {
		names = append(names, t.Name)
	}
	return names
}

// singleLinks yields each watch of a component, and each relay from the management, that is lacking.
func (p *Proposer) singleLinks(yield func([]wiring.Link) bool) {
	management := p.management()
	components := p.componentsOf(p.needs()...)
	listeners := slices.Clone(management)
	for _, need := range p.needs() {
		listeners = appendNew(listeners, need.Task)
	}
	for i, to := range listeners {
		var links []wiring.Link
		if i < len(management) || p.limits.ApplicationWatchers {
			for _, from := range components {
				links = append(links, p.linker().Watch(from, to))
			}
		}
		for _, from := range management {
			links = append(links, p.linker().Relay(from, to))
		}
		for _, link := range links {
			if p.linker().Lacks(link) && !yield([]wiring.Link{link}) {
				return
			}
		}
	}
}

// wholePaths yields, for each need, the watches by which one task would hear of all its
// components, with and without a notify from there to the caller.
func (p *Proposer) wholePaths(yield func([]wiring.Link) bool) {
	for _, need := range p.needs() {
		components := p.componentsOf(need)
		watchers := p.management()
		if p.limits.ApplicationWatchers {
			watchers = append(watchers, need.Task)
		}
		for _, watcher := range watchers {
			var links []wiring.Link
			for _, component := range components {
				link := p.linker().Watch(component, watcher)
				if p.linker().Lacks(link) && !p.watchesOwn(model.Connector{From: component}, p.sites[watcher]) {
					links = append(links, link)
				}
			}
			if slices.ContainsFunc(links, p.strays) {
				continue
			}
			if len(links) <= mostTogether && !yield(links) {
				return
			}
			if watcher == need.Task || len(links) >= mostTogether {
				continue
			}
			if notify := p.linker().Relay(watcher, need.Task); p.linker().Lacks(notify) && !p.strays(notify) && !yield(append(links, notify)) {
				return
			}
		}
	}
}
