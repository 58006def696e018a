package findings

import (
	"slices"

	"mama/analysis"
	"mama/model"
)

// Reason is why some failures cost time, in terms of what could be done about it.
type Reason int

// The reasons.
const (
	OneCopy           Reason = iota // a task fails, and has no other copy or standby
	HostOfOneCopy                   // a processor fails, and takes such a task with it
	TooFewLeft                      // there is redundancy, and too much of it is down
	Noticing                        // requests fail until the caller hears of a failure
	Switching                       // and then until it has switched
	NoNews                          // a server works, and the caller cannot know to use it
	Stale                           // the caller goes on calling a server that does not work
	Slow                            // the group is served, but too slowly
	PlannedWork                     // a planned stop costs requests with nothing else down
	FailureDuringStop               // something fails while another part is stopped
)

// Likeness is what the lines of a [Cause] have in common.
type Likeness struct {
	Reason Reason
	// Event is Crash wherever the remedy is the same for every event.
	Event Event
	// Kind is empty where parts of all kinds are alike.
	Kind model.Kind
	// Always says that the time is lost with nothing down. Such a cause has no parts.
	Always bool
}

// Cause is the lines of a group's downtime budget that are alike.
type Cause struct {
	Likeness
	// Share is a share of all time.
	Share float64
	// Parts come largest first.
	Parts []Blame
}

// Blame is one part's share in a [Cause].
type Blame struct {
	// Part is named as in the file.
	Part model.Ref
	// Event is the one that costs most.
	Event Event
	Share float64
}

// Causes gathers the like lines of a group's downtime budget, largest first. The model, and the
// parameters that were set, are the ones that were analyzed.
func Causes(m *model.Model, set map[string]float64, r *analysis.Result, group string) []Cause {
	only := onlyCopies(m, set, group)
	hostsOnlyCopy := map[string]bool{}
	for _, task := range only {
		hostsOnlyCopy[task.Processor] = true
	}
	var causes []Cause
	places := map[Likeness]int{}
	for _, line := range r.Downtime { // largest first, so a part's first line has its costliest event
		if line.User != group || line.Share <= 0 {
			continue
		}
		blame := blameOf(line)
		like := likenessOf(line, blame)
		switch {
		case like.Reason != TooFewLeft || like.Always:
		case only[blame.Part.Name] != nil:
			like.Reason = OneCopy
		case hostsOnlyCopy[blame.Part.Name]:
			like.Reason = HostOfOneCopy
		}
		if _, seen := places[like]; !seen {
			places[like] = len(causes)
			causes = append(causes, Cause{Likeness: like})
		}
		causes[places[like]].add(blame)
	}
	for _, c := range causes {
		slices.SortStableFunc(c.Parts, func(a, b Blame) int { return Descending(a.Share, b.Share) })
	}
	slices.SortStableFunc(causes, func(a, b Cause) int { return Descending(a.Share, b.Share) })
	return causes
}

func blameOf(line analysis.Downtime) Blame {
	blame := Blame{Share: line.Share}
	if line.Part != nil {
		blame.Part.Kind = line.Part.Kind
		blame.Part.Name, blame.Event = EventOf(line.Part.Name)
	}
	return blame
}

var reasons = map[analysis.Cause]Reason{
	analysis.NoServerLeft:      TooFewLeft,
	analysis.Detection:         Noticing,
	analysis.SwitchOver:        Switching,
	analysis.NoNews:            NoNews,
	analysis.OccasionalCall:    TooFewLeft,
	analysis.StaleMember:       Stale,
	analysis.Planned:           PlannedWork,
	analysis.FailureDuringStop: FailureDuringStop,
	analysis.TooSlow:           Slow,
}

func likenessOf(line analysis.Downtime, blame Blame) Likeness {
	like := Likeness{Reason: reasons[line.Cause], Always: line.Part == nil}
	if like.Reason == Noticing || like.Reason == Stale || like.Reason == Slow && blame.Event == Stop {
		like.Event = blame.Event
	}
	if like.Reason == Noticing { // each kind of part has its own watch
		like.Kind = blame.Part.Kind
	}
	return like
}

func (c *Cause) add(blame Blame) {
	c.Share += blame.Share
	if c.Always {
		return
	}
	if i := slices.IndexFunc(c.Parts, func(b Blame) bool { return b.Part == blame.Part }); i >= 0 {
		c.Parts[i].Share += blame.Share
		return
	}
	c.Parts = append(c.Parts, blame)
}

// Total adds up the shares of some causes.
func Total(causes []Cause) (share float64) {
	for _, c := range causes {
		share += c.Share
	}
	return share
}

// Negligible reports whether a cause is as good as nothing: under a second a year, and a speck of the total.
func Negligible(c Cause, total float64) bool {
	const speck = 0.001
	return c.Share*analysis.Year < 1 && c.Share < speck*total
}

// Refs lists the parts to blame.
func (c Cause) Refs() []model.Ref {
	refs := make([]model.Ref, len(c.Parts))
	for i, blame := range c.Parts {
		refs[i] = blame.Part
	}
	return refs
}

// CausesOf keeps one part's share of each cause that it has a hand in, largest first.
func CausesOf(part model.Ref, causes []Cause) (own []Cause) {
	for _, c := range causes {
		if i := slices.IndexFunc(c.Parts, func(b Blame) bool { return b.Part == part }); i >= 0 {
			own = append(own, Cause{Likeness: c.Likeness, Share: c.Parts[i].Share, Parts: c.Parts[i : i+1]})
		}
	}
	slices.SortStableFunc(own, func(a, b Cause) int { return Descending(a.Share, b.Share) })
	return own
}

// MainParts leaves out of [Cause.Refs] the parts that cost far less than the first, where it takes
// several failures and the blame is shared. Elsewhere each part is a cause by itself.
func (c Cause) MainParts() []model.Ref {
	const farLess = 0.2
	if c.Reason == OneCopy || c.Reason == HostOfOneCopy || c.Reason == Noticing || c.Reason == PlannedWork {
		return c.Refs()
	}
	minor := slices.IndexFunc(c.Parts, func(b Blame) bool { return b.Share < farLess*c.Parts[0].Share })
	if minor < 0 {
		return c.Refs()
	}
	return c.Refs()[:minor]
}

// AboutNews reports whether the cause lies in how news travels, and so shows on the management's
// diagram and not on the application's.
func (c Cause) AboutNews() bool {
	return c.Reason == Noticing || c.Reason == NoNews || c.Reason == Stale
}
