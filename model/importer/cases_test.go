package importer

import (
	"path/filepath"
	"strings"
	"testing"

	"mama/model"
)

// Each case is a small input that shows one rule of a platform or a product.
func TestEachRuleOfThePlatforms(t *testing.T) {
	for file, c := range map[string]struct {
		system string
		said   []string
	}{
		"externalname.yaml":   {"site:2 stock:1 site>stock", nil},
		"namespace-dev.yaml":  {"web:3 db:1 web>db", nil},
		"env-prefix.yaml":     {"web:3 api:3 admin:1 pg:1 web>api web>pg web>admin", []string{"optional-admin: call_mean", "pg: call_mean"}},
		"one-pod.yaml":        {"site:2 books:3 site>books", []string{"calls: {books-0: call_mean}"}},
		"pod-selector.yaml":   {"web:3 db:3 web>db", []string{"calls: {db-0: call_mean}"}},
		"named-port.yaml":     {"web:1 worker:3 web>worker", []string{"calls: {web: 1}", "sends: {worker"}},
		"sidecar-first.yaml":  {"web:3 api:1 web>api", []string{"calls: {api: call_mean}"}},
		"init-container.yaml": {"web:3 api:3 config:1 web>api web>config", []string{"config: 0"}},
		"metrics-only.yaml":   {"site:2 cache:2 keeper-controller:1 site>cache site>keeper-controller keeper-controller>cache", []string{"come in at site.", "sends: {keeper-controller"}},
		"autoscaler.yaml":     {"web:3", nil},
		"keda.yaml":           {"site:2 stock:3 site>stock", nil},
		"rollout-ref.yaml":    {"site:2 stock:4 site>stock", nil},
		"live-labels.yaml":    {"web:3 api:3 db:2 web>api web>db", []string{"{alternatives: [db], switchover: promotion_time}"}},
		"subset.yaml":         {"site:2 stock-old:1 stock-new:2 site>stock-old site>stock-new", []string{"stock new: 0", "stock-old: call_mean"}},
		"route-weights.yaml":  {"blue:3 green:1", []string{"calls: {blue: 1, green: 0}"}},
		"two-namespaces.yaml": {"web.prod:1 web.staging:1", []string{"web.prod users", "web.staging users"}},
		"dapr.yaml":           {"site:2 stock:1 site>stock", []string{"ask: caller"}},
		"registry.yaml":       {"site:2 registry:1 stock:1 books:1 site>registry site>stock stock>registry stock>books", nil},
		"operators.yaml":      {"site:2 books:3 bus:3 site>books site>bus", []string{"{alternatives: [books], switchover: promotion_time}", "{pool: [bus], need: majority}"}},
		"no-probe.yaml":       {"web:3", []string{"delay: exit_seen, hang: never", "hang: {mttf: hang_mttf, mttr: person_time}"}},
		"probe.yaml":          {"web:3", []string{"delay: exit_seen, hang: 26s", "mttr: 56s + replica_mttr"}},
		"probe-timeout.yaml":  {"web:3", []string{"hang: 92.5s"}},
		"two-probes.yaml":     {"web:3", []string{"hang: 2s"}},
		"one-node.yaml":       {"web:3", []string{"nodes: 1 ", "processor: node"}},
		"single-db.yaml":      {"site:2 books:1 site>books", []string{"mttr: stateful_mttr"}},

		"numbered-pool.yml":    {"proxy:1 app:3 proxy>app", []string{"{pool: [app]}"}},
		"seed-list.yml":        {"site:1 kv:3 site>kv", []string{"{pool: [kv], need: majority}"}},
		"sentinel.yml":         {"site:1 main:2 watch:3 site>main", []string{"alternatives: [main]", "from: main, to: watch, delay: redis_sentinel_notice", "members: [watch]"}},
		"shared-alias.yml":     {"site:1 one:2 site>one", nil},
		"mounted-conf":         {"proxy:1 site:1 basket:1 cache:1 proxy>site proxy>basket basket>cache", []string{"calls: {basket: 0.5, site: 0.5}"}},
		"traefik-labels.yml":   {"proxy:1 site:1 mailer:1 books:1 proxy>site site>books site>mailer mailer>books", []string{"optional-mailer"}},
		"one-shot.yml":         {"site:1 books:1 extra:1 (migrate:1) site>books site>extra (site>migrate) (migrate>books)", []string{"optional-extra"}},
		"network-alias.yml":    {"web:1 shopdb:1 (wikidb:1) web>shopdb", []string{"share no namespace or network with an entry point: wikidb"}},
		"override":             {"web:1 api:1 db:1 web>api web>db", nil},
		"compose-file":         {"web:1 api:2 web>api", nil},
		"raw-env":              {"web:1", nil},
		"slow-start-check.yml": {"site:1 books:1 site>books", []string{"Nothing restarts site,", "from: books, to: dockerd, delay: exit_seen, hang: never"}},
		"swarm.yml":            {"site:3", []string{"swarm:", "nodes: 3"}},

		"two-addresses.json":    {"site:1 stock:1 postgresql_at_192.0.2.1:1 postgresql_at_192.0.2.2:1 site>stock*1 site>postgresql_at_192.0.2.2*1 stock>postgresql_at_192.0.2.1*1", nil},
		"trace-namespaces.json": {"api.shop:1 api.bank:1 billing:1 api.shop>billing*1 billing>api.bank*1", nil},
		"sqlite.json":           {"web:1", []string{"demand: 10ms"}},
		"probe-spans.json":      {"web:1 api:1 web>api*1", []string{"health checks or scrapes"}},
		"polling-worker.json":   {"web:1 worker:1 aws_sqs:1 web>worker*1 web>aws_sqs*1", []string{"come in at web.", "sends: {receive orders: 1}"}},
		"follows-from.json":     {"web:1 mailer:1 web>mailer*1", []string{"demand: 10ms", "sends: {POST /mail: 1}"}},
		"rare-call.json":        {"site:1 tips:1 site>tips*0.05", nil},
	} {
		t.Run(file, func(t *testing.T) {
			i := mustImport(t, Options{}, filepath.Join(importData, "cases", file))
			i.wantSystem(t, c.system)
			i.wantSaid(t, c.said...)
		})
	}
}

