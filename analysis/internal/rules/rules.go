// Package rules is the one home of the Boolean definitions: who knows what, and who serves
// whom (Das and Woodside, DSN 2002, sections 3 and 4), with pools, quorums, silence, occasional
// calls, hangs and planned stops added. They are written over an [Algebra], and run as a circuit
// (package logic), on 64 states at a time ([Batch]), on one [State], and on one state with its
// reasons ([Explain]). Package requests builds the share of requests that fail on them.
package rules

import (
	"mama/analysis/internal/cohort"
	"mama/analysis/internal/memo"
	"mama/analysis/internal/system"
)

// Rules works out the definitions for one system, as far as it is asked. It is not
// safe for concurrent use.
type Rules[B comparable] struct {
	calculator[B]
	sys     *system.System
	cohorts *cohort.Partition
	// calm is the state with nothing down, which answers for what the cohorts say is unchanged.
	calm *Rules[B]
	// earlier is the step before, if callers remember it.
	earlier *Rules[B]

	// The rest remembers what the methods of like names have worked out.
	up, acts, holds           memo.Dense[B]
	works, misses, disturbed  memo.Dense[B]
	uses                      memo.Dense[[]B]
	trusts, knowsDown, gaveUp memo.Sparse[B]
	flawless                  memo.Dense[bool]
	usesRoom                  []B
}

// New returns the rules of a system over an algebra, with every copy written out.
func New[B comparable](sys *system.System, algebra Algebra[B]) *Rules[B] {
	return &Rules[B]{
		calculator: calculator[B]{Algebra: algebra, yes: algebra.And(nil), no: algebra.Or(nil)},
		sys:        sys,
		cohorts:    cohort.WrittenOut(sys),
	}
}

// forget starts afresh, after the algebra's state has changed.
func (r *Rules[B]) forget() {
	r.verdicts = 0
	r.up.Clear()
	r.acts.Clear()
	r.holds.Clear()
	r.works.Clear()
	r.misses.Clear()
	r.disturbed.Clear()
	r.uses.Clear()
	r.flawless.Clear()
	r.trusts.Clear()
	r.knowsDown.Clear()
	r.gaveUp.Clear()
	r.usesRoom = r.usesRoom[:0]
}

// Members lists the members of a choice, with like copies as one.
func (r *Rules[B]) Members(choice int) []cohort.Member { return r.cohorts.Members(choice) }

// Unchanged reports whether a node is sure to be just as it is with nothing down.
func (r *Rules[B]) Unchanged(n system.Node) bool { return r.calm != nil && r.cohorts.Unchanged(n) }

// Served says that a group's entry works.
func (r *Rules[B]) Served(group int) B { return r.Works(system.Node(r.sys.Groups[group].Entry)) }

// Works is works(e) for an entry: its task runs, and it has not lost too much of what it
// awaits. For a choice it is works(s, t): the task uses some member.
func (r *Rules[B]) Works(n system.Node) B {
	if r.Unchanged(n) {
		return r.calm.Works(n)
	}
	return r.works.Recall(r.sys.Slot(n), func() B {
		if c, isChoice := n.Choice(); isChoice {
			return r.choiceWorks(c)
		}
		entry := &r.sys.Entries[n]
		return r.andThen(r.Runs(entry.Task), func() B {
			return r.not(r.fatal(entry, func(target system.Node) B { return r.not(r.Works(target)) }))
		})
	})
}

// fatal says that the targets which are lost weigh enough to stop an entry.
func (r *Rules[B]) fatal(e *system.Entry, lost func(system.Node) B) B {
	return r.atLeast(system.FatalWeight, len(e.Vital), func(i int) (B, int) { return lost(e.Vital[i]), e.Weights[i] })
}

// enough says that so many members of a choice pass a test, which is given each one's place among [Rules.Members].
func (r *Rules[B]) enough(count, choice int, test func(i int, member system.Node) B) B {
	members := r.Members(choice)
	nodes := r.sys.Choices[choice].Members
	return r.atLeast(count, len(members), func(i int) (B, int) { return test(i, nodes[members[i].Position]), members[i].Count })
}

// Confirmed says that a node works, and that a task can learn so.
func (r *Rules[B]) Confirmed(t int, n system.Node) B {
	if !r.sys.Blind { // then nothing is trusted that does not work
		return r.Trusts(t, n)
	}
	return r.andThen(r.Works(n), func() B { return r.Trusts(t, n) })
}

