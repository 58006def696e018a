package draft

import (
	"cmp"
	"slices"
	"strconv"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// cluster is what a platform of several nodes calls its parts.
type cluster struct {
	architecture, agent, router, control, quorum string
	// grace is how long the control plane waits for a silent node.
	grace parameter
}

var clusters = map[inventory.Platform]cluster{
	inventory.Kubernetes: {
		architecture: "kubernetes", agent: "kubelet", router: "kube-proxy", control: "control-plane", quorum: "etcd",
		grace: parameter{"node_grace", "50s", "Kubernetes's default node-monitor-grace-period (40s before 1.32)"},
	},
	inventory.Swarm: {
		architecture: "swarm", agent: "dockerd", control: "swarm-manager", quorum: "raft",
		grace: parameter{"node_grace", "15s", "three of Swarm's default dispatcher heartbeats"},
	},
}

// architecture gathers the sections of one, which different parts of the platform add to.
type architecture struct {
	*writer
	name                                              string
	processors, agents, managers, quorums, connectors text
	// prober watches the replicas on its node, and router tells them whom to call. Hub hears all news.
	prober, router, hub string
	// local is the key of a connector within a node, if there are several nodes.
	local []pair
}

// management writes the platform as an architecture. Traces alone say nothing of one.
func (w *writer) management(t *text) {
	if w.platform == "" {
		return
	}
	a := &architecture{writer: w}
	if w.platform == inventory.Compose {
		a.addDocker()
	} else {
		a.addCluster(clusters[w.platform])
	}
	a.addWatchers()
	a.addProbes()
	a.addRoutes()
	t.section("architectures")
	t.line(1, "%s:", a.name)
	a.writeSilence(t)
	for _, section := range []struct {
		key   string
		lines *text
	}{{"processors", &a.processors}, {"agents", &a.agents}, {"managers", &a.managers}, {"quorums", &a.quorums}, {"connectors", &a.connectors}} {
		if section.lines.Len() > 0 {
			t.line(2, "%s:", section.key)
			t.WriteString(section.lines.String())
		}
	}
}

// writeSilence has callers keep their addresses when there is no news. A primary that cannot renew its lease steps down.
func (a *architecture) writeSilence(t *text) {
	var policies []pair
	leaves := false
	for _, s := range a.services {
		switch {
		case s.of != nil && s.of.watcher == catalog.Lease:
			policies = append(policies, pair{quoted(s.name), "leave"})
			leaves = true
		case s.keys[0].key == "alternatives":
			policies = append(policies, pair{quoted(s.name), "stay"})
		}
	}
	if leaves {
		t.mapping(2, "silence", policies)
	} else {
		t.line(2, "silence: stay # with no news, callers keep the addresses that they have")
	}
}

func (a *architecture) connect(name, kind, from, to string, more ...pair) {
	keys := append([]pair{{"type", kind}, {"from", quoted(from)}, {"to", quoted(to)}}, more...)
	a.connectors.line(3, "%s: %s", quoted(a.parts.claim(name)), inBraces(keys...))
}

// addCluster has each node's agent watch its replicas and report to the control plane, which also
// watches the nodes' leases, and tells each node's router and the load balancer.
func (a *architecture) addCluster(c cluster) {
	a.name = c.architecture
	a.local = []pair{{"local", "true"}}
	a.prober = a.parts.claim(c.agent)
	a.hub = a.parts.claim(c.control)
	a.router = a.prober
	onNode := pair{"processor", quoted(a.machine)}
	a.agents.line(3, "%s: %s # its failures count among the node's", quoted(a.prober), inBraces(onNode, fixed))
	hasCallers := slices.ContainsFunc(a.order, a.chooses)
	if c.router != "" && hasCallers {
		a.router = a.parts.claim(c.router)
		a.agents.mapping(3, quoted(a.router), []pair{onNode, a.failure(agentMTTF, agentMTTR), fixed})
	}
	count := pair{"replicas", strconv.Itoa(a.Deployment.ControlNodes)}
	if a.Deployment.ControlNodes == 0 {
		count.value = a.guess(controlNodes)
	}
	place := []pair{onNode, count}
	if !a.Deployment.ControlOnWorkers && a.platform != inventory.Swarm {
		machines := a.parts.claim("control-node")
		a.processors.mapping(3, quoted(machines), slices.Concat([]pair{count}, a.spread(), []pair{a.failure(nodeMTTF, nodeMTTR), fixed}))
		place = []pair{{"processor", quoted(machines)}}
	}
	a.managers.mapping(3, quoted(a.hub), append(place, a.failure(controlMTTF, controlMTTR), fixed))
	a.addQuorum(a.hub, c.quorum, c.quorum+"-quorum")
	hop := pair{"delay", a.guess(propagation)}
	lease := func(name, watched string, more ...pair) {
		keys := slices.Concat([]pair{{"delay", a.known(c.grace)}}, more, []pair{fixed})
		a.connect(name, "alive-watch", watched, a.hub, keys...)
	}
	if a.nodeCount() > 1 || !a.Deployment.ControlOnWorkers { // a lone node takes its control plane with it
		lease("lease", a.machine)
		lease("heartbeat", a.prober, pair{"withdraws", "true"})
	}
	for _, t := range a.modelled {
		if own := a.ownNodes[t]; own != "" {
			lease(own+"-lease", own)
		}
	}
	a.connect("status", "status-watch", a.prober, a.hub, hop, fixed)
	a.connect("targets", "notify", a.hub, a.balancer, hop, fixed)
	if hasCallers {
		a.connect("endpoints", "notify", a.hub, a.router, hop, fixed)
	}
}

func (a *architecture) addQuorum(manager string, names ...string) {
	a.quorums.mapping(3, quoted(a.parts.claim(names...)), []pair{{"members", inBrackets([]string{manager})}})
}

// addDocker has the daemon see each container exit, and answer the others' look-ups of names.
func (a *architecture) addDocker() {
	a.name = "compose"
	a.hub = a.parts.claim("dockerd")
	a.prober = a.hub
	a.router = a.hub
	a.managers.mapping(3, quoted(a.hub), []pair{{"processor", quoted(a.machine)}, fixed})
	if a.balancer != "" {
		a.connect("targets", "notify", a.hub, a.balancer, fixed)
	}
}

// hasOwnWatcher reports whether a product's own watchers, and not the platform, decide that its primary is down.
func (t *task) hasOwnWatcher() bool {
	return t.copies == catalog.Standby && t.Replicas > 1 && (t.watchedBy != nil || t.watcher == catalog.Peers)
}

// addWatchers adds the managers that fail primaries over, and tell their callers.
func (a *architecture) addWatchers() {
	for _, t := range a.modelled {
		if !t.hasOwnWatcher() {
			continue
		}
		manager := a.watcherOf(t)
		notice := pair{"delay", a.notice(t)}
		a.connect(t.name+"-watch", "alive-watch", t.name, manager, notice)
		if a.platform != inventory.Compose {
			a.connect(t.name+"-node-watch", "alive-watch", cmp.Or(a.ownNodes[t], a.machine), manager, notice)
		}
		for _, caller := range a.callersOf(t) {
			a.connect(t.name+"-primary", "notify", manager, caller)
		}
	}
}

// watcherOf adds a task's watchers as a manager, once, and gives its name.
func (a *architecture) watcherOf(t *task) string {
	own := t.watchedBy
	if own != nil && own.name != "" {
		return own.name
	}
	name := t.name + " voters"
	keys := a.placement(t)
	count := t.Replicas
	if own != nil {
		name = own.Name
		count = own.Replicas
		keys = append(a.placement(own), a.meanTimes("failure", replicaMTTF, a.restartTime(own)))
	}
	name = a.parts.claim(name)
	if own != nil {
		own.name = name
	}
	a.managers.mapping(3, quoted(name), keys)
	if count > 1 {
		a.addQuorum(name, name+" majority")
	}
	a.connect(name+"-news", "notify", name, a.hub, fixed)
	return name
}

func (a *architecture) callersOf(t *task) []string {
	var callers []string
	for _, other := range a.modelled {
		if other.calls(t) {
			callers = append(callers, other.name)
		}
	}
	if a.balancer != "" && a.isDoor(t.mainEntry()) {
		callers = append(callers, a.balancer)
	}
	return callers
}

// addProbes has the platform see each exit at once. Only a probe, a product's peers or a proxy's check sees a hang.
func (a *architecture) addProbes() {
	for _, t := range a.modelled {
		if t.hasOwnWatcher() {
			continue
		}
		hang := pair{"hang", hangDelay(t.Health.HangNoticed)}
		if t.copies == catalog.Quorum && t.Replicas > 1 && t.Notice > 0 && inventory.Sooner(t.Notice, t.Health.HangNoticed) == t.Notice {
			hang.value = a.notice(t)
		}
		keys := []pair{{"delay", a.guess(exitSeen)}}
		if t.isDeployed && t.Role != catalog.Telemetry {
			keys = append(keys, hang)
		}
		if a.ownNodes[t] != "" {
			a.connect(t.name+"-probe", "alive-watch", t.name, a.hub, keys...)
		} else {
			a.connect(t.name+"-probe", "alive-watch", t.name, a.prober, slices.Concat(a.local, keys)...)
		}
	}
	for _, c := range a.allCalls() {
		for _, to := range c.callees() {
			if c.inModel() && c.check.Exit > 0 && !to.task.hasOwnWatcher() {
				a.connect(to.task.name+"-check", "alive-watch", to.task.name, c.from.task.name, pair{"delay", duration(c.check.Exit)}, pair{"hang", hangDelay(c.check.Hang)})
			}
		}
	}
}

// hangDelay is never for a watch that sees no hang before a person does.
func hangDelay(seconds float64) string {
	if seconds == 0 || seconds+guessedRestart >= guessedPerson {
		return "never"
	}
	return duration(seconds)
}

func (a *architecture) addRoutes() {
	for _, t := range a.modelled {
		switch {
		case !slices.ContainsFunc(t.entries, a.chooses) || a.keepsItsOwnList(t):
		case a.ownNodes[t] != "":
			a.connect(t.name+"-routes", "notify", a.hub, t.name, fixed)
		default:
			a.connect(t.name+"-routes", "notify", a.router, t.name, append(slices.Clip(a.local), fixed)...)
		}
	}
}

// keepsItsOwnList reports whether a proxy lists its backends one by one and moves on from none that fails, so that only its own checks tell it anything.
func (a *architecture) keepsItsOwnList(t *task) bool {
	return a.platform == inventory.Compose && !t.Product.ServesRoutes && slices.ContainsFunc(t.mainEntry().calls, func(c *call) bool {
		return c.evidence == inventory.Route && c.isListed && c.retries.Times == 0 && !c.callee().hasOwnWatcher()
	})
}
