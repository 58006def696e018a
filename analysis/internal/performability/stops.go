package performability

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/system"
	"mama/model/parallel"
)

// Planned stops take turns. So each long-run figure is its value with no stop plus, for each
// stop, its share of time x the change that it makes. Each stop then needs an analysis of its own.

// stopClasses divides the stops so that the ones of a class make the same change, whatever else is down.
func stopClasses(sys *system.System) (classes [][]int) {
	for _, alike := range cohort.NewLayout(sys).Alike(sys.Stops, true) {
		index := map[string]int{}
		for _, stop := range alike {
			cell := &sys.Parts[sys.Parts[stop].Owner]
			if cell.Host != system.None {
				cell = &sys.Parts[cell.Host]
			}
			zones := fmt.Sprint(cell.Zones)
			if _, seen := index[zones]; !seen {
				index[zones] = len(classes)
				classes = append(classes, nil)
			}
			classes[index[zones]] = append(classes[index[zones]], stop)
		}
	}
	return classes
}

// hasManyStops reports whether an analysis for each class of stops would take too long.
func hasManyStops(sys *system.System) bool {
	// mostWork is classes x parts that can fail. Small systems stay exact with any usual number of stops.
	const mostWork = 512
	return len(sys.Stops) > 0 && len(stopClasses(sys))*len(sys.Fallible) > mostWork
}

// found is the outcome of one analysis or ranking.
type found struct {
	*Result
	Importances
}

// duringStops works out a system with its stops' switches and outages, then without, and then during each stop.
func duringStops(ctx context.Context, sys *system.System, opts Options, work func(*system.System, Options) (found, error)) (found, error) {
	if len(sys.Stops) == 0 || isSurveyed(sys, opts.Method) {
		return work(sys, opts)
	}
	opts = opts.withDefaults()
	whole, err := work(sys, opts)
	if err != nil {
		return whole, err
	}
	classes := stopClasses(sys)
	systems := []*system.System{sys.During(system.None)}
	for _, class := range classes {
		systems = append(systems, sys.During(class[0]))
	}
	quiet := opts
	quiet.Progress = nil
	all := make([]found, len(systems))
	err = parallel.Each(ctx, len(systems), func(worker, i int) (err error) {
		if worker == 0 && opts.Progress != nil {
			opts.Progress("following planned stops", float64(i)/float64(len(systems)), nil)
		}
		all[i], err = work(systems[i], quiet)
		return err
	})
	if err != nil {
		return whole, err
	}
	sum := stopSum{found: whole, sys: sys, unstopped: all[0], noStop: 1}
	for i, class := range classes {
		sum.add(class, all[1+i])
	}
	sum.finish(opts)
	return sum.found, nil
}

// stopSum adds the changes that stops make to a result.
type stopSum struct {
	found
	sys       *system.System
	unstopped found
	// noStop is the share of time that is left with no stop.
	noStop float64
	// These hold what the stops add to the budget and to the listings.
	planned []Downtime
	listed  []Listed
	folded  []Folded
}

func (s *stopSum) add(class []int, during found) {
	each := s.sys.Parts[class[0]].Failure
	share := each * float64(len(class))
	s.noStop -= share
	shift := func(sum *float64, with, without float64) { *sum += share * (with - without) }
	shift(&s.Failed, during.Failed, s.unstopped.Failed)
	s.FailedInterval = s.FailedInterval.shifted(share, during.Failed-s.unstopped.Failed, during.FailedInterval)
	shift(&s.Reward.Expected, during.Reward.Expected, s.unstopped.Reward.Expected)
	shift(&s.Reward.Low, during.Reward.Low, s.unstopped.Reward.Low)
	shift(&s.Reward.High, during.Reward.High, s.unstopped.Reward.High)
	if s.Reward.Basis != Sampled && during.Reward.Basis != Complete {
		s.Reward.Basis = during.Reward.Basis
	}
	for g := range s.Groups {
		with := &during.Groups[g]
		without := &s.unstopped.Groups[g]
		for i, sum := range s.Groups[g].sums() {
			shift(sum, *with.sums()[i], *without.sums()[i])
		}
		s.Groups[g].UnservedInterval = s.Groups[g].UnservedInterval.shifted(share, with.Unserved-without.Unserved, with.UnservedInterval)
		s.blameStop(g, class[0], share, during.Result)
	}
	for i, sum := range s.all() {
		floats.AddScaled(sum, share, during.all()[i])
		floats.AddScaled(sum, -share, s.unstopped.all()[i])
	}
	for _, l := range during.Listed {
		l.Probability *= each
		s.listed = append(s.listed, l)
	}
	for _, f := range during.Folded {
		f.Probability *= share
		f.Count *= len(class)
		s.folded = append(s.folded, f)
	}
	for _, note := range during.Notes {
		if !slices.Contains(s.Notes, note) && !slices.Contains(s.unstopped.Notes, note) && len(s.Notes) < mostNotes {
			s.Notes = append(s.Notes, note)
		}
	}
}

