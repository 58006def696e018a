package modeltest

import (
	"maps"
	"math"
	"slices"

	"mama/model"
)

// Figures is what the oracle finds for a group by going through every state.
type Figures struct {
	Unserved, Degraded, Partial, Switching float64
	// Failovers and Outages are counts a second.
	Failovers, Outages float64
}

func (f *Figures) add(weight float64, other Figures) {
	f.Unserved += weight * other.Unserved
	f.Degraded += weight * other.Degraded
	f.Partial += weight * other.Partial
	f.Switching += weight * other.Switching
	f.Failovers += weight * other.Failovers
	f.Outages += weight * other.Outages
}

// Enumerate gives the figures of the group with some entry. Every part that fails must be timed.
func (o Oracle) Enumerate(entry string) (f Figures) {
	unstopped := o.everyState()
	base := o.figures(entry, unstopped)
	f = base
	for _, stop := range slices.Sorted(maps.Keys(o.stops)) {
		every := o.stops[stop].Every.Value
		takes := o.stops[stop].Takes.Value
		stopped := o.everyState(stop)
		f.add(takes/every, o.figures(entry, stopped))
		f.add(-takes/every, base)
		for i, x := range unstopped {
			f.add(x.probability/every, change{x: x.Oracle, y: stopped[i].Oracle, takes: takes}.ofStop(entry))
		}
	}
	return f
}

type weighedState struct {
	Oracle
	probability float64
}

func (o Oracle) fallible() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(o.parts)), func(name string) bool { return !o.parts[name].failure.Given() })
}

// everyState lists them by the bits of the parts that are down, with some stops besides.
func (o Oracle) everyState(stops ...string) []weighedState {
	fallible := o.fallible()
	states := make([]weighedState, 1<<len(fallible))
	for bits := range states {
		down := slices.Clone(stops)
		probability := 1.0
		for i, name := range fallible {
			if q := o.parts[name].failure.Probability.Value; bits>>i&1 == 1 {
				down = append(down, name)
				probability *= q
			} else {
				probability *= 1 - q
			}
		}
		states[bits] = weighedState{o.With(down...), probability}
	}
	return states
}

func (o Oracle) figures(entry string, states []weighedState) (f Figures) {
	for bits, x := range states {
		p := x.probability
		if !x.Works("", entry) {
			f.Unserved += p
			continue
		}
		if x.goesWithout("", entry) {
			f.Degraded += p
		}
		f.Partial += p * (1 - x.Succeeds(entry))
		for i, name := range o.fallible() {
			failure := o.parts[name].failure
			switch y := states[bits^1<<i]; {
			case !y.Works("", entry) && x.Down[name]:
				f.Outages += p / failure.MTTR.Value
			case !y.Works("", entry):
				f.Outages += p / failure.MTTF.Value
			case !x.Down[name]:
				f.add(p/failure.MTTF.Value, change{x: x.Oracle, y: y.Oracle}.failover(entry, failure.MTTR.Value))
			}
		}
	}
	return f
}

// Succeeds is the settled share of an entry's requests.
func (o Oracle) Succeeds(entry string) float64 {
	return change{x: o, y: o}.share("", entry, math.Inf(1), 0, new([]float64))
}

func (o Oracle) goesWithout(caller, target string) bool {
	if !o.Works(caller, target) {
		return true
	}
	if model.Find(o.Services, target) != nil {
		return slices.ContainsFunc(o.Uses(caller, target), func(m string) bool { return o.goesWithout(caller, m) })
	}
	t, e := o.Entry(target)
	return slices.ContainsFunc(t.Dependencies(e), func(call string) bool { return o.goesWithout(t.Name, call) })
}

func (o Oracle) leastDelay(c, t string, ofHang bool) float64 {
	if o.needsNoMinpath(c, t) {
		return 0
	}
	least := math.Inf(1)
	for _, path := range o.between(c, t) {
		sum := 0.0
		for i, k := range path {
			if i == 0 && ofHang {
				sum += k.Hang.Or(k.Delay.Value)
			} else {
				sum += k.Delay.Value
			}
		}
		least = min(least, sum)
	}
	return least
}

// change is one failure, which leads from x to y, or a planned stop that takes some time.
type change struct {
	x, y  Oracle
	takes float64
}

func (c change) ofStop(entry string) Figures {
	switch before, after := c.x.Works("", entry), c.y.Works("", entry); {
	case before != after:
		return Figures{Outages: 1}
	case before:
		return c.failover(entry, math.Inf(1))
	}
	return Figures{}
}

func (c change) failover(entry string, mttr float64) (f Figures) {
	times := []float64{0}
	settled := c.share("", entry, math.Inf(1), 0, &times)
	slices.Sort(times)
	times = slices.Compact(times)
	for i, from := range times[:len(times)-1] {
		to := times[i+1]
		seconds := to - from
		if !math.IsInf(mttr, 1) {
			seconds = mttr * (math.Exp(-from/mttr) - math.Exp(-to/mttr))
		}
		if lost := settled - c.share("", entry, (from+to)/2, 0, new([]float64)); lost > 1e-13 {
			f.Switching += lost * seconds
			f.Failovers = 1
		}
	}
	return f
}

