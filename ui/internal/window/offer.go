package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// newOfferCard floats the workspace's offer over the diagram, so that the drawing stays under the pointer.
func newOfferCard(w *Window) fyne.CanvasObject {
	layer := container.New(floatLayout{})
	w.ws.On(workspace.Offered, func(workspace.Change) {
		offer := w.ws.Offer
		if offer == nil {
			style.Replace(layer)
			return
		}
		buttons := style.InRow()
		if offer.Accept != nil {
			accept := w.tips.Button(offer.Action, nil, "", offer.Accept)
			accept.Importance = widget.HighImportance
			buttons.Add(accept)
		}
		buttons.Add(w.tips.Button("", theme.CancelIcon(), "Dismiss (Escape)", func() { w.ws.SetOffer(nil) }))
		ground := style.NewFill(theme.ColorNameInputBackground)
		ground.Edge = style.Accent
		ground.Radius = 6
		content := style.Beside(nil, style.Body(offer.Text).Wrapped(), container.NewCenter(buttons))
		style.Replace(layer, container.NewStack(ground, style.Inset(style.Gap, 2, content)))
	})
	return layer
}

// floatLayout puts a card at the foot of a diagram, above its legend and, if there is room, clear of its minimap.
type floatLayout struct{}

// MinSize implements fyne.Layout.
func (floatLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Layout implements fyne.Layout.
func (floatLayout) Layout(cards []fyne.CanvasObject, size fyne.Size) {
	const widest, narrowest, margin, legend, minimap = 640, 400, 2 * style.Gap, 54, 190
	width := max(narrowest, min(widest, size.Width-minimap-2*margin))
	for _, card := range cards {
		for range 2 { // a paragraph knows its height once it has its width
			card.Resize(fyne.NewSize(width, card.MinSize().Height))
		}
		card.Move(fyne.NewPos(margin, size.Height-card.Size().Height-legend))
	}
}
