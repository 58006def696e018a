package validate

import (
	"maps"
	"math"
	"slices"
	"strings"

	"mama/model/internal/schema"
)

// tolerance allows for probabilities that were rounded when they were typed.
const tolerance = 1e-4

// callee is an entry or a service.
type callee struct {
	task    *schema.Task // nil for a service
	entry   *schema.Entry
	service *schema.Service // nil for an entry
	at      schema.Path
}

type applicationChecker struct {
	*checker
	callees    map[string]callee
	called     schema.NameSet
	space      namespace
	replicated schema.Placements // the entries of replicated tasks
}

func (c *checker) application(space namespace) {
	m := c.model
	a := applicationChecker{checker: c, callees: map[string]callee{}, called: schema.NameSet{}, space: space, replicated: space.placed.OfEntries(m.Tasks)}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for j := range t.Entries {
			a.declare(t.Entries[j].Name, callee{task: t, entry: &t.Entries[j], at: schema.Path{"tasks", t.Name, "entries", t.Entries[j].Name}})
		}
	}
	for i, s := range m.Services {
		a.declare(s.Name, callee{service: &m.Services[i], at: schema.Path{"services", s.Name}})
	}
	for i := range m.Tasks {
		a.task(&m.Tasks[i])
	}
	for i := range m.Services {
		a.service(&m.Services[i])
	}
	for i := range m.Architectures {
		a.silence(m.Architectures[i].Silence, schema.Path{"architectures", m.Architectures[i].Name, "silence"})
	}
	a.entryCopyNames()
	a.unused()
	a.cycles()
}

func (a applicationChecker) declare(name string, c callee) {
	if first, taken := a.callees[name]; !taken {
		a.callees[name] = c
	} else if first.task != nil {
		a.fail(c.at, "%q already names an entry of %s; entries and services need different names", name, first.task.Name)
	} else {
		a.fail(c.at, "%q already names a service; entries and services need different names", name)
	}
	if strings.TrimSpace(name) == "" {
		a.fail(c.at, "an entry or a service needs a name")
	}
}

func (a applicationChecker) task(t *schema.Task) {
	at := schema.Path{"tasks", t.Name}
	if t.Scheduling != "" && t.Scheduling != schema.FCFS && t.Scheduling != schema.Priority {
		a.fail(at.With("scheduling"), "a task's scheduling is fcfs or priority, not %q", t.Scheduling)
	}
	if t.State != "" && t.State != schema.NoState && t.State != schema.KeptState {
		a.fail(at.With("state"), "unknown state %q; write none if any copy can serve any request, or kept if the task holds data", t.State)
	}
	if t.Users.Given() {
		if len(t.Entries) != 1 {
			a.fail(at, "the user group %s needs exactly one entry, and has %d", t.Name, len(t.Entries))
		}
		if t.Threads.Given() {
			a.warn(at.With("threads"), "threads has no effect on a user group, which has one for each user; remove it")
		}
	} else if t.Think.Given() || t.Weight.Given() {
		a.warn(at, "think and weight have no effect on %s, which is not a user group; give it users, or remove them", t.Name)
	}
	a.objective(t.Objective, t.Name, t.Users.Given(), at)
	a.replicatedTask(t, at)
	for i := range t.Entries {
		a.entry(t, &t.Entries[i], at.With("entries", t.Entries[i].Name))
	}
	a.activities(t, at.With("activities"))
}

func (a applicationChecker) entry(t *schema.Task, e *schema.Entry, at schema.Path) {
	a.work(&e.Work, at)
	if !e.Phase2.IsEmpty() || !e.Phase3.IsEmpty() {
		a.work(&e.Phase2, at.With("phase2"))
		a.work(&e.Phase3, at.With("phase3"))
	}
	a.calls(e.Forwards, at, "forwards", false)
	forwarded := 0.0
	for _, f := range e.Forwards {
		forwarded += f.Mean.Value
	}
	if forwarded > 1+tolerance {
		a.fail(at.With("forwards"), "the probabilities of forwarding add up to %g; they may add up to 1 at most", forwarded)
	}
	if t.Users.Given() && (len(e.Forwards) > 0 || e.Arrivals.Given()) {
		a.fail(at, "the entry of a user group takes no requests, so it has no forwards or arrivals; remove them")
	}
	if e.Arrivals.Given() {
		if other := a.model.Task(e.Name); other != nil && other.Users.Given() {
			a.fail(at, "the open stream %s has the name of a user group; rename one of them", e.Name)
		}
	} else if e.Weight.Given() {
		a.warn(at.With("weight"), "an entry's weight counts only with arrivals; put it on the user group instead")
	}
	a.objective(e.Objective, e.Name, e.Arrivals.Given(), at)
	if e.Start != "" {
		a.referToActivity(t, e.Start, at.With("start"))
		if !e.IsEmpty() || !e.Phase2.IsEmpty() || !e.Phase3.IsEmpty() {
			a.fail(at, "%s has both an activity graph and phases; move its demand and calls into an activity, or remove start", e.Name)
		}
	}
}

func (a applicationChecker) work(w *schema.Work, at schema.Path) {
	a.calls(w.Calls, at, "calls", w.Deterministic)
	a.calls(w.Sends, at, "sends", w.Deterministic)
}

func (a applicationChecker) calls(calls []schema.Call, owner schema.Path, key string, deterministic bool) {
	for _, call := range calls {
		at := owner.With(key, call.Target)
		a.referToCallee(call.Target, at)
		if !call.Mean.Given() {
			a.fail(at, "the call to %s needs a mean, as in {%s: 1}", call.Target, call.Target)
		} else if deterministic && math.Abs(call.Mean.Value-math.Round(call.Mean.Value)) > tolerance {
			a.fail(at, "deterministic calls need a whole number, not %g; round it, or remove deterministic", call.Mean.Value)
		}
	}
}

func (a applicationChecker) referToCallee(name string, at schema.Path) {
	a.called[name] = true
	if c, ok := a.callees[name]; !ok {
		remedy := "define it under a task's entries"
		if a.Made < 100 && a.model.Task(name) != nil {
			a.fail(at, "%s is a task; name one of its entries instead", name)
			return
		}
		a.fail(at, "%s", a.Unknown("entry or service", name, func() []string { return slices.Sorted(maps.Keys(a.callees)) }, remedy))
	} else if c.task != nil && c.task.Users.Given() {
		a.fail(at, "%s belongs to the user group %s, which nobody may call", name, c.task.Name)
	}
}

func (a applicationChecker) unused() {
	for _, t := range a.model.Tasks {
		used := slices.ContainsFunc(t.Entries, func(e schema.Entry) bool { return a.called[e.Name] || e.Arrivals.Given() })
		if !used && !t.Users.Given() {
			a.warn(schema.Path{"tasks", t.Name}, "nothing calls %s; call one of its entries, or remove it", t.Name)
		}
	}
	for _, s := range a.model.Services {
		if !a.called[s.Name] {
			a.warn(schema.Path{"services", s.Name}, "nothing calls the service %s; call it from an entry, or remove it", s.Name)
		}
	}
}

func (a applicationChecker) cycles() {
	graph := a.model.CallGraph()
	for _, cycle := range graph.Cycles() {
		last := a.callees[cycle[len(cycle)-2]]
		if slices.ContainsFunc(cycle, func(name string) bool { return a.callees[name].service == nil }) {
			a.fail(last.at, "these calls form a cycle: %s; remove one of them", strings.Join(cycle, " → "))
		} else {
			a.fail(last.at, "these services form a cycle: %s; take one out of the other's members", strings.Join(cycle, " → "))
		}
	}
}
