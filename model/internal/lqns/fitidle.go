package lqns

import "slices"

// In a model, work with no demand needs no processor. lqsim makes it wait for
// one, and refuses an activity or an entry that does nothing at all.

// instant is a time too short to change any result: a millionth of the file's shortest.
func (f *File) instant() Value {
	shortest := 1.0
	for _, t := range f.Tasks {
		for _, w := range t.AllWork() {
			shortest = min(shortest, w.Demand.or(1), w.Think.or(1))
		}
	}
	return Number(powerOfTenBelow(max(shortest*1e-6, 1e-300)))
}

// fitIdleWork moves the tasks that have no demand to an infinite processor, and gives idle work something to do.
func (f *File) fitIdleWork(instant Value) {
	var names Namer
	for _, name := range f.names() {
		names.Reserve(name)
	}
	nowhere := &Processor{Name: Name{Text: names.Fresh("no_cpu")}, Discipline: Infinite}
	nothing := &Entry{Name: Name{Text: names.Fresh("nothing")}, Phases: [MaxPhases]Work{{Demand: instant}}}
	f.Processors = append(f.Processors, nowhere)
	infinite := map[string]bool{}
	for _, p := range f.Processors {
		infinite[p.Name.Text] = p.Discipline == Infinite
	}
	called := false
	for _, t := range f.Tasks {
		if !infinite[t.Processor.Text] && !slices.ContainsFunc(t.AllWork(), func(w *Work) bool { return !w.Demand.Zero() }) {
			t.Processor = nowhere.Name
		}
		for _, w := range t.idleStarts() {
			if infinite[t.Processor.Text] {
				w.Demand = instant
			} else { // a demand would queue
				w.Calls = []Link{{To: nothing.Name, Mean: Number(1)}}
				called = true
			}
		}
		for _, a := range t.Activities {
			if a.Idle() {
				a.Think = instant
			}
		}
	}
	if called {
		f.Tasks = append(f.Tasks, &Task{Name: Name{Text: names.Fresh("Nothing")}, Processor: nowhere.Name, Discipline: Infinite, Entries: []*Entry{nothing}})
	}
}

func (w *Work) computesOrCalls() bool { return !w.Demand.Zero() || len(w.Calls) > 0 }

// idleStarts lists the first work of each entry that has no demand and no call before its reply.
func (t *Task) idleStarts() (starts []*Work) {
	activities := map[string]*Activity{}
	after := t.successors()
	for _, a := range t.Activities {
		activities[a.Name.Text] = a
	}
	seen := map[*Activity]bool{}
	var acts func(Link) bool
	acts = func(l Link) bool {
		a := activities[l.To.Text]
		if a == nil || seen[a] {
			return false
		}
		seen[a] = true
		return a.computesOrCalls() || len(a.Replies) == 0 && slices.ContainsFunc(after[a.Name.Text].targets(), acts)
	}
	for _, e := range t.Entries {
		switch phases := &e.Phases; {
		case e.Start.Text != "":
			if !acts(Link{To: e.Start}) {
				starts = append(starts, &activities[e.Start.Text].Work)
			}
		case phases[0].computesOrCalls():
		case t.Discipline != Reference || !phases[1].computesOrCalls() && !phases[2].computesOrCalls():
			starts = append(starts, &phases[0])
		}
	}
	return starts
}
