package report

import (
	"context"
	"fmt"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
)

// followFailover finds the timeline of the kind of failure whose failovers cost most.
func (r *Results) followFailover(ctx context.Context, opts analysis.Options) error {
	const copiesTried = 4 // a standby's failure has no timeline, but its primary is among the first copies
	blamed, found := findings.CostliestFailover(r.own, r.mainGroup())
	if !found {
		return nil
	}
	names := []string{blamed.Name}
	part, event := findings.EventOf(blamed.Name)
	if r.model.Replicas(r.Architecture, model.Ref{Kind: blamed.Kind, Name: part}).Given() {
		names = nil
		for number := 1; number <= copiesTried; number++ {
			names = append(names, fmt.Sprint(part, ".", number, event.Suffix()))
		}
	}
	opts.Solver = analysis.NoSolver
	for _, name := range names {
		// An error says that there is no such copy.
		if state, err := analysis.WhatIf(ctx, r.model, []string{name}, opts); err == nil && state.Timeline != nil {
			r.failover = state.Timeline
			break
		}
	}
	return nil
}

// findMinpaths takes the pairs that were chosen or else the usual ones, as far as the first that has a path.
func (r *Results) findMinpaths(ctx context.Context, opts analysis.Options) error {
	const usualTries, alike = 3, 30
	opts.Top = either(r.replicated(), alike*listedPaths, listedPaths) // paths through copies fold into one row
	pairs := r.Minpaths
	if len(pairs) == 0 {
		pairs = first(findings.FirstChoices(r.model), usualTries)
	}
	for _, pair := range pairs {
		paths, err := analysis.Minpaths(ctx, r.model, pair.Of, pair.At, opts)
		if err != nil {
			return err
		}
		r.minpaths = append(r.minpaths, paths)
		if len(r.Minpaths) == 0 && hasPath(paths) {
			break
		}
	}
	return nil
}

func hasPath(paths *analysis.MinpathsResult) bool { return paths.Always == "" && len(paths.Paths) > 0 }
