package validate

import (
	"strings"

	"mama/model/internal/schema"
)

func (c *checker) rules() {
	if rules := c.model.Rules; rules != "" && rules != schema.PaperRules {
		c.fail(schema.Path{"rules"}, "unknown rules %q; write paper for the paper's, or remove it to count the requests that fail", rules)
	}
}

func (c *checker) retries(s *schema.Service, at schema.Path) {
	switch {
	case !s.Retries.Given():
	case !s.IsPool():
		c.fail(at, "retries go on to another member of a pool, and %s uses one alternative at a time; give it patience to wait out a failover, or a watch so that callers switch", s.Name)
	case !s.Retries.Times.Given():
		c.fail(at, "retries needs a count, as in {times: 2, hangs: true}")
	}
}

func (c *checker) maintenance(p schema.Part, placed schema.Placements) {
	if p.Maintenance == nil || !p.Maintenance.Given() {
		return
	}
	at := p.Path().With("maintenance")
	every := p.Maintenance.Every
	takes := p.Maintenance.Takes
	copies := placed[*p.Name].Count()
	switch {
	case !every.Given() || !takes.Given():
		c.fail(at, "maintenance needs both every and takes, as in {every: 7d, takes: 1min}")
	case !(float64(copies)*takes.Value >= every.Value):
	case copies == 1:
		c.fail(at, "the stop of %s takes %s, which does not fit in every %s; shorten takes, or lengthen every", *p.Name, takes.Text, every.Text)
	default:
		c.fail(at, "the %d copies of %s stop in turn and each takes %s, which does not fit in every %s; shorten takes, or lengthen every", copies, *p.Name, takes.Text, every.Text)
	}
}

// causeNames refuses a name that the hang or the stop of another part has in results.
func (c *checker) causeNames(p schema.Part, space namespace) {
	ownerOf := func(suffix string) (schema.Part, bool) {
		name, found := strings.CutSuffix(*p.Name, suffix)
		if _, isPart := space.parts[name]; !isPart {
			name, _ = schema.CutCopyNumber(name)
		}
		owner, isPart := space.parts[name]
		return owner, found && isPart && owner.Hang != nil
	}
	if owner, found := ownerOf(schema.HangSuffix); found && owner.Hang.Given() {
		c.fail(p.Path(), "%q names the hang of %s; rename this part", *p.Name, *owner.Name)
	}
	if owner, found := ownerOf(schema.StopSuffix); found && owner.Maintenance.Given() {
		c.fail(p.Path(), "%q names the planned stop of %s; rename this part", *p.Name, *owner.Name)
	}
}
