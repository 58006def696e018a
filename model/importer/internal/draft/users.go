package draft

import (
	"cmp"
	"regexp"
	"slices"

	"mama/model/importer/internal/inventory"
)

// mostGroups is how many ways in get users of their own. Each group can double the configurations.
const mostGroups = 4

// group is the users of one way in.
type group struct {
	front string
	// requests is what they call: its calls' counts, over its served, are the mix.
	requests *entry
}

var probeName = regexp.MustCompile(`(?i)[/ ]_?(health(z|check|cheque)?|ready|readyz|readiness|livez|liveness|metrics)$|health\.v1\.health/`)

// isProbe reports whether an operation is a health check or a scrape, which no user asks for.
func isProbe(operation string) bool { return probeName.MatchString(operation) }

func (d *drafter) findUsers() {
	var requests []*call
	if d.Profile != nil {
		requests = d.tracedRequests()
	}
	if len(requests) == 0 {
		requests, d.isMixGuessed = d.guessedRequests(), true
	}
	for _, c := range requests {
		at := slices.IndexFunc(d.groups, func(g *group) bool { return g.front == c.service })
		if at < 0 {
			at, d.groups = len(d.groups), append(d.groups, &group{c.service, &entry{}})
		}
		d.groups[at].add(c)
	}
	if len(d.groups) > mostGroups {
		d.note("Requests come in at %d places. One group of users calls them all, and so counts as served only while all of them work.", len(d.groups))
		d.groups = []*group{{requests: &entry{}}}
		for _, c := range requests {
			d.groups[0].add(c)
		}
	}
	for _, g := range d.groups {
		d.passThroughProxy(g)
	}
}

func (g *group) add(c *call) {
	g.requests.served += c.count
	if at := slices.IndexFunc(g.requests.calls, func(other *call) bool { return slices.Equal(other.to, c.to) }); at >= 0 {
		g.requests.calls[at].count += c.count
		return
	}
	g.requests.calls = append(g.requests.calls, &call{from: g.requests, to: c.to, service: c.service, count: c.count})
}

// tracedRequests are those that began traces, or that a load generator made.
func (d *drafter) tracedRequests() []*call {
	called := map[*task]bool{}
	for _, c := range d.allCalls() {
		for _, to := range c.to {
			called[to.task] = called[to.task] || c.count > 0 && c.from.task != to.task
		}
	}
	var requests, ofTelemetry []*call
	for _, t := range d.tasks {
		for _, e := range t.entries {
			request := &call{to: []*entry{e}, service: t.Name, count: e.roots}
			if !called[t] {
				request.count += e.orphans
			}
			switch {
			case request.count == 0:
			case t.Role == inventory.LoadGenerator:
				for _, c := range e.calls {
					if c.count > 0 && !c.optional {
						requests = append(requests, &call{to: c.to, service: c.to[0].task.Name, count: c.count})
					}
				}
			case t.Role == inventory.Telemetry:
				ofTelemetry = append(ofTelemetry, request)
			default:
				requests = append(requests, request)
			}
		}
	}
	if len(requests) == 0 {
		return ofTelemetry
	}
	return d.pooled(requests)
}

// pooled makes one request of those that one traced name gave to each of several workloads.
func (d *drafter) pooled(requests []*call) []*call {
	var pools []*call
	for _, c := range requests {
		e := c.to[0]
		at := slices.IndexFunc(pools, func(other *call) bool {
			first := other.to[0]
			return first.task != e.task && first.operation == e.operation && len(e.task.tracedAs) > 0 && slices.Equal(first.task.tracedAs, e.task.tracedAs)
		})
		if at < 0 || len(c.to) > 1 {
			pools = append(pools, c)
		} else {
			pools[at].to, pools[at].service = append(slices.Clip(pools[at].to), e), e.task.tracedAs[0]
		}
	}
	return pools
}

