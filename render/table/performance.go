package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"mama/analysis"
	"mama/render/say"
)

const utilizationHelp = "The busy share of its threads or cores."

// utilization has no more digits near 100%, unlike an availability.
func utilization(share *float64) cell {
	return figure("Utilization", say.Optional(share, func(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) })).help(utilizationHelp)
}

// Performance gives how one configuration runs: its groups, and its tasks and processors from the busiest.
func Performance(p *analysis.Performance) (groups, loads Table) {
	groups = Table{Title: "Performance"}
	for i, g := range p.Users {
		groups.add(Row{Item: i, Tone: either(g.Overloaded, Bad, Plain)},
			words("Group", g.Name), figure("Throughput", say.Rate(g.Throughput)), figure("Response", response(g.Response, g.Overloaded)).help("The mean."),
			percentiles(g.Percentiles, nil)[2].minor())
	}
	loads = Table{Title: "Busiest tasks and processors", Notes: p.Notes}
	all := slices.Concat(p.Tasks, p.Processors)
	saturation := func(l analysis.Load) float64 { return *cmp.Or(l.Saturation, new(-1.0)) }
	slices.SortStableFunc(all, func(a, b analysis.Load) int { return cmp.Compare(saturation(b), saturation(a)) })
	for _, l := range all {
		loads.add(Row{Item: noItem}, words("Part", l.Part.Name), words("Kind", string(l.Part.Kind)).minor(),
			figure("Busy", either(l.Overloaded, overloaded, say.Figure(l.Utilization))).help("The mean number of busy threads or cores."), utilization(l.Saturation))
	}
	loads.foldCopies()
	if b := p.Bottleneck; b != nil {
		const limiting = 0.5 // a part that is idle for longer limits nothing yet
		role := either(saturation(*b) >= limiting, "bottleneck", "busiest part")
		loads.Finding = fmt.Sprintf("The %s is the %s %s, which is %s busy.", role, b.Part.Kind, b.Part.Name, utilization(b.Saturation).text)
	}
	return groups, loads
}

// Network gives a solved network's users, tasks, entries and processors, each in the order of their names.
func Network(r *analysis.SolveResult) []Table {
	throughput := func(x, halfWidth float64) cell { return figure("Requests/s", say.Figure(x)+margin(x, halfWidth)) }
	users := byName("Users", "Group", r.Users, func(g analysis.GroupLoad) []cell {
		return append([]cell{throughput(g.Throughput, g.HalfWidth), meanResponse(g.Response, g.ResponseHalfWidth, g.Overloaded)}, percentiles(g.Percentiles, g.PercentileHalfWidths)...)
	})
	tasks := byName("Tasks", "Task", r.Tasks, func(t analysis.Load) []cell {
		return []cell{throughput(t.Throughput, t.HalfWidth), figure("Busy threads", either(t.Overloaded, overloaded, say.Figure(t.Utilization))), utilization(t.Saturation)}
	})
	entries := byName("Entries", "Entry", r.Entries, func(e analysis.EntryLoad) []cell {
		return []cell{
			words("Task", e.Task), throughput(e.Throughput, e.HalfWidth),
			figure("Service", response(e.Service, e.Overloaded)), meanResponse(e.Response, e.ResponseHalfWidth, e.Overloaded),
		}
	})
	processors := byName("Processors", "Processor", r.Processors, func(c analysis.ProcessorLoad) []cell {
		return []cell{figure("Busy cores", say.Figure(c.Utilization)+margin(c.Utilization, c.HalfWidth)), utilization(c.Saturation)}
	})
	processors.Finding = "Method: " + either(r.Solver == analysis.Simulate, "simulation, with 95% intervals", r.Method) + "."
	if r.Bottleneck != "" {
		processors.Finding += " The bottleneck is " + r.Bottleneck + "."
	}
	tasks.foldCopies()
	processors.foldCopies()
	processors.Notes = r.Notes
	return []Table{users, tasks, entries, processors}
}

func byName[T any](title, heading string, items map[string]T, cells func(T) []cell) Table {
	t := Table{Title: title}
	for _, name := range slices.Sorted(maps.Keys(items)) {
		t.add(Row{Item: noItem}, append([]cell{words(heading, name)}, cells(items[name])...)...)
	}
	return t
}

func meanResponse(seconds *float64, halfWidth float64, endless bool) cell {
	return figure("Response", response(seconds, endless)+margin(*cmp.Or(seconds, new(0.0)), halfWidth))
}

// percentiles gives the 50th, 95th and 99th. Either argument may be nil.
func percentiles(times, halfWidths *analysis.Percentiles) []cell {
	p := cmp.Or(times, &analysis.Percentiles{})
	h := cmp.Or(halfWidths, &analysis.Percentiles{})
	one := func(percent string, seconds, halfWidth float64) cell {
		return figure("p"+percent, either(times == nil, say.None, say.Duration(seconds)+margin(seconds, halfWidth))).
			help("The time within which " + percent + "% of requests are answered.")
	}
	return []cell{one("50", p.P50, h.P50), one("95", p.P95, h.P95), one("99", p.P99, h.P99)}
}
