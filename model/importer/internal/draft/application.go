package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/traces"
)

// writer writes the model. Each field that is a name is as the model has it.
type writer struct {
	*drafter
	parts, callees namespace
	used           map[*Guess]bool
	given          []parameter
	modelled       []*task
	services       []*service
	serviceByKey   map[string]*service

	clients, machine string
	zones            []string
	// ownNodes are the processors of the tasks whose replicas are all tied to one node.
	ownNodes map[*task]string
	// balancer chooses among the replicas of an entry point, for the users, who hear no news. It is empty if nothing needs to.
	balancer, edge string
}

var fixed = pair{"fixed", "true"}

func newWriter(d *drafter) *writer {
	w := &writer{drafter: d, parts: namespace{}, callees: namespace{}, used: map[*Guess]bool{}, serviceByKey: map[string]*service{}, ownNodes: map[*task]string{}}
	operations := map[string]int{}
	for _, e := range d.order {
		operations[e.operation]++
		if e.task.name == "" {
			e.task.name = w.parts.claim(e.task.Name)
			w.modelled = append(w.modelled, e.task)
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
	w.place()
	return w
}

func (w *writer) nameBalancer() {
	chooses := slices.ContainsFunc(w.otherDoors, w.isReplicated) || slices.ContainsFunc(w.groups, func(g *group) bool { return w.chooses(g.requests) })
	switch {
	case w.platform == "", w.platform == inventory.Compose && !chooses:
	case w.platform == inventory.Compose:
		w.balancer = w.parts.claim("published-ports")
		w.edge = w.machine
	default:
		name := "load-balancer"
		if len(w.groups) == 1 {
			name = cmp.Or(w.groups[0].gateway, name)
		}
		w.balancer = w.parts.claim(name, "load-balancer")
		w.edge = w.parts.claim("edge", "cluster-edge")
	}
}

// place starts each task's replicas at another node. Where that is does not depend on any count of replicas.
func (w *writer) place() {
	if w.platform == inventory.Compose {
		return
	}
	stride := max(1, w.nodeCount()/len(w.modelled))
	for i, t := range w.modelled {
		if t.OneNode && t.Replicas > 1 {
			w.ownNodes[t] = w.parts.claim(t.name + "-node")
		} else if !t.EveryNode {
			t.offset = i * stride
		}
	}
}

// isReplicated reports whether the model gives a task copies, even if only one.
func (w *writer) isReplicated(t *task) bool { return w.platform != inventory.Compose || t.Replicas > 1 }

// chooses reports whether an entry calls a service, and so needs news.
func (w *writer) chooses(e *entry) bool {
	return slices.ContainsFunc(e.calls, func(c *call) bool {
		return c.inModel() && (c.need == optional || c.need == telemetry || len(c.callees()) > 1 || w.isReplicated(c.callees()[0].task))
	})
}

func (w *writer) model(name string) string {
	var head, body, questions text
	w.processors(&body)
	body.section("tasks")
	w.users(&body)
	for _, t := range w.modelled {
		w.task(&body, t)
	}
	w.questions(&questions) // before the services, since it may name one more
	w.writeServices(&body)
	w.management(&body)
	w.draft(&body, &questions)

	head.line(0, "mama: 1")
	head.line(0, "name: %s", quoted(name))
	head.line(0, "description: %s", quoted("Drafted from "+w.origin()+"."))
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
	if w.Deployment != nil && len(w.Deployment.Zones) > 0 {
		t.section("zones")
		for _, zone := range w.Deployment.Zones {
			w.zones = append(w.zones, w.parts.claim(zone))
			t.mapping(1, quoted(w.zones[len(w.zones)-1]), []pair{w.failure(zoneMTTF, zoneMTTR)})
		}
	}
	t.section("processors")
	t.mapping(1, quoted(w.clients), []pair{{"scheduling", "inf"}})
	if w.edge != "" && w.edge != w.machine {
		t.mapping(1, quoted(w.edge), []pair{{"scheduling", "inf"}, fixed})
	}
	t.line(1, "%s:", quoted(w.machine))
	if w.platform == inventory.Compose {
		t.block(2, w.machineKeys(hostMTTF, hostMTTR))
		return
	}
	if w.Deployment != nil && w.Deployment.Nodes > 0 {
		t.line(2, "replicas: %s", w.known(parameter{nodes.Name, strconv.Itoa(w.nodeCount()), "the worker nodes that the input lists"}))
	} else {
		t.line(2, "replicas: %s", w.guess(nodes))
	}
	t.block(2, append(w.spread(), w.machineKeys(nodeMTTF, nodeMTTR)...))
	for _, task := range w.modelled {
		if own := w.ownNodes[task]; own != "" {
			t.mapping(1, quoted(own), w.machineKeys(nodeMTTF, nodeMTTR))
		}
	}
}

func (w *writer) machineKeys(mttf, mttr *Guess) []pair {
	return []pair{{"cores", w.guess(cores)}, {"scheduling", "ps"}, w.failure(mttf, mttr)}
}

func (w *writer) spread() []pair {
	if len(w.zones) == 0 {
		return nil
	}
	return []pair{{"spread", inBrackets(w.zones)}}
}

func (w *writer) users(t *text) {
	total := 0
	for _, g := range w.groups {
		total += max(g.requests.served, 1)
	}
	for _, g := range w.groups {
		name := "Users"
		visit := "visit"
		route := "route"
		count := w.guess(users)
		if len(w.groups) > 1 {
			name = g.front + " users"
			visit += " " + g.front
			route += " to " + g.front
			count = fmt.Sprintf("ceil(%s * %s)", count, ratio(max(g.requests.served, 1), total))
		}
		if len(w.groups) > 1 && g.requests.served == 0 {
			count += " # a guess: each entry point gets an even share"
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
		t.line(1, "%s: # where requests come in, which is taken never to fail", quoted(w.balancer))
		t.block(2, []pair{{"processor", quoted(w.edge)}, {"threads", "inf"}, fixed})
		t.line(2, "entries:")
		for _, g := range w.groups {
			w.entry(t, g.requests)
		}
	}
}

func (w *writer) task(t *text, task *task) {
	comment := ""
	switch {
	case task.entries[0].served > 0 && !task.isTraced && task.entries[0].timed > 0:
		comment = " # its demand is the time that its callers waited"
	case task.partOf != nil:
		comment = " # the one replica that its callers name"
	}
	t.line(1, "%s:%s", quoted(task.name), comment)
	t.block(2, append(w.placement(task), pair{"state", task.state()}))
	if w.Deployment != nil && !task.isDeployed && !task.isTraced { // somebody else runs it
		t.block(2, []pair{fixed})
	}
	t.block(2, []pair{{"threads", w.guess(threads)}, w.meanTimes("failure", replicaMTTF, w.restartTime(task))})
	if task.isDeployed && task.Role != catalog.Telemetry {
		t.block(2, []pair{w.meanTimes("hang", hangMTTF, w.hangTime(task))})
	}
	t.line(2, "entries:")
	for _, e := range task.entries {
		if e.reach != unreached {
			w.entry(t, e)
		}
	}
}

// state tells advice whether a plain second copy would do.
func (t *task) state() string {
	isPlainCache := t.Role == catalog.Cache && t.copies == catalog.Pool
	if t.Role.IsStore() && !isPlainCache || t.Stateful || t.HasVolume {
		return "kept"
	}
	return "none"
}

func (w *writer) placement(t *task) []pair {
	keys := []pair{{"processor", quoted(cmp.Or(w.ownNodes[t], w.machine))}}
	switch {
	case t.EveryNode || !w.isReplicated(t):
	case t.isDeployed:
		keys = append(keys, pair{"replicas", strconv.Itoa(t.Replicas)})
	default:
		keys = append(keys, pair{"replicas", w.guess(replicas)})
	}
	if t.offset > 0 {
		keys = append(keys, pair{"offset", strconv.Itoa(t.offset)})
	}
	return keys
}

// restartTime is how long a replica that exits stays down.
func (w *writer) restartTime(t *task) string {
	switch {
	case t.isDeployed && !t.Health.Restarts:
		return w.guess(personTime)
	case t.Stateful && w.platform != inventory.Compose:
		// All on a node share one time to repair, so the longer wait is spread over the replica's own crashes, which gives the same downtime.
		sum := fmt.Sprintf("%s + %s * %s / %s", w.guess(replicaMTTR), w.guess(strandedTime), w.guess(replicaMTTF), w.guess(nodeMTTF))
		return w.known(parameter{"stateful_mttr", sum, "a restart, and each one's share of the waits for a dead node"})
	}
	return w.guess(replicaMTTR)
}

// hangTime is how long a replica that hangs stays so. A probe that is slower than a person changes nothing.
func (w *writer) hangTime(t *task) string {
	if ended := t.Health.HangEnded; ended > 0 && ended+guessedRestart < guessedPerson {
		return duration(ended) + " + " + w.guess(replicaMTTR)
	}
	return w.guess(personTime)
}

func (w *writer) entry(t *text, e *entry) {
	var own, calls, sends []pair
	if e.timed > 0 {
		own = []pair{{"demand", duration(e.selfTime / float64(e.timed))}}
	} else if e.task != nil && e.reach == reached { // telemetry goes in batches, so a request's share of it costs next to nothing
		own = []pair{{"demand", w.guess(demand)}}
	}
	for _, c := range e.calls {
		if !c.inModel() {
			continue
		}
		list := &calls
		if c.need == background || c.need == telemetry {
			list = &sends
		}
		target := quoted(w.target(c))
		if !slices.ContainsFunc(*list, func(other pair) bool { return other.key == target }) {
			*list = append(*list, pair{target, w.mean(c)})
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

func (w *writer) mean(c *call) string {
	isRoute := c.among > 0 && (c.from.task == nil || c.from.task.Role == catalog.Proxy)
	share := strconv.FormatFloat(c.mean(), 'g', 4, 64)
	switch {
	case c.count > 0:
		return ratio(c.count, c.from.served)
	case c.need == never:
		return "0"
	case c.need == background:
		return w.guess(backgroundShare)
	case isRoute && c.weight == 1 && c.among == float64(int(c.among)):
		return ratio(1, int(c.among))
	case isRoute:
		return share
	case c.mean() == 1:
		return w.guess(callMean)
	case c.weight == 1:
		return fmt.Sprintf("%s / %.4g", w.guess(callMean), c.among)
	}
	return w.guess(callMean) + " * " + share
}
