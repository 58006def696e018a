package survey

import "mama/analysis/internal/system"

// weigh makes the terms.
func (s *Survey) weigh() {
	s.Terms = make([]Term, 0, 1+len(s.Classes)+len(s.sample.draws))
	s.Terms = append(s.Terms, Term{Sights: []Weighted[*Sight]{{s.Calm, 1}}, Suspects: s.sample.certain})
	for _, class := range s.Classes {
		p := &s.sys.Parts[class.Parts[0]]
		copies := float64(len(class.Parts))
		t := Term{Suspects: class.Parts[:1], Steps: []Weighted[*Step]{{class.Step, copies * rateOfGoingDown(p)}}}
		if s.sample.settles(p) {
			t.Sights = []Weighted[*Sight]{{class.Sight, copies * p.Failure}, {s.Calm, -copies * p.Failure}}
		}
		s.Terms = append(s.Terms, t)
	}
	for i := range s.sample.draws {
		s.Terms = append(s.Terms, s.termOf(&s.sample.draws[i]))
	}
}

func rateOfGoingDown(p *system.Part) float64 {
	if p.Kind == system.KindStop {
		return p.Rate()
	}
	return (1 - p.Failure) * p.Rate()
}

// termOf is what a draw's failure does, less what its class does alone.
func (s *Survey) termOf(d *draw) Term {
	p := &s.sys.Parts[d.part]
	class := &s.Classes[s.sample.classOf[d.part]]
	t := Term{Suspects: d.suspects, Drawn: true}
	if d.after != nil {
		weight := p.Failure * d.earlierLikelihood
		t.Sights = []Weighted[*Sight]{{d.after, weight}, {class.Sight, -weight}, {d.before, -weight}, {s.Calm, weight}}
	}
	rate := rateOfGoingDown(p) * d.likelihood * d.follows
	unstopped := class.Step
	if d.step != nil {
		unstopped = d.step
		t.Steps = []Weighted[*Step]{{d.step, rate}, {class.Step, -rate}}
	}
	if d.stopStep != nil {
		rate *= s.sys.Parts[d.stop].Failure / d.stopChance
		t.Steps = append(t.Steps, Weighted[*Step]{d.stopStep, rate}, Weighted[*Step]{unstopped, -rate})
	}
	return t
}

// imprecision is the widest margin of any group's switching, or of all its losses, as a multiple of what is wanted.
func (s *Survey) imprecision() (worst float64) {
	// slight is the share of a group's losses below which its switching need not be known closely for its own sake.
	const slight = 0.1
	// Draws close in slowly on losses that all need several failures. Below a second a year, that is not worth waiting for.
	const secondAYear = 1.0 / (365 * 24 * 3600)
	least := negligible
	if s.sample != nil {
		least = max(secondAYear, s.sample.opts.Against)
	}
	for g := range s.sys.Groups {
		unserved := s.Unserved(g)
		partial := s.Partial(g)
		switching := s.Switching(g)
		all := max(unserved.Value+partial.Value+switching.Value, least)
		margin := partial.Margin + switching.Margin
		if s.sample != nil && s.sample.opts.Whole {
			margin += unserved.Margin
		}
		worst = max(worst, margin/all, switching.Margin/max(switching.Value, slight*all))
	}
	return worst / samplePrecision
}
