package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/traces"
)

// writer writes the model. Each field that is a name is as the model has it.
type writer struct {
	*drafter
	parts, callees namespace
	used           map[*Guess]bool
	modelled       []*task
	services       []*service

	clients, machine string
	// balancer chooses among the replicas of a way in, for the users, who hear no news. It is empty if nothing needs to.
	balancer, edge string
}

// service is a pool of several workloads, or an optional callee.
type service struct {
	name     string
	members  []*entry
	optional bool
}

func newWriter(d *drafter) *writer {
	w := &writer{drafter: d, parts: namespace{}, callees: namespace{}, used: map[*Guess]bool{}}
	operations := map[string]int{}
	for _, e := range d.order {
		operations[e.operation]++
		if e.task.name == "" {
			e.task.name, w.modelled = w.parts.claim(e.task.Name), append(w.modelled, e.task)
		}
	}
	for _, e := range d.order {
		name := strings.TrimSpace(e.task.Name + " " + e.operation)
		switch {
		case len(e.task.entries) == 1 && (operations[e.operation] > 1 || traces.IsMethod(e.operation)):
			name = e.task.Name
		case operations[e.operation] == 1 && e.operation != "" && e.operation != otherOperations && !traces.IsMethod(e.operation):
			name = e.operation
		}
		e.name = w.callees.claim(name)
	}
	w.clients = w.parts.claim("clients", "users' machines")
	if w.platform == inventory.Compose {
		w.machine = w.parts.claim("host", "docker-host")
	} else {
		w.machine = w.parts.claim("node", "worker-node")
	}
	w.nameBalancer()
	return w
}

func (w *writer) nameBalancer() {
	var gateways []string
	chooses := false
	for _, g := range w.groups {
		chooses = chooses || w.chooses(g.requests)
		for _, c := range g.requests.calls {
			if front := c.to[0].task; front.Exposure == inventory.Routed && !slices.Contains(gateways, front.Gateway) {
				gateways = append(gateways, front.Gateway)
			}
		}
	}
	switch {
	case w.platform == inventory.Kubernetes && len(gateways) == 1:
		w.balancer, w.edge = w.parts.claim(gateways[0], "load-balancer"), w.parts.claim("edge", "cluster-edge")
	case w.platform == inventory.Kubernetes:
		w.balancer, w.edge = w.parts.claim("load-balancer"), w.parts.claim("edge", "cluster-edge")
	case w.platform == inventory.Compose && chooses:
		w.balancer, w.edge = w.parts.claim("published-ports"), w.machine
	}
}

// isReplicated reports whether the model gives a task copies, even if only one.
func (w *writer) isReplicated(t *task) bool { return w.platform != inventory.Compose || t.Replicas > 1 }

// chooses reports whether an entry calls a service, and so needs news.
func (w *writer) chooses(e *entry) bool {
	return slices.ContainsFunc(e.calls, func(c *call) bool {
		return c.inModel() && (c.optional || len(c.running()) > 1 || w.isReplicated(c.running()[0].task))
	})
}

func (w *writer) model(name string) string {
	var body, head text
	w.processors(&body)
	body.section("tasks")
	w.users(&body)
	placed := 0
	for _, t := range w.modelled {
		w.task(&body, t, placed)
		if !t.EveryNode {
			placed += t.Replicas
		}
	}
	w.writeServices(&body)
	w.management(&body)

	head.line(0, "mama: 1")
	head.line(0, "name: %s", quoted(name))
	head.line(0, "description: %s", quoted("Drafted from "+w.origin()+". Correct the guesses among its parameters before you trust its figures."))
	w.parameters(&head)
	if leftOut := w.leftOut(); len(leftOut) > 0 {
		body.line(0, "\n# Left out:")
		for _, sentence := range leftOut {
			body.line(0, "#   %s", strings.Trim(strconv.Quote(sentence), `"`))
		}
	}
	return head.String() + body.String()
}

func (w *writer) processors(t *text) {
	t.section("processors")
	t.mapping(1, quoted(w.clients), []pair{{"scheduling", "inf"}})
	if w.platform == inventory.Kubernetes {
		t.mapping(1, quoted(w.edge), []pair{{"scheduling", "inf"}})
	}
	t.line(1, "%s:", quoted(w.machine))
	mttf, mttr := hostMTTF, hostMTTR
	if w.platform != inventory.Compose {
		mttf, mttr = nodeMTTF, nodeMTTR
		w.used[nodes] = !w.listsNodes()
		t.line(2, "replicas: %s", nodes.Name)
	}
	t.block(2, []pair{{"cores", w.guess(cores)}, {"scheduling", "ps"}, w.failure(mttf, mttr)})
}

