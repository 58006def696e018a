package queueing

import (
	"cmp"
	"context"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/analysis/internal/simulate"
)

// How much is simulated, and how closely: a network that carries a major share of
// the probability gets the fine precision.
const (
	simulatedShare  = 0.999
	maxSimulated    = 32
	majorShare      = 0.05
	FinePrecision   = 0.005
	coarsePrecision = 0.02
)

// Simulate solves the networks that carry the probability again, by simulation, and
// those on which an objective is too close to call.
func (s *Solver) Simulate(ctx context.Context, seed uint64, progress func(fraction float64)) error {
	ranked := slices.Clone(s.distinct)
	slices.SortStableFunc(ranked, func(a, b *network) int { return cmp.Compare(b.probability, a.probability) })
	total := probabilityOf(ranked)
	count := 0
	for sum := 0.0; count < min(len(ranked), maxSimulated) && sum < simulatedShare*total; count++ {
		sum += ranked[count].probability
	}
	doubtful := slices.DeleteFunc(slices.Clone(ranked[count:]), func(net *network) bool { return !net.doubtful })
	chosen := slices.Concat(ranked[:count], doubtful[:min(len(doubtful), maxSimulated)])
	for i, net := range chosen {
		options := simulate.Options{Seed: seed, Precision: coarsePrecision, Progress: func(fraction float64) {
			progress((float64(i) + fraction) / float64(len(chosen)))
		}}
		if net.probability >= majorShare*total || net.doubtful {
			options.Precision = FinePrecision
		}
		err := s.recall(net, solutionKey{net.key, seed, options.Precision}, func() (*lqn.Solution, error) {
			return simulate.Solve(ctx, s.Network(net.config).Split()[net.piece], options)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func probabilityOf(networks []*network) (sum float64) {
	for _, net := range networks {
		sum += net.probability
	}
	return sum
}
