package exporter

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/screen"
	"mama/ui/internal/style"
)

// preview shows one page at a time, as wide as its room.
type preview struct {
	view       fyne.CanvasObject
	pages      []*scene.Scene
	current    int
	palette    scene.Palette
	picture    *canvas.Raster
	scroll     *container.Scroll
	status     *style.Text
	back, next *style.Button
}

func newPreview(tips *style.Tips) *preview {
	p := &preview{status: style.Note("").Clipped()}
	p.picture = canvas.NewRaster(p.paint)
	p.picture.Hide()
	p.scroll = container.NewVScroll(container.New(p, p.picture))
	p.back = tips.Button("", theme.NavigateBackIcon(), "The page before", func() { p.turnTo(p.current - 1) })
	p.next = tips.Button("", theme.NavigateNextIcon(), "The next page", func() { p.turnTo(p.current + 1) })
	style.SetShown(false, p.back, p.next)
	p.view = style.Inset(style.Gap, 0, container.NewBorder(style.Beside(nil, p.status, p.back, p.next), nil, nil, nil, style.Card(style.Inset(style.Gap, style.Gap, p.scroll))))
	return p
}

func (p *preview) setBusy(at analysis.Progress) {
	const staleness = 0.6
	text := "Working it out…"
	if at.Stage != "" {
		text = fmt.Sprintf("%.0f%%  %s…", 100*at.Fraction, say.Capital(at.Stage))
	}
	p.status.Restyle(text, style.Muted)
	if p.picture.Translucency != staleness {
		p.picture.Translucency = staleness
		p.picture.Refresh()
	}
}

func (p *preview) fail(err error) {
	p.pages = nil
	style.SetShown(false, p.picture, p.back, p.next)
	p.status.Restyle(style.Trouble(err, ""), style.Bad)
}

func (p *preview) show(pages []*scene.Scene, dark bool) {
	p.pages = pages
	p.palette = scene.Light()
	if dark {
		p.palette = scene.Dark()
	}
	p.picture.Translucency = 0
	p.picture.Show()
	style.SetShown(len(pages) > 1, p.back, p.next)
	p.turnTo(min(p.current, len(pages)-1))
}

func (p *preview) turnTo(page int) {
	if page != p.current {
		p.scroll.ScrollToTop()
	}
	p.current = page
	text := "Preview"
	if len(p.pages) > 1 {
		text = fmt.Sprintf("Preview: page %d of %d, as in a PDF", page+1, len(p.pages))
	}
	p.status.Restyle(text, style.Muted)
	style.SetEnabled(page > 0, p.back)
	style.SetEnabled(page < len(p.pages)-1, p.next)
	p.view.Refresh()
}

func (p *preview) paint(width, height int) image.Image {
	pixels := image.NewRGBA(image.Rect(0, 0, width, height))
	if len(p.pages) > 0 {
		page := p.pages[p.current]
		screen.Paint(pixels, page, screen.View{Origin: page.Bounds.Min, Scale: float64(width) / page.Bounds.W()}, p.palette, scene.Marks{})
	}
	return pixels
}

// pageSize is the page's at the width of the scroller.
func (p *preview) pageSize() fyne.Size {
	if len(p.pages) == 0 || p.scroll == nil {
		return fyne.Size{}
	}
	bounds := p.pages[p.current].Bounds
	width := p.scroll.Size().Width
	return fyne.NewSize(width, width*float32(bounds.H()/bounds.W()))
}

// MinSize implements fyne.Layout.
func (p *preview) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, p.pageSize().Height) }

// Layout implements fyne.Layout.
func (p *preview) Layout(_ []fyne.CanvasObject, room fyne.Size) {
	size := p.pageSize()
	p.picture.Resize(size)
	p.picture.Move(fyne.NewPos(0, max(room.Height-size.Height, 0)/2))
}
