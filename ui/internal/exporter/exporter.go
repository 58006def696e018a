// Package exporter shows a report before it is exported, and lets its sections be chosen.
package exporter

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/render/export"
	"mama/render/report"
	"mama/render/say"
	"mama/render/scene"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// choices are what the dialog remembers from one export to the next.
type choices struct{ fyne.Preferences }

const (
	fullKey    = "reportFull"
	darkKey    = "reportDark"
	sectionKey = "reportSection-"
)

// holds reports whether a section is ticked. The two that take many analyses start clear.
func (c choices) holds(s report.Section) bool {
	return c.BoolWithFallback(sectionKey+string(s), s != report.Sweep && s != report.Sensitivity)
}

// Report is a chosen one, ready to be written.
type Report struct {
	model   *model.Model
	request report.Request
	earlier *report.Results
}

// IsSummary reports whether it is one slide.
func (r Report) IsSummary() bool { return r.request.Summary }

// Files writes it, and works out only what the preview has not.
func (r Report) Files(ctx context.Context, format export.Format, scale float64, progress func(analysis.Progress)) ([][]byte, error) {
	r.request.Scale = scale
	results, err := r.gather(ctx, progress)
	if err != nil {
		return nil, err
	}
	return results.Files(ctx, format)
}

func (r Report) gather(ctx context.Context, progress func(analysis.Progress)) (*report.Results, error) {
	r.request.Progress = progress
	return report.Gather(ctx, r.model, r.request, r.earlier)
}

// dialog is the open one.
type dialog struct {
	model *model.Model
	// offered has all that the sections could hold.
	offered  report.Request
	choices  choices
	job      *workspace.Job
	results  *report.Results // the latest
	sections fyne.CanvasObject
	about    *style.Text
	preview  *preview
}

const (
	dialogWidth   = 1000
	controlsWidth = 250
	bodyHeight    = 510
)

// Show opens the dialog. The request says what the sections on minpaths, cut sets, a sweep and
// advice would be about.
func Show(canvas fyne.Canvas, ws *workspace.Workspace, tips *style.Tips, offered report.Request, preferences fyne.Preferences, chosen func(Report)) {
	d := &dialog{model: ws.Model(), offered: offered, choices: choices{preferences}, job: ws.Loop.NewJob(), preview: newPreview(tips)}
	d.job.OnChange = func() {
		if d.job.Running() {
			d.preview.setBusy(d.job.Progress)
		}
	}
	body := container.NewBorder(nil, nil, style.Sized(controlsWidth, bodyHeight, d.controls(tips)), nil, d.preview.view)
	style.ShowDialog(canvas, "Export a report", min(dialogWidth, canvas.Size().Width), body,
		style.Answer{Label: style.Cancel.Label, Action: d.job.Stop},
		style.Answer{Label: "Export…", Action: func() {
			d.job.Stop()
			chosen(d.report())
		}})
	d.refresh()
}

func (d *dialog) controls(tips *style.Tips) fyne.CanvasObject {
	const fullTab = 1
	kind := tips.Tabs("Summary slide", "Full report")
	if d.choices.Bool(fullKey) {
		kind.Select(fullTab)
	}
	kind.OnChanged = func(tab int) {
		d.choices.SetBool(fullKey, tab == fullTab)
		d.refresh()
	}
	dark := d.check("Dark background", d.choices.Bool(darkKey), func(on bool) { d.choices.SetBool(darkKey, on) })
	d.about = style.Note("One picture, for someone who has never seen mama: how available the system is, how sure that is, why, and what to do.").Wrapped()
	d.sections = d.sectionChecks()
	return container.NewBorder(kind.Strip, container.NewVBox(widget.NewSeparator(), dark), nil, nil, container.NewStack(style.Top(d.about), d.sections))
}

func (d *dialog) check(label string, on bool, set func(bool)) *widget.Check {
	return &widget.Check{Text: label, Checked: on, OnChanged: func(on bool) {
		set(on)
		d.refresh()
	}}
}

func (d *dialog) sectionChecks() fyne.CanvasObject {
	const rowHeight = 19
	list := container.NewVBox()
	for _, s := range report.SectionsOf(d.model, d.offered.Architecture) {
		if s == report.Sweep && len(d.offered.Sweep) == 0 {
			continue
		}
		list.Add(style.Low(rowHeight, d.check(d.label(s), d.choices.holds(s), func(on bool) { d.choices.SetBool(sectionKey+string(s), on) })))
	}
	return container.NewVScroll(style.Inset(0, 4, list))
}

// label says what a section would be about, where that was chosen elsewhere in the window.
func (d *dialog) label(s report.Section) string {
	const longest = 32 // characters: a check box cannot clip its label
	label := s.Title()
	switch {
	case s == report.Minpaths && len(d.offered.Minpaths) > 0:
		label += fmt.Sprintf(": %s to %s", d.offered.Minpaths[0].Of, d.offered.Minpaths[0].At)
	case s == report.CutSets && d.offered.CutSetOrder > 0:
		label += " of up to " + say.Counted(d.offered.CutSetOrder, "part")
	case s == report.Sweep:
		var names []string
		for _, axis := range d.offered.Sweep {
			names = append(names, axis.Parameter)
		}
		label += " of " + strings.Join(names, ", ")
	}
	if letters := []rune(label); len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return label
}

func (d *dialog) report() Report {
	request := d.offered
	request.Summary = !d.choices.Bool(fullKey)
	request.Sensitivity = true
	request.Without = slices.DeleteFunc(report.AllSections(), d.choices.holds)
	if request.Summary {
		request.Advice = nil // a slide finds the little that it has room for
	}
	if d.choices.Bool(darkKey) {
		request.Palette = new(scene.Dark())
	}
	return Report{model: d.model, request: request, earlier: d.results}
}

// drawn is what the preview's job gives.
type drawn struct {
	results *report.Results
	pages   []*scene.Scene
}

func (d *dialog) refresh() {
	style.SetShown(d.choices.Bool(fullKey), d.sections)
	style.SetShown(!d.choices.Bool(fullKey), d.about)
	chosen := d.report()
	workspace.Run(d.job, func(ctx context.Context, progress func(analysis.Progress)) (drawn, error) {
		results, err := chosen.gather(ctx, progress)
		if err != nil {
			return drawn{}, err
		}
		pages, err := results.Pages(ctx, export.PDF, false)
		return drawn{results, pages}, err
	}, func(got drawn, err error) {
		if err != nil {
			d.preview.fail(err)
			return
		}
		d.results = got.results
		d.preview.show(got.pages, d.choices.Bool(darkKey))
	})
}
