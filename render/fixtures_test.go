package render_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/highlight"
	"mama/render/scene"
)

// built stops a test on a builder's error.
func built(tb testing.TB) func(*diagram.Diagram, error) *diagram.Diagram {
	return func(d *diagram.Diagram, err error) *diagram.Diagram {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return d
	}
}

func modelFrom(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := model.Parse("test.mama.yaml", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func twoTier(tb testing.TB) *model.Model { return exampleNamed(tb, "two-tier") }

func exampleNamed(tb testing.TB, name string) *model.Model {
	example, _ := assets.FindExample(name)
	return modelFrom(tb, string(example.Text))
}

// replicatedShop is a tree of services with two servers each, whose agents all report to each of three managers.
func replicatedShop(tb testing.TB, services int) *model.Model {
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
	return modelFrom(tb, fmt.Sprintf(`mama: 1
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

// exportable is a diagram or a chart's picture.
type exportable interface {
	Export(io.Writer, export.Format, export.Options) error
}

func exported(tb testing.TB, d exportable, format export.Format, opts export.Options) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := d.Export(&file, format, opts); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func named(kind model.Kind, name string) model.Ref { return model.Ref{Kind: kind, Name: name} }

func boxOf(tb testing.TB, s *scene.Scene, ref model.Ref) geom.Rect {
	tb.Helper()
	item, found := s.Find(ref)
	if !found {
		tb.Fatalf("%v is not drawn", ref)
	}
	return item.Box
}

// boxesOf returns the first box of each thing that is not a line.
func boxesOf(s *scene.Scene) map[model.Ref]geom.Rect {
	boxes := map[model.Ref]geom.Rect{}
	for _, item := range s.Items() {
		if _, seen := boxes[item.Ref]; !seen && item.Line == nil {
			boxes[item.Ref] = item.Box
		}
	}
	return boxes
}

func paperOutage(tb testing.TB) scene.Marks {
	tb.Helper()
	state, err := analysis.WhatIf(tb.Context(), twoTier(tb), []string{"proc3", "ag2"}, analysis.Options{Solver: analysis.NoSolver})
	if err != nil {
		tb.Fatal(err)
	}
	return highlight.WhatIf(state)
}
