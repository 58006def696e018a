package survey

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/system"
	"mama/model"
)

// order ranks the parts that can go down, the ones that others depend on first.
type order struct {
	sys *system.System
	// parts leaves out planned stops, and the parts that are never or always down. rank leads back.
	parts, rank []int
	// hazards[r] sums -log(1 - failure) over the parts before rank r.
	hazards []float64
}

func newOrder(sys *system.System) *order {
	kinds := []model.Kind{model.KindZone, model.KindProcessor, model.KindManager, model.KindAgent, model.KindConnector, model.KindTask}
	place := func(part int) int { return slices.Index(kinds, sys.Parts[sys.Parts[part].Owner].Kind) }
	o := &order{sys: sys, rank: slices.Repeat([]int{system.None}, len(sys.Parts)), hazards: []float64{0}}
	o.parts = slices.DeleteFunc(slices.Clone(sys.Fallible), func(part int) bool { return !isUncertain(&sys.Parts[part]) })
	slices.SortStableFunc(o.parts, func(a, b int) int { return cmp.Compare(place(a), place(b)) })
	for r, part := range o.parts {
		o.rank[part] = r
		o.hazards = append(o.hazards, o.hazards[r]+o.hazard(r))
	}
	return o
}

func isUncertain(p *system.Part) bool { return p.Failure > 0 && p.Failure < 1 }

func (o *order) hazard(rank int) float64 { return -math.Log1p(-o.sys.Parts[o.parts[rank]].Failure) }

// draw appends the ranks that are down in a random state.
func (o *order) draw(random *rand.Rand, ranks []int) []int {
	for at := random.ExpFloat64(); at < o.hazards[len(o.parts)]; at += random.ExpFloat64() {
		ranks = append(ranks, sort.SearchFloat64s(o.hazards[1:], at))
	}
	return ranks
}

// circle is some parts, by rank and in order, that bear on one another.
type circle []int

func (o *order) circleOf(components []int) (c circle) {
	for _, component := range components {
		for _, part := range [...]int{component, o.sys.Parts[component].Hang} {
			if part != system.None && o.rank[part] != system.None {
				c = append(c, o.rank[part])
			}
		}
	}
	slices.Sort(c)
	return slices.Compact(c)
}

// boost fails so many more parts of a circle, on average, than chance would.
type boost struct {
	circle
	failures float64
}

// tilt is one way to draw the other failures that go with a given one.
type tilt []boost

// proposal makes failures that bear on a given one common, as importance sampling does. It picks among
// a few tilts, one of which changes nothing, so no weight is above their number.
type proposal struct {
	*order
	layout              *cohort.Layout
	zones, hubs, scarce circle
	hubStops            []int
	// zoneFailures is the boost of the zones. It is small where each takes thousands of copies, and so is dear to follow.
	zoneFailures float64
	// rivals lists, for each family of tasks, the families that share a service with it.
	rivals [][]int
	kin    map[int]*kin
}

// kin is the tasks that can stand in for the copies of one, and their processors.
type kin struct {
	tasks, hosts circle
	stops        []int
}

func newProposal(layout *cohort.Layout) *proposal {
	const (
		mostScarce = 3   // copies, of which a few failures can take all
		cheapZone  = 100 // tasks in a zone that cost about as much to follow as a draw does anyway
	)
	sys := layout.System()
	p := &proposal{order: newOrder(sys), layout: layout, rivals: rivalsOf(sys), kin: map[int]*kin{}}
	var zones, hubs, scarce []int
	largestZone := 1
	for i := range sys.Parts {
		switch part := &sys.Parts[i]; {
		case part.Kind == model.KindZone:
			zones = append(zones, i)
			largestZone = max(largestZone, tasksIn(layout, i))
		case part.Host != system.None && layout.RelaysAfar(i):
			hubs = slices.Concat(append(hubs, i, part.Host), p.fallibleConnectors(i))
		case part.Kind == model.KindTask && len(sys.Families[part.Family]) <= mostScarce:
			scarce = append(scarce, i, part.Host)
		}
	}
	p.zones = p.circleOf(zones)
	p.hubs = p.circleOf(hubs)
	p.scarce = p.circleOf(scarce)
	p.hubStops = p.stopsOf(hubs)
	p.zoneFailures = min(1, cheapZone/float64(largestZone))
	return p
}

func tasksIn(layout *cohort.Layout, zone int) (count int) {
	for _, part := range layout.InZone(zone) {
		count += 1 + len(layout.Guests(part))
	}
	return count
}

func (p *proposal) fallibleConnectors(part int) []int {
	connectors := slices.Concat(p.sys.Parts[part].In, p.sys.Parts[part].Out)
	return slices.DeleteFunc(connectors, func(k int) bool { return p.rank[k] == system.None })
}

