package traces

import (
	"cmp"
	"slices"
)

// interval is some of a request's time, on the clock of the service that served it.
type interval struct {
	start, end int64
	request    int32
	isCall     bool
}

func seconds(nanoseconds int64) float64 { return float64(nanoseconds) / 1e9 }

func (p *profiler) spend(request int32, s span, isCall bool) {
	if s.duration > 0 {
		p.times = append(p.times, interval{s.start, s.end(), request, isCall})
	}
}

// waitFor counts the time that a caller waited. Its own client span is on its own clock, so that is used
// where there is one. Otherwise the callee's span is moved to lie within its parent.
func (p *profiler) waitFor(callee, parent *node) {
	if callee.duration > 0 && parent.duration > 0 && (callee.start < parent.start || callee.end() > parent.end()) {
		p.counts.Skewed++
	}
	if parent.kind == client && parent.duration > 0 {
		if !parent.isWaiting {
			p.spend(parent.owner, parent.span, true)
		}
		parent.isWaiting = true
		return
	}
	waited := callee.span
	if parent.duration > 0 {
		waited.start = max(waited.start, parent.start)
		if waited.start >= parent.end() {
			waited.start = max(parent.start, parent.end()-waited.duration)
		}
		waited.duration = min(waited.duration, parent.end()-waited.start)
	}
	p.spend(parent.owner, waited, true)
}

// coverage measures the union of intervals that come in order of their starts.
type coverage struct {
	length, reached int64
	overlapped      bool
}

func (c *coverage) add(i interval) {
	c.overlapped = c.overlapped || i.start < c.reached
	c.length += max(0, i.end-max(i.start, c.reached))
	c.reached = max(c.reached, i.end)
}

// addSelfTimes gives each request the time that one of its spans was open and none of its calls was.
func (p *profiler) addSelfTimes() {
	slices.SortFunc(p.times, func(a, b interval) int {
		return cmp.Or(cmp.Compare(a.request, b.request), cmp.Compare(a.start, b.start))
	})
	for next := 0; next < len(p.times); {
		request := p.times[next].request
		var all, calls coverage
		for ; next < len(p.times) && p.times[next].request == request; next++ {
			all.add(p.times[next])
			if p.times[next].isCall {
				calls.add(p.times[next])
			}
		}
		if n := &p.nodes[request]; n.duration > 0 {
			n.entry.Timed++
			n.entry.SelfTime += seconds(all.length - calls.length)
		}
		p.counts.Parallel += points(calls.overlapped, 1)
	}
}
