package kube

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// The defaults of a probe, from the API's reference.
const (
	defaultPeriodSeconds    = 10
	defaultFailureThreshold = 3
)

type workload struct {
	inventory.Workload
	id
	kind          string
	labels        map[string]string
	pod           yamldoc.Value // the pod's spec
	replicasGiven bool
}

func labelsOf(mapping yamldoc.Value) map[string]string {
	labels := map[string]string{}
	for key, value := range mapping.Pairs() {
		labels[key] = value.Text()
	}
	return labels
}

func (w *workload) matches(selector map[string]string) bool {
	for key, value := range selector {
		isOwnPod := key == "statefulset.kubernetes.io/pod-name" && strings.TrimRight(value, "0123456789") == w.name+"-"
		if w.labels[key] != value && !isOwnPod {
			return false
		}
	}
	return len(selector) > 0
}

func (r *Reader) addWorkload(object yamldoc.Value, kind string, at id) error {
	template := object.Get("spec", "template")
	switch kind {
	case "Pod":
		template = object
	case "CronJob":
		template = object.Get("spec", "jobTemplate", "spec", "template")
	}
	if at.name == "" {
		return object.Errorf("this %s has no metadata.name", kind)
	}
	replicas := object.Get("spec", "replicas")
	w := &workload{id: at, kind: kind, labels: labelsOf(template.Get("metadata", "labels")), pod: template.Get("spec"), replicasGiven: replicas.Given()}
	w.Namespace = at.namespace
	w.Name, w.EveryNode, w.Stateful = at.name, kind == "DaemonSet", kind == "StatefulSet"
	if containers := w.pod.Get("containers").Items(); len(containers) > 0 {
		w.Image = containers[0].Get("image").Text()
	}
	if strings.Contains(w.Image, "{{") {
		return ErrTemplate
	}
	var badCount, badProbe error
	w.Replicas, badCount = count(replicas, 1, inventory.MaxReplicas)
	w.Detection, badProbe = detection(w.pod)
	if err := errors.Join(badCount, badProbe); err != nil {
		return err
	}
	w.Role = inventory.RoleOf(w.Name, w.Image)
	policy := w.pod.Get("restartPolicy").Text()
	if kind == "Job" || kind == "CronJob" {
		w.Idle = "Jobs"
	} else if policy == "Never" || policy == "OnFailure" {
		w.Idle = inventory.RunOnce
	}
	if owners := object.Get("metadata", "ownerReferences").Items(); len(owners) > 0 && (kind == "Pod" || kind == "ReplicaSet" || kind == "Job") {
		w.name = strings.TrimSuffix(owners[0].Get("name").Text(), "-"+w.labels["pod-template-hash"])
		w.Name, w.Role = w.name, inventory.RoleOf(w.name, w.Image)
		r.ownedPods = append(r.ownedPods, w)
		return nil
	}
	if kind == "Service" { // Knative's, which is a workload, its address and its route in one
		r.services[at.name] = append(r.services[at.name], &service{id: at, pods: []*inventory.Workload{&w.Workload}, exposure: inventory.Published})
	}
	return r.keep(w)
}

// keep adds a workload, unless it is there already. A patch has no image, and gives way to the full definition.
func (r *Reader) keep(w *workload) error {
	at := slices.IndexFunc(r.workloads, func(other *workload) bool { return other.id == w.id && other.kind == w.kind })
	switch {
	case at < 0 && len(r.workloads) == inventory.MaxWorkloads:
		return inventory.TooMany(inventory.MaxWorkloads, "workloads")
	case at < 0:
		r.workloads = append(r.workloads, w)
		return nil
	case r.workloads[at].Image == "" || len(r.workloads[at].labels) == 0:
		r.workloads[at] = w
	}
	if !slices.Contains(r.repeated, w.name) {
		r.repeated = append(r.repeated, w.name)
	}
	return nil
}

// adoptPods makes a workload of the pods, or else the replica sets, of each owner that the input lacks.
func (r *Reader) adoptPods() {
	listed := map[id]bool{}
	for _, w := range r.workloads {
		listed[w.id] = true
	}
	adopted := map[id]*workload{}
	for _, kind := range []string{"Job", "ReplicaSet", "Pod"} {
		for _, w := range r.ownedPods {
			switch first := adopted[w.id]; {
			case w.kind != kind || listed[w.id] || w.Replicas == 0 || kind == "Pod" && w.Idle != "":
			case first == nil:
				adopted[w.id] = w
				r.workloads = append(r.workloads, w)
			case first.kind == kind && w.Idle == "":
				first.Replicas = min(first.Replicas+w.Replicas, inventory.MaxReplicas)
			}
		}
	}
}

// detection is how long the kubelet takes to take a failed pod out of its Services. That is the work of
// a readiness probe; without one, a liveness probe does it by ending the container.
func detection(pod yamldoc.Value) (float64, error) {
	const most = 1 << 20
	for _, kind := range []string{"readinessProbe", "livenessProbe"} {
		for _, container := range pod.Get("containers").Items() {
			if probe := container.Get(kind); probe.IsMapping() {
				period, badPeriod := count(probe.Get("periodSeconds"), 0, most)
				failures, badThreshold := count(probe.Get("failureThreshold"), 0, most)
				return inventory.DetectionTime(float64(cmp.Or(period, defaultPeriodSeconds)), cmp.Or(failures, defaultFailureThreshold)), errors.Join(badPeriod, badThreshold)
			}
		}
	}
	return 0, nil
}
