// Package references renames and deletes things, and keeps whatever refers to them in step.
package references

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mama/model/internal/expr"
	"mama/model/internal/schema"
)

func replace(name *string, old, now string) {
	if *name == old {
		*name = now
	}
}

// ReplaceAll renames each mention in a list of names.
func ReplaceAll(names []string, old, now string) {
	for i := range names {
		replace(&names[i], old, now)
	}
}

func renamePlace(places *[]schema.Place, old, now string) {
	Remove(places, now) // one left behind by something long gone
	if p := schema.Find(*places, old); p != nil {
		p.Name = now
	}
}

func renameView(views *[]schema.View, old, now string) {
	Remove(views, now)
	if v := schema.Find(*views, old); v != nil {
		v.Name = now
	}
}

// renameAlone gives a thing another name, and follows every reference to it.
func renameAlone(m *schema.Model, architecture string, ref schema.Ref, name string) error {
	switch {
	case !m.Has(architecture, ref):
		return ErrGone
	case name == ref.Name:
		return nil
	case strings.TrimSpace(name) == "":
		return errors.New("a name cannot be empty")
	case isTaken(m, architecture, ref, name):
		if t, _ := m.Entry(name); t != nil && ref.Kind == schema.KindService {
			return fmt.Errorf("%q is already in use for an entry of %s, which callers could not tell from the service; choose another name", name, t.Name)
		}
		return fmt.Errorf("%q is already in use; choose another name", name)
	}
	switch old := ref.Name; ref.Kind {
	case schema.KindParameter, schema.KindPipeline, schema.KindStage:
		return renameInExpressions(m, ref, name)
	case schema.KindArchitecture:
		m.Architecture(old).Name = name
		renameView(&m.Layout.Architectures, old, name)
	case schema.KindEntry, schema.KindService:
		renameCallee(m, old, name)
		if ref.Kind == schema.KindService {
			renamePlace(&m.Layout.Services, old, name)
		}
	case schema.KindActivity:
		renameActivity(m.Task(ref.Owner), old, name)
	case schema.KindQuorum:
		m.Quorum(architecture, old).Name = name
		for _, view := range ViewsOf(m, schema.Part{Architecture: m.Architecture(architecture)}) {
			renamePlace(&view.Places, old, name)
		}
	case schema.KindCall, schema.KindAlternative, schema.KindQuorumMember, schema.KindFeed:
		return fmt.Errorf("%s has no name of its own", ref.Kind.WithArticle())
	default:
		p, _ := m.Part(architecture, ref)
		renamePart(m, p, name)
	}
	return nil
}

func isTaken(m *schema.Model, architecture string, ref schema.Ref, name string) bool {
	other := schema.Ref{Kind: ref.Kind, Name: name, Owner: ref.Owner}
	switch {
	case ref.Kind == schema.KindArchitecture && name == schema.Perfect:
		return true
	case ref.Kind == schema.KindEntry || ref.Kind == schema.KindService:
		_, exists := m.CallGraph().Next[name]
		return exists
	case ref.Kind == schema.KindQuorum: // it shares a diagram's positions with the parts
		return slices.ContainsFunc(m.Refs(architecture), func(r schema.Ref) bool { return r.Name == name && (r.Kind.IsPart() || r.Kind == schema.KindQuorum) })
	case ref.Kind.IsPart():
		p, _ := m.Part(architecture, ref)
		taken := slices.ContainsFunc(seenFrom(m, p.Architecture), func(a *schema.Architecture) bool { return schema.Find(a.Quorums, name) != nil })
		eachNeighbour(m, p.Architecture, func(neighbour schema.Part) { taken = taken || *neighbour.Name == name })
		return taken
	}
	return m.Has(architecture, other)
}

func renamePart(m *schema.Model, p schema.Part, name string) {
	old := *p.Name
	*p.Name = name
	eachNeighbour(m, p.Architecture, func(other schema.Part) {
		if other.Host != nil {
			replace(other.Host, old, name)
		}
		other.EachZoneList(func(_ string, zones *[]string) { ReplaceAll(*zones, old, name) })
	})
	for _, a := range seenFrom(m, p.Architecture) {
		for i := range a.Connectors {
			replace(&a.Connectors[i].From, old, name)
			replace(&a.Connectors[i].To, old, name)
		}
		for i := range a.Quorums {
			ReplaceAll(a.Quorums[i].Members, old, name)
		}
	}
	for _, view := range ViewsOf(m, p) {
		renamePlace(&view.Places, old, name)
	}
	if p.Architecture == nil {
		renamePlace(&m.Layout.Application, old, name)
	}
}

