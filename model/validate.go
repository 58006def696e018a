package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// checker gathers the problems of a model whose numbers have been worked out.
// A number that had an error is NaN, so that no comparison reports it again.
type checker struct {
	suggester
	model    *Model
	problems Problems
	copies   int // that [Model.Expand] would write out
}

func (c *checker) fail(at path, format string, args ...any) {
	c.problems = append(c.problems, c.model.ProblemAt(fmt.Sprintf(format, args...), at...))
}

func (c *checker) warn(at path, format string, args ...any) {
	c.fail(at, format, args...)
	c.problems[len(c.problems)-1].Warning = true
}

// namespace holds the parts of the application and of one architecture.
type namespace struct {
	parts  map[string]part
	used   nameSet
	placed placements
}

func (n namespace) names(wanted func(Kind) bool) func() []string {
	return func() []string {
		var names []string
		for name, p := range n.parts {
			if wanted(p.kind) {
				names = append(names, name)
			}
		}
		slices.Sort(names)
		return names
	}
}

func (c *checker) validate() {
	m := c.model
	application := namespace{map[string]part{}, nameSet{}, placements{}}
	c.parts(application, m.eachApplicationPart)
	c.partCopyNames(application, nil)
	c.processors(path{"processors"}, m.Processors)
	c.application(application)
	for i := range m.Architectures {
		c.architecture(&m.Architectures[i], namespace{maps.Clone(application.parts), application.used, maps.Clone(application.placed)})
	}
	c.untimedParts()
	c.rules()
	m.eachApplicationPart(func(p part) {
		if p.kind == KindZone && !application.used[*p.name] {
			c.warn(p.at(), "no part lists the zone %s; add it to a part's zones, or remove it", *p.name)
		}
		c.idleProcessor(p, application)
	})
}

func (c *checker) idleProcessor(p part, space namespace) {
	if p.kind == KindProcessor && !space.used[*p.name] {
		c.warn(p.at(), "no task runs on %s; put one on it, or remove it", *p.name)
	}
}

// parts declares a set of parts, and then checks what they refer to.
func (c *checker) parts(space namespace, each func(func(part))) {
	each(func(p part) {
		if first, taken := space.parts[*p.name]; taken {
			c.fail(p.at(), "%q already names %s; parts need different names", *p.name, first.kind.withArticle())
			return
		}
		if strings.TrimSpace(*p.name) == "" {
			c.fail(p.at(), "%s needs a name", p.kind.withArticle())
		}
		space.parts[*p.name] = p
	})
	each(func(p part) {
		if p.host != nil && *p.host == "" {
			c.fail(p.at(), "%s has no processor; put it on one", *p.name)
		} else if p.host != nil {
			c.refer(space, *p.host, KindProcessor, func() path { return p.at().with("processor") })
		}
		p.eachZoneList(func(key string, zones *[]string) {
			for i, zone := range *zones {
				c.refer(space, zone, KindZone, func() path { return p.at().with(key, fmt.Sprint(i)) })
			}
		})
	})
	c.replicas(space, each)
	each(func(p part) {
		c.maintenance(p, space.placed)
		c.causeNames(p, space)
	})
}

func (c *checker) refer(space namespace, name string, kind Kind, at func() path) {
	space.used[name] = true
	if p, ok := space.parts[name]; !ok {
		candidates := space.names(func(k Kind) bool { return k == kind })
		c.fail(at(), "%s", c.unknown(string(kind), name, candidates, "define it under "+string(kind)+"s"))
	} else if p.kind != kind {
		c.fail(at(), "%s is %s, and %s is needed here", name, p.kind.withArticle(), kind.withArticle())
	}
}

func (c *checker) processors(at path, processors []Processor) {
	for _, p := range processors {
		if choices := []Scheduling{"", FCFS, Sharing, Infinite, Priority, Preemptive}; !slices.Contains(choices, p.Scheduling) {
			c.fail(at.with(p.Name, "scheduling"), "unknown scheduling %q; use fcfs, ps, inf, priority or preemptive", p.Scheduling)
		}
	}
}

func (c *checker) architecture(a *Architecture, space namespace) {
	at := path{"architectures", a.Name}
	if a.Name == Perfect {
		c.fail(at, "%q is the built-in architecture in which every task knows everything; choose another name", Perfect)
	}
	c.parts(space, a.eachPart)
	c.processors(at.with("processors"), a.Processors)
	connected := nameSet{}
	for i := range a.Connectors {
		connector := &a.Connectors[i]
		connected[connector.From], connected[connector.To] = true, true
		c.connector(connector, at.with("connectors", connector.Name), space)
	}
	for i := range a.Quorums {
		q := &a.Quorums[i]
		c.quorum(q, at.with("quorums", q.Name), space)
		maps.Copy(connected, setOf(q.Members)) // a member that only votes still counts
	}
	c.partCopyNames(space, a)
	a.eachPart(func(p part) {
		if p.kind.isTask() && !connected[*p.name] {
			c.warn(p.at(), "%s has no connectors, so it does nothing; connect it, or remove it", *p.name)
		}
		c.idleProcessor(p, space)
	})
}
