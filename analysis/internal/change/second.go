package change

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/model"
)

// usualSwitchover is a new standby's, in seconds, unless the model has a slower one. It allows
// for the promotion, and for callers to connect again.
const usualSwitchover = 30

// SecondCopies proposes one for each application task that has a single copy: a peer for a task
// without state, and otherwise a standby. It goes on another copy of the processor where there
// is one, or on a second host. Since a request may need them all, lone tasks are also doubled together.
func (p *Proposer) SecondCopies() (changes []Change) {
	if p.limits.ManagementOnly {
		return nil
	}
	var together []*model.Task
	for i := range p.typed.Processors {
		host := &p.typed.Processors[i]
		lone := p.loneTasks(host.Name)
		secondHosts := p.secondHosts(host, lone)
		changes = append(changes, secondHosts...)
		for _, t := range lone {
			if p.needsStandby(t) && len(secondHosts) > 0 || !p.failsAlone(t) {
				continue
			}
			changes = append(changes, p.double(t.Name, []*model.Task{t}))
			if p.calls.awaited[t.Name] {
				together = append(together, t)
			}
		}
	}
	if len(together) > 1 {
		changes = append(changes, p.double("", together))
	}
	return changes
}

// loneTasks lists the application tasks on a processor that have one copy, and may have a second.
func (p *Proposer) loneTasks(host string) (lone []*model.Task) {
	for _, tenant := range p.tenants[host] {
		t := p.calls.tasks[tenant.Name]
		if t != nil && p.isLone(t.Name) && p.mayDouble(t) {
			lone = append(lone, t)
		}
	}
	return lone
}

// isLone reports whether an application task has one copy, and no vote that would call for three.
func (p *Proposer) isLone(task string) bool {
	return p.calls.tasks[task] != nil && p.copies[task] == 1 && !p.calls.votes(task)
}

func (p *Proposer) mayDouble(t *model.Task) bool {
	isCalled := func(e model.Entry) bool { return p.calls.called[e.Name] || len(p.calls.listedIn[e.Name]) > 0 }
	if p.keepsItsCopies(t.Name) || isEntryPoint(t) || !slices.ContainsFunc(t.Entries, isCalled) {
		return false
	}
	return t.State != "" || p.limits.Standbys || p.typed.Replicas("", taskRef(t.Name)).Given()
}

func isEntryPoint(t *model.Task) bool {
	return t.Users.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Arrivals.Given() })
}

// needsStandby reports whether two copies of a task could not share its calls. Where the
// model does not say, they can only if it lists the task in a pool.
func (p *Proposer) needsStandby(t *model.Task) bool {
	if t.State != "" {
		return t.State == model.KeptState
	}
	return !slices.ContainsFunc(p.calls.listings(t.Name), func(s *model.Service) bool { return s.IsPool() })
}

// failsAlone reports whether a second copy of a task, with no new host, could outlive the first.
func (p *Proposer) failsAlone(t *model.Task) bool {
	return t.Failure.Given() || t.Hang.Given() || t.Maintenance.Given() || p.copies[t.Processor] > 1
}

// double gives each of some tasks a second copy, on the processors that there are.
func (p *Proposer) double(subject string, tasks []*model.Task) Change {
	c := Change{Idea: Idea{SecondCopy, subject}}
	for _, t := range tasks {
		p.setCount(&c, taskRef(t.Name), replicas, 2)
	}
	c.Action = "Add " + p.makeSeconds(&c, tasks)
	if host := tasks[0].Processor; p.copies[host] == 1 && p.canFail(host) && !slices.ContainsFunc(tasks, func(t *model.Task) bool { return t.Processor != host }) {
		c.Action += ", on the same " + host
	}
	return c
}

