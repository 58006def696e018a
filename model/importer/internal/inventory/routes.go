package inventory

import "slices"

// AddRoutes gives routes to the proxy that serves them, if the deployment has one. Otherwise requests come in by them directly.
func (d *Deployment) AddRoutes(entrances []Entrance) {
	at := slices.IndexFunc(d.Workloads, func(w *Workload) bool { return w.Product.ServesRoutes && w.Idle == "" })
	if at < 0 {
		d.Entrances = append(d.Entrances, entrances...)
		return
	}
	proxy := d.Workloads[at]
	for _, e := range entrances {
		for _, route := range e.Routes {
			proxy.AddCall(route)
			proxy.Configured = true
		}
	}
	isExposed := slices.ContainsFunc(d.Entrances, func(e Entrance) bool { return e.Routes[0].Leads(proxy) && e.Exposure == Routed })
	if proxy.Configured && !isExposed {
		toProxy := Call{Service: proxy.Name, To: []Target{{Workload: proxy}}, Evidence: Route}
		d.Entrances = append(d.Entrances, Entrance{Gateway: proxy.Name, Namespace: proxy.Namespace, Exposure: Routed, Routes: []Call{toProxy}})
	}
}
