package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

// Detail is the solution of one stage's detailed model, for one input.
type Detail struct {
	States int
	Local  Flows
	Modes  []float64   // the share of time in each, and last in none
	Parts  [][]float64 // the share of time in each of model.StagePart.States
	// Residual is the worst among the chains that were solved by iteration.
	Iterative bool
	Residual  float64
}

func (s *stage) newDetail() Detail {
	d := Detail{States: 1, Modes: make([]float64, len(s.modes)+1)}
	for _, p := range s.parts {
		d.Parts = append(d.Parts, make([]float64, len(p.states)))
	}
	return d
}

// view is a group's steady state, summed over the parts that no mode reads.
type view struct {
	parts       []int
	states      []string
	probability []float64
}

func (s *stage) solve(ctx context.Context) (Detail, error) {
	d := s.newDetail()
	read := []*number{s.relevance}
	for _, m := range s.modes {
		read = append(read, m.when, m.corrupt, m.omit, m.catch, m.spurious)
	}
	visible := partsRead(read)
	var views []view
	combinations := 1
	for _, g := range s.groups() {
		if err := s.solveGroup(ctx, g); err != nil {
			return d, err
		}
		if d.States > maxTotalStates/len(g.states) {
			return d, s.tooLarge("it is past the limit of 2^53 states in all")
		}
		d.States *= len(g.states)
		d.Iterative = d.Iterative || g.Iterative
		d.Residual = max(d.Residual, g.Residual)
		v := s.project(g, visible, d.Parts)
		if combinations *= len(v.states); combinations > maxCombinations {
			return d, s.tooLarge("its modes read %s, whose states combine in more than the limit of %d ways", s.listed(visible), maxCombinations)
		}
		views = append(views, v)
	}
	err := s.average(ctx, views, 1, &d)
	return d, err
}

// project sums a group's steady state onto the visible parts, and onto each part alone.
func (s *stage) project(g *group, visible []int, marginals [][]float64) view {
	v := view{parts: slices.DeleteFunc(slices.Clone(g.parts), func(p int) bool { return !slices.Contains(visible, p) })}
	index := map[string]int{}
	var key []byte
	for i, p := range g.Probability {
		if p == 0 {
			continue
		}
		s.unpack(g.states[i], g.parts)
		for _, part := range g.parts {
			marginals[part][s.state[part]] += p
		}
		key = s.pack(key[:0], v.parts)
		at, seen := index[string(key)]
		if !seen {
			at = len(v.states)
			v.states = append(v.states, string(key))
			v.probability = append(v.probability, 0)
			index[v.states[at]] = at
		}
		v.probability[at] += p
	}
	return v
}

// average adds the flows of every combination of the views' states, by its probability.
func (s *stage) average(ctx context.Context, views []view, p float64, d *Detail) error {
	if len(views) == 0 {
		b, err := s.behaviour()
		d.Local.add(p, b.flows(s.input))
		d.Modes[b.mode] += p
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for i, key := range views[0].states {
		s.unpack(key, views[0].parts)
		if err := s.average(ctx, views[1:], p*views[0].probability[i], d); err != nil {
			return err
		}
	}
	return nil
}

// Cache keeps solved stages from one analysis to the next, so that an edit or a
// point of a sweep solves only the stages that it touches. The zero value is
// ready, and safe for concurrent use.
type Cache struct {
	mu      sync.Mutex
	details map[string]Detail
}

const cacheSize = 4096

func (c *Cache) solve(ctx context.Context, s *stage) (Detail, error) {
	key := fmt.Sprintf("%#v %#v %#v %v %v", s.Relevance, s.Parts, s.Modes, s.constants, s.input)
	c.mu.Lock()
	d, found := c.details[key]
	c.mu.Unlock()
	if found {
		return d, nil
	}
	d, err := s.solve(ctx)
	if err != nil {
		return d, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.details == nil || len(c.details) >= cacheSize {
		c.details = map[string]Detail{}
	}
	c.details[key] = d
	return d, nil
}
