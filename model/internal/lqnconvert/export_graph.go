package lqnconvert

import (
	"fmt"
	"slices"

	"mama/model/internal/lqns"
	"mama/model/internal/schema"
)

// These bound the copying of loop bodies that are shared within each other.
const (
	maxExportedActivities = 200_000
	maxLoopTasks          = 100
)

// graphExport rewrites a task's activities under LQNS's stricter rules: an
// activity belongs to one entry or loop, follows one precedence, and every
// request is answered exactly once, by an activity that says so.
type graphExport struct {
	*exporter
	to         *lqns.Task
	activities map[string]*schema.Activity
	own        lqns.Namer // the names in activities
	given      lqns.Namer // the names in the file
}

func newGraphExport(x *exporter, from *schema.Task, to *lqns.Task) *graphExport {
	g := &graphExport{exporter: x, to: to, activities: map[string]*schema.Activity{}}
	for i := range from.Activities {
		a := from.Activities[i]
		a.Choose = takenBranches(a.Choose)
		a.Loop = takenBranches(a.Loop)
		g.activities[a.Name] = &a
		g.own.Reserve(a.Name)
	}
	return g
}

// takenBranches leaves out those with a mean of 0, on which LQNS crashes.
func takenBranches(branches []schema.Branch) []schema.Branch {
	return slices.DeleteFunc(slices.Clone(branches), func(b schema.Branch) bool { return b.Mean.Value == 0 })
}

