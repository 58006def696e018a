package requests

import (
	"math"
	"slices"

	"mama/analysis/internal/memo"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// Tracker finds shares in the states of one scene. It is not safe for concurrent use.
type Tracker struct {
	sys *system.System
	// calm is the view of the state with nothing down.
	calm *view
	view view
	// switchovers says that some switch takes time.
	switchovers bool
}

// NewTracker returns a tracker for a scene.
func NewTracker(scene *rules.Scene) *Tracker {
	sys := scene.Calm().System()
	t := &Tracker{sys: sys, calm: &view{sys: sys, y: scene.Calm(), now: math.Inf(1), callsStale: true}}
	t.view = view{sys: sys, calm: t.calm}
	t.switchovers = slices.ContainsFunc(sys.Choices, func(c system.Choice) bool { return c.Switchover > 0 })
	return t
}

// CanFailInPart reports whether a group can ever lose a settled share of its requests while it is served.
func CanFailInPart(sys *system.System, group int) (can bool) {
	sys.WalkCalls(sys.Roots([]int{group}), func(c int) []system.Node {
		can = can || rules.CanBeStale(sys, &sys.Choices[c])
		return sys.EveryMember(c)
	}, func(entry int) []system.Node {
		e := &sys.Entries[entry]
		can = can || len(e.Awaited) > len(e.Required)
		return e.Awaited
	})
	return can
}

// Share is the part of a served group's requests that fails in a settled state.
type Share struct {
	Failing float64
	// Stale is the part of that which only stale members cause. Occasional calls cause the rest.
	Stale float64
}

// Settled gives each group's share in a state. It is 0 for a group that is unserved.
func (t *Tracker) Settled(y rules.State, shares []Share) {
	v := &t.view
	v.open(y)
	failing := false
	for g := range shares {
		shares[g] = Share{}
		if y.Served(g) {
			shares[g].Failing = v.ofGroup(g).failing
			failing = failing || shares[g].Failing > 0
		}
	}
	if !failing {
		return
	}
	v.callsStale = false
	v.forgetShares()
	for g := range shares {
		if shares[g].Failing > 0 {
			shares[g].Stale = max(shares[g].Failing-v.ofGroup(g).failing, 0)
		}
	}
}

// Failing is the settled share of the requests through a node that fail.
func (t *Tracker) Failing(y rules.State, n system.Node) float64 {
	t.view.open(y)
	return t.view.share(n, 0).failing
}

// Repeats reports whether a pool with retries repeats a try that fails at some member.
func (t *Tracker) Repeats(y rules.State, choice int, member system.Node) bool {
	t.view.open(y)
	return t.view.repeats(&t.sys.Choices[choice], member)
}

// Failovers follows the failure of some parts, which leads from x to y.
func (t *Tracker) Failovers(x, y rules.State, failed []int) (failovers []Failover) {
	v := &t.view
	v.open(y)
	v.x = x
	v.stop = stopAmong(t.sys, failed)
	for g, group := range t.sys.Groups {
		if y.Unchanged(system.Node(group.Entry)) || !y.Served(g) || !x.Served(g) {
			continue
		}
		v.switchover = true
		f := Failover{Group: g, Course: v.course(g)}
		if len(f.Course) == 0 {
			continue
		}
		f.Undetected = f.Course
		if t.switchovers {
			v.switchover = false
			f.Undetected = v.course(g)
		}
		failovers = append(failovers, f)
	}
	return failovers
}

// Switches lists the ones that the latest call of [Tracker.Failovers] came across.
func (t *Tracker) Switches() []Switch { return t.view.allSwitches }

// EndOf is when one of those is done.
func (t *Tracker) EndOf(s Switch) float64 {
	t.view.switchover = true
	return t.view.endOf(s)
}

// stopAmong returns a planned stop, if the parts are nothing else.
func stopAmong(sys *system.System, parts []int) *system.Part {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(part int) bool { return sys.Parts[part].Kind != system.KindStop }) {
		return nil
	}
	return &sys.Parts[parts[0]]
}

// view is a state y at one moment after the failure that led to it from x.
type view struct {
	sys  *system.System
	calm *view
	x, y rules.State
	// stop is what went down, if that was planned.
	stop *system.Part
	// now is +Inf once the state has settled, and x is then not looked at.
	now float64
	// Without switchover, callers switch as soon as they hear. Without callsStale, they call no stale member.
	switchover, callsStale bool

	// shares remembers each node's share, and later each one's for callers that wait.
	shares      memo.Dense[share]
	later       memo.Sparse[share]
	waits       []float64
	hungBelow   memo.Dense[bool]
	losses      memo.Sparse[News]
	switches    memo.Dense[[]Switch]
	allSwitches []Switch
	called      []tried
}

func (v *view) open(y rules.State) {
	v.y = y
	v.now = math.Inf(1)
	v.callsStale = true
	v.allSwitches = v.allSwitches[:0]
	v.hungBelow.Clear()
	v.losses.Clear()
	v.switches.Clear()
	v.forgetShares()
}

func (v *view) forgetShares() {
	v.shares.Clear()
	v.later.Clear()
}

func (v *view) ofGroup(group int) share { return v.share(system.Node(v.sys.Groups[group].Entry), 0) }

// course follows a group's further loss from one change to the next.
func (v *view) course(group int) (course Course) {
	// roundoff is the share of the settled loss by which two sums of the same terms may differ.
	const roundoff = 1e-12
	v.now = 0
	v.forgetShares()
	s := v.ofGroup(group)
	for ; !math.IsInf(s.until, 1); s = v.ofGroup(group) {
		course = append(course, Period{From: v.now, To: s.until, Failing: s.failing})
		v.now = s.until
		v.later.Clear()
	}
	settled := s.failing
	for i := range course {
		course[i].Failing -= settled
	}
	return joinPeriods(slices.DeleteFunc(course, func(p Period) bool { return p.Failing <= roundoff*settled }))
}

func joinPeriods(course Course) Course {
	joined := course[:0]
	for _, p := range course {
		if last := len(joined) - 1; last >= 0 && joined[last].To == p.From && joined[last].Failing == p.Failing {
			joined[last].To = p.To
		} else {
			joined = append(joined, p)
		}
	}
	return joined
}
