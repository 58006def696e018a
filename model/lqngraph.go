package model

import (
	"strconv"

	"mama/model/internal/lqns"
)

// activities turns precedences, which stand between activities, into fields of the activities.
func (im *importer) activities(task path, from *lqns.Task) []Activity {
	g := graphImport{importer: im, task: task, index: map[string]int{}, left: map[string]int{}, ways: map[string]int{}}
	for _, a := range from.Activities {
		at := g.add(a.Name)
		added := &g.list[len(g.list)-1]
		added.Work = im.work(at, &a.Work)
		for i, entry := range a.Replies {
			im.place(im.place(at.with("replies"), entry.Pos).with(strconv.Itoa(i)), entry.Pos)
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
	return g.list
}

type graphImport struct {
	*importer
	task  path
	list  []Activity
	names lqns.Namer
	index map[string]int
	left  map[string]int // the line on which control leaves an activity
	ways  map[string]int // how many precedences and entries lead to an activity
}

func (g *graphImport) add(name lqns.Name) path {
	g.names.Reserve(name.Text)
	g.index[name.Text] = len(g.list)
	g.list = append(g.list, Activity{Name: name.Text})
	return g.place(g.task.with("activities", name.Text), name.Pos)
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
	a, at := &g.list[g.index[from.Text]], g.task.with("activities", from.Text)
	switch step.Split {
	case lqns.Sequence:
		a.Next = step.After[0].To.Text
		g.place(at.with("next"), from.Pos)
	case lqns.And:
		g.place(at.with("fork"), from.Pos)
		for _, link := range step.After {
			a.Fork = append(a.Fork, link.To.Text)
		}
	case lqns.Or:
		a.Choose = g.branches(g.place(at.with("choose"), from.Pos), step.After)
	case lqns.Loop:
		a.Loop, a.Next = g.branches(g.place(at.with("loop"), from.Pos), step.After), step.End.Text
	}
}

func (g *graphImport) branches(at path, links []lqns.Link) []Branch {
	var branches []Branch
	for _, call := range g.calls(at, links) {
		branches = append(branches, Branch{Activity: call.Target, Mean: call.Mean})
	}
	return branches
}
