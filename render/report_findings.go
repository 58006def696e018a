package render

import (
	"fmt"
	"slices"

	"mama/analysis"
	"mama/render/say"
)

// findings gathers, under the headline, the main point of each later section.
func (r *report) findings() {
	points := slices.DeleteFunc([]string{
		r.bestArchitecture(), r.chiefPart(), r.weakPoints(), r.bottleneck(), r.firstAdvice(),
	}, func(point string) bool { return point == "" })
	if len(points) > 0 {
		r.Heading("Findings")
		r.Bullets(points...)
	}
}

func (r *report) bestArchitecture() string {
	if len(r.model.Architectures) < 2 {
		return ""
	}
	best := r.under(r.compared.Best)
	measure := "a reward of " + say.Figure(best.Reward.Expected)
	if r.Solver == analysis.NoSolver {
		measure = "nobody served " + say.Percent(best.Failed) + " of the time"
	}
	return fmt.Sprintf("The best of the %d architectures is %s, with %s.", len(r.model.Architectures), best.Architecture, measure)
}

func (r *report) chiefPart() string {
	if r.ranked.err != nil || len(r.ranked.Components) == 0 || r.ranked.Components[0].RewardGain <= 0 {
		return ""
	}
	part := r.ranked.Components[0]
	return fmt.Sprintf("No part costs more than the %s %s. If it never failed, the reward would be %s higher.", part.Kind, part.Name, say.Figure(part.RewardGain))
}

func (r *report) weakPoints() string {
	worst := r.cuts[0]
	if worst.err != nil {
		return ""
	}
	if len(worst.CutSets) > 0 && len(worst.CutSets[0].Parts) == 0 {
		return worst.User + " is unserved even with nothing down."
	}
	singles := singlePoints(worst.CutSetsResult)
	if len(singles) == 0 {
		return worst.User + " has no single point of failure."
	}
	return fmt.Sprintf("%s has %s of failure: %s.", worst.User, say.Counted(len(singles), "single point"), listed(singles, 8))
}

func singlePoints(r *analysis.CutSetsResult) (names []string) {
	for _, set := range r.CutSets {
		if len(set.Parts) == 1 {
			names = append(names, set.Parts[0])
		}
	}
	return names
}

func (r *report) bottleneck() string {
	if r.likeliest == nil || r.likeliest.Bottleneck == nil {
		return ""
	}
	b := r.likeliest.Bottleneck
	return fmt.Sprintf("%s bottleneck is the %s %s, which is %s busy.", either(r.result.Parts > 0, "In the most probable configuration the", "The"),
		b.Part.Kind, b.Part.Name, say.Optional(b.Saturation, say.Percent))
}

func (r *report) firstAdvice() string {
	if r.advised == nil || len(r.advised.Steps) == 0 {
		return ""
	}
	step := r.advised.Steps[0]
	return fmt.Sprintf("The best single change gains %s. %s.", say.Figure(step.Gain), step.Description)
}

// under gives the result for one architecture.
func (r *report) under(architecture string) analysis.Compared {
	all := r.compared.Architectures
	return all[slices.IndexFunc(all, func(a analysis.Compared) bool { return a.Architecture == architecture })]
}
