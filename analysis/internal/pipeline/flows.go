package pipeline

// Stream is a flow of messages. Its two rates are kept apart so that a tiny
// share of incorrect ones keeps its digits from stage to stage.
type Stream struct{ Good, Bad float64 }

// Rate is the total.
func (s Stream) Rate() float64 { return s.Good + s.Bad }

// correctShare is 1 when nothing arrives, since then nothing is wrong.
func (s Stream) correctShare() float64 {
	if s.Bad == 0 {
		return 1
	}
	return s.Good / s.Rate()
}

func (s *Stream) add(times float64, other Stream) {
	s.Good += times * other.Good
	s.Bad += times * other.Bad
}

// Outcome is what becomes of a message.
type Outcome int

// The four outcomes.
const (
	CorrectEmission Outcome = iota
	IncorrectEmission
	CorrectOmission
	IncorrectOmission
)

// Flows has a rate, or a count, for each Outcome.
type Flows [4]float64

// Total sums the four.
func (f Flows) Total() float64 { return f[0] + f[1] + f[2] + f[3] }

// Emitted is what the next stage receives.
func (f Flows) Emitted() Stream { return Stream{f[CorrectEmission], f[IncorrectEmission]} }

func (f Flows) omitted() Flows {
	return Flows{CorrectOmission: f[CorrectOmission], IncorrectOmission: f[IncorrectOmission]}
}

func (f *Flows) add(times float64, other Flows) {
	for i, x := range other {
		f[i] += times * x
	}
}
