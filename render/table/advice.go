package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

// Advice gives the best changes each taken alone, and the chain of them. An
// Item is a place in r.Suggestions or in r.Steps.
func Advice(r *analysis.AdviseResult) (alone, inTurn Table) {
	alone, inTurn = changes(r, "The best single changes", r.Suggestions), changes(r, "The best changes in turn", r.Steps)
	if byBadTime(r) {
		inTurn.Lead = "" // the finding has the bad time as it is
	}
	if r.UntilMet {
		inTurn.Title, inTurn.Finding = either(r.End.Meets, "The cheapest way to the objectives", "The nearest way to the objectives"), untilMet(r)
		if len(r.Steps) == 0 {
			inTurn.Title, inTurn.Finding, inTurn.Empty = "Objectives", "", inTurn.Finding
		}
		return Table{}, inTurn
	}
	if len(r.Steps) > 0 {
		alone.Finding, inTurn.Finding = bestChange(r), together(r)
	}
	return alone, inTurn
}

func byBadTime(r *analysis.AdviseResult) bool { return r.Measure == analysis.ByBadTime }

func isPriced(r *analysis.AdviseResult) bool { return r.Start.Cost > 0 }

func isPromised(r *analysis.AdviseResult) bool {
	return slices.ContainsFunc(r.Groups, func(name string) bool { return r.Start.Users[name].Objective != nil })
}

func changes(r *analysis.AdviseResult, title string, list []analysis.Suggestion) Table {
	t := Table{
		Title: title, Empty: "No change was found that raises the reward.", Axis: Axis{Title: "reward gained a second"},
		Lead: fmt.Sprintf("As it is, %s earns %s, where perfect knowledge would earn %s.", r.Architecture, say.Rate(r.Before), say.Rate(r.Perfect)),
	}
	if byBadTime(r) {
		t.Empty, t.Axis = "No change was found that saves bad time.", Axis{Title: "bad time saved a year", Seconds: true}
		t.Lead = fmt.Sprintf("As it is, %s has %s of bad time a year%s.", either(r.Architecture == model.Perfect, "the model", r.Architecture),
			say.Downtime(r.Start.BadShare), either(isPriced(r), ", and costs "+cost(r.Start.Cost), ""))
	}
	notes := footnotes(r)
	for i, s := range list {
		row := Row{Item: i, Value: s.Gain, Label: s.Description, Figure: signed(s.Gain, say.Rate)}
		if byBadTime(r) {
			row.Value, row.Figure = max(s.Saved, 0)*analysis.Year, saved(s)
		}
		text := changeText(s)
		if byBadTime(r) && curesDegradation(s) {
			text += "; " + lessDegraded(s)
		}
		for _, caution := range s.Cautions {
			mark := fmt.Sprintf("[%c]", 'a'+slices.Index(notes, caution))
			text += " " + mark
			if !slices.Contains(t.Notes, mark+" "+caution) {
				t.Notes = append(t.Notes, mark+" "+caution)
			}
		}
		met, _ := overallVerdict(&analysis.Result{Users: s.Users, Groups: r.Groups})
		t.add(row, count("", i+1),
			figure("Saves", row.Figure).help("Bad time a year.").when(byBadTime(r)),
			figure("Leaves", say.Downtime(s.BadShare)).help(badTimeHelp).when(byBadTime(r)),
			figure("Gain", row.Figure).when(!byBadTime(r)),
			figure("Reward", say.Rate(s.Reward)),
			figure("Cost", either(s.ExtraCost == 0, "0", signed(s.ExtraCost, cost))).help("What the change adds.").when(isPriced(r)),
			words("Objectives", met).minor().when(isPromised(r)),
			words("Change", text))
	}
	slices.Sort(t.Notes)
	t.Notes = append(t.Notes, r.Notes...)
	return t
}

