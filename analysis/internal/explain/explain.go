// Package explain tells, in sentences, why one state turns out as it does. It has
// no rule of its own: it puts the reasons that the rules give into words. Whatever
// perfect knowledge would not have lost is laid to the management.
package explain

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// Story is the explanation of one state.
type Story struct {
	State            rules.State
	sys              *system.System
	down             []int
	tracker          *requests.Tracker
	ideal            rules.State
	reasons, perfect *rules.Rules[*rules.Reason]
}

// New explains a state, in which the given parts are down. The tracker is for its scene.
func New(state rules.State, down []int, tracker *requests.Tracker) *Story {
	ideal := state.Perfected(down)
	return &Story{
		State: state, sys: state.System(), down: down, tracker: tracker,
		ideal: ideal, reasons: rules.Explain(state), perfect: rules.Explain(ideal),
	}
}

func (s *Story) name(part int) string { return s.sys.Parts[part].Name }

func (s *Story) names(parts []int) []string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = s.name(part)
	}
	return names
}

// areDown gives "a and b are down, and c hangs", for parts that are down themselves.
func (s *Story) areDown(parts []int) string {
	var down, hung, stopped []string
	for _, part := range parts {
		list := &down
		switch s.sys.Parts[part].Kind {
		case system.KindHang:
			list = &hung
		case system.KindStop:
			list = &stopped
		}
		if name := s.name(s.sys.Parts[part].Owner); !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	var clauses []string
	if down != nil {
		clauses = append(clauses, prose.Are(down)+" down")
	}
	if hung != nil {
		clauses = append(clauses, prose.Verb(hung, "hang"))
	}
	if stopped != nil {
		clauses = append(clauses, prose.Are(stopped)+" stopped for planned work")
	}
	return strings.Join(clauses, ", and ")
}

// mishapOf gives the part that says what has befallen a component which is not up: itself, its hang or its stop.
func (s *Story) mishapOf(c int) int {
	switch {
	case s.State.Stopped(c):
		return s.sys.Parts[c].Stop
	case s.State.Hung(c):
		return s.sys.Parts[c].Hang
	}
	return c
}

// isOut gives "a is down" or "a hangs", for a component that is not up.
func (s *Story) isOut(c int) string {
	if s.State.Withdrawn(c) {
		return s.name(c) + " is out of service"
	}
	return s.areDown([]int{s.mishapOf(c)})
}

// declared lists the parts that suit, in the file's order.
func (s *Story) declared(suits func(part int) bool) []int {
	var parts []int
	for part := range s.sys.Parts {
		if suits(part) {
			parts = append(parts, part)
		}
	}
	slices.SortFunc(parts, func(a, b int) int { return cmp.Compare(s.sys.Parts[a].Declared, s.sys.Parts[b].Declared) })
	return parts
}

// Stoppages yields each part that is out of action, and was not itself named, with the reason.
func (s *Story) Stoppages() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for _, part := range s.declared(func(p int) bool { return !s.State.Acts(p) && !s.State.Down(p) }) {
			if !yield(part, s.whyStopped(part)) {
				return
			}
		}
	}
}

func (s *Story) whyStopped(part int) string {
	p := &s.sys.Parts[part]
	zone := slices.IndexFunc(p.Zones, s.State.Down)
	switch {
	case zone >= 0:
		return fmt.Sprintf("%s goes down with its zone, %s.", p.Name, s.name(p.Zones[zone]))
	case s.State.Stopped(part):
		return p.Name + " is stopped for planned work, and everyone knows so."
	case s.State.Withdrawn(part):
		return s.whyWithdrawn(part)
	case s.State.Hung(part):
		return p.Name + " hangs: it stays, and answers nothing."
	case !s.State.Runs(part):
		return fmt.Sprintf("%s stops with its processor, %s.", p.Name, s.name(p.Host))
	}
	quorum := &s.sys.Quorums[p.Quorums[slices.IndexFunc(p.Quorums, func(q int) bool { return !s.State.Holds(q) })]]
	running := slices.DeleteFunc(slices.Clone(quorum.Members), func(member int) bool { return !s.State.Runs(member) })
	return fmt.Sprintf("%s runs, but does not act: its quorum, %s, needs %d of its %d members, and has %d.",
		p.Name, quorum.Name, quorum.Need, len(quorum.Members), len(running))
}

func (s *Story) whyWithdrawn(task int) string {
	leases := s.sys.Parts[task].Leases
	lease := &s.sys.Parts[leases[slices.IndexFunc(leases, s.State.Lapsed)]]
	wait := rules.DelayOf(lease, lease.From, requests.MishapOf(s.State, lease.From))
	return fmt.Sprintf("%s is taken out of service once %s has missed %s for %g s. It serves until then.",
		s.name(task), s.sys.Parts[lease.To].Original, s.name(lease.From), wait)
}

// News says who learns that a component is down, and which of its callers do not.
type News struct {
	Of             int
	Knows, Unaware []int
	Reason         string
}

// News lists it for each component that is not up, and on which some choice depends. In a large
// system it takes the first few, and a few copies of each caller, agent and manager.
func (s *Story) News() (list []News) {
	const mostInLarge = 12
	dependants := s.sys.Dependants()
	callersOf := func(c int) []int {
		if s.sys.Large {
			return dependants[s.sys.FirstCopy(c)]
		}
		return dependants[c]
	}
	running := s.declared(func(t int) bool { return s.sys.Parts[t].Host != system.None && s.sys.IsSpecimen(t) && s.State.Runs(t) })
	components := s.declared(func(c int) bool { return callersOf(c) != nil && !s.State.Up(c) })
	if s.sys.Large {
		components = components[:min(len(components), mostInLarge)]
	}
	for _, c := range components {
		news := News{Of: c}
		for _, t := range running {
			calls := slices.Contains(callersOf(c), t)
			switch {
			case s.sys.Large && !calls && s.sys.Parts[t].Kind == model.KindTask:
			case s.State.HearsDown(c, t):
				news.Knows = append(news.Knows, t)
			case calls:
				news.Unaware = append(news.Unaware, t)
			}
		}
		news.Reason = s.whoKnows(news)
		list = append(list, news)
	}
	return list
}

func (s *Story) whoKnows(news News) string {
	switch {
	case len(news.Knows) == 0:
		return fmt.Sprintf("Nobody learns that %s.", s.isOut(news.Of))
	case s.sys.Perfect || s.State.SetAside(news.Of):
		return fmt.Sprintf("Every running task knows that %s.", s.isOut(news.Of))
	}
	sentence := fmt.Sprintf("News that %s reaches %s", s.isOut(news.Of), prose.List(s.spokenNames(news.Knows), "and"))
	if len(news.Unaware) > 0 {
		sentence += ", but not " + prose.List(s.spokenNames(news.Unaware), "or")
	}
	return sentence + "."
}

// spokenNames names tasks. In a large system a few copies stand for many, so it names them as the file does.
func (s *Story) spokenNames(tasks []int) []string {
	if !s.sys.Large {
		return s.names(tasks)
	}
	names := make([]string, len(tasks))
	for i, task := range tasks {
		names[i] = s.sys.Parts[task].Original
	}
	return slices.Compact(names)
}
