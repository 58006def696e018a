package schema

import (
	"iter"
	"slices"
	"strconv"
	"strings"
)

// Named is a pointer to an item of a list, so that asking its name copies nothing.
type Named[T any] interface {
	*T
	name() string
}

func (x *Parameter) name() string      { return x.Name }
func (x *Guess) name() string          { return x.Parameter }
func (x *Zone) name() string           { return x.Name }
func (x *Processor) name() string      { return x.Name }
func (t *Task) name() string           { return t.Name }
func (x *Entry) name() string          { return x.Name }
func (x *Call) name() string           { return x.Target }
func (a *Activity) name() string       { return a.Name }
func (x *Branch) name() string         { return x.Activity }
func (x *Service) name() string        { return x.Name }
func (a *Architecture) name() string   { return a.Name }
func (x *ManagementTask) name() string { return x.Name }
func (x *Connector) name() string      { return x.Name }
func (x *Quorum) name() string         { return x.Name }
func (x *ServicePolicy) name() string  { return x.Service }
func (x *Pipeline) name() string       { return x.Name }
func (x *Stage) name() string          { return x.Name }
func (x *StagePart) name() string      { return x.Name }
func (x *View) name() string           { return x.Name }
func (x *Place) name() string          { return x.Name }

// NameOf gives the name of an item of any of a model's lists.
func NameOf[T any, P Named[T]](item P) string { return item.name() }

// Find returns the item of that name in one of a model's lists, or nil.
func Find[T any, P Named[T]](list []T, name string) *T {
	if found := only[T, P](list, name); found != nil {
		return &found[0]
	}
	return nil
}

// NamesOf lists the names of the items of a list.
func NamesOf[T any, P Named[T]](list []T) []string {
	names := make([]string, len(list))
	for i := range list {
		names[i] = P(&list[i]).name()
	}
	return names
}

// Architecture returns the architecture of that name, or nil, as for [Perfect].
func (m *Model) Architecture(name string) *Architecture { return Find(m.Architectures, name) }

// Task returns the application task of that name, or nil.
func (m *Model) Task(name string) *Task { return Find(m.Tasks, name) }

// Service returns the service of that name, or nil.
func (m *Model) Service(name string) *Service { return Find(m.Services, name) }

// Pipeline returns the pipeline of that name, or nil.
func (m *Model) Pipeline(name string) *Pipeline { return Find(m.Pipelines, name) }

// Entry returns the entry of that name and its task, or two nils.
func (m *Model) Entry(name string) (*Task, *Entry) {
	for i := range m.Tasks {
		if e := Find(m.Tasks[i].Entries, name); e != nil {
			return &m.Tasks[i], e
		}
	}
	return nil, nil
}

// Refs lists everything with a name of its own in the application and in one architecture.
func (m *Model) Refs(architecture string) []Ref {
	refs := slices.Concat(RefsOf(KindParameter, m.Parameters), RefsOf(KindZone, m.Zones),
		RefsOf(KindProcessor, m.Processors), RefsOf(KindTask, m.Tasks), RefsOf(KindService, m.Services))
	for i := range m.Tasks {
		refs = append(refs, RefsOf(KindEntry, m.Tasks[i].Entries)...)
	}
	if a := m.Architecture(architecture); a != nil {
		refs = append(refs, a.Refs()...)
	}
	return refs
}

// Refs lists the architecture's own things.
func (a *Architecture) Refs() []Ref {
	return slices.Concat(RefsOf(KindProcessor, a.Processors), RefsOf(KindAgent, a.Agents),
		RefsOf(KindManager, a.Managers), RefsOf(KindQuorum, a.Quorums), RefsOf(KindConnector, a.Connectors))
}

// RefsOf points at each item of a list.
func RefsOf[T any, P Named[T]](kind Kind, list []T) []Ref {
	refs := make([]Ref, len(list))
	for i := range list {
		refs[i] = Ref{Kind: kind, Name: P(&list[i]).name()}
	}
	return refs
}

// Names holds every name in the application and in all its architectures.
func (m *Model) Names() NameSet {
	taken := NameSet{}
	taken.Add(m.Refs(Perfect))
	for i := range m.Architectures {
		taken.Add(m.Architectures[i].Refs())
	}
	return taken
}

// NameSet hands out names that it does not hold yet.
type NameSet map[string]bool

// Add marks the names of some things as taken.
func (s NameSet) Add(refs []Ref) {
	for _, ref := range refs {
		s[ref.Name] = true
	}
}

// Numbered takes the prefix with the least number that is free.
func (s NameSet) Numbered(prefix string) string {
	for i := 1; ; i++ {
		if name := prefix + strconv.Itoa(i); !s[name] {
			s[name] = true
			return name
		}
	}
}

// Like gives the name itself if it is free, or else its next free neighbour: m2 after m1, Web2 after Web.
func (s NameSet) Like(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	for i := 2; s[name]; i++ {
		name = stem + strconv.Itoa(i)
	}
	s[name] = true
	return name
}

// Successors lists the activities that may follow this one.
func (a *Activity) Successors() []string {
	next := slices.Concat(NamesOf(a.Loop), NamesOf(a.Choose), a.Fork)
	if a.Next != "" {
		next = append(next, a.Next)
	}
	return next
}

// CallLists yields each list of calls that serving an entry can make, with its path below the task.
func (t *Task) CallLists(e *Entry) iter.Seq2[*[]Call, Path] {
	return func(yield func(*[]Call, Path) bool) {
		list := func(calls *[]Call, at ...string) bool { return len(*calls) == 0 || yield(calls, slices.Clone(at)) }
		more := list(&e.Calls, "entries", e.Name, "calls") && list(&e.Sends, "entries", e.Name, "sends") &&
			list(&e.Phase2.Calls, "entries", e.Name, "phase2", "calls") && list(&e.Phase2.Sends, "entries", e.Name, "phase2", "sends") &&
			list(&e.Phase3.Calls, "entries", e.Name, "phase3", "calls") && list(&e.Phase3.Sends, "entries", e.Name, "phase3", "sends") &&
			list(&e.Forwards, "entries", e.Name, "forwards")
		for _, a := range t.Reachable(e.Start) {
			more = more && list(&a.Calls, "activities", a.Name, "calls") && list(&a.Sends, "activities", a.Name, "sends")
		}
	}
}

// Reachable lists the activities that can run from the one named start.
func (t *Task) Reachable(start string) []*Activity {
	if start == "" {
		return nil
	}
	unseen := make(map[string]*Activity, len(t.Activities))
	for i := range t.Activities {
		unseen[t.Activities[i].Name] = &t.Activities[i]
	}
	var found []*Activity
	for queue := []string{start}; len(queue) > 0; queue = queue[1:] {
		if a := unseen[queue[0]]; a != nil {
			delete(unseen, a.Name)
			found = append(found, a)
			queue = append(queue, a.Successors()...)
		}
	}
	return found
}

// Dependencies lists, once each, the entries and services that one of the task's
// entries calls, sends to or forwards to, in any phase or activity.
func (t *Task) Dependencies(e *Entry) []string {
	var targets []string
	seen := NameSet{}
	for calls := range t.CallLists(e) {
		for _, call := range *calls {
			if !seen[call.Target] {
				seen[call.Target] = true
				targets = append(targets, call.Target)
			}
		}
	}
	return targets
}

// SetOf holds the given names.
func SetOf(names []string) NameSet {
	set := make(NameSet, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}