func (c change) lostAt(t, target string) float64 {
	var times []float64
	if s := model.Find(c.y.Services, target); s != nil {
		for _, m := range s.Members() {
			times = append(times, c.lostAt(t, m))
		}
		return slices.Sorted(slices.Values(times))[len(times)-int(s.Need.Or(1))]
	}
	_, components, calls := c.y.needs(target)
	for _, part := range components {
		switch {
		case !c.y.hearsDown(t, part):
			times = append(times, math.Inf(1))
		case !c.x.up(part) || c.y.withdrawn(part):
			times = append(times, 0)
		default:
			times = append(times, c.y.leastDelay(part, t, c.y.hung(part)))
		}
	}
	for _, last := range calls {
		if at := c.lostAt(t, last.target); fatal(calls, func(other string) bool { return c.lostAt(t, other) <= at }) {
			times = append(times, at)
		}
	}
	return slices.Min(times)
}

// atOrBelow lists the components at or below a target, through every member and the calls that suit.
func (o Oracle) atOrBelow(target string, suit func(all []call, one call) bool) (components []string) {
	if s := model.Find(o.Services, target); s != nil {
		for _, m := range s.Members() {
			components = append(components, o.atOrBelow(m, suit)...)
		}
		return components
	}
	_, components, calls := o.needs(target)
	for _, c := range calls {
		if suit(calls, c) {
			components = append(components, o.atOrBelow(c.target, suit)...)
		}
	}
	return components
}

func (c change) missed(t, target string) (greatest float64) {
	vital := func(all []call, one call) bool {
		occasional := slices.DeleteFunc(slices.Clone(all), func(c call) bool { return c.made == 1 })
		return one.made == 1 || fatal(occasional, func(string) bool { return true })
	}
	for _, part := range c.y.atOrBelow(target, vital) {
		if c.x.Know(part, t) && !c.y.Know(part, t) {
			greatest = max(greatest, c.x.leastDelay(part, t, false))
		}
	}
	return greatest
}

// share is the share of the requests that succeed u seconds on, for callers that wait some more. It notes the times at which that may change.
func (c change) share(t, target string, u, wait float64, times *[]float64) float64 {
	if !c.y.Works(t, target) {
		return 0
	}
	s := model.Find(c.y.Services, target)
	if s == nil {
		task, _, calls := c.y.needs(target)
		required := 1.0
		occasional := 1.0
		for _, call := range calls {
			if share := c.share(task, call.target, u, wait, times); call.made == 1 {
				required *= math.Pow(share, max(1, call.mean))
			} else {
				occasional -= call.made * (1 - math.Pow(share, call.mean/call.made))
			}
		}
		return required * max(occasional, 0)
	}
	wait += s.Patience.Value
	was := c.x.Uses(t, target)
	now := c.y.Uses(t, target)
	waits := func(members ...string) bool {
		done := min(s.Switchover.Value, c.takes)
		if c.takes == 0 {
			done = s.Switchover.Value + c.lastNews(t, members, was)
		}
		*times = append(*times, max(done-wait, 0))
		return u+wait < done
	}
	if len(s.Pool) == 0 {
		share := c.share(t, now[0], u, wait, times)
		if !slices.Equal(was, now) && waits(s.Alternatives[:slices.Index(s.Alternatives, now[0])]...) {
			return 0
		}
		return share
	}
	var shares []float64
	tries := 1 + int(s.Retries.Times.Value)
	for _, m := range s.Pool {
		dropping := func() bool { return c.takes == 0 && slices.Contains(was, m) && !c.y.Works(t, m) && waits(m) }
		if !slices.Contains(now, m) && !c.y.stale(t, target, m) && !dropping() {
			continue
		}
		shares = append(shares, c.share(t, m, u, wait, times))
		if shares[len(shares)-1] < 1 && !s.Retries.Hangs && slices.ContainsFunc(c.y.atOrBelow(m, func([]call, call) bool { return true }), c.y.hung) {
			tries = 1
		}
	}
	return min(1-allFail(shares, min(tries, len(shares))), slices.Max(shares))
}

func (c change) lastNews(t string, members, wereInUse []string) (greatest float64) {
	for _, m := range members {
		if news := c.lostAt(t, m); !math.IsInf(news, 1) {
			greatest = max(greatest, news)
		} else if slices.Contains(wereInUse, m) {
			greatest = max(greatest, c.missed(t, m))
		}
	}
	return greatest
}

// allFail tries each member first, and then the others.
func allFail(shares []float64, tries int) (chance float64) {
	if tries == 0 {
		return 1
	}
	for i, share := range shares {
		chance += (1 - share) * allFail(slices.Concat(shares[:i], shares[i+1:]), tries-1) / float64(len(shares))
	}
	return chance
}
