package draft

import (
	"cmp"
	"slices"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

func (d *drafter) addTracedUsers() {
	for _, c := range d.tracedRequests() {
		at := slices.IndexFunc(d.groups, func(g *group) bool { return g.front == c.service })
		if at < 0 {
			at = len(d.groups)
			d.groups = append(d.groups, &group{front: c.service, requests: &entry{}})
		}
		d.groups[at].add(c)
	}
	for _, g := range d.groups {
		d.passThroughProxy(g)
	}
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
			case t.Role == catalog.LoadGenerator:
				for _, c := range e.calls {
					if c.count > 0 && c.need != telemetry {
						requests = append(requests, &call{to: c.to, service: c.callee().Name, count: c.count})
					}
				}
			case t.Role == catalog.Telemetry:
				ofTelemetry = append(ofTelemetry, request)
			default:
				requests = append(requests, request)
			}
		}
	}
	if len(requests) == 0 {
		return ofTelemetry
	}
	return pooled(requests)
}

// pooled makes one request of those that one traced name gave to each of several workloads.
func pooled(requests []*call) []*call {
	var pools []*call
	for _, c := range requests {
		e := c.to[0]
		at := slices.IndexFunc(pools, func(other *call) bool {
			first := other.to[0]
			return first.task != e.task && first.operation == e.operation && len(e.task.tracedAs) > 0 && slices.Equal(first.task.tracedAs, e.task.tracedAs)
		})
		if at < 0 || len(c.to) > 1 {
			pools = append(pools, c)
			continue
		}
		pools[at].to = append(slices.Clip(pools[at].to), e)
		pools[at].service = e.task.tracedAs[0]
	}
	return pools
}

// exposureOf is how surely requests from outside reach a task, and by which gateway.
func (d *drafter) exposureOf(t *task) (exposure inventory.Exposure, gateway string) {
	if d.Deployment == nil {
		return inventory.Hidden, ""
	}
	for _, e := range d.Deployment.Entrances {
		if e.Exposure > exposure && slices.ContainsFunc(e.Routes, func(c inventory.Call) bool { return c.Leads(t.Workload) }) {
			exposure = e.Exposure
			gateway = e.Gateway
		}
	}
	return exposure, gateway
}

// passThroughProxy puts an exposed workload that makes no spans in front of the traced one that it calls.
func (d *drafter) passThroughProxy(g *group) {
	exposure := func(t *task) inventory.Exposure {
		found, _ := d.exposureOf(t)
		return found
	}
	front := g.first()
	if own, gateway := d.exposureOf(front); own == inventory.Routed {
		g.gateway = gateway
	}
	if !front.isTraced || exposure(front) >= inventory.Published {
		return
	}
	proxies := d.deployed(func(t *task) bool {
		return t.Role.IsApplication() && t.mainEntry().served == 0 && t.calls(front) && exposure(t) >= inventory.Published
	})
	if len(proxies) == 0 {
		return
	}
	proxy := slices.MaxFunc(proxies, func(a, b *task) int { return cmp.Compare(exposure(a), exposure(b)) }).mainEntry()
	proxy.served = g.requests.served
	proxy.calls = g.requests.calls
	for _, c := range proxy.calls {
		c.from = proxy
	}
	g.requests.calls = []*call{{from: g.requests, to: []*entry{proxy}, count: proxy.served}}
}
