package validate

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"mama/model/internal/expr"
	"mama/model/internal/schema"
)

// Scope gives the value of a parameter or of a derived number.
type Scope func(name string) (float64, error)

// Derived supplies numbers that are not parameters, such as a pipeline's
// results. It looks up whatever they depend on in scope, which detects cycles.
type Derived func(name string, scope Scope) (value float64, known bool, err error)

// Resolve checks the model and returns a copy with the Value of every [schema.Number]
// outside its pipelines worked out. Parameters named in set take those values
// instead of their own; derived may be nil. The problems are in line order, and
// the copy is fit for analysis only if none is an error: see [schema.Problems.Err].
func Resolve(m *schema.Model, set map[string]float64, derived Derived) (*schema.Model, schema.Problems) {
	c := &checker{model: m.Clone(), problems: slices.Clone(m.ReadingProblems())}
	newEvaluator(c, set, c.pipelines(set, derived)).evaluate()
	c.validate()
	c.problems.Sort()
	return c.model, c.problems
}

// maxReferenceDepth bounds a chain of parameters, each defined by the next.
const maxReferenceDepth = 1000

// errReported stands for a fault that has been reported where it lies.
var errReported = errors.New("it uses a parameter that has an error")

type quantity struct {
	expr.Quantity
	err error
}

type evaluator struct {
	*checker
	set        map[string]float64
	derived    Derived
	parameters map[string]*schema.Parameter
	byName     map[string]quantity
	byText     map[string]quantity
	pending    []string // the names being worked out, outermost first
}

func newEvaluator(c *checker, set map[string]float64, derived Derived) *evaluator {
	e := &evaluator{checker: c, set: set, derived: derived,
		parameters: map[string]*schema.Parameter{}, byName: map[string]quantity{}, byText: map[string]quantity{}}
	for i := range c.model.Parameters {
		e.parameters[c.model.Parameters[i].Name] = &c.model.Parameters[i]
	}
	return e
}

func (e *evaluator) evaluate() {
	for _, name := range slices.Sorted(maps.Keys(e.set)) {
		if e.parameters[name] == nil {
			e.fail(schema.Path{"parameters"}, "cannot set an %v", e.unknownParameter(name))
		}
	}
	for _, p := range e.model.Parameters {
		e.lookUp(p.Name)
	}
	e.model.EachNumber(func(n *schema.Number, rule schema.NumberRule, at schema.Path) {
		if rule == "" || rule == schema.IsParameter {
			return
		}
		if rule == schema.IsNeed && schema.IsMajority(*n) {
			return
		}
		if rule == schema.IsNotice && schema.IsNever(*n) {
			n.Value = math.Inf(1)
			return
		}
		q := e.compute(n.Text)
		if q.err == nil {
			n.Value, q.err = rule.Admit(n.Text, q.Quantity)
		}
		if q.err != nil {
			n.Value = math.NaN()
			e.report(at, n.Text, q.err)
		}
	})
	e.model.EachPart(func(p schema.Part) {
		p.EachFailure(func(key string, f *schema.Failure) { e.settleFailure(p, key, f) })
	})
}

// report says what is wrong with a number.
func (c *checker) report(at schema.Path, text string, err error) {
	if errors.Is(err, errReported) {
		return
	}
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	c.fail(at, "%s is %s: %v", at[len(at)-1], text, err)
}

func (e *evaluator) unknownParameter(name string) error {
	return errors.New(e.Unknown("parameter", name, func() []string { return numberNames(e.model) }, "define it under parameters"))
}

func (e *evaluator) compute(text string) quantity {
	if q, ok := e.byText[text]; ok {
		return q
	}
	var q quantity
	q.Quantity, q.err = expr.Evaluate(text, func(name string) (expr.Quantity, error) {
		operand := e.lookUp(name)
		return operand.Quantity, operand.err
	})
	if q.err != nil && e.parameters[text] != nil { // a name with spaces or hyphens needs no backquotes when it stands alone
		q = e.lookUp(text)
	}
	if q.err == nil {
		e.byText[text] = q
	}
	return q
}

func (e *evaluator) lookUp(name string) quantity {
	if q, ok := e.byName[name]; ok {
		return q
	}
	if i := slices.Index(e.pending, name); i >= 0 {
		return quantity{err: fmt.Errorf("these depend on each other in a cycle: %s → %s", strings.Join(e.pending[i:], " → "), name)}
	}
	if len(e.pending) >= maxReferenceDepth {
		return quantity{err: fmt.Errorf("parameters may be defined by one another %d deep at most", maxReferenceDepth)}
	}
	e.pending = append(e.pending, name)
	q := e.define(name)
	e.pending = e.pending[:len(e.pending)-1]
	e.byName[name] = q
	return q
}

func (e *evaluator) define(name string) quantity {
	if p := e.parameters[name]; p != nil {
		return e.defineParameter(p)
	}
	if e.derived != nil {
		value, known, err := e.derived(name, func(name string) (float64, error) {
			q := e.lookUp(name)
			return q.Value, q.err
		})
		if known || err != nil {
			return quantity{expr.Quantity{Value: value}, err}
		}
	}
	return quantity{err: e.unknownParameter(name)}
}

func (e *evaluator) defineParameter(p *schema.Parameter) quantity {
	at := schema.Path{"parameters", p.Name}
	if !p.Value.Given() {
		e.fail(at, "the parameter %s needs a value", p.Name)
		return quantity{err: errReported}
	}
	q := e.compute(p.Value.Text)
	if value, ok := e.set[p.Name]; ok {
		q.Value = value
		q.err = nil
	}
	if q.err == nil && math.IsNaN(q.Value) {
		q.err = schema.ErrNotANumber
	}
	p.Value.Value = q.Value
	if q.err != nil {
		e.report(at, p.Value.Text, q.err)
		q.err = errReported
	}
	return q
}

// settleFailure turns mean times into the share of time spent down.
func (e *evaluator) settleFailure(p schema.Part, key string, f *schema.Failure) {
	if !f.MTTF.Given() && !f.MTTR.Given() {
		return
	}
	at := p.Path().With(key)
	up := f.MTTF.Value
	down := f.MTTR.Value
	switch {
	case !f.MTTF.Given() || !f.MTTR.Given():
		e.fail(at, "%s needs both mttf and mttr, or a probability instead", key)
	case math.IsNaN(up + down):
	case e.compute(f.MTTF.Text).InSeconds() != e.compute(f.MTTR.Text).InSeconds():
		e.fail(at, "only one of mttf and mttr has a unit; give a unit to both, or to neither")
	case up+down == 0:
		e.fail(at, "mttf and mttr are both 0; make one of them positive")
	default:
		f.Settle(e.compute(f.MTTF.Text).InSeconds())
	}
}
