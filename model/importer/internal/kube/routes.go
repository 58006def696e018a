package kube

import (
	"cmp"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

var routeKinds = strings.Fields("Ingress HTTPRoute GRPCRoute TCPRoute TLSRoute Route IngressRoute IngressRouteTCP HTTPProxy Mapping VirtualService DestinationRule")

// The retries that proxies make unless they are told otherwise.
var (
	// istioRetries is the mesh's default retry policy, which repeats a try that could not connect.
	istioRetries = inventory.Retries{Times: 2}
	// ingressNginxRetries follow from its proxy-next-upstream of "error timeout", with 3 tries.
	ingressNginxRetries = inventory.Retries{Times: 2, Hangs: true}
)

// rule sends some requests to backends, by weight.
type rule struct {
	backends []backend
	retries  inventory.Retries
}

type backend struct {
	host, subset string
	port, weight int
}

// routing is what a route object says.
type routing struct {
	rules []rule
	// fromOutside is set when a gateway follows the rules, and hosts are the Services for which the mesh does.
	fromOutside bool
	hosts       []string
}

func routingOf(o object) routing {
	switch o.kind {
	case "Ingress":
		return ingressRouting(o)
	case "VirtualService":
		return istioRouting(o)
	case "Route": // OpenShift's
		const usualWeight = 100
		return routing{fromOutside: true, rules: []rule{ruleOf(slices.Concat(o.spec("to").Items(), o.spec("alternateBackends").Items()), usualWeight)}}
	case "IngressRoute", "IngressRouteTCP", "HTTPProxy": // Traefik's and Contour's
		found := routing{fromOutside: true}
		for _, route := range o.spec("routes").Items() {
			found.rules = append(found.rules, ruleOf(route.Get("services").Items(), 1))
		}
		return found
	case "Mapping": // Emissary's
		address := strings.TrimPrefix(strings.TrimPrefix(o.spec("service").Text(), "http://"), "https://")
		host, port, _ := strings.Cut(address, ":")
		return routing{fromOutside: true, rules: []rule{{backends: []backend{{host: host, port: number(port), weight: 1}}}}}
	}
	return gatewayRouting(o)
}

// ruleOf reads references to Services, each with a name and perhaps a namespace, a port and a weight.
func ruleOf(references []yamldoc.Value, usualWeight int) rule {
	var found rule
	for _, reference := range references {
		b := backend{host: reference.Get("name").Text(), port: number(reference.Get("port").Text()), weight: weightOf(reference, usualWeight)}
		if namespace := reference.Get("namespace").Text(); namespace != "" {
			b.host += "." + namespace + ".svc"
		}
		found.backends = append(found.backends, b)
	}
	return found
}

func weightOf(reference yamldoc.Value, usual int) int {
	if weight := reference.Get("weight"); weight.Given() {
		return max(number(weight.Text()), 0)
	}
	return usual
}

func ingressRouting(o object) routing {
	annotations := labelsOf(o.Get("metadata", "annotations"))
	var retries inventory.Retries
	if cmp.Or(o.spec("ingressClassName").Text(), annotations["kubernetes.io/ingress.class"]) == "nginx" && annotations["nginx.ingress.kubernetes.io/proxy-next-upstream"] != "off" {
		retries = ingressNginxRetries
	}
	found := routing{fromOutside: true}
	for _, b := range slices.Concat(o.spec("defaultBackend").Items(), o.spec("backend").Items(), collect(o.spec(), "rules", "http", "paths", "backend")) {
		host := cmp.Or(b.Get("service", "name").Text(), b.Get("serviceName").Text())
		port := number(cmp.Or(b.Get("service", "port", "number").Text(), b.Get("servicePort").Text()))
		found.rules = append(found.rules, rule{[]backend{{host: host, port: port, weight: 1}}, retries})
	}
	return found
}

// gatewayRouting reads a route of the Gateway API. One whose parent is a Service is for the mesh.
func gatewayRouting(o object) routing {
	parents := o.spec("parentRefs").Items()
	found := routing{fromOutside: len(parents) == 0}
	for _, parent := range parents {
		if parent.Get("kind").Text() == "Service" {
			found.hosts = append(found.hosts, parent.Get("name").Text())
		} else {
			found.fromOutside = true
		}
	}
	for _, given := range o.spec("rules").Items() {
		r := ruleOf(given.Get("backendRefs").Items(), 1)
		r.retries.Times = number(given.Get("retry", "attempts").Text())
		r.retries.Hangs = r.retries.Times > 0 && given.Get("timeouts", "backendRequest").Given()
		found.rules = append(found.rules, r)
	}
	return found
}

func istioRouting(o object) routing {
	gateways := o.spec("gateways").Texts()
	found := routing{fromOutside: slices.ContainsFunc(gateways, func(name string) bool { return name != "mesh" })}
	if len(gateways) == 0 || slices.Contains(gateways, "mesh") {
		found.hosts = o.spec("hosts").Texts()
	}
	for _, given := range slices.Concat(o.spec("http").Items(), o.spec("tcp").Items(), o.spec("tls").Items()) {
		r := rule{retries: istioRetries}
		if policy := given.Get("retries"); policy.Given() {
			r.retries = inventory.Retries{Times: number(policy.Get("attempts").Text()), Hangs: policy.Get("perTryTimeout").Given()}
		}
		routes := given.Get("route").Items()
		for _, route := range routes {
			to := route.Get("destination")
			b := backend{host: to.Get("host").Text(), subset: to.Get("subset").Text(), port: number(to.Get("port", "number").Text()), weight: weightOf(route, 0)}
			if len(routes) == 1 { // a lone destination gets everything, whatever its weight
				b.weight = 1
			}
			r.backends = append(r.backends, b)
		}
		found.rules = append(found.rules, r)
	}
	return found
}

// followRoutes finds where requests from outside go, and where the mesh sends those between pods.
func (r *Reader) followRoutes(d *inventory.Deployment) {
	slices.SortFunc(r.routes, func(a, b object) int {
		return cmp.Or(cmp.Compare(a.namespace, b.namespace), cmp.Compare(a.name, b.name), cmp.Compare(a.kind, b.kind))
	})
	r.readSubsets()
	var entrances []inventory.Entrance
	for _, o := range r.routes {
		found := routingOf(o)
		calls := r.callsOf(d, o, found.rules)
		for _, host := range found.hosts {
			if s, _ := r.lookUp(host, o.namespace); s != nil {
				s.rules = sharingOne(calls)
			}
		}
		if !found.fromOutside || len(calls) == 0 {
			continue
		}
		if len(entrances) == 0 || entrances[len(entrances)-1].Namespace != o.namespace {
			entrances = append(entrances, inventory.Entrance{Gateway: o.name, Namespace: o.namespace, Exposure: inventory.Routed})
		}
		for _, call := range calls {
			last := &entrances[len(entrances)-1]
			last.Routes = inventory.WithCall(last.Routes, call)
		}
	}
	for _, s := range r.allServices() {
		if targets := s.targets(0); s.exposure >= inventory.Published && len(targets) > 0 {
			routes := []inventory.Call{{Service: s.name, To: targets, Evidence: inventory.Route}}
			d.Entrances = append(d.Entrances, inventory.Entrance{Gateway: s.name, Namespace: s.namespace, Exposure: s.exposure, Routes: routes})
		}
	}
	d.AddRoutes(entrances)
}

func (r *Reader) readSubsets() {
	for _, o := range r.routes {
		s, _ := r.lookUp(o.spec("host").Text(), o.namespace)
		if o.kind != "DestinationRule" || s == nil {
			continue
		}
		r.subsets[s] = map[string]labels{}
		for _, subset := range o.spec("subsets").Items() {
			r.subsets[s][subset.Get("name").Text()] = labelsOf(subset.Get("labels"))
		}
	}
}

// callsOf gives a call for each backend, with its share of its rule's requests.
func (r *Reader) callsOf(d *inventory.Deployment, o object, rules []rule) []inventory.Call {
	var calls []inventory.Call
	for _, rule := range rules {
		total := 0
		for _, b := range rule.backends {
			total += b.weight
		}
		for _, b := range rule.backends {
			call := r.backendCall(b, o.namespace)
			if len(call.To) == 0 && b.host != "" {
				d.Unknown = append(d.Unknown, inventory.UnknownAddress{Host: b.host, Workload: o.name})
			}
			call.Evidence = inventory.Route
			call.Retries = rule.retries
			call.Weighted = b.weight < total || total == 0
			call.Share = float64(b.weight) / float64(max(total, 1))
			calls = inventory.WithCall(calls, call)
		}
	}
	return calls
}

func (r *Reader) backendCall(b backend, namespace string) inventory.Call {
	s, _ := r.lookUp(b.host, namespace)
	if s == nil {
		if calls := r.withoutService(b.host, namespace); len(calls) > 0 {
			return calls[0]
		}
		return inventory.Call{}
	}
	subset := *s
	if selector, isDefined := r.subsets[s][b.subset]; isDefined {
		subset.name += " " + b.subset
		subset.pods = slices.DeleteFunc(slices.Clone(s.pods), func(e endpoint) bool { return !e.labels.include(selector) })
	}
	return inventory.Call{Service: subset.name, To: subset.targets(b.port)}
}

// sharingOne scales the calls of several rules, which are taken to match equally often, so that they share one request.
func sharingOne(calls []inventory.Call) []inventory.Call {
	total := 0.0
	for _, call := range calls {
		total += call.Weight()
	}
	shared := slices.Clone(calls)
	for i := range shared {
		if len(shared) > 1 && total > 0 {
			shared[i].Share = shared[i].Weight() / total
			shared[i].Weighted = true
		}
	}
	return shared
}
