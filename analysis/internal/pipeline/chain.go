package pipeline

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/ctmc"
	"mama/model/parallel"
)

// The limits on a stage's size, which docs/pipelines.md states.
const (
	maxStates       = 1 << 20 // of one group of parts
	maxTransitions  = 1 << 25
	maxCombinations = 1 << 24 // of the states that the modes read
	maxTotalStates  = 1 << 53 // so that the count is exact in JSON
)

// pollEvery is the number of states, or of events, between looks at the context.
const pollEvery = 1024

// group is parts whose guards and rates read each other, with their chain.
// Groups are independent, so a stage's steady state is the product of theirs.
type group struct {
	parts  []int
	states []string // each packs the parts' states
	ctmc.Steady
}

func (s *stage) groups() []*group {
	leader := make([]int, len(s.parts))
	for p := range leader {
		leader[p] = p
	}
	find := func(p int) int {
		for leader[p] != p {
			leader[p] = leader[leader[p]]
			p = leader[p]
		}
		return p
	}
	for p := range s.parts {
		for _, t := range slices.Concat(s.parts[p].from...) {
			for _, other := range partsRead([]*number{t.when, t.rate, t.repair}) {
				leader[find(other)] = find(p)
			}
		}
	}
	var groups []*group
	led := map[int]*group{}
	for p := range s.parts {
		if led[find(p)] == nil {
			led[find(p)] = new(group)
			groups = append(groups, led[find(p)])
		}
		led[find(p)].parts = append(led[find(p)].parts, p)
	}
	return groups
}

// pack appends the present states of some parts to key.
func (s *stage) pack(key []byte, parts []int) []byte {
	for _, p := range parts {
		key = binary.AppendUvarint(key, uint64(s.state[p]))
	}
	return key
}

// unpack puts some parts into the states that pack recorded.
func (s *stage) unpack(key string, parts []int) {
	rest := []byte(key)
	for _, p := range parts {
		state, size := binary.Uvarint(rest)
		s.state[p] = int(state)
		rest = rest[size:]
	}
}

// generate explores the states that a group can reach from its start, breadth first.
func (s *stage) generate(ctx context.Context, g *group) (*ctmc.Chain, error) {
	clear(s.state)
	key := s.pack(nil, g.parts)
	g.states = []string{string(key)}
	index := map[string]int32{g.states[0]: 0}
	chain := new(ctmc.Chain)
	for next := 0; next < len(g.states); next++ {
		if next%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		s.unpack(g.states[next], g.parts)
		for _, p := range g.parts {
			from := s.state[p]
			for _, t := range s.parts[p].from[from] {
				rate, err := s.rate(t)
				if err != nil {
					return nil, err
				}
				if rate == 0 {
					continue
				}
				s.state[p] = t.to
				key = s.pack(key[:0], g.parts)
				s.state[p] = from
				to, seen := index[string(key)]
				if !seen {
					to = int32(len(g.states))
					g.states = append(g.states, string(key))
					index[g.states[to]] = to
				}
				chain.Add(int(to), rate)
			}
		}
		chain.EndState()
		if len(g.states) > maxStates || chain.Transitions() > maxTransitions {
			return nil, s.tooLarge("the parts %s depend on each other, and their chain is past the limit of %d states and %d transitions",
				s.listed(g.parts), maxStates, maxTransitions)
		}
	}
	return chain, nil
}

func (s *stage) tooLarge(format string, args ...any) error {
	return s.at("parts").errorf("stage %s is too large: %s; merge like parts into one that counts them, split the stage, or simulate it",
		s.Name, fmt.Sprintf(format, args...))
}

func (s *stage) listed(parts []int) string {
	const shown = 4
	var names []string
	for _, p := range parts[:min(len(parts), shown)] {
		names = append(names, s.parts[p].name)
	}
	if len(parts) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(parts)-shown)
	}
	return strings.Join(names, ", ")
}

func (s *stage) solveGroup(ctx context.Context, g *group) error {
	chain, err := s.generate(ctx, g)
	if err != nil {
		return err
	}
	g.Steady, err = chain.Solve(ctx)
	var classes *ctmc.ClassesError
	switch {
	case err == nil || ctx.Err() != nil || errors.As(err, new(*parallel.Panic)):
		return err
	case errors.As(err, &classes):
		return s.classesError(g, classes)
	}
	return s.at("parts").errorf("the chain of %s in stage %s does not settle: %v; simulate the stage, or give it fewer states",
		s.listed(g.parts), s.Name, err)
}

func (s *stage) classesError(g *group, classes *ctmc.ClassesError) error {
	s.unpack(g.states[classes.First], g.parts)
	first := s.describe(g.parts)
	firstState := slices.Clone(s.state)
	s.unpack(g.states[classes.Second], g.parts)
	differing := g.parts[slices.IndexFunc(g.parts, func(p int) bool { return s.state[p] != firstState[p] })]
	return s.at("parts", s.parts[differing].name).errorf(
		"stage %s has no single steady state: its chain has more than one closed class, one with %s and another with %s; add a transition that leads out of one of them",
		s.Name, first, s.describe(g.parts))
}
