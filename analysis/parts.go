package analysis

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/model"
)

// findParts looks up parts that a person has named. A replicated one stands for all its copies.
func findParts(sys *system.System, names []string) (parts []int, err error) {
	for _, name := range names {
		copies := sys.Copies(name)
		if len(copies) == 0 {
			if err := lacksCause(sys, name); err != nil {
				return nil, err
			}
			var known []string
			for _, p := range sys.Parts {
				known = append(known, p.Original, p.Name)
			}
			return nil, fmt.Errorf("there is no part named %q under the architecture %s%s", name, sys.Architecture, prose.Hint(name, known))
		}
		parts = append(parts, copies...)
	}
	return parts, nil
}

// lacksCause explains a name such as "Web.1:hang", where the part exists and has no such key.
func lacksCause(sys *system.System, name string) error {
	if owner, found := strings.CutSuffix(name, model.HangSuffix); found && sys.Copies(owner) != nil {
		return fmt.Errorf("%s never hangs in this model; give it a hang, such as {mttf: 120d, mttr: 2min}", owner)
	}
	if owner, found := strings.CutSuffix(name, model.StopSuffix); found && sys.Copies(owner) != nil {
		return fmt.Errorf("%s has no planned stops in this model; give it maintenance, such as {every: 7d, takes: 1min}", owner)
	}
	return nil
}

// untimedNames lists, as the file names them, the parts that fail at no known rate.
func untimedNames(sys *system.System) []string {
	parts := slices.DeleteFunc(sys.Untimed(), func(part int) bool { return sys.Parts[part].Copy > 0 })
	slices.SortFunc(parts, func(a, b int) int { return sys.Parts[a].Declared - sys.Parts[b].Declared })
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = sys.Parts[part].Original
	}
	return names
}

func refsOf(sys *system.System, parts []int) []model.Ref {
	refs := make([]model.Ref, len(parts))
	for i, part := range parts {
		refs[i] = sys.Parts[part].Ref()
	}
	return refs
}
