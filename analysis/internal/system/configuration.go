package system

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Configuration is the served groups and the routes that their calls reach,
// each in increasing order.
type Configuration struct {
	Groups []int
	Routes []Route
}

// Route says that a choice selects the alternative at a position.
type Route struct{ Choice, Position int }

func byChoice(a, b Route) int { return cmp.Compare(a.Choice, b.Choice) }

// Configure returns the configuration in which the groups are served, and each
// choice that they reach selects the given position.
func (s *System) Configure(groups []int, position func(choice int) int) Configuration {
	config := Configuration{Groups: groups}
	s.Walk(s.Roots(groups), func(choice int) []int {
		p := position(choice)
		config.Routes = append(config.Routes, Route{choice, p})
		return s.Choices[choice].Alternatives[p : p+1]
	}, func(int) {})
	slices.SortFunc(config.Routes, byChoice)
	return config
}

// Join returns the configuration made of those of separate groups.
func Join(configs []Configuration) Configuration {
	var whole Configuration
	for _, c := range configs {
		whole.Groups, whole.Routes = append(whole.Groups, c.Groups...), append(whole.Routes, c.Routes...)
	}
	slices.Sort(whole.Groups)
	slices.SortFunc(whole.Routes, byChoice)
	return whole
}

// Serves reports whether a group is served.
func (c Configuration) Serves(group int) bool {
	_, found := slices.BinarySearch(c.Groups, group)
	return found
}

// Position returns the alternative that a choice selects, or None when the
// configuration does not reach the choice.
func (c Configuration) Position(choice int) int {
	i, found := slices.BinarySearchFunc(c.Routes, Route{Choice: choice}, byChoice)
	if !found {
		return None
	}
	return c.Routes[i].Position
}

// Key is equal for equal configurations of one system.
func (c Configuration) Key() string {
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(len(c.Groups)))
	for _, g := range c.Groups {
		key = binary.AppendUvarint(key, uint64(g))
	}
	for _, r := range c.Routes {
		if r.Position > 0 {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(r.Choice)), uint64(r.Position))
		}
	}
	return string(key)
}
