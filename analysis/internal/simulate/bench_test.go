//go:build unix

package simulate

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// BenchmarkSimulatedTime measures simulated seconds for each second of CPU time,
// and the same for lqsim when that is on the PATH.
func BenchmarkSimulatedTime(b *testing.B) {
	files, err := filepath.Glob("testdata/*.lqn*")
	if err != nil {
		b.Fatal(err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			b.Fatal(err)
		}
		n := network(b, string(text))
		b.Run(filepath.Base(file)+"/mama", func(b *testing.B) {
			m := newMachine(n, newTimeScales(n), 0, 0)
			before := cpuTime(b)
			for b.Loop() {
				m.run(chunk)
			}
			b.ReportMetric(m.now/(cpuTime(b)-before).Seconds(), "simulated-s/s")
		})
		b.Run(filepath.Base(file)+"/lqsim", func(b *testing.B) {
			m := newMachine(n, newTimeScales(n), 0, 0)
			m.run(2e6) // long enough that lqsim's start-up does not count
			benchmarkLqsim(b, file, m.now)
		})
	}
}

func benchmarkLqsim(b *testing.B, file string, length float64) {
	if _, err := exec.LookPath("lqsim"); err != nil {
		b.Skip("lqsim is not on the PATH")
	}
	simulated := 0.0
	spent := 0.0
	for b.Loop() {
		cmd := exec.Command("lqsim", "-S", "1", "-B", fmt.Sprintf("1,%.0f", length), "-o", filepath.Join(b.TempDir(), "out"), file)
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		simulated += length
		spent += (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	b.ReportMetric(simulated/spent, "simulated-s/s")
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
