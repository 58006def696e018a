package lqn

// Method names the way in which a network was solved.
type Method string

// The methods of solution.
const (
	// ClosedForm adds up the times of a network in which nothing queues.
	ClosedForm Method = "closed form"
	// MarkovChain is the exact steady state of the network's Markov chain.
	MarkovChain Method = "markov chain"
	// ReducedChain is the steady state of a smaller chain, which comes close.
	ReducedChain Method = "reduced markov chain"
	// MeanValue is approximate layered mean value analysis.
	MeanValue Method = "mean value analysis"
	// Simulation is discrete-event simulation.
	Simulation Method = "simulation"
)

// Solution is the steady state of a network. Its slices are indexed like the
// network's, so it fits every network with the same [Network.Key]. Rates are
// per second, and times are in seconds.
type Solution struct {
	Groups     []GroupResult
	Processors []ProcessorResult
	Tasks      []TaskResult
	Entries    []EntryResult
	Method     Method
	// Converged is false when an iteration, or a simulation, stopped short of its precision.
	Converged bool
	// Iterations counts the steps of mean value analysis.
	Iterations int
}

// GroupResult is what a group gets done.
type GroupResult struct {
	Throughput float64
	// Response is the time of one request without the users' think time. It is
	// +Inf for an overloaded stream.
	Response float64
	// ResponseError is the error to allow for in Response, as a share of it: the
	// half-width of a simulation's 95% interval, or what an approximation has been
	// measured to stay within. It is 0 where the solution is exact.
	ResponseError float64
	// Percentiles are those that the [Group] asks for, unless Response is endless or Unseen.
	Percentiles []Percentile
	// Unseen says that a simulation saw none of the group's requests answered, so
	// that its response time is not known.
	Unseen bool
	// Overloaded says that the group's open arrivals or sends come faster than
	// they can be served, so that some queue grows without end, or that it is
	// [GroupResult.Crowded]. Throughput counts what is served.
	Overloaded bool
	// CrowdedAbove is the response time from which users who think are overloaded. It is 0 for others.
	CrowdedAbove float64
	// HalfWidth is half the width of the 95% interval of a simulated Throughput.
	HalfWidth float64
}

// ProcessorResult is the load on a processor.
type ProcessorResult struct {
	// Utilization is the mean number of busy cores.
	Utilization float64
	// HalfWidth is half the width of the 95% interval of a simulated Utilization.
	HalfWidth float64
}

// TaskResult is the load on a task.
type TaskResult struct {
	Throughput float64
	// Utilization is the mean number of threads that work, or wait for a
	// processor or a reply. Users who think are not counted.
	Utilization float64
	// HalfWidth is half the width of the 95% interval of a simulated Throughput.
	HalfWidth float64
}

// EntryResult is the load on an entry, and how long it takes.
type EntryResult struct {
	Throughput float64
	// Utilization is Throughput times Service. It and the times are +Inf where
	// they grow without end.
	Utilization float64
	// Service is how long a request holds a thread, over all phases.
	Service float64
	// Response runs from joining the task's queue to the end of the first phase.
	Response float64
	// HalfWidth is half the width of the 95% interval of a simulated Throughput, and
	// ResponseHalfWidth the same for a simulated Response.
	HalfWidth, ResponseHalfWidth float64
}

// NewSolution returns a solution of the network's shape, with every figure 0.
func NewSolution(n *Network, method Method) *Solution {
	return &Solution{
		Groups:     make([]GroupResult, len(n.Groups)),
		Processors: make([]ProcessorResult, len(n.Processors)),
		Tasks:      make([]TaskResult, len(n.Tasks)),
		Entries:    make([]EntryResult, len(n.Entries)),
		Method:     method,
	}
}

// FinishEntries completes the entries' and tasks' figures by Little's law. Each
// entry must have its Throughput and Utilization, and in Response the mean number
// of its requests that await their reply.
func (s *Solution) FinishEntries(n *Network) {
	for i := range s.Entries {
		e := &s.Entries[i]
		if e.Throughput > 0 {
			e.Service = e.Utilization / e.Throughput
			e.Response /= e.Throughput
		}
		if n.Tasks[n.Entries[i].Task].Reference { // it replies to nobody
			e.Response = e.Service
		}
		task := &s.Tasks[n.Entries[i].Task]
		task.Throughput += e.Throughput
		task.Utilization += e.Utilization
	}
}

// Endless reports whether some queue grows without end.
func (s *Solution) Endless() bool {
	for _, g := range s.Groups {
		if g.Endless() {
			return true
		}
	}
	return false
}

// Bottleneck is the resource that limits a network.
type Bottleneck struct {
	Name        string
	IsProcessor bool
	// Saturation is the busy share of its cores or threads.
	Saturation float64
}

// nearlyAsBusy is the share of the highest saturation from which a resource
// counts as saturated too.
const nearlyAsBusy = 0.9

// Bottleneck finds the most saturated resource, then descends to whatever it
// waits for that is nearly as saturated, since a task that is busy only through
// waiting is not the cause (Neilson et al., IEEE TSE 21(9), 1995). Its Name is
// empty when every resource is infinite or idle.
func (s *Solution) Bottleneck(n *Network) Bottleneck {
	var found Bottleneck
	top := None
	for t := range n.Tasks {
		if b := s.taskSaturation(n, t); b.Saturation > found.Saturation {
			found = b
			top = t
		}
	}
	for p := range n.Processors {
		if b := s.processorSaturation(n, p); b.Saturation > 0 && b.Saturation >= found.Saturation {
			found = b
			top = None
		}
	}
	if top == None {
		return found
	}
	threshold := nearlyAsBusy * found.Saturation
	order := n.CalleesFirst()
	below := make([]bool, len(n.Entries))
	for i := len(order) - 1; i >= 0; i-- {
		e := order[i]
		t := n.Entries[e].Task
		if t != top && !below[e] {
			continue
		}
		for _, b := range []Bottleneck{s.taskSaturation(n, t), s.processorSaturation(n, n.Tasks[t].Processor)} {
			if b.Saturation >= threshold && (b.IsProcessor || !found.IsProcessor) {
				found = b
			}
		}
		n.EachWork(e, func(w *Work) {
			for _, c := range w.Calls {
				below[c.Entry] = true
			}
		})
	}
	return found
}

func (s *Solution) taskSaturation(n *Network, t int) Bottleneck {
	task := &n.Tasks[t]
	if task.Reference || task.Threads == Unlimited {
		return Bottleneck{}
	}
	return Bottleneck{Name: task.Name, Saturation: s.Tasks[t].Utilization / float64(task.Threads)}
}

func (s *Solution) processorSaturation(n *Network, p int) Bottleneck {
	processor := &n.Processors[p]
	if processor.Cores == Unlimited {
		return Bottleneck{}
	}
	return Bottleneck{Name: processor.Name, IsProcessor: true, Saturation: s.Processors[p].Utilization / float64(processor.Cores)}
}
