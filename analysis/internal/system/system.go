// Package system is one resolved model under one architecture, in indexed form:
// its parts, the knowledge graph among them, and the fault graph of its entries.
// Package rules says what becomes of it when parts are down.
//
// Everything is sorted by name, so nothing computed from a System depends on
// the order of the file. The Declared fields give that order back.
package system

import (
	"slices"
	"sync"

	"mama/model"
)

// None stands where an index refers to nothing.
const None = -1

// System never changes once it is built. A field that has no bearing on who is
// served in a state is tagged `structure:"-"`: see [System.Structure].
type System struct {
	// Source is the resolved model, and Model the same with its copies written out.
	Source, Model *model.Model `structure:"-"`
	Architecture  string       `structure:"-"`
	// Perfect says that every task knows everything.
	Perfect bool
	// Large says that copies call so many copies that no method may look at every pair.
	Large bool
	// Routes counts the members of all choices.
	Routes int `structure:"-"`
	// Degrades says that some call may be missing while its caller works.
	Degrades bool
	// Blind says that some hang may go unseen by a watch that would see a crash.
	Blind   bool
	Parts   []Part
	Entries []Entry
	Choices []Choice
	Groups  []Group
	Quorums []Quorum
	// Fallible lists the parts that have a failure, even one of 0, hangs among them.
	Fallible []int
	// Stops lists the planned stops, and Stopped is the one that is under way in every state, or None.
	Stops   []int `structure:"-"`
	Stopped int
	// Families lists the copies of each part of the file, in order.
	Families [][]int `structure:"-"`
	// Stems counts the entries and services of the file, the pools of replicated entries among them.
	Stems int `structure:"-"`

	partIndex map[string]int `structure:"-"`
	marks     *sync.Pool     `structure:"-"`
	// stems is indexed by slot. It is asked so often that it must be small.
	stems []int32 `structure:"-"`
	// counting is 0, 1, 2 and so on, as far as any choice has members.
	counting []int `structure:"-"`
}

// Quorum is some tasks, which act only while Need of them run.
type Quorum struct {
	Name    string `structure:"-"`
	Members []int
	Need    int
}

// Node is a node of the fault graph: the index of an entry, or the complement of
// a choice's index.
type Node int

// ChoiceNode returns the node of a choice.
func ChoiceNode(choice int) Node { return Node(^choice) }

// Choice returns the node's choice, if it is one.
func (n Node) Choice() (choice int, ok bool) { return int(^n), n < 0 }

// Entry is an AND node of the fault graph: it works when its task runs, and
// enough of what it awaits works.
type Entry struct {
	Name       string `structure:"-"`
	Task       int
	Definition *model.Entry `structure:"-"`
	// Declared is its place among the entries of the written-out model.
	Declared int `structure:"-"`
	// Stem is the same for the copies of one entry.
	Stem int `structure:"-"`
	// Calls starts with the Required targets. With the occasional ones they make up
	// Awaited, and the rest are optional or in the background.
	Calls, Required, Awaited []Node
	// Vital is the targets whose loss can stop the entry.
	Vital []Node
	// Weights gives each awaited target's part in that, in percent.
	Weights []int
	// Traffic goes with Calls.
	Traffic []model.Traffic `structure:"-"`
}

// FatalWeight is the weight of lost targets that stops an entry: one that fails nine requests in ten is down.
const FatalWeight = 90

// Choice is an OR node of the fault graph: one service, as one task calls it.
type Choice struct {
	Task    int
	Service string `structure:"-"`
	// Stem is the same for every choice of one service.
	Stem int `structure:"-"`
	// Members share the calls in a Pool, and otherwise come best first. Need of
	// them must be in use.
	Members []Node
	// Spans divides the members by what the file lists.
	Spans []Span `structure:"-"`
	// Flat says that every member is an entry, so that all callers share one list.
	Flat           bool
	Need           int
	Pool, Optional bool
	Silence        model.Policy
	// Worth is the share of reward lost without an optional service.
	Worth, Switchover, Patience float64 `structure:"-"`
	// A failed call goes on to Retries other members, but after a hang only with RetriesHangs.
	Retries      int  `structure:"-"`
	RetriesHangs bool `structure:"-"`
	// DeclaredTask and DeclaredService index the model's Tasks and Services.
	DeclaredTask, DeclaredService int `structure:"-"`
	// firstCopy is the same choice of the task's first copy.
	firstCopy int `structure:"-"`
}

