package diagram_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/highlight"
	"mama/render/internal/rendertest"
)

func namesDrawn(d *diagram.Diagram, kinds ...model.Kind) []string {
	var names []string
	for _, item := range d.Items() {
		if slices.Contains(kinds, item.Ref.Kind) {
			names = append(names, item.Ref.Name)
		}
	}
	slices.Sort(names)
	return names
}

func TestFaultGraphOfOneGroupIsHalfOfFigure5(t *testing.T) {
	d := rendertest.Built(t)(diagram.FaultGraph(t.Context(), rendertest.TwoTier(t), "UserA"))
	want := strings.Fields("AppA Server1 Server2 UserA eA eA-1 eA-2 proc1 proc3 proc4 procA serviceA userA")
	if diff := cmp.Diff(want, namesDrawn(d, model.KindEntry, model.KindService, model.KindTask, model.KindProcessor)); diff != "" {
		t.Error(diff)
	}
	if _, err := diagram.FaultGraph(t.Context(), rendertest.TwoTier(t), "AppA"); err == nil {
		t.Error("AppA passed for a user group")
	}
}

func TestNarrowedKnowledgeGraphHoldsTheMinpathsAndNoMore(t *testing.T) {
	m := rendertest.TwoTier(t)
	for _, a := range m.Architectures {
		for _, of := range []string{"Server1", "proc4", "AppB", "proc2"} {
			paths, err := analysis.Minpaths(t.Context(), m, of, "AppA", analysis.Options{Architecture: a.Name})
			if err != nil {
				t.Fatal(err)
			}
			var want []string
			for ref := range highlight.Minpath(paths, -1).Of {
				if ref.Kind == model.KindConnector {
					want = append(want, ref.Name)
				}
			}
			slices.Sort(want)
			d := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), m, a.Name, of, "AppA"))
			if diff := cmp.Diff(want, namesDrawn(d, model.KindConnector)); diff != "" {
				t.Errorf("%s:\n%s", d.Title, diff)
			}
		}
	}
}

func TestHugeGraphAsksToBeNarrowed(t *testing.T) {
	m := rendertest.ReplicatedShop(t, 40)
	whole := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), m, "", "", ""))
	if len(whole.Items()) > 0 || !strings.Contains(whole.Message, "Narrow it") {
		t.Errorf("%d items, and the message %q", len(whole.Items()), whole.Message)
	}
	connectors := len(m.Architectures[0].Connectors)
	if arcs := strings.Count(string(rendertest.Exported(t, whole, export.DOT, export.Options{})), "->"); arcs != connectors+3*80+3 {
		t.Errorf("its DOT has %d arcs", arcs)
	}
	// A watch, a report to each manager, a notification from each, and the last step.
	narrow := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), m, "", "Svc1a", "Svc0a"))
	if got := namesDrawn(narrow, model.KindConnector); len(got) != 1+3+3+1 || !strings.Contains(narrow.Message, "up to 4 connectors") {
		t.Errorf("narrowed to %v, with the message %q", got, narrow.Message)
	}
}
