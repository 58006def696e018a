package modeltest

import (
	"fmt"
	"math/rand/v2"

	"mama/model"
)

// Fleet makes a small random model with replicas, pools, nested and optional
// services, a quorum, every policy on silence, and delays. At most 10 of its parts
// fail, all of them timed, and nothing in it queues.
func Fleet(seed uint64) *model.Model {
	f := fleet{tangle{Builder: newBuilder(0), Rand: rand.New(rand.NewPCG(seed, 1))}}
	f.Zones = []model.Zone{{Name: "east"}, {Name: "west"}}
	f.Processors = append(f.Processors,
		model.Processor{Name: "node", Scheduling: model.Infinite, Replicas: model.NumberOf(float64(2 + f.IntN(2))), Spread: pick(f.tangle, nil, []string{"east", "west"})},
		model.Processor{Name: "box", Scheduling: model.Infinite})
	f.addApplication()
	f.addManagement()
	f.addFailures()
	return f.Model
}

type fleet struct{ tangle }

func (f fleet) seconds(choices ...float64) model.Number {
	return model.Number{Text: fmt.Sprint(pick(f.tangle, choices...), "s")}
}

func (f fleet) addApplication() {
	var targets []string
	for layer := range 1 + f.IntN(2) {
		var entries []string
		for i := range 2 {
			e := entry(fmt.Sprint("e", layer, i), 0.1*float64(1+f.IntN(5)), f.some(targets, f.IntN(3))...)
			for c := range e.Calls {
				e.Calls[c].Mean = model.NumberOf(pick(f.tangle, 0.5, 1, 2))
			}
			task := model.Task{Name: fmt.Sprint("T", layer, i), Processor: pick(f.tangle, "node", "node", "box"), Threads: model.Number{Text: "inf"}, Entries: []model.Entry{e}}
			if f.IntN(2) == 0 {
				task.Replicas = model.NumberOf(float64(1 + f.IntN(2)))
			}
			if task.Replicas.Given() && task.Processor == "node" {
				task.Offset = model.NumberOf(float64(f.IntN(3)))
			}
			f.Tasks = append(f.Tasks, task)
			entries = append(entries, e.Name)
		}
		inner := f.addService(fmt.Sprint("inner", layer), entries[:1])
		outer := f.addService(fmt.Sprint("outer", layer), f.some([]string{inner, entries[1]}, 2))
		extra := f.addService(fmt.Sprint("extra", layer), f.some(entries, 1+f.IntN(2)))
		s := &f.Services[len(f.Services)-1]
		if f.IntN(2) == 0 {
			s.Optional = true
			s.Worth = model.NumberOf(0.25)
		}
		targets = []string{entries[0], outer, extra}
	}
	for g := range 1 + f.IntN(2) {
		f.users(fmt.Sprint("U", g), 5, 1, "")
		f.Tasks[len(f.Tasks)-1].Entries[0] = entry(fmt.Sprint("u", g), 0, f.some(targets, 1+f.IntN(2))...)
	}
}

func (f fleet) addService(name string, members []string) string {
	s := model.Service{Name: name, Alternatives: members, Switchover: f.seconds(0, 5, 40)}
	if f.IntN(2) == 0 {
		s.Alternatives = nil
		s.Pool = members
		s.Need = pick(f.tangle, model.Number{}, model.Number{}, model.Number{Text: model.Majority})
	}
	f.Services = append(f.Services, s)
	return name
}

func (f fleet) addManagement() {
	a := &f.Architectures[0]
	a.Processors = []model.Processor{{Name: "ops", Replicas: model.NumberOf(float64(1 + f.IntN(3)))}}
	a.Agents = []model.ManagementTask{{Name: "agent", Processor: "node"}}
	a.Managers = []model.ManagementTask{{Name: "control", Processor: "ops"}}
	if f.IntN(3) > 0 {
		a.Quorums = []model.Quorum{{Name: "raft", Members: []string{"control"}}}
	}
	for _, service := range f.Choices() {
		a.Silence.Services = append(a.Silence.Services, model.ServicePolicy{Service: service, Policy: pick(f.tangle, model.Stop, model.Stay, model.Leave)})
	}
	connect := func(kind model.ConnectorType, from, to string, local bool) {
		f.connect(kind, from, to)
		c := &a.Connectors[len(a.Connectors)-1]
		c.Local = local
		c.Delay = f.seconds(0, 1, 10, 30)
	}
	connect(model.AliveWatch, "node", "control", false)
	connect(model.AliveWatch, "box", "control", false)
	connect(model.StatusWatch, "agent", "control", false)
	for _, t := range f.Tasks {
		if t.Processor == "node" {
			connect(model.AliveWatch, t.Name, "agent", f.IntN(3) > 0)
		} else {
			connect(model.AliveWatch, t.Name, "control", false)
		}
		connect(model.Notify, "control", t.Name, false)
	}
}

