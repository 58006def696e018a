//go:build lab && linux

// Lab holds mama's predictions to running servers. It starts each experiment's servers on loopback, sends
// them requests, crashes, hangs or drains them, and prints what was lost beside what the examples predicted.
// Run it with `make lab`; docs/lab.md gives the method.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// sideBySide is how many runs go on at once. Each is mostly idle, and two cores carry this many.
	sideBySide = 16
	// timeLimit bounds the whole lab, at about twice what it takes.
	timeLimit = 25 * time.Minute
)

func main() {
	only := flag.String("only", "", "run the experiments whose rows match this regular expression")
	runs := flag.Int("runs", 4, "runs of each experiment")
	flag.Parse()
	log.SetFlags(log.Ltime)
	if err := lab(*only, *runs); err != nil {
		log.Fatal(err)
	}
}

func lab(only string, runs int) error {
	rows, err := chooseRows(only, runs)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // or a closed output would end the lab before its servers
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()

	for _, r := range rows {
		if r.predicted, err = r.predict(ctx); err != nil {
			return fmt.Errorf("%s: %w", r.experiment, err)
		}
		log.Printf("predicted %s: %s", r.experiment, r.predicted)
	}
	if err := errors.Join(leaveRoot(), adoptOrphans()); err != nil {
		return err
	}
	if err := measure(ctx, rows); err != nil {
		return err
	}
	return report(os.Stdout, rows)
}

func chooseRows(only string, runs int) ([]*row, error) {
	pattern, err := regexp.Compile(only)
	if err != nil {
		return nil, fmt.Errorf("-only: %w", err)
	}
	if runs < 1 {
		return nil, errors.New("-runs must be at least 1")
	}
	var rows []*row
	for _, e := range experiments {
		if pattern.MatchString(e.String()) {
			rows = append(rows, &row{experiment: e, runs: make([]run, runs)})
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("no experiment matches %q", only)
	}
	return rows, nil
}

// measure makes every row's first run, then its second, and so on, so that a busy minute spoils no one row.
func measure(ctx context.Context, rows []*row) error {
	// The slowest go first, or the lab would end by waiting for them alone.
	rows = slices.Clone(rows)
	slices.SortStableFunc(rows, func(a, b *row) int { return cmp.Compare(b.setup.recovery(), a.setup.recovery()) })

	var group errgroup.Group
	group.SetLimit(sideBySide)
	runs := len(rows[0].runs)
	for i := range runs {
		phase := (float64(i) + 0.5) / float64(runs)
		for _, r := range rows {
			group.Go(func() error {
				if ctx.Err() != nil {
					return ctx.Err()
				}
				r.runs[i].outcome, r.runs[i].err = r.perform(ctx, phase)
				if ctx.Err() == nil {
					log.Printf("run %d of %s: %s", i+1, r.experiment, r.runs[i])
				}
				return ctx.Err()
			})
		}
	}
	if group.Wait() != nil {
		return context.Cause(ctx)
	}
	return nil
}

// sleep waits for the duration, or until the lab is interrupted.
func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
