package modeltest

import (
	"fmt"
	"math/rand/v2"

	"mama/model"
)

// Random makes a small tangled model, of which at most 14 parts fail. It has
// zones, shared processors, failures of 0 and of 1, open streams, and connectors
// of every type between any parts.
func Random(seed uint64) *model.Model {
	t := tangle{Builder: newBuilder(0.1), Rand: rand.New(rand.NewPCG(seed, 0))}
	t.Zones = []model.Zone{{Name: "zone"}}
	for i := range 4 {
		t.Processors = append(t.Processors, model.Processor{Name: fmt.Sprint("p", i), Zones: t.zones()})
	}
	t.addApplication()
	t.addManagement()
	t.addFailures()
	return t.Model
}

type tangle struct {
	*Builder
	*rand.Rand
}

func pick[T any](t tangle, from ...T) T { return from[t.IntN(len(from))] }

func (t tangle) host() string { return pick(t, t.Processors[1:]...).Name }

func (t tangle) zones() []string { return pick(t, nil, nil, nil, nil, nil, []string{"zone"}) }

func (t tangle) addApplication() {
	var targets []string
	for layer := range 1 + t.IntN(3) {
		var entries []string
		for i := range 2 + t.IntN(2) {
			name := fmt.Sprint("e", layer, "_", i)
			t.Tasks = append(t.Tasks, model.Task{
				Name: fmt.Sprint("T", layer, "_", i), Processor: t.host(), Zones: t.zones(), Threads: model.NumberOf(3),
				Entries: []model.Entry{entry(name, 0.01*float64(1+t.IntN(9)), t.some(targets, t.IntN(3))...)},
			})
			entries = append(entries, name)
		}
		targets = []string{pick(t, entries...)}
		for i := range 2 {
			targets = append(targets, t.service(fmt.Sprint("s", layer, "_", i), t.some(entries, 2+t.IntN(2))...))
		}
	}
	for g := range 1 + t.IntN(2) {
		t.users(fmt.Sprint("U", g), 1, 1, pick(t, targets...))
		t.Tasks[len(t.Tasks)-1].Weight = model.NumberOf(float64(1 + g))
	}
	if t.IntN(4) == 0 {
		t.Tasks[0].Entries[0].Arrivals = model.NumberOf(0.5)
	}
}

func (t tangle) some(from []string, n int) (picked []string) {
	for _, i := range t.Perm(len(from))[:min(n, len(from))] {
		picked = append(picked, from[i])
	}
	return picked
}

func (t tangle) addManagement() {
	a := &t.Architectures[0]
	var managers, tasks []string
	for i := range 2 + t.IntN(4) {
		list := pick(t, &a.Agents, &a.Managers)
		managers = append(managers, fmt.Sprint("m", i))
		*list = append(*list, model.ManagementTask{Name: managers[i], Processor: t.host(), Zones: t.zones()})
	}
	for _, p := range t.Processors[1:] {
		for _, watcher := range t.some(managers, 1+t.IntN(3)) {
			t.connect(model.AliveWatch, p.Name, watcher)
		}
	}
	for _, task := range t.Tasks {
		tasks = append(tasks, task.Name)
		t.connect(pick(t, model.AliveWatch, model.StatusWatch), task.Name, pick(t, managers...))
		t.connect(pick(t, model.Notify, model.StatusWatch), pick(t, managers...), task.Name)
	}
	for range 2 + t.IntN(16) {
		ends := t.some(pick(t, managers, managers, append(tasks, managers...)), 2)
		t.connect(pick(t, model.Notify, model.Notify, model.StatusWatch, model.AliveWatch), ends[0], ends[1])
		a.Connectors[len(a.Connectors)-1].Zones = t.zones()
	}
}

func (t tangle) addFailures() {
	a := &t.Architectures[0]
	candidates := []*model.Failure{&t.Zones[0].Failure}
	for i := range t.Processors[1:] {
		candidates = append(candidates, &t.Processors[1+i].Failure)
	}
	for i := range t.Tasks {
		candidates = append(candidates, &t.Tasks[i].Failure)
	}
	for _, tasks := range [][]model.ManagementTask{a.Agents, a.Managers} {
		for i := range tasks {
			candidates = append(candidates, &tasks[i].Failure)
		}
	}
	for range 6 {
		candidates = append(candidates, &a.Connectors[t.IntN(len(a.Connectors))].Failure)
	}
	for _, i := range t.Perm(len(candidates))[:min(len(candidates), 14)] {
		q := pick(t, 0.3, 0.2, 0.1, 0.05, 0.01, 1e-4)
		if t.IntN(20) == 0 {
			q = pick(t, 0, 0.7, 1)
		}
		candidates[i].Probability = model.NumberOf(q)
	}
}

// Shuffled returns the same model, declared in another order.
func Shuffled(m *model.Model, seed uint64) *model.Model {
	m = m.Clone()
	random := rand.New(rand.NewPCG(seed, 0))
	shuffle(random, m.Zones)
	shuffle(random, m.Processors)
	shuffle(random, m.Tasks)
	shuffle(random, m.Services)
	for _, t := range m.Tasks {
		shuffle(random, t.Entries)
	}
	for _, a := range m.Architectures {
		shuffle(random, a.Processors)
		shuffle(random, a.Agents)
		shuffle(random, a.Managers)
		shuffle(random, a.Connectors)
	}
	return m
}

func shuffle[T any](random *rand.Rand, list []T) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}
