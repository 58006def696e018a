// Package change makes up the changes that might better a design, and makes them. A
// change is a patch to the file's short form: it names originals, never their copies.
package change

import (
	"slices"

	"mama/analysis/internal/wiring"
	"mama/model"
)

// Kind is a sort of change.
type Kind int

// The kinds.
const (
	MoreCopies  Kind = iota
	SecondCopy       // of an application task that has one: a peer, or a standby
	FewerCopies      // of a part, or fewer voters
	Replicate        // a manager, under a new name
	Rezone
	Move
	Connect
	Retry
	SeeHangs
	QuickerWatch
	QuickerRelay
	QuickerSwitch
	MoreCores
	Remove
	Condition // no change to the design, but a better world, such as a quicker repair
)

// Quickens reports whether the kind only shortens a time, and so leaves who is served as it is.
func (k Kind) Quickens() bool { return k == QuickerWatch || k == QuickerRelay || k == QuickerSwitch }

// TakesAway reports whether the kind removes parts or copies.
func (k Kind) TakesAway() bool { return k == FewerCopies || k == Remove }

// Buys reports whether the kind adds what can have a cost.
func (k Kind) Buys() bool {
	return k == MoreCopies || k == SecondCopy || k == Replicate || k == MoreCores
}

// Idea is what changes have in common that differ only in where or how much.
type Idea struct {
	Kind    Kind
	Subject string
}

// Change is one step of advice.
type Change struct {
	Idea
	// Action says it in plain words, and Cautions what it assumes or the analysis leaves out.
	Action   string
	Cautions []string
	// Answers names the parts whose failures it is meant to make cheaper. It is empty where that could be any.
	Answers []string
	// Application says that it reaches beyond the architecture.
	Application bool
	// Unusual says that it has an agent deal with another processor, so that any other which is as good comes first.
	Unusual bool

	Add model.Architecture
	// Fronts are new services. Each has one entry as its member, and takes over the calls to it.
	Fronts []model.Service
	// Join lists new members of quorums.
	Join   []model.Ref
	Remove []model.Ref
	Set    []Setting
	Moves  []Relocation

	// unwatched names the tasks that get copies to choose among, which may take new connectors: see [Proposer.Wired].
	unwatched []string
	// standbys names the tasks whose new copy is one.
	standbys []string
	// witnessOf names a processor that gets a second copy, and whose own managers could not report its loss.
	witnessOf string
}

// Relocation puts a manager on another Host, or else a part in other zones.
type Relocation struct {
	Of            model.Ref
	Host          string
	Zones, Spread []string
}

// Added lists the parts and services that the change adds to the file.
func (c *Change) Added() []model.Ref {
	added := &model.Model{Services: c.Fronts, Architectures: []model.Architecture{c.Add}}
	return append([]model.Ref{}, added.Refs(c.Add.Name)...)
}

// Moved lists the parts that it puts elsewhere.
func (c *Change) Moved() []model.Ref {
	moved := []model.Ref{}
	for _, r := range c.Moves {
		moved = append(moved, r.Of)
	}
	return moved
}

// Altered lists the things whose numbers it sets.
func (c *Change) Altered() []model.Ref {
	altered := []model.Ref{}
	for _, s := range c.Set {
		altered = appendNew(altered, s.Of)
	}
	return altered
}

// IsForHangs reports whether the change sets nothing but watches' times to see a hang.
func (c *Change) IsForHangs() bool {
	return len(c.Set) > 0 && !slices.ContainsFunc(c.Set, func(s Setting) bool { return s.Key != hangNotice })
}

// Extends reports whether the change adds the connectors that another does, and more besides.
func (c *Change) Extends(other *Change) bool {
	if c.Kind != Connect || other.Kind != Connect || len(c.Add.Connectors) <= len(other.Add.Connectors) {
		return false
	}
	return len(without(linksOf(other.Add.Connectors), linksOf(c.Add.Connectors)...)) == 0
}

func linksOf(connectors []model.Connector) []wiring.Link {
	links := make([]wiring.Link, len(connectors))
	for i, k := range connectors {
		links[i] = wiring.LinkOf(k)
	}
	return links
}

// warn adds cautions, without touching a change that this one was copied from.
func (c *Change) warn(cautions ...string) {
	c.Cautions = appendNew(slices.Clip(c.Cautions), cautions...)
}

func appendNew[T comparable](items []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func without[T comparable](items []T, unwanted ...T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return slices.Contains(unwanted, item) })
}
