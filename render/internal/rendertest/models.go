// Package rendertest holds the models and checks that the tests of several drawing packages share.
package rendertest

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/render/diagram"
	"mama/render/highlight"
	"mama/render/scene"
)

// ModelFrom parses a model.
func ModelFrom(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := model.Parse("test.mama.yaml", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// TwoTier is the paper's model.
func TwoTier(tb testing.TB) *model.Model { return ExampleNamed(tb, "two-tier") }

// ExampleNamed parses one of the examples.
func ExampleNamed(tb testing.TB, name string) *model.Model {
	example, _ := assets.FindExample(name)
	return ModelFrom(tb, string(example.Text))
}

// ReplicatedShop is a tree of services with two servers each, whose agents all report to each of three managers.
func ReplicatedShop(tb testing.TB, services int) *model.Model {
	var processors, tasks, list, agents, connectors strings.Builder
	count := 0
	connect := func(kind, from, to string) {
		count++
		fmt.Fprintf(&connectors, "      c%d: {type: %s, from: %s, to: %s}\n", count, kind, from, to)
	}
	for s := range services {
		var calls []string
		for child := 3*s + 1; child < min(services, 3*s+4); child++ {
			calls = append(calls, fmt.Sprintf("svc%d: 1", child))
		}
		fmt.Fprintf(&list, "  svc%d: [s%[1]da, s%[1]db]\n", s)
		for _, id := range []string{fmt.Sprint(s, "a"), fmt.Sprint(s, "b")} {
			fmt.Fprintf(&processors, "  node%s: {failure: 0.001}\n", id)
			fmt.Fprintf(&tasks, "  Svc%s: {processor: node%[1]s, failure: 0.001, entries: {s%[1]s: {demand: 1ms, calls: {%s}}}}\n", id, strings.Join(calls, ", "))
			fmt.Fprintf(&agents, "      agent%s: {processor: node%[1]s, failure: 0.001}\n", id)
			connect("alive-watch", "Svc"+id, "agent"+id)
			connect("notify", "agent"+id, "Svc"+id)
			for _, manager := range []string{"m1", "m2", "m3"} {
				connect("alive-watch", "node"+id, manager)
				connect("status-watch", "agent"+id, manager)
				connect("notify", manager, "agent"+id)
			}
		}
	}
	return ModelFrom(tb, fmt.Sprintf(`mama: 1
processors:
  clients: {scheduling: inf}
%stasks:
  Buyers: {processor: clients, users: 10, entries: {buy: {calls: {svc0: 1}}}}
%sservices:
%sarchitectures:
  managed:
    processors: {h1: {}, h2: {}, h3: {}}
    managers: {m1: {processor: h1}, m2: {processor: h2}, m3: {processor: h3}}
    agents:
%s    connectors:
%s`, &processors, &tasks, &list, &agents, &connectors))
}

// Named is the ref of a part.
func Named(kind model.Kind, name string) model.Ref { return model.Ref{Kind: kind, Name: name} }

// PaperOutage marks the paper's model with proc3 and ag2 down.
func PaperOutage(tb testing.TB) scene.Marks {
	tb.Helper()
	state, err := analysis.WhatIf(tb.Context(), TwoTier(tb), []string{"proc3", "ag2"}, analysis.Options{Solver: analysis.NoSolver})
	if err != nil {
		tb.Fatal(err)
	}
	return highlight.WhatIf(state)
}

// Caution is the example with a pipeline.
func Caution(tb testing.TB) *model.Model {
	example, _ := assets.FindExample("caution")
	return ModelFrom(tb, string(example.Text))
}

// FirstManagement draws a model's first architecture.
func FirstManagement(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
	return diagram.Management(ctx, m, "")
}

// OddName needs escaping in every format.
const OddName = `Süd <b>&"1`

// Builder draws one kind of diagram.
type Builder func(context.Context, *model.Model) (*diagram.Diagram, error)

// Editable lists the diagrams whose boxes can be moved.
var Editable = []Builder{FirstManagement, diagram.Application}

// Fleet is a tree of services on one processor, as an import drafts them: one manager watches each, and
// notifies each that has callees. Each also sends to a collector. Service i calls services 3i+1 to 3i+3.
func Fleet(tb testing.TB, services int) *model.Model {
	var tasks, connectors strings.Builder
	for s := range services {
		var calls []string
		for child := 3*s + 1; child < min(services, 3*s+4); child++ {
			calls = append(calls, fmt.Sprintf("svc%d: 1", child))
		}
		fmt.Fprintf(&tasks, "  svc%d: {processor: host, failure: 0.001, entries: {svc%[1]d: {calls: {%s}, sends: {collect: 1}}}}\n", s, strings.Join(calls, ", "))
		fmt.Fprintf(&connectors, "      probe%d: {type: alive-watch, from: svc%[1]d, to: daemon, delay: %ds}\n", s, 5+s%2)
		if len(calls) > 0 {
			fmt.Fprintf(&connectors, "      routes%d: {type: notify, from: daemon, to: svc%[1]d}\n", s)
		}
	}
	return ModelFrom(tb, fmt.Sprintf(`mama: 1
processors: {clients: {scheduling: inf}, host: {}}
tasks:
  Users: {processor: clients, users: 10, entries: {visit: {calls: {svc0: 1}}}}
%s  Collector: {processor: host, entries: {collect: {}}}
architectures:
  managed:
    managers: {daemon: {processor: host}}
    connectors:
%s`, &tasks, &connectors))
}
