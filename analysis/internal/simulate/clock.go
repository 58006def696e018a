package simulate

import (
	"math"
	"math/bits"
)

var never = math.Inf(1)

// timers finds the earliest of a fixed set of alarms. It is a tournament tree
// whose nodes hold a time's bits with the alarm's index in place of the lowest
// few, so that each match is one integer comparison without a branch.
type timers struct {
	due  []float64
	tree []uint64
	mask uint64
}

func newTimers(n int) timers {
	leaves := 1 << bits.Len(uint(n))
	t := timers{due: make([]float64, leaves), tree: make([]uint64, 2*leaves), mask: uint64(leaves - 1)}
	for i := range leaves {
		t.set(i, never)
	}
	return t
}

func (t *timers) set(alarm int, at float64) {
	t.due[alarm] = at
	key, tree := math.Float64bits(at)&^t.mask|uint64(alarm), t.tree
	i := len(t.due) + alarm
	for ; i > 1; i >>= 1 {
		tree[i] = key
		key = min(key, tree[i^1])
	}
	tree[1] = key
}

func (t *timers) first() (alarm int, at float64) {
	alarm = int(t.tree[1] & t.mask)
	return alarm, t.due[alarm]
}

// running is a binary heap of the jobs in service, by when they will finish.
type running []finish

type finish struct {
	at  float64
	job *job
}

func (h *running) push(f finish) {
	*h = append(*h, f)
	h.raise(len(*h)-1, f)
}

func (h running) raise(i int, f finish) {
	for parent := (i - 1) / 2; i > 0 && f.at < h[parent].at; i, parent = parent, (parent-1)/2 {
		h[i] = h[parent]
	}
	h[i] = f
}

// remove sinks the hole at i to the bottom and raises the last item from there,
// which takes fewer comparisons than sinking that item.
func (h *running) remove(i int) finish {
	heap, n := *h, len(*h)-1
	removed := heap[i]
	*h = heap[:n]
	if i == n {
		return removed
	}
	for child := 2*i + 1; child < n; i, child = child, 2*child+1 {
		right := 0
		if heap[child+1].at < heap[child].at && child+1 < n {
			right = 1
		}
		child += right
		heap[i] = heap[child]
	}
	heap.raise(i, heap[n])
	return removed
}

// fifo is a list of jobs, linked through the jobs.
type fifo struct{ head, tail *job }

func (q *fifo) push(j *job) {
	j.link = nil
	if q.head == nil {
		q.head = j
	} else {
		q.tail.link = j
	}
	q.tail = j
}

func (q *fifo) pushFront(j *job) {
	if q.head == nil {
		q.tail = j
	}
	j.link, q.head = q.head, j
}

func (q *fifo) pop() *job {
	j := q.head
	q.head = j.link
	return j
}

// queue serves its ranks in order, from 0, and each rank in order of arrival.
type queue struct {
	ranks  []fifo
	length int
}

func (q *queue) push(j *job, rank int) {
	q.length++
	q.ranks[rank].push(j)
}

func (q *queue) pop() *job {
	q.length--
	rank := 0
	for q.ranks[rank].head == nil {
		rank++
	}
	return q.ranks[rank].pop()
}
