package change

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/rules"
	"mama/model"
)

// shortest is the least share of its first length that a chain of changes leaves a time. Halving
// costs nothing here, so without a floor it would meet any objective.
const shortest = 0.25

// timing is a delay or a switch-over.
type timing struct {
	of      model.Ref
	key     Key
	number  model.Number // resolved
	setting string       // what those have in common that are set together
	watches bool
}

// Halvings proposes to halve each delay and each switch-over. Those that were first written alike
// are one setting to an operator, and often gain only together, so they are halved together.
func (p *Proposer) Halvings() (changes []Change) {
	var settings []string
	alike := map[string][]timing{}
	for _, t := range p.timings() {
		if alike[t.setting] == nil {
			settings = append(settings, t.setting)
		}
		alike[t.setting] = append(alike[t.setting], t)
	}
	for _, setting := range settings {
		changes = append(changes, p.halve(alike[setting]))
	}
	return changes
}

func (p *Proposer) timings() (all []timing) {
	add := func(t timing, sort string, first model.Number) {
		t.setting = fmt.Sprintln(t.key, first.Text, t.number.Value)
		if first.IsNumeral() {
			t.setting = fmt.Sprintln(sort, first.Value, t.number.Value)
		}
		if t.number.Value > 0 && t.number.Value/2 >= shortest*first.Value*(1-1e-9) {
			all = append(all, t)
		}
	}
	if a := p.resolved.Architecture(p.sys.Architecture); a != nil {
		first := p.limits.First.Architecture(a.Name).Connectors
		for _, k := range a.Connectors {
			if k.Delay.Value > 0 {
				add(timing{of: connectorRef(k), key: delay, number: k.Delay, watches: rules.Watches(k.Type)}, string(k.Type), firstDelay(first, k))
			}
		}
	}
	for _, s := range p.resolved.Services {
		if !p.limits.ManagementOnly {
			add(timing{of: model.Ref{Kind: model.KindService, Name: s.Name}, key: switchover, number: s.Switchover}, string(switchover), p.limits.First.Service(s.Name).Switchover)
		}
	}
	return all
}

// firstDelay is that which a connector had when the chain began. One that the chain added has
// that of the slowest from the same part or, failing that, to the same part.
func firstDelay(first []model.Connector, k model.Connector) (slowest model.Number) {
	if original := model.Find(first, k.Name); original != nil {
		return original.Delay
	}
	for _, sameEnd := range []func(model.Connector) bool{
		func(other model.Connector) bool { return other.From == k.From },
		func(other model.Connector) bool { return other.To == k.To },
		func(model.Connector) bool { return true },
	} {
		for _, other := range first {
			if other.Type == k.Type && sameEnd(other) && other.Delay.Value > slowest.Value {
				slowest = other.Delay
			}
		}
		if slowest.Given() {
			break
		}
	}
	return cmp.Or(slowest, k.Delay)
}

func (p *Proposer) halve(alike []timing) Change {
	const mostNamed = 4
	first := alike[0]
	c := Change{Idea: Idea{Quicken, first.of.Name}, Cautions: []string{quickerAction}}
	var names []string
	for _, t := range alike {
		p.set(&c, t.of, t.key, p.half(t.number))
		names = append(names, t.of.Name)
	}
	if slices.ContainsFunc(alike, func(t timing) bool { return t.watches }) {
		c.Cautions = []string{falseAlarms}
	}
	what := prose.List(names, "and")
	if len(names) > mostNamed {
		what = fmt.Sprintf("%s and %d like it", names[0], len(names)-1)
	}
	noun := map[Key]string{delay: "delay", switchover: "switch-over"}[first.key]
	c.Action = fmt.Sprintf("Halve the %s of %s, from %s to %s", noun, what, spoken(first.number.Value), spoken(first.number.Value/2))
	return c
}

// half writes half a time. A formula stays one, so that its parameters still count.
func (p *Proposer) half(n model.Number) string {
	switch text, halved := strings.CutSuffix(n.Text, ") / 2"); {
	case n.IsNumeral() || model.Find(p.typed.Parameters, n.Text) != nil:
		return written(n.Value / 2)
	case halved && isWhole(text+")"):
		return text + ") / 4"
	}
	return "(" + n.Text + ") / 2"
}

// isWhole reports whether a formula is all within one pair of brackets.
func isWhole(formula string) bool {
	depth := 0
	for i, r := range formula {
		depth += map[rune]int{'(': 1, ')': -1}[r]
		if depth == 0 {
			return i == len(formula)-1
		}
	}
	return false
}

func written(seconds float64) string { return model.Variable{Seconds: true}.Written(seconds).Text }

// spoken gives a time with a space before its unit, and no more than four digits.
func spoken(seconds float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(seconds, 'g', 4, 64), 64)
	text := written(rounded)
	unit := strings.TrimLeft(text, "0123456789.")
	return strings.TrimSuffix(text, unit) + " " + unit
}
