package analysis

import (
	"cmp"
	"slices"

	"mama/model"
)

// largeCauses sums the budget by part, for the group with most bad time.
func largeCauses(r *Result) []LargeCause {
	const most = 3
	worst := slices.MaxFunc(r.Groups, func(a, b string) int { return cmp.Compare(r.Users[a].BadShare(), r.Users[b].BadShare()) })
	causes := []LargeCause{}
	places := map[model.Ref]int{}
	for _, line := range r.Downtime {
		if line.User != worst {
			continue
		}
		part := *cmp.Or(line.Part, new(model.Ref))
		if _, found := places[part]; !found {
			places[part] = len(causes)
			causes = append(causes, LargeCause{Downtime: Downtime{User: worst, Cause: line.Cause, Part: line.Part}, Remedies: []Remedy{}})
		}
		cause := &causes[places[part]]
		cause.Share += line.Share
		cause.Fraction = cause.Share / r.Users[worst].BadShare()
	}
	slices.SortStableFunc(causes, func(a, b LargeCause) int { return cmp.Compare(b.Share, a.Share) })
	return causes[:min(len(causes), most)]
}
