package logic

import (
	"cmp"
	"slices"

	"mama/analysis/internal/circuit"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// maxSearch limits the work of all searches of one news graph. An arc that is
// looked at counts 1, and one that is made workPerArc.
const (
	maxSearch  = 100 << 20
	workPerArc = 32
)

// newsGraph writes reachability along connectors as gates, without listing paths.
type newsGraph struct {
	f *Formulas
	// watch holds the arcs that can start a minpath, by mishap, and relay the arcs that can go on.
	watch [rules.Hang + 1]arcs
	relay arcs
	// rank comes from [webRanks]. Tasks are eliminated from the last to the first.
	rank []int
	// tangled says that news has many ways through a web of managers.
	tangled bool

	// vertices is scratch for one search. Only those marked with it count.
	vertices []vertex
	search   int
	work     int
}

// arc stands for all connectors between two parts. It is sure when it cannot fail.
type arc struct {
	other int
	up    circuit.Wire
}

type arcs struct {
	in, out [][]arc
	between map[rules.Pair]circuit.Wire
}

func newNewsGraph(f *Formulas) *newsGraph {
	g := &newsGraph{f: f, vertices: make([]vertex, len(f.sys.Parts)), rank: webRanks(f.sys)}
	g.relay = newArcs(f, func(k *system.Part) bool { return k.Type.Relays() })
	g.watch[rules.Crash] = newArcs(f, func(k *system.Part) bool { return k.Type.Watches() })
	if f.sys.Blind {
		g.watch[rules.Hang] = newArcs(f, func(k *system.Part) bool { return k.Type.Watches() && rules.Notices(k, rules.Hang) })
	}
	return g
}

func newArcs(f *Formulas, counts func(connector *system.Part) bool) arcs {
	parts := f.sys.Parts
	a := arcs{in: make([][]arc, len(parts)), out: make([][]arc, len(parts)), between: map[rules.Pair]circuit.Wire{}}
	var firsts []*system.Part
	for k := range parts {
		if c := &parts[k]; c.From != system.None && c.From != c.To && counts(c) {
			parallel := a.up(c.From, c.To)
			if parallel == circuit.False {
				firsts = append(firsts, c)
			}
			a.between[rules.PairOf(c.From, c.To)] = f.Or(parallel, f.Rules.Up(k))
		}
	}
	for _, c := range firsts {
		up := a.up(c.From, c.To)
		a.out[c.From] = append(a.out[c.From], arc{c.To, up})
		a.in[c.To] = append(a.in[c.To], arc{c.From, up})
	}
	return a
}

func (a *arcs) up(from, to int) circuit.Wire {
	if w, found := a.between[rules.PairOf(from, to)]; found {
		return w
	}
	return circuit.False
}

// journey is the part of a path that is still open: from a source, which has
// the news of a component, to a target.
type journey struct {
	*newsGraph
	component      int
	source, target int
	// first holds the arcs by which news may leave the source.
	first *arcs
	// passed lists the tasks that every path needs, and needs the gates for them.
	passed []int
	needs  []circuit.Wire
}

// reaches is true when news of component c gets to task t, given that t acts.
func (g *newsGraph) reaches(c, t int, of rules.Mishap) circuit.Wire {
	j := journey{newsGraph: g, component: c, source: c, target: t, first: &g.watch[of]}
	for j.shortenEnd() {
	}
	end := g.f.And(j.needs...)
	j.needs = append(j.needs[:0], g.f.Rules.Observable(c))
	for j.shortenStart() {
	}
	return g.f.And(g.f.And(j.needs...), j.middle(), end)
}

// open reports whether a path may go through a task between source and target.
func (j *journey) open(task int) bool {
	return task != j.source && task != j.target && rules.Carries(task, j.f.sys.Parts[task].Host, j.component) &&
		len(j.relay.out[task]) > 0 && !slices.Contains(j.passed, task)
}

// only returns the one arc to an open task, if there is just one, and no arc
// straight from the source to the target.
func (j *journey) only(arcs []arc) (arc, bool) {
	var only arc
	count := 0
	for _, a := range arcs {
		if j.open(a.other) {
			only = a
			count++
			if count > 1 {
				break
			}
		}
	}
	if count != 1 || j.first.up(j.source, j.target) != circuit.False {
		return arc{}, false
	}
	j.needs = append(j.needs, only.up, j.f.Rules.Acts(only.other))
	return only, true
}

func (j *journey) shortenEnd() bool {
	a, found := j.only(j.relay.in[j.target])
	if found {
		j.passed = append(j.passed, j.target)
		j.target = a.other
	}
	return found
}

func (j *journey) shortenStart() bool {
	a, found := j.only(j.first.out[j.source])
	if found {
		j.passed = append(j.passed, j.source)
		j.source = a.other
		j.first = &j.relay
	}
	return found
}

// vertex is a task between the source and the target. Arcs to one that has
// been eliminated stay in the lists, and are skipped.
type vertex struct {
	search     int
	layer      int
	sureArcs   int
	shortcut   bool
	eliminated bool
	in, out    []arc
}

// middle is true when news gets from the source to the target. It eliminates the
// tasks between them one by one, as Gaussian elimination would: an arc u-w
// gains the term "u-v and v acts and v-w" (Tarjan, JACM 28(3), 1981). That is
// the fixed point in closed form, in at most n^3 gates.
func (j *journey) middle() circuit.Wire {
	between := j.gather()
	slices.SortFunc(between, func(a, b int) int { return cmp.Compare(j.rank[b], j.rank[a]) })
	for _, task := range between {
		v := &j.vertices[task]
		v.eliminated = true
		ins := j.merged(v.in)
		outs := j.merged(v.out)
		j.work += workPerArc * len(ins) * len(outs)
		if j.f.Err() != nil {
			return circuit.False
		}
		j.tangled = j.tangled || len(ins) > 2 && len(outs) > 2
		for _, in := range ins {
			informed := j.f.And(in.up, j.f.Rules.Acts(task))
			for _, out := range outs {
				if in.other != out.other {
					j.connect(in.other, out.other, j.f.And(informed, out.up))
				}
			}
		}
	}
	if direct := j.merged(j.vertices[j.target].in); len(direct) > 0 {
		return direct[0].up
	}
	return circuit.False
}

// gather searches back from the target in layers, and returns the tasks that it
// meets. It leaves out arcs that add nothing, which keeps the search local when
// redundant managers reach everyone: any other arc into a task that has a sure
// one from the source, and any other arc out of a task that has sure arcs to a
// whole layer, since every path crosses that layer.
func (j *journey) gather() []int {
	j.search++
	j.enter(j.source, 0)
	j.enter(j.target, 0)
	met := []int{j.target}
	for from, depth := 0, 1; from < len(met); depth++ {
		layer := met[from:]
		from = len(met)
		for _, task := range layer {
			met = j.expand(task, depth, met)
		}
		for _, task := range met[from:] {
			j.vertices[task].shortcut = j.vertices[task].sureArcs == len(layer)
		}
	}
	return met[1:]
}

func (j *journey) expand(task, depth int, met []int) []int {
	direct := j.first.up(j.source, task)
	if direct != circuit.False {
		j.connect(j.source, task, direct)
	}
	if direct == circuit.True {
		return met
	}
	j.work += len(j.relay.in[task])
	for _, a := range j.relay.in[task] {
		if !j.open(a.other) {
			continue
		}
		v := &j.vertices[a.other]
		if v.search != j.search {
			j.enter(a.other, depth)
			met = append(met, a.other)
		}
		if v.layer == depth && a.up == circuit.True {
			v.sureArcs++
		}
		if !v.shortcut {
			j.connect(a.other, task, a.up)
		}
	}
	return met
}

func (j *journey) enter(task, layer int) {
	v := &j.vertices[task]
	*v = vertex{search: j.search, layer: layer, in: v.in[:0], out: v.out[:0]}
}

func (j *journey) connect(from, to int, up circuit.Wire) {
	j.vertices[from].out = append(j.vertices[from].out, arc{to, up})
	j.vertices[to].in = append(j.vertices[to].in, arc{from, up})
}

// merged joins parallel arcs and drops the arcs of eliminated tasks, in place.
func (j *journey) merged(arcs []arc) []arc {
	arcs = slices.DeleteFunc(arcs, func(a arc) bool { return j.vertices[a.other].eliminated })
	slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(a.other, b.other) })
	merged := arcs[:0]
	parallel := make([]circuit.Wire, 0, 8)
	for i, a := range arcs {
		parallel = append(parallel, a.up)
		if i+1 == len(arcs) || arcs[i+1].other != a.other {
			merged = append(merged, arc{a.other, j.f.Or(parallel...)})
			parallel = parallel[:0]
		}
	}
	return merged
}
