package logic

import (
	"cmp"
	"slices"

	"mama/analysis/internal/circuit"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// ordering lists the fallible parts from the top of a diagram down. A part comes
// after its zones and its processor, and a connector just after its later end.
type ordering struct {
	f      *Formulas
	placed []bool
	parts  []int
}

func (f *Formulas) newOrdering() *ordering {
	return &ordering{f: f, placed: make([]bool, len(f.sys.Parts))}
}

func (o *ordering) place(v int) {
	if v == system.None || o.placed[v] {
		return
	}
	parts := o.f.sys.Parts
	if owner := parts[v].Owner; owner != v && !o.placed[owner] {
		o.place(owner)
		return
	}
	o.place(parts[v].Host)
	for _, zone := range parts[v].Zones {
		o.place(zone)
	}
	o.placed[v] = true
	if parts[v].Fallible {
		o.parts = append(o.parts, v)
	}
	o.place(parts[v].Hang)
	for _, connectors := range [...][]int{parts[v].In, parts[v].Out} {
		for _, k := range connectors {
			if o.placed[parts[k].From] && o.placed[parts[k].To] {
				o.place(k)
			}
		}
	}
}

func sortByRank(parts, rank []int) {
	slices.SortFunc(parts, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
}

// finish places whatever is left, by rank.
func (o *ordering) finish(rank []int) []int {
	var rest []int
	for v := range o.placed {
		if !o.placed[v] && o.f.sys.Parts[v].Host != system.None {
			rest = append(rest, v)
		}
	}
	sortByRank(rest, rank)
	for _, v := range append(rest, o.f.sys.Fallible...) {
		o.place(v)
	}
	return o.parts
}

// orders lists the ways to order the variables, the most promising first.
func (f *Formulas) orders() []func() []int {
	// Managers where they are first needed suit most systems.
	alongCalls := func() []int { return f.followCalls(false) }
	// Below the application, a web of managers is worked out once for all its states.
	managersLast := func() []int { return f.followCalls(true) }
	// A narrow frontier suits an application that is spread over such a web.
	narrowFrontier := func() []int { return f.newOrdering().finish(frontierRanks(f.sys)) }
	if f.news.tangled {
		return []func() []int{managersLast, narrowFrontier, alongCalls}
	}
	return []func() []int{alongCalls, narrowFrontier, managersLast}
}

// callWalk places the parts of each entry as a walk from the users meets it.
type callWalk struct {
	*ordering
	managersLast        bool
	seenGate, seenEntry []bool
	// applicationHost marks the processors of entries, and waiting lists the
	// agents that will be placed with each.
	applicationHost []bool
	waiting         map[int][]int
	weights         []float64
}

// followCalls orders the parts from the users down.
func (f *Formulas) followCalls(managersLast bool) []int {
	sys := f.sys
	w := callWalk{
		ordering: f.newOrdering(), managersLast: managersLast, seenGate: make([]bool, f.Gates()), seenEntry: make([]bool, len(sys.Entries)),
		applicationHost: make([]bool, len(sys.Parts)), waiting: map[int][]int{}, weights: make([]float64, len(sys.Entries)),
	}
	for _, e := range sys.Entries {
		w.applicationHost[sys.Parts[e.Task].Host] = true
	}
	roots := sys.Roots(sys.AllGroups())
	if len(roots) > 2 { // keep the groups that share parts together
		rank := frontierRanks(sys)
		slices.SortStableFunc(roots, func(a, b system.Node) int { return cmp.Compare(rank[sys.Entries[a].Task], rank[sys.Entries[b].Task]) })
	}
	for _, e := range roots {
		w.visit([]int{int(e)}, nil)
	}
	return w.finish(f.news.rank)
}

// visit places alternatives side by side, and then what they call: the lightest
// first, so that the fewest outcomes are pending at any level.
func (w *callWalk) visit(alternatives, deciders []int) {
	sys := w.f.sys
	var below [][]int
	for _, e := range alternatives {
		w.placeTask(sys.Entries[e].Task, deciders)
	}
	for _, e := range alternatives {
		if !w.seenEntry[e] {
			w.seenEntry[e] = true
			below = append(below, w.targets(e)...)
			deciders = append(deciders, sys.Entries[e].Task)
		}
	}
	slices.SortStableFunc(below, func(a, b []int) int { return cmp.Compare(w.weight(a), w.weight(b)) })
	for _, targets := range below {
		if slices.ContainsFunc(targets, func(e int) bool { return !w.seenEntry[e] }) {
			w.visit(targets, deciders)
		}
	}
}

// targets lists the alternatives of each of an entry's calls.
func (w *callWalk) targets(e int) [][]int {
	var targets [][]int
	for _, call := range w.f.sys.Entries[e].Calls {
		targets = append(targets, w.f.sys.Servers(call))
	}
	return targets
}

// weight counts the entries in the largest call tree of any of the alternatives.
func (w *callWalk) weight(alternatives []int) float64 {
	var heaviest float64
	for _, e := range alternatives {
		if w.weights[e] == 0 {
			w.weights[e] = 1
			for _, targets := range w.targets(e) {
				w.weights[e] += w.weight(targets)
			}
		}
		heaviest = max(heaviest, w.weights[e])
	}
	return heaviest
}

// placeTask places a task after the parts by which its deciders hear of it.
func (w *callWalk) placeTask(task int, deciders []int) {
	parts := w.f.sys.Parts
	host := parts[task].Host
	var messengers []int
	for _, t := range deciders {
		messengers = w.collect(w.f.heard[rules.Crash][rules.PairOf(task, t)], messengers)
		messengers = w.collect(w.f.heard[rules.Crash][rules.PairOf(host, t)], messengers)
	}
	sortByRank(messengers, w.f.news.rank)
	for _, v := range messengers {
		switch at, isAgent := parts[v].Host, parts[v].Kind == model.KindAgent; {
		case isAgent && w.applicationHost[at] && !w.placed[at]:
			w.waiting[at] = append(w.waiting[at], v)
		case isAgent && w.applicationHost[at] || !w.managersLast:
			w.place(v)
		}
	}
	for _, v := range w.waiting[host] {
		w.place(v)
	}
	delete(w.waiting, host)
	w.place(task)
}

// collect adds the managers and agents that a wire depends on, and that no
// earlier one did. One that cannot fail is found through its connectors.
func (w *callWalk) collect(wire circuit.Wire, found []int) []int {
	gate := wire.Gate()
	if w.seenGate[gate] {
		return found
	}
	w.seenGate[gate] = true
	if v, isVariable := w.f.Variable(gate); isVariable {
		parts := w.f.sys.Parts
		for _, part := range [...]int{parts[v].Owner, parts[v].From, parts[v].To} {
			if part != system.None && (parts[part].Kind == model.KindAgent || parts[part].Kind == model.KindManager) {
				found = append(found, part)
			}
		}
	}
	for _, input := range w.f.Inputs(gate) {
		found = w.collect(input, found)
	}
	return found
}