func (f fleet) addFailures() {
	const most = 10
	type candidate struct {
		failure *model.Failure
		copies  float64
	}
	a := &f.Architectures[0]
	nodes := f.Processors[1].Replicas.Value
	candidates := []candidate{
		{&f.Zones[0].Failure, 1}, {&f.Processors[1].Failure, nodes}, {&f.Processors[2].Failure, 1},
		{&a.Agents[0].Failure, nodes}, {&a.Managers[0].Failure, a.Processors[0].Replicas.Value},
	}
	for i := range f.Tasks {
		if t := &f.Tasks[i]; t.Processor != "clients" {
			candidates = append(candidates, candidate{&t.Failure, t.Replicas.Or(map[string]float64{"node": nodes, "box": 1}[t.Processor])})
		}
	}
	total := 0.0
	for _, i := range f.Perm(len(candidates)) {
		if c := candidates[i]; total+c.copies <= most {
			total += c.copies
			*c.failure = model.Failure{MTTF: f.seconds(2e4, 2e5, 2e6), MTTR: f.seconds(120, 600, 3600)}
		}
	}
}

// Cluster makes a Kubernetes cluster in three zones, with so many services of three
// replicas each, which one group reaches through a random tree of calls.
func Cluster(services, nodes int, seed uint64) *model.Model {
	return ClusterOf(services, 3, nodes, seed)
}

// ClusterOf is a [Cluster] with any number of replicas.
func ClusterOf(services, replicas, nodes int, seed uint64) *model.Model {
	b := newBuilder(0)
	random := rand.New(rand.NewPCG(seed, 0))
	text := func(s string) model.Number { return model.Number{Text: s} }
	fails := func(mttf, mttr string) model.Failure { return model.Failure{MTTF: text(mttf), MTTR: text(mttr)} }
	zones := []string{"zoneA", "zoneB", "zoneC"}
	a := &b.Architectures[0]
	for _, zone := range zones {
		b.Zones = append(b.Zones, model.Zone{Name: zone, Failure: fails("3y", "3h")})
	}
	b.Processors = append(b.Processors, model.Processor{Name: "edge", Cores: text("4")}, model.Processor{
		Name: "node", Replicas: model.NumberOf(float64(nodes)), Cores: text("4"), Scheduling: model.Sharing, Spread: zones, Failure: fails("180d", "30min"),
	})
	a.Silence.Every = model.Stay
	a.Processors = []model.Processor{{Name: "master", Replicas: text("3"), Spread: zones, Failure: fails("180d", "30min")}}
	a.Agents = []model.ManagementTask{{Name: "kubelet", Processor: "node", Failure: fails("90d", "1min")}, {Name: "proxy", Processor: "node", Failure: fails("90d", "1min")}}
	a.Managers = []model.ManagementTask{{Name: "control", Processor: "master", Failure: fails("60d", "5min")}}
	a.Quorums = []model.Quorum{{Name: "raft", Members: []string{"control"}}}
	connect := func(kind model.ConnectorType, from, to, delay string, local bool) {
		b.connect(kind, from, to)
		c := &a.Connectors[len(a.Connectors)-1]
		c.Delay = text(delay)
		c.Local = local
	}
	connect(model.AliveWatch, "node", "control", "50s", false)
	connect(model.StatusWatch, "kubelet", "control", "1s", false)
	connect(model.Notify, "control", "proxy", "1s", false)
	connect(model.Notify, "control", "Balancer", "5s", false)
	calls := make([][]string, services)
	for s := 1; s < services; s++ {
		caller := random.IntN((s + 1) / 2)
		calls[caller] = append(calls[caller], fmt.Sprint("api", s))
	}
	b.users("Visitors", 300, 2, "ingress")
	b.Tasks = append(b.Tasks, model.Task{Name: "Balancer", Processor: "edge", Threads: text("inf"), Entries: []model.Entry{entry("ingress", 1e-4, "api0")}})
	for s := range services {
		name := fmt.Sprint("Svc", s)
		b.Tasks = append(b.Tasks, model.Task{
			Name: name, Processor: "node", Replicas: model.NumberOf(float64(replicas)), Offset: model.NumberOf(float64(replicas * s % nodes)), Threads: text("16"), Failure: fails("30d", "2min"),
			Entries: []model.Entry{entry(fmt.Sprint("api", s), 1e-4*float64(4+random.IntN(21)), calls[s]...)},
		})
		connect(model.AliveWatch, name, "kubelet", "25s", true)
		connect(model.Notify, "proxy", name, "", true)
	}
	return b.Model
}
