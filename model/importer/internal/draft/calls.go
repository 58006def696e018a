package draft

import (
	"fmt"
	"slices"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
)

// isTool reports whether workloads of a role look on, and serve no user of the system.
func isTool(role catalog.Role) bool {
	return role == catalog.Telemetry || role == catalog.Console || role == catalog.LoadGenerator || role == catalog.Sidecar
}

// promoteTools is for a deployment of Grafana or of a mail server, where what would be a helper is the application.
func (d *drafter) promoteTools() {
	if len(d.deployed(func(t *task) bool { return t.Role == catalog.Server })) > 0 {
		return
	}
	for _, t := range d.tasks {
		isExporter := catalog.HasWord(t.Name+" "+catalog.ImageName(t.Image), "exporter")
		if t.Role == catalog.Telemetry && !isExporter || t.Role == catalog.Mail || t.Role == catalog.Directory {
			t.Role = catalog.Server
		}
	}
}

// addAddresses adds the calls that the manifests show. A task with spans of its own keeps only those for telemetry, which is never traced.
func (d *drafter) addAddresses() {
	for next := 0; next < len(d.tasks); next++ { //nolint:intrange // a call to one replica adds a task
		t := d.tasks[next]
		from := t.mainEntry()
		for _, found := range t.Calls {
			c := d.callOf(from, found)
			switch {
			case c == nil || len(t.watches) > 0 || t.calls(c.callee()) && (t.isTraced || len(c.to) == 1 && !found.Weighted):
			case t.Configured && c.evidence == inventory.Ordering && (t.Product.Role == catalog.Proxy || !c.callee().Role.IsStore()):
				// Its routes are known, and this is none of them.
			case t.isTraced && c.need != telemetry:
				d.untraced = append(d.untraced, t.Name+" to "+found.Service)
			default:
				from.calls = append(from.calls, c)
			}
		}
	}
}

// callOf gives a call its default need. It is nil for a call among one workload's own copies.
func (d *drafter) callOf(from *entry, found inventory.Call) *call {
	c := &call{
		from: from, to: d.entriesOf(found.To), backups: d.entriesOf(found.Backups), service: found.Service, weight: found.Weight(),
		evidence: found.Evidence, retries: found.Retries, check: found.Check, isListed: found.Listed, isGiven: found.Optional || found.Weighted,
	}
	if slices.ContainsFunc(c.to, func(to *entry) bool { return from.task != nil && to.task.whole() == from.task.whole() }) {
		return nil
	}
	switch role := c.callee().Role; {
	case found.Evidence == inventory.Telemetry, role == catalog.Telemetry:
		c.need = telemetry
	case found.Evidence == inventory.StartUp, role == catalog.Configuration, found.Weight() == 0:
		c.need = never
	case found.Evidence == inventory.Ordering && from.task.Role.IsStore() && !role.IsStore(): // a store only starts after a server
		c.need = never
	case found.Optional, role == catalog.Mail, role == catalog.Directory, role == catalog.Console, role == catalog.LoadGenerator:
		c.need = optional
	}
	return c
}

// whole is the task of the workload that this is, or is one replica of.
func (t *task) whole() *task {
	if t.partOf != nil {
		return t.partOf
	}
	return t
}

// entriesOf finds what serves some targets. Several replicas of one workload stand for all of it,
// and to ask a watcher is to ask where the primary is.
func (d *drafter) entriesOf(targets []inventory.Target) []*entry {
	var entries []*entry
	for _, target := range targets {
		t := d.taskOf[inventory.Target{Workload: target.Workload}]
		isAlone := !slices.ContainsFunc(targets, func(other inventory.Target) bool { return other.Workload == target.Workload && other != target })
		switch {
		case len(t.watches) > 0:
			t = t.watches[0]
		case target.Replica > 0 && isAlone && t.Replicas > 1 && !t.isTraced:
			t = d.replicaOf(t, target)
		}
		if !slices.Contains(entries, t.mainEntry()) {
			entries = append(entries, t.mainEntry())
		}
	}
	return entries
}

func (d *drafter) replicaOf(whole *task, target inventory.Target) *task {
	if d.taskOf[target] == nil {
		one := *whole.Workload
		one.Name = fmt.Sprintf("%s-%d", whole.Name, target.Replica-1)
		one.Replicas = 1
		t := d.addTask(&one)
		t.isDeployed = true
		t.partOf = whole
		d.taskOf[target] = t
	}
	return d.taskOf[target]
}

// isStore reports whether a task holds state, or is a proxy in front of nothing else, as PgBouncer is.
func (t *task) isStore() bool {
	if t.Role != catalog.Proxy {
		return t.Role.IsStore()
	}
	calls := t.mainEntry().neededCalls()
	return t.Product.Role == catalog.Proxy && t.Exposure < inventory.Published && len(calls) > 0 &&
		!slices.ContainsFunc(calls, func(c *call) bool { return !c.callee().Role.IsStore() })
}

// isApplication reports whether users may call a task.
func (t *task) isApplication() bool { return t.Role.IsApplication() && !t.isStore() }

// neededCalls are those that a request may wait for, and that no trace has counted.
func (e *entry) neededCalls() []*call {
	return slices.DeleteFunc(slices.Clone(e.calls), func(c *call) bool { return c.need != needed || c.isCut || c.count > 0 || len(running(c.to)) == 0 })
}

func toApplications(calls []*call) []*call {
	return slices.DeleteFunc(slices.Clone(calls), func(c *call) bool { return !c.callee().isApplication() })
}

// leastPages is how many servers a front end must call to be taken for one with several kinds of request, each of which needs only some.
const leastPages = 3

// shareRequests has each proxy, and each front end that calls many servers, share its requests evenly among them.
func (d *drafter) shareRequests() {
	for _, t := range d.where(func(t *task) bool { return t.Role == catalog.Proxy }) {
		share(t.routes())
	}
	for _, g := range d.groups {
		share(g.requests.neededCalls())
	}
	for _, t := range d.frontEnds() {
		calls := toApplications(t.mainEntry().neededCalls())
		isUnsure := slices.ContainsFunc(calls, func(c *call) bool { return c.isAssumed })
		if t.Role != catalog.Proxy && (len(calls) >= leastPages || len(calls) > 1 && isUnsure) {
			share(calls)
		}
	}
}

func share(calls []*call) {
	total := 0.0
	for _, c := range calls {
		total += c.weight
	}
	for _, c := range calls {
		c.among = total
	}
}

// routes are the calls among which a proxy shares its requests: the ones in its configuration, or else the calls to servers, or else all.
func (t *task) routes() []*call {
	calls := t.mainEntry().neededCalls()
	if t.Configured {
		return slices.DeleteFunc(calls, func(c *call) bool { return c.evidence != inventory.Route })
	}
	if servers := toApplications(calls); len(servers) > 0 {
		return servers
	}
	return calls
}

// frontEnds are the tasks that users reach directly, or through proxies alone, nearest first.
func (d *drafter) frontEnds() []*task {
	var found []*task
	seen := map[*task]bool{}
	visit := func(calls []*call) {
		for _, c := range calls {
			for _, to := range running(c.to) {
				if !seen[to.task] {
					seen[to.task] = true
					found = append(found, to.task)
				}
			}
		}
	}
	for _, g := range d.groups {
		visit(g.requests.neededCalls())
	}
	for next := 0; next < len(found); next++ { //nolint:intrange // visiting lengthens the list
		if found[next].Role == catalog.Proxy {
			visit(found[next].routes())
		}
	}
	return found
}
