package change

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Copies proposes more and fewer of what the file replicates already. Where some group is
// slow, it takes larger steps too. A task with one copy is left to [Proposer.SecondCopies].
func (p *Proposer) Copies(slow bool) (changes []Change) {
	for _, host := range p.processors() {
		tenants := p.tenants[host.Name]
		if len(tenants) > 0 && p.mayScale(&host) {
			changes = append(changes, p.steps(host.Name, slow, func(n int) []Change { return p.scaleProcessor(&host, n) })...)
		}
		for _, t := range tenants {
			if p.mayCount(t) {
				changes = append(changes, p.steps(t.Name, slow && t.Kind == model.KindTask, func(n int) []Change { return p.scaleTask(t, n) })...)
			}
		}
	}
	return changes
}

func (p *Proposer) mayScale(host *model.Processor) bool {
	return p.mayAlter(host.Name) && (p.owns(host.Name) || host.Replicas.Given())
}

func (p *Proposer) mayCount(t tenant) bool {
	isReplicated := t.counted || p.processor(t.host).Replicas.Given()
	return isReplicated && (t.Kind != model.KindTask || !p.limits.ManagementOnly)
}

// steps tries one copy more and one fewer, or two where a majority calls for that.
func (p *Proposer) steps(part string, slow bool, scale func(n int) []Change) []Change {
	n := p.copies[part]
	slow = slow && !p.owns(part)
	votes := p.calls.votes(part) || slices.ContainsFunc(namesOf(p.tenants[part]), p.calls.votes)
	more := scale(n + 1)
	if len(more) == 0 || slow || votes {
		more = append(more, scale(n+2)...)
	}
	if slow && n > 2 {
		more = append(more, scale(2*n)...)
	}
	var fewer []Change
	for less := n - 1; less >= max(n-2, 1) && len(fewer) == 0; less-- {
		fewer = scale(less)
	}
	return append(more, fewer...)
}

// scaleProcessor gives a processor n copies. Tasks that count their own either keep their
// number, and so have more room, or go on filling every copy.
func (p *Proposer) scaleProcessor(host *model.Processor, n int) []Change {
	was := p.copies[host.Name]
	kept := map[string]int{host.Name: n}
	filled := map[string]int{host.Name: n}
	for _, t := range p.tenants[host.Name] {
		switch own := p.copies[t.Name]; {
		case !t.counted:
		case n < own && own <= was:
			kept[t.Name] = n
		case n > was && own == was:
			filled[t.Name] = n
		}
	}
	changes := p.recount(host.Name, host, kept)
	if len(filled) > 1 {
		changes = append(changes, p.recount(host.Name, host, filled)...)
	}
	return changes
}

// scaleTask gives a task n copies, and its processor as many where it has too few.
func (p *Proposer) scaleTask(t tenant, n int) []Change {
	host := p.processor(t.host)
	counts := map[string]int{t.Name: n}
	switch {
	case n < p.copies[t.Name] && t.Kind == model.KindAgent:
		return nil // each processor needs its own
	case n <= max(p.copies[t.host], p.copies[t.Name]):
	case !t.counted || len(p.tenants[t.host]) == 1 && p.copies[t.Name] == p.copies[t.host] && p.mayScale(host):
		return nil // scaling the processor does the same
	case p.mayScale(host):
		counts[t.host] = n
	case t.Kind != model.KindTask || host.Replicas.Given():
		return nil // copies of management never share a processor
	}
	return p.recount(t.Name, host, counts)
}

