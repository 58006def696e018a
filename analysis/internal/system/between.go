package system

import "slices"

// Between returns a system of just the parts that news from component c to task t can depend on, with the
// places of those two in it. It has no entries. In a large system that is a handful of parts among thousands.
func (s *System) Between(c, t int) (between *System, newC, newT int) {
	ahead := s.reached(c, func(p *Part) []int { return p.Out }, func(k *Part) int { return k.To })
	behind := s.reached(t, func(p *Part) []int { return p.In }, func(k *Part) int { return k.From })
	kept := make([]bool, len(s.Parts))
	var keep func(part int)
	keep = func(part int) {
		if part == None || kept[part] {
			return
		}
		kept[part] = true
		p := &s.Parts[part]
		for _, other := range append([]int{p.Host, p.Hang, p.Stop}, p.Zones...) {
			keep(other)
		}
		for _, q := range p.Quorums {
			for _, member := range s.Quorums[q].Members {
				keep(member)
			}
		}
	}
	keep(c)
	keep(t)
	for k := range s.Parts {
		if p := &s.Parts[k]; p.From != None && ahead[p.From] && behind[p.To] {
			keep(k)
			keep(p.From)
			keep(p.To)
		}
	}
	between, places := s.only(kept)
	return between, places[c], places[t]
}

// reached marks the parts that connectors lead to from one, in one direction.
func (s *System) reached(start int, connectors func(*Part) []int, far func(*Part) int) []bool {
	seen := make([]bool, len(s.Parts))
	seen[start] = true
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, k := range connectors(&s.Parts[queue[0]]) {
			if next := far(&s.Parts[k]); !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return seen
}

// only copies some parts, and gives each one's new place.
func (s *System) only(kept []bool) (*System, []int) {
	places := slices.Repeat([]int{None}, len(s.Parts))
	small := &System{Architecture: s.Architecture, Perfect: s.Perfect, Blind: s.Blind, Stopped: None, marks: s.marks}
	for part, isKept := range kept {
		if isKept {
			places[part] = len(small.Parts)
			small.Parts = append(small.Parts, s.Parts[part])
		}
	}
	moved := func(parts []int) (now []int) {
		for _, part := range parts {
			if places[part] != None {
				now = append(now, places[part])
			}
		}
		return now
	}
	for i := range small.Parts {
		p := &small.Parts[i]
		p.Leases = nil // they bear on who serves, and not on how news travels
		for _, part := range []*int{&p.Host, &p.Hang, &p.Stop, &p.Owner, &p.From, &p.To} {
			if *part != None {
				*part = places[*part]
			}
		}
		for _, parts := range []*[]int{&p.Zones, &p.In, &p.Out, &p.Inward} {
			*parts = moved(*parts)
		}
	}
	small.Fallible = moved(s.Fallible)
	for _, q := range s.Quorums {
		q.Members = moved(q.Members)
		small.Quorums = append(small.Quorums, q)
	}
	return small, places
}
