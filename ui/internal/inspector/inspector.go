// Package inspector shows the selection as a form, or the model when nothing is selected.
package inspector

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/model"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Inspector is the panel beside the diagram.
type Inspector struct {
	View fyne.CanvasObject
	// Arranging holds the controls for several boxes at once.
	Arranging fyne.CanvasObject
	// Reveal brings a thing into view on its diagram.
	Reveal func(model.Ref)

	ws        *workspace.Workspace
	tips      *style.Tips
	title     *style.Text
	column    *style.Column
	remarks   *fyne.Container
	losses    func(model.Ref) table.Table // nil while there are no figures
	questions *draftPanel
	form      *form           // retired while a detail is on view
	folds     map[string]bool // the ones that the person has opened or closed
}

// New makes the inspector of a workspace.
func New(ws *workspace.Workspace, tips *style.Tips) *Inspector {
	in := &Inspector{
		Reveal:  func(model.Ref) {},
		ws:      ws,
		tips:    tips,
		title:   style.Title("").Clipped(),
		column:  style.NewColumn(),
		remarks: container.NewVBox(),
		form:    &form{},
		folds:   map[string]bool{},
	}
	in.questions = newDraftPanel(in)
	in.View = style.Below(style.Inset(style.Gap, 2, in.title), in.column.View())
	ws.On(workspace.Meaning|workspace.Selected|workspace.Checked, func(change workspace.Change) {
		if change&workspace.Typed == 0 && change&(workspace.Meaning|workspace.Selected) != 0 {
			if change&workspace.Selected != 0 {
				in.folds = map[string]bool{}
				in.column.ScrollToTop()
			}
			in.rebuild()
		}
		in.showRemarks()
	})
	in.rebuild()
	return in
}

// Field returns the first text field with that label, or nil.
func (in *Inspector) Field(label string) *style.Field {
	for _, l := range in.form.fields {
		if l.label == label {
			return l.field
		}
	}
	return nil
}

// Chooser returns the drop-down list with that label, or nil.
func (in *Inspector) Chooser(label string) *style.Chooser { return in.form.choosers[label] }

// ShowDetail puts something else in the inspector, until the selection or the model changes.
func (in *Inspector) ShowDetail(title string, rows ...fyne.CanvasObject) {
	in.retire()
	in.title.Set(title)
	in.column.ScrollToTop()
	in.column.Set(rows...)
}

// HideDetail goes back to the selection.
func (in *Inspector) HideDetail() {
	if in.form.retired {
		in.rebuild()
	}
}

func (in *Inspector) retire() {
	in.ws.FlushTyping()
	in.form.retired = true
	for _, l := range in.form.fields {
		l.field.Leave()
	}
}

func (in *Inspector) rebuild() {
	in.retire()
	f := &form{Inspector: in, choosers: map[string]*style.Chooser{}, foldRows: map[string]fyne.CanvasObject{}}
	in.form = f
	switch selection := in.ws.Selection; len(selection) {
	case 0:
		in.title.Set("Model")
		f.model()
	case 1:
		f.ref = selection[0]
		f.one()
	default:
		in.title.Set(say.Counted(len(selection), "thing") + " selected")
		f.several(selection)
	}
	in.column.Set(append(f.rows, in.remarks)...)
	in.showRemarks()
}

// scrollTo brings a row up into the top half, so that what follows it can be seen.
func (in *Inspector) scrollTo(row fyne.CanvasObject) {
	if row != nil {
		in.column.ScrollToOffset(fyne.NewPos(0, max(row.Position().Y-in.column.Size().Height/2, in.column.Offset.Y)))
	}
}

func (f *form) one() {
	// A line is edited as part of what it starts at.
	switch f.ref.Kind {
	case model.KindCall:
		f.ref = model.Ref{Kind: model.KindEntry, Name: f.ref.Owner}
	case model.KindAlternative:
		f.ref = model.Ref{Kind: model.KindService, Name: f.ref.Owner}
	case model.KindQuorumMember:
		f.ref = model.Ref{Kind: model.KindQuorum, Name: f.ref.Owner}
	case model.KindFeed:
		f.ref.Kind = model.KindStage
	}
	if !f.ws.Model().Has(f.ws.Architecture, f.ref) {
		f.title.Set("")
		return
	}
	f.title.Set(say.Capital(string(f.ref.Kind)))
	f.name()
	switch f.ref.Kind {
	case model.KindParameter:
		f.number("Value", "", func(m *model.Model) *model.Number { return &model.Find(m.Parameters, f.ref.Name).Value })
	case model.KindProcessor:
		f.processor()
	case model.KindTask:
		f.task()
	case model.KindAgent, model.KindManager:
		f.managementTask()
	case model.KindQuorum:
		f.quorum()
	case model.KindConnector:
		f.connector()
	case model.KindZone:
		f.reliability()
		f.extras(f.fixed(func(m *model.Model) *bool { return &model.Find(m.Zones, f.ref.Name).Fixed }))
	case model.KindEntry:
		f.entry()
	case model.KindActivity:
		f.activity()
	case model.KindService:
		f.service()
	case model.KindStage:
		f.stage()
	}
}

// ShowLosses says, under the fields of a selected part, what that part costs. Nil says nothing.
func (in *Inspector) ShowLosses(of func(model.Ref) table.Table) {
	in.losses = of
	in.showRemarks()
}

func (in *Inspector) lossRows() (rows []fyne.CanvasObject) {
	if in.losses == nil || len(in.ws.Selection) != 1 {
		return nil
	}
	losses := in.losses(in.form.ref)
	for _, row := range losses.Rows {
		rows = append(rows, style.Body(row.Cells[0]).Wrapped())
	}
	if len(rows) == 0 {
		return nil
	}
	return []fyne.CanvasObject{style.Section(losses.Title), style.Lines(rows...)}
}

// showRemarks puts problems and losses under the fields, so that the fields stay put while one is typed in.
func (in *Inspector) showRemarks() {
	const most = 4
	var rows []fyne.CanvasObject
	for _, p := range in.ws.Problems {
		own := len(in.ws.Selection) == 1 && p.Subject == in.form.ref && (p.Architecture == "" || p.Architecture == in.ws.Architecture)
		if len(rows) < most && (own || len(in.ws.Selection) == 0 && p.Subject.Kind == model.KindParameter) {
			rows = append(rows, problemCard(in.ws, in.tips, p))
		}
	}
	rows = append(rows, in.lossRows()...)
	if !in.form.retired && len(rows)+len(in.remarks.Objects) > 0 {
		style.Replace(in.remarks, rows...)
		in.column.Reflow()
	}
}
