package schema

import (
	"cmp"
)

// Members returns the pool, or else the alternatives.
func (s Service) Members() []string { return *s.MemberList() }

// IsPool reports whether the members share the calls. A service with no members yet is a pool if it has a Need.
func (s Service) IsPool() bool { return len(s.Pool) > 0 || len(s.Alternatives) == 0 && s.Need.Given() }

// MemberList points at the list that holds the members, for an edit.
func (s *Service) MemberList() *[]string {
	if s.IsPool() {
		return &s.Pool
	}
	return &s.Alternatives
}

// Choices lists what a policy on silence can be for: the services, and then the entries of
// replicated tasks that are called directly.
func (m *Model) Choices() []string {
	parts := Placements{}
	m.EachApplicationPart(parts.Add)
	return append(NamesOf(m.Services), m.calledAmong(parts.OfEntries(m.Tasks))...)
}

// SilenceOf returns the policy for one of the [Model.Choices] under an architecture, which may be nil.
func (m *Model) SilenceOf(a *Architecture, service string) Policy {
	if a == nil {
		return m.UsualSilence(service)
	}
	if own := Find(a.Silence.Services, service); own != nil {
		return own.Policy
	}
	return cmp.Or(a.Silence.Every, m.UsualSilence(service))
}

// UsualSilence is the policy where an architecture gives none: a pool stays, and alternatives stop.
func (m *Model) UsualSilence(service string) Policy {
	if s := m.Service(service); m.Rules == PaperRules || s != nil && !s.IsPool() {
		return Stop
	}
	return Stay
}
