package lqnconvert

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/model/internal/lqns"
	"mama/model/internal/schema"
)

// Text writes what the user groups reach in LQNS's text format. The model
// must be resolved and call no services, like one from analysis.QueueingNetwork. Names
// that the format cannot hold are changed, and listed in a comment.
func Text(m *schema.Model) ([]byte, error) {
	file, err := exportLQNS(m)
	if err != nil {
		return nil, err
	}
	return file.Text(), nil
}

// XML is [Text] for LQNS's XML format.
func XML(m *schema.Model) ([]byte, error) {
	file, err := exportLQNS(m)
	if err != nil {
		return nil, err
	}
	return file.XML(), nil
}

// requestKind is a way of asking for an entry. LQNS lets an entry take only one
// kind, so an entry that takes several is written once for each.
type requestKind string

const (
	byGroup requestKind = "group" // of users, or of arrivals
	byCall  requestKind = "call"
	bySend  requestKind = "send"
)

var requestKinds = []requestKind{byGroup, byCall, bySend}

type usage struct {
	entry string
	kind  requestKind
}

// callee is an entry with its task.
type callee struct {
	task  *schema.Task
	entry *schema.Entry
}

type exporter struct {
	entries map[string]callee
	names   lqns.Namer // of entries
	parts   lqns.Namer // of tasks and processors
	helpers []*lqns.Task
	written map[usage]string // the name in the file, for those that are reached
	err     error
}

func exportLQNS(m *schema.Model) (*lqns.File, error) {
	x := &exporter{entries: map[string]callee{}, written: map[usage]string{}}
	for _, p := range m.Processors {
		x.parts.Reserve(p.Name)
	}
	var roots []usage
	for i := range m.Tasks {
		t := &m.Tasks[i]
		x.parts.Reserve(t.Name)
		for j := range t.Entries {
			e := &t.Entries[j]
			x.entries[e.Name] = callee{task: t, entry: e}
			x.names.Reserve(e.Name)
			if t.Users.Value > 0 || e.Arrivals.Value > 0 {
				roots = append(roots, usage{e.Name, byGroup})
			}
		}
	}
	if len(roots) == 0 {
		return nil, errors.New("there are no users and no arrivals, so there is no network to write")
	}
	for _, root := range roots {
		x.written[root] = root.entry
	}
	for _, root := range roots {
		x.reachFrom(root)
	}
	file := &lqns.File{Title: m.Name}
	for i := range m.Tasks {
		if t := x.task(&m.Tasks[i]); len(t.Entries) > 0 {
			file.Tasks = append(file.Tasks, t)
		}
	}
	file.Tasks = append(file.Tasks, x.helpers...)
	for i := range m.Processors {
		file.Processors = append(file.Processors, exportProcessor(&m.Processors[i]))
	}
	file.FitSolvers()
	return file, x.err
}

func (x *exporter) reachFrom(from usage) {
	c := x.entries[from.entry]
	for calls, at := range c.task.CallLists(c.entry) {
		kind := bySend
		if key := at[len(at)-1]; key == "calls" || key == "forwards" && from.kind == byCall {
			kind = byCall
		}
		for _, call := range *calls {
			to := usage{call.Target, kind}
			switch _, reached := x.written[to]; {
			case call.Mean.Value == 0 || reached:
			case x.entries[to.entry].entry == nil:
				x.err = fmt.Errorf("%s calls %s, which is not an entry; LQNS has no services", from.entry, to.entry)
			default:
				x.written[to] = x.nameOf(to)
				x.reachFrom(to)
			}
		}
	}
}

func (x *exporter) nameOf(u usage) string {
	for _, kind := range requestKinds {
		if _, taken := x.written[usage{u.entry, kind}]; taken {
			return x.names.Fresh(u.entry + "_" + string(u.kind))
		}
	}
	return u.entry
}

// valueUnless leaves out a number that is absent or only repeats the default.
func valueUnless(usual float64, n schema.Number) lqns.Value {
	if n.Or(usual) == usual {
		return lqns.Value{}
	}
	return lqns.Number(n.Value)
}

func exportProcessor(from *schema.Processor) *lqns.Processor {
	p := &lqns.Processor{Name: lqns.Name{Text: from.Name}, Discipline: lqns.FCFS, Speed: valueUnless(1, from.Speed)}
	for discipline, scheduling := range schedulingOf {
		if scheduling == from.Scheduling {
			p.Discipline = discipline
		}
	}
	if p.Discipline != lqns.Infinite {
		p.Multiplicity = valueUnless(1, from.Cores)
	}
	return p
}

func (x *exporter) task(from *schema.Task) *lqns.Task {
	t := &lqns.Task{
		Name: lqns.Name{Text: from.Name}, Processor: lqns.Name{Text: from.Processor},
		Discipline: lqns.FCFS, Multiplicity: valueUnless(1, from.Threads), Priority: valueUnless(0, from.Priority),
	}
	switch {
	case from.Users.Given():
		t.Discipline = lqns.Reference
		t.Multiplicity = valueUnless(1, from.Users)
		t.Think = valueUnless(0, from.Think)
	case math.IsInf(from.Threads.Value, 1):
		t.Discipline = lqns.Infinite
		t.Multiplicity = lqns.Value{}
	case from.Scheduling == schema.Priority:
		t.Discipline = lqns.HeadOfLine
	}
	graph := newGraphExport(x, from, t)
	for _, e := range from.Entries {
		for _, kind := range requestKinds {
			if u := (usage{e.Name, kind}); x.written[u] != "" {
				t.Entries = append(t.Entries, x.entry(u, e, graph))
			}
		}
	}
	return t
}

func (x *exporter) entry(u usage, from schema.Entry, graph *graphExport) *lqns.Entry {
	e := &lqns.Entry{Name: lqns.Name{Text: x.written[u]}, Priority: valueUnless(0, from.Priority)}
	if u.kind == byGroup {
		e.Arrivals = valueUnless(0, from.Arrivals)
	}
	if u.kind == byCall {
		e.Forwards = x.links(from.Forwards, byCall)
	} else if len(from.Forwards) > 0 {
		from.Start = graph.sendInsteadOfForwarding(&from)
	}
	if from.Start != "" {
		e.Start = graph.addEntry(u, from.Start)
		return e
	}
	e.Phases = [...]lqns.Work{x.work(&from.Work), x.work(&from.Phase2), x.work(&from.Phase3)}
	return e
}

func (x *exporter) work(from *schema.Work) lqns.Work {
	return lqns.Work{
		Demand: valueUnless(0, from.Demand), CV2: valueUnless(1, from.CV2), Think: valueUnless(0, from.Think),
		Calls: x.links(from.Calls, byCall), Sends: x.links(from.Sends, bySend), Deterministic: from.Deterministic,
	}
}

// links adds up calls to one entry, which two services may lead to.
func (x *exporter) links(calls []schema.Call, kind requestKind) []lqns.Link {
	var links []lqns.Link
	for _, call := range calls {
		name := x.written[usage{call.Target, kind}]
		if i := slices.IndexFunc(links, func(l lqns.Link) bool { return l.To.Text == name }); i >= 0 {
			sum, _ := links[i].Mean.Constant()
			links[i].Mean = lqns.Number(sum + call.Mean.Value)
		} else if call.Mean.Value > 0 {
			links = append(links, lqns.Link{To: lqns.Name{Text: name}, Mean: lqns.Number(call.Mean.Value)})
		}
	}
	return links
}
