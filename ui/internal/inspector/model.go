package inspector

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

const mostRows = 40

func (f *form) model() {
	m := f.ws.Model()
	f.draft()
	name := f.textField("Name", "Name", func(m *model.Model) *string { return &m.Name })
	name.TextStyle.Bold = true
	f.add(name.Wrap(2))
	description := f.textField("Description", "Description", func(m *model.Model) *string { return &m.Description })
	description.OnSubmitted = nil // Enter starts a line
	f.add(description.Wrap(6))

	f.heading("Parameters", f.adder("Add a parameter, which any number can use", func() {
		f.try("Add parameter", func(m *model.Model) error { _, err := edit.Add(m, model.Perfect, model.KindParameter, ""); return err })
	}))
	parameters := func(m *model.Model) *[]model.Parameter { return &m.Parameters }
	for i, p := range m.Parameters[:min(len(m.Parameters), mostRows)] {
		name := f.nameField("Name of "+p.Name, p.Name, func(old, name string) error {
			err := f.ws.Rename(model.Ref{Kind: model.KindParameter, Name: old}, name, workspace.Typed)
			f.followRename()
			return err
		})
		value := f.numberField(p.Name, "", into(item(parameters, i), func(p *model.Parameter) *model.Number { return &p.Value }))
		f.add(style.Beside(nil, pair(name, value), remover(f, parameters, i)))
	}
	f.more(len(m.Parameters))

	f.heading("Zones", f.adder("Add a zone: a rack, a power feed or another shared cause of failure", func() { f.create(model.KindZone, "") }))
	for _, z := range m.Zones[:min(len(m.Zones), mostRows)] {
		f.link(model.Ref{Kind: model.KindZone, Name: z.Name})
	}
	f.more(len(m.Zones))

	f.collection("Architecture", model.Ref{Kind: model.KindArchitecture, Name: f.ws.Architecture})
	if a := m.Architecture(f.ws.Architecture); a != nil {
		f.silenceOfAll()
		if len(a.Quorums) > 0 {
			f.heading("Quorums")
		}
		for _, q := range a.Quorums[:min(len(a.Quorums), mostRows)] {
			f.link(model.Ref{Kind: model.KindQuorum, Name: q.Name})
		}
	}
	f.collection("Pipeline", model.Ref{Kind: model.KindPipeline, Name: f.ws.Pipeline})
	f.endSection()
	f.extras(f.rules())
}

func (f *form) more(count int) {
	if count > mostRows {
		f.add(style.Note("The rest are in the outline.").Clipped())
	}
}

// collection names the architecture or the pipeline in view.
func (f *form) collection(title string, ref model.Ref) {
	if !f.ws.Model().Has(model.Perfect, ref) {
		return
	}
	f.heading(title,
		f.tips.Button("", theme.ContentCopyIcon(), "Duplicate it", func() { f.ws.Duplicate(ref) }),
		f.tips.Button("", theme.DeleteIcon(), "Delete it", func() { f.ws.Remove(ref) }))
	f.row("Name", f.nameField(title, ref.Name, func(_, name string) error { return f.ws.Rename(ref, name, 0) }))
}

// failureOfSeveral leaves user groups out when there is anything else, so
// that selecting everything is a way to make the system itself fail.
func (f *form) failureOfSeveral(parts []model.Ref) {
	m := f.ws.Model()
	ofUsers := map[string]bool{} // groups, and processors that run nothing else
	for i := range m.Tasks {
		t := &m.Tasks[i]
		only, seen := ofUsers[t.Processor]
		ofUsers[t.Name] = t.Users.Given()
		ofUsers[t.Processor] = t.Users.Given() && (only || !seen)
	}
	system := slices.DeleteFunc(slices.Clone(parts), func(ref model.Ref) bool { return ofUsers[ref.Name] })
	if len(system) == 0 || len(system) == len(parts) {
		f.failure(parts...)
		return
	}
	f.failure(system...)
	f.explain("This leaves out the user groups and their processors.")
}

func (f *form) several(selection []model.Ref) {
	const most = 2000 // beyond it, each keystroke would take too long
	var parts []model.Ref
	for _, ref := range selection[:min(len(selection), most)] {
		if failure, _ := f.ws.Model().Reliability(f.ws.Architecture, ref); failure != nil {
			parts = append(parts, ref)
		}
	}
	if len(parts) > 0 && len(selection) <= most {
		f.failureOfSeveral(parts)
	}
	if f.Arranging != nil {
		f.heading("Align")
		f.add(f.Arranging)
	}
}
