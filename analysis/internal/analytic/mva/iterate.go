package mva

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// tolerance is the largest relative change of a wait in a sweep that counts as converged.
	tolerance = 1e-6
	// The sweeps in which only the waits are accelerated, and the sweeps of an attempt in all.
	firstSweeps = 60
	maxSweeps   = 1000
	// patience is the number of sweeps without progress after which the iteration changes its ways.
	patience = 30
	depth    = 6
)

// iterate drives the state to its fixed point, and returns the sweeps it took.
// The correction for rivals is slight, so a second attempt does without it.
func (p *plan) iterate(ctx context.Context) (sweeps int, converged bool, err error) {
	empty := slices.Clone(p.state)
	p.rivalry = true
	sweeps, converged, err = p.attempt(ctx)
	if converged || err != nil {
		return sweeps, converged, err
	}
	copy(p.state, empty)
	p.rivalry = false
	more, converged, err := p.attempt(ctx)
	return sweeps + more, converged, err
}

// attempt first accelerates the waits alone, which is cheap and nearly always enough.
func (p *plan) attempt(ctx context.Context) (sweeps int, converged bool, err error) {
	sweeps, converged, err = p.accelerate(ctx, len(p.visits), firstSweeps)
	if converged || err != nil {
		return sweeps, converged, err
	}
	more, converged, err := p.accelerate(ctx, len(p.state), maxSweeps-sweeps)
	return sweeps + more, converged, err
}

// accelerate sweeps, and mixes the first size numbers of the state. It works on
// log(state + scale), in which all weigh alike. Without progress it turns to ever
// more damped sweeps and back; without convergence it leaves the best state seen.
func (p *plan) accelerate(ctx context.Context, size, most int) (sweeps int, converged bool, err error) {
	at, step := make([]float64, size), make([]float64, size)
	for i := range at {
		at[i] = math.Log(p.state[i] + p.scale[i])
	}
	best, bestChange := slices.Clone(p.state), math.Inf(1)
	mixer, previous := newMixer(size), math.Inf(1)
	for sweeps = 1; sweeps <= most; sweeps++ {
		if err := ctx.Err(); err != nil {
			return sweeps, false, err
		}
		p.sweep()
		change := 0.0
		for i := range step {
			step[i] = math.Log(p.state[i]+p.scale[i]) - at[i]
			change = max(change, math.Abs(step[i]))
		}
		// Two sweeps in a row show that the rest of the state has settled too.
		if change <= tolerance && previous <= 30*tolerance {
			return sweeps, true, nil
		}
		if previous = change; change < bestChange {
			bestChange = change
			copy(best, p.state)
		}
		mixer.heed(change)
		mixer.advance(at, step)
		for i := range at {
			if p.state[i] = math.Exp(at[i]) - p.scale[i]; !(p.state[i] > 1e-14*p.scale[i]) {
				p.state[i], at[i] = 0, math.Log(p.scale[i])
			}
		}
	}
	copy(p.state, best)
	return most, false, nil
}

// mixer is Anderson acceleration (Walker and Ni, SIAM J. Numer. Anal. 49(4), 2011):
// it goes to the mix of recent iterates whose steps cancel best.
type mixer struct {
	lastAt, lastStep []float64
	moves, turns     [depth][]float64 // differences of successive iterates, and of their steps
	gram             [depth][depth]float64
	count            int
	off              bool
	damping          float64
	// record is the change to be beaten, and stalled the sweeps since one last was.
	record  float64
	stalled int
}

func newMixer(size int) *mixer {
	block := make([]float64, (2+2*depth)*size)
	m := &mixer{lastAt: block[:size], lastStep: block[size:][:size], count: -1, damping: 1, record: math.Inf(1)}
	for k := range depth {
		m.moves[k], m.turns[k] = block[(2+2*k)*size:][:size], block[(3+2*k)*size:][:size]
	}
	return m
}

func (m *mixer) heed(change float64) {
	if m.stalled++; change < 0.8*m.record {
		m.stalled, m.record = 0, change
	}
	if m.stalled > patience {
		m.stalled, m.record, m.count, m.off = 0, math.Inf(1), -1, !m.off
		if m.off {
			m.damping = max(m.damping/2, 0.1)
		}
	}
}

func (m *mixer) advance(at, step []float64) {
	if m.count >= 0 {
		slot := m.count % depth
		for i := range at {
			m.moves[slot][i], m.turns[slot][i] = at[i]-m.lastAt[i], step[i]-m.lastStep[i]
		}
		for k := range min(m.count+1, depth) {
			m.gram[slot][k] = floats.Dot(m.turns[slot], m.turns[k])
			m.gram[k][slot] = m.gram[slot][k]
		}
	}
	m.count++
	copy(m.lastAt, at)
	copy(m.lastStep, step)
	jump := at
	clear(jump)
	if !m.off {
		for k, weight := range m.weights(step) {
			floats.AddScaled(jump, -weight, m.moves[k])
			floats.AddScaled(jump, -weight*m.damping, m.turns[k])
		}
	}
	// No number may jump by more than a factor of e.
	shrink := 1 / max(floats.Norm(jump, math.Inf(1)), 1)
	for i := range at {
		at[i] = m.lastAt[i] + m.damping*step[i] + shrink*jump[i]
	}
}

// weights solves the least-squares problem by its normal equations, with a small ridge.
func (m *mixer) weights(step []float64) []float64 {
	n := min(m.count, depth)
	a, x := m.gram, make([]float64, n)
	for i := range n {
		a[i][i] = a[i][i]*(1+1e-8) + 1e-30
		x[i] = floats.Dot(m.turns[i], step)
	}
	for i := range n {
		for j := i + 1; j < n; j++ {
			factor := a[j][i] / a[i][i]
			for k := i; k < n; k++ {
				a[j][k] -= factor * a[i][k]
			}
			x[j] -= factor * x[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		x[i] = (x[i] - floats.Dot(a[i][i+1:n], x[i+1:])) / a[i][i]
	}
	return x
}