func (p *proposal) stopsOf(components []int) (stops []int) {
	for _, c := range components {
		if stop := p.sys.Parts[c].Stop; stop != system.None {
			stops = append(stops, stop)
		}
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

func rivalsOf(sys *system.System) [][]int {
	rivals := make([][]int, len(sys.Families))
	seen := make([]bool, sys.Stems)
	for i := range sys.Choices {
		if seen[sys.Choices[i].Stem] {
			continue
		}
		seen[sys.Choices[i].Stem] = true
		var families []int
		for _, e := range sys.Servers(system.ChoiceNode(i)) {
			families = append(families, sys.Parts[sys.Entries[e].Task].Family)
		}
		families = slices.Compact(families)
		for _, f := range families {
			rivals[f] = append(rivals[f], families...)
		}
	}
	return rivals
}

func (p *proposal) kinOf(component int) *kin {
	family := p.sys.Parts[component].Family
	if p.kin[family] == nil {
		var tasks, hosts []int
		for _, f := range slices.Compact(slices.Sorted(slices.Values(with(p.rivals[family], family)))) {
			for _, task := range p.sys.Families[f] {
				tasks = append(tasks, task)
				if host := p.sys.Parts[task].Host; host != system.None {
					hosts = append(hosts, host)
				}
			}
		}
		p.kin[family] = &kin{tasks: p.circleOf(tasks), hosts: p.circleOf(hosts), stops: p.stopsOf(slices.Concat(tasks, hosts))}
	}
	return p.kin[family]
}

// subjectOf picks the component whose stand-ins matter when one is down: for a processor, one of its tasks.
func (p *proposal) subjectOf(component int, random *rand.Rand) int {
	if guests := p.layout.Guests(component); len(guests) > 0 {
		return guests[random.IntN(len(guests))]
	}
	return component
}

// tiltsFor gives the tilts for a component: none, towards running out of stand-ins, towards
// silence, and towards a little of each with the parts that have few copies.
func (p *proposal) tiltsFor(component int, kin *kin) []tilt {
	zones := boost{p.zones, p.zoneFailures}
	if p.sys.Parts[component].Kind == model.KindZone {
		zones.failures = 1
	}
	cell := p.fallibleConnectors(component)
	if host := p.sys.Parts[component].Host; host != system.None {
		for _, task := range p.layout.Guests(host) {
			if p.layout.Relays(task) {
				cell = append(append(cell, task), p.fallibleConnectors(task)...)
			}
		}
	}
	relays := p.circleOf(cell)
	const some = 0.4 // of each, so that a few come together
	return []tilt{
		nil,
		{{kin.tasks, 1}, {kin.hosts, 1}, zones},
		{{relays, 1}, {p.hubs, 1}, zones},
		{{p.scarce, 1}, {kin.tasks, some}, {kin.hosts, some}, {relays, some}, {p.hubs, some}, zones},
	}
}

// drawFrom gives the ranks that are down under one of some tilts, in order, leaving one out.
func (p *proposal) drawFrom(tilts []tilt, leftOut int, random *rand.Rand) []int {
	ranks := p.draw(random, nil)
	for _, b := range tilts[random.IntN(len(tilts))] {
		for at := random.ExpFloat64(); at < b.failures && len(b.circle) > 0; at += random.ExpFloat64() {
			ranks = append(ranks, b.circle[random.IntN(len(b.circle))])
		}
	}
	slices.Sort(ranks)
	return slices.DeleteFunc(slices.Compact(ranks), func(r int) bool { return r == leftOut })
}

// likelihood is how much more probable some ranks' being down is by chance than by the tilts. It
// counts only the parts below a rank, and not the one left out.
func (p *proposal) likelihood(tilts []tilt, ranks []int, below, leftOut int) float64 {
	var sum float64
	for _, t := range tilts {
		var added float64
		for _, b := range t {
			counted, _ := slices.BinarySearch(b.circle, below)
			if leftOut < below && b.has(leftOut) {
				counted--
			}
			added += b.each() * float64(counted)
		}
		ratio := math.Exp(-added)
		for _, r := range ranks {
			ratio *= math.Expm1(p.hazard(r)+t.adds(r)) / math.Expm1(p.hazard(r))
		}
		sum += ratio
	}
	return float64(len(tilts)) / sum
}

func (c circle) has(rank int) bool {
	_, found := slices.BinarySearch(c, rank)
	return found
}

// each is the hazard that a boost adds to each part of its circle.
func (b boost) each() float64 { return b.failures / float64(max(len(b.circle), 1)) }

func (t tilt) adds(rank int) (hazard float64) {
	for _, b := range t {
		if b.has(rank) {
			hazard += b.each()
		}
	}
	return hazard
}

// drawStop picks a planned stop, half the time among the ones that bear on some kin, and gives its chance of being picked.
func (p *proposal) drawStop(kin *kin, random *rand.Rand) (stop int, chance float64) {
	lists := slices.DeleteFunc([][]int{p.sys.Stops, kin.stops, p.hubStops}, func(list []int) bool { return len(list) == 0 })
	picked := lists[random.IntN(len(lists))]
	stop = picked[random.IntN(len(picked))]
	for _, list := range lists {
		if _, found := slices.BinarySearch(list, stop); found {
			chance += 1 / float64(len(list)*len(lists))
		}
	}
	return stop, chance
}
