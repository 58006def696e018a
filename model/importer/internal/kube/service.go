package kube

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

type service struct {
	id
	selector labels
	ports    []yamldoc.Value
	// alias is the host that an ExternalName stands for.
	alias     string
	exposure  inventory.Exposure
	isImplied bool // an operator would make it, and the input need not list it
	pods      []endpoint
	// rules are the mesh's, which send its requests elsewhere.
	rules []inventory.Call
}

// endpoint is a workload's pods, or one of them.
type endpoint struct {
	*workload
	replica int // from 1, or 0 for all
}

func (r *Reader) addService(o object) {
	s := &service{id: o.id, selector: labelsOf(o.spec("selector")), ports: o.spec("ports").Items(), exposure: inventory.Addressed}
	annotations := labelsOf(o.Get("metadata", "annotations"))
	switch kind := o.spec("type").Text(); {
	case kind == "ExternalName":
		s.alias = strings.ToLower(strings.TrimSuffix(o.spec("externalName").Text(), "."))
	case catalog.HasWord(o.name, watchingWords) && len(s.ports) < 2 && strings.Contains(o.name, "-"), len(s.ports) > 0 && !slices.ContainsFunc(s.ports, servesRequests):
		s.exposure = inventory.Hidden
	case kind == "LoadBalancer" && !isInternal(annotations):
		s.exposure = inventory.Routed
	case kind == "LoadBalancer", kind == "NodePort", len(o.spec("externalIPs").Items()) > 0:
		s.exposure = inventory.Published
	}
	r.register(s)
	if ip := o.spec("clusterIP").Text(); ip != "" && ip != "None" {
		r.services[ip] = append(r.services[ip], s)
	}
}

// isInternal reports whether a cloud's annotation keeps a load balancer off the internet.
func isInternal(annotations labels) bool {
	for key, value := range annotations {
		if strings.Contains(key, "load-balancer") && (strings.EqualFold(value, "internal") || strings.HasSuffix(key, "internal") && value != "false") {
			return true
		}
	}
	return false
}

// register adds a Service. Of one that is listed and one that an operator implies, the implied one is kept, since it knows its pods.
func (r *Reader) register(s *service) {
	namesakes := r.services[s.name]
	switch at := slices.IndexFunc(namesakes, func(other *service) bool { return other.id == s.id }); {
	case at < 0:
		r.services[s.name] = append(namesakes, s)
	case s.isImplied:
		namesakes[at] = s
	case !namesakes[at].isImplied && s.namespace == "":
		r.clashing = append(r.clashing, s.name)
	}
}

func (r *Reader) service(at id) *service {
	return inNamespace(r.services[at.name], at.namespace, func(s *service) string { return s.namespace })
}

func (r *Reader) allServices() []*service {
	var all []*service
	for _, name := range slices.Sorted(maps.Keys(r.services)) {
		for _, s := range r.services[name] {
			if s.name == name {
				all = append(all, s)
			}
		}
	}
	return all
}

type label struct{ key, value string }

// selectPods finds the workloads behind each Service.
func (r *Reader) selectPods(workloads []*workload) {
	having := map[label][]*workload{}
	for _, w := range workloads {
		for key, value := range w.labels {
			having[label{key, value}] = append(having[label{key, value}], w)
		}
	}
	r.readEndpoints(workloads)
	for _, s := range r.allServices() {
		candidates := workloads
		for key, value := range s.selector {
			if few := having[label{key, value}]; len(few) > 0 && len(few) < len(candidates) {
				candidates = few
			}
		}
		for _, w := range candidates {
			if len(s.selector) > 0 && sameNamespace(s.namespace, w.namespace) && w.Idle == "" {
				s.pods = append(s.pods, w.selected(s.selector)...)
			}
		}
		if len(s.pods) == 0 {
			s.selectByRole(candidates)
		}
		for _, t := range s.targets(0) {
			t.Aliases = append(t.Aliases, s.name)
			t.Expose(min(s.exposure, inventory.Addressed), s.name)
			t.WebPort = t.WebPort || slices.ContainsFunc(s.ports, isWebPort)
		}
	}
}

func isWebPort(port yamldoc.Value) bool {
	return port.Get("port").Text() == "80" || port.Get("port").Text() == "443"
}

// The labels that controllers add to pods.
const (
	podNameLabel  = "statefulset.kubernetes.io/pod-name"
	podIndexLabel = "apps.kubernetes.io/pod-index"
)

