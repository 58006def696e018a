package simulate

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// station is a processor. It works in one of three ways: by booking, by sharing, or with a queue.
type station struct {
	// given is the core time given out so far, including what jobs have yet to use.
	given float64

	// booked holds the bits of the time at which each core falls free, earliest
	// first. In order of arrival, a job's end is known when it comes, so it needs no queue.
	booked []uint64
	keep   uint64 // all ones, or 0 for an infinite station, whose cores are always free

	sharing *sharing

	idle       int // cores
	waiting    queue
	preemptive bool
	running    []*job // kept only when preemptive
}

// maxBooked is the number of cores past which a queue is quicker than booking.
const maxBooked = 8

// withoutNeedlessQueues makes each processor infinite that has a core for every job that could come.
func withoutNeedlessQueues(n *lqn.Network) []lqn.Processor {
	branches := make([]float64, len(n.Tasks))
	jobs := make([]float64, len(n.Processors))
	for _, a := range n.Activities {
		branches[a.Task] += float64(max(len(a.Fork)-1, 0))
	}
	for t, task := range n.Tasks {
		// Branches that meet without a join can each fork again, but never more than double for each branch.
		jobs[task.Processor] += float64(task.Threads) * math.Exp2(branches[t])
	}
	processors := slices.Clone(n.Processors)
	for p := range processors {
		if jobs[p] <= float64(processors[p].Cores) {
			processors[p].Scheduling = model.Infinite
		}
	}
	return processors
}

func (m *machine) addStations(processors []lqn.Processor) {
	// Every list of bookings has one length, so that the loop over it is predicted.
	books := func(p lqn.Processor) bool { return p.Scheduling == model.FCFS && p.Cores <= maxBooked }
	width := 1
	for _, p := range processors {
		if books(p) {
			width = max(width, p.Cores)
		}
	}
	for i, p := range processors {
		s := &m.stations[i]
		switch {
		case p.Scheduling == model.Infinite:
			s.booked = make([]uint64, width)
		case books(p):
			s.booked = slices.Repeat([]uint64{math.Float64bits(never)}, width)
			s.keep = math.MaxUint64
			clear(s.booked[:p.Cores])
		case p.Scheduling == model.Sharing:
			s.sharing = &sharing{alarm: m.clock.take(), cores: p.Cores}
			m.clock.alarms[s.sharing.alarm].sharing = s.sharing
		default:
			s.idle = p.Cores
			s.preemptive = p.Scheduling == model.Preemptive
		}
	}
}

// book gives a demand to the core that is free first, and returns when it will end
// (the recursion of Kiefer and Wolfowitz).
func (s *station) book(now, demand float64) float64 {
	s.given += demand
	free := s.booked
	end := later(now, math.Float64frombits(free[0])) + demand
	carried := math.Float64bits(end) & s.keep
	for i := 1; i < len(free); i++ {
		free[i-1] = min(carried, free[i])
		carried = max(carried, free[i])
	}
	free[len(free)-1] = carried
	return end
}

// serve asks a station for some time on behalf of a job.
func (m *machine) serve(s *station, j *job, demand float64) {
	switch j.stage = calling; {
	case s.booked != nil:
		m.clock.wake(j, s.book(m.now, demand))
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
	j.stage = holding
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
			victim = j
			rank = j.step.rank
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
		if a.job != nil && a.at != never && i != m.clock.rung && a.job.stage >= calling && a.job.step.host.keep == 0 {
			unspent[a.job.step.host] += a.at - m.now
		}
	}
	used := make([]float64, len(m.stations))
	for p := range used {
		s := &m.stations[p]
		for _, free := range s.booked {
			if at := math.Float64frombits(free); at > m.now && at != never {
				unspent[s] += at - m.now
			}
		}
		used[p] = s.given - unspent[s]
		if s.sharing != nil {
			s.sharing.catchUp(m.now)
			used[p] = s.sharing.used
		}
	}
	return used
}

// congested reports whether maxQueue/2 jobs, or more, wait for a thread or a core.
func (m *machine) congested() bool {
	waiting := 0
	for t := range m.tasks {
		waiting += m.tasks[t].waiting.length
	}
	for _, s := range m.stations {
		waiting += s.waiting.length
		if s.sharing != nil {
			waiting += len(s.sharing.jobs)
		}
	}
	for _, a := range m.clock.alarms {
		if a.job != nil && a.at != never && a.job.stage == calling && a.job.step.host.keep != 0 {
			waiting++
		}
	}
	return waiting >= maxQueue/2
}
