package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis/internal/minpath"
	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// story tells why one state turns out as it does. It leans on the same state
// under perfect knowledge: a caller that chooses at all makes the perfect choice,
// so whatever else is lost is lost by the management.
type story struct {
	sys            *system.System
	down           []int
	state, perfect system.State
}

func newStory(sys *system.System, down []int) *story {
	return &story{sys, down, sys.State(down), sys.Perfected().State(down)}
}

func (s *story) name(part int) string { return s.sys.Parts[part].Name }

func (s *story) names(parts []int) []string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = s.name(part)
	}
	return names
}

// declared lists the parts that suit, in the file's order.
func (s *story) declared(suits func(part int) bool) []int {
	var parts []int
	for part := range s.sys.Parts {
		if suits(part) {
			parts = append(parts, part)
		}
	}
	slices.SortFunc(parts, func(a, b int) int { return cmp.Compare(s.sys.Parts[a].Declared, s.sys.Parts[b].Declared) })
	return parts
}

func (s *story) stoppages() []Stoppage {
	list := []Stoppage{}
	for _, part := range s.declared(func(p int) bool { return !s.state.Runs(p) && !slices.Contains(s.down, p) }) {
		p := &s.sys.Parts[part]
		var reason string
		if zone := slices.IndexFunc(p.Zones, func(z int) bool { return !s.state.Up(z) }); zone >= 0 {
			reason = fmt.Sprintf("%s goes down with its zone, %s.", p.Name, s.name(p.Zones[zone]))
		} else {
			reason = fmt.Sprintf("%s stops with its processor, %s.", p.Name, s.name(p.Host))
		}
		list = append(list, Stoppage{p.Ref(), reason})
	}
	return list
}

func (s *story) news() []News {
	callers := map[int][]int{}
	for _, need := range wiring.Needs(s.sys.Model) {
		t := s.sys.Part(need.Task)
		for _, component := range need.Components {
			if c := s.sys.Part(component.Name); !s.state.Up(c) && !slices.Contains(callers[c], t) {
				callers[c] = append(callers[c], t)
			}
		}
	}
	running := s.declared(func(t int) bool { return s.sys.Parts[t].Host != system.None && s.state.Runs(t) })
	list := []News{}
	for _, c := range s.declared(func(c int) bool { return callers[c] != nil }) {
		knows := slices.DeleteFunc(slices.Clone(running), func(t int) bool { return !s.state.Know(c, t) })
		unaware := slices.DeleteFunc(callers[c], func(t int) bool { return !s.state.Runs(t) || s.state.Know(c, t) })
		list = append(list, News{s.sys.Parts[c].Ref(), refsOf(s.sys, knows), refsOf(s.sys, unaware), s.whoKnows(c, knows, unaware)})
	}
	return list
}

func (s *story) whoKnows(c int, knows, unaware []int) string {
	switch {
	case len(knows) == 0:
		return fmt.Sprintf("Nobody learns that %s is down.", s.name(c))
	case s.sys.Architecture == model.Perfect:
		return fmt.Sprintf("Every running task knows that %s is down.", s.name(c))
	}
	sentence := fmt.Sprintf("News that %s is down reaches %s", s.name(c), prose.List(s.names(knows), "and"))
	if len(unaware) > 0 {
		sentence += ", but not " + prose.List(s.names(unaware), "or")
	}
	return sentence + "."
}

// decisions follows the requests of every group as far as perfect knowledge would take them.
func (s *story) decisions() []Decision {
	var roots, choices []int
	for _, group := range s.sys.Groups {
		roots = append(roots, group.Entry)
	}
	s.sys.Walk(roots, func(c int) []int {
		if s.state.Runs(s.sys.Choices[c].Task) {
			choices = append(choices, c)
			if p := s.perfect.Selected(c); p != system.None {
				return s.sys.Choices[c].Alternatives[p : p+1]
			}
		}
		return nil
	}, func(int) {})
	slices.SortStableFunc(choices, func(a, b int) int {
		return cmp.Compare(s.sys.Choices[a].DeclaredTask, s.sys.Choices[b].DeclaredTask)
	})
	list := make([]Decision, len(choices))
	for i, c := range choices {
		list[i] = s.decision(c)
	}
	return list
}

func (s *story) decision(c int) Decision {
	choice := &s.sys.Choices[c]
	d := Decision{Route: Route{Task: s.name(choice.Task), Service: choice.Service}}
	p := s.state.Selected(c)
	if p == system.None {
		d.Cause, d.Reason = s.whyNoChoice(c)
		return d
	}
	target := choice.Alternatives[p]
	d.Target = s.sys.Entries[target].Name
	if p == 0 {
		d.Cause = FirstChoice
		d.Reason = fmt.Sprintf("%s keeps %s on %s, its first choice, which it can confirm is up.", d.Task, d.Service, s.server(target))
		return d
	}
	known := slices.DeleteFunc(s.failuresBehind(choice.Alternatives[:p]), func(c int) bool { return !s.state.Know(c, choice.Task) })
	d.Cause = Switched
	d.Reason = fmt.Sprintf("%s moves %s to %s, having learnt that %s down.", d.Task, d.Service, s.server(target), prose.Are(s.names(known)))
	return d
}

// server gives "Server2 (eA-2)".
func (s *story) server(entry int) string {
	e := &s.sys.Entries[entry]
	return fmt.Sprintf("%s (%s)", s.name(e.Task), e.Name)
}

