package answers

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/render/table"
	"mama/ui/internal/style"
)

// panelLayout arranges the headline, a line, the bar of tabs and the pages. The
// bar is beside the headline where there is room, and otherwise over both.
type panelLayout struct{ headline, line, bar, pages fyne.CanvasObject }

func (l panelLayout) container() *fyne.Container {
	return container.New(l, l.headline, l.line, l.bar, l.pages)
}

func (l panelLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	bar := l.bar.MinSize()
	pages := l.pages.MinSize()
	return fyne.NewSize(max(bar.Width, headlineWidth+pages.Width)+2*style.Gap, bar.Height+pages.Height)
}

func (l panelLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const left float32 = headlineWidth + style.Gap
	barSize := l.bar.MinSize()
	barLeft := left
	var top float32
	if left+barSize.Width > size.Width {
		barLeft = 0
		top = barSize.Height
	}
	place(l.headline, 0, top, headlineWidth, size.Height-top)
	place(l.line, headlineWidth, top, 1, size.Height-top)
	place(l.bar, barLeft, 0, size.Width-barLeft-theme.Padding(), barSize.Height)
	place(l.pages, left, barSize.Height, size.Width-left-theme.Padding(), size.Height-barSize.Height)
}

func place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(x, y))
	object.Resize(fyne.NewSize(width, height))
}

// remarks gives all that a table says besides its rows.
func remarks(t table.Table) string {
	if len(t.Rows) == 0 {
		return strings.Join(t.Notes, " ")
	}
	return strings.TrimSpace(strings.Join(append([]string{strings.TrimSpace(t.Finding + " " + t.Lead)}, t.Notes...), " "))
}

// remark is a sentence on one line. Its tooltip has the whole of it, and a click puts that in the inspector.
type remark struct {
	view *style.Link
	text *style.Text
}

func newRemark(s *Surroundings) *remark {
	r := &remark{text: style.Body("").Clipped()}
	r.view = s.Tips.Link(r.text, "", func() {
		if r.view.Tip != "" {
			s.Inspector.ShowDetail("About the figures", style.Body(r.view.Tip).Wrapped())
		}
	})
	return r
}

func (r *remark) show(line, whole string) {
	r.text.Restyle(line, style.Ink)
	r.view.Tip = whole
}

func (r *remark) setStale() { r.text.Restyle(r.text.String(), style.Stale) }

// notedLayout arranges a finding, a table and its note, which follows a short table and stays in view under a long one.
type notedLayout struct {
	finding, note fyne.CanvasObject
	table         *style.Table
}

func (l notedLayout) container() *fyne.Container {
	return container.New(l, l.finding, l.table.View, l.note)
}

func (notedLayout) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, object := range objects {
		if object.Visible() {
			size = fyne.NewSize(max(size.Width, object.MinSize().Width), size.Height+object.MinSize().Height)
		}
	}
	return size
}

func (l notedLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	heightOf := func(paragraph fyne.CanvasObject) float32 {
		if !paragraph.Visible() {
			return 0
		}
		paragraph.Resize(fyne.NewSize(size.Width, paragraph.Size().Height)) // it knows its height once it has its width
		return paragraph.MinSize().Height
	}
	top := heightOf(l.finding)
	bottom := heightOf(l.note)
	middle := size.Height - top - bottom
	if len(l.table.Rows()) > 0 { // and not a message, which may be long
		middle = min(middle, l.table.FullHeight())
	}
	place(l.finding, 0, 0, size.Width, top)
	place(l.table.View, 0, top, size.Width, middle)
	place(l.note, 0, top+middle, size.Width, bottom)
}
