package draft

import (
	"cmp"
	"slices"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// isWorker reports whether a task's name says that it takes its work from a queue or a clock.
func (t *task) isWorker() bool {
	return t.Role == catalog.Controller || t.Role == catalog.Server &&
		catalog.HasWord(t.Name, "worker workers consumer cron scheduler sidekiq celery beat jobs queue runner cleanup backup taskworker forwarder")
}

// listens reports whether a task is there to be called. Compose need not say so, and there a server is one that shows no sign of being a worker.
func (d *drafter) listens(t *task) bool {
	switch {
	case t.Role.IsStore():
		return true
	case isTool(t.Role) || t.isWorker() || t.inBackground:
		return false
	case d.platform == inventory.Kubernetes:
		return t.Exposure >= inventory.Listening
	}
	// With no port of its own, one that uses a broker, or that starts after a server of its own image, is that server's helper.
	return t.Exposure >= inventory.Listening || !slices.ContainsFunc(t.mainEntry().calls, func(c *call) bool {
		return c.callee().Role == catalog.Broker || t.Image != "" && c.callee().Image == t.Image && c.evidence == inventory.Ordering
	})
}

// assumeCalls keeps the servers that no address leads to, and puts workers in the background.
func (d *drafter) assumeCalls() {
	covered := d.covered()
	isLeft := func(t *task) bool { return !covered[t.mainEntry()] && t.partOf == nil && !d.hasReplicaIn(t, covered) }
	workers := d.deployed(func(t *task) bool {
		return isLeft(t) && !d.listens(t) && !isTool(t.Role) && (len(t.mainEntry().neededCalls()) > 0 || t.isWorker() && t.Role == catalog.Server)
	})
	for _, t := range workers {
		t.inBackground = true
		e := t.mainEntry()
		// That it starts after a server does not mean that it calls it. More likely it works for it.
		e.calls = slices.DeleteFunc(e.calls, func(c *call) bool { return c.evidence == inventory.Ordering && c.callee().isApplication() })
	}
	// What only workers and collectors call has a caller already, unless it is a server and the front ends name none.
	var others []*entry
	for _, t := range slices.Concat(workers, d.where(func(t *task) bool { return t.Role == catalog.Telemetry })) {
		others = append(others, t.mainEntry())
	}
	explained := descendants(others...)
	nameServers := slices.ContainsFunc(d.frontEnds(), func(t *task) bool {
		return t.Role == catalog.Server && len(toApplications(t.mainEntry().neededCalls())) > 0
	})
	orphans := outermost(d.deployed(func(t *task) bool {
		return isLeft(t) && d.listens(t) && (!explained[t.mainEntry()] || !nameServers && t.isApplication() && t.Exposure >= inventory.Addressed)
	}))
	// A front end goes first, behind any proxy, since the others are likelier to be its callees than the proxy's.
	isFront := func(t *task) bool { return t.isApplication() && t.looksLikeFront() }
	d.adopt(slices.DeleteFunc(slices.Clone(orphans), func(t *task) bool { return !isFront(t) }))
	d.adopt(slices.DeleteFunc(orphans, isFront))
	d.routeBlindProxies()
	covered = d.covered()
	producers := d.where(func(t *task) bool { return covered[t.mainEntry()] && t.Role == catalog.Server && !t.inBackground })
	for _, t := range outermost(slices.DeleteFunc(workers, func(t *task) bool { return covered[t.mainEntry()] })) {
		if producer := producerFor(t, producers); producer != nil {
			d.assume(producer, t, background)
		}
	}
}

// routeBlindProxies leads a proxy that still has no route to the servers at which users come in beside it.
func (d *drafter) routeBlindProxies() {
	fronts := d.frontEnds()
	for _, proxy := range fronts {
		if proxy.Role != catalog.Proxy || len(proxy.routes()) > 0 {
			continue
		}
		for _, t := range fronts {
			if t.Role == catalog.Server && t.Namespace == proxy.Namespace && proxy.Reaches(t.Workload) {
				d.assume(proxy, t, needed)
			}
		}
	}
}

func (d *drafter) hasReplicaIn(t *task, covered map[*entry]bool) bool {
	for replica := 1; replica <= t.Replicas && t.Stateful; replica++ {
		if one := d.taskOf[inventory.Target{Workload: t.Workload, Replica: replica}]; one != nil && covered[one.mainEntry()] {
			return true
		}
	}
	return false
}

// adopt gives each server that nothing calls its likeliest caller.
func (d *drafter) adopt(orphans []*task) {
	calledByOrphans := map[*task]bool{}
	for _, t := range orphans {
		for _, c := range t.mainEntry().calls {
			calledByOrphans[c.callee()] = true
		}
	}
	// A front end that has no server's address, but for a registry that the orphans use too, must have them in its code.
	// One that has some addresses probably has all that it needs.
	fronts := d.frontEnds()
	isBlind := map[*task]bool{}
	hasStore := map[*task]bool{}
	for _, t := range fronts {
		calls := t.mainEntry().neededCalls()
		isBlind[t] = t.Role.IsApplication() && !t.Configured && (t.Role == catalog.Proxy || !slices.ContainsFunc(toApplications(calls), func(c *call) bool { return !calledByOrphans[c.callee()] }))
		hasStore[t] = slices.ContainsFunc(calls, func(c *call) bool { return c.callee().isStore() })
	}
	// Blind ones go first, and a proxy that leads to just one server goes after that server.
	slices.SortStableFunc(fronts, func(a, b *task) int {
		passesOn := func(t *task) bool { return t.Role == catalog.Proxy && len(t.routes()) == 1 }
		return cmp.Or(compareBools(isBlind[b], isBlind[a]), compareBools(passesOn(a), passesOn(b)))
	})
	isPage := func(t *task) bool { return t.Role == catalog.Server && isBlind[t] && t.looksLikeFront() }
	if slices.ContainsFunc(fronts, isPage) {
		fronts = slices.DeleteFunc(fronts, func(t *task) bool { return t.Role == catalog.Server && isBlind[t] && !isPage(t) })
	}
	servers := d.deployed(func(t *task) bool { return t.Role == catalog.Server })
	backEnds := slices.DeleteFunc(slices.Clone(orphans), func(t *task) bool { return t.Role != catalog.Server })
	for _, t := range orphans {
		isNear := func(other *task) bool {
			return other != t && other.Namespace == t.Namespace && other.Reaches(t.Workload)
		}
		at := slices.IndexFunc(fronts, isNear)
		if server := slices.IndexFunc(fronts, func(f *task) bool { return isNear(f) && isBlind[f] && f.Role == catalog.Server }); t.isStore() && server >= 0 {
			at = server
		}
		var owner *task
		if t.isStore() {
			owner = mostAlike(t.Name, slices.DeleteFunc(slices.Clone(servers), func(other *task) bool { return !isNear(other) }))
		}
		if t.isStore() && owner == nil && len(backEnds) == 1 && isNear(backEnds[0]) && at >= 0 && isPage(fronts[at]) {
			owner = backEnds[0]
		}
		switch {
		case owner != nil:
			d.assume(owner, t, needed)
		case at < 0:
		case t.isApplication() && t.calls(fronts[at]) && t.Exposure >= inventory.Listening: // it stands in front of that one
			d.addUsersOf(t)
		case t.Role == catalog.Broker:
			d.assume(fronts[at], t, background)
		case !t.Role.IsApplication() && !t.Role.IsStore(), !isBlind[fronts[at]]:
			d.assume(fronts[at], t, optional)
		case d.platform != inventory.Kubernetes && t.Exposure == inventory.Hidden && t.isApplication() && hasStore[fronts[at]] && sharesStore(t, fronts[at]):
			t.inBackground = true
			d.assume(fronts[at], t, background) // with no port, and on the front end's own store, it is a worker in all but name
		case fronts[at].Role != catalog.Proxy: // nothing says whose it is
			d.assume(fronts[at], t, needed)
			for _, front := range fronts {
				if isNear(front) && isBlind[front] && (!hasStore[front] || !t.isStore()) && front.Role != catalog.Proxy {
					d.assume(front, t, needed)
				}
			}
		default:
			d.assume(fronts[at], t, needed)
		}
	}
}

// sharesStore passes over a coordinator, in which servers find each other.
func sharesStore(a, b *task) bool {
	return slices.ContainsFunc(a.mainEntry().neededCalls(), func(c *call) bool {
		return c.callee().isStore() && c.callee().Role != catalog.Coordinator && b.calls(c.callee())
	})
}

// What a server may share with a worker. Each outweighs any number of the next, and any other store counts 1.
const (
	sameImage  = 10_000
	sameBroker = 100
	sameCache  = 10
)

// producerFor picks the server that a worker's work is likeliest to come from.
func producerFor(worker *task, servers []*task) *task {
	below := descendants(worker.mainEntry())
	var best *task
	highest := 0
	for _, t := range servers {
		score := 1
		if t.Image != "" && t.Image == worker.Image {
			score += sameImage
		}
		for _, c := range worker.mainEntry().neededCalls() {
			if t.calls(c.callee()) {
				score += map[catalog.Role]int{catalog.Broker: sameBroker, catalog.Cache: sameCache}[c.callee().Role] + 1
			}
		}
		if score > highest && !below[t.mainEntry()] && t.Namespace == worker.Namespace {
			best = t
			highest = score
		}
	}
	return best
}

// assume adds a call. Workloads behind one Service share it.
func (d *drafter) assume(from, to *task, need need) {
	if from.calls(to) {
		return
	}
	pool := []*entry{to.mainEntry()}
	if need != background {
		pool = slices.DeleteFunc(d.poolOf(to), func(e *entry) bool { return e.task == from })
	}
	e := from.mainEntry()
	e.calls = append(e.calls, &call{from: e, to: pool, service: cmp.Or(to.Service, to.Name), need: need, weight: 1, isAssumed: true})
}
