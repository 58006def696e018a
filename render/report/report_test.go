package report_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/render/export"
	"mama/render/internal/rendertest"
	"mama/render/report"
	"mama/render/scene"
)

func reported(t *testing.T, m *model.Model, format export.Format, opts report.Request) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := report.Write(t.Context(), &file, m, format, opts); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// readReport checks every page, and gives the sections' titles and all the text.
func readReport(t *testing.T, m *model.Model, opts report.Request) (sections []string, text string) {
	t.Helper()
	pages, err := report.Pages(t.Context(), m, export.PDF, opts, false)
	if err != nil {
		t.Fatal(err)
	}
	for i, page := range pages {
		rendertest.CheckLegible(t, fmt.Sprint("page ", i+1), page)
		for _, shape := range rendertest.ShapesOf(page) {
			if shape.IsText() && shape.Text.Size == scene.Title.Size && shape.Text.Origin.X == pages[0].Elements[0].Shapes[0].Text.Origin.X {
				sections = append(sections, shape.Text.Line.Text)
			}
		}
	}
	return sections, strings.Join(rendertest.WordsOf(pages...), " ")
}

func TestReportOfThePaper(t *testing.T) {
	last := 0.0
	opts := report.Request{
		Minpaths: []report.Pair{{Of: "Server1", At: "AppA"}, {Of: "proc1", At: "AppA"}},
		Sweep:    []analysis.Axis{{Parameter: "q", Values: []float64{0, 0.2, 0.4}}}, Sensitivity: true, Advice: new(analysis.Brief),
	}
	opts.Progress = func(p analysis.Progress) { last = p.Fraction }
	sections, text := readReport(t, rendertest.TwoTier(t), opts)
	want := []string{
		"Application", "Management", "User groups", "Causes of downtime", "Configurations", "Performance", "Fault propagation graph", "Knowledge propagation graph",
		"Minpaths", "Architectures compared", "Importance of parts", "Cut sets", "Sweep", "How sure is it?", "Advice", "Method and assumptions",
	}
	if !slices.Equal(sections, want) {
		t.Errorf("the sections are %q", sections)
	}
	// Table 1's failed states, and the paper's one minpath, seven of whose parts fail with probability 0.1.
	rendertest.CheckSays(t, text, "Nobody served 35.4%", "perfect 0.9479 /s 100.0% 0 /s 7.1%", "Server1 → c3 → ag3 → c8 → m1 → c13 → ag1 → c5 → AppA", "with probability 0.4783")
	if last < 0.9 || last > 1 {
		t.Errorf("progress ends at %g", last)
	}
}

func TestReportsOfOtherKindsOfModel(t *testing.T) {
	const network = `mama: 1
processors: {p: {scheduling: inf}, q: {}}
tasks:
  U: {processor: p, users: 1, think: 3, entries: {u: {calls: {s: 1}}}}
  S: {processor: q, entries: {s: {demand: 1}}}
`
	bare := report.Request{Options: analysis.Options{Architecture: model.Perfect, Solver: analysis.NoSolver, Set: map[string]float64{"q": 0.5}}}
	for name, c := range map[string]struct {
		model         *model.Model
		opts          report.Request
		says, notSays string
	}{
		"a network":       {model: rendertest.ModelFrom(t, network), says: "Throughput 0.2500", notSays: "Configurations"},
		"unmanaged":       {model: rendertest.ModelFrom(t, strings.Replace(network, "q: {}", "q: {failure: 0.2}", 1)), says: "Expected reward 0.2000", notSays: "Management"},
		"always down":     {model: rendertest.ModelFrom(t, strings.Replace(network, "q: {}", "q: {failure: 1}", 1)), says: "Nobody is ever served", notSays: "Busiest"},
		"both papers":     {model: rendertest.ModelFrom(t, network+"pipelines: {c: {stages: {M: {input: {rate: 0}}}}, d: {}}"), says: "until the pipeline has a stage", notSays: "NaN"},
		"no connectors":   {model: rendertest.ModelFrom(t, network+"architectures: {a: {}}"), says: "There are no connectors", notSays: "too large"},
		"pipelines alone": {model: rendertest.Caution(t), says: "Inside GMU", notSays: "Application"},
		"no solver":       {rendertest.TwoTier(t), bare, "0.5 (the file has 0.1)", "Expected reward"},
		"large":           {rendertest.ReplicatedShop(t, 110), report.Request{Options: analysis.Options{Solver: analysis.NoSolver}}, "too large for a page. This shows", "The picture is too large"},
	} {
		t.Run(name, func(t *testing.T) {
			_, text := readReport(t, c.model, c.opts)
			rendertest.CheckSays(t, text, c.says)
			if strings.Contains(text, c.notSays) {
				t.Errorf("the report has %q", c.notSays)
			}
		})
	}
}

