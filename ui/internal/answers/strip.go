package answers

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/render/say"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

const (
	// StripHeight is the height of a [Strip].
	StripHeight = 36
	// HeadlineWidth is how much of the panel, from its left, the headline takes.
	HeadlineWidth = headlineWidth
)

// Strip stands in for the panel while that is folded away: the headline on one line, and the ways into the panel.
type Strip struct {
	View fyne.CanvasObject

	panel    *Panel
	unfold   func()
	figures  *fyne.Container
	values   []*style.Text
	asks     []fyne.CanvasObject // of an architecture, and not of a pipeline
	problems *style.Button
}

// NewStrip makes the strip of a panel. It calls unfold whenever the panel is wanted.
func NewStrip(p *Panel, unfold func()) *Strip {
	s := &Strip{panel: p, unfold: unfold, figures: container.New(whileTheyFit{})}
	ask := func(label, tip string, tab int) *style.Button {
		return p.Tips.Button(label, nil, tip, func() {
			unfold()
			p.Tabs.Select(tab)
		})
	}
	s.asks = []fyne.CanvasObject{
		ask("Minpaths", "How a task learns that a part is down", MinpathsTab),
		ask("What-if", "Fail some parts, and see what happens", WhatIfTab),
	}
	s.problems = ask("", "What is wrong, and how to mend it", ProblemsTab)
	s.problems.SetIcon(theme.NewWarningThemedResource(theme.WarningIcon()))
	details := p.Tips.Button("Details", theme.MenuDropUpIcon(), "Show the reasons for the figures (Ctrl+J)", unfold)
	s.View = style.Inset(style.Gap, 2, style.Beside(nil, s.figures, style.InRow(s.newProgress(), s.problems, s.asks[0], s.asks[1], details)))
	p.headline.onChange = s.Refresh
	p.Outcomes.headline.onChange = s.Refresh
	p.Workspace.On(workspace.Checked, func(workspace.Change) { s.countProblems() })
	s.countProblems()
	s.Refresh()
	return s
}

// newProgress shows how far a long analysis has come. A click leads to the panel, where it can be stopped.
func (s *Strip) newProgress() fyne.CanvasObject {
	job := s.panel.job
	meter := style.NewMeter()
	link := s.panel.Tips.Link(meter.View, "The figures are being worked out. Click to watch, or to stop.", s.unfold)
	link.Hide()
	showInPanel := job.OnChange
	job.OnChange = func() {
		showInPanel()
		meter.Set(job.Progress.Fraction)
		if isLong := job.Running() && job.Progress.Stage != ""; isLong != link.Visible() {
			style.SetShown(isLong, link)
			s.View.Refresh()
		}
	}
	return link
}

func (s *Strip) countProblems() {
	count := len(s.panel.Workspace.Problems)
	s.problems.SetText(say.Counted(count, "problem"))
	style.SetShown(count > 0, s.problems)
	s.View.Refresh()
}

// Refresh repeats the headline that the panel has on view.
func (s *Strip) Refresh() {
	h := s.panel.headline
	if s.panel.pipelines {
		h = s.panel.Outcomes.headline
	}
	style.SetShown(!s.panel.pipelines && len(s.panel.Workspace.Groups()) > 0, s.asks...)
	if h.stale && len(s.values) == len(h.summary.Figures) {
		for _, value := range s.values {
			value.Restyle(value.String(), style.Stale)
		}
		return
	}
	s.values = nil
	var links []fyne.CanvasObject
	for i, f := range h.summary.Figures {
		value := style.Body("").Bold()
		if i == 0 {
			value = style.Title("")
		}
		value.Restyle(f.Value, style.ToneColor(f.Tone, style.Ink))
		s.values = append(s.values, value)
		face := container.New(closeTogether{}, style.Note(f.Label), value)
		links = append(links, h.Tips.Link(face, tipOf(f), func() {
			s.unfold()
			h.open(f.Topic)
		}))
	}
	style.Replace(s.figures, links...)
	s.View.Refresh()
}

// whileTheyFit sets things in a row, and hides the last ones if it is too short.
type whileTheyFit struct{}

func (whileTheyFit) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (whileTheyFit) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var x float32
	for _, object := range objects {
		width := object.MinSize().Width
		style.SetShown(x+width <= size.Width, object)
		place(object, x, 0, width, size.Height)
		x += width + style.Gap
	}
}

// closeTogether sets a label and its value side by side at mid-height, less the padding between them.
type closeTogether struct{}

func (closeTogether) MinSize(pair []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(pair[0].MinSize().Width+pair[1].MinSize().Width-theme.InnerPadding(), 0)
}

func (closeTogether) Layout(pair []fyne.CanvasObject, size fyne.Size) {
	var x float32
	for _, text := range pair {
		own := text.MinSize()
		place(text, x, (size.Height-own.Height)/2, own.Width, own.Height)
		x += own.Width - theme.InnerPadding()
	}
}
