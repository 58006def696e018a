package answers

import (
	"fmt"

	"fyne.io/fyne/v2"

	"mama/model"
	"mama/ui/internal/inspector"
	"mama/ui/internal/look"
	"mama/ui/internal/workspace"
)

// newProblems lists the errors and then the warnings, and counts them on their tab.
func newProblems(s *Surroundings, tabs *look.Tabs) fyne.CanvasObject {
	const most = 40
	column := look.NewColumn()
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
			title, rows = "Problems", append(rows, look.Note("There are none."))
		} else if len(problems) > most {
			rows = append(rows, look.Note(fmt.Sprintf("And %d more.", len(problems)-most)))
		}
		tabs.SetTitle(ProblemsTab, title)
		column.Set(rows...)
	})
	return column.View()
}

func problemRow(s *Surroundings, p model.Problem) fyne.CanvasObject {
	var after []fyne.CanvasObject
	if p.Architecture != "" && p.Architecture != s.Workspace.Architecture {
		after = append(after, look.Note("in "+p.Architecture))
	}
	if p.Line > 0 && s.Workspace.Document.Path() != "" {
		after = append(after, look.Note(fmt.Sprint("line ", p.Line)))
	}
	if len(p.Remedy) > 0 {
		after = append(after, look.Top(inspector.FixButton(s.Workspace, s.Tips, p)))
	}
	text := s.Tips.Link(look.Beside(inspector.ProblemIcon(p), look.Body(look.Located(p)).Wrapped()), "", func() {
		if p.Architecture != "" {
			s.Workspace.ShowArchitecture(p.Architecture)
		}
		if s.Workspace.Model().Has(s.Workspace.Architecture, p.Subject) {
			s.Workspace.Select(p.Subject)
			s.Show(p.Subject)
		}
	})
	return look.Beside(nil, text, after...)
}
