package wiring

import (
	"mama/model"
)

// likes is how each kind of new part fails: as most of its like do.
type likes struct {
	processor, agent, manager model.Failure
	connector                 map[model.ConnectorType]model.Failure
}

// likesIn looks at the given architectures or, for a kind that they lack, at the
// nearest kind and then at the application.
func likesIn(m *model.Model, architectures ...model.Architecture) likes {
	var appProcessors, appTasks, processors, agents, managers, connectors poll
	byType := map[model.ConnectorType]*poll{model.AliveWatch: {}, model.StatusWatch: {}, model.Notify: {}}
	for _, p := range m.Processors {
		if p.Failure.Given() {
			appProcessors.vote(p.Failure)
		}
	}
	for i := range m.Tasks {
		if f := m.Tasks[i].Failure; f.Given() {
			appTasks.vote(f)
		}
	}
	for _, a := range architectures {
		for _, p := range a.Processors {
			processors.vote(p.Failure)
		}
		for _, t := range a.Agents {
			agents.vote(t.Failure)
		}
		for _, t := range a.Managers {
			managers.vote(t.Failure)
		}
		for _, c := range a.Connectors {
			connectors.vote(c.Failure)
			if typed := byType[c.Type]; typed != nil {
				typed.vote(c.Failure)
			}
		}
	}
	l := likes{
		processor: winner(processors, appProcessors),
		agent:     winner(agents, managers, appTasks),
		manager:   winner(managers, agents, appTasks),
		connector: map[model.ConnectorType]model.Failure{},
	}
	for kind, typed := range byType {
		l.connector[kind] = winner(*typed, connectors)
	}
	return l
}

// poll finds the commonest failure. Of two as common, the first to get there wins.
type poll struct {
	votes  map[model.Failure]int
	leader model.Failure
}

func (p *poll) vote(f model.Failure) {
	if p.votes == nil {
		p.votes = map[model.Failure]int{}
	}
	p.votes[f]++
	if p.votes[f] > p.votes[p.leader] {
		p.leader = f
	}
}

// winner returns the leader of the first poll that had any votes.
func winner(polls ...poll) model.Failure {
	for _, p := range polls {
		if p.votes != nil {
			return p.leader
		}
	}
	return model.Failure{}
}
