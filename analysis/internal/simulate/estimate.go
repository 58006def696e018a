package simulate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"mama/analysis/internal/lqn"
)

// tally is a replication's running totals at one moment.
type tally struct {
	now     float64
	used    []float64 // by processor
	entries []entryTally
	groups  []groupTally
}

type entryTally struct{ served, held, response float64 }

type groupTally struct{ served, response, backlog, turned float64 }

func (m *machine) tally() *tally {
	t := &tally{now: m.now, entries: make([]entryTally, len(m.entries)), groups: make([]groupTally, len(m.groups))}
	t.used = m.used()
	for i := range m.entries {
		e := &m.entries[i]
		t.entries[i] = entryTally{e.served, e.held + float64(e.active)*m.now, e.response}
	}
	for i := range m.groups {
		g := &m.groups[i]
		t.groups[i] = groupTally{g.served, g.response, float64(g.backlog), g.turned}
	}
	return t
}

// round holds a tally of each replication.
type round [replications]*tally

// window is the part of the replications that is measured.
type window struct{ from, to *round }

// total sums what a quantity gained over the window.
func (w window) total(quantity func(*tally) float64) float64 {
	sum := 0.0
	for r := range replications {
		sum += quantity(w.to[r]) - quantity(w.from[r])
	}
	return sum
}

func elapsed(t *tally) float64 { return t.now }

var student95 = distuv.StudentsT{Sigma: 1, Nu: replications - 1}.Quantile(0.975)

// rate estimates a quantity's gain per second as R = sum(y)/sum(t) over the n
// replications, which differ in length. The half-width of its 95% interval is the
// classical one for a ratio: Student's t times sd(y - R t) / (mean(t) sqrt(n)).
// It takes the replications' sums to be nearly normal.
func (w window) rate(quantity func(*tally) float64) (mean, halfWidth float64) {
	time := w.total(elapsed)
	mean = ratio(w.total(quantity), time)
	squares := 0.0
	for r := range replications {
		residual := ratio(quantity(w.to[r])-quantity(w.from[r])-mean*(w.to[r].now-w.from[r].now), time)
		squares += residual * residual
	}
	return mean, student95 * math.Sqrt(squares*replications/(replications-1))
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func (w window) solution(n *lqn.Network) *lqn.Solution {
	s := lqn.NewSolution(n, lqn.Simulation)
	for p := range s.Processors {
		mean, halfWidth := w.rate(func(t *tally) float64 { return t.used[p] })
		s.Processors[p] = lqn.ProcessorResult{Utilization: min(mean, float64(n.Processors[p].Cores)), HalfWidth: halfWidth}
	}
	for e := range s.Entries {
		s.Entries[e] = w.entry(e)
		s.Tasks[n.Entries[e].Task].Utilization += s.Entries[e].Utilization
	}
	for i := range s.Tasks {
		s.Tasks[i].Utilization = min(s.Tasks[i].Utilization, float64(n.Tasks[i].Threads))
		s.Tasks[i].Throughput, s.Tasks[i].HalfWidth = w.rate(func(t *tally) (served float64) {
			for _, e := range n.Tasks[i].Entries {
				served += t.entries[e].served
			}
			return served
		})
	}
	for g := range s.Groups {
		served := func(t *tally) float64 { return t.groups[g].served }
		s.Groups[g].Throughput, s.Groups[g].HalfWidth = w.rate(served)
		s.Groups[g].Response = ratio(w.total(func(t *tally) float64 { return t.groups[g].response }), w.total(served))
	}
	return s
}

func (w window) entry(e int) (result lqn.EntryResult) {
	result.Throughput, result.HalfWidth = w.rate(func(t *tally) float64 { return t.entries[e].served })
	result.Utilization, _ = w.rate(func(t *tally) float64 { return t.entries[e].held })
	result.Utilization = max(result.Utilization, 0)
	result.Service = ratio(result.Utilization, result.Throughput)
	result.Response = ratio(
		w.total(func(t *tally) float64 { return t.entries[e].response }),
		w.total(func(t *tally) float64 { return t.entries[e].served }))
	return result
}

// growing reports whether a group's unfinished requests pile up beyond doubt.
func (w window) growing(g int) bool {
	const margin = 3 // half-widths: chance passes it about once in 100,000 times
	growth, halfWidth := w.rate(func(t *tally) float64 { return t.groups[g].backlog })
	return growth > margin*halfWidth
}

func (w window) turnedAway(g int) bool {
	return w.total(func(t *tally) float64 { return t.groups[g].turned }) > 0
}

// cycled reports whether each user has, on average, been round twice before the window.
func (w window) cycled(g, users int) bool {
	served := 0.0
	for _, t := range w.from {
		served += t.groups[g].served
	}
	return served >= 2*replications*float64(users)
}
