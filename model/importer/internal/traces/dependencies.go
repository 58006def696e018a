package traces

import (
	"cmp"
	"strconv"
)

// dependency is the count of calls from one service to another, as Jaeger's and Zipkin's /api/dependencies give it.
type dependency struct {
	parent, child uint32
	calls         int
}

// dependencies reads {data: [{parent, child, callCount}]}, or any level of that.
func (p *parser) dependencies() {
	if p.peek() == '[' {
		p.items(p.dependencies)
		return
	}
	var d dependency
	p.fields(func(key []byte) {
		switch string(key) {
		case "data":
			p.dependencies()
		case "parent":
			d.parent = p.service(p.text(), nil)
		case "child":
			d.child = p.service(p.text(), nil)
		case "callcount":
			var err error
			if d.calls, err = strconv.Atoi(string(p.text())); err != nil || d.calls < 0 {
				p.fail("a callCount is not a whole number")
			}
		default:
			p.skip()
		}
	})
	if d.parent != 0 && d.child != 0 && d.parent != d.child && d.calls > 0 {
		p.reader.dependencies = append(p.reader.dependencies, d)
	}
}

// addDependencies makes an entry of each service. The counts do not say how many requests a
// service that nothing calls has served, so it is taken to make its commonest call once in each.
func (p *profiler) addDependencies(all []dependency) {
	entryOf := func(service uint32) *Entry { return p.entry(Target{Service: p.serviceNames[service]}) }
	for _, d := range all {
		entryOf(d.parent).calls[callKey{to: entryOf(d.child)}] += d.calls
		entryOf(d.child).Served += d.calls
	}
	for _, d := range all {
		if e := entryOf(d.parent); e.Served == e.Roots {
			e.Roots = max(e.Roots, e.calls[callKey{to: entryOf(d.child)}])
			e.Served = cmp.Or(e.Roots, 1)
		}
	}
}
