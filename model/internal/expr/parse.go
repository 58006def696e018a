package expr

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// The limits on one expression.
const (
	MaxDepth  = 200
	MaxLength = 100_000
)

// Func evaluates an expression. True is 1 and false is 0.
type Func = func() float64

// Bind gives the meaning of a name.
type Bind = func(name string) (Func, error)

// term is a parsed expression.
type term struct {
	eval Func
	Dimension
}

type operator struct {
	precedence int
	apply      func(a, b Func) Func
	dimension  func(a, b Dimension) Dimension
}

func (op operator) join(a, b term) term {
	return term{op.apply(a.eval, b.eval), op.dimension(a.Dimension, b.Dimension)}
}

const (
	precedenceOr = iota + 1
	precedenceAnd
	precedenceNot
	precedenceCompare
	precedenceSum
	precedenceProduct
	precedenceSign
	precedencePower
)

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func binary(precedence int, dimension func(a, b Dimension) Dimension, f func(a, b float64) float64) operator {
	apply := func(a, b Func) Func { return func() float64 { return f(a(), b()) } }
	return operator{precedence: precedence, apply: apply, dimension: dimension}
}

// The logical operators look at their right side only when they must.
func either(a, b Func) Func { return func() float64 { return truth(a() != 0 || b() != 0) } }
func both(a, b Func) Func   { return func() float64 { return truth(a() != 0 && b() != 0) } }

var operators = map[string]operator{
	"or":  {precedence: precedenceOr, apply: either, dimension: plain},
	"and": {precedence: precedenceAnd, apply: both, dimension: plain},
	"<":   binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a < b) }),
	"<=":  binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a <= b) }),
	">":   binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a > b) }),
	">=":  binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a >= b) }),
	"==":  binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a == b) }),
	"!=":  binary(precedenceCompare, plain, func(a, b float64) float64 { return truth(a != b) }),
	"+":   binary(precedenceSum, sum, func(a, b float64) float64 { return a + b }),
	"-":   binary(precedenceSum, sum, func(a, b float64) float64 { return a - b }),
	"*":   binary(precedenceProduct, product, func(a, b float64) float64 { return a * b }),
	"/":   binary(precedenceProduct, quotient, func(a, b float64) float64 { return a / b }),
	"^":   binary(precedencePower, plain, math.Pow), // the parser raises the dimension, by the exponent's value
}

// function takes one argument, and raises its dimension to an exponent.
type function struct {
	apply    func(float64) float64
	exponent float64
}

var (
	ofOne = map[string]function{
		"abs": {math.Abs, 1}, "floor": {math.Floor, 1}, "ceil": {math.Ceil, 1}, "round": {math.Round, 1},
		"sqrt": {math.Sqrt, 0.5}, "exp": {math.Exp, 0}, "log": {math.Log, 0},
	}
	ofMany = map[string]operator{"min": binary(0, sum, math.Min), "max": binary(0, sum, math.Max)}
)

type parser struct {
	tokens []token
	bind   func(name string) (term, error)
	depth  int
	// constant says that every name has its value already, so that a term may be evaluated.
	constant bool
}

// Compile parses the text, asking bind for each name in it.
func Compile(text string, bind Bind) (Func, error) {
	p := parser{bind: func(name string) (term, error) {
		f, err := bind(name)
		return term{eval: f}, err
	}}
	parsed, err := p.parse(text)
	return parsed.eval, err
}

// Evaluate works out the text's value and dimension, asking lookUp for each name in it.
func Evaluate(text string, lookUp func(name string) (Quantity, error)) (Quantity, error) {
	p := parser{constant: true, bind: func(name string) (term, error) {
		q, err := lookUp(name)
		return term{func() float64 { return q.Value }, q.Dimension}, err
	}}
	parsed, err := p.parse(text)
	if err != nil {
		return Quantity{}, err
	}
	return Quantity{parsed.eval(), parsed.Dimension}, nil
}

