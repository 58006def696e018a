package advice

import (
	"context"
	"slices"

	"mama/analysis/internal/change"
	"mama/analysis/internal/system"
)

const (
	// largeSystem is the most parts, connectors among them, for which changes are screened. Past
	// that, making forty changed systems takes longer than a few full analyses.
	largeSystem = 600
	// analysesOfLarge is how many changes to a large system get a full analysis. With the design
	// as it is, advice then takes under five times as long as one analysis.
	analysesOfLarge = 3
)

// IsLarge reports whether a system is too large to screen changes to, so that the budget must pick them.
func IsLarge(sys *system.System) bool { return sys.Large || len(sys.Parts) > largeSystem }

// searchByBudget tries the change that promises most for the budget and then, each time, the
// one that promises most for the lines that the changes so far have left, until it has as many as are wanted.
func (s *step) searchByBudget(ctx context.Context, wanted int) error {
	lines := s.linesThatCount()
	least := worthMention * total(lines)
	candidates := s.cures(lines)
	for done := 0; done < analysesOfLarge && len(s.good) < wanted; done++ {
		hopefuls := byPromise(candidates, s.linesLeft(lines), smallestCause*total(lines))
		if len(hopefuls) == 0 {
			hopefuls = byPromise(candidates, lines, least)
		}
		if len(hopefuls) == 0 {
			break
		}
		c := hopefuls[0]
		progress := func(share float64) { s.progress((float64(done) + share) / analysesOfLarge) }
		progress(0)
		if _, err := s.try(ctx, c, progress); err != nil {
			return err
		}
		candidates = slices.DeleteFunc(candidates, func(other change.Change) bool { return s.tried[other.Idea] })
	}
	return nil
}

// linesThatCount is the budget or, where only they count, the lines of the groups that miss their objectives.
func (s *step) linesThatCount() []Line {
	return slices.DeleteFunc(slices.Clone(s.base.Budget), func(line Line) bool {
		return s.judge.onlyMissed && !s.base.Standings[line.Group].misses()
	})
}

// linesLeft leaves out each line that some good change has shrunk amply.
func (s *step) linesLeft(lines []Line) []Line {
	for _, t := range s.good {
		after := map[Line]float64{}
		for _, line := range t.Budget {
			after[line.place()] = line.Share
		}
		lines = slices.DeleteFunc(slices.Clone(lines), func(line Line) bool { return after[line.place()] <= (1-ampleRemedy)*line.Share })
	}
	return lines
}

// place is what a line has in common with the same line of another budget.
func (l Line) place() Line {
	l.Share = 0
	return l
}

func total(lines []Line) (sum float64) {
	for _, line := range lines {
		sum += line.Share
	}
	return sum
}

// cures lists the changes that take no search to find. It looks for missing minpaths and
// other homes for managers only where the budget says that news is lacking.
func (s *step) cures(lines []Line) []change.Change {
	matters := func(wanted ...symptom) bool {
		own := slices.DeleteFunc(slices.Clone(lines), func(line Line) bool { return !slices.Contains(wanted, line.symptom()) })
		return total(own) > smallestCause*total(lines)
	}
	p := s.proposer
	slow := matters(slowness)
	cures := slices.Concat(p.Retries(), p.HangWatches(), p.SecondCopies(), p.Halvings(), p.Rezonings())
	if slow {
		cures = append(cures, p.Cores()...)
	}
	if matters(noNews, staleMember) {
		cures = append(cures, p.MissingPaths()...)
		for _, manager := range p.Managers() {
			for c := range p.Replicas(manager) {
				cures = append(cures, c)
				break // the first is on a new processor, or beside what it talks to
			}
		}
	}
	if matters(noCopyLeft, plannedStop, slowness, noNews) {
		cures = append(cures, p.Copies(slow)...)
	}
	return cures
}
