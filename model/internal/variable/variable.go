// Package variable names each number of a model, so that a sweep or a command can set it.
package variable

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/schema"
)

// Variable is one number of a model, under the name by which it can be set.
type Variable struct {
	// Name is a parameter's, or a thing's name and a key: "node.replicas", "Web.mttr",
	// "page.calls.query". Parts of one name in several architectures share it. Where two
	// other things would, the later has its Path.
	Name string
	// Path is a parameter's name, or else every key that leads to it in the file, with dots between.
	Path string
	// Of is the thing that has the number, in the Architecture if that is not empty.
	Of           schema.Ref
	Architecture string
	// Key is the last that leads to it, and empty for a parameter.
	Key string
	// Number holds only the default's Value if the file leaves it out.
	Number schema.Number
	// Seconds says that it is a time, Whole a count, and Probability a share of 1.
	Seconds, Whole, Probability bool

	place *schema.Number
}

// Named reports whether a name stands for the variable: its own, that with its
// architecture's in front, or its path.
func (v Variable) Named(name string) bool { return slices.Contains(v.names(), name) }

// names come the widest first, so that a narrower one has the last word.
func (v Variable) names() []string {
	if v.Architecture == "" {
		return []string{v.Name, v.Path}
	}
	return []string{v.Name, v.Architecture + "." + v.Name, v.Path}
}

// List lists the parameters, the other numbers that are written, and then those left
// out that a design may set, such as weights, replicas and delays. Values need a resolved model.
func List(m *schema.Model) []Variable {
	l := variableList{model: m, dimensions: dimensionsIn(m), pathOf: map[string]string{}, uses: map[string][]schema.NumberRule{}}
	m.EachNumber(func(n *schema.Number, rule schema.NumberRule, _ schema.Path) {
		l.uses[n.Text] = append(l.uses[n.Text], rule)
	})
	m.EachNumber(func(n *schema.Number, rule schema.NumberRule, at schema.Path) {
		if at[len(at)-1] != "when" && !schema.IsNever(*n) { // a guard is no quantity
			l.add(n, n.Value, rule, at)
		}
	})
	l.addDefaults()
	return l.variables
}

// Set writes values in place of the variables of those names. It changes nothing if one is unknown.
func Set(m *schema.Model, values map[string]float64) error {
	variables := List(m)
	known := map[string]bool{}
	for _, v := range variables {
		for _, name := range v.names() {
			known[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !known[name] {
			return unknownNumber(m, name)
		}
	}
	for _, v := range variables {
		for _, name := range v.names() {
			if x, isSet := values[name]; isSet {
				*v.place = v.Written(x)
			}
		}
	}
	return nil
}

// Written gives a value as the variable would be typed: a time in the largest unit that keeps it short.
func (v Variable) Written(x float64) schema.Number {
	if !v.Seconds || math.IsInf(x, 0) {
		return schema.NumberOf(x)
	}
	const day, mostDigits = 86400, 4
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"y", 365 * day}, {"d", day}, {"h", 3600}, {"min", 60}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}} {
		short, _ := strconv.ParseFloat(strconv.FormatFloat(x/unit.seconds, 'g', mostDigits, 64), 64)
		if short >= 1 && math.Abs(short*unit.seconds-x) <= 1e-15*x && (unit.seconds <= 1 || 2*short == math.Round(2*short)) {
			return schema.Number{Text: schema.NumberOf(short).Text + unit.name, Value: x}
		}
	}
	return schema.Number{Text: strconv.FormatFloat(x, 'f', -1, 64) + "s", Value: x}
}

type variableList struct {
	model      *schema.Model
	dimensions *dimensions
	variables  []Variable
	// pathOf says where each name leads, within an architecture or outside any.
	pathOf map[string]string
	// uses holds the rules of the places where each text is written.
	uses map[string][]schema.NumberRule
}

