package requests

import (
	"math"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// share is the part of the requests through a node that fails, from now until some later time.
type share struct{ failing, until float64 }

var allFail = share{failing: 1, until: math.Inf(1)}

// share looks so many seconds ahead, which is the patience of the services above the node.
func (v *view) share(n system.Node, wait float64) share {
	if v.y.Unchanged(n) {
		return v.calm.share(n, 0)
	}
	slot := v.sys.Slot(n)
	if wait > 0 && !math.IsInf(v.now, 1) {
		return v.later.Recall(rules.PairOf(slot, v.indexOf(wait)), func() share { return v.findShare(n, wait) })
	}
	if known, found := v.shares.Get(slot); found && (v.now < known.until || math.IsInf(known.until, 1)) {
		return known
	}
	return v.shares.Put(slot, v.findShare(n, 0))
}

func (v *view) indexOf(wait float64) int {
	if !slices.Contains(v.waits, wait) {
		v.waits = append(v.waits, wait)
	}
	return slices.Index(v.waits, wait)
}

func (v *view) findShare(n system.Node, wait float64) share {
	c, isChoice := n.Choice()
	switch {
	case !v.y.Works(n):
		return allFail
	case !isChoice:
		return v.throughEntry(&v.sys.Entries[n], wait)
	case v.sys.Choices[c].Pool:
		return v.throughPool(c, wait+v.sys.Choices[c].Patience)
	}
	return v.throughAlternatives(c, wait+v.sys.Choices[c].Patience)
}

// throughEntry fails a request if any of its required calls fails, or an occasional one that it makes.
func (v *view) throughEntry(e *system.Entry, wait float64) share {
	var required, occasional float64
	until := math.Inf(1)
	for i, target := range e.Awaited {
		s := v.share(target, wait)
		until = min(until, s.until)
		if traffic := &e.Traffic[i]; i < len(e.Required) {
			required = either(required, anyOf(max(traffic.Awaited, 1), s.failing))
		} else {
			occasional += traffic.Made * anyOf(traffic.Awaited/traffic.Made, s.failing)
		}
	}
	return share{either(required, min(occasional, 1)), until}
}

// either is the chance of one or both of two independent failures.
func either(a, b float64) float64 { return a + b*(1-a) }

// anyOf is the chance that any of so many calls fails: 1 - (1 - failing) ^ calls.
func anyOf(calls, failing float64) float64 {
	if calls == 1 || failing == 0 {
		return failing
	}
	return -math.Expm1(calls * math.Log1p(-failing))
}

// throughAlternatives fails everything while the caller is switching, and then what the one in use fails.
func (v *view) throughAlternatives(choice int, wait float64) share {
	for _, s := range v.switchesOf(choice) {
		if done := v.endOf(s) - wait; v.now < done {
			return share{failing: 1, until: done}
		}
	}
	inUse := slices.Index(v.y.Uses(choice), true)
	return v.share(v.sys.Choices[choice].Members[inUse], wait)
}

// tried is some like members that a pool calls.
type tried struct {
	failing float64
	count   int
}

// throughPool fails a call if every try fails. It calls the members in use, the stale ones, and
// the ones that it is still dropping, and does no better than the best of them.
func (v *view) throughPool(choice int, wait float64) share {
	c := &v.sys.Choices[choice]
	first := len(v.called)
	until := math.Inf(1)
	best := 1.0
	tries := 1 + c.Retries
	call := func(member system.Node, count int, s share) {
		v.called = append(v.called, tried{s.failing, count})
		until = min(until, s.until)
		best = min(best, s.failing)
		if tries > 1 && s.failing > 0 && !v.repeats(c, member) {
			tries = 1
		}
	}
	uses := v.y.Uses(choice)
	for i, m := range v.y.Members(choice) {
		if member := c.Members[m.Position]; uses[i] {
			call(member, m.Count, v.share(member, wait))
		} else if v.callsStale && v.y.Stale(choice, member) {
			call(member, m.Count, allFail)
		}
	}
	for _, s := range v.switchesOf(choice) {
		if done := v.endOf(s) - wait; v.now < done {
			call(s.From, s.Count, share{failing: 1, until: done})
		}
	}
	failing := everyTryFails(v.called[first:], tries)
	v.called = v.called[:first]
	return share{max(failing, best), until}
}

// everyTryFails is the mean, over every way to pick so many different members, of the product of their shares.
func everyTryFails(called []tried, tries int) float64 {
	var members, failing, largest int
	var sum float64
	for i, t := range called {
		members += t.count
		sum += float64(t.count) * t.failing
		if t.failing > 0 {
			failing += t.count
		}
		if t.failing > 0 && (called[largest].failing == 0 || t.count > called[largest].count) {
			largest = i
		}
	}
	switch tries = min(tries, members); {
	case tries == 1:
		return sum / float64(members)
	case failing < tries:
		return 0
	}
	// means[j] is that mean for j tries, among the failing members that have been taken in so far.
	means := make([]float64, tries+1)
	taken := called[largest].count
	for j := range min(taken, tries) + 1 {
		means[j] = math.Pow(called[largest].failing, float64(j))
	}
	for i, t := range called {
		for n := 0; n < t.count && i != largest && t.failing > 0; n++ {
			taken++
			for j := min(taken, tries); j > 0; j-- {
				means[j] = (float64(taken-j)*means[j] + float64(j)*t.failing*means[j-1]) / float64(taken)
			}
		}
	}
	amongFailing := 1.0
	for j := range tries {
		amongFailing *= float64(failing-j) / float64(members-j)
	}
	return amongFailing * means[tries]
}

// repeats says that a failed try is repeated. One that hangs is not, unless the pool's retries take in hangs.
func (v *view) repeats(pool *system.Choice, member system.Node) bool {
	return pool.RetriesHangs || !v.hangsAtOrBelow(member)
}

// hangsAtOrBelow looks for a hung task or processor, through every member and every awaited call.
func (v *view) hangsAtOrBelow(n system.Node) bool {
	if v.y.Unchanged(n) {
		return false
	}
	return v.hungBelow.Recall(v.sys.Slot(n), func() bool {
		if c, isChoice := n.Choice(); isChoice {
			for _, m := range v.y.Members(c) {
				if v.hangsAtOrBelow(v.sys.Choices[c].Members[m.Position]) {
					return true
				}
			}
			return false
		}
		components := v.sys.Components(int(n))
		return slices.ContainsFunc(components[:], v.y.Hung) || slices.ContainsFunc(v.sys.Entries[n].Awaited, v.hangsAtOrBelow)
	})
}