// mostNotes keeps each stop from adding its own count of networks.
const mostNotes = 4

// shifted moves an interval by a share of some change, and widens it by that share of the change's own.
func (i *Interval) shifted(share, change float64, own *Interval) *Interval {
	if i == nil {
		return nil
	}
	var margin float64
	if own != nil {
		margin = (own.High - own.Low) / 2
	}
	return &Interval{clamp(i.Low + share*(change-margin)), clamp(i.High + share*(change+margin))}
}

// blameStop splits the bad time that a stop adds: what it costs with nothing else down, and what failures add during it.
func (s *stopSum) blameStop(group, stop int, share float64, during *Result) {
	if during.Downtime == nil {
		return
	}
	added := during.Groups[group].BadShare() - s.unstopped.Groups[group].BadShare()
	add := func(cause Cause, amount float64) {
		amount = max(min(amount, added), 0)
		added -= amount
		s.planned = append(s.planned, Downtime{Line{Group: group, Cause: cause, Part: s.sys.FirstCopy(stop)}, share * amount})
	}
	slow, other := lostWithNothingDown(during, group)
	slowAnyway, otherAnyway := lostWithNothingDown(s.unstopped.Result, group)
	add(Planned, other-otherAnyway)
	add(TooSlow, slow-slowAnyway)
	add(FailureDuringStop, added)
}

func lostWithNothingDown(r *Result, group int) (slow, other float64) {
	for _, d := range r.Downtime {
		switch {
		case d.Group != group || d.Part != system.None:
		case d.Cause == TooSlow:
			slow += d.Share
		default:
			other += d.Share
		}
	}
	return slow, other
}

func (s *stopSum) finish(opts Options) {
	s.Failed = clamp(s.Failed)
	for g := range s.Groups {
		for _, sum := range s.Groups[g].sums() {
			*sum = max(*sum, 0)
		}
	}
	s.finishBudget()
	noStop := max(s.noStop, 0)
	for _, l := range s.Listed {
		l.Probability *= noStop
		s.listed = append(s.listed, l)
	}
	for _, f := range s.Folded {
		f.Probability *= noStop
		s.folded = append(s.folded, f)
	}
	a := analysis{opts: opts, limits: *opts.limits, result: s.Result}
	if !opts.Brief {
		a.list(mergeListed(s.listed), 1-s.Failed)
		a.listFolded(s.folded)
	}
}

// finishBudget fits the unplanned lines into what the planned ones leave, since a stop can also hide a failure.
func (s *stopSum) finishBudget() {
	if s.Downtime == nil && s.planned == nil {
		return
	}
	lines := mergeLines(slices.Concat(s.Downtime, s.planned))
	planned := make([]float64, len(s.Groups))
	unplanned := make([]float64, len(s.Groups))
	isPlanned := func(d Downtime) bool { return d.Part != system.None && s.sys.Parts[d.Part].Kind == system.KindStop }
	for _, d := range lines {
		if isPlanned(d) {
			planned[d.Group] += d.Share
		} else {
			unplanned[d.Group] += d.Share
		}
	}
	for i, d := range lines {
		bad := s.Groups[d.Group].BadShare()
		if isPlanned(d) {
			lines[i].Share *= min(bad/planned[d.Group], 1)
		} else {
			lines[i].Share *= max(bad-planned[d.Group], 0) / unplanned[d.Group]
		}
	}
	s.Downtime = mergeLines(lines)
}
