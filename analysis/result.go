package analysis

import (
	"mama/analysis/internal/performability"
	"mama/model"
)

// Result is the performability of a model under one architecture.
type Result struct {
	Architecture string `json:"architecture"`
	// Method is the one that was used, which may be a fallback.
	Method Method `json:"method"`
	Solver Solver `json:"solver"`
	// Reward is left out of JSON under [NoSolver], and every other reward and throughput is then 0.
	Reward Reward `json:"reward,omitzero"`
	// Failed is the probability that nobody is served.
	Failed float64 `json:"failed"`
	// FailedInterval is nil unless Failed was sampled.
	FailedInterval *Interval              `json:"failed_interval,omitempty"`
	Users          map[string]GroupResult `json:"users"`
	// Groups holds the keys of Users, in the file's order.
	Groups []string `json:"-"`
	// Configurations come most probable first, without the failed state.
	Configurations []Configuration `json:"configurations"`
	// Unlisted is the probability of the configurations that are not listed.
	Unlisted float64 `json:"unlisted"`
	// Folded lists the configurations again, with those that differ only in the
	// numbers of their copies as one row. It is empty when nothing is replicated.
	Folded []FoldedConfiguration `json:"folded,omitempty"`
	// Downtime splits each group's bad time by cause, largest first.
	Downtime []Downtime `json:"downtime"`
	// Timed says that some part fails, and that all which do have an mttf and an
	// mttr with units, so that failovers and outages can be counted.
	Timed bool `json:"timed"`
	// Cost sums the cost of every copy of every processor, task, agent and manager.
	Cost float64 `json:"cost"`
	// Parts counts the parts that have a failure.
	Parts int `json:"parts"`
	// Stops counts the parts that have planned stops.
	Stops int `json:"-"`
	// Samples counts the states that were drawn at random.
	Samples int `json:"samples,omitempty"`
	// Obstacles explain the groups that are unserved even with nothing down. They matter before any figure does.
	Obstacles []Obstacle `json:"obstacles,omitempty"`
	// Notes are sentences that a reader of the figures should see: a fallback, a
	// network that did not converge, an overloaded stream.
	Notes []string `json:"notes"`
	// Draft is nil unless the model has guesses or questions that are not settled.
	Draft *DraftRange `json:"draft,omitempty"`
}

// Basis says what the bounds of a [Reward] rest on.
type Basis string

// The bases of a reward's bounds.
const (
	Complete = Basis(performability.Complete) // every configuration was solved, so the bounds meet
	Bounded  = Basis(performability.Bounded)  // the bounds hold whatever the unsolved configurations earn
	Sampled  = Basis(performability.Sampled)  // the bounds are a 95% interval
)

