// Package kube reads Kubernetes manifests. It looks up the few fields that it
// needs, so any version of an object will do, and so will any custom resource
// that holds a pod template.
package kube

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// ErrTemplate says that a manifest still has a template's actions in it.
var ErrTemplate = errors.New("unrendered template")

// id names an object. An empty namespace is whichever one it is applied to.
type id struct{ namespace, name string }

func sameNamespace(a, b string) bool { return a == b || a == "" || b == "" }

// Reader gathers the objects of any number of files.
type Reader struct {
	workloads   []*workload
	ownedPods   []*workload // pods and replica sets, which stand in for owners that the input lacks
	services    map[string][]*service
	data        map[dataKey][]*dataObject
	routes      []route
	autoscalers map[id]int
	nodes       int
	repeated    []string
	unread      []string // kinds
	kustomized  bool
}

// IsObject reports whether a document is a Kubernetes object, or a list of them.
func IsObject(document yamldoc.Value) bool {
	items := document.Items()
	return len(items) > 0 && (items[0].Get("kind").Text() != "" && items[0].Get("apiVersion").Given() ||
		items[0].Get("metadata", "name").Given() && (items[0].Get("kind").Given() || items[0].Get("apiVersion").Given()))
}

// NewReader starts with no objects.
func NewReader() *Reader {
	return &Reader{services: map[string][]*service{}, data: map[dataKey][]*dataObject{}, autoscalers: map[id]int{}}
}

// Add takes in one document.
func (r *Reader) Add(document yamldoc.Value) error {
	for _, object := range document.Items() {
		if err := r.addObject(object, object.Get("kind").Text()); err != nil {
			return err
		}
	}
	return nil
}

// irrelevantKinds say nothing of who calls whom, so that passing them over needs no note.
var irrelevantKinds = strings.Fields(`Namespace ServiceAccount Role RoleBinding ClusterRole ClusterRoleBinding CustomResourceDefinition
	PersistentVolume PersistentVolumeClaim StorageClass NetworkPolicy PodDisruptionBudget PriorityClass ResourceQuota LimitRange
	Endpoints EndpointSlice Event Gateway IngressClass ServiceMonitor PodMonitor PrometheusRule`)

func (r *Reader) addObject(object yamldoc.Value, kind string) error {
	if kind == "" {
		return object.Errorf("this object has no kind")
	}
	at := id{object.Get("metadata", "namespace").Text(), cmp.Or(object.Get("metadata", "name").Text(), strings.TrimSuffix(object.Get("metadata", "generateName").Text(), "-"))}
	spec := object.Get("spec")
	switch {
	case strings.Contains(at.name+at.namespace, "{{"):
		return ErrTemplate
	case strings.HasSuffix(kind, "List"):
		for _, item := range object.Get("items").Items() {
			if err := r.addObject(item, cmp.Or(item.Get("kind").Text(), strings.TrimSuffix(kind, "List"))); err != nil {
				return err
			}
		}
	case kind == "Pod", spec.Get("template", "spec", "containers").Given(), kind == "CronJob":
		return r.addWorkload(object, kind, at)
	case kind == "Service":
		r.addService(spec, at)
	case kind == configMap, kind == secret:
		r.addData(object, kind, at)
	case kind == "HorizontalPodAutoscaler":
		least, err := count(spec.Get("minReplicas"), 1, inventory.MaxReplicas)
		r.autoscalers[id{at.namespace, spec.Get("scaleTargetRef", "name").Text()}] = least
		return err
	case kind == "Node":
		if _, isControl := labelsOf(object.Get("metadata", "labels"))["node-role.kubernetes.io/control-plane"]; !isControl {
			r.nodes++
		}
	case kind == "Kustomization":
		r.kustomized = true
	case r.addRoutes(spec, kind, at), slices.Contains(irrelevantKinds, kind), slices.Contains(r.unread, kind):
	case len(r.unread) < 100:
		r.unread = append(r.unread, kind)
	}
	return nil
}

func count(v yamldoc.Value, fallback, most int) (int, error) {
	if strings.Contains(v.Text(), "{{") {
		return 0, ErrTemplate
	}
	return v.Count(v.Text(), fallback, most)
}

// Deployment joins up what has been added. It is nil when there are no workloads.
func (r *Reader) Deployment() (*inventory.Deployment, error) {
	r.adoptPods()
	if len(r.workloads) == 0 {
		return nil, nil
	}
	if len(r.workloads) > inventory.MaxWorkloads {
		return nil, inventory.TooMany(inventory.MaxWorkloads, "workloads")
	}
	d := &inventory.Deployment{Platform: inventory.Kubernetes, Nodes: r.nodes}
	r.qualifyNames()
	r.selectPods()
	r.followRoutes(d)
	for _, w := range r.workloads {
		if least, scaled := r.autoscalers[w.id]; scaled && (w.Replicas > 0 || !w.replicasGiven) {
			w.Replicas = max(w.Replicas, least)
		}
		if w.Replicas == 0 {
			w.Idle = inventory.ScaledToZero
		}
		d.Workloads = append(d.Workloads, &w.Workload)
	}
	r.findCalls(d)
	d.NoteNames("Defined more than once, and taken from the first full definition: %s.", r.repeated)
	d.NoteNames("Objects of these kinds were not read: %s. What an operator runs for them is not in the model.", r.unread)
	if r.kustomized {
		d.Notes = append(d.Notes, "Kustomize's patches and generators were not applied. For those, run: kubectl kustomize FOLDER | mama import -")
	}
	return d, nil
}

// qualifyNames adds the namespace to each name that several workloads have.
func (r *Reader) qualifyNames() {
	uses := map[string]int{}
	for _, w := range r.workloads {
		uses[w.name]++
	}
	for _, w := range r.workloads {
		if uses[w.name] > 1 {
			w.Name = w.name + "." + cmp.Or(w.namespace, "default")
			if slices.ContainsFunc(r.workloads, func(other *workload) bool { return other != w && other.id == w.id }) {
				w.Name = w.name + "." + strings.ToLower(w.kind)
			}
			w.Aliases = append(w.Aliases, w.name)
		}
	}
}
