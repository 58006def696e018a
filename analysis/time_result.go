package analysis

import (
	"mama/analysis/internal/performability"
	"mama/model"
)

// Year is the seconds in a year of 365 days. A share of time, times Year, is seconds a year.
const Year = 365 * 24 * 3600

// The causes of [Downtime], besides [NoServerLeft], [StaleMember] and [OccasionalCall].
const (
	Detection         = Cause(performability.Detection)         // requests fail until the caller hears of a failure
	SwitchOver        = Cause(performability.SwitchOver)        // and then until it has switched
	NoNews            = Cause(performability.NoNews)            // unserved, where perfect knowledge would have served
	TooSlow           = Cause(performability.TooSlow)           // served, but overloaded or over the objective's response time
	Planned           = Cause(performability.Planned)           // lost to a planned stop, with nothing else down
	FailureDuringStop = Cause(performability.FailureDuringStop) // lost only because something fails during a planned stop
)

// Downtime is one line of a group's downtime budget. A group's lines add up to
// its [GroupResult.BadShare].
type Downtime struct {
	User  string `json:"user"`
	Cause Cause  `json:"cause"`
	// Part is the one whose failure is to blame, named as in the file, so that it
	// stands for all its copies. It is nil for what is lost with nothing down.
	// Where it takes several failures, each has an equal part of the blame.
	Part *model.Ref `json:"part"`
	// Planned says that Part is a planned stop, named as in "Web:stop". A hang is named as in "Web:hang".
	Planned bool `json:"planned"`
	// Share is a share of all time.
	Share float64 `json:"share"`
}

// Verdict says whether a group meets its objective in the long run.
type Verdict struct {
	// Availability is the share of good time that is promised, or 0 if none is.
	Availability float64 `json:"availability,omitempty"`
	// Window is in seconds, as is Response, which is 0 if there is no limit.
	Window   float64 `json:"window"`
	Response float64 `json:"response,omitempty"`
	// Percentile is the one that Response limits, or 0 for the mean.
	Percentile float64 `json:"percentile,omitempty"`
	// Usual is that response time with nothing down. It is nil
	// when there is no limit, or no finite time.
	Usual *float64 `json:"usual_response,omitempty"`
	// Met says that the bad share is at most 1 - Availability. With no such
	// promise, it says that the group is not slow with nothing down.
	Met bool `json:"met"`
	// Uncertain says that the error of the queueing solver, or of sampling, could change Met.
	Uncertain bool `json:"uncertain"`
}

// Timeline is the course of one failover. Its times are seconds since the failure.
type Timeline struct {
	Part model.Ref `json:"part"`
	// Events come in order, starting with the failure itself.
	Events []Event `json:"events"`
	// Users holds the groups that lose requests meanwhile.
	Users []Interruption `json:"users"`
}

// Event is a moment of a [Timeline]: "kubelet.1 notices that Web.1 is down".
type Event struct {
	At   float64   `json:"at"`
	Part model.Ref `json:"part"`
	Text string    `json:"text"`
}

// Interruption is what one failover costs one group.
type Interruption struct {
	User    string   `json:"user"`
	Periods []Period `json:"periods"`
	// Lost is in seconds of full outage, if the failover runs its course. Cost allows for
	// an early repair, if the part is timed, and is what the long-run figures count.
	Lost float64 `json:"lost"`
	Cost float64 `json:"cost"`
}

// Period is a time in which a steady share of requests fails, beyond the share that goes on failing.
type Period struct {
	From    float64 `json:"from"`
	To      float64 `json:"to"`
	Failing float64 `json:"failing"`
}

// ForecastResult says how each group fares, window by window, in a long simulated history.
type ForecastResult struct {
	Architecture string                   `json:"architecture"`
	Users        map[string]GroupForecast `json:"users"`
	// Groups holds the keys of Users, in the file's order.
	Groups []string `json:"-"`
	Notes  []string `json:"notes"`
}

// GroupForecast is the forecast of one group. Its times are in seconds.
type GroupForecast struct {
	Window float64 `json:"window"`
	// Windows counts those that were lived through.
	Windows int `json:"windows"`
	// Allowed is the bad time that the objective allows a window, and Met the share
	// of windows within it. Both are nil when no availability is promised.
	Allowed *float64 `json:"allowed"`
	Met     *float64 `json:"met"`
	// MetHalfWidth is half the width of the 95% interval of Met.
	MetHalfWidth float64 `json:"met_half_width,omitempty"`
	BadTime      BadTime `json:"bad_time"`
	// Quantiles holds the bad time at every thousandth of the windows, from the
	// best window to the worst, for plotting.
	Quantiles []float64 `json:"-"`
}

// BadTime is the distribution of the bad seconds in a window.
type BadTime struct {
	Mean float64 `json:"mean"`
	// HalfWidth is half the width of the 95% interval of Mean.
	HalfWidth float64 `json:"half_width"`
	P50       float64 `json:"50"`
	P90       float64 `json:"90"`
	P99       float64 `json:"99"`
}
