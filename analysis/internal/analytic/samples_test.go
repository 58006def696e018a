package analytic_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/lqn/lqntest"
	"mama/analysis/internal/simulate"
)

var (
	fresh  = flag.Uint64("fresh", 0, "simulate new networks from this seed on, in place of the stored ones")
	update = flag.Bool("update", false, "store those in "+samplesFile)
)

// samplesFile spares the simulations. Each line is a group: its network's kind and seed,
// its throughput, response, p95 and p99, and the error of its response. It is from -fresh 50000 -update,
// and for the humped networks from -fresh 70000.
const samplesFile = "testdata/simulated.txt"

const (
	web    lqntest.Kind = "web"
	humped lqntest.Kind = "humped"
)

var sampledKinds = append([]lqntest.Kind{web, humped}, lqntest.Kinds...)

// sample is a generated network, with what a long simulation made of it.
type sample struct {
	kind   lqntest.Kind
	seed   uint64
	groups []simulatedGroup
}

type simulatedGroup struct {
	figures
	responseError float64
}

func (s *sample) network() *lqn.Network {
	switch s.kind {
	case web:
		return lqntest.Web(s.seed).WithPercentiles(95, 99)
	case humped:
		return lqntest.Humped(s.seed).WithPercentiles(95, 99)
	}
	return lqntest.Random(s.kind, s.seed, 100).WithPercentiles(95, 99)
}

func simulatedSamples(t *testing.T) map[lqntest.Kind][]sample {
	if *fresh == 0 {
		return readSamples(t)
	}
	samples := map[lqntest.Kind][]sample{}
	for _, kind := range sampledKinds {
		count := 20
		if kind == web || kind == humped {
			count = 100
		}
		seed := *fresh
		for ; len(samples[kind]) < count; seed++ {
			if s := (sample{kind: kind, seed: seed}); s.simulate(t) {
				samples[kind] = append(samples[kind], s)
			}
		}
		t.Logf("%s: %d networks were left out", kind, int(seed-*fresh)-count)
	}
	if *update {
		writeSamples(t, samples)
	}
	return samples
}

// simulate reports whether the simulation is a yardstick. It is none where a group is
// overloaded or starved, or its response time's interval stays wider than 4%.
func (s *sample) simulate(t *testing.T) bool {
	options := simulate.Options{Precision: 0.003, Budget: 8e7}
	if s.kind == humped { // whose rare events would take the whole budget every time
		options = simulate.Options{Precision: 0.005, Budget: 3e7}
	}
	solution, err := simulate.Solve(t.Context(), s.network(), options)
	if err != nil {
		t.Fatal(err)
	}
	for g := range solution.Groups {
		s.groups = append(s.groups, simulatedGroup{figuresOf(&solution.Groups[g]), solution.Groups[g].ResponseError})
	}
	return !slices.ContainsFunc(solution.Groups, func(g lqn.GroupResult) bool {
		return g.Overloaded || g.Unseen || !(g.ResponseError <= 0.04)
	})
}

func readSamples(t *testing.T) map[lqntest.Kind][]sample {
	text, err := os.ReadFile(samplesFile)
	if err != nil {
		t.Fatal(err)
	}
	samples := map[lqntest.Kind][]sample{}
	for line := range strings.Lines(string(text)) {
		var s sample
		var g simulatedGroup
		if _, err := fmt.Sscan(line, &s.kind, &s.seed, &g.throughput, &g.response, &g.p95, &g.p99, &g.responseError); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		list := samples[s.kind]
		if len(list) == 0 || list[len(list)-1].seed != s.seed {
			list = append(list, s)
		}
		last := &list[len(list)-1]
		last.groups = append(last.groups, g)
		samples[s.kind] = list
	}
	return samples
}

func writeSamples(t *testing.T, samples map[lqntest.Kind][]sample) {
	var text []byte
	for _, kind := range sampledKinds {
		for _, s := range samples[kind] {
			for _, g := range s.groups {
				text = fmt.Appendf(text, "%s %d %.5g %.5g %.4g %.4g %.4f\n", kind, s.seed, g.throughput, g.response, g.p95, g.p99, g.responseError)
			}
		}
	}
	if err := os.WriteFile(samplesFile, text, 0o644); err != nil {
		t.Fatal(err)
	}
}
