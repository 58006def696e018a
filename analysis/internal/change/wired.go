package change

import (
	"slices"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// NeedsWiring reports whether a change is whole only after [Proposer.Wired].
func (c *Change) NeedsWiring() bool { return len(c.unwatched) > 0 }

// Wired adds to new copies the connectors that they need, given the design that they lead to. A
// caller needs no news of a lone server, but does once there are two. It is safe for concurrent use.
func (p *Proposer) Wired(c Change, typed *model.Model, sys *system.System) Change {
	unwatched := c.unwatched
	c.unwatched = nil
	if sys.Perfect {
		return c
	}
	after := NewProposer(typed, sys, p.limits)
	needs := slices.DeleteFunc(slices.Clone(after.needs()), func(need wiring.Need) bool { return !after.concerns(need, unwatched) })
	if c.witnessOf != "" && len(needs) > 0 {
		after.addWatchdog(&c, needs)
		return c
	}
	var links []wiring.Link
	for _, need := range needs {
		_, remedy := after.linker().Gap(need)
		links = appendNew(links, linksOf(remedy)...)
	}
	c.Add.Connectors = after.connectorsFor(links)
	watched := c.standbys
	if len(links) > 0 {
		watched = unwatched
	}
	if watchers := after.watchersOf(watched, c.Add.Connectors); len(watchers) > 0 {
		c.Action += ", watched by " + prose.List(watchers, "and")
	}
	return c
}

// addWatchdog meets some needs through a new manager, on a processor of its own.
func (p *Proposer) addWatchdog(c *Change, needs []wiring.Need) {
	witness := model.Processor{Name: p.names.Free("witness"), Failure: p.processor(c.witnessOf).Failure}
	watchdog := model.ManagementTask{Name: p.names.Free("watchdog"), Processor: witness.Name}
	var links []wiring.Link
	for _, component := range p.componentsOf(needs...) {
		links = append(links, wiring.Link{Type: model.AliveWatch, From: component, To: watchdog.Name})
	}
	for _, need := range needs {
		links = appendNew(links, wiring.Link{Type: model.Notify, From: watchdog.Name, To: need.Task})
	}
	c.Add.Processors = []model.Processor{witness}
	c.Add.Managers = []model.ManagementTask{watchdog}
	c.Add.Connectors = p.connectorsFor(links)
	for i := range c.Add.Connectors {
		if k := &c.Add.Connectors[i]; k.BlindToHangs() { // like the watch that the host's own manager has
			k.Hang.Text = written(wiring.UsualTimeout).Text
		}
	}
	c.Action += ", watched from a third machine"
	c.warn(thirdMachine)
}

// concerns reports whether a need is for news of any of some tasks, or of their processors.
func (p *Proposer) concerns(need wiring.Need, tasks []string) bool {
	components := p.componentsOf(need)
	return slices.ContainsFunc(tasks, func(task string) bool {
		return slices.Contains(components, task) || slices.Contains(components, p.sites[task])
	})
}

// watchersOf names the tasks that would watch some others, or their processors, given some new connectors.
func (p *Proposer) watchersOf(tasks []string, added []model.Connector) (watchers []string) {
	for _, k := range slices.Concat(p.architecture.Connectors, added) {
		watched := func(task string) bool { return k.From == task || k.From == p.sites[task] }
		if k.Type.Watches() && slices.ContainsFunc(tasks, watched) {
			watchers = appendNew(watchers, k.To)
		}
	}
	return watchers
}