func (p *parser) parse(text string) (parsed term, err error) {
	if len(text) > MaxLength {
		return term{}, fmt.Errorf("an expression may have %d characters at most", MaxLength)
	}
	if p.tokens, err = lex(text); err == nil {
		parsed, err = p.expression(precedenceOr)
	}
	if err == nil && p.tokens[0].kind != tokenEnd {
		err = unexpected(p.tokens[0])
	}
	if err != nil {
		if remedy := Respell(text); remedy != "" {
			err = errors.New("that is not how a time is written here; " + remedy)
		}
	}
	return parsed, err
}

func unexpected(t token) error {
	switch {
	case t.kind == tokenEnd:
		return errors.New("it ends too soon; a number, a name or a ) is missing")
	case t.text == ",":
		return errors.New("it has a decimal comma or a comma between thousands; write 0.1 or 1000")
	}
	return fmt.Errorf("%q is out of place; is an operator or a number missing before it?", t.text)
}

func (p *parser) take(symbol string) bool {
	if t := p.tokens[0]; t.kind != tokenSymbol || t.text != symbol {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

// expression reads by precedence climbing, as far as operators bind at least as tightly as least.
func (p *parser) expression(least int) (term, error) {
	p.depth++
	if p.depth > MaxDepth {
		return term{}, fmt.Errorf("an expression may nest %d deep at most", MaxDepth)
	}
	defer func() { p.depth-- }()
	left, err := p.operand()
	if err != nil {
		return term{}, err
	}
	for {
		symbol := p.tokens[0].text
		op, ok := operators[symbol]
		if !ok || op.precedence < least || !p.take(symbol) {
			return left, nil
		}
		tighter := min(op.precedence+1, precedencePower) // powers group to the right
		right, err := p.expression(tighter)
		if err != nil {
			return term{}, err
		}
		base := left.Dimension
		left = op.join(left, right)
		if symbol == "^" && p.constant && base.Power != 0 {
			left.Dimension = base.raised(right.eval())
		}
	}
}

func (p *parser) operand() (term, error) {
	t := p.tokens[0]
	switch {
	case t.kind == tokenNumber:
		p.tokens = p.tokens[1:]
		value := t.value
		numeral := term{eval: func() float64 { return value }}
		if t.hasUnit {
			numeral.Dimension = ofTime
		}
		return numeral, nil
	case t.kind == tokenName:
		p.tokens = p.tokens[1:]
		if p.take("(") {
			return p.call(strings.ToLower(t.text))
		}
		return p.bind(t.text)
	case p.take("not"):
		x, err := p.expression(precedenceNot)
		return term{func() float64 { return truth(x.eval() == 0) }, x.raised(0)}, err
	case p.take("-"):
		x, err := p.expression(precedenceSign)
		return term{func() float64 { return 0 - x.eval() }, x.Dimension}, err
	case p.take("+"):
		return p.expression(precedenceSign)
	case p.take("("):
		return p.closed(p.expression(precedenceOr))
	}
	return term{}, unexpected(t)
}

// closed takes the bracket that must follow a term.
func (p *parser) closed(x term, err error) (term, error) {
	if err == nil && !p.take(")") {
		err = unexpected(p.tokens[0])
	}
	return x, err
}

func (p *parser) call(name string) (term, error) {
	if f, ok := ofOne[name]; ok {
		x, err := p.closed(p.expression(precedenceOr))
		return term{func() float64 { return f.apply(x.eval()) }, x.raised(f.exponent)}, err
	}
	op, ok := ofMany[name]
	if !ok {
		return term{}, fmt.Errorf("there is no function %q; use abs, ceil, exp, floor, log, max, min, round or sqrt", name)
	}
	x, err := p.expression(precedenceOr)
	for err == nil && p.take(",") {
		var next term
		next, err = p.expression(precedenceOr)
		x = op.join(x, next)
	}
	return p.closed(x, err)
}