// frontName picks the ways in from among many candidates.
var frontName = regexp.MustCompile(`(?i)(^|[-_])(front-?end|ui|web|www|gateway|proxy|nginx|edge)($|[-_])`)

// guessedRequests gives one request to each workload that is most likely a way in.
func (d *drafter) guessedRequests() []*call {
	running := slices.DeleteFunc(slices.Clone(d.tasks), func(t *task) bool { return t.Idle != "" })
	servers := func(wanted func(*task) bool) []*task {
		return slices.DeleteFunc(slices.Clone(running), func(t *task) bool { return t.Role != inventory.Server || !wanted(t) })
	}
	isLoaded := func(t *task) bool {
		return slices.ContainsFunc(d.tasks, func(other *task) bool { return other.Role == inventory.LoadGenerator && other.calls(t) })
	}
	fronts := servers(func(t *task) bool { return t.Exposure == inventory.Routed })
	if len(fronts) == 0 {
		fronts = outermost(servers(func(t *task) bool { return t.Exposure == inventory.Published }))
	}
	isGuess := len(fronts) == 0
	for _, candidates := range [][]*task{
		servers(isLoaded),
		servers(func(t *task) bool { return t.Exposure == inventory.Listening && len(t.Calls) > 0 }),
		servers(func(t *task) bool { return t.Exposure == inventory.Listening || len(t.Calls) > 0 }),
		servers(func(*task) bool { return true }),
		running,
	} {
		if len(fronts) == 0 {
			fronts = outermost(candidates)
		}
	}
	if named := slices.DeleteFunc(slices.Clone(fronts), func(t *task) bool { return !frontName.MatchString(t.Name) }); len(named) > 0 &&
		(isGuess || len(fronts) > mostGroups && fronts[0].Exposure == inventory.Published) {
		fronts = named
	}
	d.assumeCalls(fronts)
	var requests []*call
	var names []string
	for _, t := range fronts {
		names = append(names, t.Name)
		if at := slices.IndexFunc(requests, func(c *call) bool { return t.Service != "" && c.to[0].task.Service == t.Service }); at >= 0 {
			requests[at].to, requests[at].service = append(requests[at].to, t.mainEntry()), t.Service
		} else {
			requests = append(requests, &call{to: []*entry{t.mainEntry()}, service: t.Name, count: 1})
		}
	}
	if isGuess && len(names) > 0 {
		d.note("No route, load balancer or published port leads to a server, so it is a guess that users call %s.", inventory.List(names))
	}
	return requests
}

// outermost drops the tasks that others among them lead to. Of those that lead to each other, the first stays.
func outermost(tasks []*task) []*task {
	var kept []*task
	covered := map[*entry]bool{}
	for _, t := range tasks {
		if covered[t.mainEntry()] {
			continue
		}
		below := descendants(t.mainEntry())
		kept = append(slices.DeleteFunc(kept, func(other *task) bool { return below[other.mainEntry()] }), t)
		for e := range below {
			covered[e] = true
		}
	}
	return kept
}

// passThroughProxy puts an exposed workload that makes no spans in front of the traced one that it calls.
func (d *drafter) passThroughProxy(g *group) {
	front := g.requests.calls[0].to[0].task
	if !front.isTraced || front.Exposure >= inventory.Published || g.front == "" {
		return
	}
	proxies := d.deployed(func(t *task) bool {
		return t.Exposure >= inventory.Published && t.Role == inventory.Server && t.mainEntry().served == 0 && t.calls(front)
	})
	if len(proxies) == 0 {
		return
	}
	proxy := slices.MaxFunc(proxies, func(a, b *task) int { return cmp.Compare(a.Exposure, b.Exposure) }).mainEntry()
	proxy.served, proxy.calls = g.requests.served, g.requests.calls
	for _, c := range proxy.calls {
		c.from = proxy
	}
	g.requests.calls = []*call{{from: g.requests, to: []*entry{proxy}, count: proxy.served}}
}
