package sweep

import (
	"math"
	"slices"

	"mama/model"
)

// Guess is one estimate, as the places where it is written.
type Guess []model.Variable

var guessedKeys = []string{"failure", "mttf", "mttr", "hang", "delay", "switchover", "takes"}

// Guesses finds, among a resolved model's variables, how often parts fail and how long failures
// and failovers last, in the application and some architectures. A number that is just a
// parameter gives that parameter. The same value of one key, on parts of one kind, is one guess.
func Guesses(variables []model.Variable, architectures []string) (guesses []Guess) {
	type likeness struct {
		kind      model.Kind
		key       string
		value     float64
		inSeconds bool
	}
	parameters := map[string]model.Variable{}
	index := map[likeness]int{}
	for _, v := range variables {
		if v.Of.Kind == model.KindParameter {
			parameters[v.Name] = v
			continue
		}
		// The last key of a call is its target's name, which may be any word.
		guessed := slices.Contains(guessedKeys, v.Key) && v.Of.Kind != model.KindEntry && v.Of.Owner == ""
		if !guessed || v.Number.Value == 0 || math.IsInf(v.Number.Value, 0) || v.Architecture != "" && !slices.Contains(architectures, v.Architecture) {
			continue
		}
		like := likeness{v.Of.Kind, v.Key, v.Number.Value, v.Seconds}
		parameter, named := parameters[v.Number.Text]
		if named {
			v = parameter
			like = likeness{kind: model.KindParameter, key: parameter.Name}
		}
		i, seen := index[like]
		switch {
		case !seen:
			index[like] = len(guesses)
			guesses = append(guesses, Guess{v})
		case !named:
			guesses[i] = append(guesses[i], v)
		}
	}
	return guesses
}

// Names lists the variables' names, each once. One has its architecture's in
// front if, among all of a model's, it would also stand for a variable outside the guess.
func (g Guess) Names(all []model.Variable) (names []string) {
	own := map[string]bool{}
	shared := map[string]bool{}
	for _, v := range g {
		own[v.Path] = true
	}
	for _, v := range all {
		shared[v.Name] = shared[v.Name] || !own[v.Path]
	}
	for _, v := range g {
		name := v.Name
		if shared[name] && v.Architecture != "" {
			name = v.Architecture + "." + name
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Under gives the ones among some architectures that have the guess, or none if they all do.
func (g Guess) Under(architectures []string) []string {
	having := []string{}
	lacking := false
	for _, name := range architectures {
		if slices.ContainsFunc(g, func(v model.Variable) bool { return v.Architecture == "" || v.Architecture == name }) {
			having = append(having, name)
		} else {
			lacking = true
		}
	}
	if !lacking {
		return []string{}
	}
	return having
}

// Parts lists what has the variables, each once.
func (g Guess) Parts() (parts []model.Ref) {
	for _, v := range g {
		if !slices.Contains(parts, v.Of) {
			parts = append(parts, v.Of)
		}
	}
	return parts
}

// Scaled gives the variables' values times a factor, as near as they can be, by their paths.
func (g Guess) Scaled(factor float64) Values {
	values := Values{}
	for _, v := range g {
		values[v.Path] = scaled(v, factor)
	}
	return values
}

func scaled(v model.Variable, factor float64) float64 {
	x := factor * v.Number.Value
	switch {
	case v.Probability:
		return min(x, 1)
	case v.Whole:
		return math.Ceil(x)
	}
	return x
}