func (l *variableList) add(n *schema.Number, value float64, rule schema.NumberRule, at schema.Path) {
	v := Variable{Number: schema.Number{Text: n.Text, Value: value}, place: n, Path: strings.Join(at, ".")}
	v.Of, v.Architecture = schema.SubjectOf(at)
	if v.Architecture != "" {
		at = at[2:]
	}
	rules := []schema.NumberRule{rule}
	if v.Of.Kind == schema.KindParameter {
		v.Name = v.Of.Name
		v.Path = v.Of.Name
		rules = l.uses[v.Of.Name]
	} else {
		v.Name = shortName(v.Of, at)
		v.Key = at[len(at)-1]
	}
	within := strings.Join(at, ".")
	if taken, found := l.pathOf[v.Name]; found && taken != within {
		v.Name = v.Path
	}
	l.pathOf[v.Name] = within
	v.Whole = slices.ContainsFunc(rules, schema.NumberRule.Counts)
	v.Probability = slices.Contains(rules, schema.IsProbability)
	// Mean times may go without units, and then only their ratio counts.
	alwaysSeconds := rule.IsTime() && v.Key != "mttf" && v.Key != "mttr"
	mayBeTime := rule == schema.IsTime || rule == schema.IsParameter || rule == ""
	v.Seconds = alwaysSeconds || mayBeTime && !v.Whole && !v.Probability && l.dimensions.of(n.Text).Power > 0
	l.variables = append(l.variables, v)
}

// shortName leaves out of a path the sections, and whatever the thing's name makes plain.
func shortName(of schema.Ref, at schema.Path) string {
	keys := at[2:]
	if of.Kind == schema.KindEntry || of.Owner != "" {
		keys = at[4:]
	}
	if len(keys) == 2 && (keys[0] == "failure" || keys[0] == "objective" || keys[0] == "maintenance") || len(keys) == 3 && keys[0] == "parts" {
		keys = keys[1:]
	}
	name := of.Name + "." + strings.Join(keys, ".")
	if of.Owner != "" {
		return of.Owner + "." + name
	}
	return name
}

func (l *variableList) addDefault(n *schema.Number, value float64, rule schema.NumberRule, at schema.Path) {
	if n != nil && !n.Given() {
		l.add(n, value, rule, at)
	}
}

func (l *variableList) addDefaults() {
	m := l.model
	groups := map[string]bool{}
	for t := range m.Tasks {
		task := &m.Tasks[t]
		at := schema.Path{"tasks", task.Name}
		groups[task.Name] = task.Users.Given()
		if task.Users.Given() {
			l.addDefault(&task.Weight, 1, schema.IsAmount, at.With("weight"))
			l.addDefault(&task.Think, 0, schema.IsTime, at.With("think"))
		} else {
			l.addDefault(&task.Threads, 1, schema.IsCapacity, at.With("threads"))
		}
		for e := range task.Entries {
			if entry := &task.Entries[e]; entry.Arrivals.Given() {
				l.addDefault(&entry.Weight, 1, schema.IsAmount, at.With("entries", entry.Name, "weight"))
			}
		}
	}
	for i := range m.Processors {
		p := &m.Processors[i]
		l.addDefault(&p.Cores, 1, schema.IsCount, schema.Path{"processors", p.Name, "cores"})
		l.addDefault(&p.Speed, 1, schema.IsPositive, schema.Path{"processors", p.Name, "speed"})
	}
	for i := range m.Services {
		s := &m.Services[i]
		at := schema.Path{"services", s.Name}
		l.addDefault(&s.Switchover, 0, schema.IsTime, at.With("switchover"))
		l.addDefault(&s.Patience, 0, schema.IsTime, at.With("patience"))
		if s.IsPool() {
			l.addDefault(&s.Retries.Times, 0, schema.IsNatural, at.With("retries"))
		}
	}
	m.EachPart(func(p schema.Part) {
		if p.Kind == schema.KindTask && groups[*p.Name] {
			return
		}
		architecture := ""
		if p.Architecture != nil {
			architecture = p.Architecture.Name
		}
		if p.Replicas != nil && !p.Replicas.Given() {
			inherited := m.Replicas(architecture, schema.Ref{Kind: p.Kind, Name: *p.Name})
			l.add(p.Replicas, max(inherited.Value, 1), schema.IsCopies, p.Path().With("replicas"))
		}
		if p.Kind == schema.KindConnector {
			l.addDefault(&schema.Find(p.Architecture.Connectors, *p.Name).Delay, 0, "time", p.Path().With("delay"))
		}
		if !p.Failure.Given() {
			l.addDefault(&p.Failure.Probability, 0, schema.IsProbability, p.Path().With("failure"))
		}
	})
}
