package lqns

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Variables are a file's $variables, by their names without the dollar sign.
type Variables struct {
	order  []*definition
	byName map[string]*definition
}

type definition struct {
	name  Name
	value Value
	list  []*expr // all the values of an experiment, of which value is the first
	// caveat is a warning for when the network uses the variable.
	caveat string

	result   float64
	visiting bool
	known    bool
	fixed    bool // something was worked out from it while reading, so it cannot vary
}

func (vs *Variables) define(d *definition) {
	if vs.byName == nil {
		vs.byName = map[string]*definition{}
	}
	if old := vs.byName[d.name.Text]; old != nil {
		*old = *d
		return
	}
	vs.byName[d.name.Text] = d
	vs.order = append(vs.order, d)
}

// Parameter is a variable that the network uses and that may still be varied.
type Parameter struct {
	Name  Name
	Value Value
}

// Parameters lists the variables that [Variables.Text] may mention.
func (vs *Variables) Parameters() []Parameter {
	var list []Parameter
	for _, d := range vs.order {
		if d.known && !d.fixed {
			list = append(list, Parameter{d.name, d.value})
		}
	}
	return list
}

// Text writes a value as plain arithmetic, over the names that rename gives to
// the parameters. It is empty for a value that was left out.
func (vs *Variables) Text(v Value, rename func(string) string) string {
	if !v.Given() {
		return ""
	}
	text, _ := vs.text(v.expr, rename)
	return text
}

func isArithmetic(operator string) bool {
	return slices.Contains([]string{"+", "-", "*", "/"}, operator)
}

func (vs *Variables) text(e *expr, rename func(string) string) (text string, compound bool) {
	if e.variable != "" && !vs.byName[e.variable].fixed {
		return rename(e.variable), false
	}
	if !isArithmetic(e.operator) {
		x := vs.result(e)
		return formatNumber(x), x < 0
	}
	var sides [2]string
	for i, operand := range e.operands {
		if sides[i], compound = vs.text(operand, rename); compound {
			sides[i] = "(" + sides[i] + ")"
		}
	}
	return sides[0] + " " + e.operator + " " + sides[1], true
}

// result evaluates an expression whose variables are known.
func (vs *Variables) result(e *expr) float64 {
	switch {
	case e.variable != "":
		return vs.byName[e.variable].result
	case e.operator == "":
		return e.constant
	}
	operands := make([]float64, len(e.operands))
	for i, operand := range e.operands {
		operands[i] = vs.result(operand)
	}
	return apply(e.operator, operands)
}

// fix turns the variables behind e into constants.
func (vs *Variables) fix(e *expr) {
	if d := vs.byName[e.variable]; d != nil && !d.fixed {
		d.fixed = true
		vs.fix(d.value.expr)
	}
	for _, operand := range e.operands {
		vs.fix(operand)
	}
}

func (r *reader) checkVariables() {
	for _, v := range r.uses {
		r.settle(v, 0)
	}
}

// settle works out the variables behind a value, and returns the value.
func (r *reader) settle(v Value, depth int) float64 {
	if !r.settleExpr(v.expr, v.Pos, depth) {
		return 0
	}
	x := r.file.Variables.result(v.expr)
	if math.IsNaN(x) && !r.failed {
		r.errorf(v.Pos, "this expression has no fixed value; write a number in its place")
	}
	return x
}

func (r *reader) settleExpr(e *expr, at Pos, depth int) bool {
	if e.operator == subscript {
		return r.settleSubscript(e, at, depth)
	}
	if _, random := randomFunctions[e.operator]; random {
		r.warnOnce(at, "%s() draws a random number, and is read as its mean", e.operator)
	}
	if e.variable != "" {
		return r.settleVariable(Name{e.variable, at}, depth)
	}
	for _, operand := range e.operands {
		if !r.settleExpr(operand, at, depth) {
			return false
		}
	}
	if e.operator != "" && !isArithmetic(e.operator) {
		r.file.Variables.fix(e)
	}
	return true
}

// settleSubscript replaces $list[index] by that value of the list.
func (r *reader) settleSubscript(e *expr, at Pos, depth int) bool {
	vs := &r.file.Variables
	name := e.operands[0].variable
	index := e.operands[1]
	if depth >= maxDepth {
		r.errorf(at, "$%s is defined in terms of itself, or more than %d levels deep", name, maxDepth)
		return false
	}
	if !r.settleExpr(index, at, depth+1) {
		return false
	}
	vs.fix(index)
	i := vs.result(index)
	d := vs.byName[name]
	if d == nil || i != math.Trunc(i) || i < 0 || i >= float64(len(d.list)) {
		r.errorf(at, "$%s is no list with a value at %s; the first is at 0", name, formatNumber(i))
		return false
	}
	picked := d.list[int(i)]
	if !r.settleExpr(picked, at, depth+1) {
		return false
	}
	vs.fix(picked)
	*e = expr{constant: vs.result(picked)}
	return true
}

