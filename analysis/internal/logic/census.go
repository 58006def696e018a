package logic

import (
	"slices"

	"mama/analysis/internal/system"
)

// Census collects the configurations of some groups from evaluated states.
type Census struct {
	// Classes come in the order first seen, and leave out the failed state.
	Classes []*Class

	sys    *system.System
	groups []int
	byKey  map[string]*Class
}

// Class is a configuration, with the probability of the walked states that gave
// it, and the number of drawn ones.
type Class struct {
	system.Configuration
	Walked float64
	Drawn  int
}

// NewCensus returns an empty census.
func NewCensus(sys *system.System, groups []int) *Census {
	return &Census{sys: sys, groups: groups, byKey: map[string]*Class{}}
}

// Sort divides the live lanes by configuration, and visits each in which some
// group is served.
func (c *Census) Sort(o *Outputs[system.Lanes], live system.Lanes, visit func(*Class, system.Lanes)) {
	for live != 0 {
		lane, alike := live&-live, live
		var served []int
		for _, g := range c.groups {
			if o.Served[g]&lane == 0 {
				alike &^= o.Served[g]
				continue
			}
			served, alike = append(served, g), alike&o.Served[g]
		}
		config := c.sys.Configure(served, func(choice int) int {
			p := slices.IndexFunc(o.Selects[choice], func(selects system.Lanes) bool { return selects&lane != 0 })
			alike &= o.Selects[choice][p]
			return p
		})
		if live &^= alike; len(served) > 0 {
			visit(c.class(config), alike)
		}
	}
}

func (c *Census) class(config system.Configuration) *Class {
	key := config.Key()
	if c.byKey[key] == nil {
		c.byKey[key] = &Class{Configuration: config}
		c.Classes = append(c.Classes, c.byKey[key])
	}
	return c.byKey[key]
}
