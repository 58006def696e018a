package table

import (
	"slices"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

const (
	availabilityHelp = "The share of a group's requests that succeed."
	coverageHelp     = "Coverage is the share that the management saves, of the disturbances that perfect knowledge would survive."
	failoversHelp    = "A failover is a failure that loses some requests until the caller has heard of it and switched."
	outagesHelp      = "An outage is a change from served to unserved, which lasts until something is repaired."
	slowHelp         = "The time a year in which a group is served, but overloaded or over its objective's response time."
	degradedHelp     = "The time a year in which a group is served while something that it calls is missing."
	throughputHelp   = "Throughput is in requests a second, and counts as 0 while a group is unserved."
)

// Groups gives what each user group gets, from the least available. The result
// under perfect knowledge may be nil. An Item is a place in r.Groups.
func Groups(r, perfect *analysis.Result) Table {
	t := Table{Title: "User groups", Empty: noGroups}
	has := measuresOf(r)
	t.Lead = sentences(
		either(has.outages, "Counts and times are for a year.", ""),
		either(has.failovers, failoversHelp, ""),
		either(has.outages, outagesHelp, ""),
		either(has.coverage, coverageHelp, ""))
	managementCosts := perfect != nil && slices.ContainsFunc(r.Groups, func(name string) bool {
		return !sameDowntime(r.Users[name].Unavailability, perfect.Users[name].Unavailability)
	})
	for _, name := range findings.WorstFirst(r) {
		cells := append([]cell{words("Group", name)}, groupCells(r, name, has)...)
		if managementCosts {
			ifPerfect := figure("If perfect", say.Downtime(perfect.Users[name].Unavailability)).help("The downtime a year if every task knew of every failure at once.")
			const afterDowntime = 3
			cells = slices.Insert(cells, afterDowntime, ifPerfect.minor())
		}
		t.add(Row{Item: slices.Index(r.Groups, name)}, cells...)
	}
	return t
}

// measures says which of the optional ones some group has.
type measures struct{ failovers, outages, coverage, slow, degraded, objective, cost bool }

func measuresOf(results ...*analysis.Result) (has measures) {
	for _, r := range results {
		has.cost = has.cost || r.Cost > 0
		for _, g := range r.Users {
			has.failovers = has.failovers || r.Timed && g.Failovers != nil && *g.Failovers > 0
			has.outages = has.outages || r.Timed && g.Outages != nil
			has.coverage = has.coverage || g.Coverage != nil
			has.slow = has.slow || LossOf(g) == DownOrSlow
			has.degraded = has.degraded || g.Degraded > 0
			has.objective = has.objective || g.Objective != nil
		}
	}
	return has
}

// timeCells gives a group's figures that count time.
func timeCells(g analysis.GroupResult, has measures) []cell {
	return []cell{
		figure("Availability", say.Availability(g.Unavailability)).help(availabilityHelp),
		figure("Downtime a year", say.Downtime(g.Unavailability)),
		figure("Failovers", say.Optional(g.Failovers, say.Count)).help("So many a year. " + failoversHelp).when(has.failovers),
		figure("Outages", say.Optional(g.Outages, say.Count)).help("So many a year. " + outagesHelp).when(has.outages),
		figure("Slow time", say.Downtime(g.Slow)).help(slowHelp).when(has.slow),
	}
}

func coverage(g analysis.GroupResult) cell {
	return figure("Coverage", say.Optional(g.Coverage, say.Percent)).help(coverageHelp).minor()
}

func groupCells(r *analysis.Result, name string, has measures) []cell {
	g := r.Users[name]
	return append(timeCells(g, has),
		figure("Degraded", say.Downtime(g.Degraded)).help(degradedHelp).minor().when(has.degraded),
		coverage(g).when(has.coverage),
		figure("Throughput", say.Rate(g.Throughput)).help(throughputHelp).minor().when(solved(r)))
}