func (r *reader) settleVariable(use Name, depth int) bool {
	switch d := r.file.Variables.byName[use.Text]; {
	case d == nil:
		r.errorf(use.Pos, "$%s has no constant value; add \"$%[1]s = 1\", say, to the file's parameters", use.Text)
	case d.known:
		return true
	case d.visiting:
		r.errorf(use.Pos, "$%s is defined in terms of itself", use.Text)
	case depth >= maxDepth:
		r.errorf(use.Pos, "variables depend on each other more than %d levels deep", maxDepth)
	default:
		d.visiting = true
		d.result = r.settle(d.value, depth+1)
		d.known = true
		if d.caveat != "" {
			r.warnf(d.name.Pos, "$%s %s: it is read as %s", d.name.Text, d.caveat, formatNumber(d.result))
		}
		return true
	}
	return false
}

// readDefinitions reads "$name = value" for as long as there are any.
func (r *reader) readDefinitions(s *scanner) {
	for s.token.kind == variable {
		if s.token.Text == "solver" || strings.HasPrefix(s.token.Text, "solver") && !s.atAssignment() {
			r.warnf(s.token.Pos, "this line chooses a solver, and is skipped, as in lqns")
			s.skipLine()
			continue
		}
		d := &definition{name: s.next().Name}
		if s.accept(",") { // "$runs, $x = ..." sets $x once for each run
			continue
		}
		s.expect("=")
		d.value.Pos = s.token.Pos
		switch {
		case s.token.kind == quoted:
			title := s.next().Text
			if d.name.Text == "model_comment" {
				r.file.Title = title
			}
			continue
		case s.accept("["):
			d.readList(s, "]")
		case s.accept("array_create"):
			s.expect("(")
			d.readList(s, ")")
		default:
			d.value.expr = s.expression()
			s.refuseJoined(d.value.Pos)
		}
		s.accept(";")
		r.file.Variables.define(d)
	}
}

// atAssignment reports whether "$name = expression" is next, and ends its line.
func (s *scanner) atAssignment() bool {
	ahead := *s
	line := ahead.next().Line
	ahead.expect("=")
	ahead.expression()
	return ahead.err == nil && (ahead.token.Line > line || ahead.token.kind == endOfFile)
}

// readList reads "a, b, c" or the range "from : to, step", and the closing bracket.
func (d *definition) readList(s *scanner, closing string) {
	d.value.expr = s.expression()
	if !s.is(closing) {
		d.caveat = "lists the values of an experiment, which is not run"
	}
	if s.accept(":") {
		s.expression()
		s.expect(",")
		s.expression()
	} else {
		for d.list = []*expr{d.value.expr}; s.accept(","); {
			d.list = append(d.list, s.expression())
		}
	}
	s.expect(closing)
}

var (
	programNoise = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*|"[^"\n]*"`)
	mention      = regexp.MustCompile(`\$([\pL\pN_]+)`)
	assignment   = regexp.MustCompile(`\$([\pL\pN_]+)\s*=([^=;][^;]*);`)
)

// readProgram skips an LQX control program, but for the first constant that it
// assigns to each variable.
func (r *reader) readProgram(program string, at Pos) {
	r.warnf(at, "the LQX control program is skipped; use the sweep command to vary a parameter")
	vs := &r.file.Variables
	program = programNoise.ReplaceAllString(program, " ")
	for _, match := range assignment.FindAllStringSubmatch(program, maxThings) {
		if d := vs.byName[match[1]]; d != nil {
			d.caveat = "is changed by the control program"
			continue
		}
		s := scan(match[2], at)
		e := s.expression()
		if s.err == nil && s.token.kind == endOfFile {
			vs.define(&definition{name: Name{match[1], at}, value: Value{at, e}})
		}
	}
	// A placeholder lets the model open, where refusing would leave nowhere to give the value.
	for _, match := range mention.FindAllStringSubmatch(program, maxThings) {
		if vs.byName[match[1]] == nil {
			vs.define(&definition{
				name: Name{match[1], at}, value: Value{at, &expr{constant: 1}},
				caveat: "gets its value only from the control program, so give that parameter one",
			})
		}
	}
}

// count evaluates a number of replicas or a fan, which is 1 when left out.
func (r *reader) count(v Value, what string) int {
	if !v.Given() {
		return 1
	}
	r.file.Variables.fix(v.expr)
	x := r.file.Variables.result(v.expr)
	if x < 1 || x > maxThings || x != math.Trunc(x) {
		r.errorf(v.Pos, "%s must be a whole number from 1 to %d, not %s", what, maxThings, formatNumber(x))
		return 1
	}
	return int(x)
}
