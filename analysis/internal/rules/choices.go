package rules

import (
	"mama/analysis/internal/system"
	"mama/model"
)

// Uses is selects(t, s, p) for each of a choice's [Rules.Members], given that its task runs.
func (r *Rules[B]) Uses(choice int) []B {
	return r.uses.Recall(choice, func() []B {
		uses := r.room(len(r.Members(choice)))
		if r.sys.Choices[choice].Pool {
			r.fillPool(choice, uses)
		} else {
			r.fillAlternatives(choice, uses)
		}
		return uses
	})
}

// room cuts a list from a block, to spare an allocation for each choice.
func (r *Rules[B]) room(n int) []B {
	if cap(r.usesRoom)-len(r.usesRoom) < n {
		r.usesRoom = make([]B, 0, 2*(cap(r.usesRoom)+n))
	}
	first := len(r.usesRoom)
	r.usesRoom = r.usesRoom[:first+n]
	return r.usesRoom[first : first+n : first+n]
}

// choiceWorks says that enough members of a pool are kept, or that some alternative is in use.
func (r *Rules[B]) choiceWorks(choice int) B {
	c := &r.sys.Choices[choice]
	if c.Pool {
		return r.enough(c.Need, choice, func(_ int, member system.Node) B { return r.keeps(c, member) })
	}
	uses := r.Uses(choice)
	return r.enough(1, choice, func(i int, _ system.Node) B { return uses[i] })
}

// fillPool takes every member that is kept, if the pool works.
func (r *Rules[B]) fillPool(choice int, uses []B) {
	c := &r.sys.Choices[choice]
	works := r.Works(system.ChoiceNode(choice))
	for i, member := range r.Members(choice) {
		uses[i] = r.andThen(works, func() B { return r.keeps(c, c.Members[member.Position]) })
	}
}

// fillAlternatives takes a member that is confirmed, once every better one is given up. Under
// stay, the first needs only to work, and so does the one that the caller remembers using.
func (r *Rules[B]) fillAlternatives(choice int, uses []B) {
	c := &r.sys.Choices[choice]
	uses[0] = r.keeps(c, c.Members[0])
	betterGivenUp := r.yes
	for p := 1; p < len(uses); p++ {
		betterGivenUp = r.andThen(betterGivenUp, func() B { return r.givesUp(choice, c.Members[p-1]) })
		uses[p] = r.andThen(betterGivenUp, func() B { return r.Confirmed(c.Task, c.Members[p]) })
	}
	if !r.remembers(c) {
		return
	}
	before := r.earlier.Uses(choice)
	holdsOn := r.enough(1, choice, func(p int, member system.Node) B { return r.and(before[p], r.Works(member)) })
	for p := range uses {
		uses[p] = r.or(r.and(holdsOn, before[p]), r.and(r.not(holdsOn), uses[p]))
	}
}

// keeps says that a caller can go on with a member that it starts with.
func (r *Rules[B]) keeps(c *system.Choice, member system.Node) B {
	if c.Silence == model.Stay {
		return r.Works(member)
	}
	return r.Confirmed(c.Task, member)
}

// givesUp says that a caller looks beyond an alternative: on news of its failure
// or, under leave, as soon as it is not trusted.
func (r *Rules[B]) givesUp(choice int, member system.Node) B {
	if c := &r.sys.Choices[choice]; c.Silence == model.Leave {
		return r.not(r.Trusts(c.Task, member))
	}
	return r.HadNews(choice, member)
}

// Stale says that a member of a pool does not work, and that its caller still calls it.
func (r *Rules[B]) Stale(choice int, member system.Node) B {
	c := &r.sys.Choices[choice]
	return r.andThen(r.not(r.Works(member)), func() B {
		if c.Silence == model.Stay {
			return r.not(r.HadNews(choice, member))
		}
		return r.Trusts(c.Task, member)
	})
}

// HadNews says that a caller knows that a member is down, or remembers it of one that still does not work.
func (r *Rules[B]) HadNews(choice int, member system.Node) B {
	c := &r.sys.Choices[choice]
	known := r.KnowsDown(c.Task, member)
	if known == r.yes || !r.remembers(c) {
		return known
	}
	return r.gaveUp.Recall(PairOf(choice, int(member)), func() B {
		return r.or(known, r.andThen(r.not(r.Works(member)), func() B { return r.earlier.HadNews(choice, member) }))
	})
}

func (r *Rules[B]) remembers(c *system.Choice) bool {
	return r.earlier != nil && c.Silence == model.Stay
}

// CanBeStale reports whether a choice has a stale member in any state in which it works.
func CanBeStale(sys *system.System, c *system.Choice) bool {
	return c.Pool && len(c.Members) > c.Need && !sys.Perfect && (c.Silence == model.Stay || sys.Blind)
}
