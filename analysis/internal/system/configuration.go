package system

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Configuration is the served groups, the routes that their calls reach, and the entries that
// they call in vain, each in increasing order.
//
// A Large system has too many routes to list, so its configurations are Folded: they give only
// what differs from first choices. A route then stands for every copy of its task, and is filed
// under the first copy's choice. A pool with no route uses all its members that are not Out.
type Configuration struct {
	Groups []int
	Routes []Route
	Out    []int
	Folded bool
}

// Route says which members of a choice are in use, by their positions. A service
// that its caller goes without has none.
type Route struct {
	Choice    int
	Positions []int
}

func byChoice(a, b Route) int { return cmp.Compare(a.Choice, b.Choice) }

// Configure returns the configuration in which the groups are served, each choice that
// they reach uses the members at the given positions, and some entries work.
func (s *System) Configure(groups []int, positions func(choice int) []int, works func(entry int) bool) Configuration {
	config := Configuration{Groups: groups}
	follow := func(choice int) []Node {
		route := Route{choice, positions(choice)}
		config.Routes = append(config.Routes, route)
		return s.MembersOf(route)
	}
	isOut := func(entry int) bool {
		if works(entry) {
			return false
		}
		config.Out = append(config.Out, entry)
		return true
	}
	s.WalkCalls(s.Roots(groups), follow, func(e int) []Node { return s.callsMade(e, isOut) })
	config.Sort()
	return config
}

// Sort puts the lists in order, and drops repeats from Out.
func (c *Configuration) Sort() {
	slices.Sort(c.Groups)
	slices.SortFunc(c.Routes, byChoice)
	slices.Sort(c.Out)
	c.Out = slices.Compact(c.Out)
}

// callsMade leaves out of a working entry's calls the entries that are out.
func (s *System) callsMade(entry int, isOut func(entry int) bool) []Node {
	e := &s.Entries[entry]
	made := e.Calls
	for i := len(e.Calls) - 1; i >= len(e.Required); i-- {
		if call := e.Calls[i]; call >= 0 && isOut(int(call)) {
			made = slices.Concat(made[:i], made[i+1:])
		}
	}
	return made
}

// Within gives the part of a configuration that some of its groups reach.
func (s *System) Within(config Configuration, groups []int) Configuration {
	if config.Folded {
		config.Groups = groups
		return config
	}
	positions := func(choice int) []int { return s.Positions(config, choice) }
	return s.Configure(groups, positions, func(entry int) bool { return !config.IsOut(entry) })
}

// FirstChoices is the configuration in which the groups are served by the best members.
func (s *System) FirstChoices(groups []int) Configuration {
	if s.Large {
		return Configuration{Groups: groups, Folded: true}
	}
	return s.Configure(groups, s.firstPositions, func(int) bool { return true })
}

func (s *System) firstPositions(choice int) []int {
	return s.counting[:len(s.FirstMembers(choice)):len(s.FirstMembers(choice))]
}

// Trace visits the routes and the entries that some groups' calls reach in a configuration.
func (s *System) Trace(config Configuration, groups []int, visitRoute func(Route), visitEntry func(entry int)) {
	pools := map[int][]int{}
	follow := func(choice int) []Node {
		c := &s.Choices[choice]
		if !config.Folded || !c.Pool || !c.Flat || config.hasRoute(s.Folded(choice)) {
			route := Route{choice, s.Positions(config, choice)}
			visitRoute(route)
			return s.MembersOf(route)
		}
		if positions, walked := pools[c.Stem]; walked {
			visitRoute(Route{choice, positions})
			return nil
		}
		route := Route{choice, s.Positions(config, choice)}
		pools[c.Stem] = route.Positions
		visitRoute(route)
		return s.MembersOf(route)
	}
	s.WalkCalls(s.Roots(groups), follow, func(e int) []Node {
		visitEntry(e)
		return s.callsMade(e, config.IsOut)
	})
}

// Outline is [System.Trace] for all the groups of a folded configuration, through one copy in use of each entry.
func (s *System) Outline(config Configuration, visitRoute func(Route), visitEntry func(entry int)) {
	s.outline(config, config.Groups, visitRoute, visitEntry)
}

