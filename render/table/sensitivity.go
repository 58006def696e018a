package table

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

// Sensitivity gives the measure with each guess halved and doubled, from the guess that
// matters most. A Value is the width of that range, and an Item a place in r.Guesses.
func Sensitivity(r *analysis.SensitivityResult) Table {
	axis := MeasureAxis(r.Measure, SensitivityLoss(r))
	t := Table{
		Title: "How sure is it?", Axis: axis, Notes: r.Notes,
		Lead:  fmt.Sprintf("Each guess is halved and doubled alone. With them as written, the %s under %s is %s.", axis.Title, r.Architecture, Measured(r.Measure, r.Base.Score)),
		Empty: "There is no guess to try: give some part a failure, or some connector a delay.",
	}
	upset := slices.ContainsFunc(r.Guesses, func(g analysis.Guess) bool { return len(Upsets(r, g)) > 0 })
	for i, g := range r.Guesses {
		halved := Measured(r.Measure, g.Halved.Score)
		doubled := Measured(r.Measure, g.Doubled.Score)
		changes := Upsets(r, g)
		width := r.Swing(g) * either(axis.Seconds, analysis.Year, 1.0)
		t.add(Row{Item: i, Tone: either(len(changes) > 0, Caution, Plain), Label: guessName(g) + " (" + Roughly(g.Seconds, g.Value) + ")", Value: width, Figure: halved + " to " + doubled},
			words("Guess", guessName(g)), figure("Value", Roughly(g.Seconds, g.Value)),
			figure("If halved", halved), figure("If doubled", doubled),
			words("What changes", strings.Join(changes, "; ")).when(upset))
	}
	t.scaleBars()
	if len(r.Guesses) > 0 {
		t.Finding = sentences(swingFinding(r), winnerFinding(r), promiseFinding(r))
	}
	return t
}

// guessName gives "repair", "node.mttf" or "mttf of Web and 11 others", and says whose it is unless every architecture has it.
func guessName(g analysis.Guess) string {
	if len(g.Names) == 1 {
		return g.Names[0]
	}
	_, keys, _ := strings.Cut("."+g.Names[0], "."+g.Parts[0].Name+".")
	name := keys + " of " + g.Parts[0].Name
	switch len(g.Parts) {
	case 1:
	case 2:
		name += " and " + g.Parts[1].Name
	default:
		name += " and " + say.Counted(len(g.Parts)-1, "other")
	}
	if len(g.Under) > 0 {
		name += " under " + say.List(g.Under, 2)
	}
	return name
}

// NewWinners says which architecture takes the best one's place if a guess is halved or doubled. It is empty if none does.
func NewWinners(r *analysis.SensitivityResult, g analysis.Guess) string {
	var cases []string
	for _, u := range findings.Upsets(r, g) {
		if u.NewWinner {
			cases = append(cases, u.Best+" wins if "+trialName(u))
		}
	}
	return strings.Join(cases, "; ")
}

func trialName(u findings.Upset) string { return either(u.Doubled, "doubled", "halved") }

// Upsets says which verdicts a guess overturns.
func Upsets(r *analysis.SensitivityResult, g analysis.Guess) []string {
	return each(findings.Upsets(r, g), func(u findings.Upset) string {
		var effects []string
		if u.NewWinner {
			effects = append(effects, u.Best+" wins")
		}
		if u.NewVerdict {
			effects = append(effects, either(u.Meets, "objectives met", "objective missed"))
		}
		return trialName(u) + ": " + strings.Join(effects, ", ")
	})
}

// upsetsWhere lists the upsets of one kind, over every guess.
func upsetsWhere(r *analysis.SensitivityResult, wanted func(findings.Upset) bool) []findings.Upset {
	return slices.DeleteFunc(findings.Upsets(r, r.Guesses...), func(u findings.Upset) bool { return !wanted(u) })
}

// upsetCase gives "repair is doubled".
func upsetCase(u findings.Upset) string { return guessName(u.Guess) + " is " + trialName(u) }

func firstCase(cases []string) string {
	return cases[0] + either(len(cases) > 1, ", and in "+say.Counted(len(cases)-1, "other case"), "")
}

func swingFinding(r *analysis.SensitivityResult) string {
	g := r.Guesses[0]
	measure := MeasureAxis(r.Measure, SensitivityLoss(r)).Title
	if r.Swing(g) == 0 {
		return "No guess moves the " + measure + "."
	}
	return fmt.Sprintf("The guess that matters most is %s: the %s is %s if it is halved, and %s if it is doubled.",
		guessName(g), measure, Measured(r.Measure, g.Halved.Score), Measured(r.Measure, g.Doubled.Score))
}

func winnerFinding(r *analysis.SensitivityResult) string {
	cases := upsetsWhere(r, func(u findings.Upset) bool { return u.NewWinner })
	switch {
	case r.Base.Best == "":
		return ""
	case len(cases) == 0:
		return "The best architecture is " + r.Base.Best + " in every case."
	}
	return fmt.Sprintf("The best architecture is %s, but %s wins if %s.", r.Base.Best, cases[0].Best, upsetCase(cases[0])) +
		either(len(cases) > 1, " It loses in "+say.Counted(len(cases)-1, "other case")+" too.", "")
}

func promiseFinding(r *analysis.SensitivityResult) string {
	cases := each(upsetsWhere(r, func(u findings.Upset) bool { return u.NewVerdict }), upsetCase)
	switch {
	case !r.Objectives:
		return ""
	case len(cases) == 0:
		return either(r.Base.Meets, "The objectives are met in every case.", "An objective is missed in every case.")
	case r.Base.Meets:
		return "An objective is missed if " + firstCase(cases) + "."
	}
	return "The objectives are missed, but would be met if " + firstCase(cases) + "."
}
