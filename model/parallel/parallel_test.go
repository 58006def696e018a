package parallel

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
)

func faultyWork() error { panic("out of order") }

func TestAPanicBecomesAnErrorWithItsStack(t *testing.T) {
	group, _ := NewGroup(t.Context())
	group.Go(faultyWork)
	for name, err := range map[string]error{
		"Guard": Guard(faultyWork),
		"Go":    <-Go(faultyWork),
		"Each":  Each(t.Context(), 5, func(int, int) error { return faultyWork() }),
		"Group": group.Wait(),
	} {
		var fault *Panic
		if !errors.As(err, &fault) || fault.Value != "out of order" || !strings.Contains(err.Error(), "parallel.faultyWork") {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestEachDoesEveryJobOnceAndAWorkerOneAtATime(t *testing.T) {
	const jobs = 1000
	done := make([]atomic.Int32, jobs)
	busy := make([]atomic.Bool, Workers(jobs))
	err := Each(t.Context(), jobs, func(worker, job int) error {
		if busy[worker].Swap(true) {
			return fmt.Errorf("worker %d has two jobs", worker)
		}
		defer busy[worker].Store(false)
		done[job].Add(1)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for job := range done {
		if n := done[job].Load(); n != 1 {
			t.Errorf("job %d was done %d times", job, n)
		}
	}
}

func TestEachGivesTheEarliestFailureAndStops(t *testing.T) {
	const jobs, firstBad = 1000, 7
	var started atomic.Int32
	err := Each(t.Context(), jobs, func(_, job int) error {
		started.Add(1)
		if job >= firstBad {
			return fmt.Errorf("job %d", job)
		}
		return nil
	})
	if err == nil || err.Error() != "job 7" || int(started.Load()) > firstBad+Workers(jobs) {
		t.Errorf("%v, after %d jobs", err, started.Load())
	}
}

func TestEachStartsNothingOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := Each(ctx, 3, func(int, int) error {
		t.Error("a job started")
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
