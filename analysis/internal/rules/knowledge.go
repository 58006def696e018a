package rules

import (
	"mama/analysis/internal/system"
	"mama/model"
)

// Know is know(c, t): task t can learn whether component c is up.
func (r *Rules[B]) Know(c, t int) B { return r.KnowOf(c, t, Crash) }

// KnowOf is know(c, t) for a crash, and knowHang(c, t) for a hang.
func (r *Rules[B]) KnowOf(c, t int, of Mishap) B {
	if AlwaysKnows(r.sys, c, t) {
		return r.yes
	}
	return r.andThen(r.Acts(t), func() B { return r.Reaches(c, t, of) })
}

// hears is [Rules.KnowOf] for a task that chooses. Unless it can hang unseen, its
// choices matter only while it acts, and leaving that out lets tasks with the same sources share their gates.
func (r *Rules[B]) hears(c, t int, of Mishap) B {
	switch {
	case r.sys.Blind:
		return r.KnowOf(c, t, of)
	case AlwaysKnows(r.sys, c, t):
		return r.yes
	}
	return r.Reaches(c, t, Crash)
}

// HearsDown is hearsDown(t, c): the component is not up, and task t can learn it.
func (r *Rules[B]) HearsDown(c, t int) B {
	if r.Up(c) == r.yes {
		return r.no
	}
	crash := r.andThen(r.Crashed(c), func() B { return r.hears(c, t, Crash) })
	hang := r.andThen(r.Hung(c), func() B { return r.hears(c, t, Hang) })
	return r.or(r.SetAside(c), r.or(crash, hang))
}

// seemsUp says that task t has news of component c, and none of its being down.
func (r *Rules[B]) seemsUp(c, t int) B {
	noBadNews := r.Up(c)
	if r.sys.Blind {
		noBadNews = r.orElse(noBadNews, func() B {
			return r.andThen(r.Hung(c), func() B { return r.not(r.hears(c, t, Hang)) })
		})
	}
	return r.andThen(noBadNews, func() B {
		r.Vouch(c, t)
		return r.hears(c, t, Crash)
	})
}

// Vouch doubts the cohorts if what t hears of c, which is up, could depend on their sharing a processor.
func (r *Rules[B]) Vouch(c, t int) {
	if c, t, mayDiffer := r.cohorts.Apart(c, t); mayDiffer && r.hears(c, t, Crash) != r.yes {
		r.cohorts.Doubt()
	}
}

// AlwaysKnows reports whether task t needs no minpath to know about component c.
func AlwaysKnows(sys *system.System, c, t int) bool {
	return sys.Perfect || c == t || c == sys.Parts[t].Host || !sys.Parts[c].NeedsWatching()
}

// The rest of this file defines a minpath. It leaves an observable component by a
// connector that watches, goes on by connectors that relay, and needs each
// connector to be up, and each task that it comes to to carry the news and to act.

// Observable says that a component can be watched: a task's processor must be up.
func (r *Rules[B]) Observable(c int) B {
	if host := r.sys.Parts[c].Host; host != system.None {
		return r.Up(host)
	}
	return r.yes
}

// Carries reports whether news of component c may come to a task on a host: a minpath
// neither returns to c nor visits a task that c hosts. Parts may be names or indexes.
func Carries[Part comparable](task, host, c Part) bool { return task != c && host != c }

// Admits reports whether a connector, to a task on a host, can be on a minpath from
// component c.
func Admits[Part comparable](kind model.ConnectorType, from, to, host, c Part) bool {
	if from == c {
		return kind.Watches() && Carries(to, host, c)
	}
	return kind.Relays() && Carries(to, host, c)
}

// Passes is [Admits] for a connector of a system, and for news of one kind of mishap.
func Passes(sys *system.System, connector, c int, of Mishap) bool {
	k := &sys.Parts[connector]
	return Admits(k.Type, k.From, k.To, sys.Parts[k.To].Host, c) && (k.From != c || Notices(k, of))
}

// Notices reports whether a watch sees a mishap.
func Notices(watch *system.Part, of Mishap) bool { return of == Crash || !watch.Blind }

// DelayOf is the time that a connector adds to news of component c.
func DelayOf(connector *system.Part, c int, of Mishap) float64 {
	if of == Hang && connector.From == c {
		return connector.HangDelay
	}
	return connector.Delay
}