// selected gives the workload's pods that a selector takes in: all, one, or none.
func (w *workload) selected(selector labels) []endpoint {
	if w.labels.include(selector) && w.kind != "Pod" || len(w.running) == 0 && w.labels.include(selector) {
		return []endpoint{{workload: w}}
	}
	rest := maps.Clone(selector)
	delete(rest, podNameLabel)
	delete(rest, podIndexLabel)
	delete(rest, "rollouts-pod-template-hash")
	replica := w.replicaNamed(selector[podNameLabel])
	if index, has := selector[podIndexLabel]; has {
		replica = w.replicaNamed(w.name + "-" + index)
	}
	_, byName := selector[podNameLabel]
	_, byIndex := selector[podIndexLabel]
	if w.labels.include(rest) && len(rest) < len(selector) && (replica > 0 || !byName && !byIndex) {
		return []endpoint{{w, replica}}
	}
	// Something labels the running pods, as Patroni marks its primary.
	matching := 0
	for _, pod := range w.running {
		if pod.labels.include(selector) {
			matching++
		}
	}
	if matching == 0 {
		return nil
	}
	w.Elected = w.Elected || matching == 1 && len(w.running) > 1
	return []endpoint{{workload: w}}
}

// replicaNamed gives the number, from 1, of a StatefulSet's pod, or 0 if the name is of none.
func (w *workload) replicaNamed(pod string) int {
	ordinal, isOwn := strings.CutPrefix(pod, w.name+"-")
	if !isOwn || ordinal == "" || strings.Trim(ordinal, "0123456789") != "" || number(ordinal) >= w.Replicas {
		return 0
	}
	return number(ordinal) + 1
}

// selectByRole is for a selector with a label such as role: primary, which no template has and which a pod is given as it runs.
func (s *service) selectByRole(candidates []*workload) {
	rest := maps.Clone(s.selector)
	maps.DeleteFunc(rest, func(key, _ string) bool { return catalog.HasWord(key, "role active leader master primary") })
	if len(rest) == 0 || len(rest) == len(s.selector) {
		return
	}
	for _, w := range candidates {
		hasRole := false
		for key := range s.selector {
			_, isKept := rest[key]
			_, has := w.labels[key]
			hasRole = hasRole || has && !isKept
		}
		if !hasRole && w.labels.include(rest) && sameNamespace(s.namespace, w.namespace) && w.Idle == "" {
			s.pods = append(s.pods, endpoint{workload: w})
			w.Elected = true
		}
	}
}

// readEndpoints gives each Service that has no selector the pods that its Endpoints or EndpointSlices name.
func (r *Reader) readEndpoints(workloads []*workload) {
	if len(r.endpoints) == 0 {
		return
	}
	byAddress := map[string]*workload{}
	for _, w := range workloads {
		for _, pod := range append([]*workload{w}, w.running...) {
			if pod.address != "" {
				byAddress[pod.address] = w
			}
		}
	}
	for _, o := range r.endpoints {
		s := r.service(id{o.namespace, cmp.Or(o.Get("metadata", "labels", "kubernetes.io/service-name").Text(), o.name)})
		if s == nil || len(s.selector) > 0 {
			continue
		}
		for _, address := range slices.Concat(collect(o.Value, "subsets", "addresses", "ip"), collect(o.Value, "endpoints", "addresses")) {
			if w := byAddress[address.Text()]; w != nil {
				s.pods = append(s.pods, endpoint{workload: w})
			}
		}
	}
}

// targets gives the pods behind a port, or behind any port for requests if the Service has no such port.
// A named targetPort leads only to the pods that have a port of that name.
func (s *service) targets(port int) []inventory.Target {
	ports := slices.DeleteFunc(slices.Clone(s.ports), func(p yamldoc.Value) bool { return number(p.Get("port").Text()) != port })
	if len(ports) == 0 {
		ports = slices.DeleteFunc(slices.Clone(s.ports), func(p yamldoc.Value) bool { return !servesRequests(p) })
	}
	var targets []inventory.Target
	for _, pod := range s.pods {
		isBehind := func(p yamldoc.Value) bool {
			name := p.Get("targetPort").Text()
			return name == "" || number(name) > 0 || pod.hasPort(name)
		}
		if len(ports) == 0 || slices.ContainsFunc(ports, isBehind) {
			targets = append(targets, inventory.Target{Workload: &pod.Workload, Replica: pod.replica})
		}
	}
	return inventory.SortedTargets(targets)
}
