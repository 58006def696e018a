package change

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mama/model"
)

const (
	// shortestShare is the least share of its first length that a chain of changes leaves a time.
	// Halving costs nothing here, so without a floor it would meet any objective.
	shortestShare = 0.25
	// shortestTime, in seconds, is about the longest that a healthy server pauses. No time is halved to less.
	shortestTime = 1
)

// timing is a delay, a watch's time to see a hang, or a switch-over.
type timing struct {
	of      model.Ref
	kind    Kind
	key     Key
	number  model.Number // resolved
	answers []string
}

// knob is what the timings have in common that an operator sets together.
type knob struct {
	// formula is the text that they began with. Numerals go by their key and their connectors' type instead.
	formula    string
	key        Key
	sort       model.ConnectorType
	first, now float64
}

// Halvings proposes to halve each delay, timeout and switch-over. Times that were first written
// alike are one setting to an operator, and often gain only together, so they are halved together.
func (p *Proposer) Halvings() (changes []Change) {
	var knobs []knob
	alike := map[knob][]timing{}
	add := func(t timing, first model.Number, sort model.ConnectorType) {
		if !t.mayHalve(first.Value) {
			return
		}
		k := knob{first: first.Value, now: t.number.Value}
		if first.IsNumeral() {
			k.key = t.key
			k.sort = sort
		} else {
			k.formula = first.Text
		}
		knobs = appendNew(knobs, k)
		alike[k] = append(alike[k], t)
	}
	p.eachConnectorTime(add)
	p.eachSwitchover(add)
	for _, k := range knobs {
		changes = append(changes, p.halve(alike[k]))
	}
	return changes
}

func (t timing) mayHalve(first float64) bool {
	const roundoff = 1e-9
	half := t.number.Value / 2
	return half >= shortestShare*first*(1-roundoff) && half >= shortestTime
}

// timingVisitor is given a timing, its length when the chain began, and its connector's type if it has one.
type timingVisitor func(t timing, first model.Number, sort model.ConnectorType)

func (p *Proposer) eachConnectorTime(visit timingVisitor) {
	a := p.resolved.Architecture(p.sys.Architecture)
	if a == nil {
		return
	}
	firsts := p.limits.First.Architecture(a.Name).Connectors
	for _, k := range a.Connectors {
		if k.Fixed || k.Delay.Value == 0 && !k.Hang.Given() {
			continue
		}
		first := firstLike(firsts, k)
		t := timing{of: connectorRef(k), kind: QuickerRelay, key: delay, number: k.Delay}
		if k.Type.Watches() {
			t.kind = QuickerWatch
		}
		if k.Type == model.AliveWatch {
			t.answers = p.watchedThrough(k.From)
		}
		visit(t, cmp.Or(first.Delay, k.Delay), k.Type)
		// A timeout for a hang that the chain chose is not halved too.
		if first.Name == k.Name && first.Hang.Given() && !first.BlindToHangs() {
			t.key = hangNotice
			t.number = k.Hang
			visit(t, first.Hang, k.Type)
		}
	}
}

// watchedThrough names the parts whose failure a watch on one of them notices: itself, and its zones.
func (p *Proposer) watchedThrough(part string) []string {
	if p.sites[part] == part {
		return p.beneath(part)
	}
	return without(p.beneath(part), p.beneath(p.sites[part])...)
}

func (p *Proposer) eachSwitchover(visit timingVisitor) {
	if p.limits.ManagementOnly {
		return
	}
	for _, s := range p.resolved.Services {
		// The switch-over of a standby that the chain added is a guess, and is not bettered by another.
		first := p.limits.First.Service(s.Name)
		if first == nil || s.Fixed || first.Switchover.Value == 0 {
			continue
		}
		t := timing{of: serviceRef(s.Name), kind: QuickerSwitch, key: switchover, number: s.Switchover}
		t.answers = p.beneath(p.calls.servers(s.Name)...)
		visit(t, first.Switchover, "")
	}
}

// firstLike gives a connector as it was when the chain began. For one that the chain added, it
// gives the slowest of its type from the same part or, failing that, to the same part, or any.
func firstLike(firsts []model.Connector, k model.Connector) (slowest model.Connector) {
	if original := model.Find(firsts, k.Name); original != nil {
		return *original
	}
	for _, sameEnd := range []func(model.Connector) bool{
		func(other model.Connector) bool { return other.From == k.From },
		func(other model.Connector) bool { return other.To == k.To },
		func(model.Connector) bool { return true },
	} {
		for _, other := range firsts {
			if other.Type == k.Type && sameEnd(other) && other.Delay.Value > slowest.Delay.Value {
				slowest = other
			}
		}
		if slowest.Delay.Given() {
			break
		}
	}
	return slowest
}

var timeNouns = map[Key]string{delay: "delay", hangNotice: "timeout for a hang", switchover: "switch-over"}

func (p *Proposer) halve(alike []timing) Change {
	first := alike[0]
	c := Change{Idea: Idea{first.kind, first.of.Name + " " + string(first.key)}}
	var keys []Key
	names := map[Key][]string{}
	for _, t := range alike {
		p.set(&c, t.of, t.key, p.half(t.number))
		keys = appendNew(keys, t.key)
		names[t.key] = append(names[t.key], t.of.Name)
		c.Answers = append(c.Answers, t.answers...)
	}
	if slices.ContainsFunc(alike, func(t timing) bool { return t.kind == QuickerWatch }) {
		c.warn(falseAlarms)
	} else {
		c.warn(quickerAction)
	}
	var times []string
	for _, key := range keys {
		times = append(times, fmt.Sprintf("the %s of %s", timeNouns[key], fewOf(names[key])))
	}
	c.Action = fmt.Sprintf("Halve %s, from %s to %s", strings.Join(times, " and "), spoken(first.number.Value), spoken(first.number.Value/2))
	return c
}

// half writes half a time. A formula stays one, so that its parameters still count.
func (p *Proposer) half(n model.Number) string {
	switch text, halved := strings.CutSuffix(n.Text, ") / 2"); {
	case n.IsNumeral() || model.Find(p.typed.Parameters, n.Text) != nil:
		return written(n.Value / 2).Text
	case halved && isBracketed(text+")"):
		return text + ") / 4"
	}
	return "(" + n.Text + ") / 2"
}

// isBracketed reports whether a formula is all within one pair of brackets.
func isBracketed(formula string) bool {
	depth := 0
	for i, r := range formula {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			return i == len(formula)-1
		}
	}
	return false
}
