package logic

import (
	"math/rand/v2"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/system"
)

// trialsPerWitness is enough to meet 1,000 of 1,024 equally likely configurations.
const trialsPerWitness = 8

// Exceeds reports whether there are surely more configurations than count. It
// looks for witnesses by failing preferred alternatives at random, which costs
// far less than finding their probabilities.
func (s *Search) Exceeds(count int) bool {
	if len(s.Found) > count {
		return true
	}
	levels := s.preferredLevels()
	if len(levels) < 63 && 1<<len(levels) <= count {
		return false
	}
	var certain []int
	for level, part := range s.space.compiled.Parts {
		if s.space.sys.Parts[part].Failure == 1 {
			certain = append(certain, level)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	seen := map[string]bool{}
	witness := witness{space: s.space, groups: s.Groups}
	// A pool that loses half its members is soon gone, and a witness must be served.
	oneIn := 2
	if s.space.pooled {
		oneIn = max(2, len(levels)/6)
	}
	down := certain
	for range trialsPerWitness * count {
		down = down[:len(certain)]
		for _, level := range levels {
			if random.IntN(oneIn) == 0 {
				down = append(down, level)
			}
		}
		if key, served := witness.at(down); served {
			seen[string(key)] = true
			if len(seen) > count {
				return true
			}
		}
	}
	return false
}

// witness tells configurations apart without building them, which would take longer than reading the diagrams.
type witness struct {
	space   *Space
	groups  []int
	key     []byte
	members []system.Node
}

// at gives a key that two states share just when they have the same configuration. It is good until the next call.
func (w *witness) at(down []int) (key []byte, served bool) {
	s := w.space
	s.mark(down, true)
	defer s.mark(down, false)
	w.key = w.key[:0]
	w.members = w.members[:0]
	// Each answer decides what is asked next, so the answers alone make a key.
	take := func(f bdd.Ref, n system.Node) bool {
		w.key = append(w.key, 0)
		if !s.table.Holds(f, s.isDown) {
			return false
		}
		w.key[len(w.key)-1] = 1
		w.members = append(w.members, n)
		return true
	}
	for _, g := range w.groups {
		take(s.Served[g], system.Node(s.sys.Groups[g].Entry))
	}
	s.sys.WalkCalls(w.members, func(choice int) []system.Node {
		c := &s.sys.Choices[choice]
		first := len(w.members)
		for p, member := range c.Members {
			if take(s.Uses[choice][p], member) && !c.Pool {
				break
			}
		}
		return w.members[first:]
	}, func(entry int) []system.Node {
		e := &s.sys.Entries[entry]
		first := len(w.members)
		for i, target := range e.Calls {
			if _, isChoice := target.Choice(); isChoice || i < len(e.Required) {
				w.members = append(w.members, target)
			} else {
				take(s.Works[target], target)
			}
		}
		return w.members[first:]
	})
	return w.key, len(w.members) > 0
}

// preferredLevels lists a part that can stop each member that its caller can do without.
func (s *Search) preferredLevels() []int {
	sys := s.space.sys
	preferred := map[int]bool{}
	prefer := func(servers []int) {
		for _, e := range servers {
			part := sys.Entries[e].Task
			if sys.Parts[part].Failure == 0 {
				part = sys.Parts[part].Host
			}
			preferred[part] = sys.Parts[part].Failure > 0 && sys.Parts[part].Failure < 1
		}
	}
	sys.Walk(sys.Roots(s.Groups), func(choice int) []system.Node {
		servers := sys.Servers(system.ChoiceNode(choice))
		if c := &sys.Choices[choice]; !c.Pool {
			servers = servers[:len(servers)-1]
		}
		prefer(servers)
		return sys.EveryMember(choice)
	}, func(e int) {
		for _, target := range sys.Entries[e].Calls[len(sys.Entries[e].Required):] {
			prefer(sys.Servers(target))
		}
	})
	var levels []int
	for level, part := range s.space.compiled.Parts {
		if preferred[part] {
			levels = append(levels, level)
		}
	}
	return levels
}
