// Package links finds a workload's calls in its settings, on any platform: the
// addresses in its variables, commands and files, and a proxy's routes.
package links

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/address"
	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/proxy"
)

// Setting is a variable, a command line or a file. Many workloads may use one.
type Setting struct {
	Key, Value string
	// Private keeps even its hosts out of what is shown, unless they name a workload.
	Private bool
	// Inert is set for a value that names the workload's own place, and no callee.
	Inert bool

	mentions []address.Mention
	scanned  bool
}

func (s *Setting) hosts() []address.Mention {
	if !s.scanned && !s.Inert {
		s.mentions = address.Find(s.Key, s.Value)
		s.scanned = true
	}
	return s.mentions
}

// Use is a setting that a workload has.
type Use struct {
	*Setting
	Evidence inventory.Evidence
	IsFile   bool
}

// Resolver finds what a host and a port, or 0, lead to: one call, several by weight, or none.
type Resolver func(host string, port int) []inventory.Call

type linker struct {
	*inventory.Workload
	resolve Resolver
	unknown []inventory.UnknownAddress
}

// Connect adds a workload's calls, and gives the hosts that name nothing.
func Connect(w *inventory.Workload, uses []Use, resolve Resolver) []inventory.UnknownAddress {
	l := &linker{Workload: w, resolve: resolve}
	l.addRoutes(uses)
	for _, u := range uses {
		if name := address.OwnName(u.Key, u.Value); name != "" && !u.Private {
			w.Aliases = append(w.Aliases, name)
		}
		if w.Role.IsStore() && !u.IsFile {
			w.Cluster = cmp.Or(address.ClusterName(u.Key, u.Value), w.Cluster)
		}
		if notice := w.Product.NoticeIn(u.Key, u.Value); notice > 0 {
			w.Notice = notice
		}
		if !u.IsFile || !w.Configured {
			l.addAddresses(u)
		}
	}
	return l.unknown
}

func (l *linker) report(host string) {
	if len(host) > 1 { // one letter is a yes or a no
		l.unknown = append(l.unknown, inventory.UnknownAddress{Host: host, Workload: l.Name})
	}
}

func (l *linker) addAddresses(u Use) {
	var found []inventory.Call
	mayJoin := false
	for _, mention := range u.hosts() {
		calls := l.resolve(mention.Host, mention.Port)
		isAnothers := l.Role.IsStore() && u.Evidence == inventory.Shared
		if len(calls) == 0 && mention.Certain && !u.Private && !isAnothers {
			l.report(mention.Host)
		}
		for _, call := range calls {
			// A store that is given an application's whole list of addresses uses none, unless it is a coordinator's or its own members'.
			if isAnothers && call.To[0].Role != catalog.Coordinator && Stem(call.To[0].Name) != Stem(l.Name) {
				continue
			}
			call.Evidence = u.Evidence
			if mention.Telemetry {
				call.Evidence = min(call.Evidence, inventory.Telemetry)
			}
			if last := len(found) - 1; mayJoin && mention.Continues && !call.Weighted && areAlike(found[last].To[0], call.To[0]) {
				found[last].To = slices.Concat(found[last].To, call.To)
				found[last].Listed = true
			} else {
				found = append(found, call)
			}
			mayJoin = !call.Weighted
		}
	}
	for _, call := range found {
		l.AddCall(call)
	}
}

// areAlike tells a list of one cluster's members from a list of different things to wait for.
func areAlike(a, b inventory.Target) bool {
	isOneProduct := a.Product == b.Product && a.Product.Name != ""
	return isOneProduct || a.Product == b.Product && a.Image != "" && a.Image == b.Image || Stem(a.Name) == Stem(b.Name)
}

var number = regexp.MustCompile(`[-_.]?\d+`)

// Stem is a name without its numbers.
func Stem(name string) string { return number.ReplaceAllString(name, "") }

// placeholder is a variable in a template, which the image fills in from the environment as it starts.
var placeholder = regexp.MustCompile(`\$\{\w+\}|\$[A-Z][A-Z0-9_]+`)

// addRoutes reads the configuration of an nginx or an HAProxy, which may be part of an application's own image.
func (l *linker) addRoutes(uses []Use) {
	var files []string
	isPrivate := false
	for _, u := range uses {
		if u.IsFile && u.Evidence != inventory.StartUp {
			files = append(files, filledIn(u.Value, uses))
			isPrivate = isPrivate || u.Private
		}
	}
	for _, upstream := range proxy.Read(files) {
		route := inventory.Call{Service: upstream.Name, Listed: len(upstream.Servers) > 1}
		var weighted []inventory.Call
		for _, server := range upstream.Servers {
			calls := l.resolve(server.Host, server.Port)
			if len(calls) == 0 && !isPrivate && isHostName(server.Host) {
				l.report(server.Host)
			}
			for _, call := range calls {
				switch {
				case call.Leads(l.Workload):
				case call.Weighted:
					weighted = append(weighted, call)
				case server.Backup:
					route.Backups = append(route.Backups, call.To...)
				default:
					route.To = append(route.To, call.To...)
				}
			}
		}
		for _, call := range append(weighted, route) {
			call.Evidence = inventory.Route
			call.Retries = upstream.Retries
			call.Check = upstream.Check
			l.AddCall(call)
			if len(call.To) > 0 {
				l.Configured = true
				l.Role = catalog.Proxy
			}
		}
	}
}

func isHostName(host string) bool {
	return host != "" && host != "unix" && !address.IsLocal(host) && !strings.ContainsAny(host, "{}%<[")
}

func filledIn(template string, uses []Use) string {
	const longestAddress = 300
	return placeholder.ReplaceAllStringFunc(template, func(written string) string {
		name := strings.Trim(written, "${}")
		for _, u := range uses {
			if u.Key == name && !u.IsFile && !u.Private && !address.IsSecret(name) && u.Value != "" && len(u.Value) <= longestAddress {
				return u.Value
			}
		}
		return "$" + name
	})
}
