// Package inventory is what the readers of manifests and Compose files find:
// workloads, and the calls between them. It holds no value of any setting, so
// nothing secret can pass through it.
package inventory

import (
	"fmt"
	"slices"
	"strings"
)

// The limits on what one import may find.
const (
	MaxWorkloads = 1000
	MaxReplicas  = 1000
	MaxCalls     = 20_000
)

// Platform is what runs the workloads.
type Platform string

// The platforms.
const (
	Kubernetes Platform = "Kubernetes"
	Compose    Platform = "Compose"
)

// Exposure is how surely requests from outside reach a workload.
type Exposure int

// The exposures, least sure first.
const (
	Hidden    Exposure = iota
	Listening          // it has a Service, or a port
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
	Platform  Platform
	Name      string
	Nodes     int // 0 when the input lists none
	Workloads []*Workload
	Unknown   []UnknownAddress
	Notes     []string
}

// Workload is a set of like pods or containers.
type Workload struct {
	Name, Namespace string
	// Aliases are other names by which traces may know it.
	Aliases []string
	// Folders are those that it is built or configured from, which may bear such a name.
	Folders   []string
	Image     string
	Replicas  int
	EveryNode bool
	Stateful  bool
	Role      Role
	// Idle says why it serves no requests, as a heading such as "Jobs". It is empty if it may.
	Idle string
	// Detection is the mean time, in seconds, that its probe takes to notice a failure, or 0.
	Detection float64
	Exposure  Exposure
	// Service is the name under which it is exposed, and Gateway the Ingress or load balancer that does so.
	Service, Gateway string
	Calls            []Call
}

// Call says that a workload has the address of others, which share the calls.
type Call struct {
	Service string
	To      []*Workload
	// Shared is set when the address comes only from a list that others may load too.
	Shared bool
	// Telemetry is set when it comes only from settings for traces, metrics or logs.
	Telemetry bool
}

// UnknownAddress is a host that names nothing in the input.
type UnknownAddress struct {
	Host     string `json:"host"`
	Workload string `json:"workload"`
}

// AddCall records a call once, and ignores a workload's own address.
func (w *Workload) AddCall(call Call) {
	if len(call.To) == 0 || slices.Contains(call.To, w) {
		return
	}
	at := slices.IndexFunc(w.Calls, func(c Call) bool { return slices.Equal(c.To, call.To) })
	if at < 0 {
		w.Calls = append(w.Calls, call)
		return
	}
	known := &w.Calls[at]
	known.Shared = known.Shared && call.Shared
	known.Telemetry = known.Telemetry && call.Telemetry
}

// Expose raises the workload's exposure.
func (w *Workload) Expose(exposure Exposure, service, gateway string) {
	if exposure > w.Exposure {
		w.Exposure, w.Service, w.Gateway = exposure, service, gateway
	}
}

// DetectionTime is the mean time to fail a number of probes in a row. The first
// comes half a period after the failure, on average.
func DetectionTime(period float64, failures int) float64 {
	return period * (float64(failures) - 0.5)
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

// List joins names for a sentence, and counts those past the first few.
func List(names []string) string { return list(names, 6) }

// LongList is [List] for names that the reader will want to go through.
func LongList(names []string) string { return list(names, 20) }

func list(names []string, most int) string {
	switch n := len(names); {
	case n > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), n-most+1)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

// Count gives a number with its noun, which takes an s in the plural.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
