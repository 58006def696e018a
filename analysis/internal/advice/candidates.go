package advice

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/sweep"
	"mama/model"
)

// The work of the screen is counted in evaluations of one part in 64 states, and not in time, so that advice repeats.
const (
	screenWork = 1_200_000
	// buildWork, solveWork and classWork are, for each part, the work of making a changed system, of
	// finding who is slow in one state, and of following one kind of failure.
	buildWork, solveWork, classWork = 8, 4, 2
	// togetherWork is how many times as long a survey takes when failures come together.
	togetherWork = 10
	// fewestTried is how many changes are tried, whatever they cost.
	fewestTried = 24
)

// allowance is how many changes may be screened.
func (s *screen) allowance() int {
	sys := s.base.System
	// News of each component may cross much of the architecture.
	components := len(sys.Model.Tasks) + len(sys.Model.Processors)
	words := len(s.sample.words) * (1 + components/lanes)
	surveyWork := classWork * len(sys.Timed())
	if s.depth == together {
		surveyWork *= togetherWork
	}
	return max(screenWork/((buildWork+words+surveyWork+solveWork*len(s.troubled))*len(sys.Parts)), fewestTried)
}

// candidates lists changes of every kind. Where there are more than the allowance, each
// kind keeps the changes that promise most for the budget.
func (s *screen) candidates(p *change.Proposer) (list []change.Change) {
	const fewestHosts = 4 // that each manager is tried on
	allowance := s.allowance()
	var moves, replicas []iter.Seq[change.Change]
	for _, manager := range s.managersByBlame(p, allowance/fewestHosts) {
		moves = append(moves, p.Moves(manager))
		replicas = append(replicas, p.Replicas(manager))
	}
	var cores []change.Change
	if s.slownessMatters() {
		cores = p.Cores()
	}
	for c := range inTurn(
		s.hopefulsFirst(p.SecondCopies()),
		s.hopefulsFirst(p.Copies(s.slownessMatters())),
		s.hopefulsFirst(p.Retries()),
		s.hopefulsFirst(p.HangWatches()),
		p.Connections(slices.Values(s.losses())),
		s.hopefulsFirst(p.Halvings()),
		slices.Values(cores),
		s.hopefulsFirst(p.Rezonings()),
		slices.Values(p.Dismissals()),
		inTurn(replicas...),
		inTurn(moves...),
	) {
		if list = append(list, c); len(list) == allowance {
			break
		}
	}
	return list
}

// hopefulsFirst sorts changes by their promise. Where bad time is the measure, and the system
// is not small, it leaves out any that promises too little to mention.
func (s *screen) hopefulsFirst(changes []change.Change) iter.Seq[change.Change] {
	least := math.Inf(-1)
	if len(s.base.System.Fallible) > smallSystem && s.Measure == sweep.ByBadTime {
		least = worthMention * slices.MinFunc(s.base.Groups, func(a, b sweep.Group) int { return cmp.Compare(a.Bad, b.Bad) }).Bad
	}
	return slices.Values(byPromise(changes, s.base.Budget, least))
}

// managersByBlame lists up to so many managers, starting with the one that, with its processor, costs most bad time.
func (s *screen) managersByBlame(p *change.Proposer, most int) []model.ManagementTask {
	blame := map[string]float64{}
	for _, line := range s.base.Budget {
		blame[line.Trouble.Part.Name] += line.Share
	}
	managers := p.Managers()
	slices.SortStableFunc(managers, func(a, b model.ManagementTask) int {
		return cmp.Compare(blame[b.Name]+blame[b.Processor], blame[a.Name]+blame[a.Processor])
	})
	return managers[:min(len(managers), most)]
}

// inTurn takes an item from each sequence in turn, until all have ended.
func inTurn[T any](sequences ...iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		var open []func() (T, bool)
		for _, sequence := range sequences {
			next, stop := iter.Pull(sequence)
			defer stop()
			open = append(open, next)
		}
		for ; len(open) > 0; open = open[1:] {
			if item, ok := open[0](); ok {
				if !yield(item) {
					return
				}
				open = append(open, open[0])
			}
		}
	}
}