// Trusts is "knowsUp(t, n), and not knowsDown(t, n)": as far as task t can see, the node works.
func (r *Rules[B]) Trusts(t int, n system.Node) B {
	if r.sys.Perfect {
		return r.Works(n)
	}
	if r.Unchanged(n) && r.cohorts.HearsAsUsual(t) {
		return r.calm.Trusts(t, n)
	}
	return r.trusts.Recall(PairOf(t, int(n)), func() B {
		if c, isChoice := n.Choice(); isChoice {
			return r.trustsChoice(t, c)
		}
		entry := &r.sys.Entries[n]
		own := r.andThen(r.seemsUp(entry.Task, t), func() B { return r.seemsUp(r.sys.Parts[entry.Task].Host, t) })
		return r.andThen(own, func() B {
			return r.not(r.fatal(entry, func(target system.Node) B { return r.not(r.Trusts(t, target)) }))
		})
	})
}

// trustsChoice counts the trusted members that are in use, and any that only seem to work.
func (r *Rules[B]) trustsChoice(t, choice int) B {
	uses := r.Uses(choice)
	return r.enough(r.sys.Choices[choice].Need, choice, func(i int, member system.Node) B {
		counts := uses[i]
		if r.sys.Blind {
			counts = r.or(counts, r.not(r.Works(member)))
		}
		return r.andThen(counts, func() B { return r.Trusts(t, member) })
	})
}

// KnowsDown is knowsDown(t, n): task t can learn of failures that stop an entry, or of so
// many that a choice has too few members left.
func (r *Rules[B]) KnowsDown(t int, n system.Node) B {
	if works := r.Works(n); r.sys.Perfect || works == r.yes {
		return r.not(works)
	}
	return r.knowsDown.Recall(PairOf(t, int(n)), func() B {
		if c, isChoice := n.Choice(); isChoice {
			spare := len(r.sys.Choices[c].Members) - r.sys.Choices[c].Need
			return r.enough(spare+1, c, func(_ int, member system.Node) B { return r.KnowsDown(t, member) })
		}
		entry := &r.sys.Entries[n]
		own := r.orElse(r.HearsDown(entry.Task, t), func() B { return r.HearsDown(r.sys.Parts[entry.Task].Host, t) })
		return r.orElse(own, func() B {
			return r.fatal(entry, func(target system.Node) B { return r.KnowsDown(t, target) })
		})
	})
}

// Disturbed says that some task on a group's all-first-choices route does not run.
func (r *Rules[B]) Disturbed(group int) B {
	return r.isDisturbed(system.Node(r.sys.Groups[group].Entry))
}

func (r *Rules[B]) isDisturbed(n system.Node) B {
	if r.Unchanged(n) {
		return r.no
	}
	return r.disturbed.Recall(r.sys.Slot(n), func() B {
		c, isChoice := n.Choice()
		switch {
		case !isChoice:
			entry := &r.sys.Entries[n]
			return r.orElse(r.not(r.Runs(entry.Task)), func() B { return r.some(entry.Vital, r.isDisturbed) })
		case r.sys.Choices[c].Pool:
			return r.enough(1, c, func(_ int, member system.Node) B { return r.isDisturbed(member) })
		}
		return r.isDisturbed(r.sys.Choices[c].Members[0])
	})
}

// Degraded says that a group is served, but that its calls reach one that is missing.
func (r *Rules[B]) Degraded(group int) B {
	if !r.sys.Degrades {
		return r.no
	}
	return r.andThen(r.Served(group), func() B { return r.missesCall(system.Node(r.sys.Groups[group].Entry)) })
}

// missesCall is for a node that works.
func (r *Rules[B]) missesCall(n system.Node) B {
	if r.Unchanged(n) {
		return r.calm.missesCall(n)
	}
	return r.misses.Recall(r.sys.Slot(n), func() B {
		if c, isChoice := n.Choice(); isChoice {
			uses := r.Uses(c)
			return r.enough(1, c, func(i int, member system.Node) B {
				return r.andThen(uses[i], func() B { return r.missesCall(member) })
			})
		}
		entry := &r.sys.Entries[n]
		return r.orElse(r.some(entry.Required, r.missesCall), func() B {
			return r.some(entry.Calls[len(entry.Required):], func(target system.Node) B {
				return r.orElse(r.not(r.Works(target)), func() B { return r.missesCall(target) })
			})
		})
	})
}
