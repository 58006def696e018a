package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/sweep"
)

// step is the search for the best changes to one design.
type step struct {
	*bench
	judge judge
	// screen is nil on a large system.
	screen   *screen
	progress func(share float64)
	// tried holds the ideas that have had a full analysis, and good the trials that gain and do no harm.
	tried map[change.Idea]bool
	good  []*Trial
	// found is told each time that there is one more good trial.
	found func()
}

func (s *Search) newStep(ctx context.Context, base *Design, progress func(float64)) (st *step, err error) {
	progress(0)
	st = &step{
		bench:    s.newBench(base),
		judge:    judge{measure: s.Measure, before: &base.Figures},
		progress: progress,
		tried:    map[change.Idea]bool{},
		found:    func() {},
	}
	if !IsLarge(base.System) {
		st.screen, err = newScreen(ctx, s, base)
	}
	return st, err
}

// Greedy finds up to top changes that gain, best first, and then a removal that saves cost and
// loses nothing. It tells found of them as they come. It also finds the largest causes, and a
// chain of so many steps, of which each is the best after the last.
func (s *Search) Greedy(ctx context.Context, start *Design, steps, top int, found func([]*Trial)) (*Findings, error) {
	st, err := s.newStep(ctx, start, func(share float64) { s.Progress(0, share) })
	if err != nil {
		return nil, err
	}
	st.found = func() { found(st.best(top)) }
	f := &Findings{}
	if err := st.search(ctx, top, st.largeCauses()); err != nil {
		return nil, err
	}
	if f.Alone, err = st.appendRemoval(ctx, st.best(top)); err != nil {
		return nil, err
	}
	if f.Causes, err = st.explainCauses(ctx, slices.Concat(f.Alone, st.best(len(st.good)), st.good)); err != nil {
		return nil, err
	}
	if len(f.Alone) > 0 {
		f.End, err = s.goOn(ctx, f.Alone[0], steps)
	}
	return f, err
}

// goOn adds the best change to a chain of one, until it has so many steps or none is left.
func (s *Search) goOn(ctx context.Context, end *Trial, steps int) (*Trial, error) {
	for i := 1; i < steps; i++ {
		st, err := s.newStep(ctx, &end.Design, func(share float64) { s.Progress(i, share) })
		if err == nil {
			err = st.search(ctx, 1, nil)
		}
		if err != nil {
			return nil, err
		}
		best := st.best(1)
		if len(best) == 0 {
			if best, err = st.appendRemoval(ctx, nil); err != nil {
				return nil, err
			}
		}
		if len(best) == 0 {
			break
		}
		best[0].Previous = end
		end = best[0]
	}
	return end, nil
}

// best lists up to so many of the good trials. A poor buy is listed only where nothing is better.
func (s *step) best(top int) []*Trial {
	best := s.judge.best(s.good)
	if len(best) > 1 {
		best = append(best[:1], slices.DeleteFunc(best[1:], s.judge.isPoorBuy)...)
	}
	return best[:min(len(best), top)]
}

// search analyzes the most promising changes, and makes sure that each of some causes has had its chance.
func (s *step) search(ctx context.Context, wanted int, causes []Cause) error {
	if s.screen == nil {
		return s.searchByBudget(ctx, wanted)
	}
	candidates := s.screen.candidates(s.proposer)
	promising, err := s.promising(ctx, candidates)
	if err != nil {
		return err
	}
	if err := s.confirmSome(ctx, promising, wanted); err != nil {
		return err
	}
	for i := range causes {
		if err := s.tryFor(ctx, &causes[i], promising, candidates); err != nil {
			return err
		}
	}
	return nil
}

