package diagram_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/highlight"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

func everyRedundancy(tb testing.TB) *model.Model {
	m, err := model.Load("testdata/cluster.mama.yaml")
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// packedCluster is a tree of replicated services on shared nodes, each probed by the agent beside it.
func packedCluster(tb testing.TB, services int) *model.Model {
	var tasks, connectors strings.Builder
	for s := range services {
		var calls []string
		for child := 3*s + 1; child < min(services, 3*s+4); child++ {
			calls = append(calls, fmt.Sprintf("api%d: 1", child))
		}
		fmt.Fprintf(&tasks, "  Svc%d: {processor: node, replicas: 3, threads: 16, failure: {mttf: 30d, mttr: 2min}, entries: {api%[1]d: {demand: 1ms, calls: {%s}}}}\n",
			s, strings.Join(calls, ", "))
		fmt.Fprintf(&connectors, "      probe%d: {type: alive-watch, from: Svc%[1]d, to: kubelet, local: true, delay: 25s}\n", s)
	}
	return rendertest.ModelFrom(tb, fmt.Sprintf(`mama: 1
processors: {clients: {}, node: {replicas: 12, failure: 0.01}}
tasks:
  Buyers: {processor: clients, users: 10, entries: {buy: {calls: {api0: 1}}}}
%sarchitectures:
  managed:
    agents: {kubelet: {processor: node}}
    connectors:
%s`, &tasks, &connectors))
}

func fourDiagrams(t *testing.T, m *model.Model) []*diagram.Diagram {
	ctx := t.Context()
	must := rendertest.Built(t)
	return []*diagram.Diagram{
		must(diagram.Management(ctx, m, "")), must(diagram.Application(ctx, m)),
		must(diagram.FaultGraph(ctx, m, "")), must(diagram.KnowledgeGraph(ctx, m, "", "", "")),
	}
}

func TestRedundancyIsDrawnAndExplained(t *testing.T) {
	diagrams := fourDiagrams(t, everyRedundancy(t))
	for i, want := range []struct{ drawn, explained []string }{
		{[]string{"|node|:Proc|×4|", "|kubelet|:AGT|×4|", "|control|:MT|×3|", "|raft|2 of 3|", "|stop|", "|leave|", "(50s)", "|spread over|east|west|"},
			[]string{"copies", "quorum", "local", "delay", "zone", "|stop|", "|leave|"}},
		{[]string{"|Web|×3|", "|shards|2 of 3|", "|tips|1 of 2 · optional · worth 10%|", "|switch-over 10s|", "|#2|"}, []string{"copies", "pool", "optional"}},
		{[]string{"|shards|2 of 3|", "|database|OR|", "|tips|1 of 2 · optional|", "|1 of 3|", "|east|"}, []string{"copies", "pool", "optional", "zone"}},
		{[]string{"|node ×4|", "|raft: 2 of 3|", "|lease; aw (50s)|"}, []string{"copies", "quorum", "local"}},
	} {
		d := diagrams[i]
		for scene, parts := range map[*scene.Scene][]string{d.Scene: want.drawn, d.Legend: want.explained} {
			for _, part := range parts {
				if words := rendertest.WordsOn(scene); !strings.Contains(words, part) {
					t.Errorf("%s lacks %q: %s", d.Title, part, words)
				}
			}
		}
		checkTextsApart(t, d)
	}
	rendertest.CheckBoxesApart(t, diagrams[0])
	rendertest.CheckBoxesApart(t, diagrams[1])
}

// openCopies lists the copies that can be pointed at under a stack.
func openCopies(t *testing.T, s *scene.Scene, ref model.Ref, marks scene.Marks) (names []string) {
	box := rendertest.BoxOf(t, s, ref)
	for x := box.Min.X; x < box.Max.X; x += 4 {
		if item, found := s.CopyAt(geom.Point{X: x, Y: box.Max.Y + 5}, marks); found && strings.HasPrefix(item.Ref.Name, ref.Name) {
			names = append(names, item.Ref.Name)
		}
	}
	return slices.Compact(names)
}

func TestAStackOpensWhenItsCopiesDiffer(t *testing.T) {
	d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), everyRedundancy(t)))
	web := rendertest.Named(model.KindTask, "Web")
	down := func(names ...string) (marks scene.Marks) {
		for _, name := range names {
			marks.Add(scene.Down, rendertest.Named(model.KindTask, name))
		}
		return marks
	}
	for _, marks := range []scene.Marks{down("Web.2"), {Open: true}} {
		if diff := cmp.Diff([]string{"Web.1", "Web.2", "Web.3"}, openCopies(t, d.Scene, web, marks)); diff != "" {
			t.Error(diff)
		}
	}
	if open := openCopies(t, d.Scene, web, down("Store.2")); open != nil {
		t.Errorf("a copy of Store opened %v", open)
	}
	picture := func(marks scene.Marks) []uint8 {
		return rendertest.PaintedAt(d.Scene, rendertest.BoxOf(t, d.Scene, web).Min, 1, marks).Pix
	}
	if !slices.Equal(picture(down("Web.1", "Web.2", "Web.3")), picture(down("Web"))) {
		t.Error("all the copies down do not look like the whole down")
	}
	if slices.Equal(picture(down("Web.1")), picture(down("Web.2"))) {
		t.Error("it does not show which copy is down")
	}
}

