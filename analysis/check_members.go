package analysis

import (
	"fmt"
	"slices"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// limpingMembers warns, once for each service, where one failure would leave a member in use
// although it fails over half its requests, and another does better.
func limpingMembers(sys *system.System) (problems model.Problems) {
	if !sys.Degrades {
		return nil
	}
	scene := rules.SceneFor(sys.Perfected())
	tracker := requests.NewTracker(scene)
	seen := make([]bool, sys.Stems)
	for c := range sys.Choices {
		choice := &sys.Choices[c]
		// Copies of one entry have the same calls, so none does better than another.
		if seen[choice.Stem] || len(choice.Spans) < 2 {
			continue
		}
		seen[choice.Stem] = true
		members := sys.Specimens(c)
		for _, part := range behindOccasionalCalls(sys, members) {
			var worst system.Node
			var most, least float64
			scene.Play([][]int{{part}}, func(states []rules.State) { worst, most, least = spreadOfShares(tracker, states[0], members) })
			if most > 0.5 && least < most {
				problems = append(problems, limpingWarning(sys, choice.Service, worst, part, most))
				break
			}
		}
	}
	return problems
}

// behindOccasionalCalls lists the components that can fail, and that some members reach by a call that not every request makes.
func behindOccasionalCalls(sys *system.System, members []system.Node) (components []int) {
	var targets []system.Node
	sys.WalkCalls(members, sys.Specimens, func(entry int) []system.Node {
		e := &sys.Entries[entry]
		targets = append(targets, e.Awaited[len(e.Required):]...)
		return e.Required
	})
	sys.WalkCalls(targets, sys.Specimens, func(entry int) []system.Node {
		for _, c := range sys.Components(entry) {
			if sys.Parts[c].NeedsWatching() && sys.Parts[c].Copy == 0 && !slices.Contains(components, c) {
				components = append(components, c)
			}
		}
		return sys.Entries[entry].Awaited
	})
	return components
}

// spreadOfShares finds, among the members that work, the one that fails most requests, and the most and the least that any fails.
func spreadOfShares(tracker *requests.Tracker, state rules.State, members []system.Node) (worst system.Node, most, least float64) {
	least = 1
	for _, member := range members {
		if !state.Works(member) {
			continue
		}
		failing := tracker.Failing(state, member)
		least = min(least, failing)
		if failing > most {
			worst = member
			most = failing
		}
	}
	return worst, most, least
}

func limpingWarning(sys *system.System, service string, member system.Node, down int, failing float64) model.Problem {
	p := sys.Source.ProblemAt(fmt.Sprintf(
		"while %s is down, %s fails %s of its requests, and %s would go on using it, since only a member that fails nine in ten counts as down; "+
			"if it should be given up, make that call required, with a mean of 1",
		sys.Parts[down].Name, sys.Name(member), prose.Share(failing), service,
	), "services", service)
	p.Warning = true
	return p
}
