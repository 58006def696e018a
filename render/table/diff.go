package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/model/diff"
	"mama/render/say"
)

// trendOrder puts the bad news first.
var trendOrder = []analysis.Trend{analysis.Worse, analysis.Better, analysis.GroupCame, analysis.GroupWent, analysis.WithinNoise, analysis.Same}

func byTrend(r *analysis.DiffResult) []string {
	rank := func(name string) int { return slices.Index(trendOrder, r.Users[name].Trend) }
	rise := func(name string) float64 {
		if g := r.Users[name]; g.Old != nil && g.New != nil {
			return math.Abs(g.New.BadShare() - g.Old.BadShare())
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(r.Groups), func(a, b string) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(rise(b), rise(a)))
	})
}

// DiffGroups gives each group before and after, the worst news first. An Item is a place in r.Groups.
func DiffGroups(r *analysis.DiffResult) Table {
	t := Table{Title: "User groups", Empty: noGroups, Notes: r.Notes, Finding: diffFinding(r), Lead: diffTotals(r)}
	has := measuresOf(r.Old.Result, r.New.Result)
	downtime := func(g *analysis.GroupResult) string { return say.Downtime(g.Unavailability) }
	slow := func(g *analysis.GroupResult) string { return say.Downtime(g.Slow) }
	objective := func(g *analysis.GroupResult) string {
		text, _ := verdict(findings.StandingOf(g.Objective))
		return text
	}
	const mostRows = 12 // beyond which the groups that are as they were are only counted
	for i, name := range byTrend(r) {
		g := r.Users[name]
		if g.Trend == analysis.Same && i > 0 && len(r.Groups) > mostRows && objective(g.Old) == objective(g.New) {
			continue
		}
		trend, tone := trendWords(g)
		t.add(Row{Item: slices.Index(r.Groups, name), Tone: tone},
			words("Group", name),
			figure("Downtime a year, before", ifPresent(g.Old, downtime)),
			figure("After", ifPresent(g.New, downtime)),
			figure("Slow", fromTo(ifPresent(g.Old, slow), ifPresent(g.New, slow))).help(slowHelp).when(has.slow),
			words("Objective", fromTo(ifPresent(g.Old, objective), ifPresent(g.New, objective))).when(has.objective),
			words("Change", trend))
	}
	if unlisted := len(r.Groups) - len(t.Rows); unlisted > 0 {
		t.Lead = strings.TrimSpace(fmt.Sprintf("Nothing changes for %s. %s", say.Counted(unlisted, "other group"), t.Lead))
	}
	return t
}

func ifPresent(g *analysis.GroupResult, write func(*analysis.GroupResult) string) string {
	if g == nil {
		return say.None
	}
	return write(g)
}

func fromTo(before, after string) string { return either(before == after, after, before+" → "+after) }

// lostTime gives the figure that a group's trend shows in: the time down or slow, or else the downtime.
func lostTime(g analysis.GroupDiff) (noun string, before, after float64) {
	before = g.Old.BadShare()
	after = g.New.BadShare()
	agrees := either(g.Trend == analysis.Worse, after > before, after < before)
	if g.Old.Slow+g.New.Slow > 0 && agrees {
		return "time down or slow", before, after
	}
	return "downtime", g.Old.Unavailability, g.New.Unavailability
}

func trendWords(g analysis.GroupDiff) (string, Tone) {
	switch g.Trend {
	case analysis.Worse:
		return "worse" + growth(g), Bad
	case analysis.Better:
		return "better" + growth(g), Good
	case analysis.WithinNoise:
		return "within the noise of sampling", Plain
	case analysis.Same:
		return "none", Plain
	}
	return "group " + string(g.Trend), Plain
}

// growth gives ", +12.0%" or ", 30 times as much", and nothing for a rise from 0.
func growth(g analysis.GroupDiff) string {
	const inTimesFrom = 3
	_, before, after := lostTime(g)
	switch {
	case before == 0:
		return ""
	case after >= inTimesFrom*before:
		return ", " + say.Count(after/before) + " times as much"
	}
	return either(after > before, ", +", ", -") + say.Percent(math.Abs(after/before-1))
}

