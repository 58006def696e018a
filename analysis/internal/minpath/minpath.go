// Package minpath lists the paths by which a task learns about a component, for
// people to look at. The analysis itself never lists them.
package minpath

import (
	"cmp"
	"container/heap"
	"iter"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// Path is the connectors of a minpath, in the order that news travels.
type Path []int

// Finder finds the minpaths from one component to one task. It is not safe for
// concurrent use.
type Finder struct {
	sys    *system.System
	of, at int
	// via holds the connector by which the latest search reached each task.
	via map[int]int
}

// Between returns the finder of minpaths from the component of to the task at.
func Between(sys *system.System, of, at int) *Finder {
	return &Finder{sys: sys, of: of, at: at, via: map[int]int{}}
}

// Parts lists the parts that must be up for a path to carry news, in the order
// that it meets them.
func (f *Finder) Parts(path Path) []int {
	var list []int
	add := func(part int) {
		if part != system.None && !slices.Contains(list, part) {
			list = append(list, part)
		}
	}
	add(f.sys.Parts[f.of].Host)
	for _, connector := range path {
		task := f.sys.Parts[connector].To
		add(connector)
		add(task)
		add(f.sys.Parts[task].Host)
	}
	return list
}

// Common lists the parts that are on every path, whether or not all can be listed.
func (f *Finder) Common() []int {
	for first := range f.All() {
		state := rules.NewState(f.sys, nil)
		return slices.DeleteFunc(f.Parts(first), func(part int) bool {
			state.Load([]int{part})
			return state.Know(f.of, f.at)
		})
	}
	return nil
}

// HasSeveral reports whether there is more than one path.
func (f *Finder) HasSeveral() bool {
	paths := 0
	for range f.All() {
		if paths++; paths > 1 {
			return true
		}
	}
	return false
}

// All yields the paths, those with fewest connectors first, by Lawler's form of
// Yen's algorithm (Management Science 18(7), 1972). Each path costs one
// breadth-first search for each of its connectors, however many paths there are.
func (f *Finder) All() iter.Seq[Path] {
	return func(yield func(Path) bool) {
		var queue families
		offer := func(prefix Path, barred []int) {
			if path := f.extend(prefix, func(k int) bool { return slices.Contains(barred, k) }); path != nil {
				heap.Push(&queue, family{path, len(prefix), barred})
			}
		}
		offer(nil, nil)
		for len(queue) > 0 {
			best := heap.Pop(&queue).(family)
			if !yield(best.shortest) {
				return
			}
			barred := best.barred
			for i := best.fixed; i < len(best.shortest); i++ {
				offer(best.shortest[:i], append(slices.Clip(barred), best.shortest[i]))
				barred = nil
			}
		}
	}
}

// extend returns a shortest path that starts with prefix and then takes no barred
// connector, or nil.
func (f *Finder) extend(prefix Path, barred func(connector int) bool) Path {
	parts := f.sys.Parts
	clear(f.via)
	start := f.of
	for _, connector := range prefix {
		start = parts[connector].To
		f.via[start] = connector
	}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, k := range parts[queue[0]].Out {
			if _, reached := f.via[parts[k].To]; reached || !rules.Passes(f.sys, k, f.of, rules.Crash) || barred(k) {
				continue
			}
			f.via[parts[k].To] = k
			if parts[k].To == f.at {
				return f.trace()
			}
			queue = append(queue, parts[k].To)
		}
	}
	return nil
}

func (f *Finder) trace() Path {
	var path Path
	for task := f.at; task != f.of; task = f.sys.Parts[f.via[task]].From {
		path = append(path, f.via[task])
	}
	slices.Reverse(path)
	return path
}

// family is the paths that share the first fixed connectors of their shortest,
// and do not go on by a barred one.
type family struct {
	shortest Path
	fixed    int
	barred   []int
}

// families is a heap, with the shortest path on top.
type families []family

func (q families) Len() int      { return len(q) }
func (q families) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *families) Push(x any)   { *q = append(*q, x.(family)) }

func (q families) Less(i, j int) bool {
	a := q[i].shortest
	b := q[j].shortest
	return cmp.Or(cmp.Compare(len(a), len(b)), slices.Compare(a, b)) < 0
}

func (q *families) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
