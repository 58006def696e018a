package kube

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// container is one that runs for as long as its pod.
type container struct {
	yamldoc.Value
	name, image string
	product     *catalog.Product
}

func commandOf(c yamldoc.Value) []string {
	return slices.Concat(c.Get("command").Texts(), c.Get("args").Texts())
}

// isSidecar reports whether an init container goes on running beside the others.
func isSidecar(initContainer yamldoc.Value) bool {
	return initContainer.Get("restartPolicy").Text() == "Always"
}

// readContainers finds the application among the containers, whatever their order, and takes its image and its probes.
func (w *workload) readContainers() error {
	sidecars := slices.DeleteFunc(w.pod.Get("initContainers").Items(), func(c yamldoc.Value) bool { return !isSidecar(c) })
	for _, value := range slices.Concat(w.pod.Get("containers").Items(), sidecars) {
		c := container{Value: value, name: value.Get("name").Text(), image: value.Get("image").Text()}
		if strings.Contains(c.image, "{{") {
			return ErrTemplate
		}
		c.product = catalog.Identify(c.clues(c.name))
		w.containers = append(w.containers, c)
	}
	w.Identify(catalog.Named(w.name))
	w.Health.Restarts = true
	if len(w.containers) == 0 {
		return nil
	}
	slices.SortStableFunc(w.containers, func(a, b container) int {
		return cmp.Or(cmp.Compare(w.likeness(b), w.likeness(a)), cmp.Compare(a.name, b.name), cmp.Compare(a.image, b.image))
	})
	application := w.containers[0]
	w.Image = application.image
	w.Identify(catalog.Identify(application.clues(w.name)))
	if w.Role == catalog.Cache && slices.ContainsFunc(w.containers, func(c container) bool { return c.product.Role == catalog.Sentinel }) {
		w.Identify(catalog.Named("redis-with-sentinel"))
	}
	if w.annotations["dapr.io/app-port"] != "" || slices.ContainsFunc(application.Get("ports").Items(), servesRequests) {
		w.Expose(inventory.Listening, "")
	}
	return w.readProbes(application)
}

func (c container) clues(name string) catalog.Clues {
	clues := catalog.Clues{Name: name, Image: c.image, Command: commandOf(c.Value)}
	for _, variable := range collect(c.Value, "env", "name") {
		clues.Variables = append(clues.Variables, variable.Text())
	}
	return clues
}

// likeness ranks a container by how surely it is the application, and not a helper.
func (w *workload) likeness(c container) int {
	const (
		helper = iota
		proxy
		unknown
		namesake
		store
		declared
	)
	switch role := c.product.Role; {
	case c.name != "" && c.name == w.annotations["kubectl.kubernetes.io/default-container"]:
		return declared
	case isSidecar(c.Value):
		return helper
	case role != catalog.Server && c.product == catalog.Named(w.name):
		return store
	case role == catalog.Proxy, role.IsStore() && c.name != w.name:
		return proxy
	case c.name == w.name:
		return namesake
	case role != catalog.Server:
		return helper
	case strings.HasSuffix(w.name, "-"+c.name):
		return namesake
	}
	return unknown
}

// servesRequests reports whether a port of a container or a Service is for more than watching it.
func servesRequests(port yamldoc.Value) bool {
	return !catalog.HasWord(port.Get("name").Text(), watchingWords)
}

const watchingWords = "metrics metric prometheus prom monitoring exporter telemetry health healthz probe probes pprof debug"

// probe is a readiness or a liveness probe. Its times are in seconds.
type probe struct{ period, timeout, failures int }

// The defaults, from the API's reference.
var defaultProbe = probe{period: 10, timeout: 1, failures: 3}

const defaultGracePeriod = 30

// hangNoticed is the mean time for a hung container to fail the probe. The first try comes half a period
// after the hang. Each waits out its timeout, and the kubelet starts none while the last is still waiting.
func (p probe) hangNoticed() float64 {
	return float64(p.period)/2 + float64(p.failures-1)*float64(max(p.period, p.timeout)) + float64(p.timeout)
}

// longestSeconds bounds a probe's numbers.
const longestSeconds = 1 << 20

// hangNoticed is 0 for no probe, and for one that only connects: the kernel accepts connections for a process that hangs.
func hangNoticed(given yamldoc.Value) (float64, error) {
	if !given.IsMapping() || given.Get("tcpSocket").Given() {
		return 0, nil
	}
	period, badPeriod := count(given.Get("periodSeconds"), 0, longestSeconds)
	timeout, badTimeout := count(given.Get("timeoutSeconds"), 0, longestSeconds)
	failures, badThreshold := count(given.Get("failureThreshold"), 0, longestSeconds)
	p := probe{period: cmp.Or(period, defaultProbe.period), timeout: cmp.Or(timeout, defaultProbe.timeout), failures: cmp.Or(failures, defaultProbe.failures)}
	return p.hangNoticed(), errors.Join(badPeriod, badTimeout, badThreshold)
}

// readProbes finds when a hung pod leaves its Services, and when it is killed. It ignores the request to stop, so it gets its whole grace period.
func (w *workload) readProbes(application container) error {
	unready, badReadiness := hangNoticed(application.Get("readinessProbe"))
	dead, badLiveness := hangNoticed(application.Get("livenessProbe"))
	givenGrace := cmp.Or(application.Get("livenessProbe", "terminationGracePeriodSeconds"), w.pod.Get("terminationGracePeriodSeconds"))
	grace, badGrace := count(givenGrace, defaultGracePeriod, longestSeconds)
	if dead > 0 {
		w.Health.HangEnded = dead + float64(grace)
	}
	w.Health.HangNoticed = inventory.Sooner(unready, w.Health.HangEnded)
	return errors.Join(badReadiness, badLiveness, badGrace)
}

// hasPort reports whether a container of the pod has a port of that name.
func (w *workload) hasPort(name string) bool {
	return slices.ContainsFunc(w.containers, func(c container) bool {
		return slices.ContainsFunc(collect(c.Value, "ports", "name"), func(port yamldoc.Value) bool { return port.Text() == name })
	})
}

// number is 0 for text that is no whole number.
func number(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}
