package analysis

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"mama/analysis/internal/modeltest"
	"mama/model"
)

type namedModel struct {
	name  string
	model *model.Model
}

// benchmarkFile analyzes a model from its text, as the command does.
func benchmarkFile(b *testing.B, m *model.Model, opts Options) (r *Result) {
	b.Helper()
	text := m.Marshal()
	b.ReportAllocs()
	for b.Loop() {
		r = analyze(b, must(model.Parse("bench.mama.yaml", text))(b), opts)
	}
	return r
}

func BenchmarkAnalyze(b *testing.B) {
	for _, c := range []namedModel{
		{"cells-100", modeltest.Cells(100, 0.01).Redundant(2)},
		{"cells-1000", modeltest.Cells(1000, 0.01).Redundant(2)},
		{"cells-100-hierarchy", modeltest.Cells(100, 0.01).Hierarchy(13, 2)},
		{"mesh-16", modeltest.Cells(1, 0.05).Mesh(16, false)},
		{"mesh-6-lossy", modeltest.Cells(1, 0.05).Mesh(6, true)},
		{"mesh-12-lossy", modeltest.Cells(1, 0.05).Mesh(12, true)},
		{"ring-12", modeltest.Cells(1, 0.01).Ring(12)},
		{"ring-30", modeltest.Cells(1, 0.01).Ring(30)},
		{"tiers-10", modeltest.Tiers(10, 0.002).Redundant(2)},
		{"tiers-30", modeltest.Tiers(30, 0.002).Redundant(2)},
		{"shop-12", modeltest.Shop(12, 0, 0.001, 1).Redundant(3)},
		{"shop-40", modeltest.Shop(40, 0, 0.001, 1).Redundant(3)},
		{"shop-40-packed", modeltest.Shop(40, 8, 0.001, 1).Redundant(3)},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := benchmarkFile(b, c.model, Options{})
			b.ReportMetric(float64(r.Parts), "parts")
			b.ReportMetric(float64(r.Samples), "samples")
		})
	}
}

func BenchmarkRank(b *testing.B) {
	m := modeltest.Shop(40, 0, 0.001, 1).Redundant(3)
	for b.Loop() {
		must(Rank(b.Context(), m, Options{}))(b)
	}
}

func BenchmarkCutSets(b *testing.B) {
	m := modeltest.Shop(40, 0, 0.001, 1).Redundant(3)
	for b.Loop() {
		must(CutSets(b.Context(), m, "Users0", 4, Options{}))(b)
	}
}

func BenchmarkChangeOfProbability(b *testing.B) {
	m, cache, q := modeltest.Shop(40, 0, 0.001, 1).Redundant(3), new(Cache), 0.001
	analyze(b, m, Options{Cache: cache})
	for b.Loop() {
		q *= 0.9999
		analyze(b, m, Options{Cache: cache, Set: map[string]float64{"q": q}})
	}
}

// BenchmarkBesideSCRAM times every probability of a model against SCRAM's for one group.
func BenchmarkBesideSCRAM(b *testing.B) {
	for _, c := range []namedModel{
		{"ring-12", modeltest.Cells(1, 0.01).Ring(12)},
		{"tiers-10", modeltest.Tiers(10, 0.002).Redundant(2)},
		{"shop-40-packed", modeltest.Shop(40, 8, 0.001, 1).Redundant(3)},
	} {
		b.Run(c.name, func(b *testing.B) {
			needSCRAM(b)
			r := benchmarkFile(b, c.model, Options{Solver: NoSolver})
			ours := b.Elapsed() / time.Duration(b.N)
			p, theirs := scram(b, must(FaultTree(b.Context(), c.model, r.Groups[0], Options{}))(b))
			checkClose(b, "SCRAM's probability", p, r.Users[r.Groups[0]].Unavailability, scramDigits)
			b.ReportMetric(theirs.Seconds()*1000, "scram-ms")
			b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster")
		})
	}
}

// scramDigits is the relative precision that SCRAM prints.
const scramDigits = 1e-5

func needSCRAM(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("scram"); err != nil {
		t.Skip("scram is not on the PATH")
	}
}

// scram returns the probability that SCRAM gives a fault tree, and its processor time.
func scram(t testing.TB, tree []byte) (probability float64, took time.Duration) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "tree.xml")
	if err := os.WriteFile(path, tree, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "scram", "--bdd", "--probability", "true", "-l", "1", path)
	report, err := cmd.CombinedOutput()
	_, figure, _ := bytes.Cut(report, []byte(` probability="`))
	if _, scanErr := fmt.Sscan(string(bytes.Replace(figure, []byte(`"`), []byte(" "), 1)), &probability); err != nil || scanErr != nil {
		t.Fatalf("scram: %v, %v\n%s", err, scanErr, report)
	}
	return probability, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}
