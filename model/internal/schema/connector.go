package schema

import (
	"fmt"
	"slices"
)

// LooksBackwards reports whether a watch was probably drawn from the watcher to the watched: it
// leads to an application task that can neither use its news nor pass it on.
func (m *Model) LooksBackwards(architecture string, c Connector) bool {
	if c.Type == Notify {
		return false
	}
	a := m.Architecture(architecture)
	watcher := m.Task(c.To)
	if a == nil || watcher == nil {
		return false
	}
	useless := false
	if watched := m.Task(c.From); watched != nil {
		useless = watched.makesCalls() && !watcher.makesCalls()
	} else if m.ManagementTask(architecture, c.From) != nil {
		useless = c.Type == AliveWatch || !watcher.makesCalls()
	}
	return useless && !slices.ContainsFunc(a.Connectors, func(on Connector) bool { return on.From == c.To && on.Type != AliveWatch })
}

func (t *Task) makesCalls() bool {
	count := 0
	t.EachCallList(func(calls *[]Call) { count += len(*calls) })
	return count > 0
}

// ConnectorFault says why no such connector can be drawn, or is nil.
func ConnectorFault(kind ConnectorType, from, to Ref, replicated bool) error {
	switch {
	case to.Kind == KindProcessor:
		return fmt.Errorf("%s is a processor, which can only be watched; lead the connector to a task", to.Name)
	case !to.Kind.IsTask():
		return fmt.Errorf("%s is %s; lead the connector to a task", to.Name, to.Kind.WithArticle())
	case !from.Kind.IsTask() && from.Kind != KindProcessor:
		return fmt.Errorf("%s is %s; start the connector at a task or a processor", from.Name, from.Kind.WithArticle())
	case from.Kind == KindProcessor && kind == Notify:
		return fmt.Errorf("%s is a processor, which cannot notify; use an alive-watch", from.Name)
	case from == to && !replicated:
		return fmt.Errorf("%s always knows about itself; lead the connector to another task", to.Name)
	}
	return nil
}
