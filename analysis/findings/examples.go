package findings

import (
	"slices"

	"mama/analysis"
	"mama/model"
)

// Pair is a component, and a task that must learn whether it is up.
type Pair struct{ Of, At string }

// FirstChoices pairs each caller that has a choice of servers with the first of them, or with that
// server's processor if only the processor can fail. Pairs that can fail come first. The model may be unfinished.
func FirstChoices(m *model.Model) []Pair {
	isChoice := map[string]bool{}
	for _, name := range m.Choices() {
		isChoice[name] = true
	}
	calls := indexCalls(m)
	var fallible, others []Pair
	seen := map[Pair]bool{}
	for t := range m.Tasks {
		caller := &m.Tasks[t]
		for e := range caller.Entries {
			for _, target := range caller.Dependencies(&caller.Entries[e]) {
				server := calls.firstServer(target)
				if !isChoice[target] || server == nil {
					continue
				}
				component, canFail := failingComponent(m, server)
				pair := Pair{Of: component, At: caller.Name}
				switch {
				case seen[pair]:
				case canFail:
					fallible = append(fallible, pair)
				default:
					others = append(others, pair)
				}
				seen[pair] = true
			}
		}
	}
	return slices.Concat(fallible, others)
}

func failingComponent(m *model.Model, server *model.Task) (name string, canFail bool) {
	if server.Failure.Given() || server.Hang.Given() || len(server.Zones) > 0 {
		return server.Name, true
	}
	if host := model.Find(m.Processors, server.Processor); host != nil && (host.Failure.Given() || host.Hang.Given() || len(host.Zones) > 0) {
		return host.Name, true
	}
	return server.Name, false
}

// CostliestFailover finds the part whose failovers cost a group most. Connectors are passed over,
// since their copies are not simply numbered.
func CostliestFailover(r *analysis.Result, group string) (worst model.Ref, found bool) {
	lost := map[model.Ref]float64{}
	for _, d := range r.Downtime {
		isFailover := d.Cause == analysis.Detection || d.Cause == analysis.SwitchOver
		if d.User != group || !isFailover || d.Part == nil || d.Part.Kind == model.KindConnector {
			continue
		}
		lost[*d.Part] += d.Share
		if Descending(lost[*d.Part], lost[worst]) < 0 {
			worst = *d.Part
			found = true
		}
	}
	return worst, found
}
