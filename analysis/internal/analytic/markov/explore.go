package markov

import (
	"context"
	"fmt"
	"math/rand/v2"

	"mama/analysis/internal/ctmc"
	"mama/model"
)

// explorer finds the states that a network can reach, and the rates between them.
type explorer struct {
	*program
	unordered  bool
	maxBacklog int

	jobs    []job
	numbers map[job]int32
	states  []string
	indexOf map[string]int32
	chain   ctmc.Chain
	// tallies are the rates at which each state starts requests.
	tallies []tally

	// actions is what is left of the budget for jobs' actions, which bounds the work of instants that go on and on.
	actions int
	most    int
	done    <-chan struct{}

	current int32
	seeking bool
	random  *rand.Rand
	courses [maxDepth + 1]moment
	text    []byte
}

// tally is a rate of requests for an entry; ^entry stands for those turned away.
type tally struct {
	state, entry int32
	rate         float64
}

func newExplorer(p *program, unordered bool, maxBacklog int) *explorer {
	return &explorer{
		program: p, unordered: unordered, maxBacklog: maxBacklog,
		jobs: make([]job, anybody+1), numbers: map[job]int32{}, indexOf: map[string]int32{},
	}
}

func (x *explorer) branch(s state, weight float64, depth int) *moment {
	m := &x.courses[depth]
	*m = moment{explorer: x, state: append(m.state[:0], s...), weight: weight, depth: depth}
	return m
}

func (x *explorer) tally(entry int, rate float64) {
	if !x.seeking {
		x.tallies = append(x.tallies, tally{x.current, int32(entry), rate})
	}
}

func (x *explorer) arriveAt(s state, rate float64) {
	x.text = s.encode(x.text[:0])
	index, ok := x.indexOf[string(x.text)]
	if !ok {
		index = int32(len(x.states))
		x.states = append(x.states, string(x.text))
		x.indexOf[x.states[index]] = index
	}
	if !x.seeking && index != x.current {
		x.chain.Add(int(index), rate)
	}
}

// seekFirst finds a state in which all users are under way. Following every
// choice instead would add states that the network only passes through at its start.
func (x *explorer) seekFirst() {
	x.seeking = true
	x.random = rand.New(rand.NewPCG(1, 1))
	m := x.branch(nil, 1, 0)
	for _, g := range x.Groups {
		if !g.Open {
			for range x.taskOf(int32(g.Entry)).Threads {
				m.release(job{entry: int32(g.Entry)})
			}
		}
	}
	m.settle()
	x.seeking = false
}

// explore builds the chain, unless it has more than most states.
func (x *explorer) explore(ctx context.Context, most int) (complete bool, err error) {
	x.most = most
	x.actions = actionsPerState*most + spareActions
	x.done = ctx.Done()
	x.seekFirst()
	var s state
	for x.current = 0; int(x.current) < len(x.states); x.current++ {
		// So many states still to be left mean that far more are yet to be found.
		if len(x.states) > most || len(x.states)-int(x.current) > max(most/frontierShare, leastFrontier) {
			return false, nil
		}
		s = x.stateAt(int(x.current), s)
		if err := x.deadlock(s); err != nil {
			return false, err
		}
		x.leave(s)
		x.chain.EndState()
	}
	return x.actions > 0, ctx.Err()
}

const (
	actionsPerState = 400
	spareActions    = 20_000
	// The states found but not yet left may be one in frontierShare of the limit, or leastFrontier.
	frontierShare = 4
	leastFrontier = 100
	// pollEvery is the number of actions between looks at the context and the number of jobs.
	pollEvery = 4096
)

func (x *explorer) mayAct() bool {
	x.actions--
	if x.actions%pollEvery == 0 {
		select {
		case <-x.done:
			x.actions = 0
		default:
			if len(x.jobs) > x.most+pollEvery {
				x.actions = 0
			}
		}
	}
	return x.actions > 0
}

// deadlock is an error if requests wait for threads, and nobody is left to free one.
func (x *explorer) deadlock(s state) error {
	if len(s) == 0 || s[0].place.kind() != queued {
		return nil
	}
	return fmt.Errorf("the network deadlocks: every thread of %s can come to wait, through its calls, for one of its own; give it more threads, or move the entry that is called back to another task",
		x.Tasks[x.awaited(s)].Name)
}

// awaited follows the waiting of a deadlocked state far enough to be on its cycle.
func (x *explorer) awaited(s state) int {
	task := s[0].place.index()
	for range x.Tasks {
		for _, r := range s {
			if r.place.kind() == queued && x.holds(r.item, task) {
				task = r.place.index()
				break
			}
		}
	}
	return task
}

func (x *explorer) holds(id int32, task int) bool {
	for id = x.jobs[id].caller; id > anybody; id = x.jobs[id].caller {
		if x.Entries[x.jobs[id].entry].Task == task {
			return true
		}
	}
	return false
}

func (x *explorer) stateAt(index int, buffer state) state {
	x.text = append(x.text[:0], x.states[index]...)
	return decode(x.text, buffer)
}

// leave adds every transition out of a state. A vanishing state is given a stay
// like any other, which is left out when the probabilities are added up.
func (x *explorer) leave(s state) {
	if s.vanishing() {
		x.branch(s, 1, 0).settle()
		return
	}
	for _, g := range x.Groups {
		if g.Arrivals > 0 {
			m := x.branch(s, g.Arrivals, 0)
			m.request(g.Entry, 0)
			m.settle()
		}
	}
	for i, r := range s {
		switch count := float64(r.count); r.place.kind() {
		case thinking:
			entry := x.Groups[r.place.index()].Entry
			m := x.branch(s, count/x.taskOf(int32(entry)).Think, 0)
			m.state.takeAt(i)
			m.request(entry, 0)
			m.settle()
		case delayed:
			m := x.branch(s, count/x.steps[x.jobs[r.item].step].Think, 0)
			m.now(x.jobs[m.state.takeAt(i)])
			m.settle()
		case running:
			x.endStage(s, i)
		}
	}
}

// endStage adds the transitions by which a run of jobs ends a stage of its demand.
func (x *explorer) endStage(s state, i int) {
	r := s[i]
	j := x.jobs[r.item]
	index := r.place.index()
	stage := x.steps[j.step].stages[j.stage]
	rate := stage.rate * float64(r.count)
	if p := &x.Processors[index]; p.Scheduling == model.Sharing {
		rate *= min(float64(p.Cores)/float64(s.count(r.place)), 1)
	}
	if stage.onward > 0 {
		m := x.branch(s, rate*stage.onward, 0)
		next := j
		next.stage++
		m.state.takeAt(i)
		m.state.add(r.place, x.number(next))
		m.settle()
	}
	if stage.onward < 1 {
		m := x.branch(s, rate*(1-stage.onward), 0)
		m.state.takeAt(i)
		j.stage = 0
		m.now(j)
		if len(s.in(at(waiting, index))) > 0 {
			m.now(job{entry: int32(index), doing: dispatch})
		}
		m.settle()
	}
}
