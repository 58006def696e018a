package change

import (
	"fmt"
	"slices"

	"mama/model"
	"mama/model/edit"
)

// Apply makes the change to a model as it was typed. It changes nothing if the model is no
// longer what the change was made for.
func (c *Change) Apply(m *model.Model, architecture string) error {
	if err := c.fits(m, architecture); err != nil {
		return fmt.Errorf("the advice is out of date: %w", err)
	}
	set(m, architecture, c.Set)
	for _, r := range c.Moves {
		r.apply(m, architecture)
	}
	edit.AddFronts(m, c.Fronts...)
	a := m.Architecture(architecture)
	if a == nil {
		return nil
	}
	added := (&model.Model{Architectures: []model.Architecture{c.Add}}).Clone().Architectures[0]
	a.Processors = append(a.Processors, added.Processors...)
	a.Agents = append(a.Agents, added.Agents...)
	a.Managers = append(a.Managers, added.Managers...)
	a.Connectors = append(a.Connectors, added.Connectors...)
	for _, member := range c.Join {
		q := m.Quorum(architecture, member.Owner)
		q.Members = append(q.Members, member.Name)
	}
	if len(c.Remove) > 0 {
		m.Delete(architecture, c.Remove...)
	}
	return nil
}

func (r Relocation) apply(m *model.Model, architecture string) {
	if r.Host != "" {
		m.ManagementTask(architecture, r.Of.Name).Processor = r.Host
		if view := model.Find(m.Layout.Architectures, architecture); view != nil {
			view.Places = slices.DeleteFunc(view.Places, func(p model.Place) bool { return p.Name == r.Of.Name })
		}
		return
	}
	_, zones := m.Reliability(architecture, r.Of)
	*zones = slices.Clone(r.Zones)
	if r.Of.Kind == model.KindProcessor {
		m.Processor(architecture, r.Of.Name).Spread = slices.Clone(r.Spread)
	}
}

// fits says why a change cannot be made to a model, if it cannot.
func (c *Change) fits(m *model.Model, architecture string) error {
	present := map[model.Ref]bool{}
	parts := map[string]bool{}
	for _, ref := range m.Refs(architecture) {
		present[ref] = true
		if ref.Kind.IsPart() {
			parts[ref.Name] = true
		}
	}
	for _, ref := range c.Added() {
		if present[ref] || ref.Kind.IsPart() && parts[ref.Name] {
			return fmt.Errorf("%s already has %s", architecture, ref.Name)
		}
		if ref.Kind.IsPart() {
			parts[ref.Name] = true
		}
	}
	for _, name := range c.partsLeanedOn() {
		if !parts[name] {
			return fmt.Errorf("%s has no %s", architecture, name)
		}
	}
	for _, ref := range c.touched() {
		if !m.Has(architecture, ref) {
			return fmt.Errorf("%s has no %s %s", architecture, ref.Kind, ref.Name)
		}
	}
	for _, s := range c.Set {
		if spelled(m, *s.place(m, architecture)) != s.From {
			return fmt.Errorf("the %s of %s has changed", s.Key, s.Of.Name)
		}
	}
	return nil
}

// touched lists what must be there for the change to alter.
func (c *Change) touched() []model.Ref {
	refs := slices.Concat(c.Remove, c.Moved(), c.Altered())
	for _, member := range c.Join {
		refs = append(refs, model.Ref{Kind: model.KindQuorum, Name: member.Owner})
	}
	for _, front := range c.Fronts {
		refs = append(refs, model.Ref{Kind: model.KindEntry, Name: front.Members()[0]})
	}
	return refs
}

// partsLeanedOn names the parts that new or moved ones need.
func (c *Change) partsLeanedOn() (names []string) {
	for _, t := range slices.Concat(c.Add.Agents, c.Add.Managers) {
		names = append(names, t.Processor)
	}
	for _, k := range c.Add.Connectors {
		names = append(names, k.From, k.To)
	}
	for _, r := range c.Moves {
		names = slices.Concat(names, r.Zones, r.Spread)
		if r.Host != "" {
			names = append(names, r.Host)
		}
	}
	return names
}
