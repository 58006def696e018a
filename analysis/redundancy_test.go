package analysis

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

// writtenOut types every copy of a [modeltest.Fleet] by hand, without [model.Model.Expand].
func writtenOut(short *model.Model) *model.Model {
	m := short.Clone()
	a := &short.Architectures[0]
	copies := map[string][]string{}
	hosts := map[string]string{}
	number := func(name string, n int) []string {
		for i := range n {
			copies[name] = append(copies[name], fmt.Sprint(name, ".", i+1))
		}
		if n == 0 {
			copies[name] = []string{name}
		}
		return copies[name]
	}
	processors := func(list []model.Processor) (out []model.Processor) {
		for _, p := range list {
			for i, name := range number(p.Name, int(p.Replicas.Value)) {
				out = append(out, model.Processor{Name: name, Scheduling: p.Scheduling, Failure: p.Failure})
				if p.Spread != nil {
					out[len(out)-1].Zones = []string{p.Spread[i%len(p.Spread)]}
				}
			}
		}
		return out
	}
	place := func(name, host string, replicas, offset model.Number) []string {
		n := int(replicas.Value)
		if n == 0 && copies[host][0] != host {
			n = len(copies[host])
		}
		for i, c := range number(name, n) {
			hosts[c] = copies[host][(int(offset.Value)+i)%len(copies[host])]
		}
		return copies[name]
	}
	managers := func(list []model.ManagementTask) (out []model.ManagementTask) {
		for _, t := range list {
			for _, name := range place(t.Name, t.Processor, t.Replicas, t.Offset) {
				out = append(out, model.ManagementTask{Name: name, Processor: hosts[name], Failure: t.Failure})
			}
		}
		return out
	}
	spell := func(names []string) (out []string) {
		for _, name := range names {
			out = append(out, copies[name]...)
			if copies[name] == nil {
				out = append(out, name)
			}
		}
		return out
	}
	b := &m.Architectures[0]
	m.Processors, b.Processors, m.Tasks, b.Connectors = processors(short.Processors), processors(a.Processors), nil, nil
	var pools []model.Service
	for _, t := range short.Tasks {
		entry := t.Entries[0]
		for _, name := range place(t.Name, t.Processor, t.Replicas, t.Offset) {
			c := t
			e := entry
			e.Name += strings.TrimPrefix(name, t.Name)
			c.Name = name
			c.Processor = hosts[name]
			c.Replicas = model.Number{}
			c.Offset = model.Number{}
			c.Entries = []model.Entry{e}
			m.Tasks = append(m.Tasks, c)
			copies[entry.Name] = append(copies[entry.Name], e.Name)
		}
		if copies[entry.Name][0] != entry.Name {
			pools = append(pools, model.Service{Name: entry.Name, Pool: copies[entry.Name]})
		}
	}
	for i, s := range m.Services {
		m.Services[i].Alternatives, m.Services[i].Pool = spell(s.Alternatives), spell(s.Pool)
	}
	m.Services, b.Agents, b.Managers = append(m.Services, pools...), managers(a.Agents), managers(a.Managers)
	for i, q := range b.Quorums {
		b.Quorums[i].Members = spell(q.Members)
	}
	for _, k := range a.Connectors {
		for _, from := range copies[k.From] {
			for _, to := range copies[k.To] {
				if !k.Local || hosts[from] == hosts[to] {
					b.Connectors = append(b.Connectors, model.Connector{Name: fmt.Sprint("k", len(b.Connectors)), Type: k.Type, From: from, To: to, Delay: k.Delay})
				}
			}
		}
	}
	return m
}

var sameUpToRounding = cmp.Options{sameFigures, cmpopts.SortSlices(func(a, b Route) bool { return fmt.Sprint(a) < fmt.Sprint(b) })}

func TestShortFormEqualsItsCopiesWrittenOut(t *testing.T) {
	for seed := range uint64(60) {
		m := modeltest.Fleet(seed)
		short := analyze(t, m, Options{})
		long := analyze(t, writtenOut(m), Options{})
		if diff := cmp.Diff(long.Users, short.Users, sameUpToRounding) + cmp.Diff(long.Reward, short.Reward, sameUpToRounding); diff != "" {
			t.Fatalf("seed %d (-written out +short):\n%s", seed, diff)
		}
	}
}

