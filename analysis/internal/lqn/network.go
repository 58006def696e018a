// Package lqn holds the layered queueing network of one configuration, in the
// indexed form that the analytic solver and the simulator share.
package lqn

import (
	"math"

	"mama/model"
)

// Unlimited is the number of cores of an infinite processor, and of threads of
// an infinite task.
const Unlimited = 1<<31 - 1

// None stands where an index refers to nothing.
const None = -1

// Network is a layered queueing network with no choice left in it. It holds
// only what its groups reach, in the order in which they first reach it. Calls
// form no cycle. Nothing changes a Network once it is built.
type Network struct {
	Groups     []Group
	Processors []Processor
	Tasks      []Task
	Entries    []Entry
	Activities []Activity
}

// Group is a source of load: the users of a task, or an open stream.
type Group struct {
	Name string
	// ID is the group's number in [Builder.Build].
	ID    int
	Entry int
	// Open groups send Arrivals requests a second, as a Poisson stream.
	Open     bool
	Arrivals float64
	// Percentiles lists the percentiles of its response time that a solver must find.
	Percentiles []float64
}

// Processor runs the demands of its tasks.
type Processor struct {
	Name string
	// Scheduling is never empty. It is Infinite exactly when Cores is Unlimited.
	Scheduling model.Scheduling
	Cores      int
	Multiplicity
}

// Task is a pool of threads with one queue, or a population of users.
type Task struct {
	Name      string
	Processor int
	// Threads counts the users of a reference task.
	Threads int
	// Reference tasks serve nobody: each user thinks, runs the entry, and repeats.
	Reference bool
	Think     float64
	// Priority ranks the task at its processor; larger goes first.
	Priority int
	// ByPriority orders the task's queue by the priority of the entry asked for.
	ByPriority bool
	Entries    []int
	Multiplicity
}

// Multiplicity lets one task or processor stand for several like copies, each with its own
// queue, and its own threads or cores. Requests go to a task's copies evenly, and those lie
// evenly on their processor's copies. A solution sums their throughputs and utilizations.
// Only mean value analysis solves such a network.
type Multiplicity struct {
	// Twins counts the copies beyond the first.
	Twins int
}

// Copies counts all the copies.
func (m Multiplicity) Copies() float64 { return float64(m.Twins + 1) }

// Entry is one kind of request. It runs either its phases or an activity graph.
type Entry struct {
	Name string
	Task int
	// Phases holds one to three phases, and the reply follows the first. It is
	// empty when Start is not None.
	Phases []Work
	Start  int
	// Forwards hand the request on at the moment of the reply; each Mean is a probability.
	Forwards []Call
	Priority int
	// Hub says that it only hands each request to one of a pool's members, which are its Forwards,
	// at random and in no time. All callers share it, so that calls grow with callers plus members.
	Hub bool
	// ID is its number among the model's entries, in a network from a [HubBuilder].
	ID int
}

// Members lists the members of a hub, and nothing for another entry.
func (e *Entry) Members() []Call {
	if e.Hub {
		return e.Forwards
	}
	return nil
}

// Work is a phase or an activity. Its synchronous calls and sends cut its
// demand into slices, one more than there are of them.
type Work struct {
	// Demand is already divided by the processor's speed.
	Demand        float64
	CV2           float64
	Think         float64
	Calls         []Call
	Sends         []Call
	Deterministic bool
}

// Call asks for an entry, Mean times on average. Mean is positive.
type Call struct {
	Entry int
	Mean  float64
}

// Activity is a step of a graph, as in [model.Activity].
type Activity struct {
	Name string
	Task int
	Work
	Join    bool
	Next    int
	Choose  []Branch
	Fork    []int
	Loop    []Branch
	Replies []int
}

// Branch leads to an activity, with a probability or a mean count.
type Branch struct {
	Activity int
	Mean     float64
}

// Successors lists every activity that can come directly after a.
func (a *Activity) Successors() []int {
	var next []int
	for _, b := range a.Loop {
		next = append(next, b.Activity)
	}
	for _, b := range a.Choose {
		next = append(next, b.Activity)
	}
	next = append(next, a.Fork...)
	if a.Next != None {
		next = append(next, a.Next)
	}
	return next
}

// IsEmpty reports whether the work takes no time and asks for nothing.
func (w *Work) IsEmpty() bool {
	return w.Demand == 0 && w.Think == 0 && len(w.Calls) == 0 && len(w.Sends) == 0
}

// Slices is the mean number of pieces into which the calls and sends cut the demand.
func (w *Work) Slices() float64 {
	slices := 1.0
	for _, c := range w.Calls {
		slices += c.Mean
	}
	for _, c := range w.Sends {
		slices += c.Mean
	}
	return slices
}

// RareShare is the probability of the longer of the two exponential times, of equal parts
// of the mean, that make a demand whose CV2 is above 1.
func RareShare(cv2 float64) float64 { return (1 - math.Sqrt((cv2-1)/(cv2+1))) / 2 }
