package questions

import (
	"cmp"
	"math"
	"slices"

	"mama/model"
)

// Swing is a rough figure of how much an answer would add to the share of requests that fail.
// It takes one pass over the calls, so it can pick the few questions that are worth an analysis.
type Swing struct {
	Asked
	Answer Answer
	Change float64
}

// What a set of copies loses, as a share of what one copy would. These only order the questions.
const (
	poolLoses    = 0.2 // failovers, and hangs that nothing sees
	standbyLoses = 0.5
)

// estimator adds up the chances that single parts are down, and leaves management out.
type estimator struct {
	*graph
	loss, reach map[string]float64
	callers     map[string][]weightedCaller
}

type weightedCaller struct {
	name string
	made float64
}

// Swings gives a rough figure for each answer, but the assumed one, to each of a resolved model's questions. The largest come first.
func Swings(resolved *model.Model, open []Asked) []Swing {
	e := &estimator{graph: graphOf(resolved), loss: map[string]float64{}, reach: map[string]float64{}, callers: map[string][]weightedCaller{}}
	for i := range resolved.Tasks {
		for _, entry := range resolved.Tasks[i].Entries {
			for _, c := range entry.Calls {
				e.callers[c.Target] = append(e.callers[c.Target], weightedCaller{entry.Name, e.made(c)})
			}
		}
	}
	for _, s := range resolved.Services {
		for _, member := range s.Members() {
			e.callers[member] = append(e.callers[member], weightedCaller{s.Name, 1})
		}
	}
	var swings []Swing
	for _, a := range open {
		for _, answer := range a.Answers {
			if answer != a.Assumed && answer != Shards { // shards are rare, and would always seem to matter most
				swings = append(swings, Swing{a, answer, e.change(a, answer)})
			}
		}
	}
	slices.SortStableFunc(swings, func(a, b Swing) int { return cmp.Compare(math.Abs(b.Change), math.Abs(a.Change)) })
	return swings
}

func (e *estimator) change(a Asked, answer Answer) float64 {
	switch a.Ask {
	case model.AskEntry:
		return map[Answer]float64{Yes: 1, No: -1}[answer] * e.lossOf(a.About) / float64(len(e.groups)+1)
	case model.AskCopies:
		members := e.services[a.About].Members()
		count := e.copyCount(members...)
		return e.reachOf(a.About) * e.downOf(members[0]) * (copiesLose(answer, count) - copiesLose(a.Assumed, count))
	}
	made := 0.0
	if call, isSend := e.callTo(a.From, a.About); !isSend {
		made = e.made(*call)
	}
	return e.reachOf(a.From) * e.lossOf(a.About) * (map[Answer]float64{Always: 1, Sometimes: someRequestsShare}[answer] - made)
}

func copiesLose(copies Answer, count int) float64 {
	const leastQuorum = 3 // fewer need every copy
	switch {
	case count == 1, copies == Shards, copies == Quorum && count < leastQuorum:
		return float64(count)
	case copies == Standby:
		return standbyLoses
	}
	return poolLoses
}

// made is the share of the caller's requests that fail without the call.
func (e *estimator) made(c model.Call) float64 {
	if s := e.services[c.Target]; s != nil && s.Optional {
		return 0
	}
	return min(1, c.Mean.Or(1))
}

// downOf is the chance that one copy of an entry's task does not run.
func (e *estimator) downOf(entry string) float64 {
	t := e.tasks[entry]
	if t == nil {
		return 0
	}
	down := t.Failure.Probability.Value + t.Hang.Probability.Value
	if host := e.Processor(model.Perfect, t.Processor); host != nil && host.Replicas.Given() {
		down += host.Failure.Probability.Value
	}
	return down
}

// lossOf is the share of requests to an entry or a service that fail.
func (e *estimator) lossOf(name string) float64 {
	if loss, known := e.loss[name]; known {
		return loss
	}
	e.loss[name] = 0 // an unfinished model may have a cycle
	loss := 0.0
	if entry := e.entries[name]; entry != nil {
		loss = e.downOf(name) * copiesLose(Pool, e.copyCount(name))
		for _, c := range entry.Calls {
			loss += e.made(c) * e.lossOf(c.Target)
		}
	} else if members := e.calleesOf(name); len(members) > 0 {
		loss = e.lossOf(members[0])
	}
	e.loss[name] = min(loss, 1)
	return e.loss[name]
}

// reachOf is the share of users' requests that wait for an entry or a service.
func (e *estimator) reachOf(name string) float64 {
	if reach, known := e.reach[name]; known {
		return reach
	}
	e.reach[name] = 0
	reach := 0.0
	if t := e.tasks[name]; t != nil && t.Users.Given() {
		reach = 1
	}
	for _, caller := range e.callers[name] {
		reach += caller.made * e.reachOf(caller.name)
	}
	e.reach[name] = min(reach, 1)
	return e.reach[name]
}