// DiffOfGroup words how a group that is better or worse has fared.
func DiffOfGroup(r *analysis.DiffResult, name string) string {
	noun, before, after := lostTime(r.Users[name])
	return fmt.Sprintf("The %s of %s %s from %s to %s a year.", noun, name, either(after > before, "rises", "falls"), say.Downtime(before), say.Downtime(after))
}

func diffFinding(r *analysis.DiffResult) string {
	if len(r.Groups) == 0 {
		return ""
	}
	groups := byTrend(r)
	first := r.Users[groups[0]].Trend
	alike := slices.DeleteFunc(slices.Clone(groups), func(name string) bool { return r.Users[name].Trend != first })
	switch first {
	case analysis.Worse, analysis.Better:
		others := either(len(alike) > 1, fmt.Sprintf(" In all, %d groups are %s off.", len(alike), first), "")
		return DiffOfGroup(r, groups[0]) + others
	case analysis.Same:
		return "No group's downtime changes."
	case analysis.WithinNoise:
		return "No group's downtime changes by more than the noise of sampling."
	}
	return fmt.Sprintf("The user groups are not the same: %s %s %s.", few(alike), either(len(alike) > 1, "were", "was"), first)
}

// diffTotals gives the cost and the reward, where the models have them.
func diffTotals(r *analysis.DiffResult) string {
	total := func(noun, before, after string) string {
		return either(before == after, "The "+noun+" stays "+after+".", "The "+noun+" goes from "+before+" to "+after+".")
	}
	var sentences []string
	if r.Old.Cost+r.New.Cost > 0 {
		sentences = append(sentences, total("cost", cost(r.Old.Cost), cost(r.New.Cost)))
	}
	if solved(r.New.Result) && len(r.Groups) > 0 {
		sentences = append(sentences, total("expected reward", say.Rate(r.Old.Reward.Expected), say.Rate(r.New.Reward.Expected)))
	}
	return strings.Join(sentences, " ")
}

// DiffSinglePoints lists the single points of failure that came, and then those that went.
func DiffSinglePoints(r *analysis.DiffResult) Table {
	t := Table{Title: "Single points of failure"}
	list := func(tone Tone, format string, parts func(analysis.GroupDiff) []model.Ref) {
		var names []string
		stopped := map[string][]string{}
		for _, group := range r.Groups {
			for _, part := range parts(r.Users[group]) {
				if stopped[part.Name] == nil {
					names = append(names, part.Name)
				}
				stopped[part.Name] = append(stopped[part.Name], group)
			}
		}
		for _, name := range names {
			t.addSentence(tone, fmt.Sprintf(format, name, few(stopped[name])))
		}
	}
	list(Bad, "New: one failure of %s now stops %s.", func(g analysis.GroupDiff) []model.Ref { return g.SinglePointsAdded })
	list(Good, "Gone: one failure of %s no longer stops %s.", func(g analysis.GroupDiff) []model.Ref { return g.SinglePointsRemoved })
	return t
}

// DiffChanges lists what has changed in the model. An Item is a place in r.Changes.
func DiffChanges(r *analysis.DiffResult) Table {
	t := Table{Title: "Changes to the model", Empty: "The two models mean the same."}
	// In an imported model one more replica shifts every later task along the nodes.
	const mostShifts = 2
	isShift := func(c diff.Change) bool { return c.Key == "offset" }
	var shifted []string
	for _, change := range r.Changes {
		if isShift(change) {
			shifted = append(shifted, change.Thing.Name)
		}
	}
	for i, change := range r.Changes {
		if len(shifted) <= mostShifts || !isShift(change) {
			t.add(Row{Item: i}, words("", change.Description))
		}
	}
	if len(shifted) > mostShifts {
		t.addSentence(Plain, "Moves "+few(shifted)+" to other copies of their processors.")
	}
	return t
}

// MissedObjectives words each objective that is missed in the long run.
func MissedObjectives(r *analysis.Result) (sentences []string) {
	for _, name := range findings.WithObjectives(r) {
		if v := r.Users[name].Objective; !v.Met {
			sentences = append(sentences, objectiveFinding(r, []string{name}))
		}
	}
	return sentences
}
