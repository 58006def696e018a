package analysis

import (
	"slices"
	"strings"

	"mama/analysis/internal/advice"
	"mama/analysis/internal/change"
	"mama/analysis/internal/performability"
	"mama/model"
)

// LargeCause is the bad time that one part costs one group, and what would shrink it.
type LargeCause struct {
	// Downtime sums the part's lines of the group's budget. Its Cause is the largest line's.
	Downtime
	// Alike lists the parts that it sums besides Part, where three or more fail alike and with the same effect.
	Alike []model.Ref `json:"alike"`
	// Fraction is Share over all of the group's bad time.
	Fraction float64 `json:"fraction"`
	// Fixed says that the part has fixed: true.
	Fixed bool `json:"fixed"`
	// Remedies holds the best change to the design and, unless that is enough, the conditions.
	Remedies []Remedy `json:"remedies"`
}

// Remedy is one way to shrink a [LargeCause].
type Remedy struct {
	Description string `json:"description"`
	// Suggestion is its number among the suggestions, from 1, or 0 if it is none of them.
	Suggestion int `json:"suggestion,omitempty"`
	// Saved is what it takes off the cause's Share.
	Saved float64 `json:"saved"`
	// Condition says that it is no change to the design, but something that would have to be
	// true, such as a quicker repair.
	Condition bool `json:"condition"`
	// Estimated says that Saved is read off the budget, and comes from no analysis of its own.
	Estimated bool `json:"estimated"`
	// Cautions are as in a [Suggestion].
	Cautions []string `json:"cautions"`
}

// modeSuffixes end the name of a part in a budget, to say how it is out of use.
var modeSuffixes = map[change.Mode]string{change.Hang: model.HangSuffix, change.Stop: model.StopSuffix}

func budgetOf(r *Result) []advice.Line {
	groups := groupsByName(r)
	lines := make([]advice.Line, len(r.Downtime))
	for i, d := range r.Downtime {
		group, _ := slices.BinarySearch(groups, d.User)
		lines[i] = advice.Line{Group: group, Trouble: troubleOf(d), Cause: performability.Cause(d.Cause), Share: d.Share}
	}
	return lines
}

func troubleOf(d Downtime) change.Trouble {
	if d.Part == nil {
		return change.Trouble{}
	}
	for mode, suffix := range modeSuffixes {
		if name, found := strings.CutSuffix(d.Part.Name, suffix); found {
			return change.Trouble{Part: model.Ref{Kind: d.Part.Kind, Name: name}, Mode: mode}
		}
	}
	return change.Trouble{Part: *d.Part}
}

func newLargeCause(c advice.Cause, r *Result, suggestions []Suggestion) LargeCause {
	user := groupsByName(r)[c.Group]
	largest := slices.IndexFunc(r.Downtime, func(d Downtime) bool { return d.User == user && troubleOf(d) == c.Trouble })
	cause := LargeCause{Downtime: r.Downtime[largest], Fraction: min(c.Share/r.Users[user].BadShare(), 1), Fixed: c.Fixed, Remedies: []Remedy{}}
	cause.Share = c.Share
	cause.Alike = []model.Ref{}
	for _, t := range c.Troubles[1:] {
		cause.Alike = append(cause.Alike, model.Ref{Kind: t.Part.Kind, Name: t.Part.Name + modeSuffixes[t.Mode]})
	}
	for _, remedy := range c.Remedies {
		action := remedy.Change.Action
		cause.Remedies = append(cause.Remedies, Remedy{
			Description: action,
			Suggestion:  1 + slices.IndexFunc(suggestions, func(s Suggestion) bool { return s.Description == action }),
			Saved:       remedy.Saved,
			Condition:   remedy.Change.Kind == change.Condition,
			Estimated:   remedy.Estimated,
			Cautions:    append([]string{}, remedy.Change.Cautions...),
		})
	}
	return cause
}
