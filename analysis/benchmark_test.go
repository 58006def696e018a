//go:build unix

package analysis

import (
	"fmt"
	"runtime"
	"syscall"
	"testing"
	"time"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

type namedModel struct {
	name  string
	model *model.Model
}

// loopOnCPU runs a benchmark, and also reports the processor time of one run over
// all cores, which other programs disturb less than they do the clock.
func loopOnCPU(b *testing.B, run func()) time.Duration {
	b.Helper()
	used := func() time.Duration {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			b.Fatal(err)
		}
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	runtime.GC()
	b.ReportAllocs()
	before := used()
	for b.Loop() {
		run()
	}
	each := (used() - before) / time.Duration(b.N)
	b.ReportMetric(each.Seconds()*1000, "cpu-ms/op")
	return each
}

// benchmarkFile analyzes a model from its text, as the command does.
func benchmarkFile(b *testing.B, m *model.Model, opts Options) (r *Result, cpu time.Duration) {
	b.Helper()
	text := m.Marshal()
	cpu = loopOnCPU(b, func() { r = analyze(b, must(model.Parse("bench.mama.yaml", text))(b), opts) })
	return r, cpu
}

func BenchmarkAnalyze(b *testing.B) {
	for _, c := range []namedModel{
		{"cells-100", modeltest.Cells(100, 0.01).Redundant(2)},
		{"cells-1000", modeltest.Cells(1000, 0.01).Redundant(2)},
		{"cells-100-hierarchy", modeltest.Cells(100, 0.01).Hierarchy(13, 2)},
		{"mesh-16", modeltest.Cells(1, 0.05).Mesh(16, false)},
		{"mesh-6-lossy", modeltest.Cells(1, 0.05).Mesh(6, true)},
		{"mesh-8-lossy", modeltest.Cells(1, 0.05).Mesh(8, true)},
		{"mesh-12-lossy", modeltest.Cells(1, 0.05).Mesh(12, true)},
		{"ring-12", modeltest.Cells(1, 0.01).Ring(12)},
		{"ring-30", modeltest.Cells(1, 0.01).Ring(30)},
		{"tiers-10", modeltest.Tiers(10, 0.002).Redundant(2)},
		{"tiers-30", modeltest.Tiers(30, 0.002).Redundant(2)},
		{"tiers-100", modeltest.Tiers(100, 0.002).Redundant(2)},
		{"shop-12", modeltest.Shop(12, 0, 0.001, 1).Redundant(3)},
		{"shop-40", modeltest.Shop(40, 0, 0.001, 1).Redundant(3)},
		{"shop-40-packed", modeltest.Shop(40, 8, 0.001, 1).Redundant(3)},
		{"cluster-12", modeltest.Cluster(12, 3, 1)},
		{"cluster-20", modeltest.Cluster(20, 6, 1)},
		{"cluster-40", modeltest.Cluster(40, 12, 1)},
		{"cluster-100", modeltest.Cluster(100, 30, 1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			r, _ := benchmarkFile(b, c.model, Options{})
			b.ReportMetric(float64(r.Parts), "parts")
			b.ReportMetric(float64(r.Samples), "samples")
		})
	}
}

func BenchmarkRank(b *testing.B) {
	m := modeltest.Shop(40, 0, 0.001, 1).Redundant(3)
	loopOnCPU(b, func() { must(Rank(b.Context(), m, Options{}))(b) })
}

func BenchmarkCutSets(b *testing.B) {
	m := modeltest.Shop(40, 0, 0.001, 1).Redundant(3)
	loopOnCPU(b, func() { must(CutSets(b.Context(), m, "Users0", 4, Options{}))(b) })
}

func BenchmarkChangeOfProbability(b *testing.B) {
	m := modeltest.Shop(40, 0, 0.001, 1).Redundant(3)
	cache := new(Cache)
	q := 0.001
	analyze(b, m, Options{Cache: cache})
	loopOnCPU(b, func() {
		q *= 0.9999
		analyze(b, m, Options{Cache: cache, Set: map[string]float64{"q": q}})
	})
}

// BenchmarkEditOfACluster times what follows an edit that changes every queueing network, and one that changes the diagrams.
func BenchmarkEditOfACluster(b *testing.B) {
	for name, edit := range map[string]func(m *model.Model, n int){
		"demand": func(m *model.Model, n int) { m.Task("Svc3").Entries[0].Demand = model.NumberOf(1e-3 + 1e-6*float64(n)) },
		"wiring": func(m *model.Model, n int) {
			m.Zones = append(m.Zones, model.Zone{Name: fmt.Sprint("rack", n)})
			m.Task("Svc3").Zones = []string{fmt.Sprint("rack", n)}
		},
	} {
		b.Run(name, func(b *testing.B) {
			m := modeltest.Cluster(12, 3, 1)
			cache := new(Cache)
			edits := 0
			analyze(b, m, Options{Cache: cache})
			loopOnCPU(b, func() {
				edits++
				edit(m, edits)
				analyze(b, m, Options{Cache: cache})
			})
		})
	}
}

func BenchmarkForecast(b *testing.B) {
	cluster := modeltest.Cluster(40, 12, 1)
	cluster.Task("Visitors").Objective.Availability = model.Number{Text: "99.93%"} // met about every other month, which takes the most windows
	for _, c := range []namedModel{{"postgres", exampleModel(b, "postgres")}, {"cluster-40", cluster}} {
		b.Run(c.name, func(b *testing.B) {
			loopOnCPU(b, func() { must(Forecast(b.Context(), c.model, Options{}))(b) })
		})
	}
}

// BenchmarkBesideSCRAM times every probability of a model against SCRAM's for the first
// group, and for all groups in turn.
func BenchmarkBesideSCRAM(b *testing.B) {
	for _, c := range []namedModel{
		{"ring-12", modeltest.Cells(1, 0.01).Ring(12)},
		{"tiers-10", modeltest.Tiers(10, 0.002).Redundant(2)},
		{"shop-40-packed", modeltest.Shop(40, 8, 0.001, 1).Redundant(3)},
	} {
		b.Run(c.name, func(b *testing.B) {
			needSCRAM(b)
			r, ours := benchmarkFile(b, c.model, Options{Solver: NoSolver})
			var theirs time.Duration
			for i, group := range r.Groups {
				p, took := scram(b, must(FaultTree(b.Context(), c.model, group, Options{}))(b))
				checkClose(b, "SCRAM's probability", p, r.Users[group].Unavailability, scramDigits)
				theirs += took
				if i == 0 {
					b.ReportMetric(took.Seconds()*1000, "scram-cpu-ms")
					b.ReportMetric(took.Seconds()/ours.Seconds(), "times-faster")
				}
			}
			b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster-for-all")
		})
	}
}

// BenchmarkSweepOfDesigns times 200 designs of a cluster, each under its architecture and under
// perfect knowledge. In "structures" no two share their diagrams or their queueing networks.
func BenchmarkSweepOfDesigns(b *testing.B) {
	axis := func(name string, values ...float64) Axis { return Axis{Parameter: name, Values: values} }
	for name, axes := range map[string][]Axis{
		"mixed": {
			axis("node.replicas", 2, 3, 4, 5, 6), axis("master.replicas", 1, 3), axis("Svc0.replicas", 2, 3), axis("node.cores", 2, 4), axis("Svc0.mttr", 30, 60, 120, 240, 480),
		},
		"structures": {axis("node.replicas", 2, 3, 4, 5, 6), axis("Svc0.replicas", 2, 3, 4, 5, 6), axis("Svc1.replicas", 2, 3, 4, 5), axis("Svc2.replicas", 2, 3)},
	} {
		b.Run(name, func(b *testing.B) {
			m := modeltest.Cluster(12, 3, 1)
			loopOnCPU(b, func() { must(Sweep(b.Context(), m, axes, Options{}))(b) })
		})
	}
}

func BenchmarkSensitivity(b *testing.B) {
	m := modeltest.Cluster(12, 3, 1)
	loopOnCPU(b, func() { must(Sensitivity(b.Context(), m, nil, Options{}))(b) })
}

func BenchmarkAdviseOneStep(b *testing.B) {
	for _, c := range []struct {
		name  string
		model *model.Model
	}{
		{"two-tier", paperModel(b)},
		{"kubernetes", exampleModel(b, "kubernetes")},
		{"cluster-12", modeltest.Cluster(12, 3, 1)},
		{"shop-40", modeltest.Shop(40, 0, 0.001, 1).Redundant(3)},
	} {
		b.Run(c.name, func(b *testing.B) {
			loopOnCPU(b, func() { must(Advise(b.Context(), c.model, Brief{}, Options{}))(b) })
		})
	}
}
