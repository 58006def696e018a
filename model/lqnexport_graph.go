package model

import (
	"cmp"
	"fmt"
	"slices"

	"mama/model/internal/lqns"
)

// maxExportedActivities bounds the copying of loop bodies that are shared within each other.
const maxExportedActivities = 200_000

// graphExport rewrites a task's activities under LQNS's stricter rules: an
// activity belongs to one entry or loop, follows one precedence, and every
// request is answered exactly once, by an activity that says so.
type graphExport struct {
	*exporter
	to         *lqns.Task
	activities map[string]*Activity
	own        lqns.Namer // the names in activities
	given      lqns.Namer // the names in the file
}

func newGraphExport(x *exporter, from *Task, to *lqns.Task) *graphExport {
	g := &graphExport{exporter: x, to: to, activities: map[string]*Activity{}}
	for i := range from.Activities {
		g.activities[from.Activities[i].Name] = &from.Activities[i]
		g.own.Reserve(from.Activities[i].Name)
	}
	return g
}

// sendInsteadOfForwarding returns the start of a graph that sends what the entry
// would forward, since LQNS forwards only requests that wait for a reply.
func (g *graphExport) sendInsteadOfForwarding(e *Entry) string {
	chain := append([]Activity{{Name: g.own.Fresh(e.Name + "_forward"), Work: Work{Sends: e.Forwards}}}, phasesAsActivities(e, &g.own)...)
	if chain[0].Next = e.Start; len(chain) > 1 {
		chain[0].Next = chain[1].Name
	}
	for i := range chain {
		g.activities[chain[i].Name] = &chain[i]
	}
	return chain[0].Name
}

// debt is the state of a request's reply along one path.
type debt int

const (
	replyOwed      debt = iota
	replyElsewhere      // a parallel branch, or what follows their join, gives it
	replyGiven
)

// lqnThread is a branch of a fork, or nil outside any.
type lqnThread struct {
	parent  *lqnThread
	certain bool // every request starts it
}

// lqnRoute is what a path through the graph has met so far.
type lqnRoute struct {
	debt    debt
	thread  *lqnThread
	certain bool // it has passed no choice since its thread began
}

// lqnEdge is a way into a step: the successor at an index of a precedence, or its End.
type lqnEdge struct {
	from   *lqnStep
	index  int
	thread *lqnThread
}

const loopEnd = -1

// lqnStep is the copy of an activity for one entry or loop.
type lqnStep struct {
	*lqns.Activity
	join  bool
	route lqnRoute
	in    []lqnEdge
	out   lqns.Precedence
}

type lqnStepKey struct {
	activity string
	debt     debt
}

// scopeExport copies the activities that an entry, or the body of a loop, reaches.
type scopeExport struct {
	*graphExport
	entry  usage
	copies map[lqnStepKey]*lqnStep
	steps  []*lqnStep
}

func (g *graphExport) addEntry(u usage, start string) lqns.Name {
	state := replyGiven
	if u.replies {
		state = replyOwed
	}
	return g.addScope(u, start, state)
}

func (g *graphExport) addScope(u usage, start string, state debt) lqns.Name {
	s := scopeExport{graphExport: g, entry: u, copies: map[lqnStepKey]*lqnStep{}}
	first := s.visit(start, lqnRoute{debt: state, certain: true})
	s.settleReplies()
	for _, target := range slices.Clone(s.steps) {
		s.merge(target)
	}
	for _, st := range s.steps {
		if len(st.out.After) > 0 {
			g.to.Precedences = append(g.to.Precedences, st.out)
		}
	}
	return first.Name
}

func (s *scopeExport) newStep(name string) *lqnStep {
	st := &lqnStep{Activity: &lqns.Activity{Name: lqns.Name{Text: s.given.Fresh(name)}}}
	st.out.Before = []lqns.Name{st.Name}
	s.steps, s.to.Activities = append(s.steps, st), append(s.to.Activities, st.Activity)
	return st
}

func (s *scopeExport) visit(name string, r lqnRoute) *lqnStep {
	a, key := s.activities[name], lqnStepKey{name, r.debt}
	if a.Join {
		key.debt = replyOwed
		if r.thread != nil {
			r.thread, r.certain = r.thread.parent, r.thread.certain
		}
	}
	if s.copies[key] != nil {
		return s.copies[key]
	}
	st := s.newStep(name)
	s.copies[key], st.join, st.Work = st, a.Join, s.work(&a.Work)
	if r.debt != replyGiven && slices.Contains(a.Replies, s.entry.entry) {
		s.reply(st)
		r.debt = replyGiven
	}
	st.route = r
	if len(s.to.Activities) > maxExportedActivities {
		s.err = fmt.Errorf("LQNS would need more than %d activities for the task %s", maxExportedActivities, s.to.Name.Text)
		return st
	}
	s.follow(st, a, r)
	return st
}

