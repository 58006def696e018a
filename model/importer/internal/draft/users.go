package draft

import (
	"cmp"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// mostGroups is how many entry points get users of their own. Each group can double the configurations.
const mostGroups = 4

// group is the users of one entry point.
type group struct {
	front string
	// gateway is the Ingress or the load balancer that they come in by, if any.
	gateway string
	// requests is what they call. With traces, its calls' counts, over its served, are the mix.
	requests *entry
}

func (d *drafter) findUsers() {
	if d.Profile != nil {
		d.addTracedUsers()
	}
	if len(d.groups) == 0 {
		d.addRoutedUsers()
		d.addPublishedUsers()
		d.addGuessedUsers()
		d.assumeCalls()
	}
	if len(d.groups) > mostGroups {
		d.mergeGroups(func(g *group) string { return g.requests.calls[0].callee().Namespace })
	}
	if len(d.groups) > mostGroups {
		d.mergeGroups(func(*group) string { return "" })
	}
}

// mergeGroups makes one group, whose requests are a mix, of those that have one key.
func (d *drafter) mergeGroups(keyOf func(*group) string) {
	var merged []*group
	byKey := map[string]*group{}
	for _, g := range d.groups {
		key := keyOf(g)
		into := byKey[key]
		if into == nil {
			byKey[key] = g
			merged = append(merged, g)
			continue
		}
		into.front = cmp.Or(key, "all")
		into.gateway = ""
		for _, c := range g.requests.calls {
			into.add(c)
		}
	}
	d.groups = merged
}

func (g *group) add(c *call) {
	g.requests.served += c.count
	if at := slices.IndexFunc(g.requests.calls, func(other *call) bool { return slices.Equal(other.to, c.to) }); at >= 0 {
		g.requests.calls[at].count += c.count
		return
	}
	c.from = g.requests
	g.requests.calls = append(g.requests.calls, c)
}

// groupAt makes the users of an entrance, with its routes that lead to something wanted. It is nil if none does.
func (d *drafter) groupAt(e inventory.Entrance, wanted func(*task) bool) *group {
	g := &group{gateway: e.Gateway, requests: &entry{}}
	for _, route := range e.Routes {
		if c := d.callOf(g.requests, route); len(running(c.to)) > 0 && wanted(c.callee()) {
			c.need = map[bool]need{true: never, false: needed}[c.weight == 0]
			g.add(c)
		}
	}
	calls := g.requests.neededCalls()
	if len(calls) == 0 {
		return nil
	}
	g.front = e.Gateway
	if len(calls) == 1 && len(calls[0].to) == 1 {
		g.front = calls[0].callee().Name
	}
	return g
}

// addGroup adds users, unless others come in at all the same places.
func (d *drafter) addGroup(g *group) {
	isKnown := func(c *call) bool {
		return slices.ContainsFunc(d.groups, func(other *group) bool {
			return slices.ContainsFunc(other.requests.calls, func(known *call) bool { return slices.Equal(known.to, c.to) })
		})
	}
	if slices.ContainsFunc(g.requests.calls, func(c *call) bool { return !isKnown(c) }) {
		d.groups = append(d.groups, g)
	}
}

// groupsAt makes the users of each entrance of an exposure, those with the most routes first.
func (d *drafter) groupsAt(exposure inventory.Exposure, wanted func(*task) bool) []*group {
	var groups []*group
	if d.Deployment == nil {
		return nil
	}
	for _, e := range d.Deployment.Entrances {
		if e.Exposure != exposure {
			continue
		}
		if g := d.groupAt(e, wanted); g != nil {
			groups = append(groups, g)
		}
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return len(b.requests.calls) - len(a.requests.calls) })
	return groups
}

func (d *drafter) addRoutedUsers() {
	for _, g := range d.groupsAt(inventory.Routed, (*task).isApplication) {
		d.addGroup(g)
	}
}

// covered gives what the users so far lead to.
func (d *drafter) covered() map[*entry]bool {
	var requests []*entry
	for _, g := range d.groups {
		requests = append(requests, g.requests)
	}
	return descendants(requests...)
}

func (g *group) first() *task { return g.requests.calls[0].callee() }

// looksLikeFront reports whether a task's name, kind or port suggests that users call it.
func (t *task) looksLikeFront() bool {
	return t.Role == catalog.Proxy || t.WebPort && t.Exposure >= inventory.Loopback ||
		catalog.HasWord(t.Name, "frontend front ui webui web webapp www site edge")
}

// fewPorts is how many published ports may each be for users. More are mostly there for debugging.
const fewPorts = 2

