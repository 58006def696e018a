package kube

import (
	"fmt"
	"strings"
	"testing"

	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/yamldoc"
)

func read(t *testing.T, objects ...string) (*Reader, *inventory.Deployment) {
	t.Helper()
	r := NewReader()
	for document, err := range yamldoc.Documents("test", strings.Join(objects, "\n---\n")) {
		if err == nil {
			err = r.Add(document)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	d, err := r.Deployment()
	if err != nil {
		t.Fatal(err)
	}
	return r, d
}

func named(kind, name, rest string) string {
	name, namespace, _ := strings.Cut(name, ".")
	return fmt.Sprintf("kind: %s\nmetadata: {name: %s, namespace: %q}\n%s", kind, name, namespace, rest)
}

func pods(kind, name string, replicas int, container string) string {
	app, _, _ := strings.Cut(name, ".")
	return named(kind, name, fmt.Sprintf("spec: {replicas: %d, template: {metadata: {labels: {app: %s}}, spec: {containers: [{image: x, %s}]}}}", replicas, app, container))
}

func TestHostsResolveAsInTheClustersDNS(t *testing.T) {
	r, _ := read(t,
		pods("StatefulSet", "db.data", 3, ""), named("Service", "db.data", "spec: {selector: {app: db}}"),
		pods("Deployment", "redis", 1, ""), named("Service", "redis", "spec: {selector: {app: redis}}"),
		named("Service", "leader.data", "spec: {selector: {app: db, role: master}}"),
		named("Service", "near.shop", "spec: {type: ExternalName, externalName: db-1.db.data.svc.cluster.local.}"),
		named("Service", "loop.shop", "spec: {type: ExternalName, externalName: loop}"),
		named("Pod", "legacy.shop", "spec: {containers: [{image: x}]}\nstatus: {podIP: 192.0.2.7}"),
		named("Service", "manual.shop", "spec: {}"), named("Endpoints", "manual.shop", "subsets: [{addresses: [{ip: 192.0.2.7}]}]"))
	for host, want := range map[string]string{
		"db": "", "db.data": "db/0", "_sql._tcp.db.data": "db/0", "db.data.svc": "db/0", "db.data.svc.cluster.local": "db/0", "db-2.db.data": "db/3", "www.db.data": "",
		"redis": "redis/0", "redis.shop": "redis/0", "redis.io": "", "leader.data": "db/0", "near": "db/2", "loop": "", "manual": "legacy/0",
	} {
		got := ""
		for _, call := range r.resolve(host, 0, "shop") {
			got = fmt.Sprint(call.To[0].Name, "/", call.To[0].Replica)
		}
		if got != want {
			t.Errorf("%s leads to %q, want %q", host, got, want)
		}
	}
}

func TestAutoscalersGiveTheFewestReplicasThatServe(t *testing.T) {
	scaler := func(kind, target, counts string) string {
		return named(kind, "s", "spec: {scaleTargetRef: {"+target+"}, "+counts+"}")
	}
	for _, c := range []struct {
		given, want int
		scaler      string
	}{
		{1, 3, scaler("HorizontalPodAutoscaler", "kind: Deployment, name: a", "minReplicas: 3")},
		{9, 4, scaler("HorizontalPodAutoscaler", "kind: Deployment, name: a", "maxReplicas: 4")},
		{0, 0, scaler("HorizontalPodAutoscaler", "kind: Deployment, name: a", "minReplicas: 3")},
		{1, 1, scaler("HorizontalPodAutoscaler", "kind: StatefulSet, name: a", "minReplicas: 3")},
		{0, 1, scaler("ScaledObject", "name: a", "minReplicaCount: 0")},
	} {
		if _, d := read(t, c.scaler, pods("Deployment", "a", c.given, "")); d.Workloads[0].Replicas != c.want {
			t.Errorf("%d replicas under\n%s\ngive %d, want %d", c.given, c.scaler, d.Workloads[0].Replicas, c.want)
		}
	}
}

func TestAMeshSplitsAndRetries(t *testing.T) {
	_, d := read(t,
		pods("Deployment", "a", 1, "env: [{name: URL, value: 'http://b'}]"), pods("Deployment", "b", 2, ""), pods("Deployment", "c", 2, ""),
		named("Service", "b", "spec: {selector: {app: b}}"), named("Service", "c", "spec: {selector: {app: c}}"),
		named("VirtualService", "b", "spec: {hosts: [b], http: [{retries: {attempts: 3, perTryTimeout: 2s}, route: [{destination: {host: b}, weight: 75}, {destination: {host: c}, weight: 25}]}]}"))
	calls := d.Workloads[0].Calls
	if len(calls) != 2 || calls[0].Weight() != 0.75 || calls[1].Weight() != 0.25 || calls[1].Retries != (inventory.Retries{Times: 3, Hangs: true}) {
		t.Errorf("got %+v", calls)
	}
}
