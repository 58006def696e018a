package answers

import (
	"slices"

	"mama/analysis/findings"
)

// scenario is the failures of a what-if, named as in Web.1 or Web.1:hang. It never changes.
type scenario struct {
	steps []string
	// together says that they all happen at once, and not in order.
	together bool
}

// toggled restores a part if anything has befallen it, and otherwise adds the event as the last step.
// An original stands for all its copies, so restoring one of them leaves the rest down.
func (s scenario) toggled(name string, event findings.Event, copies map[string][]string) scenario {
	next := scenario{together: s.together}
	restored := false
	for _, step := range s.steps {
		part, its := findings.EventOf(step)
		switch {
		case part == name:
			restored = true
		case slices.Contains(copies[part], name):
			restored = true
			for _, other := range copies[part] {
				if other != name {
					next.steps = append(next.steps, other+its.Suffix())
				}
			}
		case !slices.Contains(copies[name], part):
			next.steps = append(next.steps, step)
		}
	}
	if !restored {
		next.steps = append(next.steps, name+event.Suffix())
	}
	return next
}

// clicked is like toggled, but on a stack of copies it takes the first, which opens the stack, or else restores them all.
func (s scenario) clicked(name string, event findings.Event, copies map[string][]string) scenario {
	stack := copies[name]
	if len(stack) == 0 {
		return s.toggled(name, event, copies)
	}
	others := slices.DeleteFunc(slices.Clone(s.steps), func(step string) bool {
		part, _ := findings.EventOf(step)
		return part == name || slices.Contains(stack, part)
	})
	if len(others) == len(s.steps) {
		return s.toggled(stack[0], event, copies)
	}
	return scenario{steps: others, together: s.together}
}
