package markov

import "mama/model"

// enqueue puts a job behind the jobs of its rank and above, or ahead of the jobs of its rank.
func (m *moment) enqueue(p place, j job, rank func(entry int32) int, ahead bool) {
	id := m.number(j)
	own := rank(j.entry)
	i, to := m.state.span(p)
	for ; i < to; i++ {
		other := m.state[i].item
		theirs := rank(m.jobs[other].entry)
		if theirs < own || theirs == own && (m.unordered && other >= id || !m.unordered && ahead) {
			break
		}
	}
	m.state.insert(i, p, id)
}

// serveNext gives a free core or thread to any of the most urgent who wait, with equal chances.
func (m *moment) serveNext(j job) bool {
	line := at(waiting, int(j.entry))
	rank := m.rankAtProcessor
	if j.doing == admit {
		line = at(queued, int(j.entry))
		rank = m.rankAtTask
	}
	from, end := m.state.span(line)
	to := from + 1
	for m.unordered && to < end && rank(m.jobs[m.state[to].item].entry) == rank(m.jobs[m.state[from].item].entry) {
		to++
	}
	return m.pick(j, from, to, func(m *moment, next int32) {
		if j.doing == admit {
			m.later(m.jobs[next])
		} else {
			m.state.add(at(running, int(j.entry)), next)
		}
	})
}

func (m *moment) askProcessor(j job) {
	index := m.taskOf(j.entry).Processor
	processor := &m.Processors[index]
	cores := at(running, index)
	if processor.Scheduling == model.Sharing || m.state.count(cores) < processor.Cores {
		m.state.add(cores, m.number(j))
		return
	}
	if processor.Scheduling == model.Preemptive {
		victim := int32(0)
		lowest := m.rankAtProcessor(j.entry)
		for _, r := range m.state.in(cores) {
			if rank := m.rankAtProcessor(m.jobs[r.item].entry); rank < lowest {
				victim = r.item
				lowest = rank
			}
		}
		if victim != 0 {
			m.state.take(cores, victim)
			m.state.add(cores, m.number(j))
			m.enqueue(at(waiting, index), m.jobs[victim], m.rankAtProcessor, true)
			return
		}
	}
	m.enqueue(at(waiting, index), j, m.rankAtProcessor, false)
}
