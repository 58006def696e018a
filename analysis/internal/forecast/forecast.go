// Package forecast lives through a long history of a system's failures and repairs,
// and cuts it into windows. Where an analysis gives the mean of the bad time, this
// gives its distribution.
//
// The history is made of stretches that each start from the steady state, with random
// numbers of their own, so the result does not depend on the number of cores.
package forecast

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/system"
	"mama/model/parallel"
)

// UsualWindow is the window of a group that names none: 30 days.
const UsualWindow = 30 * 24 * 3600

// Options adjust a forecast.
type Options struct {
	Seed uint64
	// Networks keeps solved networks. Without it none is solved, and nothing is slow.
	Networks *queueing.Cache
	// Surveyed, unless nil, gives the episodes of a system too large to live through.
	Surveyed *Surveyed
	Progress func(fraction float64)
}

// Group is the forecast of one group. Its times are seconds a window.
type Group struct {
	Window float64
	// Allowed is what its objective allows, or +Inf.
	Allowed float64
	Windows int
	// The errors are standard errors.
	Met, MetError, Mean, MeanError float64
	// bad lists the bad time of each window that had any.
	bad []float64
	// metByStretch and meanByStretch are the batch means from which the errors come.
	metByStretch, meanByStretch []float64
}

// Quantile is the least bad time that a share of the windows stays within.
func (g *Group) Quantile(share float64) float64 {
	rank := max(int(math.Ceil(share*float64(g.Windows))), 1) - (g.Windows - len(g.bad))
	if rank < 1 {
		return 0
	}
	return g.bad[rank-1]
}

// Precise reports whether Met is within 0.005, at three standard errors.
func (g *Group) Precise() bool { return 3*g.MetError <= metPrecision }

const (
	metPrecision = 0.005
	// A history has at least fewestWindows, and goes on for meanFailures to learn the mean within meanPrecision.
	fewestWindows = 10_000
	meanPrecision = 0.01
	meanFailures  = 1 << 20
	// The budgets count failures, windows of all groups, and the work of evaluating new states.
	mostFailures, mostWindows, mostWork = 1 << 25, 1 << 23, 1 << 29
	stretchesPerRound                   = 16
)

// Run forecasts every group of a system in which each part that fails is timed.
func Run(ctx context.Context, sys *system.System, opts Options) ([]Group, error) {
	groups := make([]Group, len(sys.Groups))
	var windows []float64
	for g, group := range sys.Groups {
		groups[g] = Group{Window: group.Objective.Window.Or(UsualWindow), Allowed: math.Inf(1)}
		if promised := group.Objective.Availability; promised.Given() {
			groups[g].Allowed = (1 - promised.Value) * groups[g].Window
		}
		if !slices.Contains(windows, groups[g].Window) {
			windows = append(windows, groups[g].Window)
		}
	}
	states := newCatalogue(sys, opts.Networks)
	for i, window := range windows {
		r := run{catalogue: states, surveyed: opts.Surveyed, seed: opts.Seed, window: window, groups: groups}
		r.members = slices.DeleteFunc(sys.AllGroups(), func(g int) bool { return groups[g].Window != window })
		if err := r.finish(ctx, func(fraction float64) { opts.Progress((float64(i) + fraction) / float64(len(windows))) }); err != nil {
			return nil, err
		}
	}
	return groups, nil
}

// run is the history of the groups that have one length of window.
type run struct {
	*catalogue
	surveyed *Surveyed
	seed     uint64
	window   float64
	groups   []Group
	members  []int
	// perStretch counts a stretch's windows.
	perStretch, stretches int
	// lives has one for each core.
	lives []life
}

// life gives the bad time of each of a run's members in each of so many windows.
type life interface {
	live(ctx context.Context, random *rand.Rand, windows int) ([][]float64, error)
}

func (r *run) newLife() life {
	own := ledger{members: r.members, window: r.window}
	if r.surveyed == nil {
		return &history{evaluator: newEvaluator(r.catalogue), ledger: own}
	}
	if len(r.lives) > 0 {
		return &crowds{sys: r.sys, ledger: own, each: r.lives[0].(*crowds).each}
	}
	c := &crowds{sys: r.sys, ledger: own}
	for _, g := range r.members {
		c.each = append(c.each, newCrowd(r.sys, r.surveyed, g, r.window))
	}
	return c
}

