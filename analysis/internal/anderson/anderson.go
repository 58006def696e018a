// Package anderson speeds up a fixed-point iteration by Anderson mixing (Walker
// and Ni, SIAM J. Numer. Anal. 49(4), 2011).
package anderson

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ridge is added to the diagonal of the scaled normal equations, which are nearly
// singular once the steps all point one way.
const ridge = 1e-10

// Mixer proposes, after each step of an iteration, a further jump: to the mix of
// recent results whose steps cancel best.
type Mixer struct {
	lastStep, jump []float64
	// The differences between successive steps, and between successive results.
	steps, results [][]float64
	gram           [][]float64 // the dot products of steps
	taken          int

	factor          [][]float64
	length, weights []float64
}

// New returns a mixer for vectors of a size, which draws on depth earlier steps.
func New(size, depth int) *Mixer {
	return &Mixer{
		lastStep: make([]float64, size), jump: make([]float64, size),
		steps: rows(depth, size), results: rows(depth, size), gram: rows(depth, depth),
		factor: rows(depth, depth), length: make([]float64, depth), weights: make([]float64, depth),
	}
}

func rows(count, size int) [][]float64 {
	block := make([]float64, count*size)
	each := make([][]float64, count)
	for i := range each {
		each[i] = block[i*size:][:size]
	}
	return each
}

// Reset forgets the earlier steps.
func (m *Mixer) Reset() { m.taken = 0 }

// Jump takes the step that the iteration has just made, and returns what to add to
// its result. A caller that adds something else must write that into the slice.
func (m *Mixer) Jump(step []float64) []float64 {
	known := min(m.taken, len(m.steps))
	if m.taken > 0 {
		slot := (m.taken - 1) % len(m.steps)
		floats.SubTo(m.steps[slot], step, m.lastStep)
		floats.AddTo(m.results[slot], step, m.jump)
		for k := range known {
			m.gram[slot][k] = floats.Dot(m.steps[slot], m.steps[k])
			m.gram[k][slot] = m.gram[slot][k]
		}
	}
	m.taken++
	copy(m.lastStep, step)
	clear(m.jump)
	for k, weight := range m.leastSquares(step, known) {
		floats.AddScaled(m.jump, -weight, m.results[k])
	}
	return m.jump
}

// leastSquares finds the weights with which n differences of steps come closest to
// a step, by elimination on the normal equations. It returns none if they are singular.
func (m *Mixer) leastSquares(step []float64, n int) []float64 {
	a := m.factor
	x := m.weights[:n]
	for i := range n {
		m.length[i] = math.Sqrt(m.gram[i][i])
	}
	for i := range n {
		for j := range n {
			a[i][j] = m.gram[i][j] / (m.length[i] * m.length[j])
		}
		a[i][i] += ridge
		x[i] = floats.Dot(m.steps[i], step) / m.length[i]
	}
	for i := range n {
		if !(a[i][i] > 0) {
			return nil
		}
		for j := i + 1; j < n; j++ {
			multiple := a[j][i] / a[i][i]
			floats.AddScaled(a[j][i:n], -multiple, a[i][i:n])
			x[j] -= multiple * x[i]
		}
	}
	for i := n - 1; i >= 0; i-- {
		x[i] = (x[i] - floats.Dot(a[i][i+1:n], x[i+1:])) / a[i][i]
	}
	floats.Div(x, m.length[:n])
	return x
}
