package schema

import (
	"cmp"
	"maps"
	"slices"
)

// Expand returns a resolved, valid model with every copy written out. The result is resolved
// too. Copies stand in their original's place and name it in Original. Each replicated entry
// that is called becomes a pool of its copies, after the other services. The Need of every
// pool and quorum is a plain count.
//
// The copies share their lists with each other and with m: [Model.Clone] the result to change it.
func (m *Model) Expand() *Model {
	out := *m
	out.unexpanded = cmp.Or(m.unexpanded, m)
	parts := Placements{}
	m.EachApplicationPart(parts.Add)
	entries := parts.OfEntries(m.Tasks)
	out.Processors = writeOutEach(m.Processors, parts, (*Processor).copyAt)
	out.Tasks = writeOutEach(m.Tasks, parts, (*Task).copyAt)
	out.Services = slices.Clone(m.Services)
	for i := range out.Services {
		s := &out.Services[i]
		s.Alternatives = entries.writeOut(s.Alternatives)
		s.Pool = entries.writeOut(s.Pool)
		if len(s.Pool) > 0 {
			s.Need = needOf(s.Need, len(s.Pool), 1)
		}
	}
	for _, name := range m.calledAmong(entries) {
		out.Services = append(out.Services, Service{Name: name, Pool: entries.writeOut([]string{name}), Need: NumberOf(1), Original: name})
	}
	out.Architectures = slices.Clone(m.Architectures)
	for i := range out.Architectures {
		out.Architectures[i].expand(maps.Clone(parts))
	}
	return &out
}

// calledAmong lists the entries that something calls, in the order of the file.
func (m *Model) calledAmong(entries Placements) []string {
	if len(entries) == 0 {
		return nil
	}
	called := NameSet{}
	for i := range m.Tasks {
		m.Tasks[i].EachCallList(func(calls *[]Call) {
			for _, call := range *calls {
				called[call.Target] = true
			}
		})
	}
	var names []string
	for i := range m.Tasks {
		for _, name := range NamesOf(m.Tasks[i].Entries) {
			if called[name] && entries[name].Copies > 0 {
				names = append(names, name)
			}
		}
	}
	return names
}

func majorityOf(members int) int { return members/2 + 1 }

func needOf(need Number, members, otherwise int) Number {
	if IsMajority(need) {
		return NumberOf(float64(majorityOf(members)))
	}
	return NumberOf(need.Or(float64(otherwise)))
}

// writeOutEach replaces each replicated item by its copies. A list with none is returned as it is.
func writeOutEach[T any, P Named[T]](list []T, parts Placements, copyAt func(P, Placement, int) T) []T {
	count := 0
	replicated := false
	for i := range list {
		p := parts[P(&list[i]).name()]
		count += p.Count()
		replicated = replicated || p.Copies > 0
	}
	if !replicated {
		return list
	}
	out := make([]T, 0, count)
	for i := range list {
		p := parts[P(&list[i]).name()]
		if p.Copies == 0 {
			out = append(out, list[i])
		}
		for index := range p.Copies {
			out = append(out, copyAt(&list[i], p, index))
		}
	}
	return out
}

func (x *Processor) copyAt(p Placement, index int) Processor {
	c := *x
	c.Name = p.nameOf(index)
	c.Original = x.Name
	c.Replicas = Number{}
	c.Spread = nil
	if len(x.Spread) > 0 {
		if zone := x.Spread[index%len(x.Spread)]; !slices.Contains(x.Zones, zone) {
			c.Zones = append(slices.Clip(x.Zones), zone)
		}
	}
	return c
}

func (x *ManagementTask) copyAt(p Placement, index int) ManagementTask {
	c := *x
	c.Name = p.nameOf(index)
	c.Original = x.Name
	c.Processor = p.hostOf(index)
	c.Replicas = Number{}
	c.Offset = Number{}
	return c
}

func (t *Task) copyAt(p Placement, index int) Task {
	c := *t
	c.Name = p.nameOf(index)
	c.Original = t.Name
	c.Processor = p.hostOf(index)
	c.Replicas = Number{}
	c.Offset = Number{}
	c.Entries = slices.Clone(t.Entries)
	c.Activities = slices.Clone(t.Activities)
	for i := range c.Entries {
		e := &c.Entries[i]
		e.Name, e.Original = CopyName(e.Name, index), e.Name
	}
	for i := range c.Activities {
		a := &c.Activities[i]
		a.Replies = slices.Clone(a.Replies)
		for j, entry := range a.Replies {
			a.Replies[j] = CopyName(entry, index)
		}
	}
	return c
}

// expand replaces the architecture's lists, given the application's parts, which it adds to.
func (a *Architecture) expand(parts Placements) {
	a.EachPart(parts.Add)
	a.Processors = writeOutEach(a.Processors, parts, (*Processor).copyAt)
	a.Agents = writeOutEach(a.Agents, parts, (*ManagementTask).copyAt)
	a.Managers = writeOutEach(a.Managers, parts, (*ManagementTask).copyAt)
	a.Quorums = slices.Clone(a.Quorums)
	for i := range a.Quorums {
		q := &a.Quorums[i]
		q.Members = parts.writeOut(q.Members)
		q.Need = needOf(q.Need, len(q.Members), majorityOf(len(q.Members)))
	}
	originals := a.Connectors
	a.Connectors = slices.Grow([]Connector(nil), len(originals))
	for i := range originals {
		original := &originals[i]
		parts.EachPair(original, func(from, to int) bool {
			c := *original
			c.Name = parts.PairName(original, from, to)
			if c.Name != original.Name {
				c.Original = original.Name
				c.From = parts[c.From].nameOf(from)
				c.To = parts[c.To].nameOf(to)
			}
			a.Connectors = append(a.Connectors, c)
			return true
		})
	}
}
