package explain

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// Event is something that a part does, so many seconds after a failure.
type Event struct {
	At   float64
	Part int
	Text string
}

// Timeline follows the last failure, in which some parts went down after the state before. It gives
// nothing if no group has a failover.
func (s *Story) Timeline(before rules.State, failed []int) (events []Event, failovers []requests.Failover) {
	failovers = s.tracker.Failovers(before, s.State, failed)
	if len(failovers) == 0 {
		return nil, nil
	}
	t := timeline{Story: s}
	for _, sw := range s.tracker.Switches() {
		t.addSwitch(sw)
	}
	slices.SortStableFunc(t.deeds, func(a, b deed) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.step, b.step)) })
	events = []Event{{0, failed[0], s.opening(failed)}}
	for _, d := range t.deeds {
		events = append(events, Event{d.at, d.parts[0], t.tell(d)})
	}
	return events, failovers
}

func (s *Story) opening(failed []int) string {
	if slices.ContainsFunc(failed, func(part int) bool { return s.sys.Parts[part].Owner != part }) {
		return s.areDown(failed)
	}
	return prose.Verb(s.names(failed), "fail")
}

type timeline struct {
	*Story
	deeds []deed
}

// deed is what some parts do at one time. Its step orders the deeds of the same time.
type deed struct {
	at    float64
	step  int
	verb  string
	parts []int
	// It is about either some mishaps, or some named things.
	mishaps []int
	objects []string
}

// The verbs of deeds, each with a place for the ending of the singular, and one for what it is about.
const (
	notices = "notice%s that %s"
	hears   = "hear%s that %s"
	misses  = "give%s up waiting for news of %s"
	drops   = "stop%s calling %s"
	moves   = "call%s %s instead"
)

func (t *timeline) deed(at float64, step int, verb string, part int) *deed {
	i := slices.IndexFunc(t.deeds, func(d deed) bool { return d.at == at && d.verb == verb })
	if i < 0 {
		i = len(t.deeds)
		t.deeds = append(t.deeds, deed{at: at, step: step, verb: verb})
	}
	t.deeds[i].parts = appendNew(t.deeds[i].parts, part)
	return &t.deeds[i]
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (t *timeline) add(at float64, step int, verb string, part int, object string) {
	d := t.deed(at, step, verb, part)
	d.objects = appendNew(d.objects, object)
}

func (t *timeline) addSwitch(sw requests.Switch) {
	choice := &t.sys.Choices[sw.Choice]
	afterAllNews := len(t.sys.Parts)
	switch of := sw.News.Of; {
	case sw.News.Silence:
		t.add(sw.News.At, afterAllNews, misses, choice.Task, t.name(of))
	case of != system.None && !rules.AlwaysKnows(t.sys, of, choice.Task) && !t.State.SetAside(of):
		t.addNews(of, choice.Task)
	}
	if done := t.tracker.EndOf(sw); choice.Pool {
		t.add(done, afterAllNews+1, drops, choice.Task, t.sys.Name(sw.From))
	} else {
		t.add(done, afterAllNews+1, moves, choice.Task, t.sys.Name(t.used(t.State, sw.Choice)[0]))
	}
}

func (t *timeline) addNews(of, caller int) {
	mishap := requests.MishapOf(t.State, of)
	verb := notices
	for step, connector := range t.State.Quickest(of, caller, mishap) {
		task := t.sys.Parts[connector].To
		d := t.deed(t.State.Delay(of, task, mishap), step, verb, task)
		d.mishaps = appendNew(d.mishaps, t.mishapOf(of))
		verb = hears
	}
}

func (t *timeline) tell(d deed) string {
	subjects := d.parts
	if t.sys.Large {
		subjects = slices.SortedFunc(slices.Values(subjects), func(a, b int) int { return t.sys.Parts[a].Declared - t.sys.Parts[b].Declared })
	}
	names := t.spokenNames(subjects)
	ending := "s"
	if len(names) > 1 {
		ending = ""
	}
	return prose.List(names, "and") + " " + fmt.Sprintf(d.verb, ending, cmp.Or(t.areDown(d.mishaps), prose.List(d.objects, "and")))
}
