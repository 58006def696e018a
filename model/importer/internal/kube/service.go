package kube

import (
	"cmp"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

type service struct {
	id
	selector map[string]string
	exposure inventory.Exposure
	pods     []*inventory.Workload
}

func (r *Reader) addService(spec yamldoc.Value, at id) {
	s := &service{id: at, selector: labelsOf(spec.Get("selector")), exposure: inventory.Listening}
	switch spec.Get("type").Text() {
	case "LoadBalancer":
		s.exposure = inventory.Routed
	case "NodePort":
		s.exposure = inventory.Published
	}
	r.services[at.name] = append(r.services[at.name], s)
	if ip := spec.Get("clusterIP").Text(); ip != "" && ip != "None" {
		r.services[ip] = append(r.services[ip], s)
	}
}

// selectPods finds the workloads behind each Service.
func (r *Reader) selectPods() {
	var all []*service
	for name, services := range r.services {
		for _, s := range services {
			if s.name == name {
				all = append(all, s)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *service) int { return cmp.Compare(a.name, b.name) })
	for _, s := range all {
		for _, w := range r.workloads {
			if sameNamespace(s.namespace, w.namespace) && w.matches(s.selector) && w.Idle == "" {
				s.pods = append(s.pods, &w.Workload)
			}
		}
		for _, w := range s.pods {
			w.Aliases = append(w.Aliases, s.name)
			w.Expose(s.exposure, s.name, s.name)
		}
	}
}

// publicEndings keep a host such as redis.io from being read as a Service and its namespace.
var publicEndings = []string{"com", "org", "net", "io", "dev", "ai", "co", "local", "internal"}

// resolve finds what a host names, as the cluster's DNS would for a pod in a namespace: service,
// service.namespace or pod.service, each with .svc and the cluster's domain or without.
func (r *Reader) resolve(host, namespace string) inventory.Call {
	labels := strings.Split(host, ".")
	if at := slices.Index(labels, "svc"); at > 0 {
		labels = labels[:at]
	}
	readings := []id{{namespace, host}}
	switch len(labels) {
	case 1:
		readings = []id{{namespace, labels[0]}}
	case 2:
		if !slices.Contains(publicEndings, labels[1]) || strings.Contains(host, ".svc") {
			readings = []id{{labels[1], labels[0]}}
		}
		if isPodName(labels[0]) {
			readings = append(readings, id{namespace, labels[1]})
		}
	case 3:
		if isPodName(labels[0]) {
			readings = []id{{labels[2], labels[1]}}
		}
	}
	for _, at := range readings {
		if s := inNamespace(r.services[at.name], at.namespace, func(s *service) string { return s.namespace }); s != nil {
			return inventory.Call{Service: s.name, To: s.pods}
		}
	}
	// The input may leave its Services out, and most have their workload's name.
	for _, w := range r.workloads {
		if w.name == readings[0].name && sameNamespace(w.namespace, readings[0].namespace) && w.Exposure == inventory.Hidden {
			return inventory.Call{Service: w.name, To: []*inventory.Workload{&w.Workload}}
		}
	}
	return inventory.Call{}
}

// isPodName reports whether a label ends in a number, as those of a StatefulSet's pods do.
func isPodName(label string) bool {
	stem := strings.TrimRight(label, "0123456789")
	return stem != label && strings.HasSuffix(stem, "-")
}

// inNamespace picks the object in a namespace or, failing that, one that may be applied there.
func inNamespace[T any](objects []*T, namespace string, namespaceOf func(*T) string) *T {
	var possible *T
	for _, object := range objects {
		if namespaceOf(object) == namespace {
			return object
		}
		if possible == nil && sameNamespace(namespaceOf(object), namespace) {
			possible = object
		}
	}
	return possible
}

// route leads from a gateway to the host of a Service.
type route struct {
	gateway id
	host    string
}

// addRoutes reads an Ingress, a route of the Gateway API, or the like of OpenShift, Istio or Traefik.
// It reports whether the kind is one of those.
func (r *Reader) addRoutes(spec yamldoc.Value, kind string, at id) bool {
	var hosts []yamldoc.Value
	switch kind {
	case "Ingress":
		backends := slices.Concat(collect(spec, "defaultBackend"), collect(spec, "backend"), collect(spec, "rules", "http", "paths", "backend"))
		for _, backend := range backends {
			hosts = append(hosts, backend.Get("service", "name"), backend.Get("serviceName"))
		}
	case "HTTPRoute", "GRPCRoute", "TCPRoute", "TLSRoute":
		for _, backend := range collect(spec, "rules", "backendRefs") {
			host := strings.TrimSuffix(backend.Get("name").Text()+"."+backend.Get("namespace").Text(), ".")
			r.routes = append(r.routes, route{at, host})
		}
	case "Route":
		hosts = collect(spec, "to", "name")
	case "IngressRoute":
		hosts = collect(spec, "routes", "services", "name")
	case "VirtualService":
		if slices.ContainsFunc(spec.Get("gateways").Texts(), func(name string) bool { return name != "mesh" }) {
			hosts = collect(spec, "http", "route", "destination", "host")
		}
	default:
		return false
	}
	for _, host := range hosts {
		if host.Text() != "" {
			r.routes = append(r.routes, route{at, host.Text()})
		}
	}
	return true
}

// collect follows keys, through every item of each list on the way.
func collect(from yamldoc.Value, keys ...string) []yamldoc.Value {
	if len(keys) == 0 {
		return []yamldoc.Value{from}
	}
	var found []yamldoc.Value
	for _, item := range from.Get(keys[0]).Items() {
		found = append(found, collect(item, keys[1:]...)...)
	}
	return found
}

func (r *Reader) followRoutes(d *inventory.Deployment) {
	for _, route := range r.routes {
		backend := r.resolve(route.host, route.gateway.namespace)
		if len(backend.To) == 0 {
			d.Unknown = append(d.Unknown, inventory.UnknownAddress{Host: route.host, Workload: route.gateway.name})
		}
		for _, w := range backend.To {
			w.Expose(inventory.Routed, backend.Service, route.gateway.name)
		}
	}
}
