package answers

import (
	"fmt"

	"fyne.io/fyne/v2"

	"mama/model"
	"mama/ui/internal/inspector"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// newProblems lists the errors and then the warnings, and counts them on their tab.
func newProblems(s *Surroundings, tabs *style.Tabs) fyne.CanvasObject {
	const most = 40
	column := style.NewColumn()
	s.Workspace.On(workspace.Checked, func(workspace.Change) {
		problems := s.Workspace.Problems
		var rows []fyne.CanvasObject
		for _, warnings := range []bool{false, true} {
			for _, p := range problems {
				if p.Warning == warnings && len(rows) < most {
					rows = append(rows, problemRow(s, p))
				}
			}
		}
		title := fmt.Sprintf("Problems (%d)", len(problems))
		if len(problems) == 0 {
			title = "Problems"
			rows = append(rows, style.Note("The model has no errors or warnings."))
		} else if len(problems) > most {
			rows = append(rows, style.Note(fmt.Sprintf("And %d more.", len(problems)-most)))
		}
		tabs.SetTitle(ProblemsTab, title)
		column.Set(rows...)
	})
	return column.View()
}

func problemRow(s *Surroundings, p model.Problem) fyne.CanvasObject {
	var after []fyne.CanvasObject
	if p.Architecture != "" && p.Architecture != s.Workspace.Architecture {
		after = append(after, style.Note("in "+p.Architecture))
	}
	if p.Line > 0 && s.Workspace.Document.Path() != "" {
		after = append(after, style.Note(fmt.Sprint("line ", p.Line)))
	}
	if len(p.Remedy) > 0 {
		after = append(after, style.Top(inspector.FixButton(s.Workspace, s.Tips, p)))
	}
	text := s.Tips.Link(style.Beside(inspector.ProblemIcon(p), style.Body(style.Located(p)).Wrapped()), "", func() {
		if p.Architecture != "" {
			s.Workspace.ShowArchitecture(p.Architecture)
		}
		if s.Workspace.Model().Has(s.Workspace.Architecture, p.Subject) {
			s.Workspace.Select(p.Subject)
			s.Show(p.Subject)
		}
	})
	return style.Beside(nil, text, after...)
}
