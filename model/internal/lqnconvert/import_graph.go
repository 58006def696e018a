package lqnconvert

import (
	"fmt"
	"slices"
	"strconv"

	"mama/model/internal/lqns"
	"mama/model/internal/schema"
)

// activities turns precedences, which stand between activities, into fields of the activities.
func (im *importer) activities(task schema.Path, from *lqns.Task) []schema.Activity {
	g := graphImport{importer: im, task: task, index: map[string]int{}, left: map[string]int{}, ways: map[string]int{}}
	for _, a := range from.Activities {
		at := g.add(a.Name)
		added := &g.list[len(g.list)-1]
		added.Work = im.work(at, &a.Work)
		for i, entry := range a.Replies {
			im.place(im.place(at.With("replies"), entry.Pos).With(strconv.Itoa(i)), entry.Pos)
			added.Replies = append(added.Replies, entry.Text)
		}
	}
	for _, e := range from.Entries {
		g.ways[e.Start.Text]++
	}
	for _, step := range from.Precedences {
		g.ways[step.End.Text]++
		for _, link := range step.After {
			g.ways[link.To.Text]++
		}
	}
	for _, step := range from.Precedences {
		g.connect(step)
	}
	g.refuseSynchronization(from)
	return g.list
}

// refuseSynchronization finds a join of which a request reaches only some branches.
// In LQNS it waits there for another entry's request, and here it would go straight on.
func (g *graphImport) refuseSynchronization(from *lqns.Task) {
	task := schema.Task{Activities: g.list}
	for _, e := range from.Entries {
		reached := schema.NameSet{}
		for _, a := range task.Reachable(e.Start.Text) {
			reached[a.Name] = true
		}
		for _, step := range from.Precedences {
			met := slices.IndexFunc(step.Before, func(a lqns.Name) bool { return reached[a.Text] })
			if step.Join && met >= 0 && slices.ContainsFunc(step.Before, func(a lqns.Name) bool { return !reached[a.Text] && g.ways[a.Text] > 0 }) {
				g.errorf(step.Before[met].Pos, "task %q uses a join between the requests of different entries (a synchronization server), which mama does not model", from.Name.Text)
				return
			}
		}
	}
}

type graphImport struct {
	*importer
	task  schema.Path
	list  []schema.Activity
	names lqns.Namer
	index map[string]int
	left  map[string]int // the line on which control leaves an activity
	ways  map[string]int // how many precedences and entries lead to an activity
}

func (g *graphImport) add(name lqns.Name) schema.Path {
	g.names.Reserve(name.Text)
	g.index[name.Text] = len(g.list)
	g.list = append(g.list, schema.Activity{Name: name.Text})
	return g.place(g.task.With("activities", name.Text), name.Pos)
}

func (g *graphImport) connect(step lqns.Precedence) {
	join := step.Join && len(step.Before) > 1
	switch {
	case len(step.Before) == 1:
		g.lead(step.Before[0], step)
	case step.Split == lqns.Sequence && (!join || g.ways[step.After[0].To.Text] == 1):
		for _, name := range step.Before {
			g.lead(name, step)
		}
		if join {
			g.list[g.index[step.After[0].To.Text]].Join = true
		}
	default:
		// Branches that meet and part at once need an activity to do it in.
		meeting := lqns.Name{Text: g.names.Fresh("join"), Pos: step.Before[0].Pos}
		g.add(meeting)
		g.ways[meeting.Text] = 1
		g.lead(meeting, step)
		g.connect(lqns.Precedence{Before: step.Before, Join: join, After: []lqns.Link{{To: meeting}}})
	}
}

// lead makes control go from an activity to what follows the precedence.
func (g *graphImport) lead(from lqns.Name, step lqns.Precedence) {
	if line, twice := g.left[from.Text]; twice {
		g.errorf(from.Pos, "line %d already says what follows the activity %q", line, from.Text)
	}
	g.left[from.Text] = from.Line
	a := &g.list[g.index[from.Text]]
	at := g.task.With("activities", from.Text)
	switch step.Split {
	case lqns.Sequence:
		a.Next = step.After[0].To.Text
		g.place(at.With("next"), from.Pos)
	case lqns.And:
		g.place(at.With("fork"), from.Pos)
		for _, link := range step.After {
			a.Fork = append(a.Fork, link.To.Text)
		}
	case lqns.Or:
		a.Choose = g.branches(g.place(at.With("choose"), from.Pos), step.After)
	case lqns.Loop:
		a.Loop = g.branches(g.place(at.With("loop"), from.Pos), step.After)
		a.Next = step.End.Text
	}
}

func (g *graphImport) branches(at schema.Path, links []lqns.Link) []schema.Branch {
	var branches []schema.Branch
	for _, call := range g.calls(at, links) {
		branches = append(branches, schema.Branch{Activity: call.Target, Mean: call.Mean})
	}
	return branches
}

// phasesAsActivities gives an entry's phases as a sequence, or nothing if it has a graph.
func phasesAsActivities(e *schema.Entry, names *lqns.Namer) []schema.Activity {
	var chain []schema.Activity
	for i, w := range []schema.Work{e.Work, e.Phase2, e.Phase3} {
		if e.Start != "" || i > 0 && w.IsEmpty() {
			continue
		}
		chain = append(chain, schema.Activity{Name: names.Fresh(e.Name + "_ph" + strconv.Itoa(i+1)), Work: w})
		if n := len(chain); n > 1 {
			chain[n-2].Next = chain[n-1].Name
		}
	}
	return chain
}

// mergeEntries gives a user group one entry that chooses evenly among those it had, as lqsim does.
func (im *importer) mergeEntries(t *schema.Task, at lqns.Pos) {
	im.report(lqns.Problem{Pos: at, Warning: true, Message: fmt.Sprintf(
		"the reference task %q has %d entries; they become equally likely branches of the first", t.Name, len(t.Entries))})
	var names lqns.Namer
	for _, a := range t.Activities {
		names.Reserve(a.Name)
	}
	pick := schema.Activity{Name: names.Fresh("pick")}
	for i := range t.Entries {
		e := &t.Entries[i]
		if len(e.Forwards) > 0 || e.Arrivals.Given() || e.Start != "" && !e.IsEmpty() {
			im.errorf(at, "the entry %q of a reference task may have only phases or only activities", e.Name)
		}
		start := e.Start
		if chain := phasesAsActivities(e, &names); chain != nil {
			t.Activities = append(t.Activities, chain...)
			start = chain[0].Name
		}
		pick.Choose = append(pick.Choose, schema.Branch{Activity: start, Mean: schema.Number{Text: fmt.Sprint("1 / ", len(t.Entries))}})
	}
	t.Entries = []schema.Entry{{Name: t.Entries[0].Name, Start: pick.Name}}
	t.Activities = append(t.Activities, pick)
}