func TestDiagramsEqualEnumerationOnFleets(t *testing.T) {
	for seed := range uint64(60) {
		opts := Options{Top: All, Cache: new(Cache)}
		exact := analyze(t, modeltest.Fleet(seed), opts)
		opts.Method = Enumerate
		if diff := cmp.Diff(analyze(t, modeltest.Fleet(seed), opts), exact, sameUpToRounding); diff != "" {
			t.Fatalf("seed %d (-enumerated +exact):\n%s", seed, diff)
		}
	}
}

func TestNoPoolExceedsItsCeiling(t *testing.T) {
	m := parsed(t, `
processors: {far: {scheduling: inf}, node: {replicas: 3, failure: 0.1}}
tasks:
  U: {processor: far, users: 300, think: 1, entries: {u: {calls: {page: 1}}}}
  Web: {processor: node, entries: {page: {demand: 0.1}}}`)
	ceiling := must(prepare(t.Context(), m, Options{}))(t).Ceilings()[0]
	best := analyze(t, m, Options{}).Configurations[0].Reward
	if ceiling != 30 || best > ceiling || best < 29 {
		t.Errorf("three servers of 10 a second give %v, under a ceiling of %v", best, ceiling)
	}
}

const voters = `
parameters: {members: 3}
processors: {far: {scheduling: inf}, db: {replicas: 2, failure: 0.01}}
tasks:
  U: {processor: far, users: 1, think: 1, entries: {u: {calls: {store: 1, tips: 1}}}}
  DB: {processor: db, entries: {query: {}}}
  Tips: {processor: far, failure: 0.5, entries: {tip: {}}}
services: {store: [query], tips: {pool: [tip], optional: true, worth: 10%}}
architectures:
  a:
    silence: {store: leave, tips: stay}
    processors: {ops: {replicas: members, failure: 0.1}}
    managers: {etcd: {processor: ops}}
    quorums: {raft: {members: [etcd]}}
    connectors: {lease: {type: alive-watch, from: db, to: etcd, delay: 5s}, tell: {type: notify, from: etcd, to: U}}`

func TestQuorumsAndOptionalServicesInClosedForm(t *testing.T) {
	for members, holds := range map[float64]float64{1: 0.9, 2: 0.81, 3: 0.972} {
		r := analyze(t, parsed(t, voters), Options{Set: map[string]float64{"members": members}})
		served := holds * (1 - 0.01*0.01)
		checkClose(t, "availability", r.Users["U"].Availability, served, 1e-12)
		checkClose(t, "degraded", r.Users["U"].Degraded, served/2, 1e-12)
		checkClose(t, "reward", r.Reward.Expected, served*0.95, 1e-12)
		if r.Users["U"].Failovers != nil || r.Users["U"].Outages != nil {
			t.Errorf("failovers and outages were counted for untimed parts: %+v", r.Users["U"])
		}
		checkNote(t, r, "db, ops and Tips are not timed")
	}
}

func TestWhatIfSpeaksOfQuorumsAndOptionalServices(t *testing.T) {
	r := must(WhatIf(t.Context(), parsed(t, voters), []string{"ops.1", "ops.2"}, Options{}))(t)
	if !strings.Contains(r.Unserved[0].Reason, "the quorum raft does not hold while ops.1 and ops.2 are down") ||
		!strings.Contains(r.Stopped[2].Reason, "etcd.3 runs, but does not act") {
		t.Errorf("unserved: %+v; stopped: %+v", r.Unserved, r.Stopped)
	}
	r = must(WhatIf(t.Context(), parsed(t, voters), []string{"Tips"}, Options{}))(t)
	if !slices.Equal(r.Degraded, []string{"U"}) || !strings.HasPrefix(r.Decisions[1].Reason, "U goes without tips.") {
		t.Errorf("degraded: %v; decisions: %+v", r.Degraded, r.Decisions)
	}
	checkClose(t, "reward", r.Reward, 0.9, 1e-12)
	if r = must(WhatIf(t.Context(), parsed(t, voters), []string{"db"}, Options{}))(t); len(r.Down) != 2 || len(r.Users) > 0 {
		t.Errorf("db stands for %v, and leaves %v served", r.Down, r.Users)
	}
	paths := must(Minpaths(t.Context(), parsed(t, voters), "db", "U", Options{}))(t)
	if len(paths.Paths) != 3 || paths.Quickest.Delay != 5 || !slices.Equal(paths.Chains[0].Quorums, []string{"raft"}) {
		t.Errorf("minpaths: %+v", paths)
	}
	checkClose(t, "P(know)", paths.Probability, 0.972, 1e-12)
}