func (s *System) outline(config Configuration, groups []int, visitRoute func(Route), visitEntry func(entry int)) {
	seen := make([]bool, s.Stems)
	follow := func(choice int) []Node {
		route := Route{Choice: choice}
		if c := &s.Choices[choice]; !c.Pool || config.hasRoute(c.firstCopy) {
			route.Positions = s.Positions(config, choice)
			route.Positions = slices.CompactFunc(slices.Clone(route.Positions), func(p, q int) bool { return s.Stem(c.Members[p]) == s.Stem(c.Members[q]) })
		} else {
			for _, span := range c.Spans {
				inUse := func(member Node) bool { return !config.IsOut(int(member)) }
				if first := slices.IndexFunc(c.Members[span.First:][:span.Count], inUse); first >= 0 {
					route.Positions = append(route.Positions, span.First+first)
				}
			}
		}
		visitRoute(route)
		return s.MembersOf(route)
	}
	s.WalkCalls(s.Roots(groups), follow, func(e int) []Node {
		if seen[s.Entries[e].Stem] {
			return nil
		}
		seen[s.Entries[e].Stem] = true
		visitEntry(e)
		return s.callsMade(e, config.IsOut)
	})
}

// Folded gives the choice under which a folded configuration files a route.
func (s *System) Folded(choice int) int { return s.Choices[choice].firstCopy }

// Positions lists the members that a choice uses, which are none if a configuration
// that is not folded does not reach it.
func (s *System) Positions(config Configuration, choice int) []int {
	if !config.Folded {
		return config.positions(choice)
	}
	c := &s.Choices[choice]
	switch {
	case config.hasRoute(c.firstCopy):
		return config.positions(c.firstCopy)
	case c.Pool && len(config.Out) > 0:
		return s.PositionsWhere(choice, func(p int) bool { return !config.IsOut(int(c.Members[p])) })
	}
	return s.firstPositions(choice)
}

func (c Configuration) hasRoute(choice int) bool {
	_, found := slices.BinarySearchFunc(c.Routes, Route{Choice: choice}, byChoice)
	return found
}

func (c Configuration) positions(choice int) []int {
	i, found := slices.BinarySearchFunc(c.Routes, Route{Choice: choice}, byChoice)
	if !found {
		return nil
	}
	return c.Routes[i].Positions
}

// MembersOf lists the members that a route uses.
func (s *System) MembersOf(r Route) []Node {
	all := s.Choices[r.Choice].Members
	n := len(r.Positions)
	if n > 0 && r.Positions[n-1]-r.Positions[0] == n-1 {
		return all[r.Positions[0]:][:n]
	}
	members := make([]Node, n)
	for i, p := range r.Positions {
		members[i] = all[p]
	}
	return members
}

// PositionsWhere lists the positions of the members that a choice uses. Nothing
// may change the list: the usual ones are shared, to spare allocations.
func (s *System) PositionsWhere(choice int, uses func(position int) bool) []int {
	c := &s.Choices[choice]
	var positions []int
	for p := range c.Members {
		switch {
		case !uses(p):
		case !c.Pool:
			return s.counting[p : p+1 : p+1]
		case len(positions) == p:
			positions = s.counting[: p+1 : p+1]
		default:
			positions = append(positions, p)
		}
	}
	return positions
}

// Join returns the configuration made of the configurations of separate groups.
func Join(configs []Configuration) Configuration {
	var whole Configuration
	for _, c := range configs {
		whole.Groups = append(whole.Groups, c.Groups...)
		whole.Routes = append(whole.Routes, c.Routes...)
		whole.Out = append(whole.Out, c.Out...)
	}
	whole.Sort()
	return whole
}

// Serves reports whether a group is served.
func (c Configuration) Serves(group int) bool {
	_, found := slices.BinarySearch(c.Groups, group)
	return found
}

// IsOut reports whether an entry is in Out.
func (c Configuration) IsOut(entry int) bool {
	_, found := slices.BinarySearch(c.Out, entry)
	return found
}

// Key is equal for equal configurations of one system, of one form.
func (c Configuration) Key() string {
	key := appendList(make([]byte, 0, 64), c.Groups)
	key = appendList(key, c.Out)
	for _, r := range c.Routes {
		if c.Folded || len(r.Positions) != 1 || r.Positions[0] > 0 { // the commonest route goes without saying
			key = appendList(binary.AppendUvarint(key, uint64(r.Choice)), r.Positions)
		}
	}
	return string(key)
}

func appendList(key []byte, list []int) []byte {
	key = binary.AppendUvarint(key, uint64(len(list)))
	for _, item := range list {
		key = binary.AppendUvarint(key, uint64(item))
	}
	return key
}
