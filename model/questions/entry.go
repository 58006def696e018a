package questions

import (
	"fmt"
	"slices"

	"mama/model"
)

// door is where a group's requests are shared out: its own entry, or an entry of a load balancer, which is a fixed task.
type door struct {
	group *model.Task
	calls *model.Entry
}

func (d door) isBalanced() bool { return d.calls != &d.group.Entries[0] }

func (g *graph) doorOf(group *model.Task) door {
	own := &group.Entries[0]
	if len(own.Calls) == 1 {
		if t := g.tasks[own.Calls[0].Target]; t != nil && t.Fixed {
			return door{group, g.entries[own.Calls[0].Target]}
		}
	}
	return door{group, own}
}

// doorTo finds the users that call a target, or is nil.
func (g *graph) doorTo(target string) *door {
	for _, group := range g.groups {
		if d := g.doorOf(group); model.Find(d.calls.Calls, target) != nil {
			return &d
		}
	}
	return nil
}

func (g *graph) setEntry(m *model.Model, target string, answer Answer) {
	if answer == Yes {
		g.addUsers(m, target)
		return
	}
	d := g.doorTo(target)
	if len(d.calls.Calls) == 1 {
		m.Delete(model.Perfect, model.Ref{Kind: model.KindEntry, Name: d.calls.Name}, model.Ref{Kind: model.KindTask, Name: d.group.Name})
		return
	}
	// The other routes take over its share.
	share := model.Find(d.calls.Calls, target).Mean.Or(1)
	_, e := m.Entry(d.calls.Name)
	removeCall(e, target)
	for i, c := range e.Calls {
		if share > 0 && share < 1 {
			e.Calls[i].Mean.Text = fmt.Sprintf("%.4g", model.Find(d.calls.Calls, c.Target).Mean.Or(1)/(1-share))
		}
	}
}

// addUsers adds a group like the first, which comes in through the same load balancer.
func (g *graph) addUsers(m *model.Model, target string) {
	callTo := func(name string) model.Work {
		return model.Work{Calls: []model.Call{{Target: name, Mean: model.NumberOf(1)}}}
	}
	name := g.workloadOf(target)
	group := model.Task{Name: freshName(m, name+" users"), Users: model.NumberOf(1), Processor: g.Tasks[0].Processor}
	visit := model.Entry{Name: freshName(m, "visit "+name), Work: callTo(target)}
	at := 0
	if len(g.groups) > 0 {
		first := m.Task(g.groups[0].Name)
		group.Processor = first.Processor
		group.Users = first.Users
		group.Think = first.Think
		at = slices.IndexFunc(m.Tasks, func(t model.Task) bool { return t.Name == first.Name }) + 1
		if d := g.doorOf(g.groups[0]); d.isBalanced() {
			route := model.Entry{Name: freshName(m, "route to "+name), Work: callTo(target)}
			balancer, _ := m.Entry(d.calls.Name)
			balancer.Entries = append(balancer.Entries, route)
			visit.Work = callTo(route.Name)
		}
	}
	group.Entries = []model.Entry{visit}
	m.Tasks = slices.Insert(m.Tasks, at, group)
}
