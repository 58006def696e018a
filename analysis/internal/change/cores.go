package change

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Cores proposes half as many again, twice and four times as many, for each processor at which
// requests queue. Since it may take several to make a group slow, it also doubles the cores of each pair, and of all.
func (p *Proposer) Cores() (changes []Change) {
	const mostPaired = 6 // pairs grow with the square of the processors
	hosts := slices.DeleteFunc(slices.Clone(p.resolved.Processors), func(host model.Processor) bool {
		serves := slices.ContainsFunc(p.tenants[host.Name], func(t tenant) bool { return t.Kind == model.KindTask && !t.users })
		return !serves || host.Scheduling == model.Infinite || !p.mayAlter(host.Name)
	})
	if len(hosts) > 2 {
		changes = append(changes, p.doubleCores(hosts...))
	}
	for i, host := range hosts {
		n := coresOf(host)
		name := host.Name
		if p.copies[name] > 1 {
			name = "each copy of " + name
		}
		for _, more := range slices.Compact([]int{(3*n + 1) / 2, 2 * n, 4 * n}) {
			c := Change{Idea: Idea{Kind: MoreCores}, Action: fmt.Sprintf("Give %s %d cores in place of %d", name, more, n)}
			p.setCores(&c, host, more)
			changes = append(changes, c)
		}
		for _, other := range hosts[:i] {
			if len(hosts) <= mostPaired {
				changes = append(changes, p.doubleCores(other, host))
			}
		}
	}
	return changes
}

func coresOf(host model.Processor) int { return int(host.Cores.Or(1)) }

func (p *Proposer) doubleCores(hosts ...model.Processor) Change {
	c := Change{Idea: Idea{Kind: MoreCores}}
	var names []string
	for _, host := range hosts {
		p.setCores(&c, host, 2*coresOf(host))
		names = append(names, host.Name)
	}
	c.Action = "Double the cores of " + prose.List(names, "and")
	return c
}

func (p *Proposer) setCores(c *Change, host model.Processor, n int) {
	p.setCount(c, processorRef(host.Name), cores, n)
	if host.Cost.Value > 0 {
		p.set(c, processorRef(host.Name), cost, strconv.FormatFloat(host.Cost.Value*float64(n)/float64(coresOf(host)), 'g', 10, 64))
		c.warn(costOfCores)
	}
}
