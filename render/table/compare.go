package table

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/render/say"
)

const ofPerfectHelp = "The share of the reward that would be earned if every task knew of every failure at once."

// shareOfPerfect gives no figure above 100%, which would read as praise of an architecture that leaves a group
// unserved. The comparison has a note that explains it.
func shareOfPerfect(r, perfect *analysis.Result) string {
	if perfect.Reward.Expected <= 0 || r.Reward.Expected > perfect.Reward.Expected*(1+1e-9) {
		return say.None
	}
	return say.Percent(min(r.Reward.Expected/perfect.Reward.Expected, 1))
}

// Architectures sets every architecture beside perfect knowledge. Downtime is that of the
// named group or, for "", of each one's least available. An Item is a place in c.Architectures.
func Architectures(c *analysis.CompareResult, group string) Table {
	perfect := c.Architectures[0].Result
	t := Table{Title: "Architectures", Empty: noGroups}
	if len(perfect.Groups) == 0 {
		return t
	}
	rare, has := perfect.Rare() || c.Measure == analysis.ByBadTime, measuresCompared(c)
	t.Lead, t.Finding = Losses(c, ""), bestArchitecture(c, group)
	for i, a := range c.Architectures {
		name := cmp.Or(group, WorstFirst(a.Result)[0])
		g := a.Users[name]
		var downtime []cell
		if rare || group != "" {
			downtime = append([]cell{words("Group", name).help("The least available.").when(group == "" && len(a.Groups) > 1).minor()}, timeCells(g, has)...)
		}
		objectives, _ := overallVerdict(a.Result)
		reward := []cell{
			figure("Reward", say.Rate(a.Reward.Expected)).when(solved(perfect)),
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
				coverage(g).when(group != ""),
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
	perfect, own := c.Architectures[0].Result, c.Architectures[0]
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
		worst := WorstFirst(own.Result)[0]
		g := perfect.Users[worst]
		text := fmt.Sprintf("Even with perfect knowledge, %s is down for %s a year%s.", worst, say.Downtime(g.Unavailability), either(g.Slow > 0, ", and slow for "+say.Downtime(g.Slow), ""))
		return text + either(managed, fmt.Sprintf(" Under %s it is down for %s.", architecture, say.Downtime(own.Users[worst].Unavailability)), "")
	}
	text := fmt.Sprintf("With nothing down the reward is %s. The application's own failures lose %s of that, even with perfect knowledge.",
		say.Rate(c.Ideal), say.Rate(c.ApplicationLoss))
	if managed && own.ManagementLoss > 0 {
		text += fmt.Sprintf(" Failures and gaps in the management lose a further %s, which leaves %s.", say.Rate(own.ManagementLoss), say.Rate(own.Reward.Expected))
	}
	return text
}

func bestArchitecture(c *analysis.CompareResult, group string) string {
	own := c.Architectures[1:]
	if len(own) < 2 {
		return ""
	}
	best := own[slices.IndexFunc(own, func(a analysis.Compared) bool { return a.Architecture == c.Best })]
	lead := fmt.Sprintf("Of the %d architectures, ", len(own))
	switch perfect := c.Architectures[0].Result; {
	case c.Measure == analysis.ByBadTime:
		badTime := func(a analysis.Compared) float64 {
			most := 0.0
			for _, name := range either(group == "", a.Groups, []string{group}) {
				most = max(most, a.Users[name].BadShare())
			}
			return most
		}
		if group != "" {
			best = slices.MinFunc(own, func(a, b analysis.Compared) int { return cmp.Compare(float32(badTime(a)), float32(badTime(b))) })
		}
		return lead + fmt.Sprintf("%s has the least %s: %s a year.", best.Architecture, either(measuresCompared(c).slow, "time down or slow", "downtime"), say.Downtime(badTime(best)))
	case solved(perfect):
		return lead + fmt.Sprintf("%s earns the most: %s.", best.Architecture, say.Rate(best.Reward.Expected))
	}
	return lead + fmt.Sprintf("%s is best: it serves nobody for %s of the time.", best.Architecture, say.Percent(best.Failed))
}

// GroupsCompared gives what each group gets under each architecture, from the least available group.
func GroupsCompared(c *analysis.CompareResult) Table {
	t := Table{Title: "User groups"}
	has := measuresCompared(c)
	for _, name := range WorstFirst(c.Architectures[min(1, len(c.Architectures)-1)].Result) {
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
