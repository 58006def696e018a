package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis/internal/system"
	"mama/model"
)

// mostRoutes is how many routes a system may have before its configurations name the file's parts, and not their copies.
const mostRoutes = 5000

func isAbridged(sys *system.System, config system.Configuration) bool {
	return config.Folded && sys.Routes > mostRoutes
}

// describe names a configuration's groups, routes and missing calls, in the file's order.
func describe(sys *system.System, config system.Configuration) Configuration {
	groups := slices.DeleteFunc(sys.GroupsAsDeclared(), func(g int) bool { return !config.Serves(g) })
	c := Configuration{Users: make([]string, len(groups)), Routes: []Route{}, Missing: []MissingCall{}}
	for i, g := range groups {
		c.Users[i] = sys.Groups[g].Name
		if sys.Shortfall(config, g).Degraded {
			c.Degraded = append(c.Degraded, c.Users[i])
		}
	}
	abridged := isAbridged(sys, config)
	for _, r := range routesOf(sys, config) {
		if abridged {
			c.Routes = append(c.Routes, abridgedRoutes(sys, r)...)
			continue
		}
		for _, position := range r.Positions {
			c.Routes = append(c.Routes, routeOf(sys, r.Choice, position))
		}
	}
	for _, call := range sys.Missing(config, config.Groups) {
		entry := sys.Entries[call.Entry].Name
		if config.Folded {
			entry = originalName(sys, system.Node(call.Entry))
		}
		c.Missing = append(c.Missing, MissingCall{Entry: entry, Target: sys.Name(sys.Target(call))})
	}
	for _, e := range config.Out {
		if abridged && sys.Entries[e].Definition.Original != "" {
			c.Out = append(c.Out, sys.Entries[e].Name)
		}
	}
	return c
}

// routesOf lists the routes that the served groups reach, in the file's order: of one copy of each task, if the configuration is abridged.
func routesOf(sys *system.System, config system.Configuration) (routes []system.Route) {
	if isAbridged(sys, config) {
		sys.Outline(config, func(r system.Route) { routes = append(routes, r) }, func(int) {})
	} else {
		sys.Trace(config, config.Groups, func(r system.Route) { routes = append(routes, r) }, func(int) {})
	}
	slices.SortFunc(routes, func(a, b system.Route) int {
		x := &sys.Choices[a.Choice]
		y := &sys.Choices[b.Choice]
		return cmp.Or(cmp.Compare(x.DeclaredTask, y.DeclaredTask), cmp.Compare(x.DeclaredService, y.DeclaredService))
	})
	return routes
}

func routeOf(sys *system.System, choice, position int) Route {
	c := &sys.Choices[choice]
	return Route{sys.Parts[c.Task].Name, c.Service, sys.Name(c.Members[position])}
}

// abridgedRoute stands for every copy of the task and, in a pool, for every copy of the member that is not out.
func abridgedRoute(sys *system.System, choice, position int) Route {
	c := &sys.Choices[choice]
	route := routeOf(sys, choice, position)
	route.Task = sys.Parts[c.Task].Original
	if c.Pool {
		route.Target = originalName(sys, c.Members[position])
	}
	return route
}

func abridgedRoutes(sys *system.System, r system.Route) []Route {
	routes := make([]Route, len(r.Positions))
	for i, position := range r.Positions {
		routes[i] = abridgedRoute(sys, r.Choice, position)
	}
	return routes
}

func originalName(sys *system.System, n system.Node) string {
	if _, isChoice := n.Choice(); isChoice {
		return sys.Name(n)
	}
	return cmp.Or(sys.Entries[n].Definition.Original, sys.Name(n))
}

// findConfiguration undoes [describe].
func findConfiguration(sys *system.System, c Configuration) (config system.Configuration, err error) {
	for _, name := range c.Users {
		if sys.Group(name) == system.None {
			return config, fmt.Errorf("there is no user group %q", name)
		}
		config.Groups = append(config.Groups, sys.Group(name))
	}
	config.Groups = slices.Compact(slices.Sorted(slices.Values(config.Groups)))
	routes := map[Route]bool{}
	for _, route := range c.Routes {
		routes[route] = true
	}
	missing := map[string]bool{}
	for _, call := range c.Missing {
		missing[call.Target] = true
	}
	if sys.Large && sys.Routes > mostRoutes {
		return findAbridged(sys, config.Groups, routes, missing, c.Out), nil
	}
	config = sys.Configure(config.Groups, func(choice int) []int {
		positions := sys.PositionsWhere(choice, func(p int) bool { return routes[routeOf(sys, choice, p)] })
		if own := &sys.Choices[choice]; len(positions) == 0 && !own.Optional && !missing[own.Service] {
			err = fmt.Errorf("the configuration gives %s no member of %s", sys.Parts[own.Task].Name, own.Service)
		}
		return positions
	}, func(entry int) bool { return !missing[sys.Entries[entry].Name] })
	return config, err
}

func findAbridged(sys *system.System, groups []int, routes map[Route]bool, missing map[string]bool, out []string) system.Configuration {
	config := system.Configuration{Groups: groups, Folded: true}
	for _, name := range out {
		missing[name] = true
	}
	for e := range sys.Entries {
		if missing[sys.Entries[e].Name] {
			config.Out = append(config.Out, e)
		}
	}
	for choice := range sys.Choices {
		if sys.Folded(choice) != choice {
			continue
		}
		c := &sys.Choices[choice]
		positions := sys.PositionsWhere(choice, func(p int) bool { return routes[abridgedRoute(sys, choice, p)] && !missing[sys.Name(c.Members[p])] })
		usual := sys.Positions(system.Configuration{Folded: true, Out: config.Out}, choice)
		if !slices.Equal(positions, usual) && (len(positions) > 0 || missing[c.Service]) {
			config.Routes = append(config.Routes, system.Route{Choice: choice, Positions: positions})
		}
	}
	return config
}

// routeRefs lists, once each, all that a configuration's requests pass through. If it is abridged, they are the file's parts.
func routeRefs(sys *system.System, config system.Configuration) (refs []model.Ref) {
	abridged := isAbridged(sys, config)
	nodeName := sys.Name
	partName := func(part int) string { return sys.Parts[part].Name }
	if abridged {
		nodeName = func(n system.Node) string { return originalName(sys, n) }
		partName = func(part int) string { return sys.Parts[part].Original }
	}
	listed := map[model.Ref]bool{}
	light := func(kind model.Kind, name, owner string) {
		if ref := (model.Ref{Kind: kind, Name: name, Owner: owner}); !listed[ref] {
			listed[ref] = true
			refs = append(refs, ref)
		}
	}
	lightRoute := func(r system.Route) {
		for _, member := range sys.MembersOf(r) {
			light(model.KindService, sys.Choices[r.Choice].Service, "")
			light(model.KindAlternative, nodeName(member), sys.Choices[r.Choice].Service)
		}
	}
	lightEntry := func(e int) {
		entry := &sys.Entries[e]
		light(model.KindEntry, nodeName(system.Node(e)), "")
		light(model.KindTask, partName(entry.Task), "")
		light(model.KindProcessor, partName(sys.Parts[entry.Task].Host), "")
		for _, call := range entry.Calls {
			if !config.IsOut(int(call)) {
				light(model.KindCall, sys.Name(call), nodeName(system.Node(e)))
			}
		}
	}
	if abridged {
		sys.Outline(config, lightRoute, lightEntry)
	} else {
		sys.Trace(config, config.Groups, lightRoute, lightEntry)
	}
	return refs
}
