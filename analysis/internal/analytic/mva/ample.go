package mva

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// Most tasks of a large system have far more threads than they use, and the cost of
// a solution grows with the square of the pools. So a task that is hardly ever full
// is taken as unlimited, and that is checked against the solution.

const (
	// seldomFull is the probability of being full below which a task is ample. Its
	// requests then wait for well under that share of their service.
	seldomFull = 1e-3
	// expectedSlowdown is the guess, before solving, at what waiting does to holding times.
	expectedSlowdown = 1.5
	// leastWaiting is the share of the busy threads that is taken to wait in any case.
	leastWaiting = 0.01
	// fewVisits is the size up to which a network is quick to solve in any case.
	fewVisits = 64
)

// threadUse is, by task, the mean number of busy threads in one copy.
func (p *plan) threadUse() []float64 {
	busy := make([]float64, len(p.net.Tasks))
	for i := range p.nodes {
		if n := &p.nodes[i]; n.task != none {
			busy[n.task] += n.rate * n.hold.mean / p.net.Tasks[n.task].Copies()
		}
	}
	return busy
}

// guessAmple judges by the threads that are busy when nothing waits. A small network
// keeps all its pools.
func (p *plan) guessAmple(unhindered []float64) {
	p.ample = make([]bool, len(p.net.Tasks))
	if len(p.visits) <= fewVisits {
		return
	}
	for t := range p.ample {
		task := &p.net.Tasks[t]
		p.ample[t] = !task.Reference && task.Threads != lqn.Unlimited && isAmple(task.Threads, expectedSlowdown*unhindered[t], unhindered[t])
	}
	// One request can take many threads at once by sends, forks and early replies.
	inBursts := make([]bool, len(p.nodes))
	for i := range slices.Backward(p.nodes) {
		n := &p.nodes[i]
		inBursts[i] = n.repliesEarly() || slices.ContainsFunc(n.callers, func(index int) bool {
			v := &p.visits[index]
			return inBursts[v.from] || p.steps[v.step].width > 1 || v.send && p.nodes[v.from].task != none
		})
		if inBursts[i] {
			p.ample[n.task] = false
		}
	}
}

// confirmAmple checks the guess against a solution, and mends it where it was wrong.
func (p *plan) confirmAmple(unhindered []float64) bool {
	busy := p.threadUse()
	confirmed := true
	for t, ample := range p.ample {
		confirmed = confirmed && (!ample || isAmple(p.net.Tasks[t].Threads, busy[t], unhindered[t]))
	}
	for t := range p.ample {
		// The margin spares a third solution.
		p.ample[t] = p.ample[t] && (confirmed || isAmple(p.net.Tasks[t].Threads, expectedSlowdown*busy[t], unhindered[t]))
	}
	return confirmed
}

// isAmple takes the busy threads as negative binomial: Poisson if none of them waits,
// and geometric, as at a single server, if all do.
func isAmple(threads int, busy, unhindered float64) bool {
	m := float64(threads)
	if !(busy < m) {
		return false
	}
	if math.Pow(busy/(1+busy), m) < seldomFull {
		return true
	}
	waiting := max(busy-unhindered, leastWaiting*busy)
	shape := busy / waiting
	growth := waiting / (1 + waiting)
	logGamma := func(x float64) float64 {
		value, _ := math.Lgamma(x)
		return value
	}
	justFull := math.Exp(logGamma(m+shape) - logGamma(shape) - logGamma(m+1) + shape*math.Log1p(-growth) + m*math.Log(growth))
	return justFull < seldomFull*(1-growth*(m+shape)/(m+1))
}
