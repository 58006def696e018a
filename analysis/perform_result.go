package analysis

import (
	"encoding/json"

	"mama/model"
)

// Performance is how one configuration runs. Under [NoSolver] it has only Lit.
type Performance struct {
	Reward float64            `json:"reward"`
	Users  []GroupPerformance `json:"users"`
	// Tasks and Processors are those that the requests reach, busiest first.
	Tasks      []Load `json:"tasks"`
	Processors []Load `json:"processors"`
	// Bottleneck is the task or processor that limits the work, or nil if none is finite and busy.
	Bottleneck *Load `json:"bottleneck"`
	// Lit lists the tasks, processors, entries, calls, services and alternatives on the routes.
	Lit   []model.Ref `json:"-"`
	Notes []string    `json:"notes"`
}

// GroupPerformance is what one served group gets.
type GroupPerformance struct {
	Name       string  `json:"name"`
	Throughput float64 `json:"throughput"`
	// Response is the mean time of a request in seconds, or nil for a stream that overloads the system.
	Response *float64 `json:"response"`
	// Percentiles is nil whenever Response is.
	Percentiles *Percentiles `json:"percentiles"`
	// Overloaded says that its open arrivals or sends come faster than they are served, or that
	// queues cut the throughput of its thinking users to under half.
	Overloaded bool `json:"overloaded"`
	// Slow says that it is overloaded, or over its objective's response time.
	Slow bool `json:"slow"`
}

// Load is how busy a task or a processor is.
type Load struct {
	// Part is zero in a [SolveResult], which has its loads by name.
	Part model.Ref `json:"part"`
	// Throughput is a task's requests a second.
	Throughput float64 `json:"throughput"`
	// HalfWidth is half the width of the 95% interval of a simulated Throughput.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Utilization is the mean number of busy cores, or of threads that work or wait for a processor or a reply.
	Utilization float64 `json:"utilization"`
	// Saturation is their share of all that it has. It is nil for users, and where those are unlimited.
	Saturation *float64 `json:"saturation"`
	// Overloaded says that the busy threads grow without end. Utilization then means nothing, and is null in JSON.
	Overloaded bool `json:"overloaded,omitempty"`
}

// MarshalJSON gives null for a utilization that grows without end, and no throughput for a part that has none.
func (l Load) MarshalJSON() ([]byte, error) {
	type plain Load
	out := struct {
		Part       model.Ref `json:"part,omitzero"`
		Throughput *float64  `json:"throughput,omitempty"`
		plain
		Utilization *float64 `json:"utilization"`
	}{Part: l.Part, plain: plain(l), Utilization: boundedLoad(l.Utilization)}
	if l.Throughput != 0 || l.Part == (model.Ref{}) {
		out.Throughput = &l.Throughput
	}
	return json.Marshal(out)
}
