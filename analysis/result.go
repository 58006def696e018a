package analysis

import "mama/model"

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
	// Parts counts the parts that have a failure.
	Parts int `json:"parts"`
	// Samples counts the states that were drawn at random.
	Samples int `json:"samples,omitempty"`
	// Notes are sentences that a reader of the figures should see: a fallback, a
	// network that did not converge, an overloaded stream.
	Notes []string `json:"notes"`
}

// Basis says what the bounds of a [Reward] rest on.
type Basis string

// The bases of a reward's bounds.
const (
	Complete Basis = "complete" // every configuration was solved, so the bounds meet
	Bounded  Basis = "bounded"  // the bounds hold whatever the unsolved configurations earn
	Sampled  Basis = "sampled"  // the bounds are a 95% interval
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
	// Unavailability is summed apart from Availability, so it keeps its digits.
	Unavailability float64 `json:"unavailability"`
	// UnavailabilityInterval is nil unless Unavailability was sampled.
	UnavailabilityInterval *Interval `json:"unavailability_interval,omitempty"`
	// Coverage is the share that the management saves, of the disturbances that
	// perfect knowledge would survive. It is nil when there are none.
	Coverage *float64 `json:"coverage"`
	// Throughput is the expected number of requests a second, 0 while unserved.
	Throughput float64 `json:"throughput"`
}

// Route is the alternative that a task uses for a service.
type Route struct {
	Task    string `json:"task"`
	Service string `json:"service"`
	Target  string `json:"target"`
}

// Configuration is a set of served groups and the routes that their calls take.
type Configuration struct {
	Probability float64            `json:"probability"`
	Reward      float64            `json:"reward"`
	Users       []string           `json:"users"`
	Routes      []Route            `json:"routes"`
	Throughput  map[string]float64 `json:"throughput,omitempty"`
	// Solver is the one that gave this configuration's throughputs.
	Solver Solver `json:"solver"`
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
