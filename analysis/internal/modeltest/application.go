// Package modeltest generates models for tests and benchmarks.
package modeltest

import (
	"fmt"
	"math/rand/v2"

	"mama/model"
)

// Builder makes a model in which parts fail with the probability of the parameter q.
type Builder struct {
	*model.Model
	// Lossy makes the connectors that are added next fail too.
	Lossy bool
}

func newBuilder(q float64) *Builder {
	return &Builder{Model: &model.Model{
		Parameters:    []model.Parameter{{Name: "q", Value: model.NumberOf(q)}},
		Processors:    []model.Processor{{Name: "clients", Scheduling: model.Infinite}},
		Architectures: []model.Architecture{{Name: "managed"}},
	}}
}

var fallible = model.Failure{Probability: model.Number{Text: "q"}}

func (b *Builder) processor(name string, zones ...string) string {
	b.Processors = append(b.Processors, model.Processor{Name: name, Failure: fallible, Zones: zones})
	return name
}

func (b *Builder) task(name, host string, threads float64, entries ...model.Entry) {
	b.Tasks = append(b.Tasks, model.Task{Name: name, Processor: host, Threads: model.NumberOf(threads), Failure: fallible, Entries: entries})
}

func (b *Builder) users(name string, count, think float64, target string) {
	b.Tasks = append(b.Tasks, model.Task{
		Name: name, Processor: "clients", Users: model.NumberOf(count), Think: model.NumberOf(think),
		Entries: []model.Entry{entry("for"+name, 0, target)},
	})
}

func (b *Builder) service(name string, alternatives ...string) string {
	b.Services = append(b.Services, model.Service{Name: name, Alternatives: alternatives})
	return name
}

func entry(name string, demand float64, targets ...string) model.Entry {
	e := model.Entry{Name: name, Work: model.Work{Demand: model.NumberOf(demand)}}
	for _, target := range targets {
		e.Calls = append(e.Calls, model.Call{Target: target, Mean: model.NumberOf(1)})
	}
	return e
}

// Cells makes n copies of the paper's application: two groups, whose front tasks
// share a primary and a standby server.
func Cells(n int, q float64) *Builder {
	b := newBuilder(q)
	for cell := 1; cell <= n; cell++ {
		name := func(stem, suffix string) string { return fmt.Sprint(stem, cell, suffix) }
		for _, s := range []string{"_1", "_2"} {
			b.task(name("Server", s), b.processor(name("back", s)), 1, entry(name("a", s), 1), entry(name("b", s), 0.5))
		}
		for i, g := range []string{"a", "b"} {
			service := b.service(name("service", g), name(g, "_1"), name(g, "_2"))
			b.task(name("App", g), b.processor(name("front", g)), 1, entry(name("app", g), 1/float64(i+1), service))
			b.users(name("User", g), 50, 0, name("app", g))
		}
	}
	return b
}

// Tiers makes a chain of n services, each a primary and a slower standby.
func Tiers(n int, q float64) *Builder {
	b := newBuilder(q)
	var below []string
	for tier := n; tier >= 1; tier-- {
		name := func(stem, suffix string) string { return fmt.Sprint(stem, tier, suffix) }
		for i, s := range []string{"a", "b"} {
			b.task(name("Tier", s), b.processor(name("host", s)), 8, entry(name("t", s), 0.01+0.02*float64(i), below...))
		}
		below = []string{b.service(name("tier", ""), name("t", "a"), name("t", "b"))}
	}
	b.task("Front", b.processor("edge"), 8, entry("front", 0.01, below...))
	b.users("Users", 20, 1, "front")
	return b
}

// Shop makes n replicated services, which three groups reach through a gateway
// and a random graph of calls. They are packed on so many nodes in three zones,
// or have a node each when that is 0.
func Shop(n, nodes int, q float64, seed uint64) *Builder {
	const groups, zones = 3, 3
	b := newBuilder(q)
	random := rand.New(rand.NewPCG(seed, 0))
	for z := range zones {
		b.Zones = append(b.Zones, model.Zone{Name: fmt.Sprint("zone", z), Failure: model.Failure{Probability: model.Number{Text: "q/10"}}})
	}
	packed := nodes > 0
	if !packed {
		nodes = 2 * n
	}
	for node := range nodes {
		b.processor(fmt.Sprint("node", node), fmt.Sprint("zone", node%zones))
		b.Processors[len(b.Processors)-1].Cores = model.NumberOf(4)
	}
	calls := make([][]string, n)
	for s := groups; s < n; s++ {
		first := random.IntN((s + 1) / 2)
		second := random.IntN(s)
		if calls[first] = append(calls[first], fmt.Sprint("svc", s)); second != first && random.IntN(10) == 0 {
			calls[second] = append(calls[second], fmt.Sprint("svc", s))
		}
	}
	for s := range n {
		node := 2 * s
		demand := 0.001 * float64(1+random.IntN(5))
		if packed {
			node = random.IntN(nodes)
		}
		for i, suffix := range []string{"a", "b"} {
			b.task(fmt.Sprint("Svc", s, suffix), fmt.Sprint("node", (node+i)%nodes), 8, entry(fmt.Sprint("s", s, suffix), demand*float64(i+1), calls[s]...))
		}
		b.service(fmt.Sprint("svc", s), fmt.Sprint("s", s, "a"), fmt.Sprint("s", s, "b"))
	}
	var routes []model.Entry
	for g := range groups {
		routes = append(routes, entry(fmt.Sprint("route", g), 0.001, fmt.Sprint("svc", g)))
		b.users(fmt.Sprint("Users", g), [...]float64{200, 40, 10}[g], 2, fmt.Sprint("route", g))
	}
	b.task("Gateway", b.processor("edge"), 32, routes...)
	return b
}