func TestMarksOnCopiesFindTheirOriginals(t *testing.T) {
	diagrams := fourDiagrams(t, everyRedundancy(t))
	for _, c := range []struct {
		diagram          int
		copied, original model.Ref
	}{
		{0, rendertest.Named(model.KindConnector, "lease.4.2"), rendertest.Named(model.KindConnector, "lease")},
		{3, rendertest.Named(model.KindConnector, "lease.4.2"), rendertest.Named(model.KindConnector, "lease")},
		{1, model.Ref{Kind: model.KindCall, Owner: "page.2", Name: "tips"}, model.Ref{Kind: model.KindCall, Owner: "page", Name: "tips"}},
		{2, model.Ref{Kind: model.KindAlternative, Owner: "shards", Name: "query.3"}, model.Ref{Kind: model.KindAlternative, Owner: "shards", Name: "query"}},
		{2, rendertest.Named(model.KindEntry, "query.1"), rendertest.Named(model.KindEntry, "query")},
	} {
		picture := func(ref model.Ref) string {
			return string(rendertest.Exported(t, diagrams[c.diagram], export.SVG, export.Options{Marks: scene.Marks{Focus: true, Of: map[model.Ref]scene.Mark{ref: scene.Cause}}}))
		}
		if got := picture(c.copied); got != picture(c.original) || got == picture(rendertest.Named(model.KindTask, "nothing")) {
			t.Errorf("%s: %v does not light %v", diagrams[c.diagram].Title, c.copied, c.original)
		}
	}
}

func TestAZoneHoldsItsProcessorsAndNoOthers(t *testing.T) {
	m := rendertest.ReplicatedShop(t, 12)
	zoneOf := map[string]string{}
	for i := range m.Processors[1:] {
		p := &m.Processors[i+1]
		p.Zones = []string{fmt.Sprint("zone", i%3)}
		zoneOf[p.Name] = p.Zones[0]
	}
	check := func() (regions int) {
		d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
		held := map[string]bool{}
		for _, e := range d.Elements {
			if e.Form != scene.Holding || e.Ref != (model.Ref{}) {
				continue
			}
			regions++
			for ref, box := range rendertest.BoxesOf(d.Scene) {
				if ref.Kind == model.KindProcessor && e.Box.Overlaps(box) {
					held[ref.Name] = true
					if zoneOf[ref.Name] != e.Also[0].Name || !e.Box.Holds(box) {
						t.Errorf("%s lies on %s", ref.Name, e.Also[0].Name)
					}
				}
			}
		}
		if len(held) != len(zoneOf) {
			t.Errorf("%d of %d processors are in a region", len(held), len(zoneOf))
		}
		d.Pin(m)
		return regions
	}
	if regions := check(); regions != 3 {
		t.Errorf("three zones are laid out as %d regions", regions)
	}
	for i := 1; i < len(m.Processors); i += 4 { // they stay where they are, among strangers
		m.Processors[i].Zones = []string{"zone0"}
		zoneOf[m.Processors[i].Name] = "zone0"
	}
	check()
}

func TestAlikeTasksShareAnArcOfTheKnowledgeGraph(t *testing.T) {
	d := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), packedCluster(t, 40), "", "", ""))
	if words := rendertest.WordsOn(d.Scene); !strings.Contains(words, "|Svc0 +39|") || !strings.Contains(words, "|each of 40; aw (25s)|") {
		t.Error(words)
	}
	if arcs := strings.Count(string(rendertest.Exported(t, d, export.DOT, export.Options{})), "->"); arcs != 2*40+1 {
		t.Errorf("its DOT has %d arcs", arcs)
	}
}

func TestANarrowedKnowledgeGraphFollowsTheCopies(t *testing.T) {
	m := everyRedundancy(t)
	for _, pair := range [][2]string{{"node", "Buyers"}, {"node.3", "Web.1"}, {"Store.2", "Web"}, {"Web", "Buyers"}, {"vault", "Web.2"}} {
		paths, err := analysis.Minpaths(t.Context(), m, pair[0], pair[1], analysis.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var want []string
		for ref := range highlight.Minpath(paths, -1).Of {
			if ref.Kind == model.KindConnector {
				want = append(want, m.OriginalOf("managed", ref).Name)
			}
		}
		d := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), m, "", pair[0], pair[1]))
		if diff := cmp.Diff(slices.Compact(slices.Sorted(slices.Values(want))), namesDrawn(d, model.KindConnector)); diff != "" || want == nil {
			t.Errorf("%s:\n%s", d.Title, diff)
		}
	}
}

func TestLongParametersShowTheirValues(t *testing.T) {
	m := rendertest.ModelFrom(t, `mama: 1
parameters: {q: 0.1, members: 3, timeToRepair: 2h}
processors: {a: {replicas: members, failure: q}, b: {failure: {mttf: 9d, mttr: timeToRepair}}}`)
	words := func(m *model.Model) string {
		return rendertest.WordsOn(rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m)).Scene)
	}
	if got := words(m); !strings.Contains(got, "|×3|") || !strings.Contains(got, "MTTR 2h") || m.Processors[1].Failure.MTTR.Text != "timeToRepair" {
		t.Error(got)
	}
}

func TestTimesAreWorkedOut(t *testing.T) {
	m := rendertest.ModelFrom(t, `mama: 1
parameters: {ttl: 30s, wait: 10s, fix: 1h}
processors: {a: {failure: {mttf: 9d, mttr: fix}}, b: {failure: {mttf: 2 * unknown, mttr: ttl - wait / 2}}}`)
	if got := rendertest.WordsOn(rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m)).Scene); !strings.Contains(got, "MTTF 9d · MTTR 1h") || !strings.Contains(got, "MTTF 2 * unknown · MTTR 25s") {
		t.Error(got)
	}
}
