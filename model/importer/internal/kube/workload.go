package kube

import (
	"cmp"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

type workload struct {
	inventory.Workload
	id
	kind                string
	labels, annotations labels
	pod                 yamldoc.Value // the pod's spec
	containers          []container
	rollout             string // the Rollout that runs its template, if any
	onePerZone          bool
	// running are its pods, where the input is of a live cluster.
	running []*workload
	// address is a pod's own.
	address string
}

// platformNamespaces hold the cluster's own parts, which no user calls.
var platformNamespaces = strings.Fields("kube-system kube-public cert-manager flux-system istio-system linkerd local-path-storage metallb-system dapr-system keda")

func (r *Reader) addWorkload(o object) error {
	template := o.spec("template")
	switch o.kind {
	case "Pod":
		template = o.Value
	case "CronJob":
		template = o.spec("jobTemplate", "spec", "template")
	}
	if o.name == "" {
		return o.Errorf("this %s has no metadata.name", o.kind)
	}
	w := &workload{
		id: o.id, kind: o.kind, pod: template.Get("spec"), address: o.Get("status", "podIP").Text(),
		labels: labelsOf(template.Get("metadata", "labels")), annotations: labelsOf(template.Get("metadata", "annotations")),
	}
	owners := o.Get("metadata", "ownerReferences").Items()
	isOwned := len(owners) > 0 && (o.kind == "Pod" || o.kind == "ReplicaSet" || o.kind == "Job")
	if isOwned {
		hash := cmp.Or(w.labels["pod-template-hash"], w.labels["rollouts-pod-template-hash"])
		w.name = strings.TrimSuffix(owners[0].Get("name").Text(), "-"+hash)
	}
	w.Name = w.name
	w.Namespace = w.namespace
	w.EveryNode = o.kind == "DaemonSet"
	w.Stateful = o.kind == "StatefulSet" || len(collect(w.pod, "volumes", "persistentVolumeClaim")) > 0
	if err := w.readContainers(); err != nil {
		return err
	}
	var err error
	if w.Replicas, err = count(o.spec("replicas"), 1, inventory.MaxReplicas); err != nil {
		return err
	}
	w.readPlacement()
	if slices.Contains(platformNamespaces, w.namespace) && w.Role != catalog.Telemetry && !w.Product.ServesRoutes {
		w.Role = catalog.Controller
	}
	if policy := w.pod.Get("restartPolicy").Text(); o.kind == "Job" || o.kind == "CronJob" {
		w.Idle = "Jobs"
	} else if policy == "Never" || policy == "OnFailure" {
		w.Idle = inventory.RunOnce
	}
	if isOwned {
		r.ownedPods = append(r.ownedPods, w)
		return nil
	}
	if o.kind == "Service" {
		r.addKnative(w)
	}
	return r.keep(w)
}

// keep adds a workload, unless it is there already. A patch has no image, and gives way to the full definition.
func (r *Reader) keep(w *workload) error {
	namesakes := r.workloads[w.name]
	at := slices.IndexFunc(namesakes, func(other *workload) bool { return other.id == w.id && other.kind == w.kind })
	switch {
	case at < 0 && r.count == inventory.MaxWorkloads:
		return inventory.TooMany(inventory.MaxWorkloads, "workloads")
	case at < 0:
		r.count++
		r.workloads[w.name] = append(namesakes, w)
		return nil
	case namesakes[at].Image == "" || len(namesakes[at].labels) == 0:
		namesakes[at] = w
	}
	r.repeated = append(r.repeated, w.name)
	return nil
}

// find picks the workload of a name and, unless that is empty, a kind.
func (r *Reader) find(at id, kind string) *workload {
	ofKind := slices.DeleteFunc(slices.Clone(r.workloads[at.name]), func(w *workload) bool { return kind != "" && w.kind != kind })
	return inNamespace(ofKind, at.namespace, func(w *workload) string { return w.namespace })
}

// adoptPods gives each pod to its owner. Where the input lacks the owner, its jobs, else its replica sets, else its pods make one.
func (r *Reader) adoptPods() error {
	adopted := map[*workload]bool{}
	for _, kind := range []string{"Job", "ReplicaSet", "Pod"} {
		for _, w := range r.ownedPods {
			if w.kind != kind || w.Replicas == 0 || kind == "Pod" && w.Idle != "" {
				continue
			}
			owner := r.find(w.id, "")
			if owner == nil {
				owner = new(*w)
				adopted[owner] = true
				if err := r.keep(owner); err != nil {
					return err
				}
				owner.OneNode = false // a running pod always names its node
			} else if adopted[owner] && owner.kind == kind && w.Idle == "" {
				owner.Replicas = min(owner.Replicas+w.Replicas, inventory.MaxReplicas)
			}
			if kind == "Pod" {
				owner.running = append(owner.running, w)
			}
		}
	}
	return nil
}

// addOperated adds what an operator runs for an object, and the Services that it makes.
func (r *Reader) addOperated(o object, operator *catalog.Operator) error {
	w := &workload{id: o.id, kind: o.kind}
	w.Name = o.name
	w.Namespace = o.namespace
	w.Identify(catalog.Named(operator.Runs))
	w.Stateful = w.Role.IsStore()
	w.Elected = operator.Promotes
	// Operators give their pods probes, which are taken to have Kubernetes's default timings.
	w.Health = inventory.Health{Restarts: true, HangNoticed: defaultProbe.hangNoticed(), HangEnded: defaultProbe.hangNoticed() + defaultGracePeriod}
	for _, given := range collect(o.spec(), strings.Split(operator.Replicas, ".")...) {
		n, err := count(given, 0, inventory.MaxReplicas)
		if err != nil {
			return err
		}
		w.Replicas = min(w.Replicas+n, inventory.MaxReplicas)
	}
	w.Replicas = cmp.Or(w.Replicas, operator.Usual)
	for _, name := range operator.ServiceNames(o.name) {
		r.register(&service{id: id{o.namespace, name}, exposure: inventory.Addressed, isImplied: true, pods: []endpoint{{workload: w}}})
	}
	return r.keep(w)
}

// addKnative adds the address and the route that a Service of Knative's has besides its pods.
func (r *Reader) addKnative(w *workload) {
	least := cmp.Or(w.annotations["autoscaling.knative.dev/min-scale"], w.annotations["autoscaling.knative.dev/minScale"])
	w.Replicas = max(1, min(number(least), inventory.MaxReplicas))
	r.register(&service{id: w.id, exposure: inventory.Published, pods: []endpoint{{workload: w}}})
}
