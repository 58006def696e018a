package modeltest

import (
	"math"
	"slices"

	"mama/model"
)

// Oracle is the rules once more, as plainly and as slowly as they can be put, for
// tests to hold the engine to. It works on the names of a model with its copies
// written out, lists every minpath, and shares no code with the engine.
type Oracle struct {
	*model.Model
	// Architecture is nil for perfect knowledge.
	Architecture *model.Architecture
	Down         map[string]bool
	parts        map[string]oraclePart
	stops        map[string]model.Maintenance
	// paths and used keep the answers of one state, or the tests would take minutes.
	paths map[[2]string][][]model.Connector
	used  map[[2]string][]string
}

type oraclePart struct {
	failure model.Failure
	zones   []string
	host    string
	hangs   bool
}

// NewOracle takes a resolved model, and has nothing down.
func NewOracle(resolved *model.Model, architecture string) Oracle {
	m := resolved.Expand()
	o := Oracle{Model: m, Architecture: m.Architecture(architecture), parts: map[string]oraclePart{}, stops: map[string]model.Maintenance{}}
	a := o.Architecture
	if a == nil {
		a = &model.Architecture{}
	}
	add := func(name string, part oraclePart, hang model.Failure, planned model.Maintenance) {
		part.hangs = hang.Given()
		o.parts[name] = part
		if hang.Given() {
			o.parts[name+":hang"] = oraclePart{failure: hang}
		}
		if planned.Given() {
			o.stops[name+":stop"] = planned
		}
	}
	for _, z := range m.Zones {
		o.parts[z.Name] = oraclePart{failure: z.Failure}
	}
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		add(p.Name, oraclePart{failure: p.Failure, zones: p.Zones}, p.Hang, p.Maintenance)
	}
	for _, t := range m.Tasks {
		add(t.Name, oraclePart{failure: t.Failure, zones: t.Zones, host: t.Processor}, t.Hang, t.Maintenance)
	}
	for _, t := range slices.Concat(a.Agents, a.Managers) {
		add(t.Name, oraclePart{failure: t.Failure, zones: t.Zones, host: t.Processor}, t.Hang, t.Maintenance)
	}
	for _, c := range a.Connectors {
		o.parts[c.Name] = oraclePart{failure: c.Failure, zones: c.Zones}
	}
	return o.With()
}

// With returns the oracle of the state in which just the named parts are down.
func (o Oracle) With(down ...string) Oracle {
	o.Down = map[string]bool{}
	o.paths = map[[2]string][][]model.Connector{}
	o.used = map[[2]string][]string{}
	for _, name := range down {
		o.Down[name] = true
	}
	return o
}

func count[T any](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}

func every[T any](items []T, holds func(T) bool) bool { return count(items, holds) == len(items) }

func (o Oracle) crashed(x string) bool {
	return o.Down[x] || slices.ContainsFunc(o.parts[x].zones, o.crashed)
}

func (o Oracle) stopped(x string) bool { return o.Down[x+":stop"] || o.withdrawn(x) }

func (o Oracle) withdrawn(x string) bool {
	if o.Architecture == nil || o.Task(x) == nil {
		return false
	}
	connectors := o.Architecture.Connectors
	return slices.ContainsFunc(connectors, func(lease model.Connector) bool {
		agent := lease.From
		probes := func(c model.Connector) bool { return c.From == x && c.To == agent && c.Type != model.Notify }
		return lease.Withdraws && o.parts[agent].host == o.parts[x].host && slices.ContainsFunc(connectors, probes) &&
			(o.crashed(agent) || o.hung(agent) && lease.Hang.Text != model.Never) && o.up(o.parts[x].host) && o.up(lease.Name) && o.acts(lease.To)
	})
}

func (o Oracle) hung(x string) bool { return o.Down[x+":hang"] && !o.crashed(x) && !o.stopped(x) }

func (o Oracle) up(x string) bool { return !o.crashed(x) && !o.hung(x) && !o.stopped(x) }

func (o Oracle) runs(t string) bool { return o.up(t) && o.up(o.parts[t].host) }

func (o Oracle) acts(t string) bool {
	return o.runs(t) && every(o.Architecture.Quorums, func(q model.Quorum) bool {
		return !slices.Contains(q.Members, t) || count(q.Members, o.runs) >= int(q.Need.Value)
	})
}

// minpaths lists the connectors of each minpath that counts, and goes on from some tasks.
func (o Oracle) minpaths(through []string, t string) (paths [][]model.Connector) {
	c := through[0]
	here := through[len(through)-1]
	if here == t {
		return [][]model.Connector{nil}
	}
	for _, k := range o.Architecture.Connectors {
		fits := k.Type == model.StatusWatch || (k.Type == model.AliveWatch) == (here == c)
		if k.From == here && fits && o.up(k.Name) && o.acts(k.To) && o.parts[k.To].host != c && o.up(o.parts[c].host) && !slices.Contains(through, k.To) {
			for _, rest := range o.minpaths(append(slices.Clip(through), k.To), t) {
				paths = append(paths, append([]model.Connector{k}, rest...))
			}
		}
	}
	return paths
}

