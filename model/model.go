// Package model is the document: a layered application, the architectures that
// manage it, and staged control pipelines.
//
// [Load] gives a [Model] as it was typed, which may be unfinished.
// [Model.Resolve] checks it and works out its numbers. A [Document] adds undo
// and saving.
//
// This package is a front. Each job has a package below it: the types are in
// internal/schema (go doc ./model/internal/schema lists their fields), the
// editor's gestures in edit, and drafting from manifests in importer.
package model

import (
	"mama/model/internal/lqnconvert"
	"mama/model/internal/references"
	"mama/model/internal/schema"
	"mama/model/internal/validate"
	"mama/model/internal/variable"
	"mama/model/internal/yamlfile"
)

// Model is everything that one file says. Slices keep the file's order.
type Model schema.Model

func (m *Model) inner() *schema.Model { return (*schema.Model)(m) }

// Resolve checks the model and returns a copy with the Value of every [Number]
// outside its pipelines worked out. Parameters named in set take those values
// instead of their own; derived may be nil. The problems are in line order, and
// the copy is fit for analysis only if Problems.Err is nil.
func (m *Model) Resolve(set map[string]float64, derived Derived) (*Model, Problems) {
	resolved, problems := validate.Resolve(m.inner(), set, derived)
	return (*Model)(resolved), problems
}

// Expand returns a resolved, valid model with every copy written out. The copies share
// their lists with each other and with m: [Model.Clone] the result to change it.
func (m *Model) Expand() *Model { return (*Model)(m.inner().Expand()) }

// Clone returns a copy that shares nothing changeable with m.
func (m *Model) Clone() *Model { return (*Model)(m.inner().Clone()) }

// SameMeaning reports whether two models differ in nothing but their layout and the spacing of their text.
func (m *Model) SameMeaning(other *Model) bool { return m.inner().SameMeaning(other.inner()) }

// Rename gives a thing another name, and follows every reference to it. A task's only entry
// and its [Model.OwnProcessor] are renamed too, while they are named after it.
func (m *Model) Rename(architecture string, ref Ref, name string) error {
	return references.Rename(m.inner(), architecture, ref, name)
}

// Delete removes things, and what cannot stand without them.
func (m *Model) Delete(architecture string, refs ...Ref) {
	references.Delete(m.inner(), architecture, refs...)
}

// EachNumber visits every number that is written, and says whether the file holds a time there.
func (m *Model) EachNumber(visit func(n *Number, isTime bool)) {
	m.inner().EachNumber(func(n *Number, rule schema.NumberRule, _ schema.Path) { visit(n, rule.IsTime()) })
}

// Variables lists the numbers that a design may set. Their values need a resolved model.
func (m *Model) Variables() []Variable { return variable.List(m.inner()) }

// Set writes values in place of the variables of those names. It changes nothing if one is unknown.
func (m *Model) Set(values map[string]float64) error { return variable.Set(m.inner(), values) }

// SetTyped is [Model.Set] for one value as a person typed it. It refuses a unit that does not fit the number's uses.
func (m *Model) SetTyped(name, text string) error { return variable.SetTyped(m.inner(), name, text) }

// Marshal gives the model as YAML, in UTF-8. If it was read from YAML, only the
// lines of what has changed since then differ from that text.
func (m *Model) Marshal() []byte { return yamlfile.Marshal(m.inner()) }

// MarshalLQN writes what the user groups reach in LQNS's text format. The model must be
// resolved and call no services, like one from analysis.QueueingNetwork.
func (m *Model) MarshalLQN() ([]byte, error) { return lqnconvert.Text(m.inner()) }

// MarshalLQNX is [Model.MarshalLQN] for LQNS's XML format.
func (m *Model) MarshalLQNX() ([]byte, error) { return lqnconvert.XML(m.inner()) }
