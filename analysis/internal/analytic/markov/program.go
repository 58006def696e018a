package markov

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
)

const none = lqn.None

// step is a phase or an activity. Activities keep their indexes, and phases follow.
type step struct {
	lqn.Activity
	// requests lists the calls and then the sends.
	requests []lqn.Call
	slices   float64
	stages   []stage
	// reaches marks the activities that can follow.
	reaches []bool
}

// stage is an exponential part of a slice of demand, after which the next stage
// follows with probability onward.
type stage struct{ rate, onward float64 }

// maxStages makes 1/8 the least cv2 that a slice can have.
const maxStages = 8

// MatchesVariances reports whether a chain can give every demand of a network its variance.
func MatchesVariances(n *lqn.Network) bool {
	matches := true
	for e := range n.Entries {
		n.EachWork(e, func(w *lqn.Work) { matches = matches && (w.Demand == 0 || w.CV2 >= 1.0/maxStages) })
	}
	return matches
}

// stagesOf matches a mean and a squared coefficient of variation: above 1 by two
// exponentials with balanced means, and below by a mixture of Erlang k-1 and k
// (Tijms, A First Course in Stochastic Models, appendix B). Both are in Coxian form.
func stagesOf(mean, cv2 float64) []stage {
	switch {
	case mean == 0:
		return nil
	case cv2 == 1:
		return []stage{{1 / mean, 0}}
	case cv2 > 1:
		fast := (1 + math.Sqrt((cv2-1)/(cv2+1))) / 2
		slow := 1 - fast
		return []stage{{2 * fast / mean, slow * (1 - slow/fast)}, {2 * slow / mean, 0}}
	}
	cv2 = max(cv2, 1.0/maxStages)
	const rounding = 1e-9
	k := max(math.Ceil(1/cv2-rounding), 2)
	short := max((k*cv2-math.Sqrt(max(k*(1+cv2)-k*k*cv2, 0)))/(1+cv2), 0)
	stages := slices.Repeat([]stage{{(k - short) / mean, 1}}, int(k))
	stages[len(stages)-2].onward = 1 - short
	stages[len(stages)-1].onward = 0
	return stages
}

// program is a network as steps that a job walks through.
type program struct {
	*lqn.Network
	steps []step
	start []int // by entry
	group []int // by entry: the users who run it
}

func newProgram(n *lqn.Network) *program {
	p := &program{Network: n, group: slices.Repeat([]int{none}, len(n.Entries))}
	for a, activity := range n.Activities {
		p.add(activity)
		p.steps[a].reaches = make([]bool, len(n.Activities))
		for _, later := range n.Reachable(a)[1:] {
			p.steps[a].reaches[later] = true
		}
	}
	for index, e := range n.Entries {
		if e.Start != none {
			p.start = append(p.start, e.Start)
			continue
		}
		p.start = append(p.start, len(p.steps))
		for i, work := range e.Phases {
			phase := lqn.Activity{Task: e.Task, Work: work, Next: none}
			if i+1 < len(e.Phases) {
				phase.Next = len(p.steps) + 1
				phase.Replies = []int{index}
			}
			p.add(phase)
		}
	}
	for g, group := range n.Groups {
		if !group.Open {
			p.group[group.Entry] = g
		}
	}
	return p
}

func (p *program) add(a lqn.Activity) {
	s := step{Activity: a, requests: slices.Concat(a.Calls, a.Sends), slices: 1}
	for _, c := range s.requests {
		s.slices += c.Mean
	}
	s.stages = stagesOf(a.Demand/s.slices, a.CV2)
	p.steps = append(p.steps, s)
}

// expressible is false for what the chain's states cannot hold: a reply from
// within a loop, and a fixed number of calls that is not whole.
func (p *program) expressible() bool {
	for i := range p.steps {
		s := &p.steps[i]
		if s.Deterministic && slices.ContainsFunc(s.requests, func(c lqn.Call) bool { return c.Mean != math.Round(c.Mean) }) {
			return false
		}
		for _, body := range s.Loop {
			if slices.ContainsFunc(p.Reachable(body.Activity), func(a int) bool { return len(p.Activities[a].Replies) > 0 }) {
				return false
			}
		}
	}
	return true
}

func (p *program) taskOf(entry int32) *lqn.Task { return &p.Tasks[p.Entries[entry].Task] }

// rankAtProcessor is a job's priority where its processor heeds one.
func (p *program) rankAtProcessor(entry int32) int {
	task := p.taskOf(entry)
	if order := p.Processors[task.Processor].Scheduling; order == model.Priority || order == model.Preemptive {
		return task.Priority
	}
	return 0
}

func (p *program) rankAtTask(entry int32) int {
	if p.taskOf(entry).ByPriority {
		return p.Entries[entry].Priority
	}
	return 0
}
