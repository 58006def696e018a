package workspace

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"mama/analysis"
	"mama/model/parallel"
)

// Loop brings background work back to the window's goroutine.
type Loop struct {
	// OnPanic is told, on the window's goroutine, of each fault of mama's own.
	// Until it is set the panic goes on, so that no test can overlook one.
	OnPanic func(*parallel.Panic)
	do      func(func())
	owed    atomic.Int64
}

// NewLoop makes a loop over a function that queues a call for the window's goroutine.
func NewLoop(do func(func())) *Loop {
	return &Loop{do: do, OnPanic: func(fault *parallel.Panic) { panic(fault) }}
}

// notePanic passes an error on to OnPanic, if it is a panic.
func (l *Loop) notePanic(err error) {
	if fault, ok := errors.AsType[*parallel.Panic](err); ok {
		l.OnPanic(fault)
	}
}

// Idle reports whether no job is running and no call is waiting, timers aside.
func (l *Loop) Idle() bool { return l.owed.Load() == 0 }

// Post queues a call. Any goroutine may use it.
func (l *Loop) Post(call func()) {
	l.owed.Add(1)
	l.do(func() {
		defer l.owed.Add(-1)
		l.notePanic(parallel.Guard(func() error {
			call()
			return nil
		}))
	})
}

// inBackground does work on another goroutine, and then calls done on the window's with its error or its panic.
func (l *Loop) inBackground(work func() error, done func(error)) {
	l.owed.Add(1)
	parallel.Go(func() error {
		defer l.owed.Add(-1)
		err := parallel.Guard(work)
		l.Post(func() {
			done(err)
			l.notePanic(err)
		})
		return nil
	})
}

// After makes a call later, unless it is cancelled first.
func (l *Loop) After(delay time.Duration, call func()) (cancel func()) {
	cancelled := false
	timer := time.AfterFunc(delay, func() {
		l.Post(func() {
			if !cancelled {
				call()
			}
		})
	})
	return func() {
		cancelled = true
		timer.Stop()
	}
}

// Job is a line of background work in which each run cancels the one before.
type Job struct {
	// OnChange, unless nil, is called when the job starts, advances or ends.
	OnChange func()
	Progress analysis.Progress
	loop     *Loop
	cancel   context.CancelFunc
}

// NewJob makes a job that is not running.
func (l *Loop) NewJob() *Job { return &Job{loop: l} }

// Running reports whether a run has yet to finish.
func (j *Job) Running() bool { return j.cancel != nil }

// Stop cancels the run, whose result is then never delivered.
func (j *Job) Stop() {
	if j.cancel != nil {
		j.cancel()
		j.cancel = nil
		j.changed()
	}
}

func (j *Job) changed() {
	if j.OnChange != nil {
		j.OnChange()
	}
}

// Work is what a job does. It runs on another goroutine, so it must not touch the window.
type Work[T any] func(ctx context.Context, progress func(analysis.Progress)) (T, error)

// Run starts work in the background, and calls done on the window's goroutine.
func Run[T any](j *Job, work Work[T], done func(T, error)) {
	if j.cancel != nil {
		j.cancel()
	}
	ctx, cancel := context.WithCancel(context.Background())
	j.cancel = cancel
	j.Progress = analysis.Progress{}
	j.changed()
	var result T
	j.loop.inBackground(func() (err error) {
		result, err = work(ctx, j.reporter(ctx))
		return err
	}, func(err error) {
		if ctx.Err() == nil {
			j.Stop()
			done(result, err)
		}
	})
}

// reporter passes on the latest progress after a short wait. So a quick job shows none, a
// chatty one costs little, and one that reports and then works long is seen to be working.
func (j *Job) reporter(ctx context.Context) func(analysis.Progress) {
	const wait = 100 * time.Millisecond
	var waiting atomic.Pointer[analysis.Progress]
	return func(p analysis.Progress) {
		if waiting.Swap(&p) != nil {
			return
		}
		j.loop.After(wait, func() {
			latest := waiting.Swap(nil)
			if ctx.Err() == nil {
				j.Progress = *latest
				j.changed()
			}
		})
	}
}
