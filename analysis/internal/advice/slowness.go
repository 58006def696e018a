package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

// findTroubled walks through the likeliest states. It keeps unserved ones too, since a change that serves them may be slow.
func (s *screen) findTroubled(ctx context.Context) error {
	const (
		mostWalked = 512
		// The states that are kept, of each sort, are troubleWork over the system's parts, within limits.
		troubleWork, fewestKept, mostKept = 2000, 4, 24
	)
	sys := s.base.System
	states := strata.NewLikeliest(sys.Failures())
	networks := queueing.NewSolver(sys, s.Networks)
	most := s.affordable(troubleWork, fewestKept, mostKept)
	unserved := 0
	for walked := 0; walked < mostWalked && len(s.troubled)-unserved < most && !states.Done(); walked++ {
		down, probability := states.Next()
		slow, served, err := slowGroups(ctx, sys, networks, down)
		if err != nil {
			return err
		}
		if !slices.Contains(slow, true) {
			if served == len(sys.Groups) || unserved == most {
				continue
			}
			unserved++
		}
		s.troubled = append(s.troubled, stateOf(sys, down, probability))
		s.slow = append(s.slow, slow)
	}
	return nil
}

// slowGroups says which groups are slow in a state, and counts the groups that are served.
func slowGroups(ctx context.Context, sys *system.System, networks *queueing.Solver, down []int) (slow []bool, served int, err error) {
	outcomes, err := networks.Solve(ctx, rules.NewState(sys, down).Configuration())
	if err != nil {
		return nil, 0, err
	}
	slow = make([]bool, len(sys.Groups))
	for _, group := range outcomes[0] {
		slow[group.Group], _ = group.Slowness()
	}
	return slow, len(outcomes[0]), nil
}

// slowingOf estimates how much more of the time each group is slow in a changed system.
func (s *screen) slowingOf(ctx context.Context, sys *system.System) ([]float64, error) {
	groups := len(sys.Groups)
	more := make([]float64, groups)
	if len(s.troubled) == 0 {
		return more, nil
	}
	was := make([]float64, groups)
	cured := make([]float64, groups)
	parts := change.IndexOf(sys)
	networks := queueing.NewSolver(sys, s.Networks)
	for i, st := range s.troubled {
		slow, _, err := slowGroups(ctx, sys, networks, st.in(parts))
		if err != nil {
			return nil, err
		}
		for g, wasSlow := range s.slow[i] {
			switch {
			case wasSlow && !slow[g]:
				was[g] += st.probability
				cured[g] += st.probability
			case wasSlow:
				was[g] += st.probability
			case slow[g]:
				more[g] += st.probability
			}
		}
	}
	for g := range more {
		if cured[g] > 0 {
			more[g] -= s.slowness(g) * cured[g] / was[g]
		}
	}
	return more, nil
}
