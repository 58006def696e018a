package change

import (
	"fmt"
	"slices"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Rezonings proposes to spread a processor's copies over zones, or to take a plain processor
// of the management to another.
func (p *Proposer) Rezonings() (changes []Change) {
	for _, host := range p.processors() {
		if !p.mayAlter(host.Name) {
			continue
		}
		propose := func(action string, r Relocation) {
			changes = append(changes, Change{
				Idea:        Idea{Rezone, host.Name},
				Action:      action,
				Cautions:    []string{distance},
				Answers:     slices.Concat(host.Zones, host.Spread),
				Application: !p.owns(host.Name),
				Moves:       []Relocation{r},
			})
		}
		for _, r := range p.spreads(&host, p.copies[host.Name]) {
			propose(fmt.Sprintf("Spread the %s of %s over %s", copiesText(p.copies[host.Name]), host.Name, prose.List(r.Spread, "and")), r)
		}
		if p.copies[host.Name] > 1 || !p.owns(host.Name) {
			continue
		}
		for _, zone := range host.Zones {
			for _, other := range p.siblings(&host, zone)[1:] {
				propose(fmt.Sprintf("Move the processor %s from %s to %s", host.Name, zone, other),
					Relocation{Of: processorRef(host.Name), Zones: append(without(host.Zones, zone), other), Spread: host.Spread})
			}
		}
	}
	return changes
}

// spreads lists the ways to lay n copies of a processor over more zones than they would lie in.
func (p *Proposer) spreads(host *model.Processor, n int) (ways []Relocation) {
	if len(host.Spread) > 0 {
		wider := slices.Concat(host.Spread, without(p.siblings(host, host.Spread[0]), host.Spread...))
		if wider = wider[:min(len(wider), n)]; len(wider) > len(host.Spread) {
			ways = append(ways, Relocation{Of: processorRef(host.Name), Zones: host.Zones, Spread: wider})
		}
		return ways
	}
	for _, zone := range host.Zones {
		if all := p.siblings(host, zone); min(len(all), n) > 1 {
			ways = append(ways, Relocation{Of: processorRef(host.Name), Zones: without(host.Zones, zone), Spread: all[:min(len(all), n)]})
		}
	}
	return ways
}

// siblings lists a zone, and then the zones that a processor could lie in instead: the others of a
// spread that has it, and any that hold processors and do not overlap it. A fixed zone has none, and is none.
func (p *Proposer) siblings(host *model.Processor, zone string) []string {
	if p.fixed[zone] {
		return []string{zone}
	}
	var spreadWith, overlapping, places []string
	for _, other := range p.processors() {
		all := slices.Concat(other.Zones, other.Spread)
		places = append(places, all...)
		if slices.Contains(other.Spread, zone) {
			spreadWith = append(spreadWith, other.Spread...)
			overlapping = append(overlapping, other.Zones...)
		} else if slices.Contains(other.Zones, zone) {
			overlapping = append(overlapping, all...)
		}
	}
	barred := slices.Concat(overlapping, p.otherSites(host.Name), p.causesWithoutPlace(places))
	siblings := []string{zone}
	for _, z := range p.typed.Zones {
		inSpread := slices.Contains(spreadWith, z.Name) && !slices.Contains(host.Zones, z.Name)
		if z.Name != zone && !z.Fixed && (inSpread || !slices.Contains(barred, z.Name)) {
			siblings = append(siblings, z.Name)
		}
	}
	return siblings
}

// causesWithoutPlace lists the zones that hold tasks or connectors. Unless it holds a processor
// too, such a zone is no place, but some other shared cause.
func (p *Proposer) causesWithoutPlace(places []string) (zones []string) {
	for i := range p.typed.Tasks {
		zones = appendNew(zones, p.typed.Tasks[i].Zones...)
	}
	for _, t := range slices.Concat(p.architecture.Agents, p.architecture.Managers) {
		zones = appendNew(zones, t.Zones...)
	}
	for i := range p.architecture.Connectors {
		zones = appendNew(zones, p.architecture.Connectors[i].Zones...)
	}
	return without(zones, places...)
}

// otherSites lists the zones of the other processors that serve the same services as one. Such a
// zone is another site, with servers and times of its own.
func (p *Proposer) otherSites(processor string) (zones []string) {
	for _, s := range p.resolved.Services {
		var hosts []string
		for _, task := range p.calls.servers(s.Name) {
			hosts = appendNew(hosts, p.sites[task])
		}
		if !slices.Contains(hosts, processor) {
			continue
		}
		for _, other := range without(hosts, processor) {
			host := p.processor(other)
			zones = appendNew(zones, slices.Concat(host.Zones, host.Spread)...)
		}
	}
	return zones
}
