package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// Cause says why a caller chooses as it does, or why a group's requests fail.
type Cause string

// The causes.
const (
	FirstChoice    Cause = "first-choice"
	Switched       Cause = "switched"
	NoServerLeft   Cause = "no-server-left"
	NotTold        Cause = "not-told"
	Unconfirmed    Cause = "unconfirmed"
	StaleMember    Cause = "stale-member"
	OccasionalCall Cause = "occasional-call"
)

// Choices lists the choices of running tasks that requests come to, or would under perfect knowledge.
// In a large system it takes one of each kind of copy, and only where something has changed.
func (s *Story) Choices() (choices []int) {
	s.sys.Walk(s.sys.Roots(s.sys.AllGroups()), func(c int) []system.Node {
		if !s.State.Runs(s.sys.Choices[c].Task) || s.State.Unchanged(system.ChoiceNode(c)) {
			return nil
		}
		choices = append(choices, c)
		return slices.Concat(s.used(s.ideal, c), s.used(s.State, c))
	}, func(int) {})
	slices.SortStableFunc(choices, func(a, b int) int {
		return cmp.Compare(s.sys.Choices[a].DeclaredTask, s.sys.Choices[b].DeclaredTask)
	})
	return choices
}

// membersWhere lists one of each kind of member that passes a test, given whether it is in use.
func (s *Story) membersWhere(in rules.State, choice int, test func(member system.Node, inUse bool) bool) (members []system.Node) {
	for i, m := range in.Members(choice) {
		if member := s.sys.Choices[choice].Members[m.Position]; test(member, in.Uses(choice)[i]) {
			members = append(members, member)
		}
	}
	return members
}

func (s *Story) used(in rules.State, choice int) []system.Node {
	return s.membersWhere(in, choice, func(_ system.Node, inUse bool) bool { return inUse })
}

func (s *Story) stale(choice int) []system.Node {
	return s.membersWhere(s.State, choice, func(member system.Node, _ bool) bool {
		return s.sys.Choices[choice].Pool && s.State.Stale(choice, member)
	})
}

// Decision tells what a running task, under the given name, makes of a choice.
func (s *Story) Decision(c int, caller string) (Cause, string) {
	choice := &s.sys.Choices[c]
	used := s.State.Positions(c)
	if len(used) == 0 {
		cause, reason := s.whyNoChoice(c)
		if choice.Optional {
			reason = fmt.Sprintf("%s goes without %s. %s", caller, choice.Service, reason)
		}
		return cause, reason
	}
	if choice.Pool && len(choice.Members) > 1 {
		return s.poolDecision(c, caller, len(used))
	}
	member := choice.Members[used[0]]
	confirmed := s.State.Confirmed(choice.Task, member)
	switch {
	case used[0] > 0 && !confirmed:
		return Switched, fmt.Sprintf("%s had moved %s to %s, and stays there, although it now has no news of it.", caller, choice.Service, s.server(member))
	case used[0] > 0:
		return Switched, fmt.Sprintf("%s moves %s to %s, %s.", caller, choice.Service, s.server(member), s.whyLeft(c, choice.Members[:used[0]]))
	case confirmed:
		return FirstChoice, fmt.Sprintf("%s keeps %s on %s, its first choice, which it can confirm is up.", caller, choice.Service, s.server(member))
	}
	return FirstChoice, fmt.Sprintf("%s stays with %s for %s, although it has no news of it.", caller, s.server(member), choice.Service)
}

func (s *Story) poolDecision(c int, caller string, inUse int) (Cause, string) {
	choice := &s.sys.Choices[c]
	if inUse == len(choice.Members) {
		return FirstChoice, fmt.Sprintf("%s shares %s among all %d members.", caller, choice.Service, inUse)
	}
	if stale := s.stale(c); stale != nil {
		return StaleMember, fmt.Sprintf("%s still calls %s, since %s.%s", caller, prose.List(s.servers(stale), "and"), s.whyStale(c, stale[0]), s.aboutRetries(c, stale, "A"))
	}
	left := s.membersWhere(s.State, c, func(_ system.Node, inUse bool) bool { return !inUse })
	failed := slices.DeleteFunc(slices.Clone(left), s.State.Works)
	return Switched, fmt.Sprintf("%s keeps %d of the %d members of %s, %s.%s", caller, inUse, len(choice.Members), choice.Service,
		s.whyLeft(c, left), s.aboutRetries(c, failed, "Until it hears, a"))
}

// aboutRetries says, after some opening words, what retries do for the calls that go to members which do not work.
func (s *Story) aboutRetries(c int, failed []system.Node, opening string) string {
	choice := &s.sys.Choices[c]
	switch {
	case choice.Retries == 0 || len(failed) == 0:
		return ""
	case slices.ContainsFunc(failed, func(member system.Node) bool { return !s.tracker.Repeats(s.State, c, member) }):
		return " " + opening + " try that hangs is lost: retries repeat only tries that fail at once, unless they have hangs: true."
	}
	return " " + opening + " try that fails goes on to another member."
}

// whyLeft tells why a task does not use some members of a choice.
func (s *Story) whyLeft(c int, members []system.Node) string {
	var known []int
	var silent, reasons []string
	for _, member := range members {
		if lost := s.reasons.HadNews(c, member); lost.Holds {
			known = append(known, lost.Down...)
		} else {
			silent = append(silent, s.sys.Name(member))
		}
	}
	if len(known) > 0 {
		reasons = append(reasons, "having learnt that "+s.areDown(known))
	}
	if len(silent) > 0 {
		reasons = append(reasons, "being unable to confirm "+prose.List(silent, "or"))
	}
	return cmp.Or(strings.Join(reasons, ", and "), "as the better ones cannot work")
}

// server gives "Server2 (eA-2)", or one name where that says it all.
func (s *Story) server(n system.Node) string {
	if _, isChoice := n.Choice(); isChoice {
		return s.sys.Name(n)
	}
	task := s.name(s.sys.Entries[n].Task)
	if task == s.sys.Name(n) {
		return task
	}
	return fmt.Sprintf("%s (%s)", task, s.sys.Name(n))
}

func (s *Story) servers(nodes []system.Node) []string {
	names := make([]string, len(nodes))
	for i, n := range nodes {
		names[i] = s.server(n)
	}
	return names
}
