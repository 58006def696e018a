package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

// causeNames word each cause of downtime for a legend.
var causeNames = map[analysis.Cause]string{
	analysis.Detection:         "time to notice",
	analysis.SwitchOver:        "switch-over",
	analysis.NoServerLeft:      "no server left",
	analysis.NoNews:            "no news",
	analysis.OccasionalCall:    "an occasional call fails",
	analysis.StaleMember:       "a dead member is still called",
	analysis.Planned:           "planned work",
	analysis.FailureDuringStop: "a failure during planned work",
	analysis.TooSlow:           "too slow",
}

// Cause words a cause of downtime in two or three words.
func Cause(cause analysis.Cause) string { return cmp.Or(causeNames[cause], string(cause)) }

// PartLabel gives "node (processor)", "Web (hangs)" or "Db (planned stops)".
func PartLabel(part model.Ref) string {
	name, event := findings.EventOf(part.Name)
	return name + " (" + [...]string{findings.Crash: string(part.Kind), findings.Hang: "hangs", findings.Stop: "planned stops"}[event] + ")"
}

// Budget splits a group's downtime into causes, largest first, with like causes as one row.
// An Item is a place in causes, which come from [findings.Causes].
func Budget(r *analysis.Result, group string, causes []findings.Cause) Table {
	g := r.Users[group]
	t := Table{
		Title: "Causes of " + LossOf(g).Noun() + " for " + group,
		Empty: "There is no downtime for " + group + ".",
		Axis:  Axis{Title: LossOf(g).Noun() + " a year", Seconds: true},
	}
	if obstacle := obstacleOf(r, group); obstacle != "" {
		t.Empty = obstacle
		return t
	}
	total := findings.Total(causes)
	for i, c := range causes {
		if findings.Negligible(c, total) {
			continue
		}
		row := Row{Item: i, Value: c.Share * analysis.Year, Label: CauseTitle(c), Figure: say.Downtime(c.Share)}
		t.add(row,
			figure("A year", row.Figure).bars(),
			figure("Share", say.Percent(c.Share/total)).minor(),
			words("Cause", row.Label),
			words("Parts to blame", Culprits(c, mostInCell)).help(blameHelp))
	}
	t.scaleBars()
	if len(causes) > 0 {
		t.Finding = lossSentence(group, g, causes) + " " + largestCause(causes, total)
	}
	return t
}

// BudgetInBrief is a [Budget] for a narrow place: it names the parts without their figures, and
// does not repeat its first row in the finding.
func BudgetInBrief(r *analysis.Result, group string, causes []findings.Cause) Table {
	t := Budget(r, group, causes)
	for _, row := range t.Rows {
		row.Cells[len(row.Cells)-1] = cmp.Or(say.List(namesOf(causes[row.Item].Refs()), mostNamed+1), say.None)
	}
	if len(t.Rows) > 0 {
		t.Finding = lossSentence(group, r.Users[group], causes)
	}
	return t
}

// PartLosses says in a few sentences what one part costs a group, and why.
func PartLosses(part model.Ref, group string, causes []findings.Cause) Table {
	const most = 3
	t := Table{Title: "What it costs " + group + " a year"}
	own := findings.CausesOf(part, causes)
	for _, c := range own[:min(len(own), most)] {
		if !findings.Negligible(c, findings.Total(own)) {
			t.addSentence(Plain, say.Downtime(c.Share)+": "+causePhrase(c)+".")
		}
	}
	return t
}

const blameHelp = "A replicated part stands for all its copies. Where it takes several failures, each has an equal part of the blame."

// lossSentence names the difference between the headline's downtime and the sum of the causes.
func lossSentence(group string, g analysis.GroupResult, causes []findings.Cause) string {
	if g.Unavailability == 0 {
		return fmt.Sprintf("There is no downtime for %s, and %s of slow time a year.", group, say.Downtime(g.Slow))
	}
	planned := 0.0
	for _, c := range causes {
		if c.Reason == findings.PlannedWork {
			planned += c.Share
		}
	}
	text := fmt.Sprintf("Downtime for %s is %s a year", group, say.Downtime(g.Unavailability))
	switch {
	case sameDowntime(planned, g.Unavailability):
		text += ", all of it planned"
	case planned > 0:
		text += fmt.Sprintf(": %s planned, and %s unplanned", say.Downtime(planned), say.Downtime(g.Unavailability-planned))
	}
	if LossOf(g) == DownOrSlow {
		text += ". Slow time adds " + say.Downtime(g.Slow)
	}
	return text + "."
}

func largestCause(causes []findings.Cause, total float64) string {
	if sameDowntime(causes[0].Share, total) {
		return "The cause: " + causePhrase(causes[0]) + "."
	}
	return fmt.Sprintf("The largest cause costs %s: %s.", say.Downtime(causes[0].Share), causePhrase(causes[0]))
}

// mostNamed is the most parts that a cause's title names.
const mostNamed = 2

// CauseTitle words a cause in one line, without its full stop: "18 services have one copy".
func CauseTitle(c findings.Cause) string {
	phrase := causePhrase(c)
	if len(c.Parts) > 0 && strings.HasPrefix(phrase, subject(c)+" ") { // a name keeps its case
		return phrase
	}
	return say.Capital(phrase)
}

