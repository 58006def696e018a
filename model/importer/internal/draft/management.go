package draft

import (
	"slices"

	"mama/model/importer/internal/inventory"
)

// nodeGrace names the parameter for how long the control plane waits for a silent node.
const nodeGrace = "node_grace"

// management writes the platform as an architecture. Traces alone say nothing of one.
func (w *writer) management(t *text) {
	switch w.platform {
	case inventory.Kubernetes:
		w.kubernetes(t)
	case inventory.Compose:
		w.docker(t)
	}
}

func (w *writer) architecture(t *text, name string) {
	t.section("architectures")
	t.line(1, "%s:", name)
	t.line(2, "silence: stay # with no news, callers keep the addresses that they have")
}

func (w *writer) connector(t *text, name, kind, from, to string, more ...pair) {
	t.line(3, "%s: %s", quoted(w.parts.claim(name)), inBraces(append([]pair{{"type", kind}, {"from", quoted(from)}, {"to", quoted(to)}}, more...)...))
}

// kubernetes has each kubelet probe its pods and report to the control plane, which also
// watches the nodes' leases, and tells each kube-proxy and the load balancer.
func (w *writer) kubernetes(t *text) {
	machines, control := w.parts.claim("control-node"), w.parts.claim("control-plane")
	kubelet, proxy := w.parts.claim("kubelet"), w.parts.claim("kube-proxy")
	hasCallers := slices.ContainsFunc(w.order, w.chooses)
	onNode := []pair{{"processor", quoted(w.machine)}, w.failure(agentMTTF, agentMTTR)}
	w.architecture(t, "kubernetes")
	t.line(2, "processors:")
	t.mapping(3, quoted(machines), []pair{{"replicas", w.guess(controlNodes)}, w.failure(nodeMTTF, nodeMTTR)})
	t.line(2, "agents:")
	t.mapping(3, quoted(kubelet), onNode)
	if hasCallers {
		t.mapping(3, quoted(proxy), onNode)
	}
	t.line(2, "managers:")
	t.mapping(3, quoted(control), []pair{{"processor", quoted(machines)}, w.failure(controlMTTF, controlMTTR)})
	t.line(2, "quorums:")
	t.mapping(3, quoted(w.parts.claim("etcd", "etcd-quorum")), []pair{{"members", "[" + quoted(control) + "]"}})
	t.line(2, "connectors:")
	hop := pair{"delay", w.guess(propagation)}
	w.connector(t, "lease", "alive-watch", w.machine, control, pair{"delay", nodeGrace})
	w.connector(t, "status", "status-watch", kubelet, control, hop)
	w.connector(t, "targets", "notify", control, w.balancer, hop)
	if hasCallers {
		w.connector(t, "endpoints", "notify", control, proxy, hop)
	}
	w.probesAndRoutes(t, kubelet, proxy, pair{"local", "true"})
}

// docker has the daemon watch each container, and answer the others' look-ups of names.
func (w *writer) docker(t *text) {
	daemon := w.parts.claim("dockerd")
	w.architecture(t, "compose")
	t.line(2, "managers:")
	t.mapping(3, quoted(daemon), []pair{{"processor", quoted(w.machine)}})
	t.line(2, "connectors:")
	if w.balancer != "" {
		w.connector(t, "targets", "notify", daemon, w.balancer)
	}
	w.probesAndRoutes(t, daemon, daemon)
}

func (w *writer) probesAndRoutes(t *text, prober, router string, more ...pair) {
	for _, task := range w.modelled {
		delay := pair{"delay", duration(task.Detection)}
		if task.Detection == 0 {
			delay.value = w.guess(unprobed)
		}
		w.connector(t, task.name+"-probe", "alive-watch", task.name, prober, append(slices.Clip(more), delay)...)
	}
	for _, task := range w.modelled {
		if slices.ContainsFunc(task.entries, w.chooses) {
			w.connector(t, task.name+"-routes", "notify", router, task.name, more...)
		}
	}
}
