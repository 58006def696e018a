package simulate

import "slices"

// station is a processor.
type station struct {
	idle    int // cores
	waiting queue
	// given is the core time given out so far, including what running jobs have yet to use.
	given   float64
	sharing *sharing // takes the place of the above, unless nil

	preemptive bool
	running    []*job // kept only when preemptive
}

// serve asks a station for some time on behalf of a job.
func (m *machine) serve(s *station, j *job, demand float64) {
	switch {
	case s.sharing != nil:
		m.share(s.sharing, j, demand)
	case s.idle > 0:
		s.idle--
		m.start(s, j, demand)
	case s.preemptive && m.preempt(s, j.step.rank):
		m.start(s, j, demand)
	default:
		j.demand = demand
		s.waiting.push(j, j.step.rank)
	}
}

func (m *machine) start(s *station, j *job, demand float64) {
	s.given += demand
	j.alarm = m.clock.wake(j, m.now+demand)
	if s.preemptive {
		s.running = append(s.running, j)
	}
}

// preempt takes the core of the least urgent job, if that is less urgent than rank.
func (m *machine) preempt(s *station, rank int) bool {
	var victim *job
	for _, j := range s.running {
		if j.step.rank > rank {
			victim, rank = j, j.step.rank
		}
	}
	if victim == nil {
		return false
	}
	s.stop(victim)
	victim.demand = max(m.clock.alarms[victim.alarm].at-m.now, 0)
	m.clock.cancel(victim.alarm)
	s.given -= victim.demand
	s.waiting.length++
	s.waiting.ranks[rank].pushFront(victim)
	return true
}

func (s *station) stop(j *job) {
	i := slices.Index(s.running, j)
	s.running = slices.Delete(s.running, i, i+1)
}

// release hands on the core of a job that has had its time.
func (m *machine) release(s *station, j *job) {
	if s.preemptive {
		s.stop(j)
	}
	if s.waiting.length == 0 {
		s.idle++
		return
	}
	next := s.waiting.pop()
	m.start(s, next, next.demand)
}

// used gives the core time that each station has spent by now.
func (m *machine) used() []float64 {
	unspent := map[*station]float64{}
	for i, a := range m.clock.alarms {
		if a.job != nil && a.at != never && i != m.clock.rung && a.job.stage == calling {
			unspent[a.job.step.host] += a.at - m.now
		}
	}
	used := make([]float64, len(m.stations))
	for p := range used {
		s := &m.stations[p]
		if used[p] = s.given - unspent[s]; s.sharing != nil {
			s.sharing.catchUp(m.now)
			used[p] = s.sharing.used
		}
	}
	return used
}

// excess counts the jobs that lack a core of their own.
func (s *station) excess() int {
	if s.sharing != nil {
		return len(s.sharing.jobs) - s.sharing.cores
	}
	return s.waiting.length
}