// footnotes lists the different cautions, so that each has the same letter in both tables.
func footnotes(r *analysis.AdviseResult) (cautions []string) {
	for _, s := range slices.Concat(r.Suggestions, r.Steps) {
		cautions = append(cautions, without(s.Cautions, cautions)...)
	}
	return cautions
}

func signed(x float64, write func(float64) string) string {
	if x < 0 {
		return "-" + write(-x)
	}
	return "+" + write(x)
}

func saved(s analysis.Suggestion) string {
	return strings.TrimPrefix(signed(s.Saved, say.Downtime), "+") + either(s.SavedFor != "", " for "+s.SavedFor, "")
}

// price gives ", and adds 80 to the cost", or nothing where the model has no costs.
func price(r *analysis.AdviseResult, extra float64) string {
	switch {
	case !isPriced(r):
		return ""
	case extra > 0:
		return ", and adds " + cost(extra) + " to the cost"
	case extra < 0:
		return ", and takes " + cost(-extra) + " off the cost"
	}
	return ", and adds nothing to the cost"
}

// AdviceCaption says what a change is, what it does, and what to beware of.
func AdviceCaption(r *analysis.AdviseResult, s analysis.Suggestion) string {
	return strings.Join(append([]string{fmt.Sprintf("%s: %s.", s.Description, effect(r, s))}, s.Cautions...), " ")
}

// effect says what a change does: "saves 45 min of bad time a year, and adds 80 to the cost".
func effect(r *analysis.AdviseResult, s analysis.Suggestion) string {
	switch {
	case s.Saved == 0 && s.Gain == 0:
		return "loses nothing" + price(r, s.ExtraCost)
	case byBadTime(r) && curesDegradation(s):
		return lessDegraded(s) + price(r, s.ExtraCost)
	case byBadTime(r) && s.Saved > 0:
		return "saves " + either(s.SavedFor != "", s.SavedFor+" ", "") + say.Downtime(s.Saved) + " of bad time a year" + price(r, s.ExtraCost)
	}
	return "gains " + say.Rate(s.Gain) + price(r, s.ExtraCost)
}

// curesDegradation reports whether that is what a change is good for, far more than for bad time.
func curesDegradation(s analysis.Suggestion) bool {
	return s.LessDegraded > 0 && s.LessDegraded > 100*s.Saved
}

func lessDegraded(s analysis.Suggestion) string {
	return "saves " + say.Downtime(s.LessDegraded) + " a year without an optional service"
}

func bestChange(r *analysis.AdviseResult) string {
	best := r.Steps[0]
	action := uncapitalized(best.Description)
	return strings.Join(append([]string{fmt.Sprintf("The best single change is to %s. It %s.", action, effect(r, best))}, best.Cautions...), " ")
}

// uncapitalized takes a sentence that starts with an English verb.
func uncapitalized(sentence string) string {
	verb, rest, _ := strings.Cut(sentence, " ")
	return strings.ToLower(verb) + " " + rest
}

func together(r *analysis.AdviseResult) string {
	switch gain := r.After - r.Before; {
	case byBadTime(r) && r.End.BadShare < r.Start.BadShare:
		return fmt.Sprintf("%s takes bad time from %s to %s a year%s.", either(len(r.Steps) == 1, "It", "The chain"),
			say.Downtime(r.Start.BadShare), say.Downtime(r.End.BadShare), price(r, r.End.Cost-r.Start.Cost))
	case byBadTime(r) || gain <= 0:
		return ""
	case r.Perfect >= r.After && !ChangesApplication(r):
		return fmt.Sprintf("Together they gain %s, which is %s of what the management loses.", say.Rate(gain), say.Percent(gain/(r.Perfect-r.Before)))
	default:
		return fmt.Sprintf("Together they gain %s.", say.Rate(gain))
	}
}

