package table

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

const ofPerfectHelp = "The share of the reward that would be earned if every task knew of every failure at once."

func shareOfPerfect(r, perfect *analysis.Result) string {
	if share, fair := findings.ShareOfPerfect(r, perfect); fair {
		return say.Percent(share)
	}
	return say.None
}

// Architectures sets every architecture beside perfect knowledge. It gives the downtime of the
// named group or, for "", of each one's least available. An Item is a place in c.Architectures.
func Architectures(c *analysis.CompareResult, group string) Table {
	perfect := c.Architectures[0].Result
	t := Table{Title: "Architectures", Empty: noGroups}
	if len(perfect.Groups) == 0 {
		return t
	}
	rare := perfect.Rare() || c.Measure == analysis.ByBadTime
	has := measuresCompared(c)
	t.Lead = Losses(c, "")
	t.Finding = bestArchitecture(c, group)
	for i, a := range c.Architectures {
		name := cmp.Or(group, findings.WorstFirst(a.Result)[0])
		g := a.Users[name]
		var downtime []cell
		if rare || group != "" {
			downtime = append([]cell{words("Group", name).help("The least available.").when(group == "" && len(a.Groups) > 1).minor()}, timeCells(g, has)...)
		}
		objectives, _ := overallVerdict(a.Result)
		reward := []cell{
			figure("Reward", say.Rate(a.Reward.Expected)).minorIf(rare).when(solved(perfect)),
			figure("Of perfect", shareOfPerfect(a.Result, perfect)).help(ofPerfectHelp).when(solved(perfect) && !rare),
			figure("Management loses", say.Rate(max(a.ManagementLoss, 0))).minor().when(solved(perfect) && !rare),
			figure("Nobody served", say.Percent(a.Failed)).when(!rare),
		}
		t.add(Row{Item: i}, slices.Concat(
			[]cell{words("Architecture", a.Architecture)},
			either(rare, slices.Concat(downtime, reward), slices.Concat(reward, downtime)),
			[]cell{
				words("Objectives", objectives).when(has.objective),
				figure("Cost", cost(a.Cost)).help(costHelp).when(has.cost),
				coverage(g).when(group != "" && has.coverage),
				count("Parts", a.Management.Total-a.Management.Connectors).help("The processors, agents and managers that it adds. A replicated part counts once.").minor(),
				count("Connectors", a.Management.Connectors).minor(),
			})...)
		for _, note := range a.Notes {
			common := !slices.ContainsFunc(c.Architectures, func(other analysis.Compared) bool { return !slices.Contains(other.Notes, note) })
			if !common || i == 0 {
				t.Notes = append(t.Notes, either(common, "", "Under "+a.Architecture+": ")+note)
			}
		}
	}
	return t
}

// Losses says where the reward or the uptime goes: to the application's own
// failures and, unless its name is empty, to one architecture's management.
func Losses(c *analysis.CompareResult, architecture string) string {
	perfect := c.Architectures[0].Result
	own := c.Architectures[0]
	for _, a := range c.Architectures {
		if a.Architecture == architecture {
			own = a
		}
	}
	managed := own.Result != perfect
	switch {
	case len(perfect.Groups) == 0:
		return ""
	case perfect.Rare() || !solved(perfect):
		worst := findings.WorstFirst(own.Result)[0]
		return lossesOfTime(worst, perfect.Users[worst], own.Users[worst], managed)
	}
	text := fmt.Sprintf("With nothing down the reward is %s. The application's own failures lose %s of that, even with perfect knowledge.",
		say.Rate(c.Ideal), say.Rate(c.ApplicationLoss))
	if managed && own.ManagementLoss > 0 {
		text += fmt.Sprintf(" Failures and gaps in the management lose a further %s, which leaves %s.", say.Rate(own.ManagementLoss), say.Rate(own.Reward.Expected))
	}
	return text
}

func lossesOfTime(group string, perfect, own analysis.GroupResult, managed bool) string {
	const ifPerfect = "If every task knew of every failure at once, "
	if managed && sameDowntime(own.BadShare(), perfect.BadShare()) {
		return "Better news of failures would save nothing: with perfect knowledge, downtime for " + group + " would be the same."
	}
	slow := either(LossOf(perfect) == DownOrSlow, ", and slow time "+say.Downtime(perfect.Slow), "")
	text := ifPerfect + fmt.Sprintf("downtime for %s would be %s a year%s.", group, say.Downtime(perfect.Unavailability), slow)
	if own.Unavailability > perfect.Unavailability && !sameDowntime(own.Unavailability, perfect.Unavailability) {
		text += " Late and missing news make it " + say.Downtime(own.Unavailability) + "."
	}
	return text
}

func bestArchitecture(c *analysis.CompareResult, group string) string {
	own := c.Architectures[1:]
	if len(own) < 2 {
		return ""
	}
	best := findings.BestArchitecture(c, group)
	lead := fmt.Sprintf("Of the %d architectures, %s ", len(own), best.Architecture)
	switch {
	case c.Measure == analysis.ByBadTime:
		g := best.Users[cmp.Or(group, findings.ByLoss(best.Result)[0])]
		loss := either(measuresCompared(c).slow, DownOrSlow, Down)
		return lead + fmt.Sprintf("has the least %s: %s a year.", loss.Noun(), say.Downtime(g.BadShare()))
	case solved(best.Result):
		return lead + "earns the most: " + say.Rate(best.Reward.Expected) + "."
	}
	return lead + "is best: it serves nobody for " + say.Percent(best.Failed) + " of the time."
}

// GroupsCompared gives what each group gets under each architecture, from the least available group.
func GroupsCompared(c *analysis.CompareResult) Table {
	t := Table{Title: "User groups"}
	has := measuresCompared(c)
	for _, name := range findings.WorstFirst(c.Architectures[min(1, len(c.Architectures)-1)].Result) {
		for i, a := range c.Architectures {
			t.add(Row{Item: i}, append([]cell{words("Group", either(i == 0, name, "")), words("Architecture", a.Architecture)}, groupCells(a.Result, name, has)...)...)
		}
	}
	return t
}

func measuresCompared(c *analysis.CompareResult) measures {
	var results []*analysis.Result
	for _, a := range c.Architectures {
		results = append(results, a.Result)
	}
	return measuresOf(results...)
}
