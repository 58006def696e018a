package analysis

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"mama/model/importer"
)

// deployed is one of a chain of workloads, each of which calls the next.
type deployed struct {
	image    string
	replicas int
	checks   string
}

func asManifests(chain []deployed) string {
	var text strings.Builder
	for i, w := range chain {
		kind := map[bool]string{true: "LoadBalancer", false: "ClusterIP"}[i == 0]
		fmt.Fprintf(&text, "---\nkind: Service\nmetadata: {name: %c}\nspec: {type: %s, selector: {app: %[1]c}}\n", 'a'+i, kind)
		fmt.Fprintf(&text, "---\nkind: Deployment\nmetadata: {name: %c}\nspec: {replicas: %d, template: {metadata: {labels: {app: %[1]c}}, spec: {containers: [{image: %[3]s, env: [{name: NEXT_HOST, value: %c}], %s}]}}}\n",
			'a'+i, w.replicas, w.image, 'b'+i, w.checks)
	}
	return text.String()
}

func asProject(chain []deployed, deploy string) string {
	text := "services:\n"
	for i, w := range chain {
		ports := map[bool]string{true: "'80:80'"}[i == 0]
		text += fmt.Sprintf("  %c: {image: %s, ports: [%s], restart: always, deploy: {replicas: %d, %s}, environment: {NEXT_HOST: %c}, %s}\n", 'a'+i, w.image, ports, w.replicas, deploy, 'b'+i, w.checks)
	}
	return text
}

func draftDowntime(t *testing.T, input string, set map[string]float64) float64 {
	t.Helper()
	m, _, err := importer.Import(t.Context(), []string{"-"}, importer.Options{Stdin: strings.NewReader(input)})
	if err != nil {
		t.Fatal(err)
	}
	r, err := answered(t.Context(), m, nil, nil, Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return r.Users["Users"].Unavailability
}

func TestAProbeAReplicaOrAHealthCheckNeverAddsDowntime(t *testing.T) {
	// The time lost to failovers is known to 0.5% in a model of many parts.
	const accuracy = 0.005
	random := rand.New(rand.NewPCG(4, 4))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	probe := func() string {
		return fmt.Sprintf("%s: {%s: {port: 80}, periodSeconds: %s, timeoutSeconds: %s, failureThreshold: %s}",
			pick("readinessProbe", "livenessProbe"), pick("httpGet", "httpGet", "tcpSocket"), pick("2", "10", "300"), pick("1", "30"), pick("1", "3", "100"))
	}
	check := func() string {
		return fmt.Sprintf("healthcheck: {test: [CMD, curl], interval: %s, retries: %s}", pick("5s", "30s"), pick("3", "100"))
	}
	for name, platform := range map[string]struct {
		write   func([]deployed) string
		watch   func() string
		machine string
	}{
		"Kubernetes": {asManifests, probe, "node_mttf"},
		"Swarm":      {func(chain []deployed) string { return asProject(chain, "update_config: {order: start-first}") }, check, "node_mttf"},
		"Compose":    {func(chain []deployed) string { return asProject(chain, "") }, check, "host_mttf"},
	} {
		random = rand.New(rand.NewPCG(4, uint64(len(name))))
		for range 10 {
			chain := []deployed{{image: "web"}, {image: "api"}, {image: pick("postgres", "redis", "memcached", "stock")}}
			for i := range chain {
				chain[i].replicas = 1 + random.IntN(3)
			}
			changed := &chain[random.IntN(len(chain))]
			compare := func(what string, set map[string]float64, change func()) {
				input := platform.write(chain)
				change()
				if before, after := draftDowntime(t, input, set), draftDowntime(t, platform.write(chain), set); after > before*(1+accuracy) {
					t.Errorf("%s: %s takes the downtime from %g to %g in\n%s", name, what, before, after, platform.write(chain))
				}
			}
			compare("a watch", nil, func() { changed.checks = platform.watch() })
			// A further replica may bring in a node that no request needed before, whose silence then costs its share.
			var lastingMachines map[string]float64
			if changed.replicas > 1 {
				lastingMachines = map[string]float64{platform.machine: 1e15}
			}
			compare("a replica", lastingMachines, func() { changed.replicas++ })
		}
	}
}
