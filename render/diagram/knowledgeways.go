package diagram

import (
	"cmp"
	"errors"
	"fmt"

	"mama/analysis"
	"mama/model"
	"mama/render/scene"
)

// way is a connector, and the length of the shortest chain that it can be part of.
type way struct {
	connector
	length int
}

// waysBetween finds the connectors that can carry news of a component towards a task. With replicas
// it follows the copies, as the analysis does, and a replicated end stands for its first.
func (c *knowledgeGraph) waysBetween(of, at string) ([]way, error) {
	if c.originals == nil {
		return c.between(of, at)
	}
	resolved, problems := c.model.Resolve(nil, nil)
	if problems.Err() != nil { // it cannot be written out
		return c.between(of, at)
	}
	copies := componentsOf(resolved.Expand(), c.architecture)
	first := func(name string) string {
		if i, known := c.index[name]; known && c.all[i].replicas.Given() {
			return scene.Copy{Of: c.all[i].ref, Number: 1}.Ref().Name
		}
		return name
	}
	found, err := copies.between(first(of), first(at))
	shortest := map[string]int{}
	for _, w := range found {
		if name := cmp.Or(w.Original, w.Name); shortest[name] == 0 || w.length < shortest[name] {
			shortest[name] = w.length
		}
	}
	var ways []way
	for _, k := range c.connectors {
		if length := shortest[k.Name]; length > 0 {
			ways = append(ways, way{k, length})
		}
	}
	return ways, err
}

// between keeps the connectors that the analysis admits to a minpath, and that lie on a chain from the component to the task.
func (c *components) between(of, at string) ([]way, error) {
	if of == "" || at == "" {
		return nil, errors.New("to narrow the knowledge graph, name both a component and a task")
	}
	source, known := c.index[of]
	if !known {
		return nil, fmt.Errorf("there is no task or processor named %q", of)
	}
	sink, known := c.index[at]
	if !known || c.all[sink].ref.Kind == model.KindProcessor {
		return nil, fmt.Errorf("there is no task named %q", at)
	}
	var usable []connector
	for _, k := range c.connectors {
		if k.from != sink && k.from != k.to && analysis.OnMinpath(*k.Connector, c.all[c.outermost(k.to)].ref.Name, of) {
			usable = append(usable, k)
		}
	}
	// A dead end, such as an agent that only reports back, shows once the connector's other end is barred.
	var kept []way
	fromSource, toSink := c.distances(usable, source, false), c.distances(usable, sink, true)
	for _, k := range usable {
		before, arrives := fromSource(k.from, k.to)
		after, leaves := toSink(k.to, k.from)
		if arrives && leaves {
			kept = append(kept, way{k, before + 1 + after})
		}
	}
	return kept, nil
}

// distances returns a function that counts the connectors from a start to a component, without passing one that is barred.
func (c *components) distances(connectors []connector, start int, backwards bool) func(to, barred int) (int, bool) {
	free, detours := c.spread(connectors, start, -1, backwards), map[int]map[int]int{}
	return func(to, barred int) (int, bool) {
		distance, reached := free[to]
		if nearer, ok := free[barred]; !reached || !ok || nearer >= distance {
			return distance, reached // the shortest way does not pass it
		}
		if detours[barred] == nil {
			detours[barred] = c.spread(connectors, start, barred, backwards)
		}
		distance, reached = detours[barred][to]
		return distance, reached
	}
}

// spread returns the components that connectors lead to from a start, or back from it, without passing one that is barred.
func (c *components) spread(connectors []connector, start, barred int, backwards bool) map[int]int {
	next := make([][]int, len(c.all))
	for _, k := range connectors {
		if backwards {
			k.from, k.to = k.to, k.from
		}
		if k.to != barred {
			next[k.from] = append(next[k.from], k.to)
		}
	}
	return reachable(next, start)
}
