package analysis

import (
	"context"
	"slices"

	"mama/analysis/internal/system"
	"mama/model"
)

// WhatIf explains the state in which the named parts, and no others, are down.
func WhatIf(ctx context.Context, m *model.Model, down []string, opts Options) (*WhatIfResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	parts, err := findParts(sys, down)
	if err != nil {
		return nil, err
	}
	slices.Sort(parts)
	s := newStory(sys, slices.Compact(parts))
	config := s.state.Configuration()
	r := &WhatIfResult{
		Architecture: sys.Architecture, Down: refsOf(sys, s.down), Stopped: s.stoppages(), News: s.news(),
		Decisions: s.decisions(), Users: []string{}, Unserved: []Outage{}, Routes: describe(sys, config).Routes,
	}
	for _, g := range sys.GroupsAsDeclared() {
		if s.state.Served(g) {
			r.Users = append(r.Users, sys.Groups[g].Name)
		} else {
			r.Unserved = append(r.Unserved, s.outage(g))
		}
	}
	if r.Performance, err = perform(ctx, sys, config, opts); err != nil {
		return nil, err
	}
	r.Reward = r.Performance.Reward
	return r, ctx.Err()
}

func groupRef(sys *system.System, g int) model.Ref {
	group := sys.Groups[g]
	entry := &sys.Entries[group.Entry]
	if task := &sys.Parts[entry.Task]; task.Name == group.Name {
		return task.Ref()
	}
	return model.Ref{Kind: model.KindEntry, Name: entry.Name}
}
