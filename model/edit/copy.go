package edit

import (
	"slices"

	"mama/model"
	"mama/model/internal/expr"
	"mama/model/internal/references"
	"mama/model/internal/schema"
)

// Copy returns a model of just the chosen things, for [Paste]. A processor
// brings its tasks, an entry its task, and two parts the connectors between them.
// A quorum comes with all its members, and a service with its own policy on silence.
// The parameters and zones that they use come too, for pasting into another model.
func Copy(m *model.Model, architecture string, refs []model.Ref) *model.Model {
	chosen := closure(m, architecture, refs)
	fragment := m.Clone()
	inner(fragment).SetSource(nil)
	fragment.Name = ""
	fragment.Description = ""
	keep(&fragment.Processors, model.KindProcessor, "", chosen)
	keep(&fragment.Tasks, model.KindTask, "", chosen)
	keep(&fragment.Services, model.KindService, "", chosen)
	fragment.Architectures = slices.DeleteFunc(fragment.Architectures, func(a model.Architecture) bool { return a.Name != architecture })
	if a := fragment.Architecture(architecture); a != nil {
		keep(&a.Processors, model.KindProcessor, "", chosen)
		keep(&a.Agents, model.KindAgent, "", chosen)
		keep(&a.Managers, model.KindManager, "", chosen)
		ends := schema.NameSet{}
		inner(fragment).EachPart(func(p schema.Part) { ends[*p.Name] = true })
		a.Connectors = slices.DeleteFunc(a.Connectors, func(c model.Connector) bool {
			return !chosen[model.Ref{Kind: model.KindConnector, Name: c.Name}] && (!ends[c.From] || !ends[c.To])
		})
		a.Quorums = slices.DeleteFunc(a.Quorums, func(q model.Quorum) bool {
			whole := len(q.Members) > 0 && !slices.ContainsFunc(q.Members, func(name string) bool { return !ends[name] })
			return !whole && !chosen[model.Ref{Kind: model.KindQuorum, Name: q.Name}]
		})
		callees := inner(fragment).CallGraph().Next
		a.Silence = model.Silence{Services: slices.DeleteFunc(a.Silence.Services, func(p model.ServicePolicy) bool {
			_, copied := callees[p.Service]
			return !copied
		})}
	}
	for i := range fragment.Pipelines {
		keep(&fragment.Pipelines[i].Stages, model.KindStage, fragment.Pipelines[i].Name, chosen)
	}
	fragment.Pipelines = slices.DeleteFunc(fragment.Pipelines, func(p model.Pipeline) bool { return len(p.Stages) == 0 })
	fragment.Layout.Architectures = slices.DeleteFunc(fragment.Layout.Architectures, func(v model.View) bool { return v.Name != architecture })
	keepUsedDefinitions(fragment)
	return fragment
}

func keep[T any, P schema.Named[T]](list *[]T, kind model.Kind, owner string, chosen map[model.Ref]bool) {
	*list = slices.DeleteFunc(*list, func(item T) bool {
		return !chosen[model.Ref{Kind: kind, Name: schema.NameOf[T, P](&item), Owner: owner}]
	})
}

func closure(m *model.Model, architecture string, refs []model.Ref) map[model.Ref]bool {
	chosen := map[model.Ref]bool{}
	for _, ref := range refs {
		chosen[ref] = true
		if t, _ := m.Entry(ref.Name); ref.Kind == model.KindEntry && t != nil {
			chosen[model.Ref{Kind: model.KindTask, Name: t.Name}] = true
		}
	}
	inner(m).EachPartUnder(architecture, func(p schema.Part) {
		if p.Host != nil && chosen[model.Ref{Kind: model.KindProcessor, Name: *p.Host}] {
			chosen[p.Ref()] = true
		}
	})
	return chosen
}

func keepUsedDefinitions(m *model.Model) {
	used := map[model.Ref]bool{}
	inner(m).EachPart(func(p schema.Part) {
		p.EachZoneList(func(_ string, zones *[]string) {
			for _, zone := range *zones {
				used[model.Ref{Kind: model.KindZone, Name: zone}] = true
			}
		})
	})
	keep(&m.Zones, model.KindZone, "", used)
	all := m.Parameters
	m.Parameters = nil
	for count := -1; count != len(m.Parameters); { // parameters use parameters
		count = len(m.Parameters)
		inner(m).EachNumber(func(n *model.Number, _ schema.NumberRule, _ schema.Path) {
			used[model.Ref{Kind: model.KindParameter, Name: n.Text}] = true
			expr.Rename(n.Text, func(name string) string {
				used[model.Ref{Kind: model.KindParameter, Name: name}] = true
				return name
			})
		})
		m.Parameters = slices.Clone(all)
		keep(&m.Parameters, model.KindParameter, "", used)
	}
}

// Destination says where pasted things go, and how far from their originals.
type Destination struct {
	Architecture string
	Pipeline     string
	Offset       model.Point
}

