package system

import (
	"slices"

	"mama/model"
)

// dependencies lists the distinct targets of an entry's calls of every kind.
func dependencies(t *model.Task, e *model.Entry) []string {
	calls := slices.Concat(e.Forwards, e.Calls, e.Sends, e.Phase2.Calls, e.Phase2.Sends, e.Phase3.Calls, e.Phase3.Sends)
	reached := []string{e.Start}
	for i := 0; i < len(reached); i++ {
		at := slices.IndexFunc(t.Activities, func(a model.Activity) bool { return a.Name == reached[i] })
		if at < 0 || slices.Index(reached, reached[i]) < i {
			continue
		}
		a := &t.Activities[at]
		calls = slices.Concat(calls, a.Calls, a.Sends)
		reached = append(append(reached, a.Next), a.Fork...)
		for _, b := range slices.Concat(a.Choose, a.Loop) {
			reached = append(reached, b.Activity)
		}
	}
	var names []string
	for _, c := range calls {
		names = append(names, c.Target)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
