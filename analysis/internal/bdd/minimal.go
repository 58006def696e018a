package bdd

// MinimalSets returns the sets of at most limit levels that make f true when
// they alone are down, and that have no proper subset that does. f need not be
// monotone. It follows Rauzy (Reliability Engineering and System Safety 40,
// 1993): the minimal sets of f are those with its top variable up, and, with
// that variable added, those with it down that contain none of the former.
// More than most sets give [ErrBudget].
func (t *Table) MinimalSets(f Ref, limit, most int) ([][]int, error) {
	z := &families{
		table: t, index: map[family]int{}, nodes: []family{{level: terminalLevel}, {level: terminalLevel}},
		minimalOf: map[[2]int]int{}, withoutOf: map[[2]int]int{},
	}
	root := z.minimal(f, limit)
	if t.err != nil {
		return nil, t.err
	}
	var sets [][]int
	var list func(i int, chosen []int)
	list = func(i int, chosen []int) {
		for ; i > onlyEmptySet && len(sets) <= most; i = z.nodes[i].lacking {
			list(z.nodes[i].having, append(chosen, z.nodes[i].level))
		}
		if i == onlyEmptySet {
			sets = append(sets, append([]int{}, chosen...))
		}
	}
	list(root, nil)
	if len(sets) > most {
		return nil, ErrBudget
	}
	return sets, nil
}

// family is a node of a zero-suppressed diagram: the sets that lack a level,
// and those that have it.
type family struct{ level, lacking, having int }

// The two terminal families.
const (
	noSets = iota
	onlyEmptySet
)

// stepsPerFamily charges the table for the maps that a step here fills.
const stepsPerFamily = 8

type families struct {
	table                *Table
	nodes                []family
	index                map[family]int
	minimalOf, withoutOf map[[2]int]int
}

func (z *families) spend() bool {
	z.table.steps += stepsPerFamily
	return z.table.steps < z.table.nextCheck || !z.table.stopped()
}

func (z *families) node(n family) int {
	if n.having == noSets {
		return n.lacking
	}
	i, found := z.index[n]
	if !found {
		i = len(z.nodes)
		z.nodes = append(z.nodes, n)
		z.index[n] = i
	}
	return i
}

func (z *families) minimal(f Ref, limit int) int {
	if f.HoldsWithNothingDown() {
		return onlyEmptySet
	}
	if f == False || limit == 0 {
		return noSets
	}
	key := [2]int{int(f), limit}
	result, found := z.minimalOf[key]
	if !found && z.spend() {
		level, up, down := z.table.branches(f)
		lacking := z.minimal(up, limit)
		result = z.node(family{level, lacking, z.without(z.minimal(down, limit-1), lacking)})
		z.minimalOf[key] = result
	}
	return result
}

// without returns the sets of a that contain no set of b. No set of b contains another.
func (z *families) without(a, b int) int {
	for z.nodes[b].level < z.nodes[a].level {
		b = z.nodes[b].lacking
	}
	switch {
	case b == noSets:
		return a
	case a == noSets || b == onlyEmptySet || a == b:
		return noSets
	}
	key := [2]int{a, b}
	result, found := z.withoutOf[key]
	if !found && z.spend() {
		n := z.nodes[a]
		other := z.nodes[b]
		if n.level == other.level {
			n.having = z.without(n.having, other.having)
			b = other.lacking
		}
		result = z.node(family{n.level, z.without(n.lacking, b), z.without(n.having, b)})
		z.withoutOf[key] = result
	}
	return result
}
