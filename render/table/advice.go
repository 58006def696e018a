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
	alone = changes(r, "The best single changes", r.Suggestions)
	inTurn = changes(r, "The best changes in turn", r.Steps)
	if byBadTime(r) {
		inTurn.Lead = "" // the finding has the downtime as it is
	}
	switch {
	case r.UntilMet && len(r.Steps) == 0:
		inTurn.Title = "Objectives"
		inTurn.Empty = untilMet(r)
		return Table{}, inTurn
	case r.UntilMet:
		inTurn.Title = either(r.End.Meets, "The cheapest way to the objectives", "The nearest way to the objectives")
		inTurn.Finding = untilMet(r)
		return Table{}, inTurn
	case len(r.Steps) > 0:
		alone.Finding = bestChange(r)
		inTurn.Finding = together(r)
	}
	return alone, inTurn
}

// adviceLoss names the time that some advice saves.
func adviceLoss(r *analysis.AdviseResult) string { return LossAmong(r.Start.Users).Noun() }

func byBadTime(r *analysis.AdviseResult) bool { return r.Measure == analysis.ByBadTime }

func isPriced(r *analysis.AdviseResult) bool { return r.Start.Cost > 0 }

func isPromised(r *analysis.AdviseResult) bool {
	return slices.ContainsFunc(r.Groups, func(name string) bool { return r.Start.Users[name].Objective != nil })
}

func changes(r *analysis.AdviseResult, title string, list []analysis.Suggestion) Table {
	t := Table{
		Title: title,
		Lead:  fmt.Sprintf("As it is, %s earns %s, where perfect knowledge would earn %s.", r.Architecture, say.Rate(r.Before), say.Rate(r.Perfect)),
		Empty: "No change was found that raises the reward.",
		Axis:  Axis{Title: "reward gained a second"},
	}
	if byBadTime(r) {
		design := either(r.Architecture == model.Perfect, "the model", r.Architecture)
		priced := either(isPriced(r), ", and costs "+cost(r.Start.Cost), "")
		t.Lead = fmt.Sprintf("As it is, %s has %s of %s a year%s.", design, say.Downtime(r.Start.BadShare), adviceLoss(r), priced)
		t.Empty = "No change was found that saves " + adviceLoss(r) + "."
		t.Axis = Axis{Title: adviceLoss(r) + " saved a year", Seconds: true}
	}
	notes := footnotes(r)
	for i, s := range list {
		row := Row{Item: i, Value: s.Gain, Label: s.Description, Figure: signed(s.Gain, say.Rate)}
		if byBadTime(r) {
			row.Value = max(s.Saved, 0) * analysis.Year
			row.Figure = saved(s)
		}
		text := changeText(s)
		if byBadTime(r) && curesDegradation(s) {
			text += "; " + lessDegraded(s)
		}
		text += notes.mark(&t, s.Cautions)
		met, _ := overallVerdict(&analysis.Result{Users: s.Users, Groups: r.Groups})
		t.add(row, count("", i+1),
			figure("Saves", row.Figure).help("In a year.").when(byBadTime(r)),
			figure("Leaves", say.Downtime(s.BadShare)).help(badTimeHelp).when(byBadTime(r)),
			figure("Gain", row.Figure).when(!byBadTime(r)),
			figure("Reward", say.Rate(s.Reward)),
			figure("Cost", either(s.ExtraCost == 0, "0", signed(s.ExtraCost, cost))).help("What the change adds.").when(isPriced(r)),
			words("Objectives", met).minor().when(isPromised(r)),
			words("Change", text))
	}
	t.Notes = append(t.Notes, r.Notes...)
	return t
}

// cautionList holds the different cautions of some advice, so that each has the same letter in every table.
type cautionList []string

func footnotes(r *analysis.AdviseResult) (cautions cautionList) {
	for _, s := range slices.Concat(r.Suggestions, r.Steps) {
		cautions = append(cautions, without(s.Cautions, cautions)...)
	}
	for _, c := range r.Causes {
		for _, remedy := range c.Remedies {
			cautions = append(cautions, without(remedy.Cautions, cautions)...)
		}
	}
	return cautions
}

