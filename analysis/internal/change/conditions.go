package change

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Trouble is one of the ways in which a part of the file is out of use.
type Trouble struct {
	Part model.Ref
	Mode Mode
}

// Mode is a way to be out of use.
type Mode int

// The modes.
const (
	Crash Mode = iota
	Hang
	Stop // for planned work
)

// Shorter supposes that a trouble lasts half as long. It is false for a part that is fixed.
func (p *Proposer) Shorter(t Trouble) (Change, bool) {
	const phrase = "Halving the time %s from %s to %s"
	name := t.Part.Name
	numbers := troubleNumbersOf(p.resolved, p.sys.Architecture, t.Part)
	switch {
	case t.Mode == Stop:
		return p.suppose(t, stopTakes, numbers.maintenance.Takes, 0.5, phrase, "that a stop of "+name+" takes")
	case t.Mode == Hang && numbers.hang.Timed():
		return p.suppose(t, hangMTTR, numbers.hang.MTTR, 0.5, phrase, "to end a hang of "+name)
	case t.Mode == Crash && numbers.failure.Timed() && len(p.tasksOnlyIn(name)) > 0:
		return p.suppose(t, mttr, numbers.failure.MTTR, 0.5, phrase, "to finish or roll back "+name)
	case t.Mode == Crash && numbers.failure.Timed():
		return p.suppose(t, mttr, numbers.failure.MTTR, 0.5, phrase, "to restore "+name)
	}
	return p.lessLikely(t, numbers)
}

// Rarer supposes that a trouble comes half as often. It is false for a part that is fixed.
func (p *Proposer) Rarer(t Trouble) (Change, bool) {
	const phrase = "Doubling the time between %s from %s to %s"
	name := t.Part.Name
	numbers := troubleNumbersOf(p.resolved, p.sys.Architecture, t.Part)
	switch {
	case t.Mode == Stop:
		return p.suppose(t, stopEvery, numbers.maintenance.Every, 2, phrase, "stops of "+name)
	case t.Mode == Hang && numbers.hang.Timed():
		return p.suppose(t, hangMTTF, numbers.hang.MTTF, 2, phrase, "hangs of "+name)
	case t.Mode == Crash && numbers.failure.Timed():
		return p.suppose(t, mttf, numbers.failure.MTTF, 2, phrase, "failures of "+name)
	}
	return p.lessLikely(t, numbers)
}

// suppose scales a time. The phrase takes what the time is of, and its values before and after.
func (p *Proposer) suppose(t Trouble, key Key, time model.Number, factor float64, phrase, what string) (Change, bool) {
	c := newCondition(t)
	p.set(&c, t.Part, key, written(factor*time.Value).Text)
	c.Action = fmt.Sprintf(phrase, what, spoken(time.Value), spoken(factor*time.Value))
	return c, !p.fixed[t.Part.Name]
}

// lessLikely halves the probability of a trouble that is not timed.
func (p *Proposer) lessLikely(t Trouble, numbers troubleNumbers) (Change, bool) {
	failure := numbers.failure
	keys := []Key{probability, mttf, mttr}
	state := "is down"
	if t.Mode == Hang {
		failure = numbers.hang
		keys = []Key{hangProbability, hangMTTF, hangMTTR}
		state = "hangs"
	}
	half := failure.Probability.Value / 2
	c := newCondition(t)
	for _, key := range keys {
		if key == probability || key == hangProbability {
			p.set(&c, t.Part, key, strconv.FormatFloat(half, 'f', -1, 64))
		} else {
			p.set(&c, t.Part, key, "")
		}
	}
	c.Action = fmt.Sprintf("Halving the probability that %s %s from %.3g to %.3g", t.Part.Name, state, 2*half, half)
	return c, !p.fixed[t.Part.Name]
}

func newCondition(t Trouble) Change {
	return Change{Idea: Idea{Condition, t.Part.Name}, Answers: []string{t.Part.Name}}
}

// tasksOnlyIn lists the application tasks that lie in a zone which holds no processor. Such
// a zone is no place, but something done to all their copies at once, such as a release.
func (p *Proposer) tasksOnlyIn(zone string) (tasks []*model.Task) {
	holds := func(host model.Processor) bool { return slices.Contains(slices.Concat(host.Zones, host.Spread), zone) }
	if slices.ContainsFunc(p.processors(), holds) {
		return nil
	}
	for i := range p.typed.Tasks {
		if t := &p.typed.Tasks[i]; slices.Contains(t.Zones, zone) {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

// Rolling supposes that a zone which takes every copy of some tasks at once is planned
// work, and can take them in turn. It is false for any other trouble.
func (p *Proposer) Rolling(t Trouble) (Change, bool) {
	zone := model.Find(p.resolved.Zones, t.Part.Name)
	if zone == nil || zone.Fixed || !zone.Failure.Timed() {
		return Change{}, false
	}
	c := newCondition(t)
	var names []string
	for _, task := range p.tasksOnlyIn(zone.Name) {
		if p.copies[task.Name] == 1 || task.Maintenance.Given() || task.Fixed {
			continue
		}
		names = append(names, task.Name)
		p.set(&c, taskRef(task.Name), stopEvery, written(zone.Failure.MTTF.Value).Text)
		p.set(&c, taskRef(task.Name), stopTakes, written(zone.Failure.MTTR.Value).Text)
		c.Moves = append(c.Moves, Relocation{Of: taskRef(task.Name), Zones: without(task.Zones, zone.Name)})
	}
	c.Action = fmt.Sprintf("If %s is a planned stop, a rolling restart of %s", zone.Name, prose.List(names, "and"))
	c.warn(plannedAhead)
	return c, len(names) > 0
}
