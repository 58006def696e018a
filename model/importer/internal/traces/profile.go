package traces

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
)

// Profile is what the traces show, summed.
type Profile struct {
	Entries []*Entry // by service, and then operation
	Counts  Counts
	Notes   []string
}

// Counts says how many spans there were, and how many of them were imperfect.
type Counts struct {
	Traces     int `json:"traces"`
	Spans      int `json:"spans"`
	Repeated   int `json:"repeated"`
	NoDuration int `json:"no_duration"`
	NoParent   int `json:"no_parent"`
	SharedID   int `json:"shared_id"`
	Skewed     int `json:"skewed"`
	// NoCallee counts the client spans that neither name a peer nor have one below them.
	NoCallee int `json:"no_callee"`
	// Parallel counts the requests, not spans, that waited for several calls at once.
	Parallel int `json:"parallel"`
	// Probes counts the traces that are health checks or scrapes.
	Probes int `json:"probes"`
}

// Target is an operation of a service, or a peer, which only its clients' spans show.
type Target struct {
	Service, Operation string
	IsPeer             bool
	Product            string // the kind of store that a peer is, if that is known
	// Client is set for a peer whose name is made up, from this service's and the product's.
	Client string
}

// Entry is the requests to one target.
type Entry struct {
	Target
	Served int
	// Roots counts the requests that began a trace, and Orphans those whose caller's span is lost.
	Roots, Orphans int
	// Timed counts the requests that have a duration, and SelfTime is their total less calls, in seconds.
	Timed    int
	SelfTime float64
	Calls    []Call

	calls map[callKey]int
}

// Call counts the calls from one entry to another.
type Call struct {
	To    *Entry
	Async bool
	Count int
}

type callKey struct {
	to    *Entry
	async bool
}

// mostEntries bounds memory. Further operations count as their service's unnamed one.
const mostEntries = 50_000

type profiler struct {
	tree
	names   *names
	entries map[Target]*Entry
	times   []interval
	mailbox
	serviceNames []string
}

// Profile sums up the spans, and lets go of them. It is nil when there are none.
func (r *Reader) Profile(ctx context.Context, progress func(fraction float64)) (*Profile, error) {
	if r.count == 0 && len(r.dependencies) == 0 {
		return nil, nil
	}
	profile := &Profile{Counts: Counts{Spans: r.count}, Notes: r.notes}
	r.names.generalize()
	r.names.tellPeersApart()
	p := profiler{tree: tree{counts: &profile.Counts}, names: r.names, entries: map[Target]*Entry{}, mailbox: newMailbox(r.links), serviceNames: r.names.serviceNames()}
	var spans []span
	for i := range r.buckets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(float64(i) / float64(len(r.buckets)))
		spans = spans[:0]
		for _, chunk := range r.buckets[i] {
			spans = append(spans, chunk...)
		}
		r.buckets[i] = nil
		slices.SortFunc(spans, compareSpans)
		for start, end := 0, 0; start < len(spans); start = end {
			for end < len(spans) && spans[end].trace == spans[start].trace {
				end++
			}
			p.add(spans[start:end])
		}
	}
	p.deliver()
	if r.count == 0 {
		p.addDependencies(r.dependencies)
	} else if len(r.dependencies) > 0 {
		profile.Notes = append(profile.Notes, "The counts of dependencies were passed over, since the spans say more.")
	}
	profile.Entries = slices.SortedFunc(maps.Values(p.entries), compareEntries)
	for _, e := range profile.Entries {
		for key, count := range e.calls {
			e.Calls = append(e.Calls, Call{key.to, key.async, count})
		}
		slices.SortFunc(e.Calls, func(a, b Call) int { return cmp.Or(compareEntries(a.To, b.To), points(a.Async, 1)-points(b.Async, 1)) })
	}
	return profile, nil
}

func compareEntries(a, b *Entry) int {
	return cmp.Or(cmp.Compare(a.Service, b.Service), points(a.IsPeer, 1)-points(b.IsPeer, 1),
		cmp.Compare(a.Operation, b.Operation), cmp.Compare(a.Product, b.Product), cmp.Compare(a.Client, b.Client))
}

func (p *profiler) entry(target Target) *Entry {
	if p.entries[target] == nil && len(p.entries) >= mostEntries {
		target.Operation = ""
	}
	if p.entries[target] == nil {
		p.entries[target] = &Entry{Target: target, calls: map[callKey]int{}}
	}
	return p.entries[target]
}

func (p *profiler) serviceOf(n *node) string {
	return p.serviceNames[n.service]
}

