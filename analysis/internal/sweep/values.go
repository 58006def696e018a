package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Values holds numbers for some of a model's variables, by name.
type Values = map[string]float64

// Extend gives every combination of a grid's values with the values of one more variable, which varies fastest.
func Extend(grid []Values, name string, values []float64) (finer []Values) {
	for _, point := range grid {
		for _, x := range values {
			more := maps.Clone(point)
			more[name] = x
			finer = append(finer, more)
		}
	}
	return finer
}

// Find gives the variables that a name stands for: one, or one in each of several architectures.
func Find(variables []model.Variable, name string) ([]model.Variable, error) {
	found := slices.DeleteFunc(slices.Clone(variables), func(v model.Variable) bool { return !v.Named(name) })
	if len(found) > 0 {
		return found, nil
	}
	thing, _, _ := strings.Cut(name, ".")
	var all, own, parameters []string
	for _, v := range variables {
		all = append(all, v.Name)
		if v.Of.Kind == model.KindParameter {
			parameters = append(parameters, v.Name)
		} else if v.Of.Name == thing && !slices.Contains(own, v.Name) {
			own = append(own, v.Name)
		}
	}
	help := prose.Hint(name, all)
	switch {
	case len(own) > 0:
		help = "; there is " + prose.List(own, "or")
	case help == "" && len(all) > len(parameters):
		help = "; give " + prose.List(append(parameters, "a name and a key such as "+all[len(parameters)]), "or")
	}
	return nil, fmt.Errorf("there is no number %q to vary%s", name, help)
}

// Vary returns a model, and overrides of its parameters, that have the values. It changes no argument.
func Vary(m *model.Model, overrides, values Values) (*model.Model, Values, error) {
	set := Values{}
	written := Values{}
	maps.Copy(set, overrides)
	for name, x := range values {
		if model.Find(m.Parameters, name) != nil {
			set[name] = x
		} else {
			written[name] = x
		}
	}
	if len(written) == 0 {
		return m, set, nil
	}
	m = m.Clone()
	return m, set, m.Set(written)
}

// Fingerprint is the same for two variants of one model that an architecture cannot tell apart.
type Fingerprint [sha256.Size]byte

// FingerprintOf covers every number of a resolved model that is the application's or the architecture's.
func FingerprintOf(variables []model.Variable, architecture string) Fingerprint {
	data := []byte(architecture)
	for _, v := range variables {
		if v.Of.Kind != model.KindParameter && v.Number.Given() && (v.Architecture == "" || v.Architecture == architecture) {
			data = binary.LittleEndian.AppendUint64(append(data, v.Name...), math.Float64bits(v.Number.Value))
		}
	}
	return sha256.Sum256(data)
}
