package kube

import (
	"cmp"
	"slices"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

// The well-known labels of a node.
const (
	hostLabel    = "kubernetes.io/hostname"
	zoneLabel    = "topology.kubernetes.io/zone"
	oldZoneLabel = "failure-domain.beta.kubernetes.io/zone"
)

// nodes counts those that the input lists.
type nodes struct {
	workers, control, both int
	zones                  []string
}

// add counts a node as a worker unless it is cordoned, or is of the control plane and tainted to keep workloads off.
func (n *nodes) add(o object) {
	own := labelsOf(o.Get("metadata", "labels"))
	_, isControl := own["node-role.kubernetes.io/control-plane"]
	_, isMaster := own["node-role.kubernetes.io/master"]
	isControl = isControl || isMaster
	isTainted := slices.ContainsFunc(collect(o.spec(), "taints", "effect"), func(effect yamldoc.Value) bool { return effect.Text() != "PreferNoSchedule" })
	if isControl {
		n.control++
	}
	if isControl && isTainted || o.spec("unschedulable").Text() == "true" {
		return
	}
	n.workers++
	if isControl {
		n.both++
	}
	if zone := cmp.Or(own[zoneLabel], own[oldZoneLabel]); zone != "" && !slices.Contains(n.zones, zone) {
		n.zones = append(n.zones, zone)
	}
}

func (n *nodes) describe(d *inventory.Deployment) {
	d.Nodes = n.workers
	d.ControlNodes = n.control
	d.ControlOnWorkers = n.control > 0 && n.both == n.control
	d.Zones = slices.Sorted(slices.Values(n.zones))
}

// readPlacement reads the rules that the scheduler must keep. Without any, it spreads replicas over nodes and zones as far as it can.
func (w *workload) readPlacement() {
	const required = "requiredDuringSchedulingIgnoredDuringExecution"
	ownTopologies := func(kind string) (keys []string) {
		for _, term := range collect(w.pod, "affinity", kind, required) {
			if w.selectedBy(term.Get("labelSelector")) {
				keys = append(keys, term.Get("topologyKey").Text())
			}
		}
		return keys
	}
	apart := ownTopologies("podAntiAffinity")
	w.onePerZone = slices.Contains(apart, zoneLabel) || slices.Contains(apart, oldZoneLabel)
	if len(apart) > 0 || slices.ContainsFunc(w.containers, func(c container) bool { return len(collect(c.Value, "ports", "hostPort")) > 0 }) {
		w.PerNode = 1
	}
	w.OneNode = w.pod.Get("nodeName").Given() || w.pod.Get("nodeSelector", hostLabel).Given() || slices.Contains(ownTopologies("podAffinity"), hostLabel)
}

// selectedBy reports whether a label selector takes in the workload's pods.
func (w *workload) selectedBy(selector yamldoc.Value) bool {
	for _, e := range selector.Get("matchExpressions").Items() {
		value, has := w.labels[e.Get("key").Text()]
		isListed := has && slices.Contains(e.Get("values").Texts(), value)
		holds := map[string]bool{"In": isListed, "NotIn": !isListed, "Exists": has, "DoesNotExist": !has}
		if !holds[e.Get("operator").Text()] {
			return false
		}
	}
	return selector.IsMapping() && w.labels.include(labelsOf(selector.Get("matchLabels")))
}

// settleReplicas leaves out the replicas that could not be placed.
func (w *workload) settleReplicas(d *inventory.Deployment) {
	if w.PerNode > 0 && d.Nodes > 0 {
		w.Replicas = min(w.Replicas, w.PerNode*d.Nodes)
	}
	if w.onePerZone && len(d.Zones) > 0 {
		w.Replicas = min(w.Replicas, len(d.Zones))
	}
	if w.Replicas == 0 {
		w.Idle = inventory.ScaledToZero
	}
}

// scale gives each workload the fewest replicas that it would serve with. A Rollout's count goes first, since an autoscaler may change it.
func (r *Reader) scale() error {
	for _, o := range r.scalers {
		if reference := o.spec("workloadRef"); reference.Given() {
			if err := r.scaleByRollout(o, reference); err != nil {
				return err
			}
		}
	}
	for _, o := range r.scalers {
		if err := r.autoscale(o); err != nil {
			return err
		}
	}
	return r.addNodePools()
}

// scaleByRollout runs a Deployment's template as often as a Rollout says, and makes it the Rollout's for autoscalers.
func (r *Reader) scaleByRollout(o object, reference yamldoc.Value) error {
	replicas, err := count(o.spec("replicas"), 1, inventory.MaxReplicas)
	if w := r.find(id{o.namespace, reference.Get("name").Text()}, reference.Get("kind").Text()); w != nil {
		w.Replicas = replicas
		w.rollout = o.name
	}
	return err
}

func (r *Reader) autoscale(o object) error {
	target := o.spec("scaleTargetRef")
	w := r.scaled(id{o.namespace, target.Get("name").Text()}, cmp.Or(target.Get("kind").Text(), "Deployment"))
	if w == nil {
		return nil
	}
	least, err := count(cmp.Or(o.spec("minReplicas"), o.spec("minReplicaCount")), 1, inventory.MaxReplicas)
	if err != nil {
		return err
	}
	most, err := count(cmp.Or(o.spec("maxReplicas"), o.spec("maxReplicaCount")), inventory.MaxReplicas, 1<<30)
	// A count of 0 turns a HorizontalPodAutoscaler off. KEDA starts from 0, and has one replica once there is work.
	if w.Replicas > 0 || o.kind == "ScaledObject" {
		w.Replicas = max(min(w.Replicas, most), least, 1)
	}
	return err
}

func (r *Reader) scaled(at id, kind string) *workload {
	if w := r.find(at, kind); w != nil || kind != "Rollout" {
		return w
	}
	for _, namesakes := range r.workloads {
		for _, w := range namesakes {
			if w.rollout == at.name && sameNamespace(w.namespace, at.namespace) {
				return w
			}
		}
	}
	return nil
}

// addNodePools counts the brokers that Strimzi's pools give a Kafka.
func (r *Reader) addNodePools() error {
	brokers := map[*workload]int{}
	for _, o := range r.nodePools {
		w := r.find(id{o.namespace, o.Get("metadata", "labels", "strimzi.io/cluster").Text()}, "Kafka")
		n, err := count(o.spec("replicas"), 1, inventory.MaxReplicas)
		if err != nil {
			return err
		}
		if w != nil && slices.Contains(o.spec("roles").Texts(), "broker") {
			brokers[w] += n
			w.Replicas = min(brokers[w], inventory.MaxReplicas)
		}
	}
	return nil
}
