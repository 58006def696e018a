package kube

import (
	"regexp"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
)

// publicEndings keep a host such as redis.io from being read as a Service that names no namespace.
var publicEndings = strings.Fields("com org net io dev ai app co cloud local internal me sh")

// portRecord starts the name of an SRV record, before the Service's own.
var portRecord = regexp.MustCompile(`^_[\w-]+\._(tcp|udp)\.`)

// mostAliases ends a cycle of ExternalNames.
const mostAliases = 8

// reading is one way to take a host: as a Service or, with a pod's name in front, as one of its pods.
type reading struct {
	id
	pod string
}

// readingsOf follows the search path of a pod in a namespace: service, pod.service, service.namespace
// and pod.service.namespace. With .svc in it, the host names its namespace.
func readingsOf(host, namespace string) []reading {
	host = portRecord.ReplaceAllString(host, "")
	inner, _, isFull := strings.Cut(host+".", ".svc.")
	switch parts := strings.Split(strings.TrimSuffix(inner, "."), "."); {
	case len(parts) == 2 && isFull:
		return []reading{{id: id{parts[1], parts[0]}}}
	case len(parts) == 2:
		return []reading{{id{namespace, parts[1]}, parts[0]}, {id: id{parts[1], parts[0]}}}
	case len(parts) == 3:
		return []reading{{id{parts[2], parts[1]}, parts[0]}}
	}
	return []reading{{id: id{namespace, strings.TrimSuffix(inner, ".")}}}
}

// lookUp finds the Service that a host names, through any aliases, and the pod's name if the host has one.
func (r *Reader) lookUp(host, namespace string) (s *service, pod string) {
	for range mostAliases {
		s = nil
		for _, at := range readingsOf(host, namespace) {
			found := r.service(at.id)
			isPublic := found != nil && found.namespace == "" && strings.HasSuffix(host, "."+at.namespace) && slices.Contains(publicEndings, at.namespace)
			if found != nil && !isPublic && (at.pod == "" || isPodName(at.pod)) {
				s = found
				pod = at.pod
				break
			}
		}
		if s == nil || s.alias == "" {
			return s, pod
		}
		host = s.alias
	}
	return nil, ""
}

// isPodName reports whether a label ends in a number, as the names of a StatefulSet's pods do.
func isPodName(label string) bool {
	stem := strings.TrimRight(label, "0123456789")
	return stem != label && strings.HasSuffix(stem, "-")
}

// resolve finds what a host leads to for a pod in a namespace, by the cluster's DNS and then the mesh's rules.
func (r *Reader) resolve(host string, port int, namespace string) []inventory.Call {
	s, pod := r.lookUp(host, namespace)
	switch {
	case s == nil:
		return r.withoutService(host, namespace)
	case pod != "":
		for _, e := range s.pods {
			if replica := e.replicaNamed(pod); replica > 0 {
				return []inventory.Call{{Service: pod, To: []inventory.Target{{Workload: &e.Workload, Replica: replica}}}}
			}
		}
	case len(s.rules) > 0:
		return s.rules
	}
	if targets := s.targets(port); len(targets) > 0 {
		return []inventory.Call{{Service: s.name, To: targets}}
	}
	return nil
}

// withoutService is for an input that leaves its Services out, since most have their workload's name.
func (r *Reader) withoutService(host, namespace string) []inventory.Call {
	for _, at := range readingsOf(host, namespace) {
		w := r.find(at.id, "")
		if w == nil || w.Exposure >= inventory.Addressed || at.pod != "" || at.namespace != namespace && w.namespace == "" && !strings.Contains(host, ".svc") {
			continue
		}
		return []inventory.Call{{Service: w.name, To: []inventory.Target{{Workload: &w.Workload}}}}
	}
	return nil
}
