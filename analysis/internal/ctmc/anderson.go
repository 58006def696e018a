package ctmc

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// memory is how many earlier cycles the accelerator draws on.
const memory = 12

// anderson speeds up a fixed-point iteration by Anderson mixing. It works on
// logarithms of ratios, so probabilities stay positive and a tiny one counts as
// much as a large one. It only proposes starting points: the answer is always
// what a plain cycle gave.
type anderson struct {
	step, jump []float64   // the last cycle's log(after/before), and what was added to it
	steps      [][]float64 // differences between successive steps
	results    [][]float64 // differences between successive log(after)
	gram       [memory][memory]float64
	count      int
}

func (a *anderson) forget() { *a = anderson{} }

// improve moves after to the mix of recent results whose steps cancel best.
func (a *anderson) improve(before, after []float64) {
	step := make([]float64, len(after))
	for i, x := range after {
		if x >= significant {
			step[i] = math.Log(x / before[i])
		}
	}
	if a.step != nil {
		floats.SubTo(a.step, step, a.step)
		floats.Add(a.jump, step)
		a.remember(a.step, a.jump)
	}
	a.step, a.jump = step, make([]float64, len(after))
	for k, weight := range a.weights(step) {
		floats.AddScaled(a.jump, -weight, a.results[k])
	}
	if !(floats.Norm(a.jump, math.Inf(1)) < 5) {
		a.forget()
		return
	}
	for i, jump := range a.jump {
		after[i] *= math.Exp(jump)
	}
	normalize(after)
}

func (a *anderson) remember(step, result []float64) {
	slot := a.count % memory
	if a.count++; a.count <= memory {
		a.steps, a.results = append(a.steps, nil), append(a.results, nil)
	}
	a.steps[slot], a.results[slot] = step, result
	for k, other := range a.steps {
		a.gram[slot][k] = floats.Dot(step, other)
		a.gram[k][slot] = a.gram[slot][k]
	}
}

// weights solves the least-squares problem by its normal equations, with a
// small ridge. It returns none when they are singular all the same.
func (a *anderson) weights(step []float64) []float64 {
	n := len(a.steps)
	if n == 0 {
		return nil
	}
	length := make([]float64, n)
	normal, right := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i := range n {
		length[i] = math.Sqrt(a.gram[i][i])
		right.SetVec(i, floats.Dot(a.steps[i], step)/length[i])
		for j := range i {
			normal.SetSym(i, j, a.gram[i][j]/(length[i]*length[j]))
		}
		normal.SetSym(i, i, 1+1e-10)
	}
	var factors mat.Cholesky
	var solution mat.VecDense
	if !factors.Factorize(normal) || factors.SolveVecTo(&solution, right) != nil {
		return nil
	}
	return floats.DivTo(length, solution.RawVector().Data, length)
}
