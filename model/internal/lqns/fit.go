package lqns

import (
	"math"
	"slices"
)

// FitSolvers adjusts a file of constants so that both lqns and lqsim 5.32 run it,
// and take it for the network that it describes.
func (f *File) FitSolvers() {
	instant := f.instant()
	f.fitIdleWork(instant)
	hosted := map[string][]*Task{}
	for _, t := range f.Tasks {
		hosted[t.Processor.Text] = append(hosted[t.Processor.Text], t)
	}
	f.Processors = slices.DeleteFunc(f.Processors, func(p *Processor) bool { return hosted[p.Name.Text] == nil })
	for _, p := range f.Processors {
		p.fit(hosted[p.Name.Text])
	}
	for _, t := range f.Tasks {
		t.fit()
	}
	f.addPragmas()
}

func (v Value) or(usual float64) float64 {
	if x, constant := v.Constant(); constant {
		return x
	}
	return usual
}

func (p *Processor) fit(tasks []*Task) {
	var priorities []*Value
	for _, t := range tasks {
		priorities = append(priorities, &t.Priority)
	}
	raiseToZero(priorities)
	switch {
	case p.Discipline == Sharing:
		p.Quantum = Number(quantumFor(tasks, p.Speed.or(1)))
	case p.Discipline == Infinite && p.Speed.Given(): // lqsim ignores this speed
		for _, t := range tasks {
			for _, w := range t.AllWork() {
				if w.Demand.Given() {
					w.Demand = Number(w.Demand.or(0) / p.Speed.or(1))
				}
			}
		}
		p.Speed = Value{}
	}
}

// raiseToZero keeps the order of priorities, none of which may be negative.
func raiseToZero(priorities []*Value) {
	lowest := 0.0
	for _, priority := range priorities {
		lowest = min(lowest, priority.or(0))
	}
	for _, priority := range priorities {
		if lowest < 0 {
			*priority = Number(priority.or(0) - lowest)
		}
	}
}

func powerOfTenBelow(x float64) float64 { return math.Pow10(int(math.Floor(math.Log10(x)))) }

// quantumFor is a tenth or less of the shortest slice of demand, at which lqsim's
// round robin is close to processor sharing. A token demand beside real ones would
// make lqsim crawl, so the longest slice never takes more than a million quanta.
func quantumFor(tasks []*Task, speed float64) float64 {
	var lengths []float64
	for _, t := range tasks {
		for _, w := range t.AllWork() {
			if !w.Demand.Zero() {
				lengths = append(lengths, w.Demand.or(0)/speed/(1+sumOfMeans(w.Calls)+sumOfMeans(w.Sends)))
			}
		}
	}
	if lengths == nil {
		return 1
	}
	return powerOfTenBelow(max(slices.Min(lengths)/10, slices.Max(lengths)/1e5))
}

func (t *Task) fit() {
	var priorities []*Value
	for _, e := range t.Entries {
		priorities = append(priorities, &e.Priority)
		if sumOfMeans(e.Forwards) > 1 {
			sumExactlyToOne(e.Forwards, 1)
		}
	}
	raiseToZero(priorities)
	depth := t.choiceDepth()
	for _, step := range t.Precedences {
		if step.Split == Or {
			sumExactlyToOne(step.After, depth)
		}
	}
	for _, w := range t.AllWork() {
		if w.Deterministic {
			w.Calls = wholeMeans(w.Calls)
			w.Sends = wholeMeans(w.Sends)
		}
	}
}

func sumOfMeans(links []Link) (sum float64) {
	for _, link := range links {
		sum += link.Mean.or(0)
	}
	return sum
}

// successors lists, by activity, the precedence that follows it.
func (t *Task) successors() map[string]Precedence {
	after := map[string]Precedence{}
	for _, step := range t.Precedences {
		for _, before := range step.Before {
			after[before.Text] = step
		}
	}
	return after
}

func (p Precedence) targets() []Link { return append(slices.Clip(p.After), Link{To: p.End}) }

// choiceDepth is the most choices that a request can make in a row.
func (t *Task) choiceDepth() (deepest int) {
	after := t.successors()
	depths := map[string]int{"": 0}
	var depthFrom func(string) int
	depthFrom = func(activity string) int {
		depth, known := depths[activity]
		if !known {
			for _, next := range after[activity].targets() {
				depth = max(depth, depthFrom(next.To.Text))
			}
			if after[activity].Split == Or {
				depth++
			}
			depths[activity] = depth
		}
		return depth
	}
	for _, e := range t.Entries {
		deepest = max(deepest, depthFrom(e.Start.Text))
	}
	return deepest
}

// sumExactlyToOne mends probabilities that were rounded, by hand or by the machine. lqns
// wants exactly one reply in floating point, so they become binary fractions short enough
// for products of depth of them to be exact, as far as that moves none by over 0.1%.
func sumExactlyToOne(links []Link, depth int) {
	sum := sumOfMeans(links)
	if sum == 1 && len(links) <= 2 && depth <= 1 {
		return
	}
	unit := math.Ldexp(1, -52/max(depth, 1))
	for _, link := range links {
		for unit > link.Mean.or(0)/500 && unit > 0x1p-52 {
			unit /= 2
		}
	}
	left := 1.0
	largest := 0
	for i := range links {
		share := max(math.Round(links[i].Mean.or(0)/sum/unit), 1) * unit
		links[i].Mean = Number(share)
		left -= share
		if share > links[largest].Mean.or(0) {
			largest = i
		}
	}
	links[largest].Mean = Number(links[largest].Mean.or(0) + left)
}

func wholeMeans(links []Link) []Link {
	for i := range links {
		links[i].Mean = Number(math.Round(links[i].Mean.or(0)))
	}
	return slices.DeleteFunc(links, func(l Link) bool { return l.Mean.Zero() })
}

func (f *File) addPragmas() {
	sends := false
	arrivals := false
	for _, t := range f.Tasks {
		sends = sends || slices.ContainsFunc(t.AllWork(), func(w *Work) bool { return len(w.Sends) > 0 })
		arrivals = arrivals || slices.ContainsFunc(t.Entries, func(e *Entry) bool { return e.Arrivals.Given() })
	}
	if f.tasksCallInCycle() {
		f.Pragmas = append(f.Pragmas, Pragma{"cycles", "yes"})
	}
	if sends { // in a model, the slice after a send queues for the processor afresh
		f.Pragmas = append(f.Pragmas, Pragma{"reschedule-on-async-send", "yes"})
	}
	if sends || arrivals { // lqns would stop at an overload that only its early iterations have
		f.Pragmas = append(f.Pragmas, Pragma{"stop-on-message-loss", "no"})
	}
}

// tasksCallInCycle reports whether a request can come back to a task that it has passed.
func (f *File) tasksCallInCycle() bool {
	owners := map[string]*Task{}
	for _, t := range f.Tasks {
		for _, e := range t.Entries {
			owners[e.Name.Text] = t
		}
	}
	open := map[*Task]bool{}
	done := map[*Task]bool{}
	var returns func(*Task) bool
	returns = func(t *Task) bool {
		if open[t] || done[t] {
			return open[t]
		}
		var links []Link
		for _, w := range t.AllWork() {
			links = append(append(links, w.Calls...), w.Sends...)
		}
		for _, e := range t.Entries {
			links = append(links, e.Forwards...)
		}
		open[t] = true
		found := slices.ContainsFunc(links, func(l Link) bool { return owners[l.To.Text] != nil && returns(owners[l.To.Text]) })
		open[t] = false
		done[t] = true
		return found
	}
	return slices.ContainsFunc(f.Tasks, returns)
}
