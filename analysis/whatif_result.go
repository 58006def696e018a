package analysis

import (
	"mama/analysis/internal/explain"
	"mama/model"
)

// Cause says why a caller chooses as it does, or why a group is unserved.
type Cause string

// The causes. From NoServerLeft on, they are the ways to lose requests.
const (
	FirstChoice    = Cause(explain.FirstChoice)    // the best alternative works, and the caller knows it
	Switched       = Cause(explain.Switched)       // the caller knows that every better alternative is down
	NoServerLeft   = Cause(explain.NoServerLeft)   // perfect knowledge would not have helped
	NotTold        = Cause(explain.NotTold)        // a server is left, but the caller cannot learn of the failure
	Unconfirmed    = Cause(explain.Unconfirmed)    // a server is left, but the caller cannot learn that it is up
	StaleMember    = Cause(explain.StaleMember)    // a caller goes on calling a member of a pool that does not work
	OccasionalCall = Cause(explain.OccasionalCall) // something that only some requests call does not work
)

// WhatIfResult is one state of a system, with a sentence of reason for each thing in it.
type WhatIfResult struct {
	Architecture string `json:"architecture"`
	// Down lists the parts that were asked for, and Stopped the ones that go with them.
	Down    []model.Ref `json:"down"`
	Stopped []Stoppage  `json:"stopped"`
	// News says who knows, for each application task or processor that is not up.
	News []News `json:"news"`
	// Decisions are by the running callers that any group's requests come to.
	Decisions []Decision `json:"decisions"`
	// Users lists the served groups, and Unserved the others.
	Users    []string `json:"users"`
	Unserved []Outage `json:"unserved"`
	// Succeeds gives every group's share of requests that succeed once all has settled, and
	// Failing explains it for each served group that loses some.
	Succeeds map[string]float64 `json:"succeeds"`
	Failing  []Outage           `json:"failing"`
	// Lost gives the further seconds' worth of requests that the last failure costs every group, with no repair.
	Lost map[string]float64 `json:"lost"`
	// Degraded lists the served groups that reach a missing call.
	Degraded []string `json:"degraded"`
	// Routes, Out and Missing are as in a [Configuration].
	Routes  []Route       `json:"routes"`
	Out     []string      `json:"out,omitempty"`
	Missing []MissingCall `json:"missing"`
	// Timeline follows the failure of the last part named, with the others down
	// already. It is nil when that failure costs no served group any time.
	Timeline *Timeline `json:"timeline,omitempty"`
	// Reward counts the requests that succeed. It is 0 under [NoSolver].
	Reward      float64      `json:"reward"`
	Performance *Performance `json:"performance"`
}

// Stoppage is a part that is out of action through its processor or a zone.
type Stoppage struct {
	Part   model.Ref `json:"part"`
	Reason string    `json:"reason"`
}

// News says who learns that a component is down.
type News struct {
	Of model.Ref `json:"of"`
	// Knows lists the running tasks that learn it, and Unaware the running callers
	// that depend on the component and do not.
	Knows   []model.Ref `json:"knows"`
	Unaware []model.Ref `json:"unaware"`
	Reason  string      `json:"reason"`
}

// Decision is what one task makes of one service. Its Target is the first member
// in use, and is empty when it can use none.
type Decision struct {
	Route
	Cause  Cause  `json:"cause"`
	Reason string `json:"reason"`
	// Summary is Reason with the caller under its original's name, so that it is
	// the same for copies that decide alike.
	Summary string `json:"-"`
	// InUse counts the members that it uses.
	InUse int `json:"in_use"`
}

// Outage is a group that is not served, or that loses some of its requests.
type Outage struct {
	User string `json:"user"`
	// Group points at the group's task, or at the entry of an open stream.
	Group  model.Ref `json:"-"`
	Cause  Cause     `json:"cause"`
	Reason string    `json:"reason"`
}