// tryFor analyzes one more change for a cause that has no ample remedy yet. It is the screen's
// best or, since the screen may not see what takes several failures, the budget's.
func (s *step) tryFor(ctx context.Context, cause *Cause, promising []*Trial, candidates []change.Change) error {
	if cause.hasAmpleRemedy(&s.base.Figures, s.good) {
		return nil
	}
	least := ampleRemedy * cause.Share
	var hopefuls []change.Change
	for _, t := range promising {
		if promise(&t.Change, cause.lines) >= least {
			hopefuls = append(hopefuls, t.Change)
		}
	}
	for _, c := range append(hopefuls, byPromise(candidates, cause.lines, least)...) {
		if !s.tried[c.Idea] {
			_, err := s.try(ctx, c, ignoreProgress)
			return err
		}
	}
	return nil
}

// try analyzes a change, and keeps it if it gains and does no harm.
func (s *step) try(ctx context.Context, c change.Change, progress func(float64)) (kept bool, err error) {
	s.tried[c.Idea] = true
	t, err := s.confirm(ctx, c, progress)
	if err != nil || t == nil || !s.judge.accepts(t) {
		return false, err
	}
	s.good = append(s.good, t)
	s.found()
	return true, nil
}

// screenShare is the part of a step's progress that the screen stands for.
const screenShare = 0.5

// promising screens the candidates, and ranks the ones that seem to gain. Any that seems to do
// harm comes last, since the screen may be wrong about that.
func (s *step) promising(ctx context.Context, candidates []change.Change) ([]*Trial, error) {
	trials := make([]*Trial, len(candidates))
	progress := func(share float64) { s.progress(screenShare * share) }
	err := sweep.Run(ctx, len(candidates), progress, func(i int, _ func(float64)) error {
		t := s.sketch(ctx, candidates[i])
		if t == nil {
			return nil
		}
		trials[i] = t
		err := s.screen.estimate(ctx, t)
		t.Model = nil // there may be thousands
		t.System = nil
		return err
	})
	if err != nil {
		return nil, err
	}
	var safe, doubtful []*Trial
	for _, t := range trials {
		switch {
		case t == nil || !s.judge.gains(t):
		case s.judge.harms(&t.Figures):
			doubtful = append(doubtful, t)
		default:
			safe = append(safe, t)
		}
	}
	safe = s.judge.unpadded(safe)
	s.judge.rank(safe)
	s.judge.rank(doubtful)
	return append(safe, doubtful...), nil
}

// Systems of up to tinySystem and smallSystem fallible parts are analyzed so quickly that more of the screened changes can be.
const tinySystem, smallSystem = 20, 40

// effort says how many screened changes get a full analysis.
type effort struct {
	// analyses caps them all, and variants the good ones of one idea. It stops once it has so many good ideas.
	analyses, variants, ideas int
}

func (s *step) effortFor(wanted, promising int) effort {
	const spare = 4 // for changes about which the screen was wrong
	wanted = min(wanted, promising)
	switch fallible := len(s.base.System.Fallible); {
	case fallible <= smallSystem && len(s.base.System.Timed()) > 0: // following every failover takes many times as long
		return effort{analyses: wanted + spare, variants: 2, ideas: max(wanted, spare)}
	case fallible <= tinySystem:
		return effort{analyses: max(wanted+spare, 24), variants: 4, ideas: promising}
	case fallible <= smallSystem:
		return effort{analyses: max(wanted+spare, 12), variants: 2, ideas: promising}
	}
	return effort{analyses: wanted + spare, variants: 1, ideas: max(wanted, 2)}
}

// confirmSome tries the first few trials, but not too many of one idea.
func (s *step) confirmSome(ctx context.Context, promising []*Trial, wanted int) error {
	most := s.effortFor(wanted, len(promising))
	tried := map[change.Idea]int{}
	kept := map[change.Idea]int{}
	done := 0
	for _, estimated := range promising {
		idea := estimated.Change.Idea
		if done == most.analyses || len(kept) == most.ideas {
			break
		}
		if kept[idea] == most.variants || tried[idea] == 2*most.variants {
			continue
		}
		s.progress(screenShare + (1-screenShare)*float64(done)/float64(most.analyses))
		tried[idea]++
		done++
		good, err := s.try(ctx, estimated.Change, ignoreProgress)
		if err != nil {
			return err
		}
		if good {
			kept[idea]++
		}
	}
	return nil
}