// add takes in one trace.
func (p *profiler) add(spans []span) {
	p.counts.Traces++
	p.build(spans)
	if root := &p.nodes[p.order[0]]; root.isProbe || p.isEmptyPoll(root) {
		p.counts.Probes += points(root.isProbe, 1)
		return
	}
	p.times = p.times[:0]
	for _, i := range p.order {
		p.assign(i)
		p.meet(&p.nodes[i])
	}
	for _, i := range slices.Backward(p.order) {
		n := &p.nodes[i]
		callsPeer := p.callPeer(n)
		if n.up != none && (n.leadsOn || callsPeer || n.owner == i || n.receives()) {
			p.nodes[n.up].leadsOn = true
		}
	}
	p.addSelfTimes()
}

// isEmptyPoll reports whether a trace is only a consumer's asking for messages, with none linked to it and no work done.
func (p *profiler) isEmptyPoll(root *node) bool {
	_, isLinked := p.links[spanKey{root.trace, root.id}]
	return root.polls && len(p.nodes) == 1 && !isLinked
}

// assign finds the request that a span is part of, or begins one.
func (p *profiler) assign(i int32) {
	n := &p.nodes[i]
	if n.up == none {
		p.begin(i)
		p.countRoot(n)
		return
	}
	parent := &p.nodes[n.up]
	if n.service == 0 && !n.receives() {
		n.service = parent.service
	}
	if n.service == parent.service && (n.kind != consumer || parent.kind != producer) {
		n.owner = parent.owner
		n.entry = parent.entry
		n.isDetached = parent.isDetached || n.follows
		if n.kind == internal && (p.names.operations.values[n.name].isClient || p.names.peers.values[n.peer].declared) {
			n.kind = client
		}
		if !n.isDetached {
			p.spend(n.owner, n.span, false)
		}
		return
	}
	p.begin(i)
	async := n.follows || parent.isDetached || n.kind == consumer || parent.kind == producer
	parent.entry.calls[callKey{n.entry, async}]++
	if !async {
		p.waitFor(n, parent)
	}
}

func (p *profiler) begin(i int32) {
	n := &p.nodes[i]
	operation := p.names.operations.values[n.name].name
	if n.kind == client && p.names.peers.values[n.peer].product != "" {
		operation, _, _ = strings.Cut(operation, " ") // the rest of a statement may be secret
	}
	n.owner = i
	n.entry = p.entry(Target{Service: p.serviceOf(n), Operation: operation})
	n.entry.Served++
	if !n.polls { // its time is spent waiting for a message
		p.spend(i, n.span, false)
	}
}

func (p *profiler) countRoot(n *node) {
	sender, isLinked := p.links[spanKey{n.trace, n.id}]
	switch topic := p.names.peers.values[n.peer].topic; {
	case isLinked && n.kind != server:
		p.linked = append(p.linked, receipt{by: n.entry, from: sender, topic: topic})
	case n.kind == consumer && topic != "":
		countMessage(p.received, topic, n.entry)
	case n.isOrphan:
		n.entry.Orphans++
	default:
		n.entry.Roots++
	}
}

// callPeer counts a call to a database, a broker or anything else that made no span of its own.
func (p *profiler) callPeer(n *node) bool {
	if !n.asks() || n.kind == client && n.leadsOn {
		return false
	}
	other := p.names.peers.values[n.peer]
	own := p.serviceOf(n)
	if other.isLibrary {
		return false
	}
	if n.kind == producer && !n.leadsOn && other.topic != "" {
		countMessage(p.sent, other.topic, n.entry)
	}
	target := Target{Service: other.name, IsPeer: true, Product: other.product}
	if product := cmp.Or(other.product, p.names.operations.values[n.name].product); (other.name == "" || other.name == own) && product != "" && catalog.StoreIn(own) != product {
		target = Target{Service: strings.TrimSuffix(own, "-service") + "-" + product, IsPeer: true, Product: product, Client: own}
	}
	if target.Service == "" || target.Service == own {
		p.counts.NoCallee += points(!n.leadsOn && &p.nodes[n.owner] != n, 1)
		return false
	}
	callee := p.entry(target)
	callee.Served++
	if n.duration > 0 {
		callee.Timed++
		callee.SelfTime += seconds(n.duration)
	}
	n.entry.calls[callKey{callee, n.isDetached}]++ // a producer waits for its broker, though not for the consumer
	if !n.isDetached {
		p.spend(n.owner, n.span, true)
	}
	return true
}
