// Package questions asks and answers what a draft leaves open: where users come in, how
// one workload needs another, what a workload's copies are, and who calls a server.
// The assumed answer is always read from the model, so it follows any other edit.
package questions

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mama/model"
)

// Answer is a word that answers a question. For who calls a server, it may be an entry's name.
type Answer string

// The answers.
const (
	Yes Answer = "yes"
	No  Answer = "no"

	Always     Answer = "always"
	Sometimes  Answer = "sometimes"
	Optional   Answer = "optional"
	Background Answer = "background"
	Never      Answer = "never"

	Pool    Answer = "pool"
	Standby Answer = "standby"
	Quorum  Answer = "quorum"
	Shards  Answer = "shards"

	Nobody Answer = "nobody"
)

// Needs are the ways in which a request may need a call.
var Needs = []Answer{Always, Sometimes, Optional, Background, Never}

var labels = map[Answer]string{
	Yes: "Yes", No: "No", Nobody: "Nobody",
	Always: "Always", Sometimes: "Sometimes", Optional: "Optional", Background: "In the background", Never: "Not at all",
	Pool: "A pool", Standby: "A primary with standbys", Quorum: "A quorum", Shards: "Shards",
}

// Label words the answer as a choice.
func (a Answer) Label() string {
	if label, isWord := labels[a]; isWord {
		return label
	}
	return string(a)
}

// Asked is an open question.
type Asked struct {
	model.Question
	// Workload is the task or the service that it is about, and Text asks it.
	Workload, Text string
	Assumed        Answer
	Answers        []Answer
}

// Key names the question on a command line.
func (a Asked) Key() string {
	if a.Ask == model.AskNeed {
		return strings.Join([]string{string(a.Ask), a.From, a.About}, ":")
	}
	return string(a.Ask) + ":" + a.About
}

// Open lists the questions of a resolved model that still make sense, in the file's order.
func Open(resolved *model.Model) []Asked {
	if len(resolved.Draft.Questions) == 0 {
		return nil
	}
	g := graphOf(resolved)
	var open []Asked
	for _, q := range resolved.Draft.Questions {
		if asked, makesSense := g.ask(q); makesSense {
			open = append(open, asked)
		}
	}
	return open
}

// IsDraft reports whether a model, resolved or not, has guesses or questions that are not settled.
func IsDraft(m *model.Model) bool { return len(m.OpenGuesses()) > 0 || len(Open(m)) > 0 }

func (g *graph) ask(q model.Question) (Asked, bool) {
	about := g.workloadOf(q.About)
	a := Asked{Question: q, Workload: about}
	if about == "" {
		return a, false
	}
	switch q.Ask {
	case model.AskNeed:
		a.Text = fmt.Sprintf("How does %s need %s?", g.workloadOf(q.From), about)
		a.Assumed = g.needOf(q.From, q.About)
		a.Answers = Needs
	case model.AskCaller:
		a.Text = fmt.Sprintf("Who calls %s?", about)
		a.Answers = []Answer{Answer(q.From), Nobody}
		if g.needOf(q.From, q.About) != "" {
			a.Assumed = Answer(q.From)
		}
	case model.AskCopies:
		a.Text = fmt.Sprintf("What are the copies of %s?", about)
		a.Assumed = g.copiesOf(q.About)
		a.Answers = []Answer{Pool, Standby, Quorum, Shards}
	case model.AskEntry:
		a.Text = fmt.Sprintf("Do users come in at %s?", about)
		a.Answers = []Answer{Yes, No}
		a.Assumed = No
		if door := g.doorTo(q.About); door != nil {
			a.Assumed = Yes
			if len(g.groups) == 1 && len(door.calls.Calls) == 1 { // with no users there would be nothing to analyze
				a.Answers = []Answer{Yes}
			}
		}
	}
	return a, a.Assumed != ""
}

var errGone = errors.New("what the question is about is no longer in the model")

// Apply edits a model, as it was typed, to give a question that answer, and takes the question off its list.
func Apply(m *model.Model, q model.Question, answer Answer) error {
	g := graphOf(withValues(m))
	asked, makesSense := g.ask(q)
	switch {
	case !makesSense:
		return errGone
	case q.Ask == model.AskCaller && answer != Nobody && answer != asked.Assumed:
		if !slices.Contains(g.possibleCallers(q.About), answer) {
			return fmt.Errorf("%q cannot call %s: name an entry that it does not lead to, or say %s", answer, q.About, Nobody)
		}
	case !slices.Contains(asked.Answers, answer):
		return fmt.Errorf("%q is no answer to %s: say %s", answer, asked.Key(), choices(asked.Answers))
	}
	settle(m, q)
	if answer == asked.Assumed {
		return nil
	}
	switch q.Ask {
	case model.AskNeed:
		g.setNeed(m, q.From, q.About, answer)
	case model.AskCaller:
		g.setCaller(m, q, answer)
	case model.AskCopies:
		g.setCopies(m, q.About, answer)
	case model.AskEntry:
		g.setEntry(m, q.About, answer)
	}
	return nil
}

func choices(answers []Answer) string {
	words := make([]string, len(answers))
	for i, a := range answers {
		words[i] = string(a)
	}
	return strings.Join(words, " or ")
}

// withValues works out what numbers it can. An unfinished model's questions may be answered too.
func withValues(m *model.Model) *model.Model {
	resolved, _ := m.Resolve(nil, nil)
	return resolved
}

func settle(m *model.Model, q model.Question) {
	m.Draft.Questions = slices.DeleteFunc(m.Draft.Questions, func(other model.Question) bool { return other == q })
}

// Edit says in words what [Apply] would change.
func (a Asked) Edit(answer Answer) string {
	if answer == a.Assumed {
		return "leave the model as it is"
	}
	call := fmt.Sprintf("in the entry %s, ", a.From)
	service := fmt.Sprintf("in the service %s, ", a.About)
	switch answer {
	case Always:
		return call + "call " + a.About + " with a mean of 1"
	case Sometimes:
		return call + "call " + a.About + " with a mean of " + someRequests
	case Optional:
		return call + "call " + a.About + " through a service with optional: true"
	case Background:
		return call + "put " + a.About + " under sends"
	case Never, Nobody:
		return call + "call " + a.About + " with a mean of 0"
	case Pool:
		return service + "list the members as a pool"
	case Standby:
		return service + "list the members as alternatives, with a switchover"
	case Quorum:
		return service + "list the members as a pool with need: majority"
	case Shards:
		return service + "list the members as a pool that needs them all"
	case Yes:
		return "add a group of users that calls " + a.About
	case No:
		return "remove the users' call to " + a.About
	}
	return fmt.Sprintf("move the call to %s from %s to %s", a.About, a.From, answer)
}
