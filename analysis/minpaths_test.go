package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func TestMinpathsAreThePapersFourKnowSets(t *testing.T) {
	for _, c := range []struct {
		of, parts string
		fallible  float64
	}{
		{"Server1", "c3 ag3 c8 m1 proc5 c13 ag1 c5 AppA proc1 proc3", 7},
		{"Server2", "c4 ag4 proc4 c10 m1 proc5 c13 ag1 c5 AppA proc1", 7},
		{"proc3", "c7 m1 proc5 c13 ag1 c5 AppA proc1", 5},
		{"proc4", "c9 m1 proc5 c13 ag1 c5 AppA proc1", 5},
	} {
		r := must(Minpaths(t.Context(), paperModel(t), c.of, "AppA", Options{}))(t)
		want := strings.Fields(c.parts)
		if len(r.Paths) != 1 || r.More || !sameSet(r.Paths[0], want) || !sameSet(refNames(r.Common), want) {
			t.Fatalf("from %s: %v, with %v common", c.of, r.Paths, r.Common)
		}
		checkClose(t, "P(know)", r.Probability, math.Pow(0.9, c.fallible), 1e-12)
		checkClose(t, "the path's probability", r.Chains[0].Probability, r.Probability, 1e-12)
	}
}

// everyRoute lists the steps of each minpath by plain recursion over the definition.
func everyRoute(m *model.Model, steps []string, at string) (routes []string) {
	a := &m.Architectures[0]
	here := steps[len(steps)-1]
	if here == at {
		return []string{strings.Join(steps, " ")}
	}
	for _, c := range a.Connectors {
		barred := model.AliveWatch
		if len(steps) == 1 {
			barred = model.Notify
		}
		var host string
		if task := m.Task(c.To); task != nil {
			host = task.Processor
		} else {
			host = model.Find(slices.Concat(a.Agents, a.Managers), c.To).Processor
		}
		if c.From == here && c.Type != barred && host != steps[0] && !slices.Contains(steps, c.To) {
			routes = append(routes, everyRoute(m, append(slices.Clip(steps), c.Name, c.To), at)...)
		}
	}
	return routes
}

func TestMinpathsMatchPlainRecursion(t *testing.T) {
	several := 0
	for seed := range uint64(12) {
		m := modeltest.Random(seed)
		for _, of := range partsOf(m, model.Perfect, model.KindTask, model.KindProcessor) {
			for _, at := range partsOf(m, model.Perfect, model.KindTask) {
				r := must(Minpaths(t.Context(), m, of, at, Options{Top: All}))(t)
				if r.Always != "" {
					continue
				}
				var got []string
				for _, chain := range r.Chains {
					got = append(got, strings.Join(refNames(chain.Steps), " "))
				}
				if want := everyRoute(m, []string{of}, at); !sameSet(got, want) {
					t.Fatalf("seed %d, %s to %s: got %q, want %q", seed, of, at, got, want)
				}
				wantOrderAndCommon(t, r)
				several += min(len(got)/2, 1)
			}
		}
	}
	if several < 20 {
		t.Errorf("only %d pairs had several paths", several)
	}
}

func wantOrderAndCommon(t *testing.T, r *MinpathsResult) {
	t.Helper()
	if !slices.IsSortedFunc(r.Chains, func(a, b Chain) int { return len(a.Steps) - len(b.Steps) }) {
		t.Errorf("the paths are not shortest first: %v", r.Paths)
	}
	var common []string
	for i, path := range r.Paths {
		if i == 0 {
			common = slices.Clone(path)
		}
		common = slices.DeleteFunc(common, func(part string) bool { return !slices.Contains(path, part) })
	}
	if !sameSet(refNames(r.Common), common) {
		t.Errorf("on every path: got %v, want %v", r.Common, common)
	}
}

func TestMinpathsThroughAMeshComeLazily(t *testing.T) {
	const n = 16 // some 2e11 paths
	text := "processors: {p: {}, q: {failure: 0.5}}\ntasks:\n  U: {processor: p, users: 1, entries: {u: {calls: {s: 1}}}}\n" +
		"  S: {processor: q, entries: {e: {demand: 1}}}\nservices: {s: [e]}\narchitectures:\n  mesh:\n    managers:\n"
	links := "    connectors:\n      first: {type: alive-watch, from: q, to: m0}\n      last: {type: notify, from: m1, to: U}\n"
	for i := range n {
		text += fmt.Sprintf("      m%d: {processor: p, failure: 0.1}\n", i)
		for j := range n {
			if i != j && (i != 0 || j != 1) {
				links += fmt.Sprintf("      c%d-%d: {type: notify, from: m%[1]d, to: m%[2]d}\n", i, j)
			}
		}
	}
	r := must(Minpaths(t.Context(), parsed(t, text+links), "q", "U", Options{}))(t)
	if len(r.Paths) != 1000 || !r.More || !sameSet(refNames(r.Common), strings.Fields("first m0 m1 last U p")) {
		t.Errorf("%d paths, more: %v, common: %v", len(r.Paths), r.More, r.Common)
	}
	checkClose(t, "P(know)", r.Probability, 0.81*(1-math.Pow(0.1, n-2)), 1e-12)
}

func TestMinpathsWhereNoneIsNeededOrPossible(t *testing.T) {
	m := paperModel(t)
	for _, c := range [][3]string{{"AppA", "AppA"}, {"proc1", "AppA"}, {"procB", "AppA"}, {"proc3", "AppA", "perfect"}} {
		r := must(Minpaths(t.Context(), m, c[0], c[1], under(c[2])))(t)
		if r.Probability != 1 || r.Always == "" || len(r.Paths) != 1 || r.Paths[0] == nil || len(r.Paths[0]) != 0 {
			t.Errorf("%v: %+v", c, r)
		}
	}
	for want, ends := range map[string][2]string{`did you mean "Server1"`: {"server1", "AppA"}, "starts at": {"c1", "AppA"}, "ends at": {"AppA", "proc3"}} {
		if _, err := Minpaths(t.Context(), m, ends[0], ends[1], Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", ends, err, want)
		}
	}
}
