package validate

import (
	"fmt"
	"slices"
	"strings"

	"mama/model/internal/schema"
)

// objective checks one that is on a user group or an open stream, and refuses any other.
func (c *checker) objective(o schema.Objective, owner string, isGroup bool, at schema.Path) {
	if !o.Given() {
		return
	}
	at = at.With("objective")
	switch {
	case !isGroup:
		c.fail(at, "an objective goes on a user group or on an entry with arrivals, and %s is neither; move it there", owner)
	case o.Percentile.Given() && !o.Response.Given():
		c.warn(at.With("percentile"), "a percentile has no effect without a response time to limit; add response, or remove it")
	}
}

func hasDelay(m *schema.Model) bool {
	return slices.ContainsFunc(m.Services, func(s schema.Service) bool { return s.Switchover.Value > 0 }) ||
		slices.ContainsFunc(m.Architectures, func(a schema.Architecture) bool {
			return slices.ContainsFunc(a.Connectors, func(c schema.Connector) bool { return c.Delay.Value > 0 || c.Hang.Value > 0 && !c.BlindToHangs() })
		})
}

// untimedParts warns, once, of the parts whose failures the model's delays cannot be charged to.
func (c *checker) untimedParts() {
	const mostNamed = 4
	if !hasDelay(c.model) {
		return
	}
	var first schema.Path
	var names []string
	c.model.EachPart(func(p schema.Part) {
		p.EachFailure(func(key string, f *schema.Failure) {
			if !(f.Probability.Value > 0) || f.Timed() {
				return
			}
			if names == nil {
				first = p.Path().With(key)
			}
			if key == "hang" {
				names = append(names, *p.Name+schema.HangSuffix)
			} else {
				names = append(names, *p.Name)
			}
		})
	})
	if len(names) == 0 {
		return
	}
	listed := strings.Join(names[:min(len(names), mostNamed)], ", ")
	if len(names) > mostNamed {
		listed += fmt.Sprintf(" and %d more", len(names)-mostNamed)
	}
	c.warn(first, "the model has delays, but does not say how often these fail, so their failovers cost nothing: %s; give each an mttf and an mttr with units", listed)
}
