package variable

import (
	"mama/model/internal/expr"
	"mama/model/internal/schema"
)

// dimensions works out the dimension of texts from the parameters as they are typed, so it needs no resolved model.
type dimensions struct {
	parameters map[string]string
	known      map[string]expr.Quantity
}

func dimensionsIn(m *schema.Model) *dimensions {
	d := &dimensions{parameters: map[string]string{}, known: map[string]expr.Quantity{}}
	for _, p := range m.Parameters {
		d.parameters[p.Name] = p.Value.Text
	}
	return d
}

// of takes a text with an error, or a name that is no parameter, for a plain number.
func (d *dimensions) of(text string) expr.Quantity {
	if q, found := d.known[text]; found {
		return q
	}
	d.known[text] = expr.Quantity{} // ends a cycle
	q, err := expr.Evaluate(text, func(name string) (expr.Quantity, error) { return d.of(d.parameters[name]), nil })
	if value, isName := d.parameters[text]; err != nil && isName {
		q = d.of(value)
	}
	d.known[text] = q
	return q
}
