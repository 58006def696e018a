package draft

import (
	"cmp"
	"slices"
	"strings"

	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/traces"
)

// mostEntries keeps a task legible. Its rarer operations are merged into one entry.
const (
	mostEntries     = 8
	otherOperations = "other"
)

// joiner matches the names in traces with the workloads of the manifests.
type joiner struct {
	*drafter
	byName  []map[string][]*task // the surest way to match first
	tasksOf map[traces.Target][]*task
	// guessed are the matches made by likeness, and invented the names made up for stores.
	guessed, invented []string
}

// addTraces gives tasks the entries and calls of the traces. A name that stands for several workloads gives each the same.
func (d *drafter) addTraces() {
	j := joiner{drafter: d, tasksOf: map[traces.Target][]*task{}}
	j.index()
	// Services go first, so that a peer finds any that it names, and the busiest operations, so that they keep their entries.
	traced := slices.Clone(d.Profile.Entries)
	slices.SortStableFunc(traced, func(a, b *traces.Entry) int {
		return cmp.Or(compareBools(a.IsPeer, b.IsPeer), compareBools(a.Roots > 0, b.Roots > 0), b.Served-a.Served)
	})
	entriesOf := map[*traces.Entry][]*entry{}
	for _, found := range traced {
		for _, t := range j.match(found) {
			entriesOf[found] = append(entriesOf[found], t.absorb(found))
		}
	}
	for _, found := range d.Profile.Entries {
		for _, from := range entriesOf[found] {
			for _, c := range found.Calls {
				from.addCall(entriesOf[c.To], c)
			}
		}
	}
	if len(j.guessed) > 0 {
		d.note("Matched with a workload by likeness, which is a guess: %s.", strings.Join(j.guessed, "; "))
	}
	if len(j.invented) > 0 {
		d.note("Only the names of client spans tell of these stores, so each caller is guessed to have its own: %s.", inventory.List(j.invented))
	}
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// absorb adds traced requests to the task's entry for them. What a client saw of a task with spans of its own adds nothing.
func (t *task) absorb(found *traces.Entry) *entry {
	if found.IsPeer && t.isTraced {
		return t.mainEntry()
	}
	t.isTraced = t.isTraced || !found.IsPeer
	named := func(operation string) int {
		return slices.IndexFunc(t.entries, func(e *entry) bool { return e.operation == operation })
	}
	operation := found.Operation
	if named(operation) < 0 && len(t.entries) >= mostEntries-1 {
		operation = otherOperations
	}
	if named(operation) < 0 {
		t.entries = append(t.entries, &entry{task: t, operation: operation})
	}
	e := t.entries[named(operation)]
	e.served += found.Served
	e.timed += found.Timed
	e.selfTime += found.SelfTime
	e.roots += found.Roots
	e.orphans += found.Orphans
	return e
}

func (e *entry) addCall(to []*entry, found traces.Call) {
	if to[0].task == e.task && !found.Async {
		return
	}
	need := needed
	switch {
	case to[0].task.Role == catalog.Telemetry:
		need = telemetry
	case found.Async:
		need = background
	}
	at := slices.IndexFunc(e.calls, func(c *call) bool { return slices.Equal(c.to, to) && c.need == need })
	if at < 0 {
		at = len(e.calls)
		e.calls = append(e.calls, &call{from: e, to: to, service: found.To.Service, need: need})
		e.calls[at].takePolicy()
	}
	e.calls[at].count += found.Count
}

// takePolicy gives a traced call the retries and the checks that the manifests set for it.
func (c *call) takePolicy() {
	for _, known := range c.from.task.Calls {
		if known.Leads(c.callee().Workload) {
			c.retries = known.Retries
			c.check = known.Check
		}
	}
}

// essence is a name without its punctuation, or the words that any service might have.
func essence(name string) string {
	text := strings.Join(catalog.Words(name), "")
	for _, ending := range []string{"service", "svc", "deployment"} {
		if text != ending {
			text = strings.TrimSuffix(text, ending)
		}
	}
	return text
}

const (
	byOwnName = iota
	byAlias
	byEssence
	byFolder
)

func (j *joiner) index() {
	j.byName = []map[string][]*task{{}, {}, {}, {}}
	for _, t := range j.tasks {
		j.enter(t)
	}
}

func (j *joiner) enter(t *task) {
	add := func(way int, name string) {
		name = strings.ToLower(name)
		if name != "" && !slices.Contains(j.byName[way][name], t) {
			j.byName[way][name] = append(j.byName[way][name], t)
		}
	}
	add(byOwnName, t.Name)
	if !t.isDeployed || t.Idle != "" {
		return
	}
	add(byEssence, essence(t.Name))
	for _, alias := range t.Aliases {
		add(byAlias, alias)
	}
	for _, folder := range t.Folders {
		add(byFolder, folder)
	}
}

// match finds or makes the tasks that serve a traced entry.
func (j *joiner) match(found *traces.Entry) []*task {
	key := found.Target
	key.Operation = ""
	if tasks, known := j.tasksOf[key]; known {
		return tasks
	}
	tasks := j.named(found.Target)
	if len(tasks) == 0 {
		if t := cmp.Or(j.likelyStore(found.Target), j.likelyFront(found)); t != nil {
			tasks = []*task{t}
			j.guessed = append(j.guessed, found.Service+" with "+t.Name)
		}
	}
	if len(tasks) == 0 {
		w := &inventory.Workload{Name: found.Service, Replicas: 1}
		w.Identify(catalog.Named(cmp.Or(found.Product, found.Service)))
		tasks = []*task{j.addTask(w)}
		j.enter(tasks[0])
		if found.Client != "" {
			j.invented = append(j.invented, found.Service)
		}
	}
	tasks = slices.Clone(tasks)
	for i, t := range tasks {
		if len(t.watches) > 0 {
			t = t.watches[0]
			tasks[i] = t
		}
		t.Idle = ""
		if t.Name != found.Service && found.Client == "" && !slices.Contains(t.tracedAs, found.Service) {
			t.tracedAs = append(t.tracedAs, found.Service)
		}
		t.Replicas = max(t.Replicas, 1)
	}
	j.tasksOf[key] = tasks
	return tasks
}

// named looks a name up as it is, and then without the namespace that a mesh or a host name adds.
func (j *joiner) named(target traces.Target) []*task {
	name := strings.ToLower(target.Service)
	readings := []string{name}
	if first, rest, _ := strings.Cut(name, "."); rest != "" && !strings.Contains(rest, ".") && (target.IsPeer || j.platform == inventory.Kubernetes) {
		readings = append(readings, first)
	}
	for _, reading := range readings {
		for way, tasks := range j.byName {
			key := reading
			if way == byEssence {
				key = essence(reading)
			}
			if found := tasks[key]; len(found) == 1 || len(found) > 1 && way == byAlias {
				return found
			}
		}
	}
	if target.IsPeer { // Istio names a service with its namespace, and its clients may not
		for _, t := range j.tasks {
			if first, _, _ := strings.Cut(strings.ToLower(t.Name), "."); first == name && t.isTraced {
				return []*task{t}
			}
		}
	}
	return nil
}

// likelyStore picks the deployed store of a peer's kind: the one that its client has the address of, or the only one, or the one named most like it.
func (j *joiner) likelyStore(target traces.Target) *task {
	if !target.IsPeer || target.Product == "" || strings.Contains(target.Service, ".") {
		return nil
	}
	stores := j.deployed(func(t *task) bool {
		return t.Role.IsStore() && (t.Product.Family == target.Product || catalog.StoreIn(t.Name) == target.Product)
	})
	for _, client := range j.tasksOf[traces.Target{Service: target.Client}] {
		addressed := slices.DeleteFunc(slices.Clone(stores), func(t *task) bool {
			return !slices.ContainsFunc(client.Calls, func(c inventory.Call) bool { return c.Leads(t.Workload) })
		})
		if len(addressed) > 0 {
			stores = addressed
		}
	}
	if len(stores) == 1 {
		return stores[0]
	}
	return mostAlike(cmp.Or(target.Client, target.Service), stores)
}

// likelyFront picks, for a service where traces begin, the exposed workload named most like it.
func (j *joiner) likelyFront(found *traces.Entry) *task {
	if found.Roots == 0 {
		return nil
	}
	return mostAlike(found.Service, j.deployed(func(t *task) bool {
		exposure, _ := j.exposureOf(t)
		return exposure >= inventory.Published && t.Role.IsApplication() && !t.isTraced &&
			!slices.ContainsFunc(j.Profile.Entries, func(e *traces.Entry) bool { return essence(e.Service) == essence(t.Name) })
	}))
}

// mostAlike picks the one task that shares the greatest part of its telling words with a name.
func mostAlike(name string, tasks []*task) *task {
	telling := func(name string) []string {
		return slices.DeleteFunc(catalog.Words(name), func(word string) bool {
			return word == "service" || word == "server" || word == "db" || catalog.StoreIn(word) != ""
		})
	}
	var best *task
	words := telling(name)
	highest := 0.0
	for _, t := range tasks {
		others := telling(t.Name)
		shared := len(others) - len(slices.DeleteFunc(slices.Clone(others), func(word string) bool { return slices.Contains(words, word) }))
		if likeness := float64(shared) / float64(max(1, len(words)+len(others)-shared)); likeness > highest {
			best = t
			highest = likeness
		} else if likeness == highest {
			best = nil
		}
	}
	return best
}