// recount sets the copies of a processor or of tasks on it. New processors also come spread over zones.
func (p *Proposer) recount(subject string, host *model.Processor, counts map[string]int) []Change {
	c := Change{Idea: Idea{MoreCopies, subject}}
	recounted, gained := p.setCounts(&c, host, counts)
	if gained[subject] < 0 {
		c.Kind = FewerCopies
	}
	if !p.mayRecount(&c, recounted) || !p.keepQuorums(&c, gained) {
		return nil
	}
	if tenants := p.tenants[host.Name]; len(tenants) == 1 {
		c.Subject = tenants[0].Name
	}
	c.Answers = p.beneath(recounted...)
	if c.Kind == FewerCopies {
		c.Action = "Cut " + p.counted(recounted, gained)
		if c.Application {
			c.warn(lessHeadroom)
		}
		return []Change{c}
	}
	c.Action = "Raise " + p.counted(recounted, gained)
	for _, part := range recounted {
		p.provideForMore(&c, part)
	}
	changes := []Change{c}
	if gained[host.Name] > 0 {
		for _, r := range p.spreads(host, counts[host.Name]) {
			spread := c
			spread.Action += ", spread over " + prose.List(r.Spread, "and")
			spread.Moves = []Relocation{r}
			spread.warn(distance)
			changes = append(changes, spread)
		}
	}
	return changes
}

// setCounts gives the parts whose number changes, which includes tasks that follow their processor, and by how much.
func (p *Proposer) setCounts(c *Change, host *model.Processor, counts map[string]int) (recounted []string, gained map[string]int) {
	gained = map[string]int{}
	note := func(part string, n int) {
		if n != p.copies[part] {
			gained[part] = n - p.copies[part]
			recounted = append(recounted, part)
		}
	}
	hosts, scaled := counts[host.Name]
	if scaled {
		p.setCount(c, processorRef(host.Name), replicas, hosts)
		note(host.Name, hosts)
	}
	for _, t := range p.tenants[host.Name] {
		if n, found := counts[t.Name]; found {
			p.setCount(c, t.Ref, replicas, n)
			note(t.Name, n)
		} else if scaled && !t.counted {
			note(t.Name, hosts)
		}
	}
	return recounted, gained
}

// mayRecount refuses to touch what is fixed, to copy a task that may keep state, and to cut what costs nothing.
func (p *Proposer) mayRecount(c *Change, recounted []string) bool {
	for _, part := range recounted {
		// A new processor comes with its agents, fixed or not.
		follows := model.Find(p.architecture.Agents, part) != nil && slices.Contains(recounted, p.sites[part])
		if p.keepsItsCopies(part) && !follows || p.isLone(part) {
			return false
		}
	}
	if c.Kind == FewerCopies && !slices.ContainsFunc(recounted, p.hasCost) {
		return false
	}
	return !c.Application || !p.limits.ManagementOnly
}

// provideForMore notes what more copies of one part assume, and what they may need.
func (p *Proposer) provideForMore(c *Change, part string) {
	if p.calls.hasFixedNeed(part) {
		c.warn(fixedNeed)
	}
	if p.calls.hasFixedNeed(part) || p.calls.votes(part) {
		c.unwatched = append(c.unwatched, part) // it may have had no copy to spare
	}
	if p.decidesAlone(part) && p.copies[part] == 1 && p.news().risksSplitBrain(p.touching[part]) {
		c.warn(splitBrain)
	}
}

// decidesAlone reports whether a part is a manager that is in no quorum.
func (p *Proposer) decidesAlone(part string) bool {
	return model.Find(p.architecture.Managers, part) != nil && len(p.quorumsOf(part)) == 0
}

// counted gives "store and etcd from 1 copy to 3".
func (p *Proposer) counted(parts []string, gained map[string]int) string {
	var clauses []string
	for len(parts) > 0 {
		from := p.copies[parts[0]]
		by := gained[parts[0]]
		alike := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return p.copies[part] != from || gained[part] != by })
		clauses = append(clauses, fmt.Sprintf("%s from %s to %d", prose.List(alike, "and"), copiesText(from), from+by))
		parts = without(parts, alike...)
	}
	return strings.Join(clauses, ", and ")
}

func copiesText(n int) string {
	if n == 1 {
		return "1 copy"
	}
	return fmt.Sprintf("%d copies", n)
}
