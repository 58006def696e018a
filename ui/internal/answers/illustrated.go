package answers

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/render/plot"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
)

// illustrated is an answer with room beside it for a chart, which it takes only while there is one.
type illustrated struct {
	view  *fyne.Container
	pane  *pane.Chart
	chart *plot.Plot
	// wholeOnly leaves out a chart that would lose some of its rows.
	wholeOnly bool
}

func newIllustrated(tips *style.Tips, answer fyne.CanvasObject) *illustrated {
	i := &illustrated{pane: pane.NewChart(tips)}
	i.view = container.New(i, answer, i.pane.View)
	return i
}

// show takes nil for no chart.
func (i *illustrated) show(chart *plot.Plot) {
	i.chart = chart
	i.Layout(i.view.Objects, i.view.Size())
	i.pane.Set(chart)
}

func (*illustrated) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

// Layout puts the chart under the answer where the space is tall, and otherwise beside it.
func (i *illustrated) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const tall, chartShare = 380, 0.44
	answer := objects[0]
	chart := objects[1]
	room := fyne.NewSize(chartShare*size.Width, size.Height)
	rest := fyne.NewSize((1-chartShare)*size.Width-style.Gap, size.Height)
	if size.Height > tall {
		room = fyne.NewSize(size.Width, size.Height/2)
		rest = room
	}
	shown := i.chart != nil && (!i.wholeOnly || pane.FitsWhole(i.chart, room))
	style.SetShown(shown, chart)
	if !shown {
		answer.Resize(size)
		return
	}
	answer.Resize(rest)
	place(chart, size.Width-room.Width, size.Height-room.Height, room.Width, room.Height)
}
