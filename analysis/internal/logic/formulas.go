// Package logic turns a system into Boolean functions of its parts: first a
// circuit, and from that decision diagrams, in which it finds configurations.
package logic

import (
	"context"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/circuit"
	"mama/analysis/internal/system"
	"mama/model"
)

// maxCircuit limits the inputs of all gates together.
const maxCircuit = 4 << 20

// Formulas writes a system's definitions as gates, on demand. Variable i of the
// circuit is true when part i is not down.
type Formulas struct {
	*circuit.Circuit
	ctx  context.Context
	sys  *system.System
	news *newsGraph

	up, runs []circuit.Wire
	heard    map[pair]circuit.Wire
	verdicts map[pair]verdict
	selects  [][]circuit.Wire
	err      error
}

// verdict is what a running task makes of an entry or a service. Usable is
// "works and knowsUp", and lost is knowsDown.
type verdict struct{ usable, lost circuit.Wire }

// NewFormulas returns an empty circuit over the system's parts.
func NewFormulas(ctx context.Context, sys *system.System) *Formulas {
	parts := len(sys.Parts)
	f := &Formulas{
		Circuit: circuit.New(parts), ctx: ctx, sys: sys, up: make([]circuit.Wire, parts), runs: make([]circuit.Wire, parts),
		heard: map[pair]circuit.Wire{}, verdicts: map[pair]verdict{}, selects: make([][]circuit.Wire, len(sys.Choices)),
	}
	for _, part := range sys.Fallible {
		f.up[part] = f.Var(part)
	}
	for part := range parts {
		for _, zone := range sys.Parts[part].Zones {
			f.up[part] = f.And(f.up[part], f.up[zone])
		}
	}
	for part := range parts {
		if host := sys.Parts[part].Host; host != system.None {
			f.runs[part] = f.And(f.up[part], f.up[host])
		}
	}
	f.news = newNewsGraph(f)
	return f
}

// perfected writes the system under perfect knowledge, in the same circuit.
func (f *Formulas) perfected() *Formulas {
	perfect := *f
	perfect.sys, perfect.verdicts, perfect.selects = f.sys.Perfected(), map[pair]verdict{}, make([][]circuit.Wire, len(f.selects))
	return &perfect
}

// pair is two indexes as one word, which maps look up fastest.
type pair uint64

func pairOf(a, b int) pair { return pair(uint32(a))<<32 | pair(uint32(b)) }

// Err returns [bdd.ErrBudget] once the circuit is too large, or the context's
// error. Wires then mean nothing.
func (f *Formulas) Err() error {
	if f.err == nil && (f.Size() > maxCircuit || f.news.work > maxSearch) {
		f.err = bdd.ErrBudget
	}
	if f.err == nil {
		f.err = f.ctx.Err()
	}
	return f.err
}

// Know is true when task t can learn whether component c is up.
func (f *Formulas) Know(c, t int) circuit.Wire {
	if f.sys.AlwaysKnows(c, t) {
		return circuit.True
	}
	return f.And(f.runs[t], f.hears(c, t))
}

// hears is Know, given that t runs. A task's choices matter only while it runs,
// and leaving that out lets tasks with the same sources share their gates.
func (f *Formulas) hears(c, t int) circuit.Wire {
	if f.sys.AlwaysKnows(c, t) {
		return circuit.True
	}
	w, found := f.heard[pairOf(c, t)]
	if !found && f.Err() == nil {
		w = f.news.reaches(c, t)
		f.heard[pairOf(c, t)] = w
	}
	return w
}

// Served is true when a group's entry works.
func (f *Formulas) Served(group int) circuit.Wire {
	return f.judge(system.None, f.sys.Groups[group].Entry).usable
}

// judge gives task t's verdict on an entry. None stands for a task that knows
// everything, to which usable means "works".
func (f *Formulas) judge(t, e int) verdict {
	if f.sys.Architecture == model.Perfect {
		t = system.None
	}
	if v, found := f.verdicts[pairOf(t, e)]; found || f.err != nil {
		return v
	}
	entry := &f.sys.Entries[e]
	own := f.judgeTask(t, entry.Task)
	usable, lost := []circuit.Wire{own.usable}, []circuit.Wire{own.lost}
	for _, callee := range entry.Calls {
		v := f.judge(t, callee)
		usable, lost = append(usable, v.usable), append(lost, v.lost)
	}
	for _, choice := range entry.Choices {
		v := f.judgeChoice(t, choice)
		usable, lost = append(usable, v.usable), append(lost, v.lost)
	}
	v := verdict{f.And(usable...), f.Or(lost...)}
	f.verdicts[pairOf(t, e)] = v
	return v
}

func (f *Formulas) judgeTask(t, task int) verdict {
	if t == system.None {
		return verdict{f.runs[task], f.runs[task].Not()}
	}
	host := f.sys.Parts[task].Host
	knowsTask, knowsHost := f.hears(task, t), f.hears(host, t)
	return verdict{
		usable: f.And(f.runs[task], knowsTask, knowsHost),
		lost:   f.Or(f.And(f.up[task].Not(), knowsTask), f.And(f.up[host].Not(), knowsHost)),
	}
}

func (f *Formulas) judgeChoice(t, choice int) verdict {
	selects := f.selections(choice)
	if t == system.None {
		some := f.Or(selects...)
		return verdict{some, some.Not()}
	}
	var usable, lost []circuit.Wire
	for p, e := range f.sys.Choices[choice].Alternatives {
		v := f.judge(t, e)
		usable, lost = append(usable, f.And(selects[p], v.usable)), append(lost, v.lost)
	}
	return verdict{f.Or(usable...), f.And(lost...)}
}

// selections says when a choice selects each alternative, given that its task runs.
func (f *Formulas) selections(choice int) []circuit.Wire {
	if f.selects[choice] == nil {
		c := &f.sys.Choices[choice]
		givenUp := circuit.True
		for _, e := range c.Alternatives {
			v := f.judge(c.Task, e)
			f.selects[choice] = append(f.selects[choice], f.And(givenUp, v.usable))
			givenUp = f.And(givenUp, v.lost)
		}
	}
	return f.selects[choice]
}

// disturbed is true when some task on a group's all-first-choices route does not run.
func (f *Formulas) disturbed(group int) circuit.Wire {
	var running []circuit.Wire
	for _, task := range f.sys.FirstTasks(group) {
		running = append(running, f.runs[task])
	}
	return f.And(running...).Not()
}
