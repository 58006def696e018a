package diagram

import (
	"context"
	"maps"

	"mama/model"
	"mama/render/scene"
)

// opened holds the parts to draw by themselves, although others are like them.
type opened map[model.Ref]bool

// folds is what a diagram draws once for several parts, and how to open that.
type folds struct {
	// partOf gives the part that opens for a folded thing, such as the task for its connector.
	partOf map[model.Ref]model.Ref
	// tiers are the marks that open parts, the most pressing first.
	tiers  []scene.Mark
	open   opened
	redraw func(context.Context, opened) (*Diagram, error)
}

// What opens a fold. A selection opens none in a graph, where it would move everything from under the pointer.
var (
	graphTiers      = []scene.Mark{scene.Down | scene.Cause | scene.Differs, scene.News | scene.Common | scene.Lit}
	managementTiers = append([]scene.Mark{scene.Selected}, graphTiers...)
)

// mostOpen is how many parts one kind of mark may open. More are better seen as the fold that they are.
const mostOpen = 4

func (d *Diagram) toOpen(marks scene.Marks) opened {
	open := opened{}
	if !d.HasFolds() {
		return open
	}
	for _, tier := range d.folds.tiers {
		parts := opened{}
		for ref, mark := range marks.Of {
			if mark&tier == 0 || len(parts) > mostOpen {
				continue
			}
			if d.Originals != nil {
				ref = d.Originals(ref).Of
			}
			if part, folded := d.folds.partOf[ref]; folded {
				parts[part] = true
			}
		}
		if len(parts) <= mostOpen {
			maps.Copy(open, parts)
		}
	}
	return open
}

// HasFolds reports whether anything is drawn once for several parts.
func (d *Diagram) HasFolds() bool { return len(d.folds.partOf) > 0 }

// IsOpenFor reports whether [Diagram.OpenFor] would leave the diagram as it is.
func (d *Diagram) IsOpenFor(marks scene.Marks) bool { return maps.Equal(d.toOpen(marks), d.folds.open) }

// OpenFor returns the diagram with the few parts that some marks single out drawn by
// themselves, out of any bundle or fold. Without it, a fold takes the marks of all that it holds.
func (d *Diagram) OpenFor(ctx context.Context, marks scene.Marks) (*Diagram, error) {
	if d.IsOpenFor(marks) {
		return d, nil
	}
	return d.folds.redraw(ctx, d.toOpen(marks))
}
