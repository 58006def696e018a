package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
)

// appendRemoval adds the first removal that saves cost and loses nothing, if it finds one. It
// analyzes only removals after which, in every harsh state, each caller still learns all that it did.
func (s *step) appendRemoval(ctx context.Context, trials []*Trial) ([]*Trial, error) {
	const mostSketched, mostAnalyzed = 20, 4
	if s.screen == nil {
		return trials, nil
	}
	removals := s.proposer.Removals()
	if len(removals) == 0 {
		return trials, nil
	}
	sys := s.base.System
	knowledge := newKnowledge(sys, harshSample(s.Seed, sys))
	analyzed := 0
	for _, c := range removals[:min(len(removals), mostSketched)] {
		if sketch := s.sketch(ctx, c); sketch == nil || !knowledge.isKeptBy(sketch.System) {
			continue
		}
		t, err := s.confirm(ctx, c, ignoreProgress)
		if err != nil {
			return nil, err
		}
		if t != nil && s.judge.losesNothing(&t.Figures) {
			return append(trials, t), nil
		}
		if analyzed++; analyzed == mostAnalyzed {
			break
		}
	}
	return trials, ctx.Err()
}

// knowledge is what the callers of a system learn in some states.
type knowledge struct {
	states *sample
	// news pairs each component with each task that must learn about it, and known says where that does.
	news  []change.NewsID
	known [][]rules.Lanes
}

func newKnowledge(sys *system.System, states *sample) *knowledge {
	k := &knowledge{states: states}
	for _, need := range wiring.Needs(sys) {
		for _, news := range need.News {
			k.news = append(k.news, change.NewsID{Of: change.IDOf(sys, news.Of), At: change.IDOf(sys, news.At)})
		}
	}
	for _, batch := range states.loaded(sys) {
		k.known = append(k.known, k.in(sys, batch))
	}
	return k
}

func (k *knowledge) in(sys *system.System, batch *rules.Batch) []rules.Lanes {
	parts := change.IndexOf(sys)
	known := make([]rules.Lanes, len(k.news))
	for i, news := range k.news {
		if component, task, found := parts.Find(news); found {
			known[i] = batch.Know(component, task)
		}
	}
	return known
}

func (k *knowledge) isKeptBy(changed *system.System) bool {
	known := k.known
	for _, batch := range k.states.loaded(changed) {
		if !slices.Equal(k.in(changed, batch), known[0]) {
			return false
		}
		known = known[1:]
	}
	return true
}
