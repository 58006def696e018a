// Package parallel starts all of mama's goroutines, so that a panic in one
// becomes an error and cannot end the program with a drawing unsaved.
//
// It stands under model because every other folder may import that one.
package parallel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Panic is a fault of mama's own, caught as an error.
type Panic struct {
	Value any    // what was given to panic
	Stack string // of the goroutine that panicked
}

func (p *Panic) Error() string {
	return fmt.Sprintf("mama met a fault of its own, and the model is unharmed: %v\n\n%s", p.Value, p.Stack)
}

// Summary words any error, and leaves out the stack of a panic.
func Summary(err error) string {
	if fault, ok := errors.AsType[*Panic](err); ok {
		return strings.Replace(err.Error(), "\n\n"+fault.Stack, "", 1)
	}
	return err.Error()
}

// Guard does work on the caller's goroutine, and returns its error, or its panic as a [*Panic].
func Guard(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &Panic{Value: value, Stack: string(debug.Stack())}
		}
	}()
	return work()
}

// Go starts work in the background. The channel gets what [Guard] returns, and need not be read.
func Go(work func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- Guard(work) }()
	return result
}

// Workers is how many workers [Each] uses for a number of jobs.
func Workers(jobs int) int { return min(runtime.GOMAXPROCS(0), jobs) }

// Each does the jobs numbered from 0 on every core, starting them in order. A worker's number
// is below Workers(jobs), and it does one job at a time, so it may keep scratch space.
//
// No job starts after one has failed or the context has ended. The error is the context's,
// or else comes from the failed job with the lowest number, so it does not depend on timing.
func Each(ctx context.Context, jobs int, do func(worker, job int) error) error {
	var (
		running sync.WaitGroup
		started atomic.Int64
		failed  atomic.Bool
	)
	failures := make([]error, jobs)
	for worker := range Workers(jobs) {
		running.Go(func() {
			for !failed.Load() && ctx.Err() == nil {
				job := int(started.Add(1)) - 1
				if job >= jobs {
					return
				}
				failures[job] = Guard(func() error { return do(worker, job) })
				if failures[job] != nil {
					failed.Store(true)
				}
			}
		})
	}
	running.Wait()
	return cmp.Or(ctx.Err(), cmp.Or(failures...))
}

// Group runs work that is found along the way, on every core.
type Group struct{ workers *errgroup.Group }

// NewGroup makes a group, and a context that ends at the group's first failure.
func NewGroup(ctx context.Context) (*Group, context.Context) {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	return &Group{workers}, ctx
}

// Go waits for a free core, and starts work on it.
func (g *Group) Go(work func() error) {
	g.workers.Go(func() error { return Guard(work) })
}

// Wait returns the first failure, once all the work has ended.
func (g *Group) Wait() error { return g.workers.Wait() }
