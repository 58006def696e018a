package answers

import (
	"fmt"
	"slices"

	"mama/model"
	"mama/ui/internal/workspace"
)

// copiesOf names the copies of each replicated part of some kinds.
func copiesOf(ws *workspace.Workspace, kinds ...model.Kind) map[string][]string {
	const most = 1000 // for a count that is still being typed
	m := ws.Model()
	copies := map[string][]string{}
	var resolved *model.Model
	for _, ref := range m.Refs(ws.Architecture) {
		if !slices.Contains(kinds, ref.Kind) || !m.Replicas(ws.Architecture, ref).Given() {
			continue
		}
		if resolved == nil {
			resolved, _ = m.Resolve(nil, nil)
		}
		for i := range int(min(resolved.Replicas(ws.Architecture, ref).Value, most)) {
			copies[ref.Name] = append(copies[ref.Name], fmt.Sprint(ref.Name, ".", i+1))
		}
	}
	return copies
}

// namesWithCopies lists the parts of some kinds, each followed by its copies.
func namesWithCopies(ws *workspace.Workspace, kinds ...model.Kind) []string {
	return withCopies(ws.Names(kinds...), copiesOf(ws, kinds...))
}

func withCopies(originals []string, copies map[string][]string) (names []string) {
	for _, name := range originals {
		names = append(append(names, name), copies[name]...)
	}
	return names
}

// hasPart reports whether a part of some kinds, or a copy of one, has a name.
func hasPart(ws *workspace.Workspace, name string, kinds ...model.Kind) bool {
	return slices.Contains(ws.Names(kinds...), name) || slices.Contains(namesWithCopies(ws, kinds...), name)
}
