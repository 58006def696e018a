package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"mama/model"
)

// tangled makes a small valid model with nested services, shared processors,
// zones, and an architecture wired at random, so that much is left unwatched.
func tangled(seed uint64) *model.Model {
	g := tangler{Rand: rand.New(rand.NewPCG(seed, 7)), m: &model.Model{}}
	g.m.Zones = []model.Zone{{Name: "zone", Failure: model.Failure{Probability: model.NumberOf(0.05)}}}
	for i := range 5 {
		p := model.Processor{Name: fmt.Sprint("p", i), Scheduling: model.Infinite, Failure: g.failure(0.7)}
		if i == 0 || g.IntN(5) == 0 {
			p.Zones = []string{"zone"}
		}
		g.m.Processors = append(g.m.Processors, p)
	}
	var targets []string
	for tier := range 2 {
		entries := g.addTasks(fmt.Sprint("T", tier), 2+g.IntN(2), targets, model.Number{})
		targets = entries[:1:1]
		for i := range 2 {
			g.Shuffle(len(entries), func(a, b int) { entries[a], entries[b] = entries[b], entries[a] })
			service := model.Service{Name: fmt.Sprint("s", tier, "_", i), Alternatives: slices.Clone(entries[:2+g.IntN(len(entries)-1)])}
			g.m.Services, targets = append(g.m.Services, service), append(targets, service.Name)
		}
	}
	g.addTasks("U", 2, targets, model.NumberOf(2))
	g.addArchitecture()
	return g.m
}

type tangler struct {
	*rand.Rand
	m     *model.Model
	tasks []string
}

func (g *tangler) failure(chance float64) model.Failure {
	if g.Float64() < chance {
		return model.Failure{Probability: model.NumberOf(float64(1+g.IntN(20)) / 100)}
	}
	return model.Failure{}
}

func (g *tangler) processor() string { return g.m.Processors[g.IntN(len(g.m.Processors))].Name }

func (g *tangler) addTasks(prefix string, count int, targets []string, users model.Number) (entries []string) {
	for i := range count {
		name := fmt.Sprint(prefix, "_", i)
		entry := model.Entry{Name: "e" + name, Work: model.Work{Demand: model.NumberOf(1)}}
		for _, at := range g.Perm(len(targets))[:min(len(targets), 1+g.IntN(2))] {
			entry.Calls = append(entry.Calls, model.Call{Target: targets[at], Mean: model.NumberOf(1)})
		}
		task := model.Task{Name: name, Processor: g.processor(), Users: users, Entries: []model.Entry{entry}}
		if !users.Given() {
			task.Threads, task.Failure = model.Number{Text: "inf"}, g.failure(0.8)
		}
		g.m.Tasks, g.tasks, entries = append(g.m.Tasks, task), append(g.tasks, name), append(entries, entry.Name)
	}
	return entries
}

func (g *tangler) addArchitecture() {
	a := model.Architecture{Name: "tangle"}
	for i := range g.IntN(6) {
		t := model.ManagementTask{Name: fmt.Sprint("m", i), Processor: g.processor(), Failure: g.failure(0.8)}
		if i%2 == 0 {
			a.Agents = append(a.Agents, t)
		} else {
			a.Managers = append(a.Managers, t)
		}
		g.tasks = append(g.tasks, t.Name)
	}
	made := map[model.ConnectorType]map[[2]string]bool{model.AliveWatch: {}, model.StatusWatch: {}, model.Notify: {}}
	for i := range 10 + g.IntN(35) {
		c := model.Connector{Name: fmt.Sprint("c", i), From: g.processor(), To: g.tasks[g.IntN(len(g.tasks))], Type: model.AliveWatch, Failure: g.failure(0.1)}
		if g.IntN(4) > 0 {
			c.From = g.tasks[g.IntN(len(g.tasks))]
			c.Type = []model.ConnectorType{model.AliveWatch, model.StatusWatch, model.StatusWatch, model.Notify}[g.IntN(4)]
		}
		if ends := [2]string{c.From, c.To}; c.From != c.To && !made[c.Type][ends] {
			made[c.Type][ends], a.Connectors = true, append(a.Connectors, c)
		}
	}
	g.m.Architectures = []model.Architecture{a}
}
