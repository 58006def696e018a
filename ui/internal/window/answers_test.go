package window

import (
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"mama/model"
	"mama/render/scene"
)

func (p *person) marked(mark scene.Mark) []string {
	var names []string
	for ref, has := range p.ws.Marks().Of {
		if has&mark != 0 {
			names = append(names, ref.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func TestWhatIfTellsThePapersStory(t *testing.T) {
	p := withPaper(t)
	p.menu("What-if")
	p.click(p.on("proc3"))
	p.click(p.on("ag2"))
	p.sees("AppB cannot learn that proc3 is down")
	if r := p.panel.WhatIf.Result; !slices.Equal(r.Users, []string{"UserA"}) || r.Routes[0].Target != "eA-2" || !slices.Contains(p.marked(scene.Unserved), "UserB") {
		t.Errorf("it serves %v by %v", r.Users, r.Routes)
	}
	p.key(fyne.KeyEscape)
	p.click(p.on("ag2"))
	if len(p.marked(scene.Down)) > 0 || len(p.ws.Selection) != 1 || p.ws.Document.Dirty() {
		t.Errorf("after Escape, %v are down and %v selected", p.marked(scene.Down), p.ws.Selection)
	}
}

func TestWhatIfCanBeLeftAndComeBackTo(t *testing.T) {
	p := withPaper(t)
	p.menu("What-if")
	p.click(p.on("proc3"))
	p.menu("Minpaths")
	p.menu("What-if")
	p.sees("AppA moves serviceA to Server2")
}

func TestAMinpathIsLit(t *testing.T) {
	p := withPaper(t)
	p.menu("Minpaths")
	p.sees("knows with probability 0.4783") // seven parts that can fail
	for _, part := range strings.Fields("c3 ag3 c8 m1 proc5 c13 ag1 c5 AppA proc1 proc3") {
		if !slices.Contains(p.marked(scene.Lit|scene.Common), part) {
			t.Errorf("%s is not lit", part)
		}
	}
}

func TestAdviceIsPreviewedAndAppliedInOneStep(t *testing.T) {
	p := withPaper(t)
	before := p.reward()
	p.menu("Advice")
	p.improve.Advice.Table.Choose(0)
	p.settle()
	if proposed := p.marked(scene.Preview); len(proposed) == 0 || p.ws.Document.Dirty() || !holds(p.diagrams.management.Diagram(), model.Ref{Kind: model.KindManager, Name: "m2"}) {
		t.Fatalf("the preview marks %v, and changed the model: %v", proposed, p.ws.Document.Dirty())
	}
	p.tap("Apply")
	if p.reward() < before*(1-0.19*0.19)/0.81 {
		t.Errorf("the reward went from %g to %g, less than a second manager gives", before, p.reward())
	}
	p.menu("Undo")
	if p.ws.Document.Dirty() {
		t.Error("one undo did not take it back")
	}
}

func TestACutSetOpensAsAWhatIf(t *testing.T) {
	p := withPaper(t)
	p.menu("Cut sets")
	p.tap("Flag single points")
	if got, want := p.marked(scene.SinglePoint), strings.Fields("AppA ag1 ag3 m1 proc1 proc5"); !slices.Equal(got, want) {
		t.Errorf("flagged %v, want %v", got, want)
	}
	p.menu("Cut sets")
	p.improve.CutSets.Table.Choose(0)
	p.settle()
	p.sees("Nothing serves UserA")
}

func TestCompareFollowsEdits(t *testing.T) {
	p := withPaper(t)
	p.menu("Compare")
	p.sees("66.6%")
	p.fill("q", "0")
	p.sees("1.147 /s")
}

func TestExports(t *testing.T) {
	p := withPaper(t)
	exported := func(name, want string) {
		t.Helper()
		p.enter(p.path(name))
		if data, err := os.ReadFile(p.path(name)); err != nil || !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}
	p.menu("Export report…")
	p.sees("Preview")
	p.tap("Export…")
	exported("report.svg", "0.6318")
	p.menu("Export picture…")
	exported("picture.png", "\x89PNG")
	p.menu("Export for LQNS…")
	exported("network.lqnx", "<lqn-model")
	p.menu("Sweep")
	p.tap("Export CSV")
	exported("sweep.csv", "hierarchical")
}

func TestAModelWithNoApplicationHasNothingToCompare(t *testing.T) {
	p := newPerson(t)
	p.Start("", "caution")
	p.menu("Compare")
	p.sees("until the application has a user group")
	if slices.Contains(p.texts(), "Nobody served") {
		t.Errorf("it shows %q", p.texts())
	}
}

func TestANarrowTableDropsMinorColumnsAndKeepsItsFigures(t *testing.T) {
	p := withPaper(t)
	p.menu("Compare")
	view := p.compare.Table.View
	for width, minor := range map[float32]bool{1000: true, 400: false} {
		view.Resize(fyne.NewSize(width, 300))
		if texts := p.texts(); slices.Contains(texts, "Connectors") != minor || !slices.Contains(texts, "0.6318 /s") {
			t.Errorf("at %v it shows %q", width, texts)
		}
	}
	for _, page := range []fyne.CanvasObject{p.compare.View, p.improve.Rank.View, p.improve.CutSets.View, p.panel.View} {
		if width := page.MinSize().Width; width > 660 { // what the inspector leaves of half a wide screen
			t.Errorf("a page needs a width of %v", width)
		}
	}
}

// A pair of servers that each fail about 12 times a year, and whose failure takes a parameter's time to notice.
const watchedPair = `mama: 1
parameters: {timeout: 30s}
processors: {outside: {scheduling: inf}, host: {}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, objective: {availability: 99.999%}, entries: {ask: {calls: {store: 1}}}}
  Server: {processor: host, replicas: 2, failure: {mttf: 30d, mttr: 10min}, entries: {get: {demand: 1ms}}}
services: {store: [get]}
architectures:
  watched:
    connectors: {ping: {type: alive-watch, from: Server, to: Users, delay: timeout}}
`

func withWatchedPair(t *testing.T) *person {
	p := newPerson(t)
	if err := os.WriteFile(p.path("pair.mama.yaml"), []byte(watchedPair), 0o644); err != nil {
		t.Fatal(err)
	}
	p.Start(p.path("pair.mama.yaml"), "")
	p.settle()
	return p
}

func TestAShorterTimeoutMeetsTheObjective(t *testing.T) {
	p := withWatchedPair(t)
	p.sees("Crashes of Server take time to notice")
	p.sees("5.93 min") // 12.16 failures, each of 600 s x (1 - exp(-30/600))
	p.menu("Objectives")
	p.sees("is missed")
	p.sees("Windows")
	p.fill("timeout", "5s")
	p.sees("is met on average")
	p.menu("Downtime")
	p.sees("60.6 s")
}

func TestAClickOnAStackFailsOneCopy(t *testing.T) {
	p := withWatchedPair(t)
	p.menu("What-if")
	pick := func(name string, want ...string) {
		t.Helper()
		p.ws.Highlight.Pick(model.Ref{Kind: model.KindTask, Name: name})
		p.settle()
		if got := p.panel.WhatIf.Down(); !slices.Equal(got, want) {
			t.Fatalf("after a click on %s, %v are down, want %v", name, got, want)
		}
	}
	pick("Server", "Server.1")
	p.sees("0 s to 30 s")
	pick("Server.2", "Server.1", "Server.2")
	p.sees("Nothing serves Users")
	pick("Server")
	p.panel.WhatIf.Set([]string{"Server"})
	pick("Server.1", "Server.2")
}

func TestAGroupThatIsNeverServedIsSentToProblems(t *testing.T) {
	p := withPaper(t)
	p.ws.Select(model.Ref{Kind: model.KindConnector, Name: "c7"}) // the watch on the primary's processor
	p.key(fyne.KeyDelete)
	p.menu("Cut sets")
	p.sees("Requests from UserA fail even though every part is up. A caller lacks the news that it needs to use a server. Problems")
	if slices.ContainsFunc(p.texts(), func(text string) bool { return strings.Contains(text, "single point") }) || p.improve.CutSets.Chart.Picture() != nil {
		t.Errorf("it shows a chart, or %q", p.texts())
	}
}

func TestAdviceUntilMetIsAppliedInTheShortForm(t *testing.T) {
	p := withPostgres(t)
	p.ws.ShowArchitecture("one-etcd")
	p.menu("Advice")
	p.improve.Advice.Steps.Choose("Until the objectives are met")
	p.settle()
	p.sees("1 change meets every objective")
	p.improve.Advice.Table.Choose(0)
	p.settle()
	p.tap("Apply")
	if store := p.model().Processor("one-etcd", "store"); store.Replicas.Text != "3" || !p.panel.Result.Users["Clients"].Objective.Met {
		t.Errorf("the store is %+v, and the clients have %+v", store, p.panel.Result.Users["Clients"])
	}
}

func TestALargeKnowledgeGraphStartsOnOneQuestion(t *testing.T) {
	p := withTiers(t, 20)
	p.menu("Knowledge graph")
	if d := p.diagrams.knowledge.Diagram(); d == nil || d.Message != "" || narrowedTo(p.diagrams.of) == "" {
		t.Errorf("it is about %q", p.diagrams.of.Value())
	}
}
