package table

import (
	"slices"
	"strings"

	"mama/analysis"
	"mama/render/say"
)

// Obstacles says why some groups are unserved even with nothing down, and what would mend that.
// It matters before any figure does. It has no rows for most models.
func Obstacles(r *analysis.Result) Table {
	t := Table{Title: "Unserved even with nothing down"}
	for _, o := range r.Obstacles {
		t.addSentence(Bad, o.Reason)
		if len(o.Remedies) > 0 {
			t.addSentence(Plain, Remedies(o))
		}
	}
	return t
}

// Remedies words the ways round an obstacle.
func Remedies(o analysis.Obstacle) string {
	return "To mend it, " + strings.Join(o.Remedies, "; or ") + "."
}

// obstacleOf words a group's obstacle with its remedies, or is empty if the group has none.
func obstacleOf(r *analysis.Result, group string) string {
	i := slices.IndexFunc(r.Obstacles, func(o analysis.Obstacle) bool { return o.User == group })
	if i < 0 {
		return ""
	}
	o := r.Obstacles[i]
	return sentences(o.Reason, "That is so even with nothing down.", either(len(o.Remedies) > 0, Remedies(o), ""))
}

func obstacleFigure(r *analysis.Result) []Figure {
	if len(r.Obstacles) == 0 {
		return nil
	}
	groups := each(r.Obstacles, func(o analysis.Obstacle) string { return o.User })
	return []Figure{{
		Label:  "Unserved",
		Value:  say.List(groups, mostNamed),
		Detail: "even with nothing down",
		Help:   r.Obstacles[0].Reason,
		Tone:   Bad,
		Topic:  OnDowntime,
	}}
}
