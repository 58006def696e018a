package window

import (
	"fyne.io/fyne/v2"

	"mama/model"
	"mama/model/questions"
	"mama/ui/internal/workspace"
)

// needItems set how a request needs a call. There are none for anything but a plain call.
func (w *Window) needItems(call model.Ref) []*fyne.MenuItem {
	if call.Kind != model.KindCall {
		return nil
	}
	present := questions.NeedOf(w.ws.Model(), call.Owner, call.Name)
	if present == "" {
		return nil
	}
	items := []*fyne.MenuItem{fyne.NewMenuItemSeparator()}
	for _, need := range questions.Needs {
		item := w.command(need.Label(), nil, func() {
			w.ws.Edit("Change the need", func(m *model.Model) ([]model.Ref, error) {
				return workspace.One(questions.SetNeed(m, call.Owner, call.Name, need))
			})
		})
		item.Checked = need == present
		items = append(items, item)
	}
	return items
}
