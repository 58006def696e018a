package draft

import (
	"slices"

	"mama/model/importer/internal/inventory"
)

// assumeCalls is for systems that keep their addresses in code, which shows in a way in that calls nothing.
// A model of that alone would look far better than the system is, so it is taken to need the servers beside it.
func (d *drafter) assumeCalls(fronts []*task) {
	blind := slices.DeleteFunc(slices.Clone(fronts), func(t *task) bool {
		return t.Role != inventory.Server || slices.ContainsFunc(t.mainEntry().calls, func(c *call) bool { return !c.optional })
	})
	if len(blind) == 0 {
		return
	}
	explained := map[*entry]bool{}
	for _, t := range d.tasks {
		if slices.Contains(fronts, t) || t.Role == inventory.Telemetry {
			for e := range descendants(t.mainEntry()) {
				explained[e] = true
			}
		}
	}
	unexplained := d.deployed(func(t *task) bool {
		isBeside := slices.ContainsFunc(blind, func(front *task) bool { return front.Namespace == t.Namespace })
		return isBeside && !explained[t.mainEntry()] && d.listens(t)
	})
	servers := d.deployed(func(t *task) bool { return t.Role == inventory.Server })
	for _, t := range outermost(unexplained) {
		if owner := mostAlike(t.Name, servers); t.Role == inventory.Store && owner != nil {
			assume(owner, t)
			explained[t.mainEntry()] = true
		}
	}
	unexplained = slices.DeleteFunc(unexplained, func(t *task) bool {
		return explained[t.mainEntry()]
	})
	for _, t := range outermost(unexplained) {
		for _, front := range blind {
			if front.Namespace == t.Namespace {
				assume(front, t)
			}
		}
	}
}

// listens reports whether a task is there to be called. Compose need not say so, and there only a name tells.
func (d *drafter) listens(t *task) bool {
	isBackground := slices.ContainsFunc(inventory.Words(t.Name), func(word string) bool {
		return slices.Contains([]string{"worker", "consumer", "cron", "scheduler"}, word)
	})
	return t.Role == inventory.Store || t.Role == inventory.Server && (t.Exposure > inventory.Hidden || d.platform == inventory.Compose && !isBackground)
}

// assume adds a call. Workloads behind one Service share it.
func assume(from, to *task) {
	e := from.mainEntry()
	at := slices.IndexFunc(e.calls, func(c *call) bool { return c.isAssumed && to.Service != "" && c.service == to.Service })
	if at < 0 {
		at, e.calls = len(e.calls), append(e.calls, &call{from: e, service: to.Service, isAssumed: true})
	}
	e.calls[at].to = append(e.calls[at].to, to.mainEntry())
}
