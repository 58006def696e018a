package validate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/expr"
	"mama/model/internal/schema"
)

// pipelines checks all that can be known of the pipelines without solving them.
// It returns derived, guarded so that no faulty pipeline is ever solved.
func (c *checker) pipelines(set map[string]float64, derived Derived) Derived {
	// Faults in parameters are reported later, so this evaluator's go nowhere.
	constants := newEvaluator(&checker{model: c.model}, set, nil)
	faulty := schema.NameSet{}
	for i := range c.model.Pipelines {
		p := &c.model.Pipelines[i]
		before := len(c.problems)
		c.pipeline(p, constants)
		faulty[p.Name] = c.problems[before:].Err() != nil
	}
	if derived == nil {
		return nil
	}
	return func(name string, scope Scope) (float64, bool, error) {
		if p, stage, _ := c.model.FindResult(name); stage != nil && faulty[p.Name] {
			return 0, true, errReported
		}
		value, known, err := derived(name, scope)
		var placed schema.Problems
		if !errors.As(err, &placed) {
			return value, known, err
		}
		for _, p := range placed {
			if p.Message != errReported.Error() && !slices.ContainsFunc(c.problems, func(q schema.Problem) bool { return q.Error() == p.Error() }) {
				c.problems = append(c.problems, p)
			}
		}
		return 0, true, errReported
	}
}

// numberNames lists what an expression may name anywhere.
func numberNames(m *schema.Model) []string {
	names := schema.NamesOf(m.Parameters)
	for _, p := range m.Pipelines {
		for _, s := range p.Stages {
			for _, figure := range schema.StageFigures {
				names = append(names, p.Name+"."+s.Name+"."+figure)
			}
		}
	}
	return names
}

func (c *checker) pipeline(p *schema.Pipeline, constants *evaluator) {
	at := schema.Path{"pipelines", p.Name, "stages"}
	feeding := schema.NewGraph()
	fed := schema.NameSet{}
	for _, s := range p.Stages {
		feeding.Add(s.Name, []string{s.Feeds})
		fed[s.Feeds] = true
	}
	for _, cycle := range feeding.Cycles() {
		c.fail(at.With(cycle[0], "feeds"), "the stages form a cycle: %s; messages flow one way, so leave feeds out on the last stage", strings.Join(cycle, " → "))
	}
	last := ""
	timeUnits := map[bool]schema.Path{}
	for i := range p.Stages {
		s := stageChecker{checker: c, constants: constants, Stage: &p.Stages[i], timeUnits: timeUnits}
		at := at.With(s.Name)
		switch _, known := feeding.Next[s.Feeds]; {
		case strings.TrimSpace(s.Name) == "":
			c.fail(at, "a stage needs a name")
		case s.Feeds != "" && !known:
			c.fail(at.With("feeds"), "%s", c.Unknown("stage", s.Feeds, func() []string { return schema.NamesOf(p.Stages) }, "name a stage of this pipeline, or leave feeds out"))
		case s.Feeds == "" && last != "":
			c.warn(at, "neither %s nor %s feeds another stage, so the pipeline is in pieces; give one of them feeds", last, s.Name)
		case s.Feeds == "":
			last = s.Name
		}
		if !s.Input.Rate.Given() && !fed[s.Name] {
			c.fail(at, "the stage %s has no input; give it input: {rate: ...}, or let another stage feed it", s.Name)
		}
		s.check(at)
	}
	if len(timeUnits) > 1 {
		c.warn(timeUnits[false], "this time has no unit and others in the pipeline do, so it and every rate are read in seconds; give it a unit too")
	}
}

// stageChecker checks one stage's parts, modes and expressions.
type stageChecker struct {
	*checker
	*schema.Stage
	constants *evaluator
	timeUnits map[bool]schema.Path // where the pipeline has a mean time with a unit, and one without
	inside    bool                 // whether expressions may read the stage's input and state
}

func (s *stageChecker) check(at schema.Path) {
	if copies := s.number(s.Copies, "", at.With("copies")).Value; copies < 0.5 || copies > 1<<53 || math.Abs(copies-math.Round(copies)) > 1e-9 {
		s.fail(at.With("copies"), "copies is %s: it must be a whole number, from 1 to 2^53", s.Copies.Text)
	}
	s.number(s.Input.Rate, schema.IsRate, at.With("input", "rate"))
	s.number(s.Input.Correct, schema.IsProbability, at.With("input", "correct"))
	s.inside = true
	s.number(s.Relevance, schema.IsProbability, at.With("relevance"))
	for _, p := range s.Parts {
		s.part(p, at.With("parts", p.Name))
	}
	for i, m := range s.Modes {
		at := at.With("modes", strconv.Itoa(i))
		if i > 0 && !s.Modes[i-1].When.Given() {
			s.warn(at, "mode %d never applies, since mode %d has no when and always does; put that one last", i+1, i)
		}
		s.mode(m, at)
	}
}

