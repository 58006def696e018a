package simulate

// Under processor sharing, jobs finish by a virtual clock that measures the
// service each has had, so an arrival changes no job's place in line.
type sharing struct {
	alarm            int
	cores            int
	jobs             finishes
	virtual, updated float64
	used             float64 // core time, up to updated
}

func (m *machine) share(s *sharing, j *job, demand float64) {
	s.catchUp(m.now)
	s.jobs.push(finish{s.virtual + demand, j})
	m.clock.set(s.alarm, s.nextDeparture())
}

func (m *machine) depart(s *sharing) *job {
	s.catchUp(m.now)
	j := s.jobs.pop()
	m.clock.set(s.alarm, s.nextDeparture())
	return j
}

func (s *sharing) catchUp(now float64) {
	if n := len(s.jobs); n == 0 {
		s.virtual = 0
	} else {
		work := (now - s.updated) * float64(min(n, s.cores))
		s.used += work
		s.virtual += work / float64(n)
	}
	s.updated = now
}

func (s *sharing) nextDeparture() float64 {
	n := len(s.jobs)
	if n == 0 {
		return never
	}
	left := s.jobs[0].at - s.virtual
	if left < 0 {
		left = 0
	}
	if n > s.cores {
		left *= float64(n) / float64(s.cores)
	}
	return s.updated + left
}

// finishes is a binary heap, earliest first.
type finishes []finish

type finish struct {
	at  float64
	job *job
}

func (h *finishes) push(f finish) {
	*h = append(*h, f)
	h.raise(len(*h)-1, f)
}

func (h finishes) raise(i int, f finish) {
	for parent := (i - 1) / 2; i > 0 && f.at < h[parent].at; i, parent = parent, (parent-1)/2 {
		h[i] = h[parent]
	}
	h[i] = f
}

// pop sinks the hole to the bottom and raises the last item from there, which
// takes fewer comparisons than sinking that item.
func (h *finishes) pop() *job {
	heap := *h
	last := len(*h) - 1
	first := heap[0].job
	hole := 0
	for child := 1; child < last; hole, child = child, 2*child+1 {
		right := 0
		if heap[child+1].at < heap[child].at && child+1 < last {
			right = 1
		}
		child += right
		heap[hole] = heap[child]
	}
	heap.raise(hole, heap[last])
	*h = heap[:last]
	return first
}
