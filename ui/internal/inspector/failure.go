package inspector

import (
	"slices"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
)

// failureLabels name the three fields of a way to fail, in the history of edits.
type failureLabels struct{ probability, mttf, mttr string }

var (
	crashLabels = failureLabels{probability: "Failure", mttf: "MTTF", mttr: "MTTR"}
	hangLabels  = failureLabels{probability: "Hang", mttf: "Hang MTTF", mttr: "Hang MTTR"}
)

// failure edits how the form's part fails, or how several do at once.
func (f *form) failure(refs ...model.Ref) {
	f.failureFields(crashLabels, func(m *model.Model) (failures []*model.Failure) {
		parts := refs
		if parts == nil {
			parts = []model.Ref{f.ref}
		}
		for _, ref := range parts {
			failure, _ := m.Reliability(f.ws.Architecture, ref)
			failures = append(failures, failure)
		}
		return failures
	})
}

// failureFields edits a probability, or two mean times. Typing either form clears the other.
func (f *form) failureFields(labels failureLabels, failures func(*model.Model) []*model.Failure) {
	const neverFails = "never, or as 0.1%"
	all := failures(f.ws.Model())
	shown := *all[0]
	blank := neverFails
	if slices.ContainsFunc(all, func(other *model.Failure) bool { return *other != shown }) {
		shown = model.Failure{}
		blank = "mixed"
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
		for _, failure := range failures(m) {
			failure.Probability.Text = probability.Text
			failure.MTTF.Text = mttf.Text
			failure.MTTR.Text = mttr.Text
		}
		blank = neverFails
		explainBlank()
	}
	probability = f.typed(labels.probability, shown.Probability.Text, blank, set)
	mttf = f.typed(labels.mttf, shown.MTTF.Text, "mean time up, as 90d", set)
	mttr = f.typed(labels.mttr, shown.MTTR.Text, "mean time down, as 2h", set)
	explainBlank()
	f.excludes(probability, mttf, mttr)
	f.excludes(mttf, probability)
	f.excludes(mttr, probability)
	f.row(labels.probability, probability)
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
	zones := func(m *model.Model) *[]string {
		_, zones := m.Reliability(f.ws.Architecture, f.ref)
		return zones
	}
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
