package performability

import (
	"mama/analysis/internal/queueing"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// Result is the result of package analysis, with indexes in place of names.
type Result struct {
	Method         Method
	Solver         Solver
	Reward         Reward
	Failed         float64
	FailedInterval *Interval
	Groups         []Group
	Listed         []Listed
	Unlisted       float64
	Folded         []Folded
	Downtime       []Downtime
	// Timed says that every part that fails does so at a known rate.
	Timed   bool
	Samples int
	Notes   []string
	Survey  *survey.Survey
	// BadShare gives a group's in one of the survey's states. It is nil unless every figure comes from the survey.
	BadShare func(x *survey.Sight, group int) float64

	// networks is kept for [Options.Like].
	networks *queueing.Solver
}

// Basis says what the bounds of a [Reward] rest on.
type Basis string

// The bases.
const (
	Complete Basis = "complete"
	Bounded  Basis = "bounded"
	Sampled  Basis = "sampled"
)

// Reward is an expected reward a second, and its bounds.
type Reward struct {
	Expected, Low, High float64
	Basis               Basis
}

// Interval is a 95% confidence interval.
type Interval struct{ Low, High float64 }

// Group is what one group gets. Served and Unserved are summed apart.
type Group struct {
	Served, Unserved   float64
	UnservedInterval   *Interval
	Throughput, Reward float64
	Degraded           float64
	// Partial and Switching are the shares of requests that fail while the group is served. Their sum may be
	// off by LossMargin, which is a bound unless LossSampled makes it the half-width of a 95% interval.
	Partial, Switching, LossMargin float64
	LossSampled                    bool
	// SurelySlow and MaybeSlow allow for the queueing solver's error in Slow.
	Slow, SurelySlow, MaybeSlow float64
	// Failovers and Outages are counts a second. Outages is left out of a brief result.
	Failovers, Outages float64
	// Usual is what a group with an objective gets with nothing down, if it is served then.
	Usual *queueing.Served
	// These split Unserved by cause.
	noServer, noNews float64
	// These are the probabilities of being disturbed and served, and of that under perfect knowledge.
	covered, coverable float64
}

// Coverage is nil where perfect knowledge would survive no disturbance.
func (g *Group) Coverage() *float64 {
	if g.coverable > 0 {
		return new(g.covered / g.coverable)
	}
	return nil
}

// Unavailability is the share of requests that fail.
func (g *Group) Unavailability() float64 { return min(g.Unserved+g.Partial+g.Switching, 1) }

// BadShare adds the time that it is slow.
func (g *Group) BadShare() float64 { return min(g.Unavailability()+g.Slow, 1) }

// sums lists the figures that are sums over states.
func (g *Group) sums() []*float64 {
	return []*float64{
		&g.Served, &g.Unserved, &g.Throughput, &g.Reward, &g.Degraded, &g.Partial, &g.Switching, &g.LossMargin,
		&g.Slow, &g.SurelySlow, &g.MaybeSlow, &g.Failovers, &g.Outages, &g.noServer, &g.noNews, &g.covered, &g.coverable,
	}
}

// Listed is a configuration. Its Outcome is empty under [NoSolver].
type Listed struct {
	system.Configuration
	Probability float64
	Outcome     queueing.Outcome
	// Like counts the further configurations that differ only in the numbers of their copies.
	Like int
}

// Folded is the configurations that share a summary.
type Folded struct {
	Summary     string
	Count       int
	Probability float64
	Example     Listed
}

// Importances are indexed by part.
type Importances struct{ Birnbaum, RewardGain, TimeSaved []float64 }

func (i Importances) all() [][]float64 { return [][]float64{i.Birnbaum, i.RewardGain, i.TimeSaved} }
