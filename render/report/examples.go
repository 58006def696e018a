package report

import (
	"context"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/model"
)

// followFailover finds the timeline of the kind of failure whose failovers cost most.
func (r *Results) followFailover(ctx context.Context, opts analysis.Options) error {
	const copiesTried = 4 // a standby's failure has no timeline, but its primary is among the first copies
	blamed, found := r.costliestFailover()
	if !found {
		return nil
	}
	names := []string{blamed.Name}
	if r.model.Replicas(r.Architecture, blamed).Given() {
		names = nil
		for number := 1; number <= copiesTried; number++ {
			names = append(names, fmt.Sprint(blamed.Name, ".", number))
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

// costliestFailover finds the part whose failovers cost the worst group most. Connectors are
// passed over, since their copies are not simply numbered.
func (r *Results) costliestFailover() (worst model.Ref, found bool) {
	group, lost := r.groupsByBadTime()[0], map[model.Ref]float64{}
	for _, d := range r.own.Downtime {
		if d.User == group && d.Part != nil && d.Part.Kind != model.KindConnector && (d.Cause == analysis.Detection || d.Cause == analysis.SwitchOver) {
			lost[*d.Part] += d.Share
			if float32(lost[*d.Part]) > float32(lost[worst]) {
				worst, found = *d.Part, true
			}
		}
	}
	return worst, found
}

// findMinpaths takes those that were chosen or else the usual ones, as far as the first that has a path.
func (r *Results) findMinpaths(ctx context.Context, opts analysis.Options) error {
	const usualTries, alike = 3, 30
	opts.Top = either(r.replicated(), alike*listedPaths, listedPaths) // paths through copies fold into one row
	pairs := r.Minpaths
	if len(pairs) == 0 {
		pairs = first(usualPairs(r.model), usualTries)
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

// usualPairs finds the services' first choices that can fail, each with a task that calls it.
func usualPairs(m *model.Model) (pairs []Pair) {
	for _, caller := range m.Tasks {
		for i := range caller.Entries {
			for _, target := range caller.Dependencies(&caller.Entries[i]) {
				pair := Pair{fallibleFirstChoice(m, target), caller.Name}
				if pair.Of != "" && !slices.Contains(pairs, pair) {
					pairs = append(pairs, pair)
				}
			}
		}
	}
	return pairs
}

// fallibleFirstChoice names the first server of a service or of a replicated
// entry, or else that server's processor, if it can fail.
func fallibleFirstChoice(m *model.Model, target string) string {
	if m.Service(target) == nil && !m.Replicas("", model.Ref{Kind: model.KindEntry, Name: target}).Given() {
		return ""
	}
	for s := m.Service(target); s != nil; s = m.Service(target) {
		target = s.Members()[0]
	}
	server, _ := m.Entry(target)
	if server.Failure.Given() || len(server.Zones) > 0 {
		return server.Name
	}
	host := model.Find(m.Processors, server.Processor)
	return either(host.Failure.Given() || len(host.Zones) > 0, host.Name, "")
}
