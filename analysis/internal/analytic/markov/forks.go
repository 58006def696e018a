package markov

import "slices"

// leaveStep takes a job past a step that is over.
func (m *moment) leaveStep(j job, s *step) bool {
	j.doing = leave
	switch {
	case len(s.Choose) > 0:
		return m.choose(j, len(s.Choose), func(i int) float64 { return s.Choose[i].Mean },
			func(m *moment, i int) { m.moveOn(j, s.Choose[i].Activity) })
	case len(s.Fork) > 0:
		orders := countOrders(len(s.Fork))
		return m.choose(j, orders, func(int) float64 { return 1 / float64(orders) },
			func(m *moment, i int) { m.moveOn(m.branchOf(j), inOrder(s.Fork, i)...) })
	case s.Next != none:
		m.moveOn(j, s.Next)
	case j.fork != 0:
		m.moveOn(j)
	default:
		return m.finish(j)
	}
	return false
}

// countOrders is the number of equally likely orders in which branches start.
// Of more than four, only the first is picked at random.
func countOrders(branches int) int {
	if branches > 4 {
		return branches
	}
	orders := 1
	for ; branches > 1; branches-- {
		orders *= branches
	}
	return orders
}

// inOrder returns a permutation by its number.
func inOrder(branches []int, number int) []int {
	branches = slices.Clone(branches)
	for i := range branches {
		left := len(branches) - i
		other := i + number%left
		branches[i], branches[other] = branches[other], branches[i]
		number /= left
	}
	return branches
}

// branchOf makes a job the first branch of a fork, unless it is a branch already.
func (m *moment) branchOf(j job) job {
	if j.fork != 0 {
		return j
	}
	index := int(j.entry)
	for len(m.state.in(at(forkHead, index))) > 0 {
		index += len(m.Entries)
	}
	branch := job{entry: j.entry, step: j.step, fork: int32(index + 1)}
	m.state.add(at(forkSteps, index), j.step)
	j.step = 0
	m.state.add(at(forkHead, index), m.number(j))
	return branch
}

// moveOn replaces a job by one at each of the next steps.
func (m *moment) moveOn(j job, next ...int) {
	if j.fork == 0 {
		j.step = int32(next[0])
		j.doing = begin
		m.now(j)
		return
	}
	index := int(j.fork - 1)
	steps := at(forkSteps, index)
	joins := at(forkJoins, index)
	m.state.take(steps, j.step)
	var started []int32
	for _, step := range next {
		if !m.steps[step].Join {
			started = append(started, int32(step))
			m.state.add(steps, int32(step))
		} else if !slices.ContainsFunc(m.state.in(joins), func(r run) bool { return int(r.item) == step }) {
			m.state.add(joins, int32(step))
		}
	}
	for _, join := range slices.Clone(m.state.in(joins)) {
		leadsThere := func(r run) bool { return m.steps[r.item].reaches[join.item] }
		if !slices.ContainsFunc(m.state.in(steps), leadsThere) && !slices.ContainsFunc(m.state.in(joins), leadsThere) {
			started = append(started, join.item)
			m.state.take(joins, join.item)
			m.state.add(steps, join.item)
		}
	}
	if m.state.count(steps) == len(started) && len(started) <= 1 && len(m.state.in(joins)) == 0 {
		m.closeFork(j, started)
		return
	}
	for _, step := range started {
		m.later(job{entry: j.entry, step: step, fork: j.fork})
	}
}

// closeFork lets the head go on in place of the last branch: at its new step or,
// if it has none, at the end of the path that j has reached.
func (m *moment) closeFork(j job, started []int32) {
	index := int(j.fork - 1)
	id := m.state.popFront(at(forkHead, index))
	head := m.jobs[id]
	head.step = j.step
	head.doing = leave
	if len(started) == 1 {
		m.state.take(at(forkSteps, index), started[0])
		head.step = started[0]
		head.doing = begin
	}
	m.now(head)
}

// head is the job that stands for j's request.
func (m *moment) head(j job) job {
	if j.fork == 0 {
		return j
	}
	return m.jobs[m.state.in(at(forkHead, int(j.fork-1)))[0].item]
}

// withHead changes the job that stands for j's request, and returns j as it then is.
func (m *moment) withHead(j, head job) job {
	if j.fork == 0 {
		return head
	}
	m.state.popFront(at(forkHead, int(j.fork-1)))
	m.state.add(at(forkHead, int(j.fork-1)), m.number(head))
	return j
}
