package change

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Replicas copies a manager, with its connectors and its votes, onto new processors like its
// own and onto each other. It adds two at once where one would make a majority even. A manager
// on replicated processors of the management's own is left to [Proposer.Copies].
func (p *Proposer) Replicas(manager model.ManagementTask) iter.Seq[Change] {
	return func(yield func(Change) bool) {
		if p.owns(manager.Processor) && p.processor(manager.Processor).Replicas.Given() {
			return
		}
		offer := func(c Change) bool { return p.news().goesRoundFixed(c.Add.Connectors) || yield(c) }
		more := 1
		if !p.keepQuorums(new(Change), map[string]int{manager.Name: 1}) {
			more = 2
		}
		if p.bound(manager.Name) || !p.keepQuorums(new(Change), map[string]int{manager.Name: more}) {
			return
		}
		for _, host := range p.likeProcessors(manager, more) {
			if !offer(p.replicate(manager, &host, seat{host: host.Name, copies: more})) {
				return
			}
		}
		var singles []seat
		for _, host := range p.hosts(manager) {
			var ways [][]seat
			for _, s := range p.seats(host, more) {
				ways = append(ways, []seat{s})
			}
			if more == 2 && len(ways) == 0 {
				single := seat{host: host, copies: 1}
				for _, other := range singles {
					ways = append(ways, []seat{other, single})
				}
				singles = append(singles, single)
			}
			for _, seats := range ways {
				if !offer(p.replicate(manager, nil, seats...)) {
					return
				}
			}
		}
	}
}

// likeProcessors lists new ones like a manager's own, in its zone and in each other. It gives
// none where more copies of its own would do the same.
func (p *Proposer) likeProcessors(manager model.ManagementTask, copies int) []model.Processor {
	own := *p.processor(manager.Processor)
	follows := func(t tenant) bool { return t.Name != manager.Name && !t.counted }
	if own.Fixed || p.mayScale(&own) && !manager.Replicas.Given() && !slices.ContainsFunc(p.tenants[own.Name], follows) {
		return nil
	}
	like := own
	like.Name = p.names.Afresh().Like(own.Name)
	like.Replicas = model.Number{}
	like.Spread = nil
	if copies > 1 {
		like.Replicas = model.Number{Text: strconv.Itoa(copies)}
	}
	var zones []string
	if len(own.Spread) > 0 {
		zones = p.siblings(&own, own.Spread[0])
	} else if len(own.Zones) > 0 {
		zones = p.siblings(&own, own.Zones[0])
		like.Zones = own.Zones[1:]
	}
	if len(zones) == 0 {
		return []model.Processor{like}
	}
	ways := make([]model.Processor, len(zones))
	for i, zone := range zones {
		ways[i] = like
		if copies > 1 && len(zones) > 1 {
			ways[i].Spread = []string{zone, zones[(i+1)%len(zones)]}
		} else {
			ways[i].Zones = append([]string{zone}, like.Zones...)
		}
	}
	return ways
}

// replicate adds a manager like another in each seat, which is on the new processor if there is one.
func (p *Proposer) replicate(manager model.ManagementTask, processor *model.Processor, seats ...seat) Change {
	c := Change{Idea: Idea{Replicate, manager.Name}, Answers: p.beneath(manager.Name)}
	names := p.names.Afresh()
	added := 0
	var replicas, places, quorums []string
	for _, s := range seats {
		replica := manager
		replica.Name = names.Like(manager.Name)
		replica.Processor = s.host
		replica.Replicas.Text, replica.Offset.Text = p.numbers(s)
		c.Add.Managers = append(c.Add.Managers, replica)
		added += s.copies
		replicas = append(replicas, replica.Name)
		places = append(places, p.placeOf(s))
		for _, k := range p.touching[manager.Name] {
			if k.From == manager.Name {
				k.From = replica.Name
			} else {
				k.To = replica.Name
			}
			if !p.watchesOwn(k, s.host) {
				k.Name = names.Fresh("c")
				c.Add.Connectors = append(c.Add.Connectors, k)
			}
		}
	}
	for _, q := range p.quorumsOf(manager.Name) {
		quorums = append(quorums, q.Name)
		for _, name := range replicas {
			c.Join = append(c.Join, model.Ref{Kind: model.KindQuorumMember, Name: name, Owner: q.Name})
		}
	}
	p.keepQuorums(&c, map[string]int{manager.Name: added})
	c.Cautions = p.cautionsOn(seats...)
	if len(quorums) == 0 && p.news().risksSplitBrain(c.Add.Connectors) {
		c.warn(splitBrain)
	}
	if processor != nil {
		c.Add.Processors = []model.Processor{*processor}
		places = []string{newProcessors(processor, added, manager.Processor)}
	}
	c.Action = fmt.Sprintf("Replicate the manager %s as %s, on %s", manager.Name, prose.List(replicas, "and"), prose.List(places, "and"))
	if len(quorums) > 0 {
		c.Action += ", to vote in " + prose.List(quorums, "and")
	}
	return c
}

func newProcessors(processor *model.Processor, copies int, like string) string {
	text := "a new processor like " + like
	if copies > 1 {
		text = prose.Number(copies) + " new processors like " + like
	}
	if zones := slices.Concat(processor.Spread, processor.Zones); len(zones) > 0 {
		text += " in " + prose.List(zones, "and")
	}
	return text
}
