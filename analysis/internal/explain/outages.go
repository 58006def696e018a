package explain

import (
	"cmp"
	"fmt"
	"slices"

	"mama/analysis/internal/minpath"
	"mama/analysis/internal/prose"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// Outage tells why a group is unserved.
func (s *Story) Outage(g int) (Cause, string) {
	cause, reason := s.whyNotWorking(system.Node(s.sys.Groups[g].Entry))
	return cause, fmt.Sprintf("Nothing serves %s. %s", s.sys.Groups[g].Name, reason)
}

// whyNotWorking descends to the first thing that keeps a node from working: even under perfect knowledge, if there is such a thing.
func (s *Story) whyNotWorking(n system.Node) (Cause, string) {
	if c, isChoice := n.Choice(); isChoice {
		return s.whyNoChoice(c)
	}
	e := &s.sys.Entries[n]
	if runs := s.reasons.Runs(e.Task); !runs.Holds {
		task := s.name(e.Task)
		if len(runs.Down) == 1 && s.sys.Parts[runs.Down[0]].Owner == e.Task {
			task = "it"
		}
		return NoServerLeft, fmt.Sprintf("%s, and no server can stand in for %s.", s.areDown(runs.Down), task)
	}
	hopeless := !s.ideal.Works(n)
	return s.whyNotWorking(e.Vital[slices.IndexFunc(e.Vital, func(call system.Node) bool {
		return !s.State.Works(call) && s.ideal.Works(call) != hopeless
	})])
}

// whyNoChoice explains a choice that uses nothing, although its task runs.
func (s *Story) whyNoChoice(c int) (Cause, string) {
	choice := &s.sys.Choices[c]
	if ideal := s.perfect.Works(system.ChoiceNode(c)); !ideal.Holds {
		if choice.Need > 1 {
			return NoServerLeft, fmt.Sprintf("%s needs %d of its %d members, but %s.", choice.Service, choice.Need, len(choice.Members), s.areDown(ideal.Down))
		}
		return NoServerLeft, fmt.Sprintf("No server is left for %s: %s.", choice.Service, s.areDown(ideal.Down))
	}
	best := slices.Index(s.ideal.Uses(c), true)
	member := s.used(s.ideal, c)[0]
	if !s.State.Works(member) { // news is lacking further down
		return s.whyNotWorking(member)
	}
	left := s.server(member)
	unheard := s.reasons.Uses(c)[best].Unheard
	if len(unheard) == 0 {
		return Unconfirmed, fmt.Sprintf("%s could serve %s, but %s cannot confirm it.", left, choice.Service, s.name(choice.Task))
	}
	news := s.mostTelling(unheard)
	if !s.State.Up(news.Of) {
		return NotTold, fmt.Sprintf("%s is left for %s, but nobody could tell the caller. %s cannot learn that %s: %s.",
			left, choice.Service, s.name(news.At), s.isOut(news.Of), s.whyUnheard(news))
	}
	return Unconfirmed, fmt.Sprintf("%s could serve %s, but %s cannot confirm that %s is up: %s. %s",
		left, choice.Service, s.name(news.At), s.name(news.Of), s.whyUnheard(news), ruleOnSilence(choice.Silence))
}

func ruleOnSilence(policy model.Policy) string {
	rule := fmt.Sprintf("Under %s, %s", policy, policy.Meaning())
	if policy == model.Stay {
		return rule + ", but it moves to another only while it can confirm that one."
	}
	return rule + ", even its first choice."
}

// Loss tells why a group that is served loses a settled share of its requests.
func (s *Story) Loss(g int, share float64) (Cause, string) {
	cause, reason := s.whyFailing(system.Node(s.sys.Groups[g].Entry))
	return cause, fmt.Sprintf("%s of the requests from %s fail, since %s", prose.Capital(prose.Share(share)), s.sys.Groups[g].Name, reason)
}

// whyFailing follows the greatest share down from a node that works.
func (s *Story) whyFailing(n system.Node) (Cause, string) {
	failing := func(n system.Node) float64 { return s.tracker.Failing(s.State, n) }
	if c, isChoice := n.Choice(); isChoice {
		worst := slices.MaxFunc(s.used(s.State, c), func(a, b system.Node) int { return cmp.Compare(failing(a), failing(b)) })
		if stale := s.stale(c); stale != nil && failing(n) > failing(worst) {
			return StaleMember, s.whyStale(c, stale[0]) + "." + s.aboutRetries(c, stale, "A")
		}
		return s.whyFailing(worst)
	}
	e := &s.sys.Entries[n]
	loss := func(i int) float64 {
		return max(e.Traffic[i].Made, requiredIf(i < len(e.Required))) * failing(e.Awaited[i])
	}
	worst := 0
	for i := range e.Awaited {
		if loss(i) > loss(worst) {
			worst = i
		}
	}
	target := e.Awaited[worst]
	if s.State.Works(target) {
		return s.whyFailing(target)
	}
	_, reason := s.whyNotWorking(target)
	return OccasionalCall, fmt.Sprintf("%s of the requests to %s call %s, which does not work. %s",
		prose.Share(e.Traffic[worst].Made), e.Name, s.sys.Name(target), reason)
}

func requiredIf(required bool) float64 {
	if required {
		return 1
	}
	return 0
}

// whyStale gives a clause such as "nobody tells HAProxy that Web.1 is down: the architecture gives it no path".
func (s *Story) whyStale(c int, member system.Node) string {
	caller := s.sys.Choices[c].Task
	unheard := slices.DeleteFunc(slices.Clone(s.reasons.KnowsDown(caller, member).Unheard), func(n rules.News) bool { return s.State.Up(n.Of) })
	if len(unheard) == 0 {
		return fmt.Sprintf("nobody tells %s that %s has stopped working", s.name(caller), s.sys.Name(member))
	}
	news := s.mostTelling(unheard)
	return fmt.Sprintf("nobody tells %s that %s: %s", s.name(caller), s.isOut(news.Of), s.whyUnheard(news))
}

// mostTelling picks the news to speak of: of a failure, and of a processor's
// before its task's, whose own news it would stop.
func (s *Story) mostTelling(unheard []rules.News) rules.News {
	weight := func(n rules.News) int {
		switch {
		case s.State.Up(n.Of):
			return 0
		case s.sys.Parts[n.Of].Kind == model.KindProcessor:
			return 2
		}
		return 1
	}
	return slices.MaxFunc(unheard, func(a, b rules.News) int { return cmp.Compare(weight(a), weight(b)) })
}

// whyUnheard names failures that together cut every minpath, none of them needlessly.
func (s *Story) whyUnheard(news rules.News) string {
	mishap := requests.MishapOf(s.State, news.Of)
	state := rules.NewState(s.sys, nil)
	switch {
	case !state.Know(news.Of, news.At):
		return "the architecture gives it no path"
	case !state.KnowOf(news.Of, news.At, mishap):
		return "its watch cannot see a hang"
	}
	cut := s.down
	for _, spared := range s.down {
		rest := slices.DeleteFunc(slices.Clone(cut), func(part int) bool { return part == spared })
		if state.Load(rest); !state.KnowOf(news.Of, news.At, mishap) {
			cut = rest
		}
	}
	state.Load(cut)
	for q, quorum := range s.sys.Quorums {
		if !state.Holds(q) && slices.ContainsFunc(quorum.Members, state.Runs) {
			return fmt.Sprintf("the quorum %s does not hold while %s", quorum.Name, s.areDown(cut))
		}
	}
	needed := make([]string, len(cut))
	for i, part := range cut {
		needed[i] = s.name(s.sys.Parts[part].Owner)
	}
	if minpath.Between(s.sys, news.Of, news.At).HasSeveral() {
		return "each of its paths needs " + prose.List(needed, "or")
	}
	return "its only path needs " + needed[0]
}
