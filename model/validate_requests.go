package model

import "strings"

// In results and commands, a hang and a planned stop are parts of their own, named with these endings.
const (
	HangSuffix = ":hang"
	StopSuffix = ":stop"
)

func (c *checker) rules() {
	if rules := c.model.Rules; rules != "" && rules != PaperRules {
		c.fail(path{"rules"}, "unknown rules %q; write paper for the paper's, or remove it to count the requests that fail", rules)
	}
}

func (c *checker) retries(s *Service, at path) {
	switch {
	case !s.Retries.Given():
	case !s.IsPool():
		c.fail(at, "retries go on to another member of a pool, and %s uses one alternative at a time; give it patience to wait out a failover, or a watch so that callers switch", s.Name)
	case !s.Retries.Times.Given():
		c.fail(at, "retries needs a count, as in {times: 2, hangs: true}")
	}
}

func (c *checker) maintenance(p part, placed placements) {
	if p.maintenance == nil || !p.maintenance.Given() {
		return
	}
	at := p.at().with("maintenance")
	every := p.maintenance.Every
	takes := p.maintenance.Takes
	copies := placed[*p.name].count()
	switch {
	case !every.Given() || !takes.Given():
		c.fail(at, "maintenance needs both every and takes, as in {every: 7d, takes: 1min}")
	case !(float64(copies)*takes.Value >= every.Value):
	case copies == 1:
		c.fail(at, "the stop of %s takes %s, which does not fit in every %s; shorten takes, or lengthen every", *p.name, takes.Text, every.Text)
	default:
		c.fail(at, "the %d copies of %s stop in turn and each takes %s, which does not fit in every %s; shorten takes, or lengthen every", copies, *p.name, takes.Text, every.Text)
	}
}

// causeNames refuses a name that the hang or the stop of another part has in results.
func (c *checker) causeNames(p part, space namespace) {
	ownerOf := func(suffix string) (part, bool) {
		name, found := strings.CutSuffix(*p.name, suffix)
		if _, isPart := space.parts[name]; !isPart {
			name, _ = cutCopyNumber(name)
		}
		owner, isPart := space.parts[name]
		return owner, found && isPart && owner.hang != nil
	}
	if owner, found := ownerOf(HangSuffix); found && owner.hang.Given() {
		c.fail(p.at(), "%q names the hang of %s; rename this part", *p.name, *owner.name)
	}
	if owner, found := ownerOf(StopSuffix); found && owner.maintenance.Given() {
		c.fail(p.at(), "%q names the planned stop of %s; rename this part", *p.name, *owner.name)
	}
}
