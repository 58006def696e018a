//go:build lab && linux

package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

const (
	// A measurement agrees when it is within this share of the prediction, or within the slack.
	tolerance    = 0.2
	lostSlack    = 0.3 // seconds
	failingSlack = 0.02
	// target is the share of the experiments that must agree.
	target = 0.9
)

// An outcome is what the last fault of an experiment costs.
type outcome struct {
	lost    float64 // seconds' worth of requests, until the recovery
	failing float64 // the share of requests that still fail after it
}

// recovers says that requests stop failing. Where they do not, the share is what matters.
func (o outcome) recovers() bool { return o.failing <= failingSlack }

func (o outcome) String() string {
	if o.recovers() {
		return fmt.Sprintf("%.2f s", max(0, o.lost))
	}
	return fmt.Sprintf("%.0f%%", 100*o.failing)
}

func (o outcome) agreesWith(predicted outcome) bool {
	if !near(o.failing, predicted.failing, failingSlack) {
		return false
	}
	return !predicted.recovers() || near(o.lost, predicted.lost, lostSlack)
}

func near(measured, predicted, slack float64) bool {
	return math.Abs(measured-predicted) <= max(tolerance*predicted, slack)
}

// A run is one measurement, or the reason why the servers gave none.
type run struct {
	outcome outcome
	err     error
}

func (r run) String() string {
	if r.err != nil {
		return r.err.Error()
	}
	return r.outcome.String()
}

// A row is an experiment with its results.
type row struct {
	experiment
	predicted outcome
	runs      []run
}

// complete says that every run gave a measurement. The mean of the others would favor some phases.
func (r *row) complete() bool {
	return !slices.ContainsFunc(r.runs, func(each run) bool { return each.err != nil })
}

func (r *row) mean() outcome {
	var mean outcome
	for _, each := range r.runs {
		mean.lost += each.outcome.lost / float64(len(r.runs))
		mean.failing += each.outcome.failing / float64(len(r.runs))
	}
	return mean
}

// report prints the table in Markdown, and fails if too few of its rows agree.
func report(w io.Writer, rows []*row) error {
	var text strings.Builder
	text.WriteString("| example | architecture | group | `--set` | `--down` | predicted | measured | |\n")
	text.WriteString("|---|---|---|---|---|--:|--:|---|\n")
	agreed := 0
	for _, r := range rows {
		measured := r.mean().String()
		verdict := "**miss**"
		if !r.complete() {
			measured = "a run broke"
		} else if r.mean().agreesWith(r.predicted) {
			verdict = "ok"
			agreed++
		}
		fmt.Fprintf(&text, "| %s | %s | %s | %s |\n", r.experiment, r.predicted, measured, verdict)
	}
	fmt.Fprintf(&text, "\n%d of %d experiments are within %g%% (or %g s) of the prediction.\n", agreed, len(rows), 100*tolerance, lostSlack)
	if _, err := io.WriteString(w, text.String()); err != nil {
		return err
	}
	if float64(agreed) < target*float64(len(rows)) {
		return fmt.Errorf("fewer than %g%% of the experiments agree", 100*target)
	}
	return nil
}
