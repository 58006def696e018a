package inspector

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/model/edit"
	"mama/render/say"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// ProblemIcon tells an error from a warning by its shape as well as its colour.
func ProblemIcon(p model.Problem) fyne.CanvasObject {
	icon := theme.NewColoredResource(theme.ErrorIcon(), style.Bad)
	if p.Warning {
		icon = theme.NewColoredResource(theme.WarningIcon(), style.Caution)
	}
	return style.Top(style.Inset(2, 6, widget.NewIcon(icon)))
}

// FixButton adds the connectors that mend a problem.
func FixButton(ws *workspace.Workspace, tips *style.Tips, p model.Problem) fyne.CanvasObject {
	var lines []string
	for _, c := range p.Remedy[:min(len(p.Remedy), 12)] {
		lines = append(lines, fmt.Sprintf("%s from %s to %s", c.Type, c.From, c.To))
	}
	return style.Card(tips.Button("Add "+say.Counted(len(p.Remedy), "connector"), theme.ConfirmIcon(), strings.Join(lines, "\n"), func() {
		ws.ShowArchitecture(p.Architecture)
		ws.Edit("Add connectors", func(m *model.Model) ([]model.Ref, error) { return edit.AddConnectors(m, p.Architecture, p.Remedy...) })
	}))
}

func problemCard(ws *workspace.Workspace, tips *style.Tips, p model.Problem) fyne.CanvasObject {
	content := container.NewVBox(style.Beside(ProblemIcon(p), style.Body(style.Sentence(p.Message)).Wrapped()))
	if len(p.Remedy) > 0 {
		content.Add(style.Inset(style.Gap, 3, FixButton(ws, tips, p)))
	}
	return style.Inset(0, 3, style.Card(style.Inset(3, 3, content)))
}
