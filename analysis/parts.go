package analysis

import (
	"fmt"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/model"
)

// findParts looks up parts that a person has named.
func findParts(sys *system.System, names []string) ([]int, error) {
	parts := make([]int, len(names))
	for i, name := range names {
		if parts[i] = sys.Part(name); parts[i] == system.None {
			var known []string
			for _, p := range sys.Parts {
				known = append(known, p.Name)
			}
			return nil, fmt.Errorf("there is no part named %q under the architecture %s%s", name, sys.Architecture, prose.Hint(name, known))
		}
	}
	return parts, nil
}

func refsOf(sys *system.System, parts []int) []model.Ref {
	refs := make([]model.Ref, len(parts))
	for i, part := range parts {
		refs[i] = sys.Parts[part].Ref()
	}
	return refs
}