func TestWhatMustBeBuiltFirstNamesItsCommand(t *testing.T) {
	for file, want := range map[string]string{
		"helmrelease.yaml":        "HelmRelease notes are in a chart or a repository. Render it",
		"kustomize":               "kubectl kustomize " + filepath.Join(importData, "cases/kustomize/overlays/dev"),
		"kustomize/overlays/prod": "kubectl kustomize " + filepath.Join(importData, "cases/kustomize/overlays/prod"),
	} {
		if _, _, err := Import(t.Context(), []string{filepath.Join(importData, "cases", file)}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", file, err, want)
		}
	}
	mustImport(t, Options{}, importData+"cases/kustomize/base").wantSystem(t, "web:1 api:1 web>api")
}

func TestAKustomizationsGeneratorsGiveAddresses(t *testing.T) {
	i := mustImport(t, Options{}, folderOf(t,
		"kustomization.yaml", "resources: [all.yaml]\nconfigMapGenerator: [{name: own, literals: [B_HOST=b], envs: [more.env, absent.env]}]\n",
		"more.env", "C_HOST=c\n", "unlisted.yaml", deployment("d", ""),
		"all.yaml", deployment("a", "envFrom: [{configMapRef: {name: own}}]")+deployment("b", "")+deployment("c", "")))
	i.wantSystem(t, "a:1 b:1 c:1 a>b a>c")
	i.wantSaid(t, `"to":"c","mean":1,"measured":false,"assumed":false`)
}

func TestNoPrivateTextOfASpanGetsThrough(t *testing.T) {
	i := mustImport(t, Options{}, importData+"cases/private-spans.json")
	for _, private := range strings.Fields("alice example.com Tr0ub eyJ c3x9qk Zk3_ 9f8e7d T0AB aB3dE") {
		if strings.Contains(i.everything(), private) {
			t.Errorf("%s got through in\n%s", private, i.everything())
		}
	}
	i.wantSaid(t, "GET /users/:id/orders")
}

