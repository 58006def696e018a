package diagram

import (
	"fmt"
	"slices"

	"mama/model"
)

// branches gives each folded entry all that are folded with it, itself included. The first stands for them.
type branches map[string][]string

func (b branches) all(entry string) []string {
	if twins := b[entry]; twins != nil {
		return twins
	}
	return []string{entry}
}

func (b branches) first(entry string) string { return b.all(entry)[0] }

// likeBranches finds the entries of a full graph that can be drawn as one: they have the same callers, who need them in the
// same way, and the same processor, zones and copies, and they need the same targets in the same way. Open ones stay apart.
func (g *faultGraph) likeBranches(open opened) branches {
	arcs := make([][]string, len(g.Parts))
	for _, l := range g.Links {
		if g.Parts[l.To.Part].Ref.Kind == model.KindTask {
			continue // each has its own
		}
		kind := fmt.Sprint(l.Ref.Kind, l.Pen)
		if l.Ref.Kind != model.KindCall {
			kind += l.Label // the rank of an alternative
		}
		arcs[l.From.Part] = append(arcs[l.From.Part], fmt.Sprint(kind, " to ", l.To.Part))
		arcs[l.To.Part] = append(arcs[l.To.Part], fmt.Sprint(kind, " from ", l.From.Part))
		if l.Ref.Kind != model.KindCall && g.Parts[l.To.Part].Ref.Kind == model.KindEntry {
			arcs[l.To.Part] = append(arcs[l.To.Part], fmt.Sprint(l.To.Part)) // a user group or a member stays apart
		}
	}
	groups := groupBy(len(g.Parts), func(i int) string {
		ref := g.Parts[i].Ref
		if ref.Kind != model.KindEntry || open[ref] {
			return ""
		}
		task := g.all[g.index[g.entries[ref.Name].task.Name]]
		slices.Sort(arcs[i])
		return fmt.Sprintf("%q %q %t %q", task.replicas.sign(), task.zones, task.stops.Given(), arcs[i])
	})
	alike := branches{}
	for _, group := range groups {
		if len(group) < fewestFolded {
			continue
		}
		names := make([]string, len(group))
		for k, i := range group {
			names[k] = g.Parts[i].Ref.Name
			alike[names[k]] = names
		}
	}
	return alike
}

// fewestFolded branches are worth the loss of their names.
const fewestFolded = 2

// foldedEntries gives the entry that opens for each folded entry, and for its task.
func (g *faultGraph) foldedEntries() map[model.Ref]model.Ref {
	partOf := map[model.Ref]model.Ref{}
	for name := range g.likeBranches(nil) {
		entry := refOf(model.KindEntry, name)
		partOf[entry] = entry
		partOf[refOf(model.KindTask, g.entries[name].task.Name)] = entry
	}
	return partOf
}
