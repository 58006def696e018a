// Package inventory is what the readers of manifests and Compose files find:
// workloads, and the calls between them. It holds no value of any setting, so
// nothing secret can pass through it.
package inventory

import (
	"cmp"
	"fmt"
	"slices"

	"mama/model/importer/internal/catalog"
)

// The limits on what one import may find. They lie beyond what the analysis takes.
const (
	MaxWorkloads = 5000
	MaxReplicas  = 30_000
	MaxCalls     = 50_000
)

// Platform is what runs the workloads.
type Platform string

// The platforms.
const (
	Kubernetes Platform = "Kubernetes"
	Compose    Platform = "Compose"
	Swarm      Platform = "Swarm"
)

// Exposure is how surely requests from outside reach a workload.
type Exposure int

// The exposures, least sure first.
const (
	Hidden    Exposure = iota
	Listening          // it has a port for more than metrics
	Addressed          // a Service leads to that port
	Loopback           // on a port that only the host itself can reach
	Published          // on a port of the host, which may be only for debugging
	Routed             // by an Ingress, a gateway or a load balancer
)

// Reasons for a workload to be idle, on any platform.
const (
	RunOnce      = "Run only once"
	ScaledToZero = "Scaled to 0"
)

// Deployment is a system as its manifests describe it.
type Deployment struct {
	Platform Platform
	Name     string
	// Nodes counts the nodes that take workloads, and ControlNodes the nodes of the control plane. Both are 0 when the input lists none.
	Nodes, ControlNodes int
	// ControlOnWorkers is set when the control plane's nodes take workloads too.
	ControlOnWorkers bool
	Zones            []string
	Workloads        []*Workload
	Entrances        []Entrance
	Unknown          []UnknownAddress
	Notes            []string
}

// Entrance is a load balancer, a port of a node, or the routes of a namespace.
type Entrance struct {
	// Gateway names the Ingress, the route or the Service.
	Gateway, Namespace string
	Exposure           Exposure
	Routes             []Call
}

// Workload is a set of like pods or containers.
type Workload struct {
	Name, Namespace string
	// Aliases are other names by which traces may know it.
	Aliases []string
	// Folders are those that it is built or configured from, which may bear such a name.
	Folders []string
	// Members are the workloads of the input that this one stands for, if it stands for several.
	Members []string
	// Image is the application's, or else the folder that it is built from.
	Image   string
	Product *catalog.Product
	Role    catalog.Role
	// Notice is the product's time to notice a silent copy, in seconds, as this workload sets it.
	Notice float64
	// Cluster is the name that a store shares with its fellow members, if it has one.
	Cluster string
	// Elected is set when the platform leads callers to whichever copy is the primary.
	Elected bool

	Replicas int
	// PerNode is the most replicas that one node may hold, or 0 for any number.
	PerNode   int
	EveryNode bool
	OneNode   bool // all its replicas are tied to one node
	Stateful  bool // it is not moved off a dead node at once
	HasVolume bool // it keeps data of its own
	Health    Health
	// Idle says why it serves no requests, as a heading such as "Jobs". It is empty if it may.
	Idle string

	Exposure Exposure
	// Service is the name under which it is exposed.
	Service string
	// WebPort is set when it takes requests on port 80 or 443.
	WebPort bool
	// Networks are those that it is on. With none, it can reach every workload.
	Networks []string
	Calls    []Call
	// Configured is set for a proxy whose routes were read, so that it has no others.
	Configured bool
}

// Health is what the platform does about a replica that fails. Times are in seconds, and 0 stands for never.
type Health struct {
	// Restarts is set when a replica that exits is started again.
	Restarts bool
	// HangNoticed is the time until a hung replica is taken out of use, and HangEnded until it is killed.
	HangNoticed, HangEnded float64
}

// Evidence is what shows a call.
type Evidence int

// The kinds of evidence, weakest first.
const (
	StartUp   Evidence = iota // only a step before the start has the address
	Ordering                  // it starts after the other
	Telemetry                 // a setting for traces, metrics or logs
	Shared                    // a list of addresses that others load too
	Address
	Route // of a proxy
)

// Target is a workload, or one of its replicas.
type Target struct {
	*Workload
	// Replica counts from 1, and is 0 for all.
	Replica int
}

// Call says that a workload has the address of others, which share the calls.
type Call struct {
	Service string
	To      []Target
	// Backups are used only while none of To is.
	Backups  []Target
	Evidence Evidence
	// Optional is set when the input says that the caller can do without it.
	Optional bool
	// Listed is set when one setting lists its targets together.
	Listed bool
	// Weighted is set when it gets only a Share of what is sent to its address.
	Weighted bool
	Share    float64
	Retries  Retries
	Check    Check
}

// Retries says how many other replicas a failed call goes on to.
type Retries struct {
	Times int
	Hangs bool // a try that times out is repeated too
}

// Check is a proxy's own watch on its backends. Times are in seconds, and 0 stands for never.
type Check struct{ Exit, Hang float64 }

