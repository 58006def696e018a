package simulate

import "math"

var never = math.Inf(1)

// later is max for times, which are not negative and so compare as their bits do, without a branch.
func later(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// alarm is something that will happen: the end of a job's service, the next
// departure from a shared processor, or a group's next request. One of the
// pointers is set.
type alarm struct {
	at      float64
	job     *job
	sharing *sharing
	group   *group
}

// clock finds the earliest alarm. It is a tournament tree whose nodes hold a
// time's bits with the alarm's index in place of the lowest few, so that each
// match is one integer comparison without a branch.
type clock struct {
	alarms   []alarm // a power of two of them
	tree     []uint64
	earliest int
	spare    []int
	// rung is the alarm that went off last, if it is yet to be reused or cleared.
	// Most events set another alarm, and reusing this one spares a walk up the tree.
	rung int
}

const noAlarm = -1

func newClock() clock {
	c := clock{alarms: []alarm{{at: never}}, spare: []int{0}, rung: noAlarm}
	c.grow()
	return c
}

func (c *clock) grow() {
	old := len(c.alarms)
	for i := 2*old - 1; i >= old; i-- {
		c.alarms = append(c.alarms, alarm{at: never})
		c.spare = append(c.spare, i)
	}
	c.tree = make([]uint64, 2*len(c.alarms))
	for i := range c.alarms {
		c.set(i, c.alarms[i].at)
	}
}

// take returns an alarm that is not in use.
func (c *clock) take() int {
	if len(c.spare) == 0 {
		c.grow()
	}
	i := c.spare[len(c.spare)-1]
	c.spare = c.spare[:len(c.spare)-1]
	return i
}

// wake sets an alarm for a job, and returns it.
func (c *clock) wake(j *job, at float64) int {
	i := c.rung
	if i == noAlarm {
		i = c.take()
	}
	c.rung = noAlarm
	c.alarms[i].job = j
	c.set(i, at)
	return i
}

func (c *clock) set(alarm int, at float64) {
	c.alarms[alarm].at = at
	leaves := uint(len(c.alarms))
	tree := c.tree
	key := math.Float64bits(at)&^uint64(leaves-1) | uint64(alarm)
	for i := leaves + uint(alarm); i > 1; i >>= 1 {
		tree[i] = key
		key = min(key, tree[i^1])
	}
	c.earliest = int(key & uint64(leaves-1))
}

func (c *clock) cancel(alarm int) {
	c.set(alarm, never)
	c.spare = append(c.spare, alarm)
}

// first returns the index of the earliest alarm.
func (c *clock) first() int {
	if c.rung != noAlarm {
		c.cancel(c.rung)
		c.rung = noAlarm
	}
	return c.earliest
}
