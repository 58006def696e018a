package analysis

import "mama/model"

// MinpathsResult says how a task learns about a component.
type MinpathsResult struct {
	Architecture string    `json:"architecture"`
	Of           model.Ref `json:"of"`
	At           model.Ref `json:"at"`
	// Probability is that some path has all its parts up, over every path, listed or not.
	Probability float64 `json:"probability"`
	// Method is Exact unless the probability had to be sampled.
	Method Method `json:"method"`
	// Always says why the task needs no path, or is empty. If it needs none, there is one empty path.
	Always string `json:"always,omitempty"`
	// Paths holds the names of each path's parts, shortest path first.
	Paths [][]string `json:"paths"`
	// Chains holds the same paths, for drawing.
	Chains []Chain `json:"chains"`
	// Quickest is the path with the least delay, listed or not. It is nil in an architecture with no delays.
	Quickest *Chain `json:"quickest,omitempty"`
	// More says that there are paths beyond those listed.
	More bool `json:"more"`
	// Common lists the parts that are on every path, listed or not.
	Common []model.Ref `json:"common"`
}

// Chain is one minpath in the order that news travels.
type Chain struct {
	// Steps are the component, and then each connector with the task that it leads to.
	Steps []model.Ref `json:"steps"`
	// Parts are what must be up: the steps after the first, and the processors of all.
	Parts []model.Ref `json:"-"`
	// Probability is that all those parts are up.
	Probability float64 `json:"probability"`
	// Delay is the sum of its connectors' delays, in seconds.
	Delay float64 `json:"delay"`
	// HangDelay is that sum for a hang, where it differs. BlindToHangs says that the path brings no news of one.
	HangDelay    *float64 `json:"hang_delay,omitempty"`
	BlindToHangs bool     `json:"blind_to_hangs,omitempty"`
	// Quorums names the ones that must hold for its tasks to act.
	Quorums []string `json:"quorums,omitempty"`
}
