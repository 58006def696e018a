package wiring

import "mama/model"

// usualFailures is how each kind of new part fails: as most parts of that kind do.
type usualFailures struct {
	processor, agent, manager model.Failure
	connector                 map[model.ConnectorType]model.Failure
}

// usualFailuresIn looks at the given architectures or, for a kind that they lack, at the
// nearest kind and then at the application.
func usualFailuresIn(m *model.Model, architectures ...model.Architecture) usualFailures {
	var appProcessors, appTasks, processors, agents, managers, connectors tally
	byType := map[model.ConnectorType]*tally{model.AliveWatch: {}, model.StatusWatch: {}, model.Notify: {}}
	for _, p := range m.Processors {
		if p.Failure.Given() {
			appProcessors.add(p.Failure)
		}
	}
	for i := range m.Tasks {
		if f := m.Tasks[i].Failure; f.Given() {
			appTasks.add(f)
		}
	}
	for _, a := range architectures {
		for _, p := range a.Processors {
			processors.add(p.Failure)
		}
		for _, t := range a.Agents {
			agents.add(t.Failure)
		}
		for _, t := range a.Managers {
			managers.add(t.Failure)
		}
		for _, c := range a.Connectors {
			connectors.add(c.Failure)
			if typed := byType[c.Type]; typed != nil {
				typed.add(c.Failure)
			}
		}
	}
	usual := usualFailures{
		processor: commonest(processors, appProcessors),
		agent:     commonest(agents, managers, appTasks),
		manager:   commonest(managers, agents, appTasks),
		connector: map[model.ConnectorType]model.Failure{},
	}
	for kind, typed := range byType {
		usual.connector[kind] = commonest(*typed, connectors)
	}
	return usual
}

// tally finds the commonest failure. Of two as common, it keeps the first to get there.
type tally struct {
	counts map[model.Failure]int
	mode   model.Failure
}

func (t *tally) add(f model.Failure) {
	if t.counts == nil {
		t.counts = map[model.Failure]int{}
	}
	t.counts[f]++
	if t.counts[f] > t.counts[t.mode] {
		t.mode = f
	}
}

// commonest returns the mode of the first tally that counted anything.
func commonest(tallies ...tally) model.Failure {
	for _, t := range tallies {
		if t.counts != nil {
			return t.mode
		}
	}
	return model.Failure{}
}

// usualDelays holds the longest delay of an architecture's connectors of each sort, so
// that a new one never seems good only because it was given none.
type usualDelays map[delayKey]model.Number

// delayKey is a sort of connector: one type, from one part, one kind of part, or any.
type delayKey struct {
	kind     model.ConnectorType
	fromKind model.Kind
	from     string
}

// delayKeys lists the sorts that a connector belongs to, narrowest first.
func delayKeys(kind model.ConnectorType, from model.Ref) []delayKey {
	return []delayKey{
		{kind: kind, fromKind: from.Kind, from: from.Name},
		{kind: kind, fromKind: from.Kind},
		{kind: kind},
	}
}

func (u usualDelays) add(kind model.ConnectorType, from model.Ref, delay model.Number) {
	for _, key := range delayKeys(kind, from) {
		if longest, found := u[key]; !found || delay.Value > longest.Value {
			u[key] = delay
		}
	}
}

// of gives the delay for a new connector.
func (u usualDelays) of(kind model.ConnectorType, from model.Ref) model.Number {
	for _, key := range delayKeys(kind, from) {
		if delay, found := u[key]; found {
			return delay
		}
	}
	return model.Number{}
}

// has reports whether any connector of a type starts at a kind of part.
func (u usualDelays) has(kind model.ConnectorType, from model.Kind) bool {
	_, found := u[delayKey{kind: kind, fromKind: from}]
	return found
}
