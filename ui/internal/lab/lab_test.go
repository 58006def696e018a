//go:build lab && linux

package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestALossIsToldFromAShareThatGoesOn(t *testing.T) {
	// Everything fails for 3 s, and then one request in four for good.
	struck := time.Now()
	fs := failures{{sent: struck.Add(-time.Minute), ended: struck.Add(-time.Minute)}}
	for i := range int(20 * sec / interval) {
		sent := struck.Add(time.Duration(i) * interval)
		if sent.Sub(struck) < 3*sec || i%4 == 0 {
			fs = append(fs, failure{sent: sent, ended: sent.Add(ms)})
		}
	}
	got := fs.outcome(struck, struck.Add(10*sec), 6*sec)
	if math.Abs(got.lost-3*0.75) > 1e-9 || got.failing != 0.25 || fs.endedBefore(struck) != 1 {
		t.Errorf("%+v, and %d before the fault", got, fs.endedBefore(struck))
	}
}

func TestAgreement(t *testing.T) {
	for _, c := range []struct {
		predicted outcome
		measured  outcome
		agrees    bool
	}{
		{outcome{lost: 10}, outcome{lost: 11.9}, true},
		{outcome{lost: 10}, outcome{lost: 7.9}, false},
		{outcome{}, outcome{lost: 0.25}, true},
		{outcome{}, outcome{lost: 0.35}, false},
		{outcome{lost: 10}, outcome{lost: 10, failing: 0.05}, false},
		{outcome{failing: 0.5}, outcome{failing: 0.45}, true},
		{outcome{failing: 0.1}, outcome{failing: 0.25}, false},
		{outcome{failing: 1}, outcome{}, false},
	} {
		if c.measured.agreesWith(c.predicted) != c.agrees {
			t.Errorf("%+v", c)
		}
	}
}

func TestABrokenRunIsAMiss(t *testing.T) {
	broken := &row{experiment: experiments[0], runs: []run{{}, {err: errors.New("no server")}}}
	var table strings.Builder
	if err := report(&table, []*row{broken}); err == nil || !strings.Contains(table.String(), "0 of 1") {
		t.Errorf("%v:\n%s", err, &table)
	}
}

func TestUntilPhase(t *testing.T) {
	if got := untilPhase(9*sec, 4*sec, 0.5); got != sec {
		t.Errorf("within the period: %v", got)
	}
	if got := untilPhase(11*sec, 4*sec, 0.5); got != 3*sec {
		t.Errorf("in the next period: %v", got)
	}
}

func TestAFaultReachesOneServerWithItsOrphans(t *testing.T) {
	if err := adoptOrphans(); err != nil {
		t.Fatal(err)
	}
	r, err := newRig()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := r.close(); err != nil {
			t.Error(err)
		}
		awaitStates(t, r, "Web.10", "")
	})
	for _, server := range []string{"Web.1", "Web.10"} {
		if err := r.start(server, "", "dash", "-c", "(sleep 60 &); exec sleep 60"); err != nil {
			t.Fatal(err)
		}
		awaitStates(t, r, server, "SS")
	}
	outsider := exec.CommandContext(t.Context(), "sleep", "60")
	if err := outsider.Start(); err != nil {
		t.Fatal(err)
	}

	if err := r.hang("Web.1"); err != nil {
		t.Fatal(err)
	}
	awaitStates(t, r, "Web.1", "TT")
	if err := r.crash("Web.1"); err != nil {
		t.Fatal(err)
	}
	awaitStates(t, r, "Web.1", "")
	awaitStates(t, r, "Web.10", "SS")
	if got := stateOf(outsider.Process.Pid); got != "S" {
		t.Errorf("a process outside the rig is in state %q", got)
	}
	if r.crash("Web.1") == nil {
		t.Error("crashed a server that has no process")
	}
}

// awaitStates waits until a server's processes are in the wanted states, a letter each, as ps gives them.
func awaitStates(t *testing.T, r *rig, server, want string) {
	t.Helper()
	err := r.await(context.Background(), server+" to be "+want, func(context.Context) error {
		var states strings.Builder
		for _, pid := range descendants(os.Getpid()) {
			if worksIn(pid, []string{r.folder(server)}) {
				states.WriteString(stateOf(pid))
			}
		}
		if states.String() != want {
			return fmt.Errorf("it is %s", &states)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func stateOf(pid int) string {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, fields, _ := strings.Cut(string(stat), ") ")
	state, _, _ := strings.Cut(fields, " ")
	return state
}
