package system

import "slices"

// Roots lists the entries of some groups.
func (s *System) Roots(groups []int) []Node {
	roots := make([]Node, len(groups))
	for i, g := range groups {
		roots[i] = Node(s.Groups[g].Entry)
	}
	return roots
}

// Walk visits each entry that the roots reach by any call, once, callers first. At a choice
// it follows the members that follow returns, asking once for each choice.
func (s *System) Walk(roots []Node, follow func(choice int) []Node, visit func(entry int)) {
	s.WalkCalls(roots, follow, func(entry int) []Node {
		visit(entry)
		return s.Entries[entry].Calls
	})
}

// WalkVital is [System.Walk] along the calls whose loss can stop an entry.
func (s *System) WalkVital(roots []Node, follow func(choice int) []Node, visit func(entry int)) {
	s.WalkCalls(roots, follow, func(entry int) []Node {
		visit(entry)
		return s.Entries[entry].Vital
	})
}

// WalkCalls is [System.Walk] along the calls that visit returns.
func (s *System) WalkCalls(roots []Node, follow func(choice int) []Node, visit func(entry int) []Node) {
	seen := s.marks.Get().(*marks)
	defer s.marks.Put(seen)
	seen.walk++
	var walk func(nodes []Node)
	walk = func(nodes []Node) {
		for _, n := range nodes {
			if seen.nodes[s.Slot(n)] == seen.walk {
				continue
			}
			seen.nodes[s.Slot(n)] = seen.walk
			if c, isChoice := n.Choice(); !isChoice {
				walk(visit(int(n)))
			} else if members := follow(c); seen.isNew(&s.Choices[c], members) {
				walk(members)
			}
		}
	}
	walk(roots)
}

// marks holds the number of the last walk to see each node, and each service's whole list
// of members, so that a short walk in a large system clears nothing.
type marks struct {
	walk         int
	nodes, lists []int
}

// isNew spares a walk the same long list for each of a thousand callers.
func (m *marks) isNew(c *Choice, members []Node) bool {
	if !c.Flat || len(members) != len(c.Members) || &members[0] != &c.Members[0] {
		return true
	}
	isNew := m.lists[c.Stem] != m.walk
	m.lists[c.Stem] = m.walk
	return isNew
}

// EveryMember makes a walk reach all that could ever be used.
func (s *System) EveryMember(choice int) []Node { return s.Choices[choice].Members }

// FirstMembers makes a walk take the whole of a pool, and the best of alternatives.
func (s *System) FirstMembers(choice int) []Node {
	if c := &s.Choices[choice]; !c.Pool {
		return c.Members[:1]
	}
	return s.EveryMember(choice)
}

// Servers lists the entries that can answer a call to a node.
func (s *System) Servers(n Node) (entries []int) {
	c, isChoice := n.Choice()
	if !isChoice {
		return []int{int(n)}
	}
	for _, member := range s.Choices[c].Members {
		entries = append(entries, s.Servers(member)...)
	}
	return entries
}

// Specimens is [System.EveryMember], but in a Large system it lets the first two and
// the last of an entry's copies stand for all.
func (s *System) Specimens(choice int) (members []Node) {
	c := &s.Choices[choice]
	if !s.Large {
		return c.Members
	}
	for _, span := range c.Spans {
		for _, copyIndex := range slices.Compact([]int{0, min(1, span.Count-1), span.Count - 1}) {
			members = append(members, c.Members[span.First+copyIndex])
		}
	}
	return members
}

// IsSpecimen reports whether a task is one of the copies that [System.Specimens] takes.
func (s *System) IsSpecimen(task int) bool {
	p := &s.Parts[task]
	return !s.Large || p.Copy <= 1 || p.Copy == len(s.Families[p.Family])-1
}

// Dependants lists, for each component, the tasks whose choices depend on it, but for those
// that it is or hosts. In a Large system it lists specimens only.
func (s *System) Dependants() [][]int {
	tasks := make([][]int, len(s.Parts))
	listed := map[[2]int]bool{}
	for c := range s.Choices {
		task := s.Choices[c].Task
		if !s.IsSpecimen(task) {
			continue
		}
		s.WalkVital(s.Specimens(c), s.Specimens, func(e int) {
			for _, component := range s.Components(e) {
				if pair := [2]int{component, task}; component != task && component != s.Parts[task].Host && !listed[pair] {
					listed[pair] = true
					tasks[component] = append(tasks[component], task)
				}
			}
		})
	}
	return tasks
}
