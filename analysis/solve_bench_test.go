package analysis

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"mama/model"
)

// BenchmarkSolveBesideLQNS solves a network of 40 services. The time of lqns is
// CPU time, less the time of reading the file without solving it.
func BenchmarkSolveBesideLQNS(b *testing.B) {
	const file = "testdata/shop-40.lqn"
	b.Run("mama", func(b *testing.B) {
		m := must(model.Load(file))(b)
		for b.Loop() {
			must(Solve(b.Context(), m, nil, Options{}))(b)
		}
	})
	b.Run("lqns", func(b *testing.B) {
		if _, err := exec.LookPath("lqns"); err != nil {
			b.Skip("lqns is not on the PATH")
		}
		run := func(flags ...string) time.Duration {
			cmd := exec.Command("lqns", append(flags, "-o", filepath.Join(b.TempDir(), "out"), file)...)
			if out, err := cmd.CombinedOutput(); err != nil {
				b.Fatalf("%v\n%s", err, out)
			}
			return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		}
		var spent time.Duration
		for b.Loop() {
			spent += run() - run("--no-execute")
		}
		b.ReportMetric(float64(spent)/float64(b.N), "ns/op")
	})
}
