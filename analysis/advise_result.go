package analysis

import (
	"fmt"
	"slices"

	"mama/analysis/internal/wiring"
	"mama/model"
)

// Brief says how much advice is wanted, and what it may do.
type Brief struct {
	// Steps is the most changes to chain. 0 means 1.
	Steps int
	// ApplicationWatchers lets application tasks become watchers.
	ApplicationWatchers bool
	// UserProcessors lets managers run on processors that hold only user groups.
	UserProcessors bool
}

// AdviseResult says how to better one architecture.
type AdviseResult struct {
	Architecture string `json:"architecture"`
	// Before and After are the expected rewards without the steps and with them
	// all. Perfect is that under perfect knowledge.
	Before  float64 `json:"before"`
	After   float64 `json:"after"`
	Perfect float64 `json:"perfect"`
	// Steps is a chain: each is the best change after those before it.
	Steps []Suggestion `json:"steps"`
	// Suggestions are the best few changes to the architecture as it is, best
	// first. Each stands alone.
	Suggestions []Suggestion `json:"suggestions"`
	Notes       []string     `json:"notes"`
}

// Suggestion is one change to an architecture.
type Suggestion struct {
	Description string `json:"description"`
	// Reward is the expected reward with the change made, and Gain what it adds.
	Reward float64 `json:"reward"`
	Gain   float64 `json:"gain"`
	// Added, Moved and Removed are the parts that the change touches.
	Added   []model.Ref `json:"added"`
	Moved   []model.Ref `json:"moved"`
	Removed []model.Ref `json:"removed"`

	change wiring.Change
}

func newSuggestion(c wiring.Change, before, after float64) Suggestion {
	s := Suggestion{
		Description: c.Action, Reward: after, Gain: lead(after, before), change: c,
		Added: c.Added(), Moved: []model.Ref{}, Removed: append([]model.Ref{}, c.Remove...),
	}
	if c.MoveTo != "" {
		s.Moved = append(s.Moved, c.Subject)
	}
	return s
}

// Apply makes the change to the named architecture of m, which must be as it was
// when the advice was given, or a copy of that.
func (s Suggestion) Apply(m *model.Model, architecture string) error {
	a := m.Architecture(architecture)
	if a == nil {
		return fmt.Errorf("there is no architecture %q", architecture)
	}
	present := m.Refs(architecture)
	for _, part := range append([]model.Ref{s.change.Subject}, s.Removed...) {
		if !slices.Contains(present, part) {
			return fmt.Errorf("the advice is out of date: %s has no %s %s", architecture, part.Kind, part.Name)
		}
	}
	for _, part := range s.Added {
		if slices.Contains(present, part) {
			return fmt.Errorf("the advice is out of date: %s already has %s", architecture, part.Name)
		}
	}
	change := s.change
	change.Add = asTyped(change.Add)
	*a = change.Applied(*a)
	if view := model.Find(m.Layout.Architectures, architecture); view != nil {
		view.Places = slices.DeleteFunc(view.Places, func(p model.Place) bool {
			named := func(r model.Ref) bool { return r.Name == p.Name }
			return slices.ContainsFunc(s.Moved, named) || slices.ContainsFunc(s.Removed, named)
		})
	}
	return nil
}

// asTyped returns a copy of resolved parts that holds only what a file would.
func asTyped(a model.Architecture) model.Architecture {
	a = (&model.Model{Architectures: []model.Architecture{a}}).Clone().Architectures[0]
	forget := func(f *model.Failure) { f.Probability.Value, f.MTTF.Value, f.MTTR.Value = 0, 0, 0 }
	for i := range a.Processors {
		forget(&a.Processors[i].Failure)
	}
	for _, tasks := range [][]model.ManagementTask{a.Agents, a.Managers} {
		for i := range tasks {
			forget(&tasks[i].Failure)
		}
	}
	for i := range a.Connectors {
		forget(&a.Connectors[i].Failure)
	}
	return a
}

// AddTo gives m one more architecture, the advised one with every step made, and returns its name.
func (r *AdviseResult) AddTo(m *model.Model) (name string, err error) {
	name = r.Architecture + "-advised"
	if m.Architecture(name) != nil {
		name = m.FreshName(name)
	}
	twin, err := m.Duplicate(model.Ref{Kind: model.KindArchitecture, Name: r.Architecture})
	if err == nil {
		err = m.Rename("", twin, name)
	}
	if err != nil {
		return "", err
	}
	for _, step := range r.Steps {
		if err := step.Apply(m, name); err != nil {
			return "", err
		}
	}
	return name, nil
}