func (o Oracle) between(c, t string) [][]model.Connector {
	if _, known := o.paths[[2]string{c, t}]; !known {
		o.paths[[2]string{c, t}] = o.minpaths([]string{c}, t)
	}
	return o.paths[[2]string{c, t}]
}

func (o Oracle) needsNoMinpath(c, t string) bool {
	return o.Architecture == nil || c == t || c == o.parts[t].host || !o.parts[c].failure.Given() && !o.parts[c].hangs && len(o.parts[c].zones) == 0
}

// Know is know(c, t).
func (o Oracle) Know(c, t string) bool {
	return o.needsNoMinpath(c, t) || len(o.between(c, t)) > 0
}

func (o Oracle) hearsDown(t, c string) bool {
	seesHangs := func(path []model.Connector) bool { return path[0].Hang.Text != "never" }
	return o.stopped(c) || o.crashed(c) && o.Know(c, t) || o.hung(c) && (o.needsNoMinpath(c, t) || slices.ContainsFunc(o.between(c, t), seesHangs))
}

// call is one that requests wait for. It is required if made is 1.
type call struct {
	target     string
	mean, made float64
}

// needs gives an entry's task and processor, and the calls that it waits for. It knows of no phases, forwards or activities.
func (o Oracle) needs(entry string) (task string, components []string, calls []call) {
	t, e := o.Entry(entry)
	for _, target := range t.Dependencies(e) {
		c := call{target: target}
		if waited := model.Find(e.Calls, target); waited != nil {
			c.mean = waited.Mean.Value
		}
		c.made = min(c.mean, 1)
		if o.Rules == model.PaperRules {
			c.made = 1
		}
		if s := model.Find(o.Services, target); c.made > 0 && (s == nil || !s.Optional) {
			calls = append(calls, c)
		}
	}
	return t.Name, []string{t.Name, t.Processor}, calls
}

// fatal reports whether the calls to some targets weigh 90 or more.
func fatal(calls []call, lost func(target string) bool) bool {
	var weight float64
	for _, c := range calls {
		if lost(c.target) {
			weight += math.Round(100 * c.made)
		}
	}
	return weight >= 90
}

// Works says whether an entry works, or a service does for the task that calls it.
func (o Oracle) Works(caller, target string) bool {
	if model.Find(o.Services, target) != nil {
		return len(o.Uses(caller, target)) > 0
	}
	task, _, calls := o.needs(target)
	return o.runs(task) && !fatal(calls, func(call string) bool { return !o.Works(task, call) })
}

// Uses lists the members of a service that a task uses.
func (o Oracle) Uses(t, service string) (used []string) {
	if used, known := o.used[[2]string{t, service}]; known {
		return used
	}
	s := model.Find(o.Services, service)
	policy := o.SilenceOf(o.Architecture, service)
	members := s.Members()
	need := int(s.Need.Or(1))
	works := func(m string) bool { return o.Works(t, m) }
	confirmed := func(m string) bool { return works(m) && o.knowsUp(t, t, m) }
	for p, m := range members {
		var uses bool
		switch pool := len(s.Pool) > 0; {
		case pool && policy == model.Stay:
			uses = works(m) && count(members, works) >= need
		case pool:
			uses = confirmed(m) && count(members, confirmed) >= need
		case policy == model.Stay && p == 0:
			uses = works(m)
		case policy == model.Leave:
			uses = confirmed(m) && every(members[:p], func(better string) bool { return !o.trusted(t, t, better) })
		default:
			uses = confirmed(m) && every(members[:p], func(better string) bool { return o.knowsDown(t, better) })
		}
		if uses {
			used = append(used, m)
		}
	}
	o.used[[2]string{t, service}] = used
	return used
}

func (o Oracle) trusted(t, caller, target string) bool {
	return o.knowsUp(t, caller, target) && !o.knowsDown(t, target)
}

func (o Oracle) knowsUp(t, caller, target string) bool {
	if s := model.Find(o.Services, target); s != nil {
		return count(s.Members(), func(m string) bool {
			return slices.Contains(o.Uses(caller, target), m) && o.knowsUp(t, caller, m) || !o.Works(caller, m) && o.trusted(t, caller, m)
		}) >= int(s.Need.Or(1))
	}
	task, components, calls := o.needs(target)
	return every(components, func(c string) bool { return o.Know(c, t) }) && !fatal(calls, func(call string) bool { return !o.trusted(t, task, call) })
}

func (o Oracle) knowsDown(t, target string) bool {
	lost := func(m string) bool { return o.knowsDown(t, m) }
	if s := model.Find(o.Services, target); s != nil {
		return count(s.Members(), lost) > len(s.Members())-int(s.Need.Or(1))
	}
	_, components, calls := o.needs(target)
	return slices.ContainsFunc(components, func(c string) bool { return o.hearsDown(t, c) }) || fatal(calls, lost)
}

func (o Oracle) stale(t, service, member string) bool {
	if o.SilenceOf(o.Architecture, service) == model.Stay {
		return !o.Works(t, member) && !o.knowsDown(t, member)
	}
	return !o.Works(t, member) && o.trusted(t, t, member)
}
