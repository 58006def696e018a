package change

import (
	"fmt"
	"slices"

	"mama/model"
)

// Removals proposes to take away each manager, agent and empty processor that has a cost. It
// spares voters: a vote rests on what the voter knows, which the analysis leaves out. It
// proposes nothing while a minpath is missing, since parts may be idle only for want of that.
func (p *Proposer) Removals() (changes []Change) {
	propose := func(c Change, what string) {
		c.Action = "Remove " + what + ", which earns nothing"
		if len(p.quorumsOf(c.Subject)) == 0 && p.savesCost(&c) && !p.removesFixed(&c) {
			changes = append(changes, c)
		}
	}
	for _, t := range p.architecture.Managers {
		propose(p.dismissal(managerRef(t)), "the manager "+t.Name)
	}
	for _, t := range p.architecture.Agents {
		propose(p.dismissal(agentRef(t)), "the agent "+t.Name)
	}
	for _, processor := range p.architecture.Processors {
		if len(p.tenants[processor.Name]) == 0 {
			c := Change{Idea: Idea{Remove, processor.Name}}
			p.remove(&c, processorRef(processor.Name))
			propose(c, "the processor "+processor.Name)
		}
	}
	if len(changes) == 0 || p.lacksMinpath() {
		return nil
	}
	return changes
}

func (p *Proposer) lacksMinpath() bool {
	for _, need := range p.needs() {
		if unheard, _ := p.linker().Gap(need); len(unheard) > 0 {
			return true
		}
	}
	return false
}

// Dismissals proposes to take away each manager that makes a majority even, and has a cost.
func (p *Proposer) Dismissals() (changes []Change) {
	for _, t := range p.architecture.Managers {
		quorums := p.quorumsOf(t.Name)
		c := p.dismissal(managerRef(t))
		if len(quorums) == 0 || !p.savesCost(&c) || p.removesFixed(&c) || !p.keepQuorums(&c, map[string]int{t.Name: -p.copies[t.Name]}) {
			continue
		}
		c.Idea = Idea{FewerCopies, quorums[0].Name}
		c.Action = fmt.Sprintf("Remove the manager %s, and its vote in %s", t.Name, quorums[0].Name)
		changes = append(changes, c)
	}
	return changes
}

func (p *Proposer) savesCost(c *Change) bool {
	return slices.ContainsFunc(c.Remove, func(part model.Ref) bool { return p.hasCost(part.Name) })
}

func (p *Proposer) hasCost(part string) bool {
	architecture := p.sys.Architecture
	if t := p.calls.tasks[part]; t != nil {
		return t.Cost.Value > 0
	}
	if t := p.resolved.ManagementTask(architecture, part); t != nil {
		return t.Cost.Value > 0
	}
	host := p.resolved.Processor(architecture, part)
	return host != nil && host.Cost.Value > 0
}

func (p *Proposer) dismissal(task model.Ref) Change {
	c := Change{Idea: Idea{Remove, task.Name}}
	p.remove(&c, task)
	p.vacate(&c, p.sites[task.Name])
	return c
}

// vacate removes a processor of the architecture's own that one task was alone on.
func (p *Proposer) vacate(c *Change, processor string) {
	if len(p.tenants[processor]) <= 1 && p.owns(processor) {
		p.remove(c, processorRef(processor))
	}
}

func (p *Proposer) remove(c *Change, part model.Ref) {
	c.Remove = append(c.Remove, part)
	for _, k := range p.touching[part.Name] {
		c.Remove = appendNew(c.Remove, connectorRef(k))
	}
}