func (w *writer) users(t *text) {
	total := 0
	for _, g := range w.groups {
		total += g.requests.served
	}
	for _, g := range w.groups {
		name, visit, route, count := "Users", "visit", "route", w.guess(users)
		if len(w.groups) > 1 {
			name, visit, route = g.front+" users", "visit "+g.front, "route to "+g.front
			count = fmt.Sprintf("ceil(%s * %s)", count, ratio(g.requests.served, total))
		}
		if w.isMixGuessed && total > 1 {
			count += " # a guess: each way in gets an even share"
		}
		t.line(1, "%s:", quoted(w.parts.claim(name)))
		t.block(2, []pair{{"processor", quoted(w.clients)}, {"users", count}, {"think", w.guess(think)}})
		t.line(2, "entries:")
		if w.balancer == "" {
			g.requests.name = w.callees.claim(visit)
			w.entry(t, g.requests)
			continue
		}
		g.requests.name = w.callees.claim(route)
		t.line(3, "%s:", quoted(w.callees.claim(visit)))
		t.mapping(4, "calls", []pair{{quoted(g.requests.name), "1"}})
	}
	if w.balancer != "" {
		t.line(1, "%s: # the way in, which is taken never to fail", quoted(w.balancer))
		t.block(2, []pair{{"processor", quoted(w.edge)}, {"threads", "inf"}})
		t.line(2, "entries:")
		for _, g := range w.groups {
			w.entry(t, g.requests)
		}
	}
}

// task writes a task whose replicas follow a number of others round the nodes.
func (w *writer) task(t *text, task *task, placed int) {
	comment := ""
	if task.entries[0].served > 0 && !task.isTraced && task.entries[0].timed > 0 {
		comment = " # its demand is the time that its callers waited"
	}
	t.line(1, "%s:%s", quoted(task.name), comment)
	t.line(2, "processor: %s", quoted(w.machine))
	switch {
	case task.EveryNode || !w.isReplicated(task):
	case task.isDeployed:
		t.line(2, "replicas: %d", task.Replicas)
	default:
		t.line(2, "replicas: %s", w.guess(replicas))
	}
	if w.platform != inventory.Compose && !task.EveryNode && placed > 0 {
		t.line(2, "offset: %d", placed)
	}
	failure := w.failure(replicaMTTF, replicaMTTR)
	if task.Detection > guessedRestart/2 { // a repair includes its detection
		failure.value = inBraces(pair{"mttf", replicaMTTF.Name}, pair{"mttr", duration(task.Detection) + " + " + replicaMTTR.Name})
	}
	t.block(2, []pair{{"threads", w.guess(threads)}, failure})
	t.line(2, "entries:")
	for _, e := range task.entries {
		if e.reach != unreached {
			w.entry(t, e)
		}
	}
}

func (w *writer) entry(t *text, e *entry) {
	var own, calls, sends []pair
	if e.timed > 0 {
		own = []pair{{"demand", duration(e.selfTime / float64(e.timed))}}
	} else if e.task != nil && e.reach == required { // telemetry goes in batches, so a request's share of it costs next to nothing
		own = []pair{{"demand", w.guess(demand)}}
	}
	for _, c := range e.calls {
		if !c.inModel() {
			continue
		}
		list, p := &calls, pair{key: quoted(w.target(c))}
		if c.async {
			list = &sends
		}
		switch {
		case c.count > 0:
			p.value = ratio(c.count, e.served)
		case c.isAssumed:
			p.value = w.guess(assumedCalls)
		default:
			p.value = w.guess(callMean)
		}
		if !slices.ContainsFunc(*list, func(other pair) bool { return other.key == p.key }) {
			*list = append(*list, p)
		}
	}
	if len(calls)+len(sends) == 0 {
		t.line(3, "%s: %s", quoted(e.name), inBraces(own...))
		return
	}
	t.line(3, "%s:", quoted(e.name))
	t.block(4, own)
	t.mapping(4, "calls", calls)
	t.mapping(4, "sends", sends)
}

// target names the entry or the service that a call goes to.
func (w *writer) target(c *call) string {
	members := c.running()
	if len(members) == 1 && !c.optional {
		return members[0].name
	}
	at := slices.IndexFunc(w.services, func(s *service) bool { return s.optional == c.optional && slices.Equal(s.members, members) })
	if at < 0 {
		name := strings.TrimSpace(cmp.Or(c.service, members[0].task.Name) + " " + members[0].operation)
		names := []string{name, name + " pool"}
		if c.optional {
			names = []string{"telemetry", "telemetry to " + members[0].task.Name}
		}
		at, w.services = len(w.services), append(w.services, &service{w.callees.claim(names...), members, c.optional})
	}
	return w.services[at].name
}

func (w *writer) writeServices(t *text) {
	if len(w.services) > 0 {
		t.section("services")
	}
	for _, s := range w.services {
		var members []string
		for _, e := range s.members {
			members = append(members, quoted(e.name))
		}
		pairs := []pair{{"pool", "[" + strings.Join(members, ", ") + "]"}}
		if s.optional {
			pairs = append(pairs, pair{"optional", "true"})
		}
		t.mapping(1, quoted(s.name), pairs)
	}
}