func (s *scopeExport) reply(st *lqnStep) { st.Replies = []lqns.Name{{Text: s.written[s.entry]}} }

func (s *scopeExport) follow(st *lqnStep, a *Activity, r lqnRoute) {
	lead := func(name string, mean lqns.Value, r lqnRoute) { st.lead(s.visit(name, r), mean, r.thread) }
	switch {
	case len(a.Loop) > 0:
		st.out.Split = lqns.Loop
		for _, body := range a.Loop {
			st.out.After = append(st.out.After, lqns.Link{To: s.addScope(s.entry, body.Activity, replyGiven), Mean: lqns.Number(body.Mean.Value)})
		}
		if a.Next != "" {
			end := s.visit(a.Next, r)
			st.out.End, end.in = end.Name, append(end.in, lqnEdge{st, loopEnd, r.thread})
		}
	case len(a.Choose) > 1:
		st.out.Split, r.certain = lqns.Or, false
		for _, branch := range a.Choose {
			lead(branch.Activity, lqns.Number(branch.Mean.Value), r)
		}
	case len(a.Fork) > 1:
		st.out.Split = lqns.And
		if r.debt == replyOwed && s.answers(a, nameSet{}) {
			r.debt = replyElsewhere
		}
		for _, branch := range a.Fork {
			lead(branch, lqns.Value{}, lqnRoute{r.debt, &lqnThread{r.thread, r.certain}, r.certain})
		}
	default:
		for _, next := range a.successors() {
			lead(next, lqns.Value{}, r)
		}
	}
}

func (st *lqnStep) lead(to *lqnStep, mean lqns.Value, within *lqnThread) {
	to.in = append(to.in, lqnEdge{st, len(st.out.After), within})
	st.out.After = append(st.out.After, lqns.Link{To: to.Name, Mean: mean})
}

// answers reports whether some activity after a replies to the entry.
func (s *scopeExport) answers(a *Activity, seen nameSet) bool {
	return slices.ContainsFunc(a.successors(), func(name string) bool {
		next, again := s.activities[name], seen[name]
		seen[name] = true
		return !again && (slices.Contains(next.Replies, s.entry.entry) || s.answers(next, seen))
	})
}

// settleReplies writes out the reply that a model implies at the end of a request.
func (s *scopeExport) settleReplies() {
	var loose []*lqnStep // the ends of parallel branches
	for _, st := range slices.Clone(s.steps) {
		if st.route.debt != replyOwed || st.out.End.Text != "" || len(st.out.After) > 0 && st.out.Split != lqns.Loop {
			continue
		}
		if st.out.Split == lqns.Loop {
			end := s.newStep("done")
			st.out.End, end.route, st = end.Name, st.route, end
		}
		if st.route.thread == nil {
			s.reply(st)
		} else {
			loose = append(loose, st)
		}
	}
	if loose == nil {
		return
	}
	last := s.newStep("reply")
	last.join = true
	s.reply(last)
	for _, st := range loose {
		if !st.route.thread.certain || st.route.thread.parent != loose[0].route.thread.parent {
			s.err = cmp.Or(s.err, fmt.Errorf("LQNS needs to know when %s replies; join the branch that ends at %s to the others, or give an activity replies",
				s.entry.entry, st.Name.Text))
		}
		st.lead(last, lqns.Value{}, st.route.thread)
	}
}

// merge brings several ways into a step under one precedence. At a join, the
// ways within one thread are alternatives, and meet before they wait for the rest.
func (s *scopeExport) merge(target *lqnStep) {
	if len(target.in) < 2 {
		return
	}
	var threads []*lqnThread
	ways := map[*lqnThread][]lqns.Name{}
	for _, e := range target.in {
		if !target.join {
			e.thread = nil
		}
		if ways[e.thread] == nil {
			threads = append(threads, e.thread)
		}
		ways[e.thread] = append(ways[e.thread], s.detach(e))
	}
	if len(threads) == 1 {
		s.connect(ways[threads[0]], false, target.Name)
		return
	}
	var ends []lqns.Name
	for _, t := range threads {
		end := ways[t][0]
		if len(ways[t]) > 1 {
			end = s.newStep("merge").Name
			s.connect(ways[t], false, end)
		}
		ends = append(ends, end)
	}
	s.connect(ends, true, target.Name)
}

// detach cuts an edge, and returns an activity that ends where it was cut.
func (s *scopeExport) detach(e lqnEdge) lqns.Name {
	out := &e.from.out
	if out.Split == lqns.Sequence {
		out.After = nil
		return e.from.Name
	}
	stub := s.newStep("skip").Name
	if e.index == loopEnd {
		out.End = stub
	} else {
		out.After[e.index].To = stub
	}
	return stub
}

func (s *scopeExport) connect(before []lqns.Name, join bool, to lqns.Name) {
	s.to.Precedences = append(s.to.Precedences, lqns.Precedence{Before: before, Join: join, After: []lqns.Link{{To: to}}})
}
