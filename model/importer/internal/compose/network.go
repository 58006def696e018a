package compose

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/links"
)

// hostOn is a name on one network.
type hostOn struct{ network, host string }

// network finds the services that answer to a name, as Docker's DNS does.
type network struct {
	byName map[string]*service
	hosts  map[hostOn][]inventory.Target
}

// connect finds the calls between services, and where requests come in.
func connect(d *inventory.Deployment, services []*service) {
	n := network{byName: map[string]*service{}, hosts: map[hostOn][]inventory.Target{}}
	for _, s := range services {
		n.byName[s.Name] = s
	}
	for _, s := range services {
		n.join(s)
	}
	for _, s := range services {
		d.Unknown = append(d.Unknown, n.addDependencies(s)...)
		resolve := func(host string, _ int) []inventory.Call { return n.resolve(s, host) }
		d.Unknown = append(d.Unknown, links.Connect(&s.Workload, s.uses, resolve)...)
		if s.Exposure >= inventory.Loopback {
			route := inventory.Call{Service: s.Name, To: []inventory.Target{{Workload: &s.Workload}}, Evidence: inventory.Route}
			d.Entrances = append(d.Entrances, inventory.Entrance{Gateway: s.Name, Exposure: s.Exposure, Routes: []inventory.Call{route}})
		}
	}
	if routes := labelledRoutes(services); len(routes) > 0 {
		d.AddRoutes([]inventory.Entrance{{Gateway: "proxy", Exposure: inventory.Routed, Routes: routes}})
	}
}

// join puts a service on its networks. One that shares another's network stack is on the other's.
func (n network) join(s *service) {
	owner := s
	if name, shares := strings.CutPrefix(s.Get("network_mode").Text(), "service:"); shares {
		owner = cmp.Or(n.byName[name], s)
	}
	for name := range owner.Get("networks").Pairs() {
		s.Networks = append(s.Networks, name)
	}
	if len(s.Networks) == 0 {
		s.Networks = []string{"default"}
	}
	for _, name := range s.Networks {
		own := s.Get("networks", name)
		hosts := append(own.Get("aliases").Texts(), s.Name, s.Get("container_name").Text(), s.Get("hostname").Text(), own.Get("ipv4_address").Text())
		for _, host := range hosts {
			if host = strings.ToLower(host); host != "" {
				n.hosts[hostOn{name, host}] = append(n.hosts[hostOn{name, host}], inventory.Target{Workload: &s.Workload})
				s.Aliases = append(s.Aliases, host)
			}
		}
	}
}

func (n network) resolve(from *service, host string) []inventory.Call {
	host = strings.TrimPrefix(host, "tasks.") // Swarm's name for every copy
	var targets []inventory.Target
	for _, link := range from.Get("links").Texts() {
		if name, alias, _ := strings.Cut(link, ":"); strings.EqualFold(alias, host) && n.byName[name] != nil {
			targets = append(targets, inventory.Target{Workload: &n.byName[name].Workload})
		}
	}
	for _, name := range from.Networks {
		targets = append(targets, n.hosts[hostOn{name, host}]...)
	}
	if len(targets) == 0 {
		return nil
	}
	targets = inventory.SortedTargets(targets)
	return []inventory.Call{{Service: host, To: targets, Listed: len(targets) > 1}}
}

// addDependencies follows depends_on and links, and gives the names that are no service's.
func (n network) addDependencies(s *service) (unknown []inventory.UnknownAddress) {
	depend := func(name string, isOptional bool) {
		if other := n.byName[name]; other != nil {
			s.AddCall(inventory.Call{Service: name, To: []inventory.Target{{Workload: &other.Workload}}, Evidence: inventory.Ordering, Optional: isOptional})
		} else {
			unknown = append(unknown, inventory.UnknownAddress{Host: name, Workload: s.Name})
		}
	}
	for _, link := range s.Get("links").Texts() {
		name, _, _ := strings.Cut(link, ":")
		depend(name, false)
	}
	for name, options := range s.Get("depends_on").Pairs() {
		depend(name, options.Get("required").Text() == "false")
		if other := n.byName[name]; other != nil && options.Get("condition").Text() == "service_completed_successfully" {
			other.Idle = inventory.RunOnce
		}
	}
	return unknown
}

// labelledRoutes gives the routes that services ask Traefik for by their labels, or nginx-proxy by VIRTUAL_HOST.
// Containers that name one of Traefik's services share its requests.
func labelledRoutes(services []*service) []inventory.Call {
	var routes []inventory.Call
	for _, s := range services {
		route, isRouted := s.labelledRoute()
		if !isRouted || s.Product.ServesRoutes || s.Idle != "" {
			continue
		}
		at := slices.IndexFunc(routes, func(other inventory.Call) bool { return other.Service == route.Service })
		if at < 0 {
			routes = append(routes, route)
			continue
		}
		routes[at].To = append(routes[at].To, route.To...)
		routes[at].Listed = true
	}
	return routes
}

// Traefik's defaults for a health check, in seconds. One that fails takes the server out.
const (
	traefikInterval = 30
	traefikTimeout  = 5
)

func (s *service) labelledRoute() (route inventory.Call, isRouted bool) {
	route = inventory.Call{To: []inventory.Target{{Workload: &s.Workload}}, Evidence: inventory.Route}
	isRouted = slices.ContainsFunc(s.uses, func(u links.Use) bool { return u.Key == "VIRTUAL_HOST" && u.Value != "" })
	interval := float64(traefikInterval)
	isChecked := false
	for key, value := range s.labels {
		parts := strings.Split(strings.ToLower(key), ".")
		if parts[0] != "traefik" {
			continue
		}
		isRouted = true
		if len(parts) > 3 && parts[2] == "services" {
			route.Service = max(route.Service, parts[3])
		}
		switch ending := strings.Join(parts[max(len(parts)-2, 0):], "."); ending {
		case "retry.attempts":
			route.Retries.Times = max(route.Retries.Times, number(value)-1)
		case "healthcheck.path":
			isChecked = true
		case "healthcheck.interval":
			if d, err := time.ParseDuration(value); err == nil && d > 0 {
				interval = d.Seconds()
			}
		}
	}
	if isChecked {
		route.Check = inventory.Check{Exit: interval / 2, Hang: interval/2 + traefikTimeout}
	}
	route.Service = cmp.Or(route.Service, s.Name)
	return route, isRouted && s.labels["traefik.enable"] != "false"
}
