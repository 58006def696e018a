package report_test

import (
	"image"
	"slices"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/render/export"
	"mama/render/internal/rendertest"
	"mama/render/report"
)

// readSlide checks that a summary is one legible picture, and gives its text.
func readSlide(t *testing.T, m *model.Model) string {
	t.Helper()
	pages, err := report.Pages(t.Context(), m, export.PDF, report.Request{Summary: true}, false)
	if err != nil || len(pages) != 1 {
		t.Fatalf("got %d pages (%v)", len(pages), err)
	}
	rendertest.CheckLegible(t, m.Title(), pages[0])
	return strings.Join(rendertest.WordsOf(pages[0]), " ")
}

func TestEveryExampleHasALegibleSlide(t *testing.T) {
	for _, example := range assets.Examples() {
		m := rendertest.ModelFrom(t, string(example.Text))
		text := readSlide(t, m)
		if strings.Contains(text, "…") {
			t.Errorf("something is cut short on the slide of %s: %s", example.Name, text)
		}
		if len(m.Tasks) > 0 {
			rendertest.CheckSays(t, text, "How sure that is", "Why", "What to do", "The top cause is lit")
		}
	}
	if size := pngSize(t, reported(t, rendertest.Caution(t), export.PNG, report.Request{Summary: true, Scale: 1.5})); size != image.Pt(1920, 1080) {
		t.Errorf("the slide is %v", size)
	}
}

func TestThePapersSlideHasTable1(t *testing.T) {
	m := rendertest.TwoTier(t)
	m.Name = strings.Repeat("a very long name ", 20)
	// The centralized row of Table 1, the reward rate, and the manager that the advice is about.
	rendertest.CheckSays(t, readSlide(t, m), "0.3138", "0.1167", "0.05680", "0.02111", "0.3538", "0.6318 /s", "Availability for UserA", "q = 0.1", "m1, ag3", "manager m1")
}

// singles has three services that are each down for 1 h in 1,001, and an objective that allows 2.88 h a month.
const singles = `mama: 1
parameters: {up: 1000h}
processors: {pc: {scheduling: inf}, host: {}}
tasks:
  Users: {processor: pc, users: 5, think: 1s, objective: {availability: 99.6%}, entries: {ask: {calls: {a: 1}}}}
  A: {processor: host, failure: {mttf: up, mttr: 1h}, entries: {a: {demand: 1ms, calls: {b: 1, c: 1}}}}
  B: {processor: host, failure: {mttf: up, mttr: 1h}, entries: {b: {}}}
  C: {processor: host, failure: {mttf: up, mttr: 1h}, entries: {c: {}}}
`

func TestASlideSaysHowSureWhyAndHowOftenAMonthIsMissed(t *testing.T) {
	// 1 - (1000/1001)^3 of a year is 26.2 h; with 2000 h and 500 h between failures, 13.1 h and 2.18 d.
	// A month has Poisson(2.16) outages of exponential length, which pass 2.88 h with probability 0.29.
	rendertest.CheckSays(t, readSlide(t, rendertest.ModelFrom(t, singles)),
		"3 services have one copy 26.2 h", "8.74 h each", "would be 13.1 h or 2.18 d", "met on average", "missed 3 months in 10")
}

func TestAReportWorksOutOnlyWhatItShows(t *testing.T) {
	m := rendertest.TwoTier(t)
	gather := func(earlier *report.Results, without ...report.Section) (*report.Results, []string) {
		var stages []string
		request := report.Request{Without: without}
		request.Progress = func(p analysis.Progress) { stages = append(stages, p.Stage) }
		results, err := report.Gather(t.Context(), m, request, earlier)
		if err != nil {
			t.Fatal(err)
		}
		return results, slices.Compact(stages)
	}
	first, stages := gather(nil, report.Importance)
	if slices.Contains(stages, "ranking parts") || !slices.Contains(stages, "finding cut sets") {
		t.Errorf("without importance it went through %q", stages)
	}
	second, stages := gather(first, report.CutSets)
	if !slices.Equal(stages, []string{"ranking parts", "drawing"}) {
		t.Errorf("for one more section it went through %q", stages)
	}
	files, err := second.Files(t.Context(), export.SVG)
	if err != nil || !slices.Equal(files[0], reported(t, m, export.SVG, report.Request{Without: []report.Section{report.CutSets}})) {
		t.Errorf("it differs from a report made afresh (%v)", err)
	}
}

func TestAnySectionCanStandAlone(t *testing.T) {
	m := rendertest.ModelFrom(t, failingOver)
	for _, only := range report.SectionsOf(m, "") {
		request := report.Request{Without: slices.DeleteFunc(report.AllSections(), func(s report.Section) bool { return s == only })}
		request.Sweep = []analysis.Axis{{Parameter: "probe.delay", Values: []float64{1, 2}}}
		request.Sensitivity = true
		request.Advice = new(analysis.Brief)
		if sections, _ := readReport(t, m, request); !slices.Equal(sections, []string{only.Title()}) {
			t.Errorf("with only %s the sections are %q", only, sections)
		}
	}
}
