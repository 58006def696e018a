//go:build lab && linux

package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"mama/analysis"
	"mama/assets"
	"mama/model"
)

// A setup is one kind of system, with its settings. The servers' configuration and the prediction both come from them.
type setup interface {
	question() question
	// start returns once the servers are ready to fail over.
	start(ctx context.Context, r *rig) (*system, error)
	// period is how often the servers check each other. The runs spread their faults over it.
	period() time.Duration
	// recovery is a generous bound on the time to get over one fault.
	recovery() time.Duration
}

// A system is a setup that is running.
type system struct {
	request request
	// stop takes a server out as an operator would. It is nil where there is no such procedure.
	stop func(ctx context.Context, server string) error
	// awaitBeat, unless nil, returns at the start of a period. Without it, periods count from the start.
	awaitBeat func(ctx context.Context) error
}

// A question is what `mama whatif` is asked, but for the parts that are down.
type question struct {
	example      string
	architecture string
	group        string
	set          []setting
	// unchecked says that the servers have no health check, so the example's is down from the start.
	unchecked bool
}

// A setting is the value of one of an example's parameters.
type setting struct {
	name  string
	value float64
	unit  string
}

func count(name string, n int) setting { return setting{name: name, value: float64(n)} }

func seconds(name string, d time.Duration) setting {
	return setting{name: name, value: d.Seconds(), unit: "s"}
}

func (q question) String() string {
	var set []string
	for _, s := range q.set {
		set = append(set, fmt.Sprintf("%s=%g%s", s.name, s.value, s.unit))
	}
	return strings.Join([]string{q.example, q.architecture, q.group, strings.Join(set, " ")}, " | ")
}

// An experiment fails parts of a setup in turn.
type experiment struct {
	setup setup
	// down is written as for `mama whatif --down`.
	down string
}

func (e experiment) String() string { return fmt.Sprintf("%s | %s", e.setup.question(), e.modelDown()) }

func (e experiment) modelDown() string {
	if e.setup.question().unchecked {
		return "check," + e.down
	}
	return e.down
}

func (e experiment) predict(ctx context.Context) (outcome, error) {
	q := e.setup.question()
	example, found := assets.FindExample(q.example)
	if !found {
		return outcome{}, fmt.Errorf("there is no example %s", q.example)
	}
	m, err := model.Parse(example.FileName(), example.Text)
	if err != nil {
		return outcome{}, err
	}
	options := analysis.Options{Architecture: q.architecture, Solver: analysis.NoSolver, Set: map[string]float64{}}
	for _, s := range q.set {
		options.Set[s.name] = s.value
	}
	result, err := analysis.WhatIf(ctx, m, strings.Split(e.modelDown(), ","), options)
	if err != nil {
		return outcome{}, err
	}
	succeeds, found := result.Succeeds[q.group]
	if !found {
		return outcome{}, fmt.Errorf("the example has no group %s", q.group)
	}
	return outcome{lost: result.Lost[q.group], failing: 1 - succeeds}, nil
}

const (
	// warmUp is how long requests must succeed before the first fault.
	warmUp = 2 * time.Second
	// tail is how long after the recovery the share that still fails is measured.
	tail = 6 * time.Second
)

// perform makes one run on fresh servers. The last fault comes at the given phase, from 0 to 1, of their period.
func (e experiment) perform(ctx context.Context, phase float64) (result outcome, err error) {
	r, err := newRig()
	if err != nil {
		return outcome{}, err
	}
	defer func() { err = errors.Join(err, r.close()) }()
	s, err := e.setup.start(ctx, r)
	if err != nil {
		return outcome{}, err
	}
	beat := time.Now()
	if err := r.await(ctx, "a first request to succeed", s.request); err != nil {
		return outcome{}, err
	}
	l := startLoad(ctx, s.request)
	defer l.finish()
	if err := sleep(ctx, warmUp); err != nil {
		return outcome{}, err
	}

	var struck []time.Time
	for fault := range strings.SplitSeq(e.down, ",") {
		if s.awaitBeat != nil && len(struck) == 0 {
			if err := s.awaitBeat(ctx); err != nil {
				return outcome{}, err
			}
			beat = time.Now()
		}
		if err := sleep(ctx, untilPhase(time.Since(beat), e.setup.period(), phase)); err != nil {
			return outcome{}, err
		}
		struck = append(struck, time.Now())
		if err := strike(ctx, r, s, fault); err != nil {
			return outcome{}, fmt.Errorf("%s: %w", fault, err)
		}
		if err := sleep(ctx, e.setup.recovery()); err != nil {
			return outcome{}, err
		}
	}
	recovered := time.Now()
	if err := sleep(ctx, tail); err != nil {
		return outcome{}, err
	}
	failures := l.finish()
	if early := failures.endedBefore(struck[0]); early > 0 {
		return outcome{}, fmt.Errorf("%d requests failed before any fault", early)
	}
	return failures.outcome(struck[len(struck)-1], recovered, tail), nil
}

// untilPhase is the wait until a clock that has run for elapsed next comes to that phase of its period.
func untilPhase(elapsed, period time.Duration, phase float64) time.Duration {
	offset := time.Duration(phase * float64(period))
	return (offset - elapsed%period + period) % period
}

// strike does to the servers what a name in `--down` does to the model.
func strike(ctx context.Context, r *rig, s *system, fault string) error {
	switch part, kind, _ := strings.Cut(fault, ":"); {
	case kind == "":
		return r.crash(part)
	case kind == "hang":
		return r.hang(part)
	case kind == "stop" && s.stop != nil:
		return s.stop(ctx, part)
	default:
		return errors.New("these servers cannot be failed in that way")
	}
}
