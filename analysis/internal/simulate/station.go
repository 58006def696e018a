package simulate

import "mama/model"

// station is a processor, or the place where threads think.
type station struct {
	alarm      int
	cores      int
	sharing    bool
	preemptive bool
	running    running
	waiting    queue
	// busy is the core time given out so far, including what running jobs have yet to use.
	busy float64

	// Under processor sharing, jobs finish by a virtual clock that measures the
	// service each has had, so an arrival changes no job's place in the heap.
	virtual, updated float64
}

func newStation(alarm, cores int, scheduling model.Scheduling) station {
	return station{alarm: alarm, cores: cores, sharing: scheduling == model.Sharing, preemptive: scheduling == model.Preemptive}
}

// serve asks a station for some time on behalf of a job.
func (m *machine) serve(s *station, j *job, demand float64) {
	switch {
	case s.sharing:
		s.catchUp(m.now)
		s.running.push(finish{s.virtual + demand, j})
		m.timers.set(s.alarm, s.nextShared())
	case len(s.running) < s.cores:
		s.start(j, demand, m.now)
		if s.running[0].job == j {
			m.timers.set(s.alarm, s.running[0].at)
		}
	case s.preemptive && s.preempt(j.step.rank, m.now):
		s.start(j, demand, m.now)
		m.timers.set(s.alarm, s.running[0].at)
	default:
		j.demand = demand
		s.waiting.push(j, j.step.rank)
	}
}

func (s *station) start(j *job, demand, now float64) {
	s.busy += demand
	s.running.push(finish{now + demand, j})
}

// preempt frees the core of the least urgent job, if that is less urgent than rank.
func (s *station) preempt(rank int, now float64) bool {
	victim := -1
	for i, f := range s.running {
		if f.job.step.rank > rank {
			victim, rank = i, f.job.step.rank
		}
	}
	if victim < 0 {
		return false
	}
	f := s.running.remove(victim)
	f.job.demand = max(f.at-now, 0)
	s.busy -= f.job.demand
	s.waiting.length++
	s.waiting.ranks[rank].pushFront(f.job)
	return true
}

// release ends the service that is due, and returns its job.
func (m *machine) release(s *station) *job {
	if s.sharing {
		s.catchUp(m.now)
		j := s.running.remove(0).job
		m.timers.set(s.alarm, s.nextShared())
		return j
	}
	j := s.running.remove(0).job
	if s.waiting.length > 0 {
		next := s.waiting.pop()
		s.start(next, next.demand, m.now)
	}
	due := never
	if len(s.running) > 0 {
		due = s.running[0].at
	}
	m.timers.set(s.alarm, due)
	return j
}

func (s *station) catchUp(now float64) {
	if n := len(s.running); n == 0 {
		s.virtual = 0
	} else {
		work := (now - s.updated) * float64(min(n, s.cores))
		s.busy += work
		s.virtual += work / float64(n)
	}
	s.updated = now
}

func (s *station) nextShared() float64 {
	n := len(s.running)
	if n == 0 {
		return never
	}
	left := s.running[0].at - s.virtual
	if left < 0 {
		left = 0
	}
	if n > s.cores {
		left *= float64(n) / float64(s.cores)
	}
	return s.updated + left
}

// used is the core time that has been spent by now.
func (s *station) used(now float64) float64 {
	if s.sharing {
		return s.busy + (now-s.updated)*float64(min(len(s.running), s.cores))
	}
	used := s.busy
	for _, f := range s.running {
		used -= f.at - now
	}
	return used
}

// excess counts the jobs that lack a core of their own.
func (s *station) excess() int { return s.waiting.length + max(len(s.running)-s.cores, 0) }
