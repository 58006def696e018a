package diagram_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/highlight"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

func marked(mark scene.Mark, refs ...model.Ref) (marks scene.Marks) {
	marks.Add(mark, refs...)
	return marks
}

func task(name string) model.Ref { return rendertest.Named(model.KindTask, name) }

// drawnLines lists the lines that have a course of their own.
func drawnLines(d *diagram.Diagram) []scene.Item {
	return slices.DeleteFunc(d.Items(), func(item scene.Item) bool { return item.Line == nil || item.Hidden })
}

func TestTasksThatAreWiredAlikeShareTheirLines(t *testing.T) {
	m := rendertest.Fleet(t, 100)
	d := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
	rendertest.CheckSays(t, rendertest.WordsOn(d.Scene), "|33 tasks wired alike|", "|67 tasks wired alike|", "|10 more|", "|44 more|", "|each of 67")
	if probe, _ := d.Find(rendertest.Named(model.KindConnector, "probe99")); !strings.Contains(probe.Tip, "(5s to 6s)") {
		t.Errorf("a bundled probe says %q", probe.Tip)
	}
	if lines := drawnLines(d); len(lines) != 3 {
		t.Errorf("there are %d lines, and not a watch for each bundle and a notify for one", len(lines))
	}
	for _, ref := range m.Refs("managed") {
		if _, found := d.Find(ref); !found && (ref.Kind == model.KindTask || ref.Kind == model.KindConnector) {
			t.Errorf("%s cannot be found", ref.Name)
		}
	}
	if arcs := strings.Count(string(rendertest.Exported(t, d, export.DOT, export.Options{})), "->"); arcs != 100+33 {
		t.Errorf("its DOT has %d arcs", arcs)
	}
}

