package style

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Meter is a progress bar that is slim enough to go beside a line of text.
type Meter struct {
	View     *fyne.Container
	fraction float32
}

const meterWidth, meterHeight = 90, 6

// NewMeter makes an empty one.
func NewMeter() *Meter {
	m := &Meter{}
	track := NewFill(Border)
	done := NewFill(Accent)
	track.Radius = meterHeight / 2
	done.Radius = meterHeight / 2
	m.View = container.New(m, track, done)
	return m
}

// Set fills it, from 0 to 1.
func (m *Meter) Set(fraction float64) {
	m.fraction = float32(min(max(fraction, 0), 1))
	m.Layout(m.View.Objects, m.View.Size())
}

// MinSize implements fyne.Layout.
func (*Meter) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(Gap+meterWidth, meterHeight)
}

// Layout implements fyne.Layout.
func (m *Meter) Layout(fills []fyne.CanvasObject, size fyne.Size) {
	for i, width := range []float32{meterWidth, max(meterHeight, m.fraction*meterWidth)} {
		fills[i].Move(fyne.NewPos(Gap, (size.Height-meterHeight)/2))
		fills[i].Resize(fyne.NewSize(width, meterHeight))
	}
}