func causePhrase(c findings.Cause) string {
	switch {
	case c.Always:
		return titleWithNothingDown(c.Reason)
	case c.Reason == findings.PlannedWork:
		return "planned stops of " + subject(c) + " interrupt the service"
	case c.Reason == findings.FailureDuringStop:
		return "a failure strikes during planned work"
	case c.Reason == findings.Slow && c.Event == findings.Stop:
		return "planned stops of " + subject(c) + " overload what is left"
	}
	return titleOfFailures(c)
}

func titleWithNothingDown(reason findings.Reason) string {
	switch reason {
	case findings.Slow:
		return "responses are too slow, even with nothing down"
	case findings.NoNews:
		return "a caller lacks the news that it needs, even with nothing down"
	}
	return "requests fail, even with nothing down"
}

func titleOfFailures(c findings.Cause) string {
	one := len(c.Parts) == 1
	switch c.Reason {
	case findings.OneCopy:
		return subject(c) + either(one, " has one copy", " have one copy")
	case findings.HostOfOneCopy:
		return subject(c) + either(one, " runs", " run") + " a service with one copy"
	case findings.Noticing:
		return fmt.Sprintf("%s of %s take time to notice", eventsOf(c), subject(c))
	case findings.Switching:
		return "switching over takes time" + when(c, "")
	case findings.NoNews:
		return "callers get no news" + when(c, " when the management fails")
	case findings.Stale:
		return "nobody tells callers of " + either(c.Event == findings.Hang, "a hung server", "a dead server")
	case findings.Slow:
		return "responses are too slow" + when(c, " after a failure")
	}
	return "too few servers are left" + when(c, " after some failures")
}

func eventsOf(c findings.Cause) string {
	switch {
	case c.Event == findings.Hang:
		return "hangs"
	case c.Kind == model.KindTask:
		return "crashes"
	}
	return "failures"
}

// subject gives "Web", "Web and Db", or "18 services".
func subject(c findings.Cause) string {
	if len(c.Parts) <= mostNamed {
		return say.And(namesOf(c.Refs()))
	}
	kind := c.Parts[0].Part.Kind
	noun := string(kind)
	switch {
	case slices.ContainsFunc(c.Parts, func(b findings.Blame) bool { return b.Part.Kind != kind }):
		noun = "part"
	case kind == model.KindTask:
		noun = "service" // as the people who run them say
	}
	return say.Counted(len(c.Parts), noun)
}

// when gives " when Db or its host fails", or something else where there are too many to name.
func when(c findings.Cause, ifMany string) string {
	if len(c.Parts) > mostNamed {
		return ifMany
	}
	return " when " + strings.Join(namesOf(c.Refs()), " or ") + " fails"
}

// TitleNamesAll reports whether a cause's title leaves none of its parts unnamed.
func TitleNamesAll(c findings.Cause) bool {
	title := CauseTitle(c)
	return len(c.Parts) <= mostNamed && !slices.ContainsFunc(c.Parts, func(b findings.Blame) bool { return !strings.Contains(title, b.Part.Name) })
}

// Culprits names up to most of a cause's parts, with what each costs a year.
func Culprits(c findings.Cause, most int) string {
	names := namesOf(c.Refs())
	switch {
	case len(c.Parts) == 0:
		return say.None
	case len(c.Parts) == 1:
		return names[0]
	case sameDowntime(c.Parts[0].Share, c.Parts[len(c.Parts)-1].Share):
		return say.List(names, most) + ": " + say.Downtime(c.Parts[0].Share) + " each"
	case len(c.Parts) > most:
		return say.List(names, most) + ": up to " + say.Downtime(c.Parts[0].Share) + " each"
	}
	return say.List(each(c.Parts, func(b findings.Blame) string {
		return b.Part.Name + either(b.Share*analysis.Year < 1, "", " "+say.Downtime(b.Share))
	}), most)
}

// causeMeanings say what happens in each kind of cause, and what would shrink it.
var causeMeanings = map[findings.Reason]string{
	findings.OneCopy:           "Nothing takes over, so the requests that need it fail until it is back. A second copy or a standby would help.",
	findings.HostOfOneCopy:     "A service with one copy stops with its processor, and nothing takes over. A second copy elsewhere would help.",
	findings.TooFewLeft:        "There are spares, but too many are down at once. More copies, copies further apart or quicker repairs would help.",
	findings.Noticing:          "Requests go to the failed server until the news reaches their caller. A quicker watch, retries or patience would help.",
	findings.Switching:         "Requests fail while the caller changes servers. A quicker switch-over or patience would help.",
	findings.NoNews:            "A server works, but the caller cannot learn enough to use it. A second path for the news would help.",
	findings.Stale:             "A member of a pool does not work, and goes on getting its share of the calls. A watch that reaches the caller, or retries, would help.",
	findings.PlannedWork:       "With nothing else down, a stop leaves no server, or needs a switch-over. Another copy, or callers with patience, would help.",
	findings.FailureDuringStop: "A stop uses up the spare, so a failure that would be survived is not. Another copy, or shorter stops, would help.",
	findings.Slow:              "Requests are served, but overload the servers or exceed the objective's response time. More capacity would help.",
}

const hangMeaning = "A hung server takes calls and never answers. Plain retries do not help, since such a call never fails in time to be repeated. " +
	"A watch that sees a hang sooner would help, as would retrying the calls that hang."

// CauseMeaning says what happens in a cause, and what would shrink it.
func CauseMeaning(c findings.Cause) string {
	if c.Event == findings.Hang {
		return hangMeaning
	}
	return causeMeanings[c.Reason]
}
