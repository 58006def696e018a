package simulate

import (
	"math"
	"slices"
)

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
	holding                // a core, which it must release before calling
	looping
)

// job is a thread of control. The first job of a request also stands for the
// request, and the first of a loop's body for that pass through the body; these
// are scopes, which end when all the jobs forked within them have.
type job struct {
	step   *step
	link   *job
	then   *call // follows the slice in hand; drawn early, so that the branch on it settles sooner
	scope  *job
	group  *group  // whose load it is
	demand float64 // while it waits for a processor
	alarm  int     // while it has one
	made   float64 // calls, of the step's script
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
	arrived, born float64
}

// join is the state of one join within one scope.
type join struct {
	expected int  // jobs that may still come
	first    *job // goes on for all of them
}

// run makes some transitions, each of bounded work. It stops early if nothing more can happen.
func (m *machine) run(transitions int) {
	for ; transitions > 0; transitions-- {
		var j *job
		if m.ready.head != nil {
			j = m.advance(m.ready.pop())
		} else {
			index := m.clock.first()
			a := &m.clock.alarms[index]
			if a.at == never {
				return
			}
			m.now = later(m.now, a.at)
			switch j = a.job; {
			case j != nil && j.stage == calling:
				m.clock.rung = index
				j = m.afterSlice(j)
			case j != nil:
				m.clock.rung = index
				j = m.advance(j)
			case a.sharing != nil:
				j = m.afterSlice(m.depart(a.sharing))
			case index == a.group.alarm:
				j = m.arrive(a.group)
			default:
				j = m.admit(a.group)
			}
		}
		if j != nil {
			m.resume(j)
		}
	}
}

// resume lets a job go on, at once if that is only to ask for its next slice.
func (m *machine) resume(j *job) {
	s := j.step
	if !s.usual || j.stage > computing {
		m.ready.push(j)
		return
	}
	demand := s.slice.mean * m.drawn
	if s.host.booked == nil {
		m.serve(s.host, j, demand)
	} else {
		j.stage = calling
		m.clock.wake(j, s.host.book(m.now, demand))
	}
	j.then = s.calls.draw(m.random.Uint64())
	m.drawn = m.random.exponential()
}

// advance runs a job until it must wait or hands over. It returns the job to run next, if any.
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
		j.then = s.calls.draw(m.random.Uint64())
		if s.slice.mean > 0 {
			m.serve(s.host, j, m.random.draw(&s.slice))
			return nil
		}
	case holding:
		m.release(s.host, j)
	case looping:
		return m.afterWork(j)
	}
	return m.afterSlice(j)
}

func (m *machine) afterSlice(j *job) *job {
	s := j.step
	c := j.then
	if s.script != nil {
		c = j.scripted()
	}
	switch {
	case c == nil && s.last:
		return m.end(j)
	case c == nil:
	case c.send:
		j.stage = computing
		m.resume(j)
		return m.send(c.to, j.group, false, 0)
	default:
		j.stage = computing
		return m.offer(m.newRequest(c.to, j.group, j))
	}
	if request := j.scope.request; s.replies != nil && request.owed && slices.Contains(s.replies, request.entry) {
		if caller := m.reply(request); caller != nil {
			m.resume(caller)
		}
	}
	return m.afterWork(j)
}

func (j *job) scripted() *call {
	j.made++
	for _, c := range j.step.script {
		if j.made <= c.until {
			return c
		}
	}
	return nil
}

func (m *machine) afterWork(j *job) *job {
	s := j.step
	if s.loop != nil {
		if body := s.loop.draw(m.random.Uint64()); body != nil {
			j.stage = looping
			return m.startPass(j, body)
		}
	}
	if !s.plain {
		return m.leave(j, s)
	}
	if s.next == nil {
		return m.end(j)
	}
	j.step = s.next
	j.stage = beginning
	j.made = 0
	return j
}

