package analysis

import (
	"encoding/json"

	"mama/analysis/internal/lqn"
)

// SolveResult is the steady state of one queueing network. It holds what the
// served groups reach. Rates are per second, and times are in seconds.
type SolveResult struct {
	Solver Solver `json:"solver"`
	// Method is "closed form" or "markov chain", which are exact, "reduced markov chain", "mean value analysis" or "simulation".
	Method string `json:"method"`
	// Converged is false when the solver stopped short of its precision.
	Converged  bool                     `json:"converged"`
	Users      map[string]GroupLoad     `json:"users"`
	Tasks      map[string]Load          `json:"tasks"`
	Entries    map[string]EntryLoad     `json:"entries"`
	Processors map[string]ProcessorLoad `json:"processors"`
	// Bottleneck names the task or processor that limits the network, if any does.
	Bottleneck string   `json:"bottleneck,omitempty"`
	Notes      []string `json:"notes"`
}

// GroupLoad is what a user group or an open stream gets done.
type GroupLoad struct {
	Throughput float64 `json:"throughput"`
	// HalfWidth is half the width of the 95% interval of a simulated Throughput.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Response is the mean, and leaves out the users' think time. It is nil when it
	// grows without end, and when a simulation saw no request answered.
	Response   *float64 `json:"response"`
	Overloaded bool     `json:"overloaded"`
	// Percentiles is nil whenever Response is.
	Percentiles *Percentiles `json:"percentiles"`
	// ResponseHalfWidth and PercentileHalfWidths are half the widths of a simulation's 95% intervals.
	ResponseHalfWidth    float64      `json:"response_half_width,omitempty"`
	PercentileHalfWidths *Percentiles `json:"percentile_half_widths,omitempty"`
}

// Percentiles are the times within which 50, 95 and 99 percent of requests are answered.
type Percentiles struct {
	P50 float64 `json:"50"`
	P95 float64 `json:"95"`
	P99 float64 `json:"99"`
}

// EntryLoad is the load on an entry, and how long it takes.
type EntryLoad struct {
	Task       string  `json:"task"`
	Throughput float64 `json:"throughput"`
	// HalfWidth is half the width of the 95% interval of a simulated Throughput.
	HalfWidth   float64 `json:"half_width,omitempty"`
	Utilization float64 `json:"utilization"`
	// Service is how long a request holds a thread, and Response runs from its
	// arrival to its reply. Each is nil when it grows without end, and when a
	// simulation saw no request.
	Service  *float64 `json:"service"`
	Response *float64 `json:"response"`
	// ResponseHalfWidth is half the width of the 95% interval of a simulated Response.
	ResponseHalfWidth float64 `json:"response_half_width,omitempty"`
	// Overloaded says that Response grows without end. If Service does too,
	// Utilization means nothing, and is null in JSON.
	Overloaded bool `json:"overloaded,omitempty"`
}

// ProcessorLoad is the load on a processor.
type ProcessorLoad struct {
	// Utilization is the mean number of busy cores.
	Utilization float64 `json:"utilization"`
	// HalfWidth is half the width of the 95% interval of a simulated Utilization.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Saturation is the busy share of the cores. It is nil for an infinite processor.
	Saturation *float64 `json:"saturation"`
}

// MarshalJSON gives null for a utilization that grows without end.
func (e EntryLoad) MarshalJSON() ([]byte, error) {
	type plain EntryLoad
	return json.Marshal(struct {
		plain
		Utilization *float64 `json:"utilization"`
	}{plain(e), boundedLoad(e.Utilization)})
}

func boundedLoad(threads float64) *float64 {
	if threads >= lqn.Unlimited {
		return nil
	}
	return &threads
}
