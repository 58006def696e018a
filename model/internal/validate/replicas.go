package validate

import (
	"maps"
	"slices"

	"mama/model/internal/schema"
)

// maxCopies bounds what [schema.Model.Expand] writes out: parts, entries, activities and members.
const maxCopies = 250_000

// replicaChecker checks what replicas mean for the parts of one namespace.
type replicaChecker struct {
	*checker
	space namespace
}

// replicas places a set of parts, and checks what they say of their copies.
func (c *checker) replicas(space namespace, each func(func(schema.Part))) {
	r := replicaChecker{c, space}
	each(space.placed.Add)
	each(func(p schema.Part) {
		if p.Replicas != nil {
			r.part(p)
		}
	})
}

func (r replicaChecker) part(p schema.Part) {
	placed := r.space.placed[*p.Name]
	r.countCopies(placed.Copies, p.Path)
	switch {
	case p.Spread != nil && len(*p.Spread) > 0 && placed.Copies == 0:
		r.fail(p.Path().With("spread"), "%s has no copies to spread; give it replicas, or list the zones under zones", *p.Name)
	case p.Offset == nil || !p.Offset.Given():
	case placed.Copies == 0:
		r.fail(p.Path().With("offset"), "offset skips copies of a processor, and neither %s nor %s is replicated; give %[2]s replicas, or remove it", *p.Name, *p.Host)
	case placed.HostCopies == 0:
		r.warn(p.Path().With("offset"), "offset has no effect, since every copy of %s is on %s; give %[2]s replicas, or remove it", *p.Name, *p.Host)
	}
}

// countCopies adds to what would be written out, and reports the place where that passes the limit.
func (c *checker) countCopies(count int, at func() schema.Path) {
	if c.tooManyCopies() {
		return
	}
	c.copies += count
	if c.tooManyCopies() {
		c.fail(at(), "written out, the replicas come to more than %d parts, entries and connectors; use fewer, or make a connector local", maxCopies)
	}
}

func (c *checker) tooManyCopies() bool { return c.copies > maxCopies }

func (a applicationChecker) replicatedTask(t *schema.Task, at schema.Path) {
	copies := a.space.placed[t.Name].Copies
	if copies == 0 {
		return
	}
	a.countCopies(copies*(len(t.Entries)+len(t.Activities)), func() schema.Path { return at })
	switch {
	case t.Users.Given() && t.Replicas.Given():
		a.fail(at.With("replicas"), "the user group %s cannot be replicated; raise its users instead", t.Name)
	case t.Users.Given():
		a.fail(at.With("processor"), "the user group %s cannot be on %s, which is replicated; give it a processor of its own", t.Name, t.Processor)
	}
	for i := range t.Entries {
		if e := &t.Entries[i]; e.Arrivals.Given() {
			a.fail(at.With("entries", e.Name, "arrivals"), "open arrivals cannot come to %s, since %s is replicated; let them arrive at a task that calls it", e.Name, t.Name)
		}
	}
}

// pairs checks the copies of a connector whose ends are sound.
func (c *checker) pairs(connector *schema.Connector, at schema.Path, placed schema.Placements) {
	from := placed[connector.From]
	to := placed[connector.To]
	if c.tooManyCopies() {
		return
	}
	count := 0
	placed.EachPair(connector, func(_, _ int) bool {
		count++
		return count <= maxCopies
	})
	if from.Copies+to.Copies > 0 {
		c.countCopies(count, func() schema.Path { return at })
	}
	switch {
	case count > 0 || !connector.Local:
	case from.Host != to.Host:
		c.fail(at.With("local"), "%s is local, but %s is on %s and %s is on %s; put them on one processor, or remove local", connector.Name, from.Name, from.Host, to.Name, to.Host)
	default:
		c.fail(at.With("local"), "%s is local, but no copy of %s shares a copy of %s with %s; change their replicas or offset, or remove local", connector.Name, from.Name, from.Host, to.Name)
	}
}

// copyNames refuses a name that a copy would take. Visit is given each name of a copy, with its original.
func copyNames[T any](c *checker, written map[string]T, each func(visit func(name, original string, at func() schema.Path))) {
	// Only a name that ends as a copy's does can be met twice, and most models have none.
	if c.tooManyCopies() || !slices.ContainsFunc(slices.Collect(maps.Keys(written)), endsLikeCopy) {
		return
	}
	made := schema.NameSet{}
	reported := schema.NameSet{}
	each(func(name, original string, at func() schema.Path) {
		if _, taken := written[name]; (taken || made[name]) && !reported[original] {
			reported[original] = true
			c.fail(at(), "a copy of %s would be named %q, which is taken; rename one of them", original, name)
		}
		made[name] = true
	})
}

func endsLikeCopy(name string) bool {
	_, ok := schema.CutCopyNumber(name)
	return ok
}

// partCopyNames checks the copies of the application's parts or, given one, of an architecture's.
func (c *checker) partCopyNames(space namespace, a *schema.Architecture) {
	copyNames(c, space.parts, func(visit func(name, original string, at func() schema.Path)) {
		ofPart := func(p schema.Part) {
			for i := range space.placed[*p.Name].Copies {
				name := schema.CopyName(*p.Name, i)
				// A clash within the application has been reported already.
				if other, taken := space.parts[name]; a == nil || p.Architecture != nil || !taken || other.Architecture != nil {
					visit(name, *p.Name, p.Path)
				}
			}
		}
		c.model.EachApplicationPart(ofPart)
		if a == nil {
			return
		}
		a.EachPart(ofPart)
		for i := range a.Connectors {
			connector := &a.Connectors[i]
			space.placed.EachPair(connector, func(from, to int) bool {
				if name := space.placed.PairName(connector, from, to); name != connector.Name {
					visit(name, connector.Name, func() schema.Path { return schema.Path{"architectures", a.Name, "connectors", connector.Name} })
				}
				return true
			})
		}
	})
}

func (a applicationChecker) entryCopyNames() {
	copyNames(a.checker, a.callees, func(visit func(name, original string, at func() schema.Path)) {
		for _, entry := range slices.Sorted(maps.Keys(a.replicated)) {
			for i := range a.replicated[entry].Copies {
				visit(schema.CopyName(entry, i), entry, func() schema.Path { return a.callees[entry].at })
			}
		}
	})
}
