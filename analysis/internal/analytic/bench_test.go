package analytic_test

import (
	"fmt"
	"strings"
	"testing"

	"mama/analysis/internal/analytic"
	"mama/analysis/internal/lqn/lqntest"
)

// services is a gateway over a number of services, each of which calls two further on.
func services(count int) string {
	var processors, tasks strings.Builder
	for i := range count {
		calls := ""
		if 2*i+3 < count {
			calls = fmt.Sprintf("s%d: 1, s%d: 0.5", 2*i+1, 2*i+3)
		}
		fmt.Fprintf(&processors, ", p%d: {}", i)
		fmt.Fprintf(&tasks, "\n  S%d: {processor: p%[1]d, threads: 8, entries: {s%[1]d: {demand: 0.005, calls: {%s}}}}", i, calls)
	}
	return "processors: {far: {scheduling: inf}" + processors.String() + `}
tasks:
  Many: {processor: far, users: 200, think: 2, entries: {many: {calls: {left: 1}}}}
  Few: {processor: far, users: 40, think: 2, entries: {few: {calls: {right: 1}}}}
  Gateway: {processor: far, threads: 32, entries: {left: {calls: {s0: 1}}, right: {calls: {s2: 1}}}}` + tasks.String()
}

// replicas is many groups at one server, as replication in an LQNS file gives.
func replicas(count int) string {
	var text strings.Builder
	text.WriteString("processors: {far: {scheduling: inf}, p: {cores: 4}}\ntasks:\n  S: {processor: p, threads: 8, entries: {s: {demand: 0.001}}}")
	for i := range count {
		fmt.Fprintf(&text, "\n  U%d: {processor: far, users: 3, think: 5, entries: {u%[1]d: {calls: {s: 1}}}}", i)
	}
	return text.String()
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"paper", far + cell(1)}, {"services-40", services(40)}, {"services-1000", services(1000)}, {"groups-1000", replicas(1000)},
	} {
		builder := lqntest.Builder(b, c.text)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				solve(b, builder.BuildAll(), analytic.Thorough)
			}
		})
	}
}

func BenchmarkPercentile(b *testing.B) {
	for _, count := range []int{40, 1000} {
		n := lqntest.Network(b, services(count)).WithPercentiles(99)
		b.Run(fmt.Sprint("services-", count), func(b *testing.B) {
			for b.Loop() {
				solve(b, n, analytic.Quick)
			}
		})
	}
}
