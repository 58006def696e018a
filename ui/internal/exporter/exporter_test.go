package exporter

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"

	"mama/analysis"
	"mama/render/report"
)

func TestTheChoicesAloneDecideWhatAReportHolds(t *testing.T) {
	preferences := test.NewTempApp(t).Preferences()
	d := &dialog{choices: choices{preferences}, offered: report.Request{Advice: &analysis.Brief{Steps: 3}}}
	if first := d.report(); !first.IsSummary() || first.request.Advice != nil || first.request.Palette != nil {
		t.Errorf("at first it asks for %+v", first.request)
	}

	preferences.SetBool(fullKey, true)
	if usual := d.report().request; !slices.Equal(usual.Without, []report.Section{report.Sweep, report.Sensitivity}) || usual.Advice.Steps != 3 {
		t.Errorf("the usual full report is %+v", usual)
	}

	preferences.SetBool(sectionKey+string(report.Sensitivity), true)
	preferences.SetBool(sectionKey+string(report.Groups), false)
	preferences.SetBool(darkKey, true)
	chosen := d.report().request
	if !slices.Equal(chosen.Without, []report.Section{report.Groups, report.Sweep}) || !chosen.Sensitivity || chosen.Palette == nil {
		t.Errorf("the chosen report is %+v", chosen)
	}
}

func TestALabelSaysWhatItsSectionIsAbout(t *testing.T) {
	d := &dialog{offered: report.Request{
		Minpaths:    []report.Pair{{Of: "Db", At: "Web"}},
		CutSetOrder: 3,
		Sweep:       []analysis.Axis{{Parameter: "node.replicas"}, {Parameter: "timeoutOfTheProbe"}},
	}}
	for section, want := range map[report.Section]string{
		report.Minpaths: "Minpaths: Db to Web",
		report.CutSets:  "Cut sets of up to 3 parts",
		report.Sweep:    "Sweep of node.replicas, timeout…",
		report.Advice:   "Advice",
	} {
		if got := d.label(section); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
