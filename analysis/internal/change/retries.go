package change

import (
	"fmt"
	"strconv"

	"mama/analysis/internal/prose"
	"mama/model"
)

// usualRetries is as many as proxies and meshes commonly make. More would add load, and save little.
const usualRetries = 2

// pool is a service, or else a replicated entry that is called directly.
type pool struct {
	name    string
	members int
}

// Retries proposes them for each pool that has none, and for all such pools together.
func (p *Proposer) Retries() (changes []Change) {
	if p.limits.ManagementOnly {
		return nil
	}
	pools := p.poolsWithoutRetries()
	for _, one := range pools {
		changes = append(changes, p.retry(one))
	}
	if len(pools) > 1 {
		changes = append(changes, p.retry(pools...))
	}
	return changes
}

func (p *Proposer) poolsWithoutRetries() (pools []pool) {
	for _, s := range p.resolved.Services {
		if members := p.memberCount(s.Pool); members > 1 && s.Retries.Times.Value == 0 && !s.Fixed {
			pools = append(pools, pool{name: s.Name, members: members})
		}
	}
	for i := range p.resolved.Tasks {
		t := &p.resolved.Tasks[i]
		for j := range t.Entries {
			if entry := t.Entries[j].Name; p.copies[t.Name] > 1 && p.calls.called[entry] && !t.Fixed {
				pools = append(pools, pool{name: entry, members: p.copies[t.Name]})
			}
		}
	}
	return pools
}

func (p *Proposer) retry(pools ...pool) Change {
	c := Change{Idea: Idea{Kind: Retry}, Application: true, Cautions: []string{safeToRepeat}}
	var names, servers []string
	most := 0
	for _, pool := range pools {
		times := min(usualRetries, pool.members-1)
		most = max(most, times)
		names = append(names, pool.name)
		servers = append(servers, p.calls.servers(pool.name)...)
		if p.calls.services[pool.name] != nil {
			p.setCount(&c, serviceRef(pool.name), retries, times)
			continue
		}
		c.Fronts = append(c.Fronts, model.Service{
			Name:    p.calls.freshName(pool.name + "-pool"),
			Pool:    []string{pool.name},
			Retries: model.Retries{Times: model.Number{Text: strconv.Itoa(times)}},
		})
	}
	c.Answers = p.beneath(servers...)
	target := prose.List(names, "or")
	if len(pools) > mostNamed {
		target = fmt.Sprintf("any of the %d pools", len(pools))
	}
	howOften := "once"
	if most > 1 {
		howOften = "up to twice"
	}
	c.Action = fmt.Sprintf("Retry a failed call to %s on another copy, %s", target, howOften)
	return c
}
