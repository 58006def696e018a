// Package draft turns what manifests and traces say into the text of a model,
// and a summary of what was found, guessed and left out.
package draft

import (
	"errors"
	"fmt"
	"slices"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/sources"
)

// task is a workload, a traced service, or both.
type task struct {
	*inventory.Workload
	isDeployed   bool     // the manifests have it
	isTraced     bool     // it has spans of its own
	inBackground bool     // it is taken for a worker, which nothing calls
	tracedAs     []string // its other names in the traces
	entries      []*entry

	copies  catalog.Copies
	watcher catalog.Watcher
	// watchedBy is the workload that fails it over, whose watches has it. Such a workload is a manager, and no task, in the model.
	watchedBy *task
	watches   []*task
	// partOf is set for one replica of a workload that has its own address.
	partOf *task

	// These are as the model has them.
	name   string
	offset int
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
	reached
)

// need is how a request needs a call. A mean below 1 makes a needed call an occasional one.
type need int

const (
	needed need = iota
	optional
	telemetry // optional, and not waited for
	background
	never
)

// call goes to one entry, or to a pool of them.
type call struct {
	from        *entry
	to, backups []*entry
	service     string // the input's name for a pool
	need        need
	// count is how often it was made, over from.served. It is 0 where no trace shows the call.
	count int
	// Any other call has a weight, and gets that over among of its caller's requests. Among is 0 if it shares them with no others.
	weight, among float64
	evidence      inventory.Evidence
	retries       inventory.Retries
	check         inventory.Check
	isListed      bool // the caller itself lists the callees
	isGiven       bool // the input says how it is needed, so there is nothing to ask
	isAssumed     bool // nothing in the input shows it
	isCut         bool
}

func (c *call) mean() float64 {
	switch {
	case c.count > 0:
		return float64(c.count) / float64(c.from.served)
	case c.need == never:
		return 0
	case c.need == background:
		return guessedBackground
	case c.among > 0:
		return c.weight / c.among
	}
	return c.weight
}

func running(entries []*entry) []*entry {
	if !slices.ContainsFunc(entries, (*entry).isIdle) {
		return entries
	}
	return slices.DeleteFunc(slices.Clone(entries), (*entry).isIdle)
}

func (e *entry) isIdle() bool { return e.task.Idle != "" }

// callees gives those that may serve requests, backups too.
func (c *call) callees() []*entry { return running(slices.Concat(c.to, c.backups)) }

// callee is the first of the call's targets.
func (c *call) callee() *task { return c.to[0].task }

func (c *call) inModel() bool { return c.from.reach == reached && !c.isCut && len(running(c.to)) > 0 }

func (t *task) isReached() bool {
	return slices.ContainsFunc(t.entries, func(e *entry) bool { return e.reach != unreached })
}

// inModel reports whether the workload is a task or a manager of the model.
func (t *task) inModel() bool {
	return t.isReached() || slices.ContainsFunc(t.watches, (*task).isReached)
}

type drafter struct {
	*sources.System
	platform inventory.Platform // empty when there are only traces
	tasks    []*task
	taskOf   map[inventory.Target]*task
	groups   []*group
	// otherDoors are the exposed workloads at which users are assumed not to come in.
	otherDoors []*task
	order      []*entry // those in the model, nearest the users first
	// untraced are the calls that the manifests suggest, and the traces do not show.
	untraced []string
	notes    []string
}

// Write drafts a model of a system.
func Write(name string, system *sources.System) (string, *Summary, error) {
	d := &drafter{System: system, taskOf: map[inventory.Target]*task{}}
	if d.Deployment != nil {
		d.platform = d.Deployment.Platform
		mergeCopies(d.Deployment)
		for _, w := range d.Deployment.Workloads {
			d.addTask(w).isDeployed = true
		}
		d.findWatchers()
		d.promoteTools()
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
	d.shareRequests()
	d.findReach()
	w := newWriter(d)
	text := w.model(name)
	return text, d.summary(w.guesses()), nil
}

func (d *drafter) addTask(w *inventory.Workload) *task {
	t := &task{Workload: w, copies: w.Product.Copies, watcher: w.Product.Watcher}
	d.tasks = append(d.tasks, t)
	d.taskOf[inventory.Target{Workload: w}] = t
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

// where lists the tasks that may run, and that are wanted.
func (d *drafter) where(wanted func(*task) bool) []*task {
	var found []*task
	for _, t := range d.tasks {
		if t.Idle == "" && len(t.watches) == 0 && wanted(t) {
			found = append(found, t)
		}
	}
	return found
}

func (d *drafter) deployed(wanted func(*task) bool) []*task {
	return d.where(func(t *task) bool { return t.isDeployed && t.partOf == nil && wanted(t) })
}

// mainEntry is the task's busiest entry, which it is given if it has none.
func (t *task) mainEntry() *entry {
	if len(t.entries) == 0 {
		t.entries = []*entry{{task: t}}
	}
	return slices.MaxFunc(t.entries, func(a, b *entry) int { return a.served - b.served })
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
			if !c.inModel() {
				continue
			}
			for _, to := range c.callees() {
				if to.reach != reached && c.need == telemetry {
					to.reach = onlyTelemetry
				} else if to.reach != reached {
					to.reach = reached
					queue = append(queue, to)
				}
			}
		}
	}
	for _, g := range d.groups {
		g.requests.reach = reached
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