// Reward is an expected reward a second. Low and High cover truncation or
// sampling, and not the error of the queueing solver.
type Reward struct {
	Expected float64 `json:"expected"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
	Basis    Basis   `json:"basis"`
}

// Interval is a 95% confidence interval.
type Interval struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// GroupResult is what one user group, or one open stream, gets.
type GroupResult struct {
	Availability float64 `json:"availability"`
	// Unavailability is the share of requests that fail: Unserved, Partial and Switching.
	// It is summed apart from Availability, so it keeps its digits.
	Unavailability float64 `json:"unavailability"`
	// UnavailabilityInterval is nil unless Unavailability was sampled.
	UnavailabilityInterval *Interval `json:"unavailability_interval,omitempty"`
	// Margin is how far Partial and Switching together may be off: a bound, or the half-width of a 95% interval.
	Margin float64 `json:"-"`
	// Coverage is the share that the management saves, of the disturbances that
	// perfect knowledge would survive. It is nil when there are none.
	Coverage *float64 `json:"coverage"`
	// Throughput is the expected number of requests a second, 0 while unserved.
	Throughput float64 `json:"throughput"`
	// Unserved is the probability that the group's entry does not work.
	Unserved float64 `json:"unserved"`
	// Partial is the share of requests that fail while it does, at stale members and in occasional calls.
	Partial float64 `json:"partial"`
	// Switching is the share of requests lost to failovers.
	Switching float64 `json:"switching"`
	// Failovers and Outages are counts a year, and nil when a part that fails is
	// not timed. An outage is a change from served to unserved.
	Failovers *float64 `json:"failovers"`
	Outages   *float64 `json:"outages"`
	// Degraded is the probability of being served while some call is missing.
	Degraded float64 `json:"degraded"`
	// Slow is the probability of being served, but overloaded or over the objective's response time.
	Slow float64 `json:"slow"`
	// Objective is nil for a group that has none.
	Objective *Verdict `json:"objective,omitempty"`
}

// BadShare is the share of time in which the group is unavailable or slow.
func (g GroupResult) BadShare() float64 { return min(g.Unavailability+g.Slow, 1) }

// Route is a member of a service that a task uses. A pool has one for each member in use.
type Route struct {
	Task    string `json:"task"`
	Service string `json:"service"`
	Target  string `json:"target"`
}

// MissingCall is a call that is not made, because its target does not work.
type MissingCall struct {
	Entry  string `json:"entry"`
	Target string `json:"target"`
}

// Configuration is a set of served groups and the routes that their calls take.
type Configuration struct {
	Probability float64  `json:"probability"`
	Reward      float64  `json:"reward"`
	Users       []string `json:"users"`
	// Routes are abridged in a system that has over 5,000. One then stands for every copy
	// of its task, and for every copy of a pool's member but the ones that are Out.
	Routes     []Route            `json:"routes"`
	Out        []string           `json:"out,omitempty"`
	Missing    []MissingCall      `json:"missing"`
	Throughput map[string]float64 `json:"throughput,omitempty"`
	// Solver is the one that gave this configuration's throughputs.
	Solver Solver `json:"solver"`
	// Degraded lists the users that reach a missing call, and Slow the ones
	// that are overloaded or over their objective's response time.
	Degraded []string `json:"degraded,omitempty"`
	Slow     []string `json:"slow,omitempty"`
}

// FoldedConfiguration stands for configurations that differ only in the numbers of their copies.
type FoldedConfiguration struct {
	// Summary says how they differ from first choices: "one of Web's 3 copies down".
	Summary string `json:"summary"`
	// Count says how many were found, and Probability is their sum.
	Count       int     `json:"count"`
	Probability float64 `json:"probability"`
	// Example is the most probable of them.
	Example Configuration `json:"-"`
}

// RankResult is the importance of every part that has a failure.
type RankResult struct {
	Architecture string  `json:"architecture"`
	Method       Method  `json:"method"`
	Reward       Reward  `json:"reward,omitzero"`
	Failed       float64 `json:"failed"`
	// Components come greatest reward gain first.
	Components []Importance `json:"components"`
	Notes      []string     `json:"notes"`
}

// Importance is how much one part matters. Either measure can be negative,
// since one more failure can restore service.
type Importance struct {
	Name    string     `json:"name"`
	Kind    model.Kind `json:"kind"`
	Failure float64    `json:"failure"`
	// Birnbaum is P(failed | the part is down) - P(failed | it is not).
	Birnbaum float64 `json:"birnbaum"`
	// RewardGain is what the expected reward would rise by if the part never failed.
	RewardGain float64 `json:"reward_gain"`
	// TimeSaved is what the groups' mean unavailability would fall by if the part never failed.
	TimeSaved float64 `json:"time_saved"`
	// Original names the replicated part of which this is a copy, if it is one.
	Original string `json:"original,omitempty"`
}

// CutSetsResult lists the smallest ways to leave a group unserved.
type CutSetsResult struct {
	Architecture string `json:"architecture"`
	User         string `json:"user"`
	Order        int    `json:"order"`
	// CutSets come smallest first, and then most probable first.
	CutSets []CutSet `json:"cutsets"`
}

// CutSet is a set of parts that, down while all others are up, leave a group
// unserved, and that has no proper subset that does. A set of one part is a
// single point of failure.
type CutSet struct {
	Parts []string `json:"parts"`
	// Probability is the product of the parts' failure probabilities.
	Probability float64 `json:"probability"`
}
