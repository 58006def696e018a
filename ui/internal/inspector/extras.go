package inspector

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
)

// extra is a setting that most models leave out.
type extra struct {
	name  string
	inUse bool
	rows  func()
}

// extras shows the settings that are in use, and keeps the others in one closed fold.
// So a model pays no room for what it does not use.
func (f *form) extras(all ...extra) {
	var unused []extra
	var names []string
	for _, e := range all {
		switch {
		case e.rows == nil:
		case e.inUse:
			e.rows()
		default:
			unused = append(unused, e)
			names = append(names, e.name)
		}
	}
	if len(unused) == 0 {
		return
	}
	f.foldOver("More", names, false, func() {
		for _, e := range unused {
			e.rows()
		}
	})
}

// when leaves a setting out where it does not apply, unless the model has it.
func (e extra) when(applies bool) extra {
	if !applies && !e.inUse {
		return extra{}
	}
	return e
}

func (f *form) fixed(at lens[bool]) extra {
	return extra{"fixed", *at(f.ws.Model()), func() {
		f.flag("Fixed", at)
		f.explain("Advice leaves it as it is.")
	}}
}

func (f *form) cost(at lens[model.Number]) extra {
	return extra{"cost", at(f.ws.Model()).Given(), func() {
		f.number("Cost", "0", at)
		f.explain("For each copy, in any one unit. Sweeps use it to find the cheapest design.")
	}}
}

func (f *form) hang(at lens[model.Failure]) extra {
	return extra{"hang", at(f.ws.Model()).Given(), func() {
		f.heading("Hang")
		f.explain("It stays up, and answers nothing. Not every watch sees that.")
		f.failureFields(hangLabels, func(m *model.Model) []*model.Failure { return []*model.Failure{at(m)} })
		f.endSection()
	}}
}

func (f *form) maintenance(at lens[model.Maintenance]) extra {
	return extra{"maintenance", at(f.ws.Model()).Given(), func() {
		f.heading("Maintenance")
		f.explain("Each copy is stopped in turn, and callers are told first.")
		f.number("Every", "never, or as 30d", into(at, func(w *model.Maintenance) *model.Number { return &w.Every }))
		f.number("Takes", "for a copy, as 5min", into(at, func(w *model.Maintenance) *model.Number { return &w.Takes }))
		f.endSection()
	}}
}

// callersRetries leads to the retries of the calls to a replicated entry, which a pool must hold.
func (f *form) callersRetries(entry string) extra {
	const usualRetries = 2
	if !slices.Contains(f.ws.Model().Choices(), entry) {
		return extra{}
	}
	return extra{name: "retries", rows: func() {
		f.add(style.Card(f.tips.Button("Let callers retry", theme.ViewRefreshIcon(), "", func() {
			f.ws.Edit("Add retries", func(m *model.Model) ([]model.Ref, error) {
				return []model.Ref{edit.AddRetries(m, entry, model.NumberOf(usualRetries))}, nil
			})
		})))
		f.explain("This puts the copies in a pool, which sends a failed call on to another copy.")
	}}
}

// The names of the two sets of rules.
const (
	requestRules = "requests"
	paperRules   = string(model.PaperRules)
)

func (f *form) rules() extra {
	shown := requestRules
	meaning := "A failure costs the share of requests that need what failed."
	if f.ws.Model().Rules != "" {
		shown = string(f.ws.Model().Rules)
		meaning = "As in the paper: every listed call is required, and silence stops a caller."
	}
	return extra{"rules", shown != requestRules, func() {
		f.row("Rules", f.chooser("Rules", "", shown, options(requestRules, paperRules), func(chosen string) {
			f.change("Change rules", func(m *model.Model) {
				m.Rules = ""
				if chosen == paperRules {
					m.Rules = model.PaperRules
				}
			})
		}))
		f.explain(meaning)
	}}
}