func (s *stageChecker) part(p schema.StagePart, at schema.Path) {
	switch {
	case p.Repairable() && len(p.Transitions) > 0:
		s.fail(at, "%s has both mean times and transitions; keep one or the other", p.Name)
	case p.MTTF.Given() != p.MTTR.Given():
		s.fail(at, "%s needs both mttf and mttr, or transitions instead", p.Name)
	case p.Repairable():
		s.meanTimes(p, at)
	case len(p.States()) == 0:
		s.fail(at, "%s has no states; give it mttf and mttr, or a start and transitions", p.Name)
	}
	if named := (schema.StagePart{MTTF: p.MTTF, MTTR: p.MTTR, Transitions: p.Transitions}).States(); p.Start != "" && len(named) > 0 && !slices.Contains(named, p.Start) {
		s.fail(at.With("start"), "%s", s.Unknown("state", p.Start, func() []string { return named }, p.Name+" has "+strings.Join(named, ", ")))
	}
	for i, t := range p.Transitions {
		at := at.With("transitions", strconv.Itoa(i))
		if t.From == "" || t.To == "" || !t.Rate.Given() {
			s.fail(at, "a transition of %s needs from, to and rate", p.Name)
		} else if t.From == t.To {
			s.warn(at, "a transition from %s to itself changes nothing; lead it to another state, or remove it", t.From)
		}
		s.number(t.Rate, schema.IsRate, at.With("rate"))
		s.number(t.When, "", at.With("when"))
	}
}

func (s *stageChecker) meanTimes(p schema.StagePart, at schema.Path) {
	up := s.meanTime(p.MTTF, at.With("mttf"))
	down := s.meanTime(p.MTTR, at.With("mttr"))
	switch {
	case up.Value <= 0:
		s.fail(at.With("mttf"), "mttf is %s: it must be more than 0", p.MTTF.Text)
	case down.Value < 0:
		s.fail(at.With("mttr"), "mttr is %s: it cannot be negative", p.MTTR.Text)
	case up.err != nil || down.err != nil || down.Value == 0 || math.IsInf(up.Value+down.Value, 1):
	case up.InSeconds() != down.InSeconds():
		s.fail(at, "only one of mttf and mttr has a unit; give a unit to both, or to neither")
	default:
		s.timeUnits[up.InSeconds()] = at.With("mttf")
	}
}

// meanTime checks only that a number is a time, since one in a pipeline may be infinite.
func (s *stageChecker) meanTime(n schema.Number, at schema.Path) quantity {
	q := s.number(n, "", at)
	if err := schema.IsTime.AdmitDimension(n.Text, q.Dimension); err != nil {
		s.report(at, n.Text, err)
		return unknownQuantity
	}
	return q
}

func (s *stageChecker) mode(m schema.Mode, at schema.Path) {
	s.number(m.When, "", at.With("when"))
	s.number(m.Catch, schema.IsProbability, at.With("catch"))
	s.number(m.Spurious, schema.IsRate, at.With("spurious"))
	corrupt := s.number(m.Corrupt, schema.IsProbability, at.With("corrupt"))
	omit := s.number(m.Omit, schema.IsProbability, at.With("omit"))
	if sum := corrupt.Value + omit.Value; sum > 1+1e-15 {
		s.fail(at, "corrupt + omit is %.6g; both are shares of the same messages, so their sum must be 1 or less", sum)
	}
}

var unknownQuantity = quantity{expr.Quantity{Value: math.NaN()}, errReported}

// number checks an expression's names and, if it is constant, its value against
// the rule. The value is NaN when it is absent, wrong, or known only by solving.
func (s *stageChecker) number(n schema.Number, rule schema.NumberRule, at schema.Path) quantity {
	if !n.Given() {
		return unknownQuantity
	}
	varies := false
	_, err := n.Compile(func(name string) (func() float64, error) {
		own, err := s.name(name)
		varies = varies || own
		return func() float64 { return 0 }, err
	})
	if err == nil || s.constants.parameters[n.Text] != nil {
		q := s.constants.compute(n.Text)
		if varies || q.err != nil {
			return unknownQuantity
		}
		err = nil
		if math.IsNaN(q.Value) {
			err = schema.ErrNotANumber
		} else if rule != "" {
			_, err = rule.Admit(n.Text, q.Quantity)
		}
		if err == nil {
			return q
		}
	}
	s.report(at, n.Text, err)
	return unknownQuantity
}

// name checks one name, and reports whether it is the stage's own input or state.
func (s *stageChecker) name(name string) (own bool, err error) {
	part, state := s.FindState(name)
	own = state >= 0 || name == schema.InputRate || name == schema.InputCorrect
	if own && s.inside {
		return true, nil
	}
	if _, stage, _ := s.model.FindResult(name); stage != nil || s.constants.parameters[name] != nil {
		return false, nil
	}
	switch p := schema.Find(s.Parts, name); {
	case own:
		return false, fmt.Errorf("%s is known only inside the stage's parts, modes and relevance; use a parameter here", name)
	case p != nil:
		return false, fmt.Errorf("%s is a part; name one of its states: %s", name, strings.Join(stateNames(*p), ", "))
	case part >= 0:
		states := stateNames(s.Parts[part])
		return false, errors.New(s.Unknown("state", name, func() []string { return states }, "use one of "+strings.Join(states, ", ")))
	}
	return false, errors.New(s.Unknown("name", name, func() []string {
		names := append(numberNames(s.model), schema.InputRate, schema.InputCorrect)
		for _, p := range s.Parts {
			names = append(names, stateNames(p)...)
		}
		return names
	}, "use a parameter, input_rate, input_correct, or part.state for a part of this stage"))
}

func stateNames(p schema.StagePart) []string {
	names := p.States()
	for i, state := range names {
		names[i] = p.Name + "." + state
	}
	return names
}
