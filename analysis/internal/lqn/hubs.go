package lqn

import (
	"slices"

	"mama/model"
)

// HubBuilder makes the networks of a large system, in time and memory linear in its copies.
// It is safe for concurrent use.
type HubBuilder struct {
	*Builder
	// hubs is by service. Each pool whose members are all entries has one, and others have None.
	hubs []int
	// hubTask holds them all. Like a dispatcher, it takes no time and has no name.
	hubTask int
}

// NewHubBuilder takes a model as [NewBuilder] does.
func NewHubBuilder(m *model.Model) *HubBuilder {
	b := &HubBuilder{Builder: NewBuilder(m), hubs: slices.Repeat([]int{None}, len(m.Services))}
	b.hubTask = b.addIdleTask(None)
	for s, members := range b.members {
		if len(m.Services[s].Pool) > 1 && slices.Min(members) >= 0 {
			b.hubs[s] = b.addForwarder(b.hubTask, ^s)
			b.whole.Entries[b.hubs[s]].Hub = true
		}
	}
	for e := range b.whole.Entries {
		b.whole.Entries[e].ID = e
	}
	return b
}

// ViaHub is the route to all the members of a pool that are not out.
var ViaHub = []int{None}

// HasHub reports whether a service is a pool with a hub.
func (b *HubBuilder) HasHub(service int) bool { return b.hubs[service] != None }

// BuildWithHubs is like [Builder.Build]. But for a pool with a hub the route
// may be [ViaHub]. Entries that are out, given by their IDs, get no call.
func (b *HubBuilder) BuildWithHubs(served []int, route Route, out []int) *Network {
	x := b.extractors.Get().(*extractor)
	defer b.extractors.Put(x)
	r := hubRouter{HubBuilder: b, route: route, out: make([]bool, len(b.whole.Entries)), dispatchers: map[string]int{}}
	for _, e := range out {
		r.out[e] = true
	}
	return x.extract(served, r.resolve)
}

type hubRouter struct {
	*HubBuilder
	route Route
	out   []bool
	// dispatchers holds the first dispatcher to be found for each list of targets, so that copies share it.
	dispatchers map[string]int
}

func (r hubRouter) isOut(entry int) bool { return r.out[entry] }

func (r hubRouter) resolve(calls []Call, task int, call Call) []Call {
	service := ^call.Entry
	switch {
	case call.Entry >= 0:
		return r.resolveEntry(calls, task, call)
	case task == r.hubTask:
		return r.appendMembers(calls, service)
	}
	used := r.route(r.choosers[task], service)
	if slices.Equal(used, ViaHub) {
		if slices.ContainsFunc(r.members[service], func(e int) bool { return !r.out[e] }) {
			calls = append(calls, Call{Entry: r.hubs[service], Mean: call.Mean})
		}
		return calls
	}
	for _, p := range used {
		calls = r.resolve(calls, task, Call{Entry: r.members[service][p], Mean: call.Mean / float64(len(used))})
	}
	return calls
}

func (r hubRouter) appendMembers(calls []Call, service int) []Call {
	members := slices.DeleteFunc(slices.Clone(r.members[service]), r.isOut)
	for _, e := range members {
		calls = append(calls, Call{Entry: e, Mean: 1 / float64(len(members))})
	}
	return calls
}

// resolveEntry goes past a dispatcher that has only one target, such as a hub.
func (r hubRouter) resolveEntry(calls []Call, task int, call Call) []Call {
	if r.out[call.Entry] {
		return calls
	}
	entry := &r.whole.Entries[call.Entry]
	if entry.Name != "" {
		return append(calls, call)
	}
	switch targets := r.resolve(nil, task, entry.Forwards[0]); len(targets) {
	case 0:
		return calls
	case 1:
		call.Entry = targets[0].Entry
	default:
		var key keyText
		key.calls(targets)
		if _, known := r.dispatchers[string(key)]; !known {
			r.dispatchers[string(key)] = call.Entry
		}
		call.Entry = r.dispatchers[string(key)]
	}
	return append(calls, call)
}

// HasHubs reports whether the network was built for a large system, and has a pool.
func (n *Network) HasHubs() bool {
	for e := range n.Entries {
		if n.Entries[e].Hub {
			return true
		}
	}
	return false
}
