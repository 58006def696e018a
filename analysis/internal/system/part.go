package system

import "mama/model"

// The kinds of the parts that are further ways for a processor or a task to be out of action.
const (
	KindHang model.Kind = "hang"
	KindStop model.Kind = "stop"
)

// Part is a zone, a processor, a task of any kind, a connector, or the hang or the planned
// stop of a processor or a task. With its connectors, it is a vertex of the knowledge graph.
type Part struct {
	// What the rules ask most comes first, to be fetched together.
	Kind model.Kind
	// Host is a task's processor, and None for any other part.
	Host int
	// Hang and Stop are a component's own, or None. Owner leads back from them, and is otherwise the part itself.
	Hang, Stop, Owner int
	// Family indexes [System.Families], and Copy is the part's place in its family.
	Family, Copy int `structure:"-"`
	Zones        []int

	Name     string `structure:"-"`
	Declared int    `structure:"-"`
	// Original is the name in the file, which copies share.
	Original string `structure:"-"`
	Fallible bool
	// Failure is the share of time that the part is down, or that a stop is under way.
	Failure float64 `structure:"-"`
	// MTTF and MTTR are in seconds, and 0 unless they have units. A stop comes once in Every, and lasts Takes.
	MTTF, MTTR   float64 `structure:"-"`
	Every, Takes float64 `structure:"-"`
	Cost         float64 `structure:"-"`
	// Quorums are the ones of which a task is a member.
	Quorums []int
	// In and Out are the connectors that bring news to the part and take it away.
	In, Out []int
	// Leases are the watches that withdraw a task of the application when its agent falls silent.
	Leases []int
	// Fringe says that a task has few sources, and passes news only to other such tasks.
	// Inward is the connectors of Out that lead elsewhere.
	Fringe bool  `structure:"-"`
	Inward []int `structure:"-"`
	// The rest describes a connector. HangDelay is +Inf for one that is Blind to hangs.
	Type             model.ConnectorType
	From, To         int
	Local            bool `structure:"-"`
	Blind, Withdraws bool
	Delay, HangDelay float64 `structure:"-"`

	ownerKind model.Kind `structure:"-"`
}

// Ref points at the part in the model. A hang or a stop has the kind of its owner.
func (p *Part) Ref() model.Ref { return model.Ref{Kind: p.ownerKind, Name: p.Name} }

// OriginalRef points at the part as the file has it.
func (p *Part) OriginalRef() model.Ref { return model.Ref{Kind: p.ownerKind, Name: p.Original} }

// Timed reports whether the part fails, and is repaired, at a known rate.
func (p *Part) Timed() bool { return p.MTTF > 0 && p.MTTR > 0 }

// Rate is how often a second a part goes down while it is up, or 0 if that is not known.
func (p *Part) Rate() float64 {
	switch {
	case p.Kind == KindStop:
		return 1 / p.Every
	case p.Timed():
		return 1 / p.MTTF
	}
	return 0
}

// NeedsWatching reports whether a component can be down without anyone's having planned it.
func (p *Part) NeedsWatching() bool { return p.Fallible || p.Hang != None || len(p.Zones) > 0 }
