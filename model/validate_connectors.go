package model

import (
	"fmt"
	"slices"
)

func (c *checker) connector(connector *Connector, at path, space namespace) {
	end := func(key, name string) (part, bool) {
		p, ok := space.parts[name]
		if name == "" {
			c.fail(at, "%s needs a %q part", connector.Name, key)
		} else if !ok {
			candidates := space.names(func(k Kind) bool { return k.isTask() || k == KindProcessor })
			c.fail(at.with(key), "%s", c.unknown("part", name, candidates, "name a task or a processor of the application or of this architecture"))
		}
		return p, ok && name != ""
	}
	from, hasFrom := end("from", connector.From)
	to, hasTo := end("to", connector.To)
	switch connector.Type {
	case AliveWatch, StatusWatch, Notify:
	case "":
		c.fail(at, "%s needs a type: alive-watch, status-watch or notify", connector.Name)
	default:
		c.fail(at.with("type"), "unknown connector type %q; use alive-watch, status-watch or notify", connector.Type)
	}
	if connector.Type == Notify && connector.Hang.Given() {
		c.warn(at.with("hang"), "hang is a watch's time to notice one, and %s only passes news on; put it on the watch, or remove it", connector.Name)
	}
	if !hasFrom || !hasTo {
		return
	}
	if err := connectorFault(connector.Type, from.ref(), to.ref(), space.placed[connector.To].copies > 0); err != nil {
		c.fail(at, "%s: %v", connector.Name, err)
		return
	}
	c.pairs(connector, at, space.placed)
	if to.kind == KindTask && c.model.LooksBackwards(at[1], *connector) {
		c.warn(at, "%s has %s watch %s, which is of no use to it; a connector points the way that news travels, so reverse it", connector.Name, connector.To, connector.From)
	}
	if *to.host == connector.From && (connector.Local || space.placed[connector.From].copies <= 1) {
		c.warn(at, "%s watches %s, the processor that it runs on, and so stops just when it has news; watch it from another processor", connector.To, connector.From)
	}
}

// LooksBackwards reports whether a watch was probably drawn from the watcher to the watched: it
// leads to an application task that can neither use its news nor pass it on.
func (m *Model) LooksBackwards(architecture string, c Connector) bool {
	if c.Type == Notify {
		return false
	}
	a, watcher := m.Architecture(architecture), m.Task(c.To)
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
	t.eachCallList(func(calls *[]Call) { count += len(*calls) })
	return count > 0
}

// connectorFault says why no such connector can be drawn, or is nil.
func connectorFault(kind ConnectorType, from, to Ref, replicated bool) error {
	switch {
	case to.Kind == KindProcessor:
		return fmt.Errorf("%s is a processor, which can only be watched; lead the connector to a task", to.Name)
	case !to.Kind.isTask():
		return fmt.Errorf("%s is %s; lead the connector to a task", to.Name, to.Kind.withArticle())
	case !from.Kind.isTask() && from.Kind != KindProcessor:
		return fmt.Errorf("%s is %s; start the connector at a task or a processor", from.Name, from.Kind.withArticle())
	case from.Kind == KindProcessor && kind == Notify:
		return fmt.Errorf("%s is a processor, which cannot notify; use an alive-watch", from.Name)
	case from == to && !replicated:
		return fmt.Errorf("%s always knows about itself; lead the connector to another task", to.Name)
	}
	return nil
}
