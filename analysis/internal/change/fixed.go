package change

import (
	"slices"

	"mama/model"
)

// fixedParts names the parts of an application and of one architecture that have fixed: true.
func fixedParts(m *model.Model, a *model.Architecture) map[string]bool {
	fixed := map[string]bool{}
	note := func(name string, isFixed bool) {
		if isFixed {
			fixed[name] = true
		}
	}
	for _, z := range m.Zones {
		note(z.Name, z.Fixed)
	}
	for _, p := range slices.Concat(m.Processors, a.Processors) {
		note(p.Name, p.Fixed)
	}
	for i := range m.Tasks {
		note(m.Tasks[i].Name, m.Tasks[i].Fixed)
	}
	for _, t := range slices.Concat(a.Agents, a.Managers) {
		note(t.Name, t.Fixed)
	}
	for _, k := range a.Connectors {
		note(k.Name, k.Fixed)
	}
	return fixed
}

// keepsItsCopies reports whether a task of any kind is fixed, or a member of a fixed service.
func (p *Proposer) keepsItsCopies(task string) bool {
	return p.fixed[task] || slices.ContainsFunc(p.calls.listings(task), func(s *model.Service) bool { return s.Fixed })
}

// removesFixed reports whether a change takes away something that is fixed.
func (p *Proposer) removesFixed(c *Change) bool {
	return slices.ContainsFunc(c.Remove, func(part model.Ref) bool { return p.fixed[part.Name] })
}

// touchesFixed reports whether a new connector has an end that is fixed.
func (p *Proposer) touchesFixed(k model.Connector) bool { return p.fixed[k.From] || p.fixed[k.To] }