// Weight is the share that the call gets of what is sent to its address.
func (c Call) Weight() float64 {
	if c.Weighted {
		return c.Share
	}
	return 1
}

// Leads reports whether the call goes to a workload.
func (c Call) Leads(to *Workload) bool {
	return slices.ContainsFunc(c.To, func(t Target) bool { return t.Workload == to })
}

// UnknownAddress is a host that names nothing in the input.
type UnknownAddress struct {
	Host     string `json:"host"`
	Workload string `json:"workload"`
}

// Identify sets what the workload is.
func (w *Workload) Identify(p *catalog.Product) {
	w.Product = p
	w.Role = p.Role
	w.Notice = p.Notice
}

// AddCall records a call once, and ignores a workload's own address.
func (w *Workload) AddCall(call Call) {
	if call.Leads(w) && !call.Listed {
		return
	}
	w.Calls = WithCall(w.Calls, call)
}

// WithCall adds a call to a list, or merges it with the one that has its targets.
func WithCall(calls []Call, call Call) []Call {
	if len(call.To) == 0 {
		return calls
	}
	call.To = SortedTargets(call.To)
	at := slices.IndexFunc(calls, func(c Call) bool { return slices.Equal(c.To, call.To) })
	if at < 0 {
		return append(calls, call)
	}
	known := &calls[at]
	optional := known.Optional || call.Optional
	listed := known.Listed || call.Listed
	if compareStrength(call, *known) > 0 {
		*known = call
	}
	known.Optional = optional
	known.Listed = listed
	return calls
}

// compareStrength orders two calls to the same targets, so that the one that is kept does not depend on which came first.
func compareStrength(a, b Call) int {
	return cmp.Or(cmp.Compare(a.Evidence, b.Evidence), cmp.Compare(a.Weight(), b.Weight()), cmp.Compare(a.Retries.Times, b.Retries.Times),
		cmp.Compare(a.Check.Exit, b.Check.Exit), cmp.Compare(len(a.Backups), len(b.Backups)), cmp.Compare(b.Service, a.Service))
}

func compareWorkloads(a, b *Workload) int {
	return cmp.Or(cmp.Compare(a.Namespace, b.Namespace), cmp.Compare(a.Name, b.Name))
}

func compareTargets(a, b Target) int {
	return cmp.Or(compareWorkloads(a.Workload, b.Workload), cmp.Compare(a.Replica, b.Replica))
}

// SortedTargets gives each target once, by name.
func SortedTargets(targets []Target) []Target {
	return slices.Compact(slices.SortedFunc(slices.Values(targets), compareTargets))
}

// SortCalls puts calls in the order of their targets' names.
func SortCalls(calls []Call) {
	slices.SortFunc(calls, func(a, b Call) int { return slices.CompareFunc(a.To, b.To, compareTargets) })
}

// Sort puts everything in order by name, so that the order of the input changes nothing.
func (d *Deployment) Sort() {
	slices.SortFunc(d.Workloads, compareWorkloads)
	for _, w := range d.Workloads {
		SortCalls(w.Calls)
	}
	for _, e := range d.Entrances {
		SortCalls(e.Routes)
	}
	slices.SortFunc(d.Entrances, func(a, b Entrance) int {
		return cmp.Or(cmp.Compare(a.Namespace, b.Namespace), cmp.Compare(a.Gateway, b.Gateway), cmp.Compare(a.Exposure, b.Exposure))
	})
	slices.SortFunc(d.Unknown, func(a, b UnknownAddress) int {
		return cmp.Or(cmp.Compare(a.Workload, b.Workload), cmp.Compare(a.Host, b.Host))
	})
	d.Unknown = slices.Compact(d.Unknown)
}

// Expose raises the workload's exposure.
func (w *Workload) Expose(exposure Exposure, service string) {
	if exposure > w.Exposure || exposure == w.Exposure && service < w.Service {
		w.Exposure = exposure
		w.Service = service
	}
}

// Reaches reports whether the workload shares a network with another.
func (w *Workload) Reaches(other *Workload) bool {
	return len(w.Networks) == 0 || len(other.Networks) == 0 ||
		slices.ContainsFunc(w.Networks, func(network string) bool { return slices.Contains(other.Networks, network) })
}

// Sooner gives the lesser of two times, of which 0 stands for never.
func Sooner(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

// NoteNames adds a note that lists names, sorted and each once, unless there are none.
func (d *Deployment) NoteNames(format string, names []string) {
	if len(names) > 0 {
		d.Notes = append(d.Notes, fmt.Sprintf(format, List(slices.Compact(slices.Sorted(slices.Values(names))))))
	}
}

// NoteMissing notes the files or objects that the input refers to, and lacks.
func (d *Deployment) NoteMissing(names []string) {
	d.NoteNames("The input lacks %s, so any address there was not seen.", names)
}

// TooMany is the error for an input past one of the limits.
func TooMany(limit int, things string) error {
	return fmt.Errorf("the input has more than the limit of %d %s; import one namespace or one part of the system at a time", limit, things)
}
