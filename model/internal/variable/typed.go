package variable

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mama/model/internal/expr"
	"mama/model/internal/schema"
	"mama/model/internal/suggest"
	"mama/model/internal/validate"
)

// SetTyped writes a text in place of the variables of a name, as if it were typed in the file.
// It changes nothing, and says why, if the name is unknown or the text's unit does not fit.
func SetTyped(m *schema.Model, name, text string) error {
	found := slices.DeleteFunc(List(m), func(v Variable) bool { return !v.Named(name) })
	if len(found) == 0 {
		return unknownNumber(m, name)
	}
	typed, err := expr.Evaluate(text, func(name string) (expr.Quantity, error) {
		return expr.Quantity{}, fmt.Errorf("%q is not a number", name)
	})
	if err != nil {
		return err
	}
	if typed.HasUnit && (!found[0].Seconds || !typed.IsTime()) {
		if err := tryTyped(m, name, text); err != nil {
			return err
		}
	}
	for _, v := range found {
		if typed.HasUnit {
			*v.place = schema.Number{Text: strings.TrimSpace(text), Value: typed.Value}
		} else {
			*v.place = v.Written(typed.Value)
		}
	}
	return nil
}

// tryTyped gives the errors that a text would add to the model.
func tryTyped(m *schema.Model, name, text string) error {
	problemsOf := func(m *schema.Model) schema.Problems {
		_, problems := validate.Resolve(m, nil, func(string, validate.Scope) (float64, bool, error) { return 0, true, nil })
		return problems
	}
	trial := m.Clone()
	for _, v := range List(trial) {
		if v.Named(name) {
			*v.place = schema.Number{Text: text}
		}
	}
	before := problemsOf(m)
	for _, p := range problemsOf(trial) {
		if !p.Warning && !slices.ContainsFunc(before, func(old schema.Problem) bool { return old.Error() == p.Error() }) {
			return fmt.Errorf("%s cannot be %s: %s", name, text, p.Error())
		}
	}
	return nil
}

func unknownNumber(m *schema.Model, name string) error {
	names := func() []string {
		var names []string
		for _, v := range List(m) {
			names = append(names, v.Name)
		}
		return names
	}
	return errors.New(new(suggest.Suggester).Unknown("number", name, names, "name a parameter, or a thing and a key such as Web.mttr"))
}
