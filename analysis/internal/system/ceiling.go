package system

import (
	"math"

	"mama/model"
)

// Ceilings gives each group a throughput that it exceeds in no configuration,
// which may be +Inf. They are the asymptotic bounds of queueing networks
// (Denning and Buzen, Computing Surveys 10(3), 1978): N users make at most
// N/(Z+R) requests a second, where R is the response time with no queueing, and
// no task or processor is more than fully busy. A service is as quick as its
// quickest member, and takes as much as all the members that it can use at once.
func (s *System) Ceilings() []float64 {
	m := s.Model
	c := ceilings{
		tasks: map[string]*model.Task{}, entries: map[string]*model.Entry{},
		processors: map[string]*model.Processor{}, services: map[string]*model.Service{}, paces: map[string]pace{},
	}
	for i := range m.Processors {
		c.processors[m.Processors[i].Name] = &m.Processors[i]
	}
	for i := range m.Tasks {
		for e := range m.Tasks[i].Entries {
			entry := &m.Tasks[i].Entries[e]
			c.tasks[entry.Name] = &m.Tasks[i]
			c.entries[entry.Name] = entry
		}
	}
	for i := range m.Services {
		c.services[m.Services[i].Name] = &m.Services[i]
	}
	bounds := make([]float64, len(s.Groups))
	for g, group := range s.Groups {
		entry := s.Entries[group.Entry].Definition
		bounds[g] = entry.Arrivals.Value
		if !entry.Arrivals.Given() {
			bounds[g] = c.target(entry.Name).rate
		}
	}
	return bounds
}

// pace is the least time until something replies, and the most often that it can.
type pace struct{ time, rate float64 }

type ceilings struct {
	// tasks is keyed by the names of their entries.
	tasks      map[string]*model.Task
	entries    map[string]*model.Entry
	processors map[string]*model.Processor
	services   map[string]*model.Service
	paces      map[string]pace
}

func (c *ceilings) target(name string) pace {
	p, found := c.paces[name]
	if found {
		return p
	}
	if entry := c.entries[name]; entry != nil {
		p = c.entry(c.tasks[name], entry)
	} else {
		p = c.service(c.services[name])
	}
	c.paces[name] = p
	return p
}

func (c *ceilings) service(s *model.Service) pace {
	if s.Optional { // going without is quickest of all
		return pace{0, math.Inf(1)}
	}
	best := pace{time: math.Inf(1)}
	total := 0.0
	for _, member := range s.Members() {
		p := c.target(member)
		best = best.or(p)
		total += p.rate
	}
	if len(s.Pool) > 0 {
		best.rate = total
	}
	return best
}

func (c *ceilings) entry(task *model.Task, e *model.Entry) pace {
	p := c.work(task, &e.Work)
	if e.Start != "" {
		p = c.activity(task, e.Start, map[string]pace{})
	}
	if task.Users.Given() {
		p.rate = min(p.rate, task.Users.Value/(task.Think.Value+p.time))
	} else {
		p.rate = min(p.rate, task.Threads.Or(1)/p.time)
	}
	return c.after(p, e.Forwards)
}

func (c *ceilings) work(task *model.Task, w *model.Work) pace {
	host := c.processors[task.Processor]
	demand := w.Demand.Value / host.Speed.Or(1)
	return c.after(pace{demand + w.Think.Value, cores(host) / demand}, w.Calls)
}

func (c *ceilings) after(p pace, calls []model.Call) pace {
	for _, call := range calls {
		p = p.then(c.target(call.Target), call.Mean.Or(1))
	}
	return p
}

// then adds something that is done so many times on average.
func (p pace) then(next pace, times float64) pace {
	if times == 0 {
		return p
	}
	return pace{p.time + times*next.time, min(p.rate, next.rate/times)}
}

// or takes the better of each figure.
func (p pace) or(other pace) pace { return pace{min(p.time, other.time), max(p.rate, other.rate)} }

// activity follows a graph up to its first reply. Any branch of a fork might give it.
func (c *ceilings) activity(task *model.Task, name string, known map[string]pace) pace {
	if p, found := known[name]; found {
		return p
	}
	a := model.Find(task.Activities, name)
	p := c.work(task, &a.Work)
	if len(a.Replies) == 0 {
		for _, b := range a.Choose {
			p = p.then(c.activity(task, b.Activity, known), b.Mean.Or(1))
		}
		if a.Next != "" {
			p = p.then(c.activity(task, a.Next, known), 1)
		}
		if len(a.Fork) > 0 {
			quickest := pace{math.Inf(1), 0}
			for _, branch := range a.Fork {
				quickest = quickest.or(c.activity(task, branch, known))
			}
			p = p.then(quickest, 1)
		}
	}
	known[name] = p
	return p
}
