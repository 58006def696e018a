package change

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"mama/model"
)

// Managers lists the architecture's managers that are not fixed.
func (p *Proposer) Managers() []model.ManagementTask {
	return slices.DeleteFunc(slices.Clone(p.architecture.Managers), func(t model.ManagementTask) bool { return t.Fixed })
}

// hosts lists the other processors that a manager might run on, starting beside the parts that it
// talks to. It leaves out the fixed ones, and two sorts that stand for the world outside the
// model: one that holds only user groups, and one that never fails where the manager's own can.
func (p *Proposer) hosts(manager model.ManagementTask) []string {
	var all []string
	for _, c := range p.touching[manager.Name] {
		for _, end := range []string{c.From, c.To} {
			all = append(all, p.sites[end])
		}
	}
	for _, processor := range p.processors() {
		all = append(all, processor.Name)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(name string) bool {
		if seen[name] || p.fixed[name] {
			return true
		}
		seen[name] = true
		tenants := p.tenants[name]
		if len(tenants) > 0 && !slices.ContainsFunc(tenants, func(t tenant) bool { return !t.users }) {
			return !p.limits.UserProcessors || name == manager.Processor
		}
		return p.hasPeer(name, manager.Name) || p.canFail(manager.Processor) && !p.canFail(name)
	})
}

// hasPeer reports whether a processor runs a manager that can stand in for one: itself, a
// member of one of its quorums, or one that tells a task that it tells.
func (p *Proposer) hasPeer(processor, manager string) bool {
	listeners := func(task string) (names []string) {
		for _, k := range p.touching[task] {
			if k.From == task && k.Type == model.Notify {
				names = append(names, k.To)
			}
		}
		return names
	}
	tellsAlike := func(other string) bool {
		own := listeners(manager)
		return len(without(own, listeners(other)...)) < len(own)
	}
	return slices.ContainsFunc(p.tenants[processor], func(t tenant) bool {
		votes := slices.ContainsFunc(p.quorumsOf(manager), func(q model.Quorum) bool { return slices.Contains(q.Members, t.Name) })
		return t.Name == manager || votes || t.Kind == model.KindManager && tellsAlike(t.Name)
	})
}

// seat is where some copies of a manager go: one on each of so many copies of a processor.
type seat struct {
	host           string
	copies, offset int
}

// seats lists the ways to put copies on a processor: on its first copies, which hold the
// primaries, or on its last.
func (p *Proposer) seats(host string, copies int) []seat {
	switch spare := p.copies[host] - copies; {
	case spare < 0:
		return nil
	case spare == 0:
		return []seat{{host: host, copies: copies}}
	default:
		return []seat{{host: host, copies: copies, offset: spare}, {host: host, copies: copies}}
	}
}

// numbers gives the replicas and the offset as they are typed, which is not at all where they go without saying.
func (p *Proposer) numbers(s seat) (replicas, offset string) {
	if s.copies < p.copies[s.host] {
		replicas = strconv.Itoa(s.copies)
	}
	if s.offset > 0 {
		offset = strconv.Itoa(s.offset)
	}
	return replicas, offset
}

func (p *Proposer) placeOf(s seat) string {
	switch {
	case s.copies >= p.copies[s.host]:
		return s.host
	case s.copies == 1:
		return fmt.Sprintf("%s.%d", s.host, s.offset+1)
	}
	return fmt.Sprintf("%[1]s.%[2]d to %[1]s.%[3]d", s.host, s.offset+1, s.offset+s.copies)
}

// bound reports whether a manager has local connectors, which tie it to its processor.
func (p *Proposer) bound(manager string) bool {
	return slices.ContainsFunc(p.touching[manager], func(k model.Connector) bool { return k.Local })
}

// Moves puts a manager, with all its copies, on each other processor. Its watch on a plain
// processor that it moves to goes, and so does the processor that it leaves, if that is then empty.
func (p *Proposer) Moves(manager model.ManagementTask) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		if p.bound(manager.Name) || p.fixed[manager.Processor] {
			return
		}
		for _, host := range p.hosts(manager) {
			for _, s := range p.seats(host, p.copies[manager.Name]) {
				if c := p.move(manager, s); !p.removesFixed(&c) && !yield(c) {
					return
				}
			}
		}
	}
}

func (p *Proposer) move(manager model.ManagementTask, s seat) Change {
	c := Change{
		Idea:    Idea{Move, manager.Name},
		Action:  fmt.Sprintf("Move the manager %s from %s to %s", manager.Name, manager.Processor, p.placeOf(s)),
		Answers: p.beneath(manager.Processor),
		Moves:   []Relocation{{Of: managerRef(manager), Host: s.host}},
	}
	count, skipped := p.numbers(s)
	p.set(&c, managerRef(manager), replicas, count)
	p.set(&c, managerRef(manager), offset, skipped)
	for _, k := range p.touching[manager.Name] {
		if p.watchesOwn(k, s.host) {
			c.Remove = append(c.Remove, connectorRef(k))
		}
	}
	p.vacate(&c, manager.Processor)
	c.Cautions = p.cautionsOn(s)
	return c
}

func (p *Proposer) cautionsOn(seats ...seat) []string {
	if slices.ContainsFunc(seats, func(s seat) bool { return model.Find(p.typed.Processors, s.host) != nil }) {
		return []string{sharedLoad}
	}
	return nil
}

// watchesOwn reports whether a connector to a task on a processor could only report the failure of that very one.
func (p *Proposer) watchesOwn(k model.Connector, host string) bool {
	return k.From == host && p.copies[host] <= 1
}