// inTurn resumes the first of two jobs, either of which may be nil, and returns the second.
func (m *machine) inTurn(first, second *job) *job {
	if first != nil {
		m.resume(first)
	}
	return second
}

// send makes a request that nobody waits for.
func (m *machine) send(e *entry, g *group, leads bool, born float64) *job {
	if m.full && e.task.backlog >= maxQueue {
		g.turned++
		return nil
	}
	e.task.backlog++
	g.backlog++
	request := m.newRequest(e, g, nil)
	request.sent = true
	request.leads = leads
	request.born = born
	return m.offer(request)
}

func (m *machine) newJob(s *step) *job {
	j := m.free
	if j == nil {
		j = new(job)
		m.jobs++
	}
	m.free = j.link
	j.step = s
	j.stage = beginning
	j.made = 0
	return j
}

func (m *machine) recycle(j *job) {
	j.link = m.free
	m.free = j
}

// newScope makes the first job of a request, or of a pass through a loop.
func (m *machine) newScope(s *step, g *group, caller *job) *job {
	j := m.newJob(s)
	j.scope = j
	j.live = 1
	j.caller = caller
	j.group = g
	return j
}

func (m *machine) newRequest(e *entry, g *group, caller *job) *job {
	j := m.newScope(e.start, g, caller)
	j.request = j
	j.entry = e
	j.arrived = m.now
	j.owed = true
	j.sent = false
	j.leads = false
	if !e.start.plain {
		j.prepareJoins(e.task)
	}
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
	e := request.entry
	caller := request.caller
	request.owed = false
	request.caller = nil
	e.replied++
	e.response += m.now - request.arrived
	if e.forwards != nil {
		if to := e.forwards.draw(m.random.Uint64()); to != nil {
			return m.forward(request, to, caller)
		}
	}
	if g := request.group; request.leads && g.open {
		g.record(m.now - request.born)
	}
	return caller
}

func (m *machine) forward(request *job, to *entry, caller *job) *job {
	if caller == nil {
		return m.send(to, request.group, request.leads && request.group.open, request.born)
	}
	return m.offer(m.newRequest(to, request.group, caller))
}

// finish ends a request, and hands its thread on.
func (m *machine) finish(request *job) *job {
	var next *job
	if request.owed {
		next = m.reply(request)
	}
	e := request.entry
	g := request.group
	t := request.entry.task
	e.active--
	e.served++
	e.held += m.now
	t.idle++
	switch {
	case request.sent:
		t.backlog--
		g.backlog--
	case request.leads:
		g.record(m.now - request.arrived)
		next = m.inTurn(next, m.think(g))
	}
	m.recycle(request)
	if t.waiting.length > 0 {
		next = m.inTurn(next, m.offer(t.waiting.pop()))
	}
	return next
}

func (g *group) record(response float64) {
	g.served++
	g.response += response
	g.times.add(response)
}

// admit brings in a group's next user. They come at uniform times over the length
// of one request, since users who start together stay in step if their times vary little.
func (m *machine) admit(g *group) *job {
	g.absent--
	m.awaitAbsent(g)
	return m.think(g)
}

func (m *machine) awaitAbsent(g *group) {
	if g.absent == 0 {
		m.clock.cancel(g.admission)
		return
	}
	// The least of that many uniform times.
	m.clock.set(g.admission, m.now-(g.allPresent-m.now)*math.Expm1(-m.random.exponential()/float64(g.absent)))
}

// think adds a user to those who think. Think times have no memory, so a group
// needs only one alarm, for the first of its users to stop.
func (m *machine) think(g *group) *job {
	if g.gap == 0 && g.thinking == 0 {
		return m.startCycle(g)
	}
	g.thinking++
	m.clock.set(g.alarm, min(m.now+g.gap*m.random.exponential(), m.clock.alarms[g.alarm].at))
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
	request := m.newRequest(g.entry, g, nil)
	request.leads = true
	return m.offer(request)
}