func (r *run) finish(ctx context.Context, progress func(float64)) error {
	const failuresPerStretch, mostPerStretch = 1 << 14, 1 << 10
	// crowdEvents is about what a window of a large system costs, in failures.
	const crowdEvents = 16
	perWindow := r.eventRate() * r.window
	novelty := r.novelty()
	if r.surveyed != nil {
		perWindow = min(perWindow, crowdEvents)
		novelty = 0
	}
	if perWindow > mostFailures/stretchesPerRound {
		return errors.New("parts fail millions of times in one window, which is too many to live through; check the units of each mttf")
	}
	// Where many parts are down at once, nearly every state is new, and costs far more than a failure does.
	affordable := min(failuresPerStretch, mostWork/(4*stretchesPerRound*r.workPerState*novelty))
	r.perStretch = int(max(min(affordable/perWindow, mostPerStretch), 1))
	workBefore := r.work.Load()
	for done := 0.0; done < 1; {
		progress(done)
		if err := r.round(ctx); err != nil {
			return err
		}
		windows := float64(r.stretches * r.perStretch)
		spent := max(windows*perWindow/mostFailures, windows*float64(len(r.members))/mostWindows, float64(r.work.Load()-workBefore)/mostWork)
		done = max(spent, r.precision(windows*perWindow))
	}
	for _, g := range r.members {
		slices.Sort(r.groups[g].bad)
	}
	return nil
}

// precision is the share of the history that is wanted, as far as it can be told.
func (r *run) precision(failures float64) float64 {
	done := float64(r.stretches*r.perStretch) / fewestWindows
	for _, member := range r.members {
		g := &r.groups[member]
		done = min(done, shareOfSamples(metPrecision, 3*g.MetError))
		switch {
		case g.Mean > 0:
			done = min(done, max(shareOfSamples(meanPrecision*g.Mean, g.MeanError), failures/meanFailures))
		case failures > 0: // short windows can pass by the thousand before the first bad time
			done = min(done, failures/meanFailures)
		}
	}
	return done
}

// round lives through some more stretches, on every core.
func (r *run) round(ctx context.Context) error {
	badTimes := make([][][]float64, stretchesPerRound)
	for len(r.lives) < parallel.Workers(stretchesPerRound) {
		r.lives = append(r.lives, r.newLife())
	}
	err := parallel.Each(ctx, stretchesPerRound, func(worker, i int) (err error) {
		const goldenRatio = 0x9E3779B97F4A7C15 // which spreads the streams' numbers apart
		random := rand.New(rand.NewPCG(r.seed, uint64(r.stretches+i+1)*goldenRatio))
		badTimes[i], err = r.lives[worker].live(ctx, random, r.perStretch)
		return err
	})
	if err != nil {
		return err
	}
	r.stretches += stretchesPerRound
	for i, member := range r.members {
		for _, stretch := range badTimes {
			r.groups[member].add(stretch[i])
		}
		r.groups[member].estimate()
	}
	return nil
}

func (g *Group) add(badTimes []float64) {
	const roundoff = 1e-9
	met := 0
	for _, seconds := range badTimes {
		if seconds > 0 {
			g.bad = append(g.bad, seconds)
		}
		if seconds <= g.Allowed+roundoff*g.Window {
			met++
		}
	}
	g.Windows += len(badTimes)
	g.metByStretch = append(g.metByStretch, float64(met)/float64(len(badTimes)))
	g.meanByStretch = append(g.meanByStretch, stat.Mean(badTimes, nil))
}

// estimate takes the errors from the spread among stretches, since a long outage
// ties neighbouring windows together. Met's is never below a coin's.
func (g *Group) estimate() {
	stretches := float64(len(g.metByStretch))
	met, metSpread := stat.MeanStdDev(g.metByStretch, nil)
	mean, meanSpread := stat.MeanStdDev(g.meanByStretch, nil)
	g.Met = met
	g.MetError = max(stat.StdErr(metSpread, stretches), math.Sqrt(met*(1-met)/float64(g.Windows)))
	g.Mean = mean
	g.MeanError = stat.StdErr(meanSpread, stretches)
}

// shareOfSamples is the share taken so far of the samples that a wanted error needs,
// since an error falls with the root of their number.
func shareOfSamples(wanted, present float64) float64 {
	ratio := wanted / present
	return ratio * ratio
}
