package traces

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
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
	// sent and received count, by topic, the messages whose other end is in another trace.
	sent, received map[string]map[*Entry]int
}

// Profile sums up the spans, and lets go of them. It is nil when there are none.
func (r *Reader) Profile(ctx context.Context, progress func(fraction float64)) (*Profile, error) {
	if r.count == 0 {
		return nil, nil
	}
	profile := &Profile{Counts: Counts{Spans: r.count}, Notes: r.notes}
	if r.names.isLegacy {
		profile.Notes = append(profile.Notes, "Some names in the traces are not UTF-8, and were read as Windows-1252. If they look wrong, save the traces as UTF-8.")
	}
	p := profiler{tree: tree{counts: &profile.Counts}, names: r.names, entries: map[Target]*Entry{}, sent: map[string]map[*Entry]int{}, received: map[string]map[*Entry]int{}}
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
	p.deliverMessages()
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
	return cmp.Or(p.names.services.values[n.service], "unknown")
}

// add takes in one trace.
func (p *profiler) add(spans []span) {
	p.counts.Traces++
	p.build(spans)
	p.times = p.times[:0]
	for _, i := range p.order {
		p.assign(i)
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
		n.owner, n.entry = parent.owner, parent.entry
		if n.kind == internal && (p.names.operations.values[n.name].isClient || p.names.peers.values[n.peer].declared) {
			n.kind = client
		}
		p.spend(n.owner, n.span, false)
		return
	}
	p.begin(i)
	async := n.follows || n.kind == consumer || parent.kind == producer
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
	n.owner, n.entry = i, p.entry(Target{Service: p.serviceOf(n), Operation: operation})
	n.entry.Served++
	p.spend(i, n.span, false)
}

func (p *profiler) countRoot(n *node) {
	switch topic := p.names.peers.values[n.peer].topic; {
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
	other, own := p.names.peers.values[n.peer], p.serviceOf(n)
	if n.kind == producer && !n.leadsOn && other.topic != "" {
		countMessage(p.sent, other.topic, n.entry)
	}
	target := Target{Service: other.name, IsPeer: true, Product: other.product}
	if product := cmp.Or(other.product, p.names.operations.values[n.name].product); (other.name == "" || other.name == own) && product != "" && inventory.Product(own) != product {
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
	n.entry.calls[callKey{callee, n.kind == producer}]++
	p.spend(n.owner, n.span, true)
	return true
}

func countMessage(counts map[string]map[*Entry]int, topic string, e *Entry) {
	if counts[topic] == nil {
		counts[topic] = map[*Entry]int{}
	}
	counts[topic][e]++
}

// deliverMessages shares what each consumer received among the producers to its topic. With none, it came from outside.
func (p *profiler) deliverMessages() {
	for topic, consumers := range p.received {
		total := 0
		for _, count := range p.sent[topic] {
			total += count
		}
		for to, received := range consumers {
			to.Roots += points(total == 0, received)
			for from, sent := range p.sent[topic] {
				from.calls[callKey{to, true}] += max(1, (received*sent+total/2)/total)
			}
		}
	}
}