// secondHosts doubles a lone processor, with the tasks on it that requests wait for.
func (p *Proposer) secondHosts(host *model.Processor, lone []*model.Task) []Change {
	tenants := p.tenants[host.Name]
	holdsUsers := slices.ContainsFunc(tenants, func(t tenant) bool { return t.users })
	if len(lone) == 0 || holdsUsers || p.copies[host.Name] > 1 || p.fixed[host.Name] || !p.canFail(host.Name) {
		return nil
	}
	doubled := slices.DeleteFunc(slices.Clone(lone), func(t *model.Task) bool { return !p.calls.awaited[t.Name] })
	if len(doubled) == 0 {
		doubled = lone
	}
	c := Change{Idea: Idea{SecondCopy, host.Name}}
	if slices.ContainsFunc(tenants, func(t tenant) bool { return t.Kind == model.KindManager }) {
		c.witnessOf = host.Name
	}
	p.setCount(&c, processorRef(host.Name), replicas, 2)
	for _, t := range tenants {
		isDoubled := slices.Contains(doubled, p.calls.tasks[t.Name])
		switch {
		case isDoubled && t.counted:
			p.setCount(&c, t.Ref, replicas, 2)
		case !isDoubled && !t.counted && (t.Kind == model.KindTask || len(p.quorumsOf(t.Name)) > 0):
			p.setCount(&c, t.Ref, replicas, 1) // or it would follow the processor
		}
	}
	seconds := p.makeSeconds(&c, doubled)
	const action = "Add a second host like %s%s, to run %s"
	c.Action = fmt.Sprintf(action, host.Name, "", seconds)
	changes := []Change{c}
	for _, r := range p.spreads(host, 2) {
		spread := c
		spread.Action = fmt.Sprintf(action, host.Name, ", in "+r.Spread[1], seconds)
		spread.Moves = []Relocation{r}
		spread.warn(distance)
		changes = append(changes, spread)
	}
	return changes
}

// makeSeconds does all that second copies need, but for their count and their connectors.
// It gives "second copies of a and b, and a standby for c with a switch-over of 30 s".
func (p *Proposer) makeSeconds(c *Change, tasks []*model.Task) string {
	var peers, clauses []string
	var takeover float64
	for _, t := range tasks {
		c.unwatched = append(c.unwatched, t.Name)
		if p.needsStandby(t) {
			c.standbys = append(c.standbys, t.Name)
			takeover = max(takeover, p.makeStandby(c, t))
		} else {
			peers = append(peers, t.Name)
		}
	}
	c.Answers = p.beneath(c.unwatched...)
	if len(peers) > 0 {
		c.warn(anyCopyServes)
		clauses = append(clauses, peersText(peers))
	}
	if len(c.standbys) > 0 {
		clauses = append(clauses, standbysText(c.standbys, takeover))
	}
	text := strings.Join(clauses, ", and ")
	if slices.ContainsFunc(tasks, p.isStoppedByPlan) {
		c.warn(plannedAhead)
		text += ", for a rolling restart"
	}
	return text
}

func peersText(tasks []string) string {
	if len(tasks) > 1 {
		return "second copies of " + someOf(tasks, "and")
	}
	return "a second copy of " + tasks[0]
}

func standbysText(tasks []string, takeover float64) string {
	text := "a standby for " + tasks[0]
	if len(tasks) > 1 {
		text = "standbys for " + someOf(tasks, "and")
	}
	if takeover > 0 {
		text += " with a switch-over of " + spoken(takeover)
	}
	return text
}

func (p *Proposer) isStoppedByPlan(t *model.Task) bool {
	return t.Maintenance.Given() || p.processor(t.Processor).Maintenance.Given()
}

// makeStandby has every caller of a task take its copies as alternatives, and gives the longest switch-over.
func (p *Proposer) makeStandby(c *Change, t *model.Task) (takeover float64) {
	c.warn(promotion)
	if t.State == "" {
		c.warn(stateUnsaid)
	}
	usual := p.newSwitchover()
	for i := range t.Entries {
		entry := t.Entries[i].Name
		isPooled := slices.ContainsFunc(p.calls.listedIn[entry], func(s *model.Service) bool { return s.IsPool() })
		if p.calls.called[entry] || isPooled {
			name := p.calls.freshName(entry + "-failover")
			c.Fronts = append(c.Fronts, model.Service{Name: name, Alternatives: []string{entry}, Switchover: model.Number{Text: usual.Text}})
			takeover = usual.Value
		}
	}
	for _, s := range p.calls.listings(t.Name) {
		if s.IsPool() {
			continue
		}
		if !s.Switchover.Given() {
			p.set(c, serviceRef(s.Name), switchover, usual.Text)
		}
		takeover = max(takeover, s.Switchover.Or(usual.Value))
	}
	return takeover
}

// newSwitchover is the time that a new standby takes. A model that has no times gets none.
func (p *Proposer) newSwitchover() model.Number {
	if !p.sys.HasTimes() {
		return model.Number{}
	}
	times := []model.Number{written(usualSwitchover)}
	for _, s := range p.resolved.Services {
		if !s.IsPool() {
			times = append(times, s.Switchover)
		}
	}
	return slices.MaxFunc(times, func(a, b model.Number) int { return cmp.Compare(a.Value, b.Value) })
}
