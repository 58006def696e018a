package table

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

// DraftRange gives the range of a group's downtime a year, as in "12 min to 3.1 h". It is empty unless the model is a draft.
func DraftRange(r *analysis.Result, group string) string {
	if r.Draft == nil {
		return ""
	}
	ends := r.Draft.Unavailability[group]
	return say.Downtime(ends.Low) + " to " + say.Downtime(ends.High)
}

// DraftBasis says what a draft leaves open, as in "A draft, with 14 guesses and 6 open questions".
func DraftBasis(guesses, questions int) string {
	var open []string
	if guesses > 0 {
		open = append(open, fmt.Sprintf("%d %s", guesses, either(guesses == 1, "guess", "guesses")))
	}
	if questions > 0 {
		open = append(open, say.Counted(questions, "open question"))
	}
	return "A draft, with " + strings.Join(open, " and ")
}

var draftHelp = fmt.Sprintf("A draft's range has every guessed time off by a factor of %d, and the weightiest open question answered, "+
	"for the better and for the worse. It narrows as you settle them.", analysis.GuessFactor)

// markDraft keeps a draft's figures from looking exact: their range follows the first.
func (s *Summary) markDraft(r *analysis.Result) {
	if r.Draft == nil {
		return
	}
	s.Basis = DraftBasis(r.Draft.Guesses, r.Draft.Questions)
	s.Notes = append(slices.Clip(s.Notes), draftHelp)
	s.Figures[0].Label += " (draft)"
	s.Figures = slices.Insert(s.Figures, 1, Figure{Label: "Draft range", Value: DraftRange(r, findings.WorstFirst(r)[0]), Tone: Caution, Help: draftHelp, Topic: OnDowntime})
}

// Questions lists the first of a draft's open questions, with the answer to each that seems to matter most.
func Questions(r *analysis.QuestionsResult, most int) Table {
	t := Table{
		Title:   "Questions",
		Columns: []Column{{Heading: "Question"}, {Heading: "Assumed"}, {Heading: "If instead"}, {Heading: "Downtime", Figures: true}},
		Empty:   "No question is open.",
	}
	for _, q := range r.Questions[:min(most, len(r.Questions))] {
		var instead, downtime string
		if q.Tried != nil {
			instead = string(q.Tried.Answer)
			downtime = say.Downtime(q.Tried.Unavailability)
		}
		t.Rows = append(t.Rows, Row{Cells: []string{q.Text, string(q.Assumed), instead, downtime}})
	}
	return t
}
