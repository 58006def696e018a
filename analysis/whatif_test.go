package analysis

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func TestWhatIfTellsThePapersStory(t *testing.T) {
	r := must(WhatIf(t.Context(), paperModel(t), []string{"proc3", "ag2"}, Options{}))(t)
	if !slices.Equal(r.Users, []string{"UserA"}) || !slices.Equal(r.Routes, []Route{{Task: "AppA", Service: "serviceA", Target: "eA-2"}}) {
		t.Fatalf("served %v by %v", r.Users, r.Routes)
	}
	checkClose(t, "the reward", r.Reward, 0.5, 0.01)
	if o := r.Unserved[0]; o.Cause != NotTold || !strings.Contains(o.Reason, "AppB cannot learn that proc3 is down: its only path needs ag2") {
		t.Errorf("the outage is %+v", o)
	}
	if n := r.News[0]; !sameSet(refNames(n.Knows), []string{"m1", "ag1", "AppA"}) || !sameSet(refNames(n.Unaware), []string{"AppB"}) {
		t.Errorf("the news is %+v", n)
	}
	if len(r.Stopped) != 2 || r.Stopped[0].Reason != "Server1 stops with its processor, proc3." {
		t.Errorf("stopped: %+v", r.Stopped)
	}
}

func TestWhatIfTellsTheCausesApart(t *testing.T) {
	for _, c := range []struct {
		example, architecture, down string
		cause                       Cause
		says                        string
	}{
		{"two-tier", "", "proc3 Server2", NoServerLeft, "No server is left for serviceA: proc3 and Server2 are down."},
		{"two-tier", "", "proc3 proc4 m1", NoServerLeft, "proc3 and proc4 are down."},
		{"two-tier", "", "proc1", NoServerLeft, "proc1 is down, and no server can stand in for AppA."},
		{"two-tier", "", "Server1 ag3 ag4", NotTold, "cannot learn that Server1 is down: its only path needs ag3."},
		{"two-tier", "", "proc5", Unconfirmed, "AppA cannot confirm that Server1 is up: its only path needs proc5. Under stop"},
		{"two-tier", "", "proc3 ag4", Unconfirmed, "cannot confirm that Server2 is up"},
		{"postgres", "three-etcd", "etcd.1 store.2 patroni.2", Unconfirmed, "the quorum raft does not hold while etcd.1 and store.2 are down."},
		{"postgres", "three-etcd", "etcd store.2", Unconfirmed, "the quorum raft does not hold while etcd.3 and store.2 are down."},
		{"kubernetes", "zonal", "zoneA", StaleMember, "that node.1 is down: its only path needs zoneA."},
	} {
		r := must(WhatIf(t.Context(), exampleModel(t, c.example), strings.Fields(c.down), unsolved(c.architecture)))(t)
		losses := slices.Concat(r.Unserved, r.Failing)
		if len(losses) == 0 || losses[0].Cause != c.cause || !strings.Contains(losses[0].Reason, c.says) {
			t.Errorf("with %s down: %+v, want %s: %s", c.down, losses, c.cause, c.says)
		}
	}
}

// The management is to blame exactly when perfect knowledge would serve the group.
func TestWhatIfBlamesTheManagementOnlyForItsOwnLosses(t *testing.T) {
	seen := map[Cause]int{}
	for seed := range uint64(60) {
		m := modeltest.Random(seed)
		random := rand.New(rand.NewPCG(seed, 1))
		application := partsOf(m, model.Perfect, model.KindZone, model.KindProcessor, model.KindTask)
		management := partsOf(m, m.Architectures[0].Name, model.KindAgent, model.KindManager, model.KindConnector)
		spared := func(string) bool { return random.Float64() > 0.1 }
		for range 15 {
			down := slices.DeleteFunc(slices.Clone(application), spared)
			perfect := must(WhatIf(t.Context(), m, down, unsolved(model.Perfect)))(t)
			r := must(WhatIf(t.Context(), m, append(down, slices.DeleteFunc(slices.Clone(management), spared)...), unsolved("")))(t)
			for _, o := range r.Unserved {
				seen[o.Cause]++
				if slices.Contains(perfect.Users, o.User) == (o.Cause == NoServerLeft) || strings.Contains(o.Reason, "  ") {
					t.Fatalf("seed %d, %v down: %+v", seed, r.Down, o)
				}
			}
			for _, route := range r.Routes {
				if !slices.ContainsFunc(r.Decisions, func(d Decision) bool { return d.Route == route }) {
					t.Fatalf("seed %d, %v down: no reason for %v", seed, r.Down, route)
				}
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the causes met were %v", seen)
	}
}

func TestPerformAgreesWithTheAnalysis(t *testing.T) {
	m := paperModel(t)
	for _, c := range must(Analyze(t.Context(), m, Options{}))(t).Configurations {
		p := must(Perform(t.Context(), m, c, Options{}))(t)
		checkClose(t, "the reward", p.Reward, c.Reward, 1e-12)
		for _, g := range p.Users { // Little's law, with no think time
			checkClose(t, g.Name+"'s population", g.Throughput**g.Response, map[string]float64{"UserA": 50, "UserB": 100}[g.Name], 1e-3)
		}
		for _, route := range c.Routes {
			if !slices.Contains(p.Lit, model.Ref{Kind: model.KindAlternative, Name: route.Target, Owner: route.Service}) {
				t.Errorf("%v is not lit in %v", route, p.Lit)
			}
		}
	}
	stale := Configuration{Users: []string{"UserA"}, Routes: []Route{{Task: "AppA", Service: "serviceA", Target: "gone"}}}
	if _, err := Perform(t.Context(), m, stale, Options{}); err == nil {
		t.Error("a route that the model lacks was accepted")
	}
}

func TestWhatIfFindsTheBottleneck(t *testing.T) {
	// Two cores at 6 ms a query allow 333 a second, and the clients would send 400.
	m := exampleModel(t, "postgres")
	model.Find(m.Processors, "db").Cores = model.NumberOf(2)
	p := must(WhatIf(t.Context(), m, []string{"db.1"}, Options{}))(t).Performance
	if p.Bottleneck == nil || p.Bottleneck.Part != (model.Ref{Kind: model.KindProcessor, Name: "db.2"}) {
		t.Fatalf("the bottleneck is %+v", p.Bottleneck)
	}
	checkClose(t, "the throughput", p.Users[0].Throughput, 2/0.006, 0.03)
	checkClose(t, "the saturation", *p.Bottleneck.Saturation, p.Users[0].Throughput*0.006/2, 1e-6)
}