func TestAPatientsHealthIsNoProbe(t *testing.T) {
	mustImport(t, Options{}, importData+"cases/health-path.json").wantSaid(t, "GET /patients/:id/health")
}

func TestDependencyCountsGiveMeans(t *testing.T) {
	i := importText(t, `{"data": [{"parent": "web", "child": "cart", "callCount": 100}, {"parent": "web", "child": "pay", "callCount": 5}, {"parent": "cart", "child": "redis", "callCount": 300}]}`)
	i.wantSystem(t, "web:1 cart:1 pay:1 redis:1 web>cart*1 web>pay*0.05 cart>redis*3")
}

func TestZonesNodesAndRulesOfPlacement(t *testing.T) {
	node := func(name, zone, more string) string {
		return "---\napiVersion: v1\nkind: Node\nmetadata: {name: " + name + ", labels: {topology.kubernetes.io/zone: " + zone + "}}\n" + more
	}
	nodes := node("spare", "c", "spec: {unschedulable: true}\n")
	for _, name := range strings.Fields("a b c d e f g h") {
		nodes += node(name, map[bool]string{true: "east", false: "west"}[name < "e"], "")
	}
	i := importText(t, nodes+`---
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  replicas: 12
  template:
    metadata: {labels: {app: web}}
    spec:
      containers: [{image: web}]
      affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: kubernetes.io/hostname, labelSelector: {matchLabels: {app: web}}}]}}
`)
	i.wantSystem(t, "web:8")
	i.wantSaid(t, "spread: [east, west]", "nodes: 8 ")
}

func TestAProxysUpstreamsChecksAndRetries(t *testing.T) {
	const services = "services:\n  lb: {image: %s, ports: ['80:80'], volumes: ['./lb.conf:/etc/lb.conf']}\n  a: {image: one}\n  b: {image: two}\n  c: {image: three}\n"
	for image, c := range map[string]struct{ conf, said string }{
		"nginx": {"upstream app { server a; server b; server c backup; }\nserver { location / { proxy_pass http://app; } }",
			"app: {pool: [a, b], retries: {times: 1, hangs: true}}|{alternatives: [app, c]}"},
		"haproxy": {"backend app\n option httpchk\n option redispatch\n server a a:80 check inter 1s\n server b b:80 check inter 1s\n server c c:80 check inter 1s",
			"app: {pool: [a, b, c], retries: 2}|from: b, to: lb, delay: 2.5s, hang: 5.5s"},
	} {
		i := mustImport(t, Options{}, folderOf(t, "compose.yaml", strings.Replace(services, "%s", image, 1), "lb.conf", c.conf))
		i.wantSaid(t, strings.Split(c.said, "|")...)
	}
}

func TestStoresThatLoadTheApplicationsVariablesStayApart(t *testing.T) {
	i := mustImport(t, Options{}, folderOf(t, "all.env", "QUEUE_HOST=jobs\nCACHE_HOST=pages\n", "compose.yaml",
		"services:\n  web: {image: web, ports: ['80:80'], env_file: all.env}\n  jobs: {image: redis, env_file: all.env}\n  pages: {image: redis, env_file: all.env}\n"))
	i.wantSystem(t, "web:1 jobs:1 pages:1 web>jobs web>pages")
}

func TestThePlatformsOwnPartsAreFixed(t *testing.T) {
	i := mustImport(t, Options{}, importData+"k8s")
	a := i.Architectures[0]
	for _, part := range append(a.Agents, a.Managers...) {
		if !part.Fixed {
			t.Errorf("%s is not fixed", part.Name)
		}
	}
	if !model.Find(a.Connectors, "lease").Fixed || model.Find(a.Connectors, "web-probe").Fixed || i.Task("web").Fixed {
		t.Errorf("the lease alone should be fixed in\n%s", i.text)
	}
}