// Span is the members from a position on that are the copies of one entry, or a single member.
type Span struct{ First, Count int }

// Group is a task with users, or an entry with arrivals.
type Group struct {
	Name      string `structure:"-"`
	Entry     int
	Weight    float64         `structure:"-"`
	Declared  int             `structure:"-"`
	Objective model.Objective `structure:"-"`
}

// Part returns the index of the named part, or None.
func (s *System) Part(name string) int {
	if i, found := s.partIndex[name]; found {
		return i
	}
	return None
}

// Copies lists the parts that a name stands for: itself, or else its copies, in order.
func (s *System) Copies(name string) []int {
	if part := s.Part(name); part != None {
		return []int{part}
	}
	for _, family := range s.Families {
		if s.Parts[family[0]].Original == name {
			return family
		}
	}
	return nil
}

// FirstCopy is the part that stands for all the copies of one.
func (s *System) FirstCopy(part int) int { return s.Families[s.Parts[part].Family][0] }

// HasCopies reports whether anything is replicated.
func (s *System) HasCopies() bool {
	return slices.ContainsFunc(s.Parts, func(p Part) bool { return p.Name != p.Original })
}

// HasPools reports whether any choice may use several members at once.
func (s *System) HasPools() bool {
	return slices.ContainsFunc(s.Choices, func(c Choice) bool { return c.Pool })
}

// Timed lists the parts that fail at a known rate.
func (s *System) Timed() []int {
	return slices.DeleteFunc(slices.Clone(s.Fallible), func(part int) bool { return !s.Parts[part].Timed() })
}

// Untimed lists the parts that fail at no known rate.
func (s *System) Untimed() []int {
	return slices.DeleteFunc(slices.Clone(s.Fallible), func(part int) bool { return s.Parts[part].Failure == 0 || s.Parts[part].MTTR > 0 })
}

// HasTimes reports whether any part is timed or planned, or any news or switch takes time.
func (s *System) HasTimes() bool {
	return slices.ContainsFunc(s.Parts, func(p Part) bool { return p.MTTR > 0 || p.Delay > 0 }) || len(s.Stops) > 0 ||
		slices.ContainsFunc(s.Choices, func(c Choice) bool { return c.Switchover > 0 })
}

// Cost sums the parts' costs.
func (s *System) Cost() (sum float64) {
	for i := range s.Parts {
		sum += s.Parts[i].Cost
	}
	return sum
}

// Group returns the index of the named group, or None.
func (s *System) Group(name string) int {
	return slices.IndexFunc(s.Groups, func(g Group) bool { return g.Name == name })
}

// Stem gives the entry or service of the file that a node stands for.
func (s *System) Stem(n Node) int { return int(s.stems[s.Slot(n)]) }

// Slot numbers the nodes from 0 up to [System.Nodes], for tables.
func (s *System) Slot(n Node) int { return int(n) + len(s.Choices) }

// Nodes counts the entries and choices.
func (s *System) Nodes() int { return len(s.Entries) + len(s.Choices) }

// Name gives the name of a node's entry or service.
func (s *System) Name(n Node) string {
	if c, isChoice := n.Choice(); isChoice {
		return s.Choices[c].Service
	}
	return s.Entries[n].Name
}

// Components gives an entry's task and its processor.
func (s *System) Components(entry int) [2]int {
	task := s.Entries[entry].Task
	return [2]int{task, s.Parts[task].Host}
}

// GroupsAsDeclared lists the groups in the file's order.
func (s *System) GroupsAsDeclared() []int {
	order := make([]int, len(s.Groups))
	for g, group := range s.Groups {
		order[group.Declared] = g
	}
	return order
}

// AllGroups lists every group, in increasing order.
func (s *System) AllGroups() []int {
	return slices.Sorted(slices.Values(s.GroupsAsDeclared()))
}

// Perfected returns the same system with perfect knowledge.
func (s *System) Perfected() *System {
	perfect := *s
	perfect.Architecture = model.Perfect
	perfect.Perfect = true
	perfect.Blind = false
	return &perfect
}

// During returns the same system while one planned stop is under way, and no other is.
func (s *System) During(stop int) *System {
	during := *s
	during.Stopped = stop
	during.Stops = nil
	return &during
}

// Failures lists the failure probability of every part. Planned stops are no failures, and get 0.
func (s *System) Failures() []float64 {
	failures := make([]float64, len(s.Parts))
	for _, part := range s.Fallible {
		failures[part] = s.Parts[part].Failure
	}
	return failures
}
