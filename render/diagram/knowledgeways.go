package diagram

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis"
	"mama/model"
)

// way is a connector, and the length of the shortest chain that it can be part of.
type way struct {
	connector
	length int
}

// waysBetween finds the connectors that can carry news of a component towards a task. A replicated end stands for its first copy.
func (c *knowledgeGraph) waysBetween(of, at string) ([]way, error) {
	if of == "" || at == "" {
		return nil, errors.New("to narrow the knowledge graph, name both a component and a task")
	}
	source, sourceCopy, known := c.copyNamed(of)
	if !known {
		return nil, fmt.Errorf("there is no task or processor named %q", of)
	}
	sink, sinkCopy, known := c.copyNamed(at)
	if !known || c.all[sink].ref.Kind == model.KindProcessor {
		return nil, fmt.Errorf("there is no task named %q", at)
	}
	pairs := c.inPairs()
	if c.all[sink].replicas.isStack() && c.hostCopy(sink, sinkCopy) != c.hostCopy(source, sourceCopy) {
		sink += len(c.all)
	}
	shortest := map[*model.Connector]int{}
	for _, w := range pairs.between(source, sink) {
		if known := shortest[w.Connector]; known == 0 || w.length < known {
			shortest[w.Connector] = w.length
		}
	}
	var ways []way
	for _, k := range c.connectors {
		if length := shortest[k.Connector]; length > 0 {
			ways = append(ways, way{k, length})
		}
	}
	return ways, nil
}

// copyNamed finds a component by its name, or by the name of a copy. Copies are numbered from 0 here.
func (c *components) copyNamed(name string) (index, number int, known bool) {
	if index, known = c.index[name]; known {
		return index, 0, true
	}
	dot := strings.LastIndex(name, ".")
	number, err := strconv.Atoi(name[dot+1:])
	if index, known = c.index[name[:max(dot, 0)]]; !known || err != nil {
		return 0, 0, false
	}
	return index, number - 1, 1 <= number && number <= c.all[index].replicas.count()
}

// hostCopy is the copy of its processor on which a copy of a component runs.
func (c *components) hostCopy(i, number int) int {
	x := c.all[i]
	if x.host < 0 {
		return number
	}
	return (number + int(x.offset)) % max(1, c.all[x.host].replicas.count())
}

// inPairs stands for all the copies of a component by two: one beside the source of the news, at the component's own
// index, and one elsewhere. Chains through those use the same connectors as chains through any number.
func (c *components) inPairs() *components {
	others := len(c.all)
	pairs := &components{all: slices.Concat(c.all, c.all)}
	copiesOf := func(i int) []int {
		if c.all[i].replicas.isStack() {
			return []int{i, i + others}
		}
		return []int{i}
	}
	for i, x := range c.all {
		if x.host >= 0 && c.all[x.host].replicas.isStack() {
			pairs.all[i+others].host += others
		}
		pairs.all[i+others].ref.Name += ".2"
	}
	for _, k := range c.connectors {
		for _, from := range copiesOf(k.from) {
			for _, to := range copiesOf(k.to) {
				mayMeet := pairs.outermost(from) == pairs.outermost(to) || len(copiesOf(k.from)) == 1 || len(copiesOf(k.to)) == 1
				if !k.Local || mayMeet {
					pairs.connectors = append(pairs.connectors, connector{Connector: k.Connector, from: from, to: to})
				}
			}
		}
	}
	return pairs
}

// between keeps the connectors that the analysis admits to a minpath, and that lie on a chain from the component to the task.
func (c *components) between(source, sink int) []way {
	nameOf := func(i int) string { return c.all[i].ref.Name }
	var usable []connector
	for _, k := range c.connectors {
		ofCopies := *k.Connector
		ofCopies.From = nameOf(k.from)
		ofCopies.To = nameOf(k.to)
		if k.from != sink && k.from != k.to && analysis.OnMinpath(ofCopies, nameOf(c.outermost(k.to)), nameOf(source)) {
			usable = append(usable, k)
		}
	}
	// A dead end, such as an agent that only reports back, shows once the connector's other end is barred.
	var kept []way
	fromSource := c.distances(usable, source, false)
	toSink := c.distances(usable, sink, true)
	for _, k := range usable {
		after, leaves := toSink(k.to, k.from)
		if !leaves {
			continue
		}
		if before, arrives := fromSource(k.from, k.to); arrives {
			kept = append(kept, way{k, before + 1 + after})
		}
	}
	return kept
}

// distances returns a function that counts the connectors from a start to a component, without passing one that is barred.
func (c *components) distances(connectors []connector, start int, backwards bool) func(to, barred int) (int, bool) {
	free := c.spread(connectors, start, -1, backwards)
	detours := map[int]map[int]int{}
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
