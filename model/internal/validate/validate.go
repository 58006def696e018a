// Package validate works out a model's numbers, and finds its errors and likely slips.
package validate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"mama/model/internal/schema"
	"mama/model/internal/suggest"
)

// checker gathers the problems of a model whose numbers have been worked out.
// A number that had an error is NaN, so that no comparison reports it again.
type checker struct {
	suggest.Suggester
	model    *schema.Model
	problems schema.Problems
	copies   int // that [schema.Model.Expand] would write out
}

func (c *checker) fail(at schema.Path, format string, args ...any) {
	c.problems = append(c.problems, c.model.ProblemAt(fmt.Sprintf(format, args...), at...))
}

func (c *checker) warn(at schema.Path, format string, args ...any) {
	c.fail(at, format, args...)
	c.problems[len(c.problems)-1].Warning = true
}

// namespace holds the parts of the application and of one architecture.
type namespace struct {
	parts  map[string]schema.Part
	used   schema.NameSet
	placed schema.Placements
}

func (n namespace) names(wanted func(schema.Kind) bool) func() []string {
	return func() []string {
		var names []string
		for name, p := range n.parts {
			if wanted(p.Kind) {
				names = append(names, name)
			}
		}
		slices.Sort(names)
		return names
	}
}

func (c *checker) validate() {
	m := c.model
	application := namespace{parts: map[string]schema.Part{}, used: schema.NameSet{}, placed: schema.Placements{}}
	c.parts(application, m.EachApplicationPart)
	c.partCopyNames(application, nil)
	c.processors(schema.Path{"processors"}, m.Processors)
	c.application(application)
	for i := range m.Architectures {
		c.architecture(&m.Architectures[i], namespace{parts: maps.Clone(application.parts), used: application.used, placed: maps.Clone(application.placed)})
	}
	c.untimedParts()
	c.rules()
	c.draft()
	m.EachApplicationPart(func(p schema.Part) {
		if p.Kind == schema.KindZone && !application.used[*p.Name] {
			c.warn(p.Path(), "no part lists the zone %s; add it to a part's zones, or remove it", *p.Name)
		}
		c.idleProcessor(p, application)
	})
}

func (c *checker) idleProcessor(p schema.Part, space namespace) {
	if p.Kind == schema.KindProcessor && !space.used[*p.Name] {
		c.warn(p.Path(), "no task runs on %s; put one on it, or remove it", *p.Name)
	}
}

// parts declares a set of parts, and then checks what they refer to.
func (c *checker) parts(space namespace, each func(func(schema.Part))) {
	each(func(p schema.Part) {
		if first, taken := space.parts[*p.Name]; taken {
			c.fail(p.Path(), "%q already names %s; parts need different names", *p.Name, first.Kind.WithArticle())
			return
		}
		if strings.TrimSpace(*p.Name) == "" {
			c.fail(p.Path(), "%s needs a name", p.Kind.WithArticle())
		}
		space.parts[*p.Name] = p
	})
	each(func(p schema.Part) {
		if p.Host != nil && *p.Host == "" {
			c.fail(p.Path(), "%s has no processor; put it on one", *p.Name)
		} else if p.Host != nil {
			c.refer(space, *p.Host, schema.KindProcessor, func() schema.Path { return p.Path().With("processor") })
		}
		p.EachZoneList(func(key string, zones *[]string) {
			for i, zone := range *zones {
				c.refer(space, zone, schema.KindZone, func() schema.Path { return p.Path().With(key, fmt.Sprint(i)) })
			}
		})
	})
	c.replicas(space, each)
	each(func(p schema.Part) {
		c.maintenance(p, space.placed)
		c.causeNames(p, space)
	})
}

func (c *checker) refer(space namespace, name string, kind schema.Kind, at func() schema.Path) {
	space.used[name] = true
	if p, ok := space.parts[name]; !ok {
		candidates := space.names(func(k schema.Kind) bool { return k == kind })
		c.fail(at(), "%s", c.Unknown(string(kind), name, candidates, "define it under "+string(kind)+"s"))
	} else if p.Kind != kind {
		c.fail(at(), "%s is %s, and %s is needed here", name, p.Kind.WithArticle(), kind.WithArticle())
	}
}

func (c *checker) processors(at schema.Path, processors []schema.Processor) {
	for _, p := range processors {
		if choices := []schema.Scheduling{"", schema.FCFS, schema.Sharing, schema.Infinite, schema.Priority, schema.Preemptive}; !slices.Contains(choices, p.Scheduling) {
			c.fail(at.With(p.Name, "scheduling"), "unknown scheduling %q; use fcfs, ps, inf, priority or preemptive", p.Scheduling)
		}
	}
}

func (c *checker) architecture(a *schema.Architecture, space namespace) {
	at := schema.Path{"architectures", a.Name}
	if a.Name == schema.Perfect {
		c.fail(at, "%q is the built-in architecture in which every task knows everything; choose another name", schema.Perfect)
	}
	c.parts(space, a.EachPart)
	c.processors(at.With("processors"), a.Processors)
	connected := schema.NameSet{}
	for i := range a.Connectors {
		connector := &a.Connectors[i]
		connected[connector.From] = true
		connected[connector.To] = true
		c.connector(connector, at.With("connectors", connector.Name), space)
	}
	for i := range a.Quorums {
		q := &a.Quorums[i]
		c.quorum(q, at.With("quorums", q.Name), space)
		maps.Copy(connected, schema.SetOf(q.Members)) // a member that only votes still counts
	}
	c.partCopyNames(space, a)
	a.EachPart(func(p schema.Part) {
		if p.Kind.IsTask() && !connected[*p.Name] {
			c.warn(p.Path(), "%s has no connectors, so it does nothing; connect it, or remove it", *p.Name)
		}
		c.idleProcessor(p, space)
	})
}
