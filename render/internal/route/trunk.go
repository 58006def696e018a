package route

import (
	"encoding/binary"
	"image"
	"math"
	"slices"

	"mama/render/geom"
)

// trunk is a tree of tracks that carries many wires, from its leaves to one hub
// or, when every leaf has a wire to every hub, to several.
type trunk struct {
	number int
	twigs  []twig      // the first is the root
	twigAt map[int]int // by node
	taps   map[tapKey]tap
}

type twig struct{ node, parent, depth int }

type tapKey struct {
	End
	isHub bool
}

// tap is where a trunk meets a box.
type tap struct {
	twig int
	at   geom.Point
}

// room is how many wires an end takes before they are better merged.
func (e End) room() int {
	if e.Sides == 0 && !e.Cramped {
		return 12
	}
	return max(3, min(6, int(e.Box.W()/Pitch/2)))
}

// turnToHubs returns the jobs that have a crowded end, each turned to run towards that hub.
func turnToHubs(jobs []job) []*job {
	crowd := map[End]int{}
	for _, j := range jobs {
		crowd[j.From]++
		crowd[j.To]++
	}
	var crowded []*job
	for i := range jobs {
		j := &jobs[i]
		from := crowd[j.From] - j.From.room()
		to := crowd[j.To] - j.To.room()
		if max(from, to) <= 0 || j.From.Box.Holds(j.To.Box) || j.To.Box.Holds(j.From.Box) {
			continue
		}
		// Of two crowded ends the tail is the hub, unless the head is far more crowded.
		if j.turned = from > 0 && to < 2*from+j.To.room(); j.turned {
			j.From, j.To = j.To, j.From
		}
		crowded = append(crowded, j)
	}
	return crowded
}

// flow is the wires of one kind that all enter, or all leave, their hubs.
type flow struct {
	kind   int
	turned bool
}

// gather gives a trunk to each wire with a crowded end.
func gather(jobs []job) {
	type socket struct {
		End
		flow
	}
	type key struct {
		flow
		hubs string // their numbers, packed
	}
	crowded := turnToHubs(jobs)
	number := map[socket]int{}
	hubsOf := map[socket][]int{}
	for _, j := range crowded {
		hub := socket{j.To, j.flow()}
		leaf := socket{j.From, j.flow()}
		if number[hub] == 0 {
			number[hub] = len(number) + 1
		}
		hubsOf[leaf] = append(hubsOf[leaf], number[hub])
	}
	// A leaf that is a hub counts itself in, so that a full mesh makes one trunk.
	keyOf := map[socket]key{}
	leaves := map[key]int{}
	for leaf, hubs := range hubsOf {
		keyOf[leaf] = key{leaf.flow, pack(append(hubs, number[leaf]))}
		leaves[keyOf[leaf]]++
	}
	const fewestLeaves = 3
	trunks := map[key]*trunk{}
	for _, j := range crowded {
		k := keyOf[socket{j.From, j.flow()}]
		if !j.Mergeable || leaves[k] < fewestLeaves {
			k.hubs = pack([]int{number[socket{j.To, j.flow()}]})
		}
		if trunks[k] == nil {
			trunks[k] = &trunk{number: len(trunks) + 1, twigAt: map[int]int{}, taps: map[tapKey]tap{}}
		}
		j.trunk = trunks[k]
	}
}

func (j *job) flow() flow { return flow{j.Kind, j.turned} }

// pack makes a key of the set of numbers above 0.
func pack(numbers []int) string {
	var packed []byte
	for _, n := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		if n > 0 {
			packed = binary.AppendUvarint(packed, uint64(n))
		}
	}
	return string(packed)
}

// nearest returns the track of a node of the trunk that is about the closest to a box.
func (t *trunk) nearest(g *grid, box geom.Rect) image.Rectangle {
	const sampling = 3
	c := box.Center()
	best := 0
	least := math.Inf(1)
	for i := 0; i < len(t.twigs); i += sampling {
		p := g.point(t.twigs[i].node)
		if d := math.Abs(p.X-c.X) + math.Abs(p.Y-c.Y); d < least {
			best = t.twigs[i].node
			least = d
		}
	}
	return image.Rectangle{Min: g.track(best), Max: g.track(best)}
}

// graft adds a path that ends on the trunk, or is the first of it, and returns the tap at its start.
func (t *trunk) graft(p path) tap {
	last := -1
	for _, node := range slices.Backward(p.nodes) {
		if known, ok := t.twigAt[node]; ok {
			last = known
			continue
		}
		shoot := twig{node: node, parent: last}
		if last >= 0 {
			shoot.depth = t.twigs[last].depth + 1
		}
		last = len(t.twigs)
		t.twigAt[node] = len(t.twigs)
		t.twigs = append(t.twigs, shoot)
	}
	return tap{last, p.start.at}
}

// between returns the nodes that lead from one twig to another.
func (t *trunk) between(from, to int) []int {
	var up, down []int
	for from != to {
		if t.twigs[from].depth >= t.twigs[to].depth {
			up = append(up, t.twigs[from].node)
			from = t.twigs[from].parent
		} else {
			down = append(down, t.twigs[to].node)
			to = t.twigs[to].parent
		}
	}
	slices.Reverse(down)
	return slices.Concat(up, []int{t.twigs[from].node}, down)
}
