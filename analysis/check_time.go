package analysis

import (
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/minpath"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// slowNews warns, once for each part of the file, where its quickest news takes longer
// to reach some caller than its repair does.
func slowNews(sys *system.System) (problems model.Problems) {
	longest := minpath.LongestDelay(sys)
	quick := slices.DeleteFunc(sys.Timed(), func(part int) bool { return sys.Parts[part].MTTR >= longest })
	if len(quick) == 0 {
		return nil
	}
	callers := sys.Dependants()
	state := rules.NewState(sys, nil)
	warned := map[int]bool{}
	for _, failure := range quick {
		part := &sys.Parts[failure]
		mishap := rules.Crash
		what := "is down"
		if part.Kind == system.KindHang {
			mishap = rules.Hang
			what = "hangs"
		}
		delay := func(caller int) float64 { return state.Delay(part.Owner, caller, mishap) }
		late := slices.IndexFunc(callers[part.Owner], func(t int) bool { return delay(t) > part.MTTR && !math.IsInf(delay(t), 1) })
		if late < 0 || warned[part.Family] {
			continue
		}
		warned[part.Family] = true
		caller := callers[part.Owner][late]
		p := sys.Source.ProblemAt(fmt.Sprintf(
			"under %s, news that %s %s takes %.6g s to reach %s, which is longer than its mttr of %.6g s; "+
				"mttr runs from the failure, so lengthen it to include detection, or shorten the delays",
			sys.Architecture, sys.Parts[part.Owner].Original, what, delay(caller), sys.Parts[caller].Original, part.MTTR,
		), "architectures", sys.Architecture, "connectors")
		p.Warning = true
		p.Subject = sys.Parts[part.Owner].OriginalRef()
		problems = append(problems, p)
	}
	return problems
}
