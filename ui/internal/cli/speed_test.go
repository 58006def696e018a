package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

// clusterText is a Kubernetes cluster in three zones. Its services crash and hang, call each other
// in a random tree, and end in one database with a standby.
func clusterText(services, replicas, nodes int) string {
	random := rand.New(rand.NewPCG(uint64(services), 7))
	calls := make([][]string, services)
	for s := 1; s < services; s++ {
		caller := random.IntN((s + 1) / 2)
		calls[caller] = append(calls[caller], fmt.Sprintf("api%d: %g", s, []float64{1, 0.5, 0.1}[random.IntN(3)]))
	}
	calls[1] = append(calls[1], "database: 1")
	var tasks, connectors strings.Builder
	for s := range services {
		fmt.Fprintf(&tasks, "  Svc%d: {processor: node, replicas: %d, offset: %d, threads: 16, failure: {mttf: 30d, mttr: repair}, hang: {mttf: 1y, mttr: 5min}, "+
			"entries: {api%[1]d: {demand: %[4]dus, calls: {%s}}}}\n", s, replicas, random.IntN(nodes), 400+random.IntN(2000), strings.Join(calls[s], ", "))
		fmt.Fprintf(&connectors, "      probe%d: {type: alive-watch, from: Svc%[1]d, to: kubelet, local: true, delay: 1s, hang: 25s}\n", s)
		fmt.Fprintf(&connectors, "      rules%d: {type: notify, from: proxy, to: Svc%[1]d, local: true}\n", s)
	}
	return fmt.Sprintf(`mama: 1
parameters: {repair: 2min}
zones: {a: &zone {failure: {mttf: 3y, mttr: 3h}}, b: *zone, c: *zone}
processors:
  edge: {scheduling: inf}
  node: {replicas: %d, cores: 4, scheduling: ps, spread: [a, b, c], failure: {mttf: 180d, mttr: 30min}}
tasks:
  Users: {processor: edge, users: 300, think: 2s, objective: {availability: 99.99%%}, entries: {visit: {calls: {api0: 1}}}}
  Store: {processor: node, replicas: 2, threads: 16, failure: {mttf: 90d, mttr: 10min}, entries: {query: {demand: 1ms}}}
%sservices: {database: {alternatives: [query], switchover: 10s}}
architectures:
  cluster:
    silence: stay
    processors: {master: {replicas: 3, spread: [a, b, c], failure: {mttf: 180d, mttr: 30min}}}
    agents: {kubelet: &agent {processor: node, failure: {mttf: 90d, mttr: 1min}}, proxy: *agent}
    managers: {control: {processor: master, failure: {mttf: 60d, mttr: 5min}}}
    quorums: {raft: {members: [control]}}
    connectors:
      lease: {type: alive-watch, from: node, to: control, delay: 50s}
      status: {type: status-watch, from: kubelet, to: control, delay: 1s}
      endpoints: {type: notify, from: control, to: proxy, delay: 1s}
      targets: {type: notify, from: control, to: Users, delay: 5s}
      ping: {type: alive-watch, from: Store, to: kubelet, local: true, delay: 5s}
%s`, nodes, tasks.String(), connectors.String())
}

// BenchmarkCommands gives the table of docs/performance.md.
func BenchmarkCommands(b *testing.B) {
	b.Chdir(b.TempDir())
	for _, size := range []struct {
		name                      string
		services, replicas, nodes int
	}{{"small", 7, 3, 4}, {"medium", 120, 9, 70}, {"large", 850, 22, 1100}} {
		if err := os.WriteFile("m.mama.yaml", []byte(clusterText(size.services, size.replicas, size.nodes)), 0o644); err != nil {
			b.Fatal(err)
		}
		for _, command := range []struct{ name, line string }{
			{"analyze", "analyze"},
			{"check", "check"},
			{"whatif", "whatif --down node.1"},
			{"minpaths", "minpaths --of Svc1.2 --at Svc0.1"},
			{"graph", "graph --kind management -o graph.png"},
			{"cutsets", "cutsets --order 2"},
			{"rank", "rank"},
			{"forecast", "forecast"},
			{"sweep-1", "sweep --architecture cluster --vary repair=1min"},
			{"sweep-11", "sweep --architecture cluster --vary repair=1min:3min:11"},
			{"sensitivity", "sensitivity"},
			{"advise", "advise"},
			{"summary", "report --summary -o slide.png"},
			{"report", "report -o report.png"},
		} {
			b.Run(size.name+"/"+command.name, func(b *testing.B) {
				for b.Loop() {
					if o := runLine(b.Context(), append(strings.Fields(command.line), "m.mama.yaml")...); o.code != 0 {
						b.Fatal(o.stderr)
					}
				}
			})
		}
	}
}
