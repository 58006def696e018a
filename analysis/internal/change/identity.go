package change

import (
	"mama/analysis/internal/system"
	"mama/model"
)

// PartID is the same for a part before and after a change. A plain part becomes its first copy.
type PartID struct {
	original string
	// copy counts from 0. A connector's is its source's, and peer is then the copy that it leads to.
	copy, peer int
}

// IDOf identifies a part of a system.
func IDOf(sys *system.System, part int) PartID {
	p := &sys.Parts[part]
	if p.Kind == model.KindConnector {
		return PartID{original: p.Original, copy: sys.Parts[p.From].Copy, peer: sys.Parts[p.To].Copy}
	}
	return PartID{original: p.Original, copy: p.Copy}
}

// PartIndex finds the parts of one system by their identities.
type PartIndex map[PartID]int

// IndexOf indexes the parts that can fail, and every processor and task.
func IndexOf(sys *system.System) PartIndex {
	index := PartIndex{}
	for part := range sys.Parts {
		if p := &sys.Parts[part]; p.Fallible || p.Kind != model.KindConnector {
			index[IDOf(sys, part)] = part
		}
	}
	return index
}

// NewsID is what one task must learn about one component, before and after a change.
type NewsID struct{ Of, At PartID }

// Find gives the component and the task of some news, and false if a change has taken either away.
func (x PartIndex) Find(news NewsID) (component, task int, found bool) {
	component, hasComponent := x[news.Of]
	task, hasTask := x[news.At]
	return component, task, hasComponent && hasTask
}
