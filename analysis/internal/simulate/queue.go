package simulate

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
	j.link = q.head
	q.head = j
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
