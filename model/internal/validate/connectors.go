package validate

import (
	"mama/model/internal/schema"
)

func (c *checker) connector(connector *schema.Connector, at schema.Path, space namespace) {
	end := func(key, name string) (schema.Part, bool) {
		p, ok := space.parts[name]
		if name == "" {
			c.fail(at, "%s needs a %q part", connector.Name, key)
		} else if !ok {
			candidates := space.names(func(k schema.Kind) bool { return k.IsTask() || k == schema.KindProcessor })
			c.fail(at.With(key), "%s", c.Unknown("part", name, candidates, "name a task or a processor of the application or of this architecture"))
		}
		return p, ok && name != ""
	}
	from, hasFrom := end("from", connector.From)
	to, hasTo := end("to", connector.To)
	switch connector.Type {
	case schema.AliveWatch, schema.StatusWatch, schema.Notify:
	case "":
		c.fail(at, "%s needs a type: alive-watch, status-watch or notify", connector.Name)
	default:
		c.fail(at.With("type"), "unknown connector type %q; use alive-watch, status-watch or notify", connector.Type)
	}
	if connector.Type == schema.Notify && connector.Hang.Given() {
		c.warn(at.With("hang"), "hang is a watch's time to notice one, and %s only passes news on; put it on the watch, or remove it", connector.Name)
	}
	if !hasFrom || !hasTo {
		return
	}
	if err := schema.ConnectorFault(connector.Type, from.Ref(), to.Ref(), space.placed[connector.To].Copies > 0); err != nil {
		c.fail(at, "%s: %v", connector.Name, err)
		return
	}
	if connector.Withdraws && !schema.CanWithdraw(connector.Type, from.Kind, to.Kind) {
		c.fail(at.With("withdraws"), "%s withdraws the tasks of a silent agent, so it must be a watch from one agent or manager to another", connector.Name)
	}
	c.pairs(connector, at, space.placed)
	if to.Kind == schema.KindTask && c.model.LooksBackwards(at[1], *connector) {
		c.warn(at, "%s has %s watch %s, which is of no use to it; a connector points the way that news travels, so reverse it", connector.Name, connector.To, connector.From)
	}
	if *to.Host == connector.From && (connector.Local || space.placed[connector.From].Copies <= 1) {
		c.warn(at, "%s watches %s, the processor that it runs on, and so stops just when it has news; watch it from another processor", connector.To, connector.From)
	}
}
