package markov

import (
	"slices"

	"mama/analysis/internal/lqn"
)

// job is a thread of control with all who wait for it. Jobs are numbered, and
// those with the same number cannot be told apart.
type job struct {
	entry, step int32
	// caller waits for the reply, or for a pass through a loop to end; 0 is nobody.
	caller int32
	made   int32 // calls, in a deterministic step
	// fork is one more than the index of the fork in which the job is a branch.
	// The fork's head then stands for the request.
	fork  int32
	doing action
	stage uint8
	owes  bool // the reply
	sent  bool // it counts in the backlog
	pass  bool // through a loop, not a request
}

// anybody is the caller of a request that answers any one of those who wait for its entry.
const anybody = 1

// action is what a job does next.
type action uint8

const (
	begin action = iota
	compute
	call
	loop
	leave
	// These stand for a core, or a thread, that has come free.
	dispatch
	admit
)

func (x *explorer) number(j job) int32 {
	id, ok := x.numbers[j]
	if !ok {
		id = int32(len(x.jobs))
		x.numbers[j] = id
		x.jobs = append(x.jobs, j)
	}
	return id
}

// moment is an instant in which jobs act one after another, on one of its possible courses.
type moment struct {
	*explorer
	state state
	// weight is the rate at which this course is taken, and depth the choices made on it.
	weight float64
	depth  int
}

// settle lets every ready job act, and records where that leads.
func (m *moment) settle() {
	for m.state.vanishing() {
		if !m.mayAct() || m.advance(m.jobs[m.state.takeAt(0)]) {
			return
		}
	}
	m.arriveAt(m.state, m.weight)
}

func (m *moment) now(j job)   { m.state.insert(0, at(ready, 0), m.number(j)) }
func (m *moment) later(j job) { m.state.pushBack(at(ready, 0), m.number(j)) }

// maxDepth is the number of choices in one instant after which a vanishing state
// is recorded, since they may go round for ever.
const maxDepth = 5

// choose follows each option that has a positive probability, and reports whether
// that has settled the moment. While seeking a first state, it takes just one.
func (m *moment) choose(j job, options int, probability func(int) float64, take func(*moment, int)) bool {
	if m.seeking {
		left := m.random.Float64()
		option := 0
		for ; option < options-1; option++ {
			if left -= probability(option); left < 0 {
				break
			}
		}
		take(m, option)
		return false
	}
	if m.depth == maxDepth {
		m.now(j)
		m.arriveAt(m.state, m.weight)
		return true
	}
	for option := range options {
		if p := probability(option); p > 0 {
			course := m.branch(m.state, m.weight*p, m.depth+1)
			take(course, option)
			course.settle()
		}
	}
	return true
}

// advance runs a job until it waits or hands over, and reports whether a choice has settled the moment.
func (m *moment) advance(j job) bool {
	s := &m.steps[j.step]
	switch j.doing {
	case dispatch, admit:
		return m.serveNext(j)
	case begin:
		j.doing = compute
		if s.Think > 0 {
			m.state.add(at(delayed, 0), m.number(j))
			return false
		}
		fallthrough
	case compute:
		j.doing = call
		if len(s.stages) > 0 {
			m.askProcessor(j)
			return false
		}
		fallthrough
	case call:
		return m.nextCall(j, s)
	case loop:
		return m.nextPass(j, s)
	}
	return m.leaveStep(j, s)
}

func (m *moment) nextCall(j job, s *step) bool {
	if s.Deterministic || len(s.requests) == 0 {
		left := float64(j.made)
		for i, c := range s.requests {
			if left -= c.Mean; left < 0 {
				j.made++
				m.makeCall(j, s, i)
				return false
			}
		}
		return m.endWork(j, s)
	}
	return m.choose(j, len(s.requests)+1, func(i int) float64 {
		if i == len(s.requests) {
			return 1 / s.slices
		}
		return s.requests[i].Mean / s.slices
	}, func(m *moment, i int) {
		if i < len(s.requests) {
			m.makeCall(j, s, i)
			return
		}
		j := j
		j.doing = loop
		m.now(j)
	})
}

func (m *moment) endWork(j job, s *step) bool {
	j.made = 0
	j.doing = loop
	return m.nextPass(j, s)
}

func (m *moment) makeCall(j job, s *step, i int) {
	j.doing = compute
	if i < len(s.Calls) {
		m.request(s.requests[i].Entry, m.number(j))
		return
	}
	// What is sent goes first, so that it queues ahead of the sender's later requests.
	m.now(j)
	m.request(s.requests[i].Entry, 0)
}

