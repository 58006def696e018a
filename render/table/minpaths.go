package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

// Minpaths lists the ways in which a task learns about a component, with the paths that
// differ only in the numbers of their copies as one row unless m is nil. An Item is a place in r.Chains.
func Minpaths(m *model.Model, r *analysis.MinpathsResult) Table {
	t := Table{Title: fmt.Sprintf("How %s learns about %s, under %s", r.At.Name, r.Of.Name, r.Architecture), Empty: "It never does: no chain of connectors leads there."}
	if r.Always != "" {
		t.Empty = "It always knows, and needs no path: " + r.Always + "."
	}
	if r.Always != "" || len(r.Chains) == 0 {
		return t
	}
	t.Finding = fmt.Sprintf("It knows with probability %s%s, over %s%s.", say.Probability(r.Probability),
		either(r.Method == analysis.Sample, " (sampled)", ""), either(r.More, "more than the shortest ", ""), say.Counted(len(r.Chains), "path"))
	if len(r.Common) > 0 {
		t.Notes = []string{"Every path needs " + say.List(runs(namesOf(r.Common)), 16) + "."}
	}
	if q := r.Quickest; q != nil {
		t.Finding += " The quickest takes " + say.Duration(q.Delay) + "."
		if !slices.ContainsFunc(r.Chains, func(c analysis.Chain) bool { return c.Delay == q.Delay }) {
			t.Notes = append(t.Notes, "The quickest is not among the listed paths: "+travels(*q)+".")
		}
	}
	original := originals(m, r.Architecture)
	folded := alike(r.Chains, func(c analysis.Chain) string {
		return fmt.Sprintf("%q %d", each(namesOf(c.Steps), original), len(c.Parts))
	})
	voting := slices.ContainsFunc(r.Chains, func(c analysis.Chain) bool { return len(c.Quorums) > 0 })
	hangsDiffer := slices.ContainsFunc(r.Chains, func(c analysis.Chain) bool { return c.HangDelay != nil || c.BlindToHangs })
	if !r.More && !slices.ContainsFunc(r.Chains, func(c analysis.Chain) bool { return !c.BlindToHangs }) {
		t.Finding += " No path brings news of a hang."
	}
	anySlower := r.Quickest != nil && slices.ContainsFunc(r.Chains, func(c analysis.Chain) bool { return c.Delay > r.Quickest.Delay })
	for i, group := range folded {
		c := r.Chains[group[0]]
		quickest := anySlower && c.Delay == r.Quickest.Delay
		t.add(Row{Item: group[0]}, count("", i+1),
			count("Alike", len(group)).help("The paths that differ from this one only in the numbers of their copies, itself included.").when(len(folded) < len(r.Chains)),
			count("Parts", len(c.Parts)).help("Its connectors, its tasks and their processors.").minor(),
			figure("All up", say.Probability(c.Probability)).help("The probability that all its parts are up."),
			figure("Delay", either(quickest, "quickest: ", "")+say.Duration(c.Delay)).help("The sum of its connectors' delays.").when(r.Quickest != nil),
			figure("For a hang", hangDelay(c)).help("The delay if the component hangs, and does not crash.").when(hangsDiffer),
			words("Quorums", cmp.Or(few(c.Quorums), say.None)).help("The path counts only while each of these has enough members running.").when(voting),
			words("The news travels", travels(c)))
	}
	return t
}

func hangDelay(c analysis.Chain) string {
	if c.BlindToHangs {
		return "never"
	}
	return say.Duration(*cmp.Or(c.HangDelay, &c.Delay))
}

func travels(c analysis.Chain) string { return strings.Join(namesOf(c.Steps), " → ") }
