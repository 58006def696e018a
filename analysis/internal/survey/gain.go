package survey

// Gains gives, for each part, how much less of some loss there would be if it never went down.
// The loss is a figure of states and one of steps, and either may be nil.
func (s *Survey) Gains(ofSight func(*Sight) float64, ofStep func(*Step) float64) []float64 {
	if ofSight == nil {
		ofSight = func(*Sight) float64 { return 0 }
	}
	if ofStep == nil {
		ofStep = func(*Step) float64 { return 0 }
	}
	if s.sample == nil {
		return s.walkedGains(ofSight, ofStep)
	}
	return s.sampledGains(ofSight, ofStep)
}

// walkedGains keeps the states in which the part is up, each the more probable for that, and none of its own steps.
func (s *Survey) walkedGains(ofSight func(*Sight) float64, ofStep func(*Step) float64) []float64 {
	// neverUp is the probability of being up below which no walked state can tell.
	const neverUp = 1e-9
	gains := make([]float64, len(s.sys.Parts))
	whileDown := make([]float64, len(gains))
	involved := make([]float64, len(gains))
	var all, total float64
	for i := range s.Terms {
		t := &s.Terms[i]
		probability := s.Scale(t) * t.Sights[0].Weight
		loss := probability * ofSight(t.Sights[0].Of)
		for _, step := range t.Steps {
			own := s.Scale(t) * step.Weight * ofStep(step.Of)
			loss += own
			involved[step.Of.Part] += own
		}
		all += probability
		total += loss
		for _, part := range t.Sights[0].Of.Down {
			whileDown[part] += probability
			involved[part] += loss
		}
	}
	for part := range gains {
		if up := all - whileDown[part]; up > neverUp {
			gains[part] = (involved[part] - total*whileDown[part]/all) / up
		}
	}
	return gains
}

// sampledGains credits a part with its class's term, and its whole family with the draws that it is a suspect in.
func (s *Survey) sampledGains(ofSight func(*Sight) float64, ofStep func(*Step) float64) []float64 {
	byFamily := make([]float64, len(s.sys.Families))
	for i := range s.Terms {
		if t := &s.Terms[i]; t.Drawn {
			byFamily[s.sys.Parts[t.Suspects[0]].Family] += s.Scale(t) * Total(t.Steps, ofStep)
			for _, part := range t.Suspects {
				byFamily[s.sys.Parts[part].Family] += s.Scale(t) * Total(t.Sights, ofSight)
			}
		}
	}
	gains := make([]float64, len(s.sys.Parts))
	for i, class := range s.Classes {
		t := &s.Terms[1+i]
		alone := (Total(t.Sights, ofSight) + Total(t.Steps, ofStep)) / float64(len(class.Parts))
		for _, part := range class.Parts {
			family := s.sys.Parts[part].Family
			gains[part] = alone + byFamily[family]/float64(len(s.sys.Families[family]))
		}
	}
	return gains
}
