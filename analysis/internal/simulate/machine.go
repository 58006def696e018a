package simulate

import "slices"

// Limits that keep an overloaded network within memory.
const (
	maxQueue = 10_000  // beyond it, requests that nobody waits for are turned away
	maxJobs  = 1 << 18 // in progress in one replication
)

// stage is what a job does when it next runs.
type stage uint8

const (
	beginning stage = iota // its step
	computing              // a slice of the step's demand
	calling                // or finding that the step is over
	looping
)

// job is a thread of control. The first job of a request also stands for the
// request, and the first of a loop's body for that pass through the body; these
// are scopes, which end when all the jobs forked within them have.
type job struct {
	step   *step
	link   *job
	scope  *job
	demand float64 // while it waits for a processor
	alarm  int     // while it has one
	made   float64 // calls, in an exact step
	stage  stage

	// For a scope.
	owed    bool // the request's reply is still to come
	sent    bool // nobody waited for the request when it came
	leads   bool // it is a group's own request, or that request forwarded
	live    int32
	request *job
	caller  *job // waits for the reply, or for the pass to end
	joins   []join

	// For a request.
	entry         *entry
	group         *group // whose load it is
	arrived, born float64
}

// join is the state of one join within one scope.
type join struct {
	expected int  // jobs that may still come
	first    *job // goes on for all of them
}

// run makes some transitions, each of bounded work. It stops early if nothing more can happen.
func (m *machine) run(transitions int) {
	var j *job
	for ; transitions > 0; transitions-- {
		if j != nil {
			j = m.advance(j)
			continue
		}
		if m.ready.head != nil {
			j = m.advance(m.ready.pop())
			continue
		}
		index := m.clock.first()
		a := &m.clock.alarms[index]
		if a.at == never {
			return
		}
		if a.at > m.now {
			m.now = a.at
		}
		switch {
		case a.job != nil:
			j, m.clock.rung = a.job, index
			if j.stage == calling {
				m.release(j.step.host, j)
			}
			j = m.advance(j)
		case a.sharing != nil:
			j = m.advance(m.depart(a.sharing))
		default:
			j = m.arrive(a.group)
		}
	}
	if j != nil {
		m.ready.pushFront(j)
	}
}

// advance runs a job until it must wait or hands over. It returns the job to run next, if it knows one.
func (m *machine) advance(j *job) *job {
	s := j.step
	switch j.stage {
	case beginning:
		if s.think > 0 {
			j.stage = computing
			m.clock.wake(j, m.now+s.think*m.random.exponential())
			return nil
		}
		fallthrough
	case computing:
		if s.slice.mean > 0 {
			j.stage = calling
			m.serve(s.host, j, m.random.draw(&s.slice))
			return nil
		}
		fallthrough
	case calling:
		if c := m.nextCall(j, s); c != nil {
			j.stage = computing
			return m.call(j, c)
		}
		if request := j.scope.request; s.replies != nil && request.owed && slices.Contains(s.replies, request.entry) {
			j.stage = looping
			return m.inTurn(m.reply(request), j)
		}
	}
	if s.loop != nil {
		if body := s.loop.at(m.random.uniform() * (s.loop.total() + 1)); body != nil {
			j.stage = looping
			return m.startPass(j, body)
		}
	}
	return m.leave(j, s)
}

// inTurn returns the first of two jobs, either of which may be nil, and leaves the second ready.
func (m *machine) inTurn(first, second *job) *job {
	if first == nil {
		return second
	}
	if second != nil {
		m.ready.push(second)
	}
	return first
}

// nextCall returns nil at the end of the step. In a stochastic step, ending with
// probability 1/slices makes the number of calls geometric.
func (m *machine) nextCall(j *job, s *step) *call {
	if s.exact {
		j.made++
		return s.calls.at(j.made - 1)
	}
	return s.calls.at(m.random.uniform() * s.slices)
}

func (m *machine) call(j *job, c *call) *job {
	g := j.scope.request.group
	if c.send {
		return m.inTurn(j, m.send(c.to, g, false, 0))
	}
	request := m.newRequest(c.to, g)
	request.caller = j
	return m.offer(request)
}