// failingOver has a primary that fails 36.5 times a year, and costs 20 s + 10 s each time.
const failingOver = `mama: 1
processors: {pc: {scheduling: inf}, db: {replicas: 2, cost: 50}}
tasks:
  Users: {processor: pc, users: 5, think: 1s, objective: {availability: 99.9%, window: 30d}, entries: {ask: {calls: {database: 1}}}}
  Store: {processor: db, failure: {mttf: 10d, mttr: 2h}, entries: {query: {demand: 1ms}}}
services: {database: {alternatives: [query], switchover: 10s}}
architectures:
  watched:
    silence: stay
    connectors: {probe: {type: alive-watch, from: Store, to: Users, delay: 20s}}
`

func TestReportOfATimedModel(t *testing.T) {
	sections, text := readReport(t, rendertest.ModelFrom(t, failingOver), report.Request{})
	if want := []string{"User groups", "Objectives", "Causes of downtime", "A failover"}; !slices.Equal(sections[2:6], want) {
		t.Errorf("the sections are %q", sections)
	}
	// 0.1% of 30 days is 43.2 minutes. Both copies are down for (1/121)^2 of a year: 35.9 minutes.
	rendertest.CheckSays(t, text, "Downtime a year", "Cost 100", "the objective allows 43.2 min", "Too few servers are left when Store fails", "when Store.1 fails", "Requests from Users that fail: all 30 s",
		"The quickest takes 20 s", "Under the policy stay", "The forecast simulates", "Store.1 + Store.2 35.9 min")
	for _, untrue := range []string{"take no time", "cost nothing", "retry", "Planned stops", "a caller stops", "A pool shares", "quorum"} {
		if strings.Contains(text, untrue) {
			t.Errorf("the report has %q", untrue)
		}
	}
}

func TestReportMatchesItsGoldenPicture(t *testing.T) {
	rendertest.CheckGolden(t, "report", reported(t, rendertest.Caution(t), export.SVG, report.Request{}))
}

func TestReportsKeepNamesAsTyped(t *testing.T) {
	example, _ := assets.FindExample(assets.PaperExample)
	m := rendertest.ModelFrom(t, strings.ReplaceAll(string(example.Text), "UserA", "'"+rendertest.OddName+"'"))
	m.Name = rendertest.OddName
	for format, read := range map[export.Format]func(*testing.T, []byte) []string{export.SVG: rendertest.TextsInSVG, export.PDF: rendertest.TextsInPDF} {
		file := reported(t, m, format, report.Request{})
		if texts := read(t, file); !slices.Contains(texts, rendertest.OddName) || !strings.Contains(strings.Join(texts, " "), "6 single points of failure for "+rendertest.OddName) {
			t.Errorf("the %s lacks the name", format)
		}
		if !bytes.Equal(file, reported(t, m, format, report.Request{})) {
			t.Errorf("the %s differs from one run to the next", format)
		}
	}
}

func pngSize(t *testing.T, file []byte) image.Point {
	t.Helper()
	config, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return image.Pt(config.Width, config.Height)
}

func TestALongPNGKeepsWithin8000Pixels(t *testing.T) {
	opts := report.Request{Scale: 3}
	files, err := report.Files(t.Context(), rendertest.TwoTier(t), export.PNG, opts)
	if err != nil || len(files) < 2 {
		t.Fatalf("got %d files (%v)", len(files), err)
	}
	if width := pngSize(t, files[0]).X; width != 2*3*1040 {
		t.Errorf("two pages at that scale are %d pixels wide", width)
	}
	for i, file := range append(files, reported(t, rendertest.TwoTier(t), export.PNG, opts)) {
		if size := pngSize(t, file); max(size.X, size.Y) > 8000 {
			t.Errorf("picture %d is %v", i, size)
		}
	}
	if first, second := report.FileName("a.b/r.PNG", 0), report.FileName("a.b/r.PNG", 1); first != "a.b/r.PNG" || second != "a.b/r-part2.PNG" {
		t.Errorf("the files are %s and %s", first, second)
	}
}

