package validate

import (
	"fmt"
	"maps"
	"slices"

	"mama/model/internal/schema"
)

func (a applicationChecker) service(s *schema.Service) {
	at := schema.Path{"services", s.Name}
	key := "alternatives"
	if s.IsPool() {
		key = "pool"
	}
	switch {
	case len(s.Members()) == 0 && s.IsPool():
		a.fail(at, "the pool %s has no members; list at least one entry or service", s.Name)
	case len(s.Members()) == 0:
		a.fail(at, "the service %s has no alternatives; list at least one entry", s.Name)
	case len(s.Alternatives) > 0 && len(s.Pool) > 0:
		a.fail(at, "%s has both alternatives and a pool; keep one, or make the pool a service of its own and list it as an alternative", s.Name)
	case len(s.Alternatives) > 0 && s.Need.Given():
		a.fail(at.With("need"), "need is for a pool, and %s uses one alternative at a time; list its members under pool, or remove need", s.Name)
	default:
		a.need(s.Need, a.replicated.Count(s.Pool), s.Name, at)
	}
	a.retries(s, at.With("retries"))
	if s.Worth.Given() && !s.Optional {
		a.fail(at.With("worth"), "worth is what is lost without an optional service, and %s is required; add optional: true, or remove worth", s.Name)
	}
	a.countCopies(a.replicated.Count(s.Members())-len(s.Members()), func() schema.Path { return at })
	a.members(s.Members(), at.With(key), func(name string, item schema.Path) {
		a.referToCallee(name, item)
		if member := a.callees[name].service; member != nil && member.Optional {
			a.fail(item, "%s is optional, so it cannot be a member of %s; make %[2]s optional instead, or call %[1]s directly", name, s.Name)
		}
	})
}

// members checks each member of a list once, and refuses the repeats.
func (c *checker) members(names []string, at schema.Path, check func(name string, item schema.Path)) {
	listed := schema.NameSet{}
	for i, name := range names {
		item := at.With(fmt.Sprint(i))
		if listed[name] {
			c.fail(item, "%s is listed twice; remove one", name)
		} else {
			check(name, item)
		}
		listed[name] = true
	}
}

func (c *checker) need(need schema.Number, members int, owner string, at schema.Path) {
	if need.Value > float64(members) {
		c.fail(at.With("need"), "%s needs %g members and has only %d; lower need, or add members", owner, need.Value, members)
	}
}

func (c *checker) quorum(q *schema.Quorum, at schema.Path, space namespace) {
	if len(q.Members) == 0 {
		c.fail(at, "the quorum %s has no members; list the agents or managers that vote", q.Name)
		return
	}
	c.need(q.Need, space.placed.Count(q.Members), q.Name, at)
	c.countCopies(space.placed.Count(q.Members)-len(q.Members), func() schema.Path { return at })
	c.members(q.Members, at.With("members"), func(name string, item schema.Path) {
		if p, ok := space.parts[name]; !ok {
			c.fail(item, "%s", c.Unknown("agent or manager", name, space.names(schema.Kind.IsManagement), "define it in this architecture"))
		} else if !p.Kind.IsManagement() {
			c.fail(item, "%s is %s; the members of a quorum are agents and managers", name, p.Kind.WithArticle())
		}
	})
}

func (a applicationChecker) silence(s schema.Silence, at schema.Path) {
	policy := func(p schema.Policy, at schema.Path) {
		if p != schema.Stop && p != schema.Stay && p != schema.Leave {
			a.fail(at, "unknown policy %q on silence; use stop, stay or leave", p)
		}
	}
	if s.Every != "" {
		policy(s.Every, at)
	}
	if len(s.Services) == 0 {
		return
	}
	choices := schema.SetOf(a.model.Choices())
	for _, own := range s.Services {
		name := own.Service
		item := at.With(own.Service)
		policy(own.Policy, item)
		switch _, known := a.callees[name]; {
		case choices[name]:
		case !known:
			candidates := func() []string { return slices.Sorted(maps.Keys(choices)) }
			a.fail(item, "%s", a.Unknown("service", name, candidates, "under silence, name a service or an entry of a replicated task"))
		case a.replicated[name].Copies > 0:
			a.warn(item, "nothing calls %s directly, so its policy on silence has no effect; name the service that lists it", name)
		default:
			a.fail(item, "%s is one entry, so its callers have no choice to make; under silence, name a service or an entry of a replicated task", name)
		}
	}
}
