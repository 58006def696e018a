package inspector

import (
	"slices"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
)

// failure edits that of the form's part, or of several at once. Typing one of its two forms clears the other.
func (f *form) failure(refs ...model.Ref) {
	each := func(m *model.Model, visit func(*model.Failure)) {
		parts := refs
		if parts == nil {
			parts = []model.Ref{f.ref}
		}
		for _, ref := range parts {
			failure, _ := m.Reliability(f.ws.Architecture, ref)
			visit(failure)
		}
	}
	var all []model.Failure
	each(f.ws.Model(), func(failure *model.Failure) { all = append(all, *failure) })
	shown, blank := all[0], "never, or as 0.1%"
	if len(slices.Compact(all)) > 1 {
		shown, blank = model.Failure{}, "mixed"
	}
	var probability, mttf, mttr *style.Field
	explainBlank := func() {
		placeholder := blank
		if mttf.Text != "" || mttr.Text != "" {
			placeholder = "from MTTF and MTTR"
		}
		if probability.PlaceHolder != placeholder {
			probability.SetPlaceHolder(placeholder)
		}
	}
	set := func(m *model.Model, _ string) {
		each(m, func(failure *model.Failure) {
			failure.Probability.Text, failure.MTTF.Text, failure.MTTR.Text = probability.Text, mttf.Text, mttr.Text
		})
		blank = "never, or as 0.1%"
		explainBlank()
	}
	probability = f.typed("Failure", shown.Probability.Text, blank, set)
	mttf = f.typed("MTTF", shown.MTTF.Text, "mean time up, as 90d", set)
	mttr = f.typed("MTTR", shown.MTTR.Text, "mean time down, as 2h", set)
	explainBlank()
	f.excludes(probability, mttf, mttr)
	f.excludes(mttf, probability)
	f.excludes(mttr, probability)
	f.row("Failure", probability)
	f.row("or MTTF", mttf)
	f.row("and MTTR", mttr)
}

func (f *form) excludes(field *style.Field, others ...*style.Field) {
	changed := field.OnChanged
	field.OnChanged = func(text string) {
		if !f.quiet {
			f.quiet = true
			for _, other := range others {
				other.SetText("")
			}
			f.quiet = false
			changed(text)
		}
	}
}

func (f *form) reliability() {
	f.failure()
	zones := func(m *model.Model) *[]string { _, zones := m.Reliability(f.ws.Architecture, f.ref); return zones }
	if m := f.ws.Model(); zones(m) != nil && len(m.Zones)+len(*zones(m)) > 0 {
		f.zones("Zones", zones)
	}
}

// zones edits a list of them, to which a new one can be added.
func (f *form) zones(title string, list lens[[]string]) {
	const another = "New zone"
	held := *list(f.ws.Model())
	options := func() []string { return append(f.ws.Names(model.KindZone), another) }
	f.heading(title, f.picker("Add a zone", options, held, func(name string) {
		f.change("Add a zone", func(m *model.Model) {
			if model.Find(m.Zones, name) == nil {
				zone, _ := edit.Add(m, model.Perfect, model.KindZone, "") // a zone can always be added
				name = zone.Name
			}
			*list(m) = append(*list(m), name)
		})
	}))
	for i, name := range held {
		f.add(style.Beside(nil, f.linkTo(model.Ref{Kind: model.KindZone, Name: name}), remover(f, list, i)))
	}
}
