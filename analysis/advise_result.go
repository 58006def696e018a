package analysis

import (
	"fmt"

	"mama/analysis/internal/change"
	"mama/model"
	"mama/model/edit"
)

// Brief says how much advice is wanted, and what it may do.
type Brief struct {
	// Steps is the most changes to chain. 0 means 1 or, with UntilMet, [UsualStepsUntilMet].
	Steps int
	// UntilMet asks for the cheapest chain that meets every objective, and for no single suggestions.
	UntilMet bool
	// ApplicationWatchers lets application tasks become watchers.
	ApplicationWatchers bool
	// UserProcessors lets managers run on processors that hold only user groups.
	UserProcessors bool
	// ManagementOnly leaves the application as it is: its copies, zones, cores, retries and switch-overs.
	ManagementOnly bool
	// Known, unless nil, is what [Analyze] gave for the same model and options, which saves doing so again.
	// If failures are rare in it, perfect knowledge is not analyzed either, and [AdviseResult.Perfect] is 0.
	Known *Result
}

// AdviseResult says how to better one architecture, and the application under it.
type AdviseResult struct {
	Architecture string `json:"architecture"`
	// Measure is what the changes are ranked by.
	Measure Measure `json:"measure"`
	// UntilMet is the brief's. End then says whether the search succeeded.
	UntilMet bool `json:"until_met"`
	// Before and After are the expected rewards without the steps and with them
	// all. Perfect is the reward under perfect knowledge, without them. See also [Brief.Known].
	Before  float64 `json:"before"`
	After   float64 `json:"after"`
	Perfect float64 `json:"perfect"`
	// Start and End are the other figures, without the steps and with them all.
	Start AdviceFigures `json:"start"`
	End   AdviceFigures `json:"end"`
	// Groups holds the keys of their Users, in the file's order.
	Groups []string `json:"-"`
	// Causes are the parts that cost most bad time as the design is, largest first. It is empty where the
	// Measure is reward, and with UntilMet, which has Obstacles.
	Causes []LargeCause `json:"causes"`
	// Steps is a chain: each is the best change after those before it or, with
	// UntilMet, part of the cheapest way to the objectives.
	Steps []Suggestion `json:"steps"`
	// Suggestions are the best few changes to the design as it is, best
	// first. Each stands alone.
	Suggestions []Suggestion `json:"suggestions"`
	// Obstacles is, with UntilMet, the bad time that is left after the steps to the groups
	// that still miss their objectives, largest first.
	Obstacles []Downtime `json:"obstacles"`
	Notes     []string   `json:"notes"`
}

// AdviceFigures are what [Analyze] gives for one design.
type AdviceFigures struct {
	// BadShare and Meets are as in a [Score].
	BadShare float64                `json:"bad_share"`
	Meets    bool                   `json:"meets"`
	Cost     float64                `json:"cost"`
	Users    map[string]GroupResult `json:"users"`
}

func adviceFiguresOf(r *Result) AdviceFigures {
	score := scoreOf(r)
	return AdviceFigures{BadShare: score.BadShare, Meets: score.Meets, Cost: r.Cost, Users: r.Users}
}

// Suggestion is one change. Its figures are for the design with the change made.
type Suggestion struct {
	Description string `json:"description"`
	// Reward is the expected reward, and Gain what the change adds to it. A change
	// that saves bad time may cost a little reward.
	Reward float64 `json:"reward"`
	Gain   float64 `json:"gain"`
	AdviceFigures
	// Saved is the fall in BadShare. Where the group that has most bad time is left as it
	// was, it is the fall for the one that saves most, which SavedFor then names.
	Saved    float64 `json:"saved"`
	SavedFor string  `json:"saved_for,omitempty"`
	// LessDegraded is the greatest fall in the probability that a group is degraded.
	LessDegraded float64 `json:"less_degraded"`
	// ExtraCost is what the change adds to Cost.
	ExtraCost float64 `json:"extra_cost"`
	// Cautions are sentences about what the figures leave out, such as false alarms.
	Cautions []string `json:"cautions"`
	// Application says that it changes the application, and so bears on every architecture.
	Application bool `json:"application"`
	// Added, Moved and Removed are the parts that the change touches. Changed have other numbers, such as replicas.
	Added   []model.Ref `json:"added"`
	Moved   []model.Ref `json:"moved"`
	Removed []model.Ref `json:"removed"`
	Changed []model.Ref `json:"changed"`

	change change.Change
}

func newSuggestion(c change.Change, before, after *Result) Suggestion {
	s := Suggestion{
		Description:   c.Action,
		Reward:        after.Reward.Expected,
		Gain:          lead(after.Reward.Expected, before.Reward.Expected),
		AdviceFigures: adviceFiguresOf(after),
		ExtraCost:     lead(after.Cost, before.Cost),
		Cautions:      append([]string{}, c.Cautions...),
		Application:   c.Application,
		Added:         c.Added(),
		Moved:         c.Moved(),
		Removed:       append([]model.Ref{}, c.Remove...),
		Changed:       c.Altered(),
		change:        c,
	}
	s.Saved, s.SavedFor = saving(before, after)
	for name, g := range before.Users {
		s.LessDegraded = max(s.LessDegraded, lead(g.Degraded, after.Users[name].Degraded))
	}
	return s
}

// saving gives [Suggestion.Saved] and its group.
func saving(before, after *Result) (saved float64, group string) {
	const negligible = 0.01 // of one group's saving, below which the worst group counts as left as it was
	worst := lead(scoreOf(before).BadShare, scoreOf(after).BadShare)
	for _, name := range before.Groups {
		if own := lead(before.Users[name].BadShare(), after.Users[name].BadShare()); own > saved {
			saved = own
			group = name
		}
	}
	if group == "" || worst > negligible*saved {
		return worst, ""
	}
	return saved, group
}

// Apply makes the change to the named architecture of m, and to its application if need be. m
// must be as it was when the advice was given, or a copy of that. It writes the short form: a
// count of replicas and not the copies, and a parameter's value where nothing else uses that.
func (s Suggestion) Apply(m *model.Model, architecture string) error {
	if m.Architecture(architecture) == nil && (architecture != model.Perfect || !s.Application) {
		return fmt.Errorf("there is no architecture %q", architecture)
	}
	return s.change.Apply(m, architecture)
}

// AddTo gives m one more architecture, the advised one with every step made, and returns its
// name. Steps that change the application do so for every architecture. A model that has no
// architecture gets none, and the name is then "perfect".
func (r *AdviseResult) AddTo(m *model.Model) (name string, err error) {
	name = r.Architecture
	if name != model.Perfect {
		if name, err = duplicate(m, name); err != nil {
			return "", err
		}
	}
	for _, step := range r.Steps {
		if err := step.Apply(m, name); err != nil {
			return "", err
		}
	}
	return name, nil
}

func duplicate(m *model.Model, architecture string) (name string, err error) {
	name = architecture + "-advised"
	if m.Architecture(name) != nil {
		name = edit.FreshName(m, name)
	}
	twin, err := edit.Duplicate(m, model.Ref{Kind: model.KindArchitecture, Name: architecture})
	if err != nil {
		return "", err
	}
	return name, m.Rename("", twin, name)
}