// mark gives " [a] [c]" for some cautions, and puts them among a table's notes.
func (all cautionList) mark(t *Table, cautions []string) (marks string) {
	for _, caution := range cautions {
		mark := fmt.Sprintf("[%c]", 'a'+slices.Index(all, caution))
		marks += " " + mark
		if note := mark + " " + caution; !slices.Contains(t.Notes, note) {
			t.Notes = append(t.Notes, note)
		}
	}
	slices.Sort(t.Notes)
	return marks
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

// effect says what a change does: "saves 45 min of downtime a year, and adds 80 to the cost".
func effect(r *analysis.AdviseResult, s analysis.Suggestion) string {
	switch {
	case s.Saved == 0 && s.Gain == 0:
		return "loses nothing" + price(r, s.ExtraCost)
	case byBadTime(r) && curesDegradation(s):
		return lessDegraded(s) + price(r, s.ExtraCost)
	case byBadTime(r) && s.Saved > 0:
		return "saves " + say.Downtime(s.Saved) + " of " + adviceLoss(r) + " a year" + either(s.SavedFor != "", " for "+s.SavedFor, "") + price(r, s.ExtraCost)
	}
	return "gains " + say.Rate(s.Gain) + price(r, s.ExtraCost)
}

// curesDegradation reports whether that is what a change is good for, far more than for downtime.
func curesDegradation(s analysis.Suggestion) bool {
	const farMore = 100
	return s.LessDegraded > 0 && s.LessDegraded > farMore*s.Saved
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
		return fmt.Sprintf("%s takes %s from %s to %s a year%s.", either(len(r.Steps) == 1, "It", "The chain"), adviceLoss(r),
			say.Downtime(r.Start.BadShare), say.Downtime(r.End.BadShare), price(r, r.End.Cost-r.Start.Cost))
	case byBadTime(r) || gain <= 0:
		return ""
	case r.Perfect >= r.After && !ChangesApplication(r):
		return fmt.Sprintf("Together they gain %s, which is %s of what the management loses.", say.Rate(gain), say.Percent(gain/(r.Perfect-r.Before)))
	default:
		return fmt.Sprintf("Together they gain %s.", say.Rate(gain))
	}
}

// BestAdvice gives the main point of some advice, and then up to so many other changes. It starts
// with the largest cause, unless the best change is the answer to that.
func BestAdvice(r *analysis.AdviseResult, others int) []string {
	if r.UntilMet {
		points := []string{untilMet(r)}
		for i, s := range r.Steps[:min(len(r.Steps), others)] {
			points = append(points, fmt.Sprintf("Step %d. %s", i+1, AdviceCaption(r, s)))
		}
		return points
	}
	alone, _ := Advice(r)
	var points []string
	if len(r.Causes) > 0 && suggestionFor(r.Causes[0]) != 0 {
		points = append(points, CauseCaption(r.Causes[0]))
	}
	points = append(points, cmp.Or(alone.Finding, alone.Empty))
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
	text := "No chain of changes was found that meets every objective. " + either(len(r.Steps) > 0, "After the nearest, ", "As it is, ") + obstacles(r, missing[0])
	if len(missing) > 1 {
		text += " Also missed: " + few(missing[1:]) + "."
	}
	return text + doubt
}

func obstacles(r *analysis.AdviseResult, group string) string {
	const most, smallest = 3, 0.05 // lines are named, each with at least that share
	g := r.End.Users[group]
	text := fmt.Sprintf("the %s for %s is %s a year, where %s is allowed.", LossOf(g).Noun(), group, say.Downtime(g.BadShare()), say.Downtime(1-g.Objective.Availability))
	if g.Objective.Availability == 0 {
		text = "requests of " + group + " are too slow, or fail, with nothing down."
	}
	var lines []string
	for _, d := range r.Obstacles {
		if d.User != group || len(lines) == most || d.Share < smallest*g.BadShare() && len(lines) > 0 {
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
	if s.Application || slices.ContainsFunc(s.Added, func(part model.Ref) bool { return part.Kind != model.KindConnector }) {
		text += partsText("; adds ", s.Added)
	}
	if len(s.Removed) > 1 || len(s.Moved) > 0 {
		text += partsText("; removes ", s.Removed)
	}
	return text
}

// partsText names the parts, if there are any, but only counts connectors, and services where there are several.
func partsText(verb string, parts []model.Ref) string {
	var names, services []string
	connectors := 0
	for _, part := range parts {
		switch part.Kind {
		case model.KindConnector:
			connectors++
		case model.KindService:
			services = append(services, part.Name)
		default:
			names = append(names, part.Name)
		}
	}
	if len(services) == 1 {
		names = append(names, "the service "+services[0])
	} else if len(services) > 1 {
		names = append(names, say.Counted(len(services), "service"))
	}
	if connectors > 0 {
		names = append(names, say.Counted(connectors, "connector"))
	}
	if len(names) == 0 {
		return ""
	}
	last := len(names) - 1
	return verb + strings.Join(names[:last], ", ") + either(last > 0, " and ", "") + names[last]
}