func (s *story) outage(g int) Outage {
	group := s.sys.Groups[g]
	judge := s.state
	if !s.perfect.Served(g) {
		judge = s.perfect
	}
	cause, reason := s.whyNotWorking(judge, group.Entry)
	return Outage{group.Name, groupRef(s.sys, g), cause, fmt.Sprintf("%s is unserved. %s", group.Name, reason)}
}

// whyNotWorking descends to the first thing that keeps an entry from working in the judge's state.
func (s *story) whyNotWorking(judge system.State, entry int) (Cause, string) {
	e := &s.sys.Entries[entry]
	if !judge.Runs(e.Task) {
		return NoServerLeft, fmt.Sprintf("No server can stand in for %s, and %s down.", s.name(e.Task), prose.Are(s.names(s.failedHere(entry))))
	}
	if i := slices.IndexFunc(e.Calls, func(callee int) bool { return !judge.Works(callee) }); i >= 0 {
		return s.whyNotWorking(judge, e.Calls[i])
	}
	return s.whyNoChoice(e.Choices[slices.IndexFunc(e.Choices, func(c int) bool { return judge.Selected(c) == system.None })])
}

// whyNoChoice explains a choice that selects nothing, although its task runs.
func (s *story) whyNoChoice(c int) (Cause, string) {
	choice := &s.sys.Choices[c]
	t, p := choice.Task, s.perfect.Selected(c)
	if p == system.None {
		return NoServerLeft, fmt.Sprintf("No server is left for %s: %s down.", choice.Service, prose.Are(s.names(s.failuresBehind(choice.Alternatives))))
	}
	left := choice.Alternatives[p]
	for _, better := range choice.Alternatives[:p] {
		if !s.state.KnowsDown(t, better) {
			failed := s.unheardFailure(t, better)
			return NotTold, fmt.Sprintf("%s is left for %s, but nobody could tell the caller. %s cannot learn that %s is down: %s.",
				s.server(left), choice.Service, s.name(t), s.name(failed), s.whyUnheard(failed, t))
		}
	}
	if !s.state.Works(left) {
		return s.whyNotWorking(s.state, left)
	}
	healthy := s.unconfirmed(t, left)
	return Unconfirmed, fmt.Sprintf("%s could serve %s, but %s cannot confirm that %s is up: %s. "+
		"A caller never uses a server that it cannot confirm, even its first choice, and never gives one up without news of a failure.",
		s.server(left), choice.Service, s.name(t), s.name(healthy), s.whyUnheard(healthy, t))
}

// componentsOf lists an entry's task and its processor.
func (s *story) componentsOf(entry int) []int {
	task := s.sys.Entries[entry].Task
	return []int{task, s.sys.Parts[task].Host}
}

func (s *story) failedHere(entry int) []int {
	return slices.DeleteFunc(s.componentsOf(entry), s.state.Up)
}

// failuresBehind lists the components whose failure would stop the entries even under perfect knowledge.
func (s *story) failuresBehind(entries []int) []int {
	var failed []int
	s.sys.Walk(entries, func(c int) []int {
		if s.perfect.Selected(c) != system.None {
			return nil
		}
		return s.sys.EveryAlternative(c)
	}, func(entry int) {
		for _, c := range s.failedHere(entry) {
			if !slices.Contains(failed, c) {
				failed = append(failed, c)
			}
		}
	})
	return failed
}

// unheardFailure finds a failure that t would need to hear of to give up a stopped entry.
func (s *story) unheardFailure(t, entry int) int {
	found := system.None
	s.sys.Walk([]int{entry}, func(c int) []int {
		if s.perfect.Selected(c) != system.None {
			return nil
		}
		return slices.DeleteFunc(slices.Clone(s.sys.EveryAlternative(c)), func(e int) bool { return s.state.KnowsDown(t, e) })
	}, func(e int) {
		if failed := s.failedHere(e); found == system.None && len(failed) > 0 {
			found = failed[len(failed)-1] // a processor before its task, whose own news it would stop
		}
	})
	return found
}

// unconfirmed finds a component that a working entry uses, and that t cannot learn about.
func (s *story) unconfirmed(t, entry int) int {
	var used []int
	s.sys.Walk([]int{entry}, func(c int) []int {
		p := s.state.Selected(c)
		return s.sys.Choices[c].Alternatives[p : p+1]
	}, func(e int) { used = append(used, s.componentsOf(e)...) })
	return used[slices.IndexFunc(used, func(c int) bool { return !s.state.Know(c, t) })]
}

// whyUnheard names failures that together cut every minpath from c to t, none of them needlessly.
func (s *story) whyUnheard(c, t int) string {
	finder := minpath.Between(s.sys, c, t)
	paths := 0
	for range finder.All() {
		if paths++; paths > 1 {
			break
		}
	}
	if paths == 0 {
		return "the architecture gives it no path"
	}
	cut := s.down
	for _, spared := range s.down {
		rest := slices.DeleteFunc(slices.Clone(cut), func(part int) bool { return part == spared })
		inRest := func(part int) bool { return slices.Contains(rest, part) }
		if !finder.Exists(func(part int) bool { return inRest(part) || slices.ContainsFunc(s.sys.Parts[part].Zones, inRest) }) {
			cut = rest
		}
	}
	if paths == 1 {
		return "its only path needs " + s.name(cut[0])
	}
	return "each of its paths needs " + prose.List(s.names(cut), "or")
}
