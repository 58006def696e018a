package pipeline

// rate is how fast t fires in the present state: 0 while its guard fails.
func (s *stage) rate(t *transition) (float64, error) {
	if holds, err := s.value(t.when); err != nil || holds == 0 {
		return 0, err
	}
	x, err := s.value(t.rate)
	if err != nil || !t.mean {
		return x, err
	}
	if t.repair != nil {
		// A part that is mended at once is never seen to be down.
		if back, err := s.value(t.repair); err != nil || back == 0 {
			return 0, err
		}
	}
	return 1 / max(x, lifetime.low), nil
}

// behaviour is how a stage treats messages in one state.
type behaviour struct {
	mode                                      int // len(modes) when none applies
	relevance, corrupt, omit, catch, spurious float64
}

// rounding lets 0.7 + 0.3 and the like count as 1.
const rounding = 1e-15

func (s *stage) behaviour() (b behaviour, err error) {
	if b.relevance, err = s.value(s.relevance); err != nil {
		return b, err
	}
	for ; b.mode < len(s.modes); b.mode++ {
		m := &s.modes[b.mode]
		holds, err := s.value(m.when)
		if err != nil {
			return b, err
		}
		if holds != 0 {
			err = s.apply(m, &b)
			return b, err
		}
	}
	return b, nil
}

func (s *stage) apply(m *mode, b *behaviour) (err error) {
	values := [...]*float64{&b.corrupt, &b.omit, &b.catch, &b.spurious}
	for i, n := range [...]*number{m.corrupt, m.omit, m.catch, m.spurious} {
		if *values[i], err = s.value(n); err != nil {
			return err
		}
	}
	if sum := b.corrupt + b.omit; sum > 1+rounding {
		return m.errorf("corrupt + omit is %.6g in stage %s%s; both are shares of the same messages, so their sum must be 1 or less",
			sum, s.Name, s.during(m.corrupt, m.omit))
	}
	return nil
}

func (b behaviour) flows(in Stream) Flows {
	good := in.Good * b.relevance
	bad := in.Bad * b.relevance
	return Flows{
		CorrectEmission:   good * max(1-b.corrupt-b.omit, 0),
		IncorrectEmission: good*b.corrupt + bad*(1-b.catch) + b.spurious,
		CorrectOmission:   bad * b.catch,
		IncorrectOmission: good * b.omit,
	}
}
