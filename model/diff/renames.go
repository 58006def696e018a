package diff

import (
	"fmt"
	"slices"
	"strings"

	"mama/model"
)

// mostTrials bounds the search for renames, since each trial compares the models again.
const mostTrials = 40

// loneThing is a thing that only one of two models has, with all that it says but its name.
type loneThing struct {
	place
	content string
}

// mayBe reports whether two things are the same but for their names. A task's entry and processor may be named after it.
func (t loneThing) mayBe(other loneThing) bool {
	return t.thing.Kind == other.thing.Kind && t.thing.Owner == other.thing.Owner && t.architecture == other.architecture &&
		(t.content == other.content || strings.ReplaceAll(t.content, t.thing.Name, other.thing.Name) == other.content)
}

// Renaming gives a copy of a model with the renames among some changes made in it.
func Renaming(m *model.Model, changes []Change) *model.Model {
	m = m.Clone()
	for _, c := range changes {
		if c.Action == Renamed {
			old := model.Ref{Kind: c.Thing.Kind, Name: c.Old, Owner: c.Thing.Owner}
			_ = m.Rename(c.Architecture, old, c.New) // it was tried when the change was found
		}
	}
	return m
}

// followRenames gives the earlier model the later one's names. A thing that went and a like one that
// came are one thing renamed if whatever referred to the first now refers to the second.
func followRenames(before, after *model.Model) (*model.Model, []Change) {
	renames := []Change{}
	found := compare(before, after)
	var tried []string
	for len(tried) < mostTrials {
		rename, exists := nextCandidate(found, tried)
		if !exists {
			break
		}
		tried = append(tried, rename.Description)
		renamed := Renaming(before, []Change{rename})
		const explained = 2 // the removal and the addition
		next := compare(renamed, after)
		leftBehind := slices.ContainsFunc(next.changes, func(c Change) bool { return c.Action == Changed && c.Old == rename.New })
		if !leftBehind && len(next.changes) <= len(found.changes)-explained {
			before = renamed
			found = next
			renames = append(renames, rename)
		}
	}
	return before, renames
}

func nextCandidate(c *comparison, tried []string) (Change, bool) {
	// Tasks go first, since what is named after one follows it.
	for _, tasks := range []bool{true, false} {
		for _, gone := range c.gone {
			// Options name parameters and architectures, and must fit both models.
			if kind := gone.thing.Kind; kind.IsTask() != tasks || kind == model.KindParameter || kind == model.KindArchitecture {
				continue
			}
			for _, come := range c.come {
				if !gone.mayBe(come) {
					continue
				}
				description := fmt.Sprintf("Renames %s to %s%s.", nameOf(gone.place), come.thing.Name, under(gone.place))
				if !slices.Contains(tried, description) {
					return Change{
						Action: Renamed, Thing: come.thing, Architecture: come.architecture,
						Old: gone.thing.Name, New: come.thing.Name, Description: description, Where: []model.Ref{come.thing},
					}, true
				}
			}
		}
	}
	return Change{}, false
}