// Paste adds independent copies of what a fragment from [Copy] holds, and
// returns them. Names that are in use give way to fresh ones; references to
// things outside the fragment stay as they are.
func Paste(m *model.Model, fragment *model.Model, to Destination) ([]model.Ref, error) {
	fragment = fragment.Clone()
	from := &model.Architecture{Name: to.Architecture}
	if len(fragment.Architectures) > 0 {
		fragment.Architectures = fragment.Architectures[:1]
		from = &fragment.Architectures[0]
	}
	into := m.Architecture(to.Architecture)
	if into == nil && len(from.Refs()) > 0 {
		return nil, errPerfect
	}
	pasted := freshen(m, fragment, from.Name, to.Architecture)
	m.Parameters = addMissing(m.Parameters, fragment.Parameters)
	m.Zones = addMissing(m.Zones, fragment.Zones)
	m.Processors = append(m.Processors, fragment.Processors...)
	m.Tasks = append(m.Tasks, fragment.Tasks...)
	m.Services = append(m.Services, fragment.Services...)
	if into != nil {
		into.Processors = append(into.Processors, from.Processors...)
		into.Agents = append(into.Agents, from.Agents...)
		into.Managers = append(into.Managers, from.Managers...)
		into.Connectors = append(into.Connectors, from.Connectors...)
		into.Quorums = append(into.Quorums, from.Quorums...)
		for _, own := range from.Silence.Services {
			SetSilence(m, into.Name, own.Service, own.Policy)
		}
	}
	pastePlaces(m, fragment, from.Name, to)
	return append(pasted, pasteStages(m, fragment, to)...), nil
}

func addMissing[T any, P schema.Named[T]](list, more []T) []T {
	for _, item := range more {
		if model.Find[T, P](list, schema.NameOf[T, P](&item)) == nil {
			list = append(list, item)
		}
	}
	return list
}

// freshen renames whatever in the fragment has a name that m uses, and lists the fragment.
func freshen(m *model.Model, fragment *model.Model, from, into string) []model.Ref {
	here := schema.NameSet{}
	everywhere := inner(m).Names()
	here.Add(m.Refs(into))
	// Tasks go first, so that what is named after them can follow.
	freshenEach(fragment, from, model.Kind.IsTask, here, everywhere)
	freshenEach(fragment, from, func(k model.Kind) bool { return k != model.KindParameter && k != model.KindZone }, here, everywhere)
	return slices.DeleteFunc(fragment.Refs(from), func(r model.Ref) bool {
		return r.Kind == model.KindParameter || r.Kind == model.KindZone || r.Kind == model.KindEntry
	})
}

func freshenEach(fragment *model.Model, from string, wanted func(model.Kind) bool, here, everywhere schema.NameSet) {
	reserved := schema.NameSet{}
	reserved.Add(fragment.Refs(from))
	for _, ref := range fragment.Refs(from) {
		if !wanted(ref.Kind) {
			continue
		}
		taken := here
		if fragment.Has(model.Perfect, ref) {
			taken = everywhere
		}
		name := ref.Name
		for taken[name] || name != ref.Name && reserved[name] {
			taken[name] = true
			name = taken.Like(ref.Name)
			delete(taken, name)
		}
		if name != ref.Name && fragment.Rename(from, ref, name) == nil {
			reserved[name] = true
		}
	}
}

func pastePlaces(m *model.Model, fragment *model.Model, from string, to Destination) {
	if len(m.Layout.Application) > 0 {
		carry(&m.Layout.Application, fragment.Layout.Application, slices.Concat(schema.NamesOf(fragment.Processors), schema.NamesOf(fragment.Tasks)), to.Offset)
		carry(&m.Layout.Services, fragment.Layout.Services, schema.NamesOf(fragment.Services), to.Offset)
	}
	source := model.Find(fragment.Layout.Architectures, from)
	view := model.Find(m.Layout.Architectures, to.Architecture)
	if source == nil && len(fragment.Layout.Architectures) == 1 {
		source = &fragment.Layout.Architectures[0]
	}
	if source == nil || view == nil {
		return
	}
	if a := fragment.Architecture(from); a != nil {
		carry(&view.Places, source.Places, schema.NamesOf(a.Quorums), to.Offset)
	}
	inner(fragment).EachPart(func(p schema.Part) {
		if p.Kind == model.KindProcessor {
			carry(&view.Places, source.Places, []string{*p.Name}, to.Offset)
		} else if p.Host != nil && fragment.Processor(from, *p.Host) != nil {
			carry(&view.Places, source.Places, []string{*p.Name}, model.Point{})
		}
	})
}

func carry(into *[]model.Place, from []model.Place, names []string, offset model.Point) {
	for _, name := range names {
		if p := model.Find(from, name); p != nil {
			references.Remove(into, name)
			*into = append(*into, model.Place{Name: name, At: model.Point{p.At[0] + offset[0], p.At[1] + offset[1]}})
		}
	}
}

func pasteStages(m *model.Model, fragment *model.Model, to Destination) []model.Ref {
	if len(fragment.Pipelines) == 0 {
		return nil
	}
	from := &fragment.Pipelines[0]
	into := m.Pipeline(to.Pipeline)
	if into == nil {
		added, _ := Add(m, model.Perfect, model.KindPipeline, "")
		into = m.Pipeline(added.Name)
	}
	taken := schema.SetOf(slices.Concat(schema.NamesOf(into.Stages), schema.NamesOf(from.Stages)))
	for _, name := range schema.NamesOf(from.Stages) {
		if model.Find(into.Stages, name) != nil {
			_ = fragment.Rename(model.Perfect, model.Ref{Kind: model.KindStage, Name: name, Owner: from.Name}, taken.Like(name)) // the name is free
		}
	}
	into.Stages = addMissing(into.Stages, from.Stages)
	source := model.Find(fragment.Layout.Pipelines, from.Name)
	view := model.Find(m.Layout.Pipelines, into.Name)
	if source != nil && view != nil {
		carry(&view.Places, source.Places, schema.NamesOf(from.Stages), to.Offset)
	}
	refs := schema.RefsOf(model.KindStage, from.Stages)
	for i := range refs {
		refs[i].Owner = into.Name
	}
	return refs
}