// request asks for an entry. The new job acts next if it has a thread at once.
func (m *moment) request(entry int, caller int32) {
	j := job{entry: int32(entry), step: int32(m.start[entry]), caller: caller, owes: true}
	t := m.Entries[entry].Task
	task := &m.Tasks[t]
	if caller == 0 && !task.Reference {
		if j.sent = m.admitToBacklog(entry); !j.sent {
			return
		}
	}
	m.tally(entry, m.weight)
	if m.unordered && caller != 0 {
		m.state.add(at(callers, entry), caller)
		j.caller = anybody
	}
	if !task.Reference && task.Threads != lqn.Unlimited {
		if m.state.count(at(busy, t)) == task.Threads {
			m.enqueue(at(queued, t), j, m.rankAtTask, false)
			return
		}
		m.state.add(at(busy, t), 0)
	}
	m.now(j)
}

// pickCaller gives a job one of its entry's callers, with equal chances, and lets it try again.
func (m *moment) pickCaller(j job) bool {
	from, to := m.state.span(at(callers, int(j.entry)))
	return m.pick(j, from, to, func(m *moment, caller int32) {
		head := m.head(j)
		head.caller = caller
		m.now(m.withHead(j, head))
	})
}

// pick takes one item of the runs between two positions, with equal chances.
func (m *moment) pick(j job, from, to int, use func(*moment, int32)) bool {
	if to == from+1 {
		use(m, m.state.takeAt(from))
		return false
	}
	total := 0.0
	for _, r := range m.state[from:to] {
		total += float64(r.count)
	}
	return m.choose(j, to-from, func(i int) float64 { return float64(m.state[from+i].count) / total },
		func(m *moment, i int) { use(m, m.state.takeAt(from+i)) })
}

// nextPass replies if the step does, and then starts a pass through a loop or leaves the step.
func (m *moment) nextPass(j job, s *step) bool {
	if slices.Contains(s.Replies, int(j.entry)) && m.head(j).owes {
		return m.reply(j, (*moment).goOn)
	}
	if len(s.Loop) == 0 {
		return m.leaveStep(j, s)
	}
	total := 1.0
	for _, body := range s.Loop {
		total += body.Mean
	}
	return m.choose(j, len(s.Loop)+1, func(i int) float64 {
		if i == len(s.Loop) {
			return 1 / total
		}
		return s.Loop[i].Mean / total
	}, func(m *moment, i int) {
		if i < len(s.Loop) {
			m.now(job{entry: j.entry, step: int32(s.Loop[i].Activity), caller: m.number(j), pass: true})
			return
		}
		j := j
		j.doing = leave
		m.now(j)
	})
}

// goOn lets a job carry on after its reply. If its task has unlimited threads,
// nothing but the cap on the backlog bounds the number of such jobs.
func (m *moment) goOn(j job) {
	s := &m.steps[j.step]
	task := m.taskOf(j.entry)
	if task.Threads == lqn.Unlimited && !j.sent && j.fork == 0 && len(s.Successors()) > 0 {
		if j.sent = m.admitToBacklog(int(j.entry)); !j.sent {
			return
		}
	}
	m.later(j)
}

func (m *moment) admitToBacklog(entry int) bool {
	if m.state.count(at(backlog, 0)) >= m.maxBacklog {
		m.tally(^entry, m.weight)
		return false
	}
	m.state.add(at(backlog, 0), 0)
	return true
}

// rounding is the most by which probabilities that add up to 1 may fall short of it.
const rounding = 1e-15

// reply answers or forwards the request, and passes the job, which now owes nothing, to then.
func (m *moment) reply(j job, then func(*moment, job)) bool {
	if m.head(j).caller == anybody {
		return m.pickCaller(j)
	}
	forwards := m.Entries[j.entry].Forwards
	answer := func(m *moment, i int) {
		head := m.head(j)
		caller := head.caller
		head.caller = 0
		head.owes = false
		rest := m.withHead(j, head)
		if i < len(forwards) {
			m.request(forwards[i].Entry, caller)
		} else if caller != 0 {
			m.now(m.jobs[caller])
		}
		then(m, rest)
	}
	if len(forwards) == 0 {
		answer(m, 0)
		return false
	}
	return m.choose(j, len(forwards)+1, func(i int) float64 {
		if i < len(forwards) {
			return forwards[i].Mean
		}
		left := 1.0
		for _, f := range forwards {
			left -= f.Mean
		}
		if left < rounding {
			return 0
		}
		return left
	}, answer)
}

// finish ends a request or a pass, of which j is the last job.
func (m *moment) finish(j job) bool {
	if j.pass {
		m.now(m.jobs[j.caller])
		return false
	}
	if j.owes {
		return m.reply(j, (*moment).release)
	}
	m.release(j)
	return false
}

// release frees the thread of a request that is over.
func (m *moment) release(j job) {
	t := m.Entries[j.entry].Task
	task := &m.Tasks[t]
	if j.sent {
		m.state.take(at(backlog, 0), 0)
	}
	switch {
	case task.Reference && task.Think > 0:
		m.state.add(at(thinking, m.group[j.entry]), 0)
	case task.Reference:
		m.request(int(j.entry), 0)
	case task.Threads == lqn.Unlimited:
	case len(m.state.in(at(queued, t))) > 0:
		m.now(job{entry: int32(t), doing: admit})
	default:
		m.state.take(at(busy, t), 0)
	}
}