func renameCallee(m *schema.Model, old, name string) {
	for i := range m.Draft.Questions {
		replace(&m.Draft.Questions[i].About, old, name)
		replace(&m.Draft.Questions[i].From, old, name)
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		t.EachCallList(func(calls *[]schema.Call) {
			if schema.Find(*calls, old) != nil {
				Remove(calls, name) // a call to a name that did not exist until now
				schema.Find(*calls, old).Target = name
			}
		})
		for j := range t.Entries {
			replace(&t.Entries[j].Name, old, name)
		}
		for j := range t.Activities {
			ReplaceAll(t.Activities[j].Replies, old, name)
		}
	}
	for i := range m.Services {
		replace(&m.Services[i].Name, old, name)
		ReplaceAll(m.Services[i].Alternatives, old, name)
		ReplaceAll(m.Services[i].Pool, old, name)
	}
	for i := range m.Architectures {
		if policies := &m.Architectures[i].Silence.Services; schema.Find(*policies, old) != nil {
			Remove(policies, name) // a policy for a name that did not exist until now
			schema.Find(*policies, old).Service = name
		}
	}
}

func renameActivity(t *schema.Task, old, name string) {
	for i := range t.Entries {
		replace(&t.Entries[i].Start, old, name)
	}
	for i := range t.Activities {
		a := &t.Activities[i]
		replace(&a.Name, old, name)
		replace(&a.Next, old, name)
		ReplaceAll(a.Fork, old, name)
		for _, branches := range [][]schema.Branch{a.Choose, a.Loop} {
			if b := schema.Find(branches, old); b != nil {
				b.Activity = name
			}
		}
	}
}

// ErrBackquote refuses a name that no expression could quote.
var ErrBackquote = errors.New("a name that expressions use cannot hold a `")

func renameInExpressions(m *schema.Model, ref schema.Ref, name string) error {
	if strings.Contains(name, "`") {
		return ErrBackquote
	}
	old := ref.Name
	follow := func(used string) string { replace(&used, ref.Name, name); return used }
	switch ref.Kind {
	case schema.KindParameter:
		schema.Find(m.Parameters, old).Name = name
		if guess := schema.Find(m.Draft.Guesses, old); guess != nil {
			guess.Parameter = name
		}
	case schema.KindPipeline:
		m.Pipeline(old).Name = name
		renameView(&m.Layout.Pipelines, old, name)
		follow = PrefixChange(old, name)
	default:
		m.Stage(ref).Name = name
		for i := range m.Pipeline(ref.Owner).Stages {
			replace(&m.Pipeline(ref.Owner).Stages[i].Feeds, old, name)
		}
		if v := schema.Find(m.Layout.Pipelines, ref.Owner); v != nil {
			renamePlace(&v.Places, old, name)
		}
		follow = PrefixChange(ref.Owner+"."+old, ref.Owner+"."+name)
	}
	m.EachNumber(func(n *schema.Number, rule schema.NumberRule, _ schema.Path) {
		if rule == schema.IsNeed && schema.IsMajority(*n) {
			return
		}
		if ref.Kind == schema.KindParameter && n.Text == old && !expr.IsNumeral(old) {
			n.Text = "`" + old + "`" // a lone name may have been typed without its backquotes
		}
		n.Text = expr.Rename(n.Text, follow)
		if rule == schema.IsNeed && schema.IsMajority(*n) {
			n.Text = "`" + n.Text + "`" // it is the parameter, not the keyword
		}
	})
	return nil
}

// PrefixChange gives a renaming of the dotted names that start with the old one.
func PrefixChange(old, now string) func(string) string {
	return func(used string) string {
		if rest, ok := strings.CutPrefix(used, old+"."); ok {
			return now + "." + rest
		}
		return used
	}
}
