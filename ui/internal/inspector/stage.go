package inspector

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/model"
	"mama/model/edit"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

func (f *form) stage() {
	at := lens[model.Stage](func(m *model.Model) *model.Stage { return model.Find(m.Pipeline(f.ref.Owner).Stages, f.ref.Name) })
	s := at(f.ws.Model())
	f.choice("Feeds", "nothing: the last", into(at, func(s *model.Stage) *string { return &s.Feeds }), func() []string {
		names := []string{none}
		for _, other := range f.ws.Model().Pipeline(f.ref.Owner).Stages {
			if other.Name != f.ref.Name {
				names = append(names, other.Name)
			}
		}
		return names
	})
	f.number("Copies", "1", into(at, func(s *model.Stage) *model.Number { return &s.Copies }))
	f.number("Input rate", "none from outside", into(at, func(s *model.Stage) *model.Number { return &s.Input.Rate }))
	f.number("Correct", "1", into(at, func(s *model.Stage) *model.Number { return &s.Input.Correct }))
	f.number("Relevance", "1", into(at, func(s *model.Stage) *model.Number { return &s.Relevance }))

	parts := into(at, func(s *model.Stage) *[]model.StagePart { return &s.Parts })
	f.heading("Parts", f.partAdder(parts))
	for i := range s.Parts {
		f.card(func() { f.stagePart(at, parts, i) })
	}

	modes := into(at, func(s *model.Stage) *[]model.Mode { return &s.Modes })
	f.heading("Modes: the first that holds", f.adder("Add a mode", func() {
		f.change("Add mode", func(m *model.Model) {
			*modes(m) = append(*modes(m), model.Mode{Name: fmt.Sprint("mode", len(*modes(m))+1)})
		})
	}))
	for i := range s.Modes {
		f.card(func() { f.mode(modes, i) })
	}
}

func (f *form) partAdder(parts lens[[]model.StagePart]) *style.Button {
	add := func(part model.StagePart) func() {
		return func() {
			f.change("Add part", func(m *model.Model) {
				for n := 1; part.Name == "" || model.Find(*parts(m), part.Name) != nil; n++ {
					part.Name = fmt.Sprint("C", n)
				}
				*parts(m) = append(*parts(m), part)
			})
		}
	}
	button := f.adder("Add a part", nil)
	button.OnTapped = func() {
		style.ShowMenu(button,
			fyne.NewMenuItem("Fails and is repaired", add(model.StagePart{MTTF: model.NumberOf(1000), MTTR: model.NumberOf(2)})),
			fyne.NewMenuItem("State machine", add(model.StagePart{Start: "ok", Transitions: []model.Transition{
				{From: "ok", To: "faulty", Rate: model.NumberOf(0.01)}, {From: "faulty", To: "ok", Rate: model.NumberOf(1)},
			}})))
	}
	return button
}

// card frames the rows that content adds.
func (f *form) card(content func()) {
	start := len(f.rows)
	content()
	inside := container.NewVBox(slices.Clone(f.rows[start:])...)
	frame := style.NewFill("")
	frame.Edge = style.Border
	frame.Radius = 5
	f.rows = append(f.rows[:start], container.NewStack(frame, style.Inset(4, 4, inside)))
}

func (f *form) stagePart(stage lens[model.Stage], parts lens[[]model.StagePart], i int) {
	at := item(parts, i)
	part := at(f.ws.Model())
	name := f.nameField(fmt.Sprint("Part ", i+1), part.Name, func(old, name string) error {
		renamed := stage(f.ws.Model().Clone())
		err := edit.RenameStagePart(renamed, old, name)
		if err == nil {
			f.ws.Type(&workspace.Typist{Label: "Rename " + old}, func(m *model.Model) { *stage(m) = *renamed })
			f.ws.FlushTyping()
			f.followRename()
		}
		return err
	})
	f.add(style.Beside(nil, name, remover(f, parts, i)))
	if part.Repairable() {
		f.row("MTTF, MTTR", pair(
			f.numberField("MTTF", "MTTF", into(at, func(p *model.StagePart) *model.Number { return &p.MTTF })),
			f.numberField("MTTR", "MTTR", into(at, func(p *model.StagePart) *model.Number { return &p.MTTR }))))
		return
	}
	f.row("Starts in", f.textField("Start", "a state", into(at, func(p *model.StagePart) *string { return &p.Start })))
	transitions := into(at, func(p *model.StagePart) *[]model.Transition { return &p.Transitions })
	f.heading("Transitions", f.adder("Add a transition", func() {
		f.change("Add transition", func(m *model.Model) {
			*transitions(m) = append(*transitions(m), model.Transition{From: at(m).Start, Rate: model.NumberOf(1)})
		})
	}))
	for j := range part.Transitions {
		t := item(transitions, j)
		f.add(style.Beside(nil, pair(
			f.textField("From", "from", into(t, func(t *model.Transition) *string { return &t.From })),
			f.textField("To", "to", into(t, func(t *model.Transition) *string { return &t.To }))), remover(f, transitions, j)))
		f.number("Rate", "", into(t, func(t *model.Transition) *model.Number { return &t.Rate }))
		f.number("When", "always", into(t, func(t *model.Transition) *model.Number { return &t.When }))
	}
}

func (f *form) mode(modes lens[[]model.Mode], i int) {
	at := item(modes, i)
	f.add(style.Beside(nil, f.textField("Mode", "name", into(at, func(m *model.Mode) *string { return &m.Name })), promoter(f, modes, i), remover(f, modes, i)))
	f.number("When", "always, or as C1.down", into(at, func(m *model.Mode) *model.Number { return &m.When }))
	f.number("Corrupt", "0", into(at, func(m *model.Mode) *model.Number { return &m.Corrupt }))
	f.number("Omit", "0", into(at, func(m *model.Mode) *model.Number { return &m.Omit }))
	f.number("Catch", "0", into(at, func(m *model.Mode) *model.Number { return &m.Catch }))
	f.number("Spurious", "0", into(at, func(m *model.Mode) *model.Number { return &m.Spurious }))
}
