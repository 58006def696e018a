package logic

import (
	"mama/analysis/internal/rules"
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
	// Down is left to the caller, for a state that gives it.
	Down []int
}

// NewCensus returns an empty census.
func NewCensus(sys *system.System, groups []int) *Census {
	return &Census{sys: sys, groups: groups, byKey: map[string]*Class{}}
}

// Sort divides the live lanes by configuration, and visits each in which some
// group is served.
func (c *Census) Sort(o *Outputs[rules.Lanes], live rules.Lanes, visit func(*Class, rules.Lanes)) {
	for live != 0 {
		lane := live & -live
		alike := live
		// holds reads the one lane, and leaves in alike only those that agree with it.
		holds := func(lanes rules.Lanes) bool {
			if lanes&lane == 0 {
				alike &^= lanes
				return false
			}
			alike &= lanes
			return true
		}
		config := o.Configuration(c.sys, c.groups, holds)
		live &^= alike
		if len(config.Groups) > 0 {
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
