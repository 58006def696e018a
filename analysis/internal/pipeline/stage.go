package pipeline

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/model"
)

// stage is a model.Stage with its expressions compiled. They read state and input.
type stage struct {
	*model.Stage
	place
	state []int
	input Stream

	copies    float64
	outside   Stream
	relevance *number
	parts     []part
	modes     []mode
	// constants are the values of the parameters that the expressions name.
	constants []float64
}

type part struct {
	name   string
	states []string
	from   [][]*transition // by the state that they leave
}

type transition struct {
	to         int
	when, rate *number
	// mean says that rate holds a mean time; repair, when set, is the mean time back.
	mean   bool
	repair *number
	// A simulation notes whether it could ever fire, and how often it did.
	enabled bool
	fired   int
}

type mode struct {
	place
	when, corrupt, omit, catch, spurious *number
}

// place is where something is in the model file.
type place struct {
	model *model.Model
	keys  []string
}

func (p place) at(keys ...string) place { return place{p.model, slices.Concat(p.keys, keys)} }

func (p place) errorf(format string, args ...any) error {
	return model.Problems{p.model.ProblemAt(fmt.Sprintf(format, args...), p.keys...)}
}

// own gives this place to an error that has none yet.
func (p place) own(err error) error {
	var problems model.Problems
	switch {
	case err == nil:
		return nil
	case errors.As(err, &problems):
		return problems
	}
	return p.errorf("%v", err)
}

// bounds are the values that a number may take.
type bounds struct {
	low, high float64
	words     string
}

var (
	anything    = bounds{math.Inf(-1), math.Inf(1), "true or false"}
	probability = bounds{0, 1, "between 0 and 1"}
	amount      = bounds{0, math.MaxFloat64, "finite, and 0 or more"}
	lifetime    = bounds{1e-300, math.Inf(1), "above 0"}
	repairTime  = bounds{0, math.Inf(1), "0 or more"}
	count       = bounds{0.5, 1 << 53, "a whole number, 1 or more"}
)

// number is a compiled expression, with the parts whose states it reads.
type number struct {
	place
	bounds
	eval  func() float64
	reads []int
}

// value evaluates n in the stage's present state, and holds it to its bounds.
func (s *stage) value(n *number) (float64, error) {
	x := n.eval()
	if !(x >= n.low && x <= n.high) {
		return 0, n.errorf("%s is %g in stage %s%s; it must be %s", n.keys[len(n.keys)-1], x, s.Name, s.during(n), n.words)
	}
	return x, nil
}

// during names the present states of the parts that the numbers read.
func (s *stage) during(numbers ...*number) string {
	if parts := partsRead(numbers); len(parts) > 0 {
		return " when " + s.describe(parts)
	}
	return ""
}

func (s *stage) describe(parts []int) string {
	names := make([]string, len(parts))
	for i, p := range parts {
		names[i] = s.parts[p].name + "." + s.parts[p].states[s.state[p]]
	}
	return strings.Join(names, " and ")
}

func partsRead(numbers []*number) []int {
	var parts []int
	for _, n := range numbers {
		if n != nil {
			parts = append(parts, n.reads...)
		}
	}
	slices.Sort(parts)
	return slices.Compact(parts)
}

// compiler keeps the first error, so that a stage compiles in straight lines.
type compiler struct {
	*stage
	scope model.Scope
	outer bool // names mean what they do outside the stage
	err   error
}

func compile(def *model.Stage, at place, scope model.Scope) (*stage, error) {
	s := &stage{Stage: def, place: at, state: make([]int, len(def.Parts))}
	c := compiler{stage: s, scope: scope}
	s.relevance = c.number(def.Relevance, 1, probability, at.at("relevance"))
	for _, p := range def.Parts {
		s.parts = append(s.parts, c.part(p, at.at("parts", p.Name)))
	}
	for i, m := range def.Modes {
		s.modes = append(s.modes, c.mode(m, at.at("modes", strconv.Itoa(i))))
	}
	c.outer = true
	s.copies = c.constant(def.Copies, 1, count, at.at("copies"))
	rate := c.constant(def.Input.Rate, 0, amount, at.at("input", "rate"))
	correct := c.constant(def.Input.Correct, 1, probability, at.at("input", "correct"))
	s.outside = Stream{rate * correct, rate * (1 - correct)}
	const nearlyWhole = 1e-9
	if c.err == nil && math.Abs(s.copies-math.Round(s.copies)) > nearlyWhole {
		c.err = at.at("copies").errorf("copies is %g in stage %s; it must be %s", s.copies, s.Name, count.words)
	}
	s.copies = math.Round(s.copies)
	return s, c.err
}

func (c *compiler) part(def model.StagePart, at place) part {
	p := part{name: def.Name, states: def.States()}
	p.from = make([][]*transition, len(p.states))
	add := func(from, to string, t transition) {
		if t.to = slices.Index(p.states, to); from != to {
			source := slices.Index(p.states, from)
			p.from[source] = append(p.from[source], &t)
		}
	}
	if def.Repairable() {
		always := c.number(model.Number{}, 1, anything, at)
		mttr := c.number(def.MTTR, 0, repairTime, at.at("mttr"))
		add("up", "down", transition{when: always, mean: true, rate: c.number(def.MTTF, 0, lifetime, at.at("mttf")), repair: mttr})
		add("down", "up", transition{when: always, mean: true, rate: mttr})
	}
	for i, t := range def.Transitions {
		at := at.at("transitions", strconv.Itoa(i))
		add(t.From, t.To, transition{
			when: c.number(t.When, 1, anything, at.at("when")),
			rate: c.number(t.Rate, 0, amount, at.at("rate")),
		})
	}
	return p
}

func (c *compiler) mode(def model.Mode, at place) mode {
	return mode{
		place:    at,
		when:     c.number(def.When, 1, anything, at.at("when")),
		corrupt:  c.number(def.Corrupt, 0, probability, at.at("corrupt")),
		omit:     c.number(def.Omit, 0, probability, at.at("omit")),
		catch:    c.number(def.Catch, 0, probability, at.at("catch")),
		spurious: c.number(def.Spurious, 0, amount, at.at("spurious")),
	}
}

func (c *compiler) constant(def model.Number, fallback float64, b bounds, at place) (x float64) {
	n := c.number(def, fallback, b, at)
	if c.err == nil {
		x, c.err = c.value(n)
	}
	return x
}

func (c *compiler) number(def model.Number, fallback float64, b bounds, at place) *number {
	n := &number{place: at, bounds: b, eval: func() float64 { return fallback }}
	if !def.Given() || c.err != nil {
		return n
	}
	n.eval, c.err = def.Compile(func(name string) (func() float64, error) { return c.bind(name, n) })
	if c.err != nil && model.Find(at.model.Parameters, def.Text) != nil {
		n.eval, c.err = c.bind(def.Text, n) // a parameter alone needs no backquotes
	}
	c.err = at.own(c.err)
	return n
}

func (c *compiler) bind(name string, n *number) (func() float64, error) {
	s := c.stage
	switch part, state := s.FindState(name); {
	case c.outer:
	case name == model.InputRate:
		return func() float64 { return s.input.Rate() }, nil
	case name == model.InputCorrect:
		return func() float64 { return s.input.correctShare() }, nil
	case state >= 0:
		n.reads = append(n.reads, part)
		return func() float64 {
			if s.state[part] == state {
				return 1
			}
			return 0
		}, nil
	}
	x, err := c.scope(name)
	s.constants = append(s.constants, x)
	return func() float64 { return x }, err
}
