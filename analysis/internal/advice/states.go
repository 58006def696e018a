package advice

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

const (
	lanes = 64
	// typicalFailures is the least mean number of parts down in a draw.
	typicalFailures = 3
	// evenOdds caps a part's chance to be down in a draw, where there are few parts.
	evenOdds = 0.5
)

// sample is weighted states of the parts of one or two systems, 64 to a word.
type sample struct {
	index   map[change.PartID]int
	failure []float64
	words   []word
}

type word struct {
	down    []rules.Lanes // by the sample's index
	weights []float64
}

// emptySample has the parts that can fail in any of the systems, and no state yet.
func emptySample(systems ...*system.System) *sample {
	s := &sample{index: map[change.PartID]int{}}
	for _, sys := range systems {
		for _, part := range sys.Fallible {
			id := change.IDOf(sys, part)
			if _, found := s.index[id]; !found && sys.Parts[part].Failure > 0 {
				s.index[id] = len(s.failure)
				s.failure = append(s.failure, sys.Parts[part].Failure)
			}
		}
	}
	return s
}

// covers reports whether the sample has every part that can fail in a system.
func (s *sample) covers(sys *system.System) bool {
	return !slices.ContainsFunc(sys.Fallible, func(part int) bool {
		_, found := s.index[change.IDOf(sys, part)]
		return !found && sys.Parts[part].Failure > 0
	})
}

func (s *sample) add(weight float64, down ...int) {
	if len(s.words) == 0 || len(s.words[len(s.words)-1].weights) == lanes {
		s.words = append(s.words, word{down: make([]rules.Lanes, len(s.failure))})
		for part, p := range s.failure {
			if p == 1 {
				s.words[len(s.words)-1].down[part] = rules.Always
			}
		}
	}
	w := &s.words[len(s.words)-1]
	for _, part := range down {
		w.down[part] |= 1 << len(w.weights)
	}
	w.weights = append(w.weights, weight)
}

// weighedSample has states whose weighted sum estimates any expectation. States with one failure,
// or with two if they are no more than the draws, have their own probabilities. The rest come
// by importance sampling, in which rare failures are made common and weighted by the likelihood ratio.
func weighedSample(draws int, seed uint64, systems ...*system.System) *sample {
	s := emptySample(systems...)
	allUp := 1.0
	var uncertain []int
	for part, p := range s.failure {
		if p < 1 {
			uncertain = append(uncertain, part)
			allUp *= 1 - p
		}
	}
	odds := func(part int) float64 { return s.failure[part] / (1 - s.failure[part]) }
	order := 1
	if n := len(uncertain); n*(n-1)/2 <= draws {
		order = 2
	}
	s.add(allUp)
	for i, part := range uncertain {
		s.add(allUp*odds(part), part)
		if order == 1 {
			continue
		}
		for _, other := range uncertain[:i] {
			s.add(allUp*odds(part)*odds(other), part, other)
		}
	}
	s.draw(uncertain, draws, order, rand.New(rand.NewPCG(seed, 0)))
	return s
}

// draw adds the states with more than so many failures, among some draws.
func (s *sample) draw(parts []int, draws, order int, random *rand.Rand) {
	least := math.Min(typicalFailures/float64(len(parts)), evenOdds)
	noneDown := 1 / float64(draws)
	for _, part := range parts {
		noneDown *= (1 - s.failure[part]) / (1 - max(s.failure[part], least))
	}
	var down []int
	for range draws {
		weight := noneDown
		down = down[:0]
		for _, part := range parts {
			p := s.failure[part]
			if q := max(p, least); random.Float64() < q {
				down = append(down, part)
				weight *= p / q * (1 - q) / (1 - p)
			}
		}
		if len(down) > order {
			s.add(weight, down...)
		}
	}
}

// harshSample fails parts often enough that each path which adds anything is, in some state, the only one left.
func harshSample(seed uint64, sys *system.System) *sample {
	const words = 8
	const highestRate = 0.4 // past which hardly any path is left
	s := emptySample(sys)
	random := rand.New(rand.NewPCG(seed, 1))
	for i := range words * lanes {
		var down []int
		for part := range s.failure {
			if random.Float64() < highestRate*float64(i%lanes)/lanes {
				down = append(down, part)
			}
		}
		s.add(1, down...)
	}
	return s
}

// places gives the sample's index for each part of a system that it has.
func (s *sample) places(sys *system.System) (parts, places []int) {
	for _, part := range sys.Fallible {
		if place, found := s.index[change.IDOf(sys, part)]; found {
			parts = append(parts, part)
			places = append(places, place)
		}
	}
	return parts, places
}

// loaded yields each word, with a batch of sys that holds its states.
func (s *sample) loaded(sys *system.System) iter.Seq2[*word, *rules.Batch] {
	return func(yield func(*word, *rules.Batch) bool) {
		batch := rules.NewBatch(sys)
		down := make([]rules.Lanes, len(sys.Parts))
		parts, places := s.places(sys)
		for w := range s.words {
			for i, part := range parts {
				down[part] = s.words[w].down[places[i]]
			}
			batch.Load(down)
			if !yield(&s.words[w], batch) {
				return
			}
		}
	}
}

// each yields the lanes that are true, and hold a state.
func (w *word) each(truth rules.Lanes) iter.Seq[int] {
	return strata.Each(truth & (rules.Always >> (lanes - len(w.weights))))
}

// weigh sums the weights of some lanes.
func (w *word) weigh(truth rules.Lanes) (sum float64) {
	for lane := range w.each(truth) {
		sum += w.weights[lane]
	}
	return sum
}

// state is the parts that are down, and its probability.
type state struct {
	down        []change.PartID
	probability float64
}

func stateOf(sys *system.System, down []int, probability float64) state {
	st := state{probability: probability}
	for _, part := range down {
		st.down = append(st.down, change.IDOf(sys, part))
	}
	return st
}

// in gives the parts that are down in a system, which may have been changed.
func (st state) in(parts change.PartIndex) (down []int) {
	for _, id := range st.down {
		if part, found := parts[id]; found {
			down = append(down, part)
		}
	}
	return down
}
