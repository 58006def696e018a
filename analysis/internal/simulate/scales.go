package simulate

import (
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// timeScales lists, for each entry, where its requests spend time. A run cannot
// show that it was too short for something slow or rare; the network itself can.
type timeScales struct {
	entries []entryScales
	order   []int // callees first
}

type entryScales struct {
	delays []delay
	// targets are the mean numbers of calls, sends and forwards of one request.
	targets []lqn.Call
	// duration is a request's mean time if nothing queues and nothing is done in parallel.
	duration float64
}

// delay is a demand, a think time, a call or an activity.
type delay struct {
	count  float64 // for each request of the entry
	mean   float64 // seconds, if nothing queues
	callee int     // or lqn.None
	// repeats is the mean length of a geometric run of such delays, once it has begun.
	repeats float64
	// blocks says that the only thread of a task, or the only core of a queue, is held meanwhile.
	blocks bool
}

func newTimeScales(n *lqn.Network) timeScales {
	s := timeScales{entries: make([]entryScales, len(n.Entries)), order: n.CalleesFirst()}
	for _, e := range s.order {
		s.addEntry(n, e)
	}
	held := make([]bool, len(n.Entries))
	for _, e := range slices.Backward(s.order) {
		task := &n.Tasks[n.Entries[e].Task]
		if !held[e] && (task.Reference || task.Threads > 1) {
			continue
		}
		for i := range s.entries[e].delays {
			d := &s.entries[e].delays[i]
			d.blocks = true
			if d.callee != lqn.None {
				held[d.callee] = true
			}
		}
	}
	return s
}

func (s timeScales) addEntry(n *lqn.Network, e int) {
	from := &n.Entries[e]
	to := &s.entries[e]
	host := n.Processors[n.Tasks[from.Task].Processor]
	oneCore := host.Cores == 1 && host.Scheduling != model.Sharing
	n.EachRun(e, func(w *lqn.Work, count float64) { s.addWork(to, w, count, oneCore) })
	for _, c := range from.Forwards {
		s.addCall(to, c, 1)
	}
}

func (s timeScales) addWork(e *entryScales, w *lqn.Work, visits float64, oneCore bool) {
	before := e.duration
	slices := 1.0
	e.duration += visits * (w.Demand + w.Think)
	for _, c := range w.Calls {
		repeats := 1 + c.Mean
		if w.Deterministic {
			repeats = 1
		}
		s.addCall(e, lqn.Call{Entry: c.Entry, Mean: visits * c.Mean}, repeats)
		slices += c.Mean
	}
	for _, c := range w.Sends {
		e.targets = append(e.targets, lqn.Call{Entry: c.Entry, Mean: visits * c.Mean})
		slices += c.Mean
	}
	slice := newDuration(w.Demand/slices, w.CV2)
	demand := delay{count: visits * slices, mean: slice.mean, callee: lqn.None, repeats: 1, blocks: oneCore}
	if slice.rare > 0 { // only the slow branch matters
		demand.count *= slice.rare
		demand.mean = slice.mean / (2 * slice.rare)
	}
	e.delays = append(e.delays, demand, delay{count: visits, mean: w.Think, callee: lqn.None, repeats: 1})
	if visits != 1 && slices > 1 { // a rare activity can be slow through many quick calls
		e.delays = append(e.delays, delay{count: visits, mean: ratio(e.duration-before, visits), callee: lqn.None, repeats: 1})
	}
}

func (s timeScales) addCall(e *entryScales, c lqn.Call, repeats float64) {
	mean := s.entries[c.Entry].duration
	e.duration += c.Mean * mean
	e.targets = append(e.targets, c)
	e.delays = append(e.delays, delay{count: c.Mean, mean: mean, callee: c.Entry, repeats: repeats})
}

// spread takes the rates at which requests enter the network, and adds the rates of all that they ask for.
func (s timeScales) spread(rates []float64) {
	for _, e := range slices.Backward(s.order) {
		for _, c := range s.entries[e].targets {
			rates[c.Entry] += rates[e] * c.Mean
		}
	}
}
