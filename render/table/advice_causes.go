package table

import (
	"fmt"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

// AdviceCauses gives the largest causes of downtime, each with what would shrink it. An Item is
// the place in r.Suggestions of the change that would, where there is one.
func AdviceCauses(r *analysis.AdviseResult) Table {
	t := Table{Title: "The largest causes", Axis: Axis{Title: adviceLoss(r) + " a year", Seconds: true}}
	severalGroups := len(r.Groups) > 1
	notes := footnotes(r)
	described := map[string]bool{}
	for _, c := range r.Causes {
		row := Row{Item: suggestionFor(c), Value: c.Share * analysis.Year, Label: culprit(c), Figure: say.Downtime(c.Share)}
		if severalGroups {
			row.Label += ", for " + c.User
		}
		cures := remedies(c, func(remedy analysis.Remedy) string {
			switch {
			case remedy.Suggestion == 0:
				return remedyText(remedy) + notes.mark(&t, remedy.Cautions)
			case described[remedy.Description]:
				return fmt.Sprintf("Change %d saves %s", remedy.Suggestion, say.Downtime(remedy.Saved))
			}
			described[remedy.Description] = true
			return fmt.Sprintf("%s (change %d)", remedyText(remedy), remedy.Suggestion)
		})
		t.add(row,
			words("Cause", culprit(c)),
			words("Group", c.User).when(severalGroups),
			figure("A year", row.Figure),
			figure("Share", say.Percent(c.Fraction)).help("Of all the time that the group loses."),
			words("What would shrink it", cures))
	}
	return t
}

// CauseCaption says what a cause costs, and what would shrink it most: "96% of the time lost for
// Readers, 4.05 h a year, is due to Sink. Add a standby for Sink: saves 3.9 h."
func CauseCaption(c analysis.LargeCause) string {
	c.Remedies = c.Remedies[:min(len(c.Remedies), 1)]
	cure := remedies(c, remedyText)
	return fmt.Sprintf("%s of the time lost for %s, %s a year, is due to %s. %s", say.Percent(c.Fraction), c.User, say.Downtime(c.Share), culpritInSentence(c), cure)
}

// suggestionFor gives the place of a cause's remedy among the suggestions, or noItem.
func suggestionFor(c analysis.LargeCause) int {
	if len(c.Remedies) == 0 || c.Remedies[0].Suggestion == 0 {
		return noItem
	}
	return c.Remedies[0].Suggestion - 1
}

func culprit(c analysis.LargeCause) string {
	if c.Part == nil {
		return Cause(c.Cause) + ", with nothing down"
	}
	part, event := findings.EventOf(c.Part.Name)
	if len(c.Alike) > 0 {
		part += fmt.Sprintf(" and %d like it", len(c.Alike))
	}
	switch event {
	case findings.Hang:
		return "hangs of " + part
	case findings.Stop:
		return "stops of " + part
	}
	return part
}

func culpritInSentence(c analysis.LargeCause) string {
	if c.Part == nil {
		return "no failure at all (" + Cause(c.Cause) + ")"
	}
	return culprit(c)
}

func remedyText(remedy analysis.Remedy) string {
	verb := either(remedy.Condition, " would save ", ": saves ")
	return remedy.Description + verb + either(remedy.Estimated, "about ", "") + say.Downtime(remedy.Saved)
}

// remedies gives a sentence for each remedy of a cause.
func remedies(c analysis.LargeCause, word func(analysis.Remedy) string) string {
	var sentences []string
	switch {
	case len(c.Remedies) == 0 && c.Fixed:
		return "It is marked as fixed, so advice leaves it alone."
	case len(c.Remedies) == 0 || c.Remedies[0].Condition:
		sentences = append(sentences, "No change to the design was found for it.")
	}
	for _, remedy := range c.Remedies {
		sentences = append(sentences, word(remedy)+".")
	}
	return strings.Join(sentences, " ")
}
