package inspector

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/model/questions"
	"mama/render/say"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// How many questions are shown at first, and how many more at each click.
const (
	firstQuestions = 3
	moreQuestions  = 10
)

// draftPanel shows a draft's weightiest questions. They are ranked in the background, and the last ranking stays up meanwhile.
type draftPanel struct {
	in      *Inspector
	view    *fyne.Container
	ranking *workspace.Job
	ranked  *analysis.QuestionsResult
	// rankedFor is the model of the ranking, or of the run that is under way.
	rankedFor *model.Model
	shown     int
}

func newDraftPanel(in *Inspector) *draftPanel {
	d := &draftPanel{in: in, view: container.NewVBox(), ranking: in.ws.Loop.NewJob(), shown: firstQuestions}
	in.ws.On(workspace.Opened|workspace.Meaning, func(change workspace.Change) {
		if change&workspace.Opened != 0 {
			d.ranked = nil
			d.shown = firstQuestions
		}
		if len(in.ws.Selection) == 0 && change&workspace.Typed != 0 {
			d.refresh() // the form is not built again
		}
	})
	return d
}

// draft adds what the model leaves open, if anything.
func (f *form) draft() {
	if m := f.ws.Model(); len(m.Draft.Questions)+len(m.OpenGuesses()) > 0 {
		f.questions.refresh()
		f.add(f.questions.view)
		f.endSection()
	}
}

func (d *draftPanel) refresh() {
	ws := d.in.ws
	m := ws.Model()
	if len(m.Draft.Questions) > 0 && (d.ranked == nil && !d.ranking.Running() || !m.SameMeaning(d.rankedFor)) {
		d.rankedFor = m
		options := ws.Options()
		workspace.Run(d.ranking, func(ctx context.Context, _ func(analysis.Progress)) (*analysis.QuestionsResult, error) {
			return analysis.Questions(ctx, m, options)
		}, func(ranked *analysis.QuestionsResult, err error) {
			if err == nil { // the list of problems says what is wrong
				d.ranked = ranked
			}
			d.draw()
			d.in.column.Reflow()
		})
	}
	d.draw()
}

func (d *draftPanel) draw() {
	m := d.in.ws.Model()
	var open []analysis.Question
	if d.ranked != nil {
		isOpen := map[model.Question]bool{}
		for _, q := range m.Draft.Questions {
			isOpen[q] = true
		}
		open = slices.DeleteFunc(slices.Clone(d.ranked.Questions), func(q analysis.Question) bool { return !isOpen[q.Asked.Question] })
	}
	var rows []fyne.CanvasObject
	switch {
	case len(open) > 0:
		rows = append(rows, style.Section("Questions"))
	case d.ranking.Running():
		rows = append(rows, style.Section("Questions"), style.Note("Finding those that matter most…").Clipped())
	}
	for _, q := range open[:min(len(open), d.shown)] {
		rows = append(rows, d.card(q))
	}
	if rest := len(open) - d.shown; rest > 0 {
		rows = append(rows, d.in.tips.Link(style.Note(say.Counted(rest, "more question")+"…").Clipped(), "Show more", func() {
			d.shown += moreQuestions
			d.draw()
			d.in.column.Reflow()
		}))
	}
	if guesses := len(m.OpenGuesses()); guesses > 0 {
		accept := d.in.tips.Button("Accept", nil, "Take the guessed values as they stand. To correct one, type over it under Parameters.", d.acceptGuesses)
		rows = append(rows, style.Beside(nil, style.Note(say.Counted(guesses, "guessed parameter")).Clipped(), accept))
	}
	style.Replace(d.view, rows...)
}

func (d *draftPanel) card(q analysis.Question) fyne.CanvasObject {
	answers := q.Asked.Answers
	labels := func() []string {
		if q.Asked.Ask == model.AskCaller {
			answers = append(questions.Callers(d.in.ws.Model(), q.Asked.Question), questions.Nobody)
		}
		all := make([]string, len(answers))
		for i, answer := range answers {
			all[i] = answer.Label()
		}
		return all
	}
	chooser := d.in.tips.Chooser("", labels, func(label string) {
		at := slices.Index(labels(), label)
		d.answer(q, answers[at])
	})
	chooser.SetValue(q.Assumed.Label())
	d.in.form.choosers[q.Text] = chooser
	confirm := d.in.tips.Button("", theme.ConfirmIcon(), "That is right", func() { d.answer(q, q.Assumed) })
	content := container.New(layout.NewCustomPaddedVBoxLayout(1), style.Body(q.Text).Wrapped(), style.Beside(nil, chooser.View(), confirm))
	if q.Tried != nil {
		content.Add(style.Small(fmt.Sprintf("If %s: down %s a year", q.Tried.Answer, say.Downtime(q.Tried.Unavailability))).Clipped())
	}
	return content
}

func (d *draftPanel) answer(q analysis.Question, answer questions.Answer) {
	d.in.ws.Edit("Answer", func(m *model.Model) ([]model.Ref, error) { return nil, questions.Apply(m, q.Asked.Question, answer) })
}

func (d *draftPanel) acceptGuesses() {
	d.in.ws.Edit("Accept the guesses", func(m *model.Model) ([]model.Ref, error) {
		m.Draft.Guesses = nil
		return nil, nil
	})
}
