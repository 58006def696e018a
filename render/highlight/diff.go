package highlight

import (
	"mama/analysis"
	"mama/render/scene"
)

// Diff lights where one of the changes shows, by index, or where all do for any other number.
// It marks the new single points of failure, and dims the rest.
func Diff(r *analysis.DiffResult, index int) scene.Marks {
	marks := scene.Marks{Focus: true}
	for i, change := range r.Changes {
		chosen := i == index || index < 0 || index >= len(r.Changes)
		if chosen && (change.Architecture == "" || change.Architecture == r.New.Architecture) {
			marks.Add(scene.Differs, change.Where...)
		}
	}
	for _, g := range r.Users {
		marks.Add(scene.SinglePoint, g.SinglePointsAdded...)
	}
	return marks
}
