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

type operator struct {
	precedence int
	apply      func(a, b Func) Func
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

func binary(precedence int, f func(a, b float64) float64) operator {
	return operator{precedence, func(a, b Func) Func { return func() float64 { return f(a(), b()) } }}
}

var operators = map[string]operator{
	"or":  {precedenceOr, func(a, b Func) Func { return func() float64 { return truth(a() != 0 || b() != 0) } }},
	"and": {precedenceAnd, func(a, b Func) Func { return func() float64 { return truth(a() != 0 && b() != 0) } }},
	"<":   binary(precedenceCompare, func(a, b float64) float64 { return truth(a < b) }),
	"<=":  binary(precedenceCompare, func(a, b float64) float64 { return truth(a <= b) }),
	">":   binary(precedenceCompare, func(a, b float64) float64 { return truth(a > b) }),
	">=":  binary(precedenceCompare, func(a, b float64) float64 { return truth(a >= b) }),
	"==":  binary(precedenceCompare, func(a, b float64) float64 { return truth(a == b) }),
	"!=":  binary(precedenceCompare, func(a, b float64) float64 { return truth(a != b) }),
	"+":   binary(precedenceSum, func(a, b float64) float64 { return a + b }),
	"-":   binary(precedenceSum, func(a, b float64) float64 { return a - b }),
	"*":   binary(precedenceProduct, func(a, b float64) float64 { return a * b }),
	"/":   binary(precedenceProduct, func(a, b float64) float64 { return a / b }),
	"^":   binary(precedencePower, math.Pow),
}

var (
	ofOne = map[string]func(float64) float64{
		"abs": math.Abs, "sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log,
		"floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
	}
	ofMany = map[string]func(a, b float64) float64{"min": math.Min, "max": math.Max}
)

type parser struct {
	tokens []token
	bind   Bind
	depth  int
}

// Compile parses the text, asking bind for each name in it.
func Compile(text string, bind Bind) (Func, error) {
	if len(text) > MaxLength {
		return nil, fmt.Errorf("an expression may have %d characters at most", MaxLength)
	}
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	p := parser{tokens: tokens, bind: bind}
	f, err := p.expression(precedenceOr)
	if err == nil && p.tokens[0].kind != tokenEnd {
		err = unexpected(p.tokens[0])
	}
	return f, err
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
func (p *parser) expression(least int) (Func, error) {
	p.depth++
	if p.depth > MaxDepth {
		return nil, fmt.Errorf("an expression may nest %d deep at most", MaxDepth)
	}
	defer func() { p.depth-- }()
	left, err := p.operand()
	for err == nil {
		symbol := p.tokens[0].text
		op, ok := operators[symbol]
		if !ok || op.precedence < least || !p.take(symbol) {
			break
		}
		tighter := min(op.precedence+1, precedencePower) // powers group to the right
		var right Func
		right, err = p.expression(tighter)
		left = op.apply(left, right)
	}
	return left, err
}

func (p *parser) operand() (Func, error) {
	t := p.tokens[0]
	switch {
	case t.kind == tokenNumber:
		p.tokens = p.tokens[1:]
		value := t.value
		return func() float64 { return value }, nil
	case t.kind == tokenName:
		p.tokens = p.tokens[1:]
		if p.take("(") {
			return p.call(strings.ToLower(t.text))
		}
		return p.bind(t.text)
	case p.take("not"):
		f, err := p.expression(precedenceNot)
		return func() float64 { return truth(f() == 0) }, err
	case p.take("-"):
		f, err := p.expression(precedenceSign)
		return func() float64 { return 0 - f() }, err
	case p.take("+"):
		return p.expression(precedenceSign)
	case p.take("("):
		f, err := p.expression(precedenceOr)
		if err == nil && !p.take(")") {
			err = unexpected(p.tokens[0])
		}
		return f, err
	}
	return nil, unexpected(t)
}

func (p *parser) call(name string) (Func, error) {
	one := ofOne[name]
	many := ofMany[name]
	if one == nil && many == nil {
		return nil, fmt.Errorf("there is no function %q; use abs, ceil, exp, floor, log, max, min, round or sqrt", name)
	}
	f, err := p.expression(precedenceOr)
	if one != nil {
		argument := f
		f = func() float64 { return one(argument()) }
	}
	for many != nil && err == nil && p.take(",") {
		var next Func
		next, err = p.expression(precedenceOr)
		f = binary(0, many).apply(f, next)
	}
	if err == nil && !p.take(")") {
		err = unexpected(p.tokens[0])
	}
	return f, err
}
