package table

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/render/say"
)

// AdviceCauses gives the largest causes of bad time, each with what would shrink it. An Item is
// a place in r.Causes.
func AdviceCauses(r *analysis.AdviseResult) Table {
	t := Table{Title: "The largest causes", Axis: Axis{Title: "bad time a year", Seconds: true}}
	severalGroups := len(r.Groups) > 1
	for i, c := range r.Causes {
		row := Row{Item: i, Value: c.Share * analysis.Year, Label: culprit(c), Figure: say.Downtime(c.Share)}
		t.add(row,
			words("Part", row.Label),
			words("Group", c.User).when(severalGroups),
			figure("A year", row.Figure).help("The bad time that its failures cause."),
			figure("Share", say.Percent(c.Fraction)).help("Of all the group's bad time."),
			words("Mostly", Cause(c.Cause)).minor(),
			words("What would shrink it", remedies(c)))
	}
	return t
}

// CauseCaption says what a cause costs, and what would shrink it most: "Sink costs Readers
// 4.05 h a year, 96% of its bad time. Add a standby for Sink: saves 3.9 h."
func CauseCaption(c analysis.LargeCause) string {
	c.Remedies = c.Remedies[:min(len(c.Remedies), 1)]
	subject := "With nothing down, " + c.User + " loses"
	if c.Part != nil {
		subject = c.Part.Name + " costs " + c.User
	}
	return fmt.Sprintf("%s %s a year, %s of its bad time. %s", subject, say.Downtime(c.Share), say.Percent(c.Fraction), remedies(c))
}

func culprit(c analysis.LargeCause) string {
	if c.Part == nil {
		return "nothing down"
	}
	return c.Part.Name
}

func remedies(c analysis.LargeCause) string {
	if len(c.Remedies) == 0 {
		return "Nothing that may be changed would shrink it."
	}
	var sentences []string
	if !slices.ContainsFunc(c.Remedies, func(r analysis.Remedy) bool { return !r.Condition }) {
		sentences = append(sentences, "No change to the design was found.")
	}
	for _, remedy := range c.Remedies {
		saved := either(remedy.Estimated, "about ", "") + say.Downtime(remedy.Saved)
		sentences = append(sentences, remedy.Description+either(remedy.Condition, " would save ", ": saves ")+saved+".")
	}
	return strings.Join(sentences, " ")
}
