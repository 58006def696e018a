package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
	"mama/model"
)

// Check returns a model's errors and warnings, in line order. When opts names an
// architecture, it leaves out the warnings about the others. Its error is about
// opts or ctx, never about the model.
//
// Beyond what [model.Model.Resolve] finds, it warns of a caller that has no
// minpath from a component that it depends on, with a [model.Problem.Remedy].
// Each remedy stands alone, so check again after applying one. It warns of news
// that takes longer than the repair, and of a member that stays in use while it fails
// most requests. It also solves every pipeline, to find the errors that only solving shows, unless opts.Solver
// is [NoSolver].
func Check(ctx context.Context, m *model.Model, opts Options) (model.Problems, error) {
	resolved, problems := resolve(ctx, m, opts)
	if problems.Err() == nil {
		warnings, err := designWarnings(ctx, resolved, opts.Architecture, opts.Cache)
		if err != nil {
			return nil, err
		}
		problems = append(problems, warnings...)
		if opts.Solver != NoSolver {
			problems = append(problems, pipelineProblems(ctx, m, opts)...)
		}
	}
	problems = slices.DeleteFunc(problems, func(p model.Problem) bool {
		return p.Warning && p.Architecture != "" && opts.Architecture != "" && p.Architecture != opts.Architecture
	})
	problems.Sort()
	return problems, ctx.Err()
}

// designWarnings checks one architecture, or else each.
func designWarnings(ctx context.Context, resolved *model.Model, only string, cache *Cache) (problems model.Problems, err error) {
	names := []string{only}
	if own := everyArchitecture(resolved)[1:]; only == "" && len(own) > 0 {
		names = own
	}
	for i, name := range names {
		sys, err := cache.index(resolved, name)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			problems = limpingMembers(sys)
		}
		if sys.Perfect {
			continue
		}
		gaps, err := missingMinpaths(ctx, sys)
		if err != nil {
			return nil, err
		}
		problems = slices.Concat(problems, gaps, slowNews(sys))
	}
	return problems, nil
}

func missingMinpaths(ctx context.Context, sys *system.System) (problems model.Problems, err error) {
	var graph *wiring.Graph
	calm := rules.NewState(sys, nil)
	for _, need := range wiring.Needs(sys) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if need.Retried || !slices.ContainsFunc(need.News, func(n rules.News) bool { return !calm.Know(n.Of, n.At) }) {
			continue
		}
		if graph == nil {
			graph = wiring.NewGraph(sys)
		}
		unheard, connectors := graph.Gap(need)
		problems = append(problems, gapWarning(sys, need, unheard, connectors))
	}
	return problems, nil
}

// needsNewsAtRest reports whether a caller with no news leaves even a member that works.
func needsNewsAtRest(need wiring.Need) bool { return need.Silence != model.Stay }

// remediesOf words each way to mend a missing minpath.
func remediesOf(need wiring.Need, connectors []model.Connector) []string {
	described := make([]string, len(connectors))
	for i, c := range connectors {
		described[i] = wiring.Describe(c)
	}
	remedies := []string{"add " + prose.List(described, "and")}
	switch {
	case needsNewsAtRest(need):
		remedies = append(remedies, "set silence: stay for "+need.Service)
	case need.Pool:
		remedies = append(remedies, "give the pool of "+need.Service+" retries")
	}
	return remedies
}

func gapWarning(sys *system.System, need wiring.Need, unheard []string, connectors []model.Connector) model.Problem {
	p := sys.Source.ProblemAt(fmt.Sprintf(
		"under %s, %s has no minpath from %s, which %s depends on, and %s; %s",
		sys.Architecture, need.Task, prose.List(unheard, "or"), need.Service, need.Silence.Meaning(), strings.Join(remediesOf(need, connectors), ", or "),
	), "architectures", sys.Architecture, "connectors")
	p.Warning = true
	p.Remedy = connectors
	p.Subject = model.Ref{Kind: model.KindTask, Name: need.Task}
	return p
}