// However far down its page a minpath starts, its heading, diagram and table stay together.
func TestAMinpathIsNotPartedFromItsHeading(t *testing.T) {
	pairs := []report.Pair{{Of: "Server1", At: "AppA"}, {Of: "proc3", At: "AppB"}, {Of: "Server2", At: "AppB"}, {Of: "proc4", At: "AppA"}}
	for _, architecture := range []string{"centralized", "network"} {
		pages, err := report.Pages(t.Context(), rendertest.TwoTier(t), export.PDF, report.Request{Options: analysis.Options{Architecture: architecture}, Minpaths: pairs}, false)
		if err != nil {
			t.Fatal(err)
		}
		all := 0
		for i, page := range pages {
			text := strings.Join(rendertest.WordsOf(page), "\n")
			headings := strings.Count(text, " learns about ")
			diagrams := strings.Count(text, "carries the news")
			if headings != diagrams {
				t.Errorf("under %s, page %d has %d headings and %d lit diagrams", architecture, i+1, headings, diagrams)
			}
			all += diagrams
		}
		if all != len(pairs) {
			t.Errorf("under %s, %d paths are lit", architecture, all)
		}
	}
}

func TestReportFollowsItsScale(t *testing.T) {
	size, err := png.DecodeConfig(bytes.NewReader(reported(t, rendertest.Caution(t), export.PNG, report.Request{Scale: 0.5})))
	if err != nil || size.Width != 520 {
		t.Errorf("got %+v (%v)", size, err)
	}
}

func TestReportStopsWhenCancelled(t *testing.T) {
	for _, stage := range []string{"analyzing", "ranking parts", "drawing"} {
		ctx, cancel := context.WithCancel(t.Context())
		var opts report.Request
		opts.Progress = func(p analysis.Progress) {
			if p.Stage == stage {
				cancel()
			}
		}
		var file bytes.Buffer
		if err := report.Write(ctx, &file, rendertest.TwoTier(t), export.PDF, opts); !errors.Is(err, context.Canceled) || file.Len() > 0 {
			t.Errorf("cancelled while %s, it wrote %d bytes and gave %v", stage, file.Len(), err)
		}
		cancel()
	}
}

func TestReportRefuses(t *testing.T) {
	broken := rendertest.TwoTier(t)
	broken.Tasks[0].Processor = "nowhere"
	for want, c := range map[string]struct {
		model *model.Model
		opts  report.Request
	}{
		"nothing to report": {model: rendertest.ModelFrom(t, "mama: 1\nprocessors: {p: {failure: 0.1}}\ntasks: {T: {processor: p, entries: {e: {demand: 1}}}}")},
		"nowhere":           {model: broken},
		"absent":            {rendertest.TwoTier(t), report.Request{Options: analysis.Options{Architecture: "absent"}}},
		"nobody":            {rendertest.TwoTier(t), report.Request{Minpaths: []report.Pair{{Of: "nobody", At: "AppA"}}}},
	} {
		if err := report.Write(t.Context(), io.Discard, c.model, export.SVG, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestAReportNamesTheCheapestDesign(t *testing.T) {
	axes := []analysis.Axis{{Parameter: "db.replicas", Values: []float64{1, 2, 3}}, {Parameter: "ttl", Values: []float64{30, 120}}, {Parameter: "db.cost", Values: []float64{250}}}
	postgres, _ := assets.FindExample("postgres")
	_, text := readReport(t, rendertest.ModelFrom(t, string(postgres.Text)), report.Request{Sweep: axes})
	// Two hosts, a gateway at 40 and three members of etcd at 40 each.
	rendertest.CheckSays(t, text, "ttl takes 2 values from 30 s to 2 min, and db.cost is 250.", "Cheapest to meet every objective: cost 660", "met, cheapest")
}

func TestReportGivesAdviceInBadTimeAndCost(t *testing.T) {
	m := rendertest.ExampleNamed(t, "postgres")
	opts := report.Request{Options: analysis.Options{Architecture: "one-etcd"}, Advice: new(analysis.Brief)}
	_, text := readReport(t, m, opts)
	rendertest.CheckSays(t, text, "raise store and etcd from 1 copy to 3. It saves 9.09 h of downtime a year, and adds 80 to the cost.", "more false alarms")
	// The cut set of the store alone is down for 2 h in every 90 d and 2 h.
	rendertest.CheckSays(t, text, "store.1 8.1 h")
	opts = report.Request{Advice: &analysis.Brief{UntilMet: true}}
	_, text = readReport(t, rendertest.ExampleNamed(t, "regions"), opts)
	rendertest.CheckSays(t, text, "where 52.6 min is allowed. In the way: 2 h when east fails (too slow).")
}