// send makes a request that nobody waits for.
func (m *machine) send(e *entry, g *group, leads bool, born float64) *job {
	if m.full && e.task.backlog >= maxQueue {
		g.turned++
		return nil
	}
	e.task.backlog++
	g.backlog++
	request := m.newRequest(e, g)
	request.sent, request.leads, request.born = true, leads, born
	return m.offer(request)
}

func (m *machine) newJob(s *step) *job {
	j := m.free
	if j == nil {
		j = new(job)
		m.jobs++
	}
	m.free = j.link
	j.step, j.stage, j.made = s, beginning, 0
	return j
}

func (m *machine) recycle(j *job) { j.link, m.free = m.free, j }

func (m *machine) newScope(s *step, t *task) *job {
	j := m.newJob(s)
	j.scope, j.live, j.caller = j, 1, nil
	if !s.plain {
		j.joins = append(j.joins[:0], make([]join, t.joins)...)
		j.expect(s)
	}
	return j
}

func (m *machine) newRequest(e *entry, g *group) *job {
	j := m.newScope(e.start, e.task)
	j.request, j.entry, j.group, j.arrived = j, e, g, m.now
	j.owed, j.sent, j.leads = true, false, false
	return j
}

// offer gives a request a thread and returns it, or else queues it.
func (m *machine) offer(request *job) *job {
	e := request.entry
	if e.task.idle == 0 {
		e.task.waiting.push(request, e.rank)
		return nil
	}
	e.task.idle--
	e.active++
	e.held -= m.now
	return request
}

// reply answers a request or forwards it, and returns the job that this lets run.
func (m *machine) reply(request *job) *job {
	e, caller := request.entry, request.caller
	request.owed, request.caller = false, nil
	e.answered++
	e.response += m.now - request.arrived
	if e.forwards != nil {
		if to := e.forwards.at(m.random.uniform()); to != nil {
			return m.forward(request, to, caller)
		}
	}
	if g := request.group; request.leads && g.open {
		g.served++
		g.response += m.now - request.born
	}
	return caller
}

func (m *machine) forward(request *job, to *entry, caller *job) *job {
	if caller == nil {
		return m.send(to, request.group, request.leads && request.group.open, request.born)
	}
	onward := m.newRequest(to, request.group)
	onward.caller = caller
	return m.offer(onward)
}

// finish ends a request, and hands its thread on.
func (m *machine) finish(request *job) *job {
	var next *job
	if request.owed {
		next = m.reply(request)
	}
	e, g, t := request.entry, request.group, request.entry.task
	e.active--
	e.served++
	e.held += m.now
	t.idle++
	switch {
	case request.sent:
		t.backlog--
		g.backlog--
	case request.leads:
		g.served++
		g.response += m.now - request.arrived
		next = m.inTurn(next, m.think(g))
	}
	m.recycle(request)
	if t.waiting.length > 0 {
		next = m.inTurn(next, m.offer(t.waiting.pop()))
	}
	return next
}

// think adds a user to those who think. Think times have no memory, so a group
// needs only one alarm, for the first of its users to stop.
func (m *machine) think(g *group) *job {
	if g.gap == 0 && g.thinking == 0 {
		return m.startCycle(g)
	}
	g.thinking++
	if at := m.now + g.gap*m.random.exponential(); at < m.clock.alarms[g.alarm].at {
		m.clock.set(g.alarm, at)
	}
	return nil
}

func (m *machine) awaitNext(g *group) {
	at := never
	if g.thinking > 0 {
		at = m.now + g.gap*m.random.exponential()/float64(g.thinking)
	}
	m.clock.set(g.alarm, at)
}

func (m *machine) arrive(g *group) *job {
	if g.open {
		m.awaitNext(g)
		return m.send(g.entry, g, true, m.now)
	}
	g.thinking--
	m.awaitNext(g)
	return m.startCycle(g)
}

func (m *machine) startCycle(g *group) *job {
	request := m.newRequest(g.entry, g)
	request.leads = true
	return m.offer(request)
}