func (d *drafter) addPublishedUsers() {
	covered := d.covered()
	groups := d.groupsAt(inventory.Published, (*task).isApplication)
	local := d.groupsAt(inventory.Loopback, (*task).isApplication)
	if len(groups)+len(d.groups) == 0 {
		groups = local
	}
	var candidates []*task
	for _, g := range groups {
		d.otherDoors = append(d.otherDoors, g.first())
		if !covered[g.first().mainEntry()] {
			candidates = append(candidates, g.first())
		}
	}
	if slices.ContainsFunc(candidates, func(t *task) bool { return !t.isWorker() }) { // a worker's port is for looking in
		candidates = slices.DeleteFunc(candidates, (*task).isWorker)
	}
	chosen := outermost(candidates)
	fronts := slices.DeleteFunc(slices.Clone(chosen), func(t *task) bool { return !t.looksLikeFront() })
	hasNoRoutes := func(t *task) bool { return t.Role == catalog.Proxy && len(t.routes()) == 0 }
	if len(d.groups) > 0 && d.platform != inventory.Kubernetes || len(fronts) > 0 && (len(chosen) > fewPorts || slices.ContainsFunc(fronts, hasNoRoutes)) {
		chosen = fronts
	}
	for _, g := range groups {
		// A server's own web page does not stand in for its clients.
		isPageOf := func(t *task) bool {
			ending, isLonger := strings.CutPrefix(t.Name, g.first().Name+"-")
			return isLonger && slices.Contains([]string{"ui", "console", "dashboard"}, ending)
		}
		if slices.Contains(chosen, g.first()) || slices.ContainsFunc(chosen, isPageOf) {
			g.gateway = ""
			d.addGroup(g)
		}
	}
}

// addGuessedUsers finds the likeliest entry point of each namespace that no user reaches yet.
func (d *drafter) addGuessedUsers() {
	served := map[string]bool{"": len(d.groups) > 0}
	for e := range d.covered() {
		if e.task != nil {
			served[e.task.Namespace] = true
		}
	}
	loaded := map[*task]bool{}
	for _, t := range d.tasks {
		for _, c := range t.mainEntry().calls {
			loaded[c.callee()] = loaded[c.callee()] || t.Role == catalog.LoadGenerator
		}
	}
	byNamespace := map[string][]*task{}
	var namespaces []string
	for _, t := range d.where(func(t *task) bool { return t.isApplication() && !served[t.Namespace] && d.listens(t) }) {
		if byNamespace[t.Namespace] == nil {
			namespaces = append(namespaces, t.Namespace)
		}
		byNamespace[t.Namespace] = append(byNamespace[t.Namespace], t)
	}
	var fronts []*task
	for _, namespace := range namespaces {
		candidates := outermost(byNamespace[namespace])
		d.otherDoors = append(d.otherDoors, candidates...)
		fronts = append(fronts, likeliest(candidates, loaded)...)
	}
	for _, wanted := range []func(*task) bool{
		(*task).isApplication,
		(*task).isStore,
		func(*task) bool { return true },
	} {
		if len(fronts)+len(d.groups) == 0 {
			fronts = likeliest(outermost(d.where(wanted)), loaded)
		}
	}
	for _, t := range fronts {
		d.addUsersOf(t)
	}
}

func (d *drafter) addUsersOf(t *task) {
	g := &group{front: t.Name, requests: &entry{}}
	g.add(&call{to: d.poolOf(t), service: cmp.Or(t.Service, t.Name), weight: 1})
	d.addGroup(g)
}

// poolOf gives the entries of a task, and of the others behind its Service.
func (d *drafter) poolOf(t *task) []*entry {
	if t.Service == "" || d.platform != inventory.Kubernetes {
		return []*entry{t.mainEntry()}
	}
	var pool []*entry
	for _, other := range d.deployed(func(other *task) bool { return other.Service == t.Service && other.Namespace == t.Namespace }) {
		pool = append(pool, other.mainEntry())
	}
	if len(pool) == 0 {
		return []*entry{t.mainEntry()}
	}
	return pool
}

// likeliest keeps the tasks that have the strongest signs of being called by users.
func likeliest(tasks []*task, loaded map[*task]bool) []*task {
	for _, sign := range []func(*task) bool{
		func(t *task) bool { return loaded[t] },
		func(t *task) bool { return t.Exposure >= inventory.Loopback },
		(*task).looksLikeFront,
		func(t *task) bool { return t.Exposure >= inventory.Addressed && len(t.mainEntry().neededCalls()) > 0 },
		func(t *task) bool { return t.WebPort },
		func(t *task) bool { return len(t.mainEntry().neededCalls()) > 0 },
		func(t *task) bool { return t.Exposure >= inventory.Addressed },
	} {
		if signed := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return !sign(t) }); len(signed) > 0 {
			tasks = signed
		}
	}
	return tasks
}

// outermost drops the tasks that others among them lead to. Of those that lead to each other, the likeliest front stays, or else the first.
func outermost(tasks []*task) []*task {
	tasks = slices.Clone(tasks)
	slices.SortStableFunc(tasks, func(a, b *task) int { return compareBools(b.looksLikeFront(), a.looksLikeFront()) })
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