func TestABundleOpensForASelectionOrAMinpathAndNothingMoves(t *testing.T) {
	m := rendertest.Fleet(t, 100)
	closed := rendertest.Built(t)(rendertest.FirstManagement(t.Context(), m))
	paths, err := analysis.Minpaths(t.Context(), m, "svc99", "svc32", analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, marks := range []scene.Marks{marked(scene.Selected, task("svc99")), highlight.Minpath(paths, 0)} {
		d := rendertest.Built(t)(closed.OpenFor(t.Context(), marks))
		box, _ := d.Find(task("svc99"))
		probe, _ := d.Find(rendertest.Named(model.KindConnector, "probe99"))
		if box.Hidden || probe.Hidden || !box.Box.Grow(1).Contains(probe.Line[0]) {
			t.Errorf("svc99 is %+v, and its probe %+v", box, probe)
		}
		if !d.IsOpenFor(marks) || d.IsOpenFor(scene.Marks{}) {
			t.Error("it does not know what it is open for")
		}
		for _, ref := range []model.Ref{task("svc0"), task("Users"), rendertest.Named(model.KindManager, "daemon"), rendertest.Named(model.KindProcessor, "host")} {
			if rendertest.BoxOf(t, d.Scene, ref) != rendertest.BoxOf(t, closed.Scene, ref) {
				t.Errorf("%s moved", ref.Name)
			}
		}
	}
	if !closed.IsOpenFor(marked(scene.Selected, m.Refs("managed")...)) {
		t.Error("selecting everything opens something")
	}
}

func TestCallsOnAMapGoRoundBoxesAndTelemetryWaits(t *testing.T) {
	m := rendertest.Fleet(t, 40)
	for i := 4; i < 12; i++ { // calls that skip a layer
		entry := &m.Task("svc0").Entries[0]
		entry.Calls = append(entry.Calls, model.Call{Target: fmt.Sprint("svc", 3*i+2), Mean: model.NumberOf(1)})
	}
	d := rendertest.Built(t)(diagram.Application(t.Context(), m))
	for _, line := range drawnLines(d) {
		for _, other := range m.Tasks {
			inside := rendertest.BoxOf(t, d.Scene, task(other.Name)).Grow(-1)
			for along := 0.0; along < geom.Length(line.Line); along += 10 {
				if inside.Contains(geom.Along(line.Line, along)) {
					t.Fatalf("%s crosses %s", line.Tip, other.Name)
				}
			}
		}
	}
	arrowheads := func(marks scene.Marks) (count int) {
		d.Walk(d.Bounds.Grow(100), marks, func(shape *scene.Shape) {
			if shape.Rigid {
				count++
			}
		})
		return count
	}
	const calls = 40 + 8
	for name, want := range map[string]int{"": calls, "svc7": calls + 1, "Collector": calls + 40} {
		if got := arrowheads(marked(scene.Selected, task(name))); got != want {
			t.Errorf("with %q selected there are %d arrows, not %d", name, got, want)
		}
	}
	if words := rendertest.WordsOn(d.Scene); strings.Contains(words, "(1)") || !strings.Contains(words, "40 callers") {
		t.Error(words)
	}
}

func TestANeighbourhoodHasCallersAndCalleesAndNoMore(t *testing.T) {
	d := rendertest.Built(t)(diagram.Neighbourhood(t.Context(), rendertest.Fleet(t, 100), []model.Ref{task("svc10")}))
	if got, want := namesDrawn(d, model.KindTask), []string{"Collector", "svc10", "svc3", "svc31", "svc32", "svc33"}; !slices.Equal(got, want) {
		t.Errorf("it has %v", got)
	}
	paper := rendertest.Built(t)(diagram.Neighbourhood(t.Context(), rendertest.TwoTier(t), []model.Ref{task("AppA")}))
	if got, want := namesDrawn(paper, model.KindTask), []string{"AppA", "Server1", "Server2", "UserA"}; !slices.Equal(got, want) {
		t.Errorf("through a service it has %v", got)
	}
}

func TestLikeBranchesOfTheFaultGraphFoldUntilOneIsDown(t *testing.T) {
	d := rendertest.Built(t)(diagram.FaultGraph(t.Context(), rendertest.Fleet(t, 13), ""))
	rendertest.CheckSays(t, rendertest.WordsOn(d.Scene), "|svc4 +2|", "|svc7 +2|", "|svc10 +2|")
	d = rendertest.Built(t)(d.OpenFor(t.Context(), marked(scene.Down, task("svc7"))))
	rendertest.CheckSays(t, rendertest.WordsOn(d.Scene), "|svc4 +2|", "|svc7|", "|svc8 +1|")
}

const countingRequests = `mama: 1
processors: {pc: {}, node: {}}
tasks:
  Users: {processor: pc, users: 1, entries: {visit: {calls: {page: 1}}}}
  Web:
    processor: node
    maintenance: {every: 7d, takes: 1min}
    entries: {page: {calls: {pay: 2%, unused: 0}, sends: {audit: 1}}}
  Back: {processor: node, entries: {pay: {}, audit: {}, unused: {}}}
architectures:
  x: {connectors: {port: {type: alive-watch, from: Web, to: Users, hang: never}}}
`

func TestRareCallsBlindWatchesAndStopsShowOnlyWhereTheyAre(t *testing.T) {
	want := [][]string{{"blind to hangs", "planned stops"}, {"occasional", "background", "planned stops"}, {"occasional", "background", "planned stops"}, {"blind to hangs"}}
	plain := fourDiagrams(t, rendertest.TwoTier(t))
	diagrams := fourDiagrams(t, rendertest.ModelFrom(t, countingRequests))
	for i, d := range diagrams {
		rendertest.CheckSays(t, rendertest.WordsOn(d.Legend), want[i]...)
		for _, key := range want[i] {
			if strings.Contains(rendertest.WordsOn(plain[i].Legend), key) {
				t.Errorf("%s explains %q", plain[i].Title, key)
			}
		}
	}
	if words := rendertest.WordsOn(diagrams[2].Scene); !strings.Contains(words, "|2.0%|") || strings.Contains(words, "unused") {
		t.Errorf("the fault graph has %s", words)
	}
	paper := fourDiagrams(t, rendertest.ModelFrom(t, countingRequests+"rules: paper\n"))[2]
	if keys := rendertest.WordsOn(paper.Legend); strings.Contains(keys, "occasional") || strings.Contains(keys, "background") {
		t.Errorf("under the paper's rules the fault graph explains %s", keys)
	}
}

func TestAnOverviewWritesAllNamesAlike(t *testing.T) {
	for _, d := range fourDiagrams(t, packedCluster(t, 40))[:3] {
		for _, zoom := range []float64{0.7, 0.5, 0.35, 0.25} {
			sizes := map[float64]bool{}
			var names, counts int
			texts := rendertest.WrittenOn(d.Overview(zoom), scene.Marks{})
			for i, text := range texts {
				sizes[math.Round(text.Text.Size*zoom)] = true
				if name := text.Text.Line.Text; strings.HasPrefix(name, "Svc") || strings.HasPrefix(name, "api") {
					names++
					if i+1 < len(texts) && strings.Contains(texts[i+1].Text.Line.Text, "×3") {
						counts++
					}
				}
			}
			if len(sizes) != 1 || counts != 0 && counts != names {
				t.Errorf("%s at %g has the sizes %v, and ×3 on %d of %d names", d.Title, zoom, sizes, counts, names)
			}
		}
	}
}

func TestTheKnowledgeGraphNamesEveryPartOfThePapersMinpath(t *testing.T) {
	d := rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), rendertest.TwoTier(t), "", "", ""))
	rendertest.CheckSays(t, rendertest.WordsOn(d.Scene), "|m1 on proc5|", "|proc3|", "|ag3|")
}

func TestNoDiagramGrowsWithTheNumberOfCopies(t *testing.T) {
	allocations := func(copies float64) float64 {
		m := packedCluster(t, 12)
		m.Processors[1].Replicas = model.NumberOf(copies)
		for i := range m.Tasks[1:] {
			m.Tasks[1+i].Replicas = model.NumberOf(copies)
		}
		return testing.AllocsPerRun(1, func() {
			fourDiagrams(t, m)
			rendertest.Built(t)(diagram.KnowledgeGraph(t.Context(), m, "", "Svc3", "Svc0"))
		})
	}
	if few, many := allocations(10), allocations(1000); many > 1.5*few {
		t.Errorf("%g allocations for 10 copies, and %g for 1,000", few, many)
	}
}