func TestEveryStateOfAFleetIsExplained(t *testing.T) {
	causes := map[Cause]int{}
	for seed := range uint64(150) {
		m := modeltest.Fleet(seed)
		random := rand.New(rand.NewPCG(seed, 2))
		sys := must(prepare(t.Context(), m, Options{}))(t)
		for range 6 {
			var down []string
			for _, i := range random.Perm(len(sys.Fallible))[:random.IntN(4)] {
				down = append(down, sys.Parts[sys.Fallible[i]].Name)
			}
			for _, d := range must(WhatIf(t.Context(), m, down, unsolved("")))(t).Decisions {
				causes[d.Cause]++
				if strings.Contains(d.Reason, "  ") || strings.Contains(d.Reason, " .") {
					t.Fatalf("seed %d, %v down: %q", seed, down, d.Reason)
				}
			}
		}
	}
	if len(causes) != 6 {
		t.Errorf("the causes met were %v", causes)
	}
}

func TestCopiesFoldIntoOneRow(t *testing.T) {
	r := analyze(t, modeltest.Cluster(3, 3, 1), Options{})
	row := r.Folded[slices.IndexFunc(r.Folded, func(f FoldedConfiguration) bool { return f.Summary == "one of Svc1's 3 copies down" })]
	const q = 2.0 / (30*24*60 + 2)
	checkClose(t, row.Summary, row.Probability, 3*q/(1-q)*r.Folded[0].Probability, 1e-3)
	if row.Count != 3 || r.Folded[0].Summary != "first choices" || r.Folded[1].Summary != "one of node's 3 copies down" {
		t.Errorf("folded rows: %+v", r.Folded[:3])
	}
}

// A fixed number of calls to a pool picks a member for each, so each member is an M/M/1 queue.
func TestDeterministicCallsPickAMemberEach(t *testing.T) {
	m := parsed(t, `
processors: {far: {scheduling: inf}, node: {replicas: 2}}
tasks:
  Door: {processor: far, threads: inf, entries: {arrive: {arrivals: 1, calls: {serve: 1}, deterministic: true}}}
  Server: {processor: node, threads: inf, entries: {serve: {demand: 1}}}`)
	for _, m := range []*model.Model{m, must(QueueingNetwork(t.Context(), m, nil, Options{}))(t)} {
		r := must(Solve(t.Context(), m, nil, Options{}))(t)
		checkClose(t, "response", *r.Users["arrive"].Response, 2, 0.01)
		checkClose(t, "a member's load", r.Processors["node.2"].Utilization, 0.5, 0.01)
		if _, shown := r.Tasks[""]; shown {
			t.Error("the dispatcher is among the tasks")
		}
	}
}

func TestExportedNetworkIsTheOneThatIsSolved(t *testing.T) {
	for seed := range uint64(30) {
		m := modeltest.Fleet(seed)
		opts := under(model.Perfect)
		plain := must(QueueingNetwork(t.Context(), m, nil, opts))(t)
		text, err := plain.MarshalLQN()
		if err != nil {
			t.Fatal(err)
		}
		got := must(Solve(t.Context(), must(model.Parse("out.lqn", text))(t), nil, Options{}))(t)
		checkClose(t, fmt.Sprint("seed ", seed), got.Users["U0"].Throughput, must(Solve(t.Context(), m, nil, opts))(t).Users["U0"].Throughput, 1e-6)
	}
}
