// Package draft turns what manifests and traces say into the text of a model,
// and a summary of what was found, guessed and left out.
package draft

import (
	"errors"
	"fmt"
	"slices"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/sources"
)

// task is a workload, a traced service, or both.
type task struct {
	*inventory.Workload
	isDeployed bool     // the manifests have it
	isTraced   bool     // it has spans of its own
	tracedAs   []string // its other names in the traces
	entries    []*entry
	name       string // in the model
}

type entry struct {
	task      *task
	operation string
	// served counts the traced requests, of which timed have durations, which add up to selfTime.
	served, timed  int
	selfTime       float64
	roots, orphans int
	calls          []*call
	reach          reach
	name           string // in the model
}

// reach is how requests get to an entry.
type reach int

const (
	unreached     reach = iota
	onlyTelemetry       // it is in the model, but its own calls are not
	required
)

// call goes to one entry, or to a pool of them.
type call struct {
	from    *entry
	to      []*entry
	service string // the input's name for a pool
	// count is how often it was made, over from.served. It is 0 where only an address shows the call.
	count                   int
	async, optional, shared bool
	isAssumed               bool // nothing in the input shows it
	isCut                   bool
}

func (c *call) mean() float64 {
	if c.count == 0 {
		return 1
	}
	return float64(c.count) / float64(c.from.served)
}

// running gives the callees that may serve requests.
func (c *call) running() []*entry {
	return slices.DeleteFunc(slices.Clone(c.to), func(e *entry) bool { return e.task.Idle != "" })
}

func (c *call) inModel() bool { return c.from.reach == required && !c.isCut && len(c.running()) > 0 }

func (t *task) inModel() bool {
	return slices.ContainsFunc(t.entries, func(e *entry) bool { return e.reach != unreached })
}

type drafter struct {
	*sources.System
	platform inventory.Platform // empty when there are only traces
	tasks    []*task
	taskOf   map[*inventory.Workload]*task
	groups   []*group
	// isMixGuessed is set when no traces say how requests are shared among the ways in.
	isMixGuessed bool
	order        []*entry // those in the model, nearest the users first
	// untraced are the calls that the manifests suggest, and the traces do not show.
	untraced []string
	notes    []string
}

// Write drafts a model of a system.
func Write(name string, system *sources.System) (string, *Summary, error) {
	d := &drafter{System: system, taskOf: map[*inventory.Workload]*task{}}
	if d.Deployment != nil {
		d.platform = d.Deployment.Platform
		for _, w := range d.Deployment.Workloads {
			d.addTask(w).isDeployed = true
		}
	}
	if d.Profile != nil {
		d.addTraces()
	}
	d.addAddresses()
	if len(d.tasks) > inventory.MaxWorkloads {
		return "", nil, inventory.TooMany(inventory.MaxWorkloads, "workloads")
	}
	if len(d.allCalls()) > inventory.MaxCalls {
		return "", nil, inventory.TooMany(inventory.MaxCalls, "calls")
	}
	d.findUsers()
	if len(d.groups) == 0 {
		return "", nil, errors.New("nothing in the input serves requests: " + inventory.List(d.leftOut()))
	}
	d.cutCycles()
	d.findReach()
	w := newWriter(d)
	text := w.model(name)
	return text, d.summary(w.guesses()), nil
}

func (d *drafter) addTask(w *inventory.Workload) *task {
	t := &task{Workload: w}
	d.tasks, d.taskOf[w] = append(d.tasks, t), t
	return t
}

func (d *drafter) note(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

func (d *drafter) allCalls() []*call {
	var calls []*call
	for _, t := range d.tasks {
		for _, e := range t.entries {
			calls = append(calls, e.calls...)
		}
	}
	return calls
}

// mainEntry is the task's busiest entry, which it is given if it has none.
func (t *task) mainEntry() *entry {
	if len(t.entries) == 0 {
		t.entries = []*entry{{task: t}}
	}
	return slices.MaxFunc(t.entries, func(a, b *entry) int { return a.served - b.served })
}

// addAddresses adds the calls that the manifests show. A task with spans of its own keeps only those for telemetry, which is never traced.
func (d *drafter) addAddresses() {
	for _, t := range d.tasks {
		from := t.mainEntry()
		for _, found := range t.Calls {
			c := &call{from: from, service: found.Service, shared: found.Shared, optional: found.Telemetry || found.To[0].Role == inventory.Telemetry}
			c.async = c.optional
			for _, w := range found.To {
				c.to = append(c.to, d.taskOf[w].mainEntry())
			}
			switch {
			case t.isTraced && t.calls(c.to[0].task):
			case t.isTraced && !c.optional:
				d.untraced = append(d.untraced, t.Name+" to "+found.Service)
			default:
				from.calls = append(from.calls, c)
			}
		}
	}
}

func (t *task) calls(other *task) bool {
	for _, e := range t.entries {
		for _, c := range e.calls {
			if slices.ContainsFunc(c.to, func(to *entry) bool { return to.task == other }) {
				return true
			}
		}
	}
	return false
}

// findReach marks the entries that the users' requests get to, and puts them in order.
func (d *drafter) findReach() {
	var queue []*entry
	visit := func(from *entry) {
		for _, c := range from.calls {
			for _, to := range c.running() {
				if c.isCut || to.reach == required {
					continue
				}
				to.reach = onlyTelemetry
				if !c.optional {
					to.reach, queue = required, append(queue, to)
				}
			}
		}
	}
	for _, g := range d.groups {
		g.requests.reach = required
		visit(g.requests)
	}
	for next := 0; next < len(queue); next++ { //nolint:intrange // visiting lengthens the queue
		visit(queue[next])
	}
	d.order = queue
	for _, t := range d.tasks {
		for _, e := range t.entries {
			if e.reach == onlyTelemetry {
				d.order = append(d.order, e)
			}
		}
	}
}
