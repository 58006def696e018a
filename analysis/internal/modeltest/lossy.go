package modeltest

import (
	"math/rand/v2"
	"slices"

	"mama/model"
)

// Lossy is a [Fleet] with rare calls and sends, hangs that some watches miss, retries and patience.
func Lossy(seed uint64) *model.Model {
	m := Fleet(seed)
	f := fleet{tangle{Builder: &Builder{Model: m}, Rand: rand.New(rand.NewPCG(seed, 2))}}
	for t := range m.Tasks {
		task := &m.Tasks[t]
		f.perhapsHang(&task.Failure, &task.Hang)
		e := &task.Entries[0]
		for c := range e.Calls {
			e.Calls[c].Mean = model.NumberOf(pick(f.tangle, 0.02, 0.45, 0.5, 0.95, 1, 1, 3))
		}
		if last := len(e.Calls) - 1; last > 0 && f.IntN(4) == 0 {
			e.Sends = e.Calls[last:]
			e.Calls = e.Calls[:last]
		}
	}
	a := &m.Architectures[0]
	f.perhapsHang(&m.Processors[1].Failure, &m.Processors[1].Hang)
	f.perhapsHang(&a.Agents[0].Failure, &a.Agents[0].Hang)
	for i := range a.Connectors {
		if a.Connectors[i].Type.Watches() {
			a.Connectors[i].Hang = pick(f.tangle, model.Number{}, f.seconds(15, 70), model.Number{Text: model.Never})
		}
	}
	for i := range m.Services {
		s := &m.Services[i]
		s.Patience = f.seconds(0, 0, 0, 4, 30)
		if s.IsPool() {
			s.Retries = model.Retries{Times: model.NumberOf(float64(f.IntN(3))), Hangs: f.IntN(4) == 0}
		}
	}
	status := slices.IndexFunc(a.Connectors, func(c model.Connector) bool { return c.From == "agent" })
	a.Connectors[status].Withdraws = f.IntN(2) == 0
	return m
}

// perhapsHang makes a hang of some failures, so that no more parts can fail than before.
func (f fleet) perhapsHang(failure, hang *model.Failure) {
	if f.IntN(2) == 0 {
		*hang = *failure
		*failure = model.Failure{}
	}
}

// Planned is a [Lossy] model in which the nodes, one task or the managers have planned stops.
func Planned(seed uint64) *model.Model {
	m := Lossy(seed)
	f := fleet{tangle{Builder: &Builder{Model: m}, Rand: rand.New(rand.NewPCG(seed, 3))}}
	for _, planned := range []*model.Maintenance{&m.Tasks[f.IntN(2)].Maintenance, pick(f.tangle, &m.Processors[1].Maintenance, &m.Architectures[0].Managers[0].Maintenance)} {
		*planned = model.Maintenance{Every: f.seconds(1e5, 6e5), Takes: f.seconds(20, 600)}
	}
	return m
}

// Crowded is a [Planned] model with several times the copies, in which every part can crash and hang.
func Crowded(seed uint64) *model.Model {
	m := Planned(seed)
	f := fleet{tangle{Builder: &Builder{Model: m}, Rand: rand.New(rand.NewPCG(seed, 4))}}
	often := func() model.Failure { return model.Failure{MTTF: f.seconds(2e5, 2e6), MTTR: f.seconds(120, 600)} }
	node := &m.Processors[1]
	node.Replicas = model.NumberOf(float64(4 + f.IntN(4)))
	node.Failure = often()
	a := &m.Architectures[0]
	a.Agents[0].Failure = often()
	a.Managers[0].Failure = often()
	for t := range m.Tasks {
		task := &m.Tasks[t]
		if task.Users.Given() {
			continue
		}
		task.Replicas = model.NumberOf(float64(3 + f.IntN(8)))
		task.Failure = pick(f.tangle, often(), often(), model.Failure{})
		task.Hang = pick(f.tangle, often(), model.Failure{})
	}
	if f.IntN(3) == 0 {
		a.Silence = model.Silence{Every: model.Stay}
	}
	f.rewire(pick(f.tangle, "", "agent", "proxy", "proxy"))
	if f.IntN(4) == 0 {
		a.Connectors[f.IntN(len(a.Connectors))].Failure = often()
	}
	return m
}

// rewire has news come to the tasks on the nodes by way of an agent there: the one that watches them, or one of its own.
func (f fleet) rewire(relay string) {
	a := &f.Architectures[0]
	if relay == "" {
		return
	}
	if relay != a.Agents[0].Name {
		a.Agents = append(a.Agents, model.ManagementTask{Name: relay, Processor: "node", Failure: a.Agents[0].Failure})
	}
	for i := range a.Connectors {
		if c := &a.Connectors[i]; c.Type == model.Notify && f.Task(c.To).Processor == "node" {
			c.From = relay
			c.Local = true
		}
	}
	a.Connectors = append(a.Connectors, model.Connector{Name: "onward", Type: model.Notify, From: "control", To: relay, Delay: f.seconds(1, 10)})
}
