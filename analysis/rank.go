package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"mama/analysis/internal/bdd"
	"mama/analysis/internal/logic"
	"mama/model"
)

// Rank finds the importance of every part that has a failure. Probabilities are
// linear in each part's own, so both measures are derivatives, and one pass over
// the decision diagrams gives each for all parts.
func Rank(ctx context.Context, m *model.Model, opts Options) (*RankResult, error) {
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	opts.Method, opts.Top = Exact, 0
	s := newStudy(sys, opts, true)
	space, islands, err := s.openSpace(ctx)
	if errors.Is(err, bdd.ErrBudget) {
		err = fmt.Errorf("%w, and ranking needs one; sweep the failure probabilities of the parts in question instead", err)
	}
	if err != nil {
		return nil, err
	}
	space.IncludeRepairs()
	var ledgers []*ledger
	if s.solves() {
		if ledgers, err = s.earn(ctx, space, islands); err != nil {
			return nil, err
		}
	}
	return &RankResult{
		Architecture: sys.Architecture, Method: Exact, Reward: s.result.Reward, Failed: s.result.Failed,
		Components: s.importances(space, ledgers), Notes: append(s.result.Notes, s.networks.notes()...),
	}, nil
}

func (s *study) importances(space *logic.Space, ledgers []*ledger) []Importance {
	birnbaum := space.Sensitivities([]bdd.Term{{Function: space.Failed(), Weight: 1}})
	slope := space.Sensitivities(s.rewardTerms(space, ledgers))
	all := make([]Importance, len(s.sys.Fallible))
	for i, part := range s.sys.Fallible {
		p := &s.sys.Parts[part]
		all[i] = Importance{Name: p.Name, Kind: p.Kind, Failure: p.Failure, Birnbaum: birnbaum[part], RewardGain: 0 - p.Failure*slope[part]}
	}
	slices.SortStableFunc(all, func(a, b Importance) int {
		return cmp.Or(cmp.Compare(lead(b.RewardGain, a.RewardGain), 0), cmp.Compare(lead(b.Birnbaum, a.Birnbaum), 0))
	})
	return all
}

// rewardTerms writes the reward as a weighted sum of probabilities. While some
// configurations are unsolved, each group earns its typical throughput when it is
// served, and each solved configuration adds its difference from that.
func (s *study) rewardTerms(space *logic.Space, ledgers []*ledger) []bdd.Term {
	var terms []bdd.Term
	for _, l := range ledgers {
		typical := func(g int) float64 {
			if l.complete() {
				return 0
			}
			return s.sys.Groups[g].Weight * l.accounts[g].typical
		}
		for _, g := range l.Groups {
			terms = append(terms, bdd.Term{Function: space.Served[g], Weight: typical(g)})
		}
		for i, es := range l.solved {
			term := bdd.Term{Function: l.Found[i].Diagram, Weight: es.reward(s.sys)}
			for _, e := range es {
				term.Weight -= typical(e.group)
			}
			terms = append(terms, term)
		}
	}
	return terms
}
