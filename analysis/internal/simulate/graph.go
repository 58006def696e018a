package simulate

import "mama/analysis/internal/lqn"

func (m *machine) startPass(j *job, body *step) *job {
	request := j.scope.request
	pass := m.newScope(body, j.group, j)
	pass.request = request
	pass.prepareJoins(request.entry.task)
	return pass
}

func (j *job) prepareJoins(t *task) {
	j.joins = append(j.joins[:0], make([]join, t.joins)...)
	j.expect(j.step)
}

// leave takes a job past a step that is over, and is not plain.
func (m *machine) leave(j *job, s *step) *job {
	scope := j.scope
	next := s.next
	if s.choose != nil {
		next = s.choose.draw(m.random.Uint64())
	}
	// Branches that share a processor queue for it in no particular order.
	for i := 1; i < len(s.fork); i++ {
		other := int(m.random.uniform() * float64(i+1))
		s.fork[i], s.fork[other] = s.fork[other], s.fork[i]
	}
	for _, branch := range s.fork {
		child := m.newJob(branch)
		child.scope = scope
		child.group = j.group
		scope.live++
		if m.enter(child, branch) {
			m.resume(child)
		} else if scope.joins[branch.join].first != child {
			m.end(child)
		}
	}
	goesOn := next != nil && m.enter(j, next)
	waits := next != nil && !goesOn && scope.joins[next.join].first == j
	m.passed(scope, s)
	switch {
	case goesOn:
		return j
	case waits:
		return nil
	}
	return m.end(j)
}

// enter moves a job to a step, and reports whether it may begin. At a join it may
// not: the first job to come waits there, and the rest are to end.
func (m *machine) enter(j *job, s *step) bool {
	j.step = s
	j.stage = beginning
	j.made = 0
	if s.join == lqn.None {
		j.scope.expect(s)
		return true
	}
	if at := &j.scope.joins[s.join]; at.first == nil {
		at.first = j
		j.scope.expect(s)
	}
	return false
}

func (j *job) expect(s *step) {
	for _, index := range s.ahead {
		j.joins[index].expected++
	}
}

// passed opens each join that no job can reach any longer. So a join waits for
// just the branches that were taken, and never in vain.
func (m *machine) passed(scope *job, s *step) {
	for _, index := range s.ahead {
		at := &scope.joins[index]
		at.expected--
		if at.expected == 0 && at.first != nil {
			m.resume(at.first)
			at.first = nil
		}
	}
}

// end removes a job, and its scope with the last.
func (m *machine) end(j *job) *job {
	scope := j.scope
	if j != scope {
		m.recycle(j)
	}
	scope.live--
	if scope.live > 0 {
		return nil
	}
	if scope.request == scope {
		return m.finish(scope)
	}
	m.recycle(scope)
	return scope.caller
}
