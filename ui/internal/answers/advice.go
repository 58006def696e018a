package answers

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/scene"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Advice suggests changes to the design, and previews them on the diagram.
type Advice struct {
	*Page
	// Steps chooses between single changes and chains.
	Steps                    *style.Chooser
	watchers, managementOnly *widget.Check
	keep                     *style.Button
	// result is nil while it is stale, and until finished holds only the suggestions so far.
	result   *analysis.AdviseResult
	finished bool
	preview  *workspace.Highlight
}

const untilMet = "Until the objectives are met"

var stepChoices = []string{"The best single changes", "A chain of 2 changes", "A chain of 3 changes", "A chain of 4 changes", "A chain of 5 changes", untilMet}

func newAdvice(s *Surroundings) *Advice {
	a := &Advice{}
	a.Page = newPage(s, a.advise)
	steps, stepsView := a.choice(230, stepChoices...)
	refresh := func(bool) { a.refresh() }
	a.Steps = steps
	a.watchers = widget.NewCheck("Tasks may watch", refresh)
	a.managementOnly = widget.NewCheck("Management only", refresh)
	a.keep = s.Tips.Button("Add as an architecture", theme.ContentAddIcon(), "Add a copy of this architecture with the best change, or the whole chain, made", a.add)
	a.Table.OnChosen = a.show
	a.arrange(0.38, stepsView, a.managementOnly, a.watchers, style.Card(a.keep))
	s.Workspace.On(workspace.Edited, func(workspace.Change) { s.Workspace.Withdraw(a.preview) })
	return a
}

// Brief returns what the controls ask for, whether or not the page has been on view.
func (a *Advice) Brief() *analysis.Brief { return new(a.brief()) }

func (a *Advice) brief() analysis.Brief {
	brief := analysis.Brief{UntilMet: a.Steps.Value() == untilMet, ApplicationWatchers: a.watchers.Checked, ManagementOnly: a.managementOnly.Checked}
	if !brief.UntilMet {
		brief.Steps = 1 + slices.Index(stepChoices, a.Steps.Value())
	}
	return brief
}

func (a *Advice) chained() bool { return a.Steps.Value() != stepChoices[0] }

func (a *Advice) advise() {
	brief := a.brief()
	a.result = nil
	a.finished = false
	a.keep.Disable()
	analyze(a.job, a.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.AdviseResult, error) {
		options.Progress = a.streaming(ctx, options.Progress)
		return analysis.Advise(ctx, m, brief, options)
	}, func(r *analysis.AdviseResult, err error) {
		a.result = r
		a.finished = true
		if err != nil {
			a.fail(err)
			return
		}
		style.SetEnabled(len(r.Steps) > 0 && r.Architecture != model.Perfect, a.keep)
		a.list()
	})
}

// streaming lists the suggestions as they are found, besides reporting progress.
func (a *Advice) streaming(ctx context.Context, report func(analysis.Progress)) func(analysis.Progress) {
	return func(p analysis.Progress) {
		report(p)
		if p.Advice == nil {
			return
		}
		a.Workspace.Loop.Post(func() {
			if ctx.Err() == nil {
				a.result = p.Advice
				a.list()
			}
		})
	}
}

func (a *Advice) list() {
	chart := plot.Suggestions(a.result)
	listed, inTurn := table.Advice(a.result)
	if a.chained() {
		chart = plot.Steps(a.result)
		listed = inTurn
	}
	if len(listed.Rows) == 0 {
		chart = nil
	}
	if len(a.result.Causes) > 0 && !a.chained() {
		chart = plot.Causes(a.result)
		listed = withCauses(listed, a.result.Causes)
	}
	if !a.finished {
		listed.Finding = "Found so far:"
	}
	listed.Lead = strings.TrimSpace(listed.Lead + " Click a change to preview it.")
	a.Page.show(chart, listed)
}

// withCauses leads a table of changes with the largest cause, and any other that no listed change answers.
func withCauses(t table.Table, causes []analysis.LargeCause) table.Table {
	var captions []string
	for i, c := range causes {
		if isListed := len(c.Remedies) > 0 && c.Remedies[0].Suggestion > 0; i == 0 || !isListed {
			captions = append(captions, table.CauseCaption(c))
		}
	}
	t.Finding = strings.Join(captions, " ")
	if len(t.Rows) == 0 { // such a table shows only its notes
		t.Notes = append(captions, t.Notes...)
	}
	return t
}

// show previews one suggestion, or a chain as far as one step.
func (a *Advice) show(row int) {
	a.Table.Unchoose()
	if a.result == nil {
		return
	}
	ws := a.Workspace
	changes := a.result.Steps
	if a.chained() {
		changes = changes[:row+1]
	} else {
		changes = a.result.Suggestions[row : row+1]
	}
	apply := func(m *model.Model) ([]model.Ref, error) {
		for _, change := range changes {
			if err := change.Apply(m, ws.Architecture); err != nil {
				return nil, err
			}
		}
		return nil, nil
	}
	last := changes[len(changes)-1]
	a.preview = &workspace.Highlight{Caption: table.AdviceCaption(a.result, last)}
	for _, change := range changes {
		a.preview.Marks.Add(scene.Preview, slices.Concat(change.Added, change.Moved, change.Changed)...)
	}
	a.Show(subjectOf(last))
	ws.Preview(a.preview, "Apply advice", apply)
}

// subjectOf gives the service that a change is about, which only the application's diagram has, or else the zero Ref.
func subjectOf(s analysis.Suggestion) model.Ref {
	for _, ref := range slices.Concat(s.Added, s.Changed) {
		if ref.Kind == model.KindService {
			return ref
		}
	}
	return model.Ref{}
}

func (a *Advice) add() {
	r := a.result
	if r != nil && a.Workspace.Edit("Add advised architecture", func(m *model.Model) ([]model.Ref, error) {
		name, err := r.AddTo(m)
		return []model.Ref{{Kind: model.KindArchitecture, Name: name}}, err
	}) {
		a.Show(model.Ref{})
	}
}
