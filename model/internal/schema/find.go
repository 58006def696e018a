package schema

import (
	"cmp"
	"reflect"
	"slices"
)

// Processor returns the processor of that name in the application or in one architecture, or nil.
func (m *Model) Processor(architecture, name string) *Processor {
	if p := Find(m.Processors, name); p != nil {
		return p
	}
	if a := m.Architecture(architecture); a != nil {
		return Find(a.Processors, name)
	}
	return nil
}

// Quorum returns the quorum of that name in one architecture, or nil.
func (m *Model) Quorum(architecture, name string) *Quorum {
	if a := m.Architecture(architecture); a != nil {
		return Find(a.Quorums, name)
	}
	return nil
}

// EachPartUnder visits the parts of the application and of one architecture.
func (m *Model) EachPartUnder(architecture string, visit func(Part)) {
	m.EachApplicationPart(visit)
	if a := m.Architecture(architecture); a != nil {
		a.EachPart(visit)
	}
}

// Part finds a part of the application or of one architecture.
func (m *Model) Part(architecture string, ref Ref) (found Part, ok bool) {
	note := func(p Part) {
		if !ok {
			found = p
			ok = true
		}
	}
	// Only the one named is visited: a large selection asks this thousands of times.
	a := m.Architecture(architecture)
	name := ref.Name
	if a == nil {
		a = &Architecture{}
	}
	switch ref.Kind {
	case KindZone:
		eachZone(only(m.Zones, name), note)
	case KindTask:
		eachTask(only(m.Tasks, name), note)
	case KindProcessor:
		eachProcessor(nil, only(m.Processors, name), note)
		eachProcessor(a, only(a.Processors, name), note)
	case KindAgent:
		eachManagementTask(a, KindAgent, only(a.Agents, name), note)
	case KindManager:
		eachManagementTask(a, KindManager, only(a.Managers, name), note)
	case KindConnector:
		eachConnector(a, only(a.Connectors, name), note)
	}
	return found, ok
}

// only narrows a list to the item of that name, without copying it.
func only[T any, P Named[T]](list []T, name string) []T {
	for i := range list {
		if P(&list[i]).name() == name {
			return list[i : i+1]
		}
	}
	return nil
}

// Reliability returns the failure and the zones of a part, to read or to change.
// Both are nil when there is no such part; a zone has no zones.
func (m *Model) Reliability(architecture string, ref Ref) (*Failure, *[]string) {
	p, _ := m.Part(architecture, ref)
	return p.Failure, p.Zones
}

// ManagementTask returns the agent or manager of that name in one architecture, or nil.
func (m *Model) ManagementTask(architecture, name string) *ManagementTask {
	if a := m.Architecture(architecture); a != nil {
		return cmp.Or(Find(a.Agents, name), Find(a.Managers, name))
	}
	return nil
}

// HostOf returns the processor of a task, agent or manager, and false for anything else.
func (m *Model) HostOf(architecture string, ref Ref) (string, bool) {
	if p, _ := m.Part(architecture, ref); p.Host != nil {
		return *p.Host, true
	}
	return "", false
}

// Stage returns the stage that a ref points at, or nil.
func (m *Model) Stage(ref Ref) *Stage {
	if p := m.Pipeline(ref.Owner); p != nil {
		return Find(p.Stages, ref.Name)
	}
	return nil
}

// Activity returns the activity that a ref points at, or nil.
func (m *Model) Activity(ref Ref) *Activity {
	if t := m.Task(ref.Owner); t != nil {
		return Find(t.Activities, ref.Name)
	}
	return nil
}

// Has reports whether the ref points at something, under one architecture.
func (m *Model) Has(architecture string, ref Ref) bool {
	switch ref.Kind {
	case KindParameter:
		return Find(m.Parameters, ref.Name) != nil
	case KindArchitecture:
		return m.Architecture(ref.Name) != nil
	case KindPipeline:
		return m.Pipeline(ref.Name) != nil
	case KindService:
		return m.Service(ref.Name) != nil
	case KindEntry:
		_, e := m.Entry(ref.Name)
		return e != nil
	case KindCall:
		t, e := m.Entry(ref.Owner)
		return e != nil && slices.Contains(t.Dependencies(e), ref.Name)
	case KindAlternative:
		s := m.Service(ref.Owner)
		return s != nil && slices.Contains(s.Members(), ref.Name)
	case KindQuorum:
		return m.Quorum(architecture, ref.Name) != nil
	case KindQuorumMember:
		q := m.Quorum(architecture, ref.Owner)
		return q != nil && slices.Contains(q.Members, ref.Name)
	case KindActivity:
		return m.Activity(ref) != nil
	case KindStage:
		return m.Stage(ref) != nil
	case KindFeed:
		s := m.Stage(ref)
		return s != nil && s.Feeds != ""
	}
	_, ok := m.Part(architecture, ref)
	return ok
}

// EachCallList visits every list of calls, sends and forwards in the task.
func (t *Task) EachCallList(visit func(*[]Call)) {
	for i := range t.Entries {
		for _, calls := range t.Entries[i].OwnCallLists() {
			visit(calls)
		}
	}
	for i := range t.Activities {
		visit(&t.Activities[i].Calls)
		visit(&t.Activities[i].Sends)
	}
}

// OwnCallLists leaves out the lists of the entry's activities.
func (e *Entry) OwnCallLists() [7]*[]Call {
	return [...]*[]Call{&e.Calls, &e.Sends, &e.Phase2.Calls, &e.Phase2.Sends, &e.Phase3.Calls, &e.Phase3.Sends, &e.Forwards}
}

// SameMeaning reports whether two models differ in nothing but their layout and the spacing of their text.
func (m *Model) SameMeaning(other *Model) bool {
	meaning := func(of Model) Model {
		of.Layout = Layout{}
		of.source = nil
		of.unexpanded = nil
		return of
	}
	return reflect.DeepEqual(meaning(*m), meaning(*other)) && reflect.DeepEqual(m.ReadingProblems(), other.ReadingProblems())
}