// sendInsteadOfForwarding returns the start of a graph that sends to at most one of the
// entries that e would forward to, since LQNS forwards only requests that wait for a
// reply. That comes after the first phase, or before a graph of e's own.
func (g *graphExport) sendInsteadOfForwarding(e *schema.Entry) string {
	chain := phasesAsActivities(e, &g.own)
	if chain == nil {
		chain = []schema.Activity{{Name: g.own.Fresh(e.Name + "_forward"), Next: e.Start}}
	}
	next := chain[0].Next
	kept := 1.0
	chain[0].Next = ""
	branch := func(name string, probability float64, w schema.Work) {
		chain = append(chain, schema.Activity{Name: g.own.Fresh(name), Work: w, Next: next})
		chain[0].Choose = append(chain[0].Choose, schema.Branch{Activity: chain[len(chain)-1].Name, Mean: schema.NumberOf(probability)})
		kept -= probability
	}
	for _, f := range e.Forwards {
		if f.Mean.Value > 0 {
			branch("to_"+f.Target, f.Mean.Value, schema.Work{Deterministic: true, Sends: []schema.Call{{Target: f.Target, Mean: schema.NumberOf(1)}}})
		}
	}
	if kept > 1e-12 {
		branch("keep", kept, schema.Work{})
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
	fork *lqnStep
}

// lqnRoute is what a path through the graph has met so far.
type lqnRoute struct {
	debt   debt
	thread *lqnThread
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
	branches []string // of a fork
	join     bool
	route    lqnRoute
	in       []lqnEdge
	out      lqns.Precedence
}

type lqnStepKey struct {
	activity string
	route    lqnRoute
	joins    *lqnStep // the fork whose branches meet in it
}

// scopeExport copies the activities that an entry, or the body of a loop, reaches.
type scopeExport struct {
	*graphExport
	entry  usage
	copies map[lqnStepKey]*lqnStep
	steps  []*lqnStep
	unfold bool // outside forks, paths that meet get a copy each of what follows
}

func (g *graphExport) addEntry(u usage, start string) lqns.Name {
	state := replyGiven
	if u.kind == byCall {
		state = replyOwed
	}
	return g.addScope(u, start, state)
}

func (g *graphExport) addScope(u usage, start string, state debt) lqns.Name {
	s := scopeExport{graphExport: g, entry: u, copies: map[lqnStepKey]*lqnStep{}}
	s.unfold = g.shouldUnfold(start)
	first := s.visit(start, lqnRoute{debt: state})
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

// shouldUnfold is true of a small graph in which a choice or a loop leads straight to
// where paths meet. LQNS needs an empty activity in between, which lqsim queues for the processor.
func (g *graphExport) shouldUnfold(start string) bool {
	const small = 200
	ways := map[string]int{}
	size := 0
	var branches []string
	seen := schema.NameSet{}
	var walk func(name string)
	walk = func(name string) {
		a := g.activities[name]
		first := !seen[name]
		seen[name] = true
		size++
		for _, next := range a.Successors() {
			if first {
				ways[next]++
			}
			if len(a.Choose) > 1 || len(a.Loop) > 0 {
				branches = append(branches, next)
			}
			if size <= small {
				walk(next)
			}
		}
	}
	walk(start)
	return size <= small && slices.ContainsFunc(branches, func(name string) bool { return ways[name] > 1 && !g.activities[name].Join })
}

// callForLoop runs a loop's body in a task of its own, on the same processor, since
// lqns refuses a fork within a loop. The number of calls is geometric, like the number of passes.
func (g *graphExport) callForLoop(body schema.Branch) lqns.Link {
	helper := &lqns.Task{
		Name: lqns.Name{Text: g.parts.Fresh(g.to.Name.Text + "_loop")}, Processor: g.to.Processor, Priority: g.to.Priority, Discipline: lqns.Infinite,
	}
	pass := usage{g.names.Fresh(body.Activity + "_pass"), byCall}
	g.written[pass] = pass.entry
	g.helpers = append(g.helpers, helper)
	inner := &graphExport{exporter: g.exporter, to: helper, activities: g.activities}
	helper.Entries = []*lqns.Entry{{Name: lqns.Name{Text: pass.entry}, Start: inner.addEntry(pass, body.Activity)}}
	return lqns.Link{To: helper.Entries[0].Name, Mean: lqns.Number(body.Mean.Value)}
}

func (s *scopeExport) newStep(name string) *lqnStep {
	st := &lqnStep{Activity: &lqns.Activity{Name: lqns.Name{Text: s.given.Fresh(name)}}}
	st.out.Before = []lqns.Name{st.Name}
	s.steps = append(s.steps, st)
	s.to.Activities = append(s.to.Activities, st.Activity)
	return st
}

func (s *scopeExport) visit(name string, r lqnRoute) *lqnStep {
	a := s.activities[name]
	key := lqnStepKey{activity: name, route: r}
	if fork, all := s.forkJoinedAt(a, r.thread); fork != nil {
		key = lqnStepKey{activity: name, joins: fork}
		r.thread = &lqnThread{fork}
		if all {
			r = fork.route
			if slices.ContainsFunc(fork.branches, func(b string) bool { return s.leadsTo(b, s.answers, schema.NameSet{name: true}) }) {
				r.debt = replyGiven
			}
		}
	}
	if s.copies[key] != nil && (!s.unfold || key.joins != nil || r.thread != nil) {
		return s.copies[key]
	}
	st := s.newStep(name)
	s.copies[key] = st
	st.join = key.joins != nil
	st.Work = s.work(&a.Work)
	last := st
	if r.debt != replyGiven && s.answers(a) {
		last = s.replyAfter(st, a, r.thread)
		r.debt = replyGiven
	}
	st.route = r
	last.route = r
	last.branches = a.Fork
	if len(s.to.Activities) > maxExportedActivities {
		s.err = fmt.Errorf("LQNS would need more than %d activities for the task %s", maxExportedActivities, s.to.Name.Text)
		return st
	}
	s.follow(last, a, r)
	return st
}

// forkJoinedAt finds the outermost open fork of which several branches lead to a
// join, and whether all do.
func (s *scopeExport) forkJoinedAt(a *schema.Activity, within *lqnThread) (fork *lqnStep, all bool) {
	for ; a.Join && within != nil; within = within.fork.route.thread {
		arriving := 0
		for _, branch := range within.fork.branches {
			if s.leadsTo(branch, func(found *schema.Activity) bool { return found == a }, schema.NameSet{}) {
				arriving++
			}
		}
		if arriving > 1 {
			fork = within.fork
			all = arriving == len(within.fork.branches)
		}
	}
	return fork, all
}

// leadsTo reports whether an activity, or one after it, is wanted.
func (s *scopeExport) leadsTo(name string, wanted func(*schema.Activity) bool, seen schema.NameSet) bool {
	if seen[name] {
		return false
	}
	seen[name] = true
	a := s.activities[name]
	return wanted(a) || slices.ContainsFunc(a.Successors(), func(next string) bool { return s.leadsTo(next, wanted, seen) })
}

func (s *scopeExport) answers(a *schema.Activity) bool {
	return slices.Contains(a.Replies, s.entry.entry)
}

func (s *scopeExport) reply(st *lqnStep) { st.Replies = []lqns.Name{{Text: s.written[s.entry]}} }

// replyAfter returns the step from which the graph goes on. lqns loses count of a
// reply that comes before a fork, so such a reply gets a branch of its own.
func (s *scopeExport) replyAfter(st *lqnStep, a *schema.Activity, within *lqnThread) *lqnStep {
	if within != nil || !s.leadsTo(a.Name, forks, schema.NameSet{}) {
		s.reply(st)
		return st
	}
	reply := s.newStep("reply")
	rest := s.newStep("then")
	s.reply(reply)
	reply.route.debt = replyGiven
	st.out.Split = lqns.And
	st.out.After = []lqns.Link{{To: reply.Name}, {To: rest.Name}}
	return rest
}

func (s *scopeExport) follow(st *lqnStep, a *schema.Activity, r lqnRoute) {
	lead := func(name string, mean lqns.Value, r lqnRoute) { st.lead(s.visit(name, r), mean, r.thread) }
	switch {
	case len(a.Loop) > 0:
		s.followLoop(st, a, r)
	case len(a.Choose) > 1:
		st.out.Split = lqns.Or
		for _, branch := range a.Choose {
			lead(branch.Activity, lqns.Number(branch.Mean.Value), r)
		}
	case len(a.Fork) > 1:
		st.out.Split = lqns.And
		if r.debt == replyOwed && s.leadsTo(a.Name, s.answers, schema.NameSet{}) {
			r.debt = replyElsewhere
		}
		for _, branch := range a.Fork {
			lead(branch, lqns.Value{}, lqnRoute{r.debt, &lqnThread{st}})
		}
	default:
		for _, next := range a.Successors() {
			lead(next, lqns.Value{}, r)
		}
	}
}

// followLoop runs a loop's bodies in turn, since lqns reads several only in an odd order from a text file.
func (s *scopeExport) followLoop(st *lqnStep, a *schema.Activity, r lqnRoute) {
	then := func(name string) {
		next := s.newStep(name)
		if st.out.Split == lqns.Loop {
			st.out.End = next.Name
		} else {
			st.lead(next, lqns.Value{}, r.thread)
		}
		next.route = r
		st = next
	}
	for _, body := range a.Loop {
		if s.leadsTo(body.Activity, forks, schema.NameSet{}) && len(s.helpers) < maxLoopTasks {
			if !st.Idle() || st.out.Split == lqns.Loop {
				then("repeat")
			}
			st.Work = lqns.Work{Calls: []lqns.Link{s.callForLoop(body)}}
			continue
		}
		if st.out.Split == lqns.Loop {
			then("then")
		}
		st.out.Split = lqns.Loop
		st.out.After = []lqns.Link{{To: s.addScope(s.entry, body.Activity, replyGiven), Mean: lqns.Number(body.Mean.Value)}}
	}
	switch {
	case st.out.Split != lqns.Loop && a.Next != "":
		st.lead(s.visit(a.Next, r), lqns.Value{}, r.thread)
	case a.Next != "":
		end := s.visit(a.Next, r)
		st.out.End = end.Name
		end.in = append(end.in, lqnEdge{from: st, index: loopEnd, thread: r.thread})
	case st.out.Split == lqns.Loop: // the XML format needs an end
		then("done")
	}
}

func forks(a *schema.Activity) bool { return len(a.Fork) > 1 }

func (st *lqnStep) lead(to *lqnStep, mean lqns.Value, within *lqnThread) {
	to.in = append(to.in, lqnEdge{from: st, index: len(st.out.After), thread: within})
	st.out.After = append(st.out.After, lqns.Link{To: to.Name, Mean: mean})
}

// settleReplies writes out the reply that a model implies at the end of a request.
// The branches of a fork that end apart are joined first, inner forks before outer.
func (s *scopeExport) settleReplies() {
	loose := map[*lqnStep][]*lqnStep{} // by fork
	settle := func(end *lqnStep) {
		if end.route.thread == nil {
			s.reply(end)
		} else {
			loose[end.route.thread.fork] = append(loose[end.route.thread.fork], end)
		}
	}
	steps := slices.Clone(s.steps)
	for _, st := range steps {
		if st.route.debt == replyOwed && len(st.out.After) == 0 {
			settle(st)
		}
	}
	for _, fork := range slices.Backward(steps) {
		if loose[fork] != nil {
			last := s.newStep("join")
			last.join = true
			last.route = fork.route
			for _, end := range loose[fork] {
				end.lead(last, lqns.Value{}, end.route.thread)
			}
			settle(last)
		}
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
