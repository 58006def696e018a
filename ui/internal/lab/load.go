//go:build lab && linux

package main

import (
	"context"
	"sync"
	"time"
)

const (
	// interval is the time between requests, which are sent whether or not the earlier ones were answered.
	interval = 50 * time.Millisecond
	// timeout is how long a client waits for one try.
	timeout = 2 * time.Second
	// pause is the time between the tries of a patient client.
	pause = 100 * time.Millisecond
)

// A request is one call by a client. It gives up by itself.
type request func(ctx context.Context) error

// withPatience gives each try the clients' timeout, and starts new tries for as long as their patience lasts.
func withPatience(patience time.Duration, try request) request {
	return func(ctx context.Context) error {
		deadline := time.Now().Add(patience)
		for {
			limited, cancel := context.WithTimeout(ctx, timeout)
			err := try(limited)
			cancel()
			if err == nil || time.Until(deadline) < pause || sleep(ctx, pause) != nil {
				return err
			}
		}
	}
}

// A failure is a request that got no good answer.
type failure struct{ sent, ended time.Time }

type failures []failure

// A load sends requests at a steady rate, and notes those that fail.
type load struct {
	stopSending context.CancelFunc
	pending     sync.WaitGroup
	mutex       sync.Mutex
	failures    failures
}

func startLoad(ctx context.Context, send request) *load {
	sending, stop := context.WithCancel(ctx)
	l := &load{stopSending: stop}
	l.pending.Go(func() {
		// Each request has its own time, so a late one does not thin out the rest.
		for due := time.Now(); sleep(sending, time.Until(due)) == nil; due = due.Add(interval) {
			l.pending.Go(func() {
				if send(ctx) != nil {
					l.note(failure{sent: due, ended: time.Now()})
				}
			})
		}
	})
	return l
}

func (l *load) note(f failure) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.failures = append(l.failures, f)
}

// finish stops sending, and waits for the last answers.
func (l *load) finish() failures {
	l.stopSending()
	l.pending.Wait()
	return l.failures
}

func (fs failures) endedBefore(t time.Time) int {
	n := 0
	for _, f := range fs {
		if f.ended.Before(t) {
			n++
		}
	}
	return n
}

// outcome splits the failures since a fault into a share that goes on after the recovery, and a loss beyond that share.
func (fs failures) outcome(struck, recovered time.Time, tail time.Duration) outcome {
	var during, after time.Duration
	for _, f := range fs {
		switch {
		case f.ended.Before(struck):
		case f.sent.Before(recovered):
			during += interval
		case f.sent.Before(recovered.Add(tail)):
			after += interval
		}
	}
	failing := after.Seconds() / tail.Seconds()
	return outcome{lost: during.Seconds() - failing*recovered.Sub(struck).Seconds(), failing: failing}
}
