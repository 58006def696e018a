package lqns

import (
	"math"
	"slices"
	"strings"
)

var refusedDisciplines = map[string]map[Discipline]string{
	"task":      {"semaphore": semaphores, "rwlock": locks},
	"processor": {"cfs": fairShare, "ps-hol": "processor sharing with priorities", "ps-pp": "processor sharing with priorities"},
}

// unsolved are the disciplines that lqns, where they stand, warns of and takes as first come, first served.
var unsolved = []Discipline{"rand", "poll", "cfs", "burst", "uniform", "semaphore", "rwlock", Sharing, Reference}

// discipline interprets the XML spelling of a processor's or a task's scheduling.
func (r *reader) discipline(kind string, owner, word Name) Discipline {
	d := Discipline(strings.ToLower(word.Text))
	if d == "pp" {
		d = Preemptive
	}
	known := []Discipline{FCFS, Sharing, Infinite, HeadOfLine, Preemptive}
	if kind == "task" {
		known = []Discipline{Reference, FCFS, Infinite, HeadOfLine}
	}
	switch feature, refused := refusedDisciplines[kind][d]; {
	case slices.Contains(known, d):
		return d
	case refused:
		r.refuse(kind, owner, word.Pos, feature)
	case d == Preemptive:
		r.warnf(word.Pos, "task %q serves its entries by priority, but will not interrupt one for another", owner.Text)
		return HeadOfLine
	case kind == "task" && (d == "burst" || d == "uniform"):
		r.warnf(word.Pos, "task %q has the scheduling %s, which is read as ordinary customers, as in lqns", owner.Text, d)
		return Reference
	case slices.Contains(unsolved, d):
		r.warnf(word.Pos, "%s %q has the scheduling %s, which is read as first come, first served", kind, owner.Text, d)
	case d != "" && d != "fifo":
		r.errorf(word.Pos, "%s %q has the unknown scheduling %q; use one of %v", kind, owner.Text, word.Text, known)
	}
	return FCFS
}

// findInfinite makes a processor infinite whose multiplicity is, since a model has no infinite number of cores.
func (r *reader) findInfinite() {
	for _, p := range r.file.Processors {
		if p.Multiplicity.Given() && math.IsInf(r.file.Variables.result(p.Multiplicity.expr), 1) {
			p.Discipline = Infinite
		}
	}
}

// checkQueueLengths refuses a limit that can drop a request. It holds only for those that nobody waits for.
func (r *reader) checkQueueLengths() {
	entries := map[string]*Entry{}
	unawaited := map[string]bool{}
	var mark func(name string)
	mark = func(name string) {
		if entries[name] != nil && !unawaited[name] {
			unawaited[name] = true
			for _, link := range entries[name].Forwards {
				mark(link.To.Text)
			}
		}
	}
	for _, t := range r.file.Tasks {
		for _, e := range t.Entries {
			entries[e.Name.Text] = e
		}
	}
	for _, t := range r.file.Tasks {
		for _, e := range t.Entries {
			if !e.Arrivals.Zero() {
				mark(e.Name.Text)
			}
		}
		for _, w := range t.AllWork() {
			for _, link := range w.Sends {
				mark(link.To.Text)
			}
		}
	}
	for _, t := range r.file.Tasks {
		switch {
		case t.queueLength.Zero():
		case slices.ContainsFunc(t.Entries, func(e *Entry) bool { return unawaited[e.Name.Text] }):
			r.refuse("task", t.Name, t.queueLength.Pos, finiteQueues)
		default:
			r.warnf(t.queueLength.Pos, "the queue length of task %q has no effect, since it limits only arrivals and sends", t.Name.Text)
		}
	}
}
