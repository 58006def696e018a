package rules

import (
	"slices"

	"mama/analysis/internal/system"
)

// Configuration returns the served groups and their routes. It is folded in a large system.
func (s State) Configuration() system.Configuration {
	if s.sys.Large {
		return s.Folded()
	}
	return s.sys.Configure(s.served(), s.Positions, func(entry int) bool { return s.Works(system.Node(entry)) })
}

func (s State) served() []int {
	return slices.DeleteFunc(s.sys.AllGroups(), func(g int) bool { return !s.Served(g) })
}

// Folded gives the configuration as its differences from first choices. Where the copies of
// a caller disagree, the most numerous cohort speaks for all.
func (s State) Folded() system.Configuration {
	f := folding{State: s, config: system.Configuration{Groups: s.served(), Folded: true}, seen: map[int]bool{}}
	f.skipsUnchanged = s.calm != nil && s.calm.isFlawless()
	for _, root := range s.sys.Roots(f.config.Groups) {
		f.visit(root)
	}
	f.config.Sort()
	return f.config
}

// isFlawless reports whether every call is made, to first choices and whole pools.
func (r *Rules[B]) isFlawless() bool {
	return r.flawless.Recall(0, func() bool {
		flawless := true
		follow := func(choice int) (members []system.Node) {
			c := &r.sys.Choices[choice]
			for i, member := range r.Members(choice) {
				if c.Pool || i == 0 {
					flawless = flawless && r.Uses(choice)[i] == r.yes
					members = append(members, c.Members[member.Position])
				}
			}
			return members
		}
		r.sys.Walk(r.sys.Roots(r.sys.AllGroups()), follow, func(e int) { flawless = flawless && r.Works(system.Node(e)) == r.yes })
		return flawless
	})
}

type folding struct {
	State
	config system.Configuration
	// seen holds the stems of entries, and the complements of folded choices.
	seen           map[int]bool
	skipsUnchanged bool
}

func (f *folding) visit(n system.Node) {
	key := f.sys.Stem(n)
	c, isChoice := n.Choice()
	if isChoice {
		key = ^f.sys.Folded(c)
	}
	if f.skipsUnchanged && f.Unchanged(n) || f.seen[key] {
		return
	}
	f.seen[key] = true
	switch {
	case isChoice:
		f.visitChoice(c)
	case f.Works(n):
		for _, call := range f.sys.Entries[n].Calls {
			f.visit(call)
		}
	default:
		f.config.Out = append(f.config.Out, int(n))
	}
}

func (f *folding) visitChoice(choice int) {
	c := &f.sys.Choices[choice]
	uses := f.Uses(choice)
	members := f.Members(choice)
	asUsual := uses[0]
	if c.Pool {
		asUsual = f.Works(system.ChoiceNode(choice)) && (c.Flat || !slices.Contains(uses, false))
	}
	if !asUsual {
		f.config.Routes = append(f.config.Routes, system.Route{Choice: f.sys.Folded(choice), Positions: f.Positions(choice)})
	}
	var inUse []int
	for i, member := range members {
		if uses[i] {
			inUse = append(inUse, i)
		} else if asUsual && c.Pool {
			f.cohorts.EachCopy(choice, member, func(p int) { f.config.Out = append(f.config.Out, int(c.Members[p])) })
		}
	}
	slices.SortStableFunc(inUse, func(a, b int) int { return members[b].Count - members[a].Count })
	for _, i := range inUse {
		f.visit(c.Members[members[i].Position])
	}
}