// BestAdvice gives the main point of some advice, and then up to so many other changes.
func BestAdvice(r *analysis.AdviseResult, others int) []string {
	if r.UntilMet {
		points := []string{untilMet(r)}
		for i, s := range r.Steps[:min(len(r.Steps), others)] {
			points = append(points, fmt.Sprintf("Step %d. %s", i+1, AdviceCaption(r, s)))
		}
		return points
	}
	alone, _ := Advice(r)
	points := []string{cmp.Or(alone.Finding, alone.Empty)}
	for i := 1; i < len(r.Suggestions) && i <= others; i++ {
		s := r.Suggestions[i]
		s.Cautions = slices.DeleteFunc(slices.Clone(s.Cautions), func(caution string) bool { return strings.Contains(strings.Join(points, " "), caution) })
		points = append(points, "Or "+uncapitalized(AdviceCaption(r, s)))
	}
	return points
}

// ChangesApplication reports whether any of the steps does.
func ChangesApplication(r *analysis.AdviseResult) bool {
	return slices.ContainsFunc(r.Steps, func(s analysis.Suggestion) bool { return s.Application })
}

// untilMet says whether a chain meets the objectives or, if not, what stands in the way.
func untilMet(r *analysis.AdviseResult) string {
	end := &analysis.Result{Users: r.End.Users, Groups: r.Groups}
	_, tone := overallVerdict(end)
	doubt := either(tone == Caution, " That is within the solver's error: --solver simulate settles it.", "")
	switch {
	case r.Start.Meets:
		return "Every objective is met already." + doubt
	case r.End.Meets:
		return fmt.Sprintf("%s %s every objective. %s", say.Counted(len(r.Steps), "change"), either(len(r.Steps) == 1, "meets", "meet"), together(r)) + doubt
	}
	missing := slices.DeleteFunc(findings.WithObjectives(end), func(name string) bool { return end.Users[name].Objective.Met })
	text := "No chain of changes was found that meets every objective. " + either(len(r.Steps) > 0, "After the nearest, ", "") + obstacles(r, missing[0])
	if len(missing) > 1 {
		text += " Also missed: " + few(missing[1:]) + "."
	}
	return text + doubt
}

func obstacles(r *analysis.AdviseResult, group string) string {
	const most = 3
	g := r.End.Users[group]
	text := fmt.Sprintf("%s has %s of bad time a year, where %s is allowed.", group, say.Downtime(g.BadShare()), say.Downtime(1-g.Objective.Availability))
	if g.Objective.Availability == 0 {
		text = group + " is too slow, or unserved, with nothing down."
	}
	var lines []string
	for _, d := range r.Obstacles {
		if d.User != group || len(lines) == most || d.Share < 0.05*g.BadShare() && len(lines) > 0 {
			continue
		}
		when := "with nothing down"
		if d.Part != nil {
			when = "when " + d.Part.Name + " fails"
		}
		lines = append(lines, fmt.Sprintf("%s %s (%s)", say.Downtime(d.Share), when, Cause(d.Cause)))
	}
	return text + either(len(lines) > 0, " In the way: "+strings.Join(lines, "; ")+".", "")
}

// changeText adds to a description the parts that it does not name.
func changeText(s analysis.Suggestion) string {
	text := s.Description
	if slices.ContainsFunc(s.Added, func(part model.Ref) bool { return part.Kind != model.KindConnector }) {
		text += partsText("; adds ", s.Added)
	}
	if len(s.Removed) > 1 || len(s.Moved) > 0 {
		text += partsText("; removes ", s.Removed)
	}
	return text
}

// partsText names the parts, if there are any, but only counts connectors where there are several.
func partsText(verb string, parts []model.Ref) string {
	if len(parts) == 0 {
		return ""
	}
	names := namesOf(slices.DeleteFunc(slices.Clone(parts), func(r model.Ref) bool { return r.Kind == model.KindConnector }))
	if connectors := len(parts) - len(names); connectors > 1 {
		names = append(names, say.Counted(connectors, "connector"))
	} else {
		names = namesOf(parts)
	}
	last := len(names) - 1
	return verb + strings.Join(names[:last], ", ") + either(last > 0, " and ", "") + names[last]
}
