package strata

import (
	"iter"
	"math/bits"
	"math/rand/v2"
)

// States holds up to 64 states, one to a bit. Iterators reuse it.
type States struct {
	// Down is indexed by part, and Live has the bits that are in use.
	Down []uint64
	Live uint64

	probability [64]float64
}

// Each yields the position of each bit that is set.
func Each(lanes uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for lanes != 0 && yield(bits.TrailingZeros64(lanes)) {
			lanes &= lanes - 1
		}
	}
}

// Parts lists those that are down in one state.
func (s *States) Parts(lane int) (parts []int) {
	for part, lanes := range s.Down {
		if lanes>>lane&1 == 1 {
			parts = append(parts, part)
		}
	}
	return parts
}

// Likeliest returns the most probable of some states, or the first if they were not walked.
func (s *States) Likeliest(lanes uint64) int {
	best := bits.TrailingZeros64(lanes)
	for lane := range Each(lanes) {
		if s.probability[lane] > s.probability[best] {
			best = lane
		}
	}
	return best
}

// Count counts the live states among some.
func (s *States) Count(lanes uint64) int { return bits.OnesCount64(lanes & s.Live) }

// Probability sums the probabilities of the live states among some, if they were walked.
func (s *States) Probability(lanes uint64) (sum float64) {
	for lane := range Each(lanes & s.Live) {
		sum += s.probability[lane]
	}
	return sum
}

// Walk yields every state of up to Depth failures.
func (p *Plan) Walk() iter.Seq[*States] { return p.pack(p.walk) }

// Sample yields random states of more than Depth failures.
func (p *Plan) Sample(seed, stream uint64, count int) iter.Seq[*States] {
	return p.pack(func(yield func([]int, float64) bool) {
		random := rand.New(rand.NewPCG(seed, stream*0x9E3779B97F4A7C15))
		var down []int
		for range count {
			down = p.draw(random, down[:0], 0)
			if !yield(down, 0) {
				return
			}
		}
	})
}

func (p *Plan) pack(states iter.Seq2[[]int, float64]) iter.Seq[*States] {
	return func(yield func(*States) bool) {
		s := &States{Down: make([]uint64, p.size)}
		for down, probability := range states {
			if s.Live == 0 {
				clear(s.Down)
				for _, part := range p.Certain {
					s.Down[part] = ^uint64(0)
				}
			}
			lane := s.Count(s.Live)
			s.Live |= 1 << lane
			s.probability[lane] = probability
			for _, part := range down {
				s.Down[part] |= 1 << lane
			}
			if lane == 63 {
				if !yield(s) {
					return
				}
				s.Live = 0
			}
		}
		if s.Live != 0 {
			yield(s)
		}
	}
}
