package analysis

import (
	"slices"

	"mama/analysis/internal/explain"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/analysis/internal/wiring"
)

// Obstacle says why a group is unserved even with nothing down.
type Obstacle struct {
	User   string `json:"user"`
	Reason string `json:"reason"`
	// Remedies are phrases such as "set silence: stay for database". Any one of them would do for its service.
	Remedies []string `json:"remedies"`
}

// obstaclesOf explains the groups that a result leaves unserved from the start.
func obstaclesOf(sys *system.System, r *Result) (obstacles []Obstacle) {
	// A group that is unserved with nothing down is so for much of the time, unless nearly everything fails.
	const suspicious = 0.25
	suspects := slices.DeleteFunc(sys.GroupsAsDeclared(), func(g int) bool { return r.Users[sys.Groups[g].Name].Unserved < suspicious })
	if len(suspects) == 0 {
		return nil
	}
	scene := rules.SceneFor(sys)
	scene.Play([][]int{nil}, func(states []rules.State) {
		obstacles = nil
		story := explain.New(states[0], nil, requests.NewTracker(scene))
		for _, g := range suspects {
			if !states[0].Served(g) {
				_, reason := story.Outage(g)
				obstacles = append(obstacles, Obstacle{User: sys.Groups[g].Name, Reason: reason, Remedies: remediesFor(sys, g)})
			}
		}
	})
	return obstacles
}

func remediesFor(sys *system.System, group int) []string {
	const mostServices = 3
	reached := map[string]bool{}
	sys.Walk(sys.Roots([]int{group}), func(c int) []system.Node {
		reached[sys.Choices[c].Service] = true
		return sys.EveryMember(c)
	}, func(int) {})
	remedies := []string{}
	graph := wiring.NewGraph(sys)
	for _, need := range wiring.Needs(sys) {
		if !reached[need.Service] || !needsNewsAtRest(need) || len(remedies) >= 2*mostServices {
			continue
		}
		if unheard, connectors := graph.Gap(need); len(unheard) > 0 {
			remedies = append(remedies, remediesOf(need, connectors)...)
		}
	}
	return remedies
}
