package edit

import (
	"slices"

	"mama/model"
	"mama/model/internal/references"
)

// SetPool makes the service's members a pool, or else alternatives.
func SetPool(m *model.Model, service string, pool bool) {
	s := m.Service(service)
	if s == nil {
		return
	}
	members := slices.Concat(s.Alternatives, s.Pool)
	if !pool {
		s.Alternatives = members
		s.Pool = nil
		s.Need = model.Number{}
		s.Retries = model.Retries{}
		return
	}
	s.Alternatives = nil
	s.Pool = members
	if !s.IsPool() {
		s.Need = model.NumberOf(1)
	}
}

// SetSilence gives one of the [model.Model.Choices] a policy under an architecture, and leaves the others theirs.
func SetSilence(m *model.Model, architecture, service string, policy model.Policy) {
	a := m.Architecture(architecture)
	if a == nil || m.SilenceOf(a, service) == policy {
		return
	}
	s := &a.Silence
	for _, name := range m.Choices() {
		if s.Every != "" && s.Every != m.UsualSilence(name) {
			s.Services = append(s.Services, model.ServicePolicy{Service: name, Policy: s.Every})
		}
	}
	s.Every = ""
	switch own := model.Find(s.Services, service); {
	case policy == m.UsualSilence(service):
		references.Remove(&s.Services, service)
	case own != nil:
		own.Policy = policy
	default:
		s.Services = append(s.Services, model.ServicePolicy{Service: service, Policy: policy})
	}
}
