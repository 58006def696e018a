package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mama/model/internal/expr"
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
	Of           Ref
	Architecture string
	// Key is the last that leads to it, and empty for a parameter.
	Key string
	// Number holds only the default's Value if the file leaves it out.
	Number Number
	// Seconds says that it is a time, Whole a count, and Probability a share of 1.
	Seconds, Whole, Probability bool

	place *Number
}

// Named reports whether a name stands for the variable: its own, that with its
// architecture's in front, or its path.
func (v Variable) Named(name string) bool {
	return name == v.Name || name == v.Path || v.Architecture != "" && name == v.Architecture+"."+v.Name
}

// Variables lists the parameters, the other numbers that are written, and then those left
// out that a design may set, such as weights, replicas and delays. Values need a resolved model.
func (m *Model) Variables() []Variable {
	l := variableList{model: m, pathOf: map[string]string{}, uses: map[string][]numberRule{}}
	m.eachNumber(func(n *Number, rule numberRule, _ path) { l.uses[n.Text] = append(l.uses[n.Text], rule) })
	m.eachNumber(func(n *Number, rule numberRule, at path) {
		if at[len(at)-1] != "when" && !isNever(*n) { // a guard is no quantity
			l.add(n, n.Value, rule, at)
		}
	})
	l.addDefaults()
	return l.variables
}

// Set writes values in place of the variables of those names. It changes nothing if one is unknown.
func (m *Model) Set(values map[string]float64) error {
	variables := m.Variables()
	for name := range values {
		if !slices.ContainsFunc(variables, func(v Variable) bool { return v.Named(name) }) {
			return fmt.Errorf("the model has no number %q", name)
		}
	}
	for _, v := range variables {
		for name, x := range values {
			if v.Named(name) {
				*v.place = v.Written(x)
			}
		}
	}
	return nil
}

// Written gives a value as the variable would be typed: a time in the largest unit that keeps it short.
func (v Variable) Written(x float64) Number {
	if !v.Seconds || math.IsInf(x, 0) {
		return NumberOf(x)
	}
	const day, mostDigits = 86400, 4
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"y", 365 * day}, {"d", day}, {"h", 3600}, {"min", 60}, {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}} {
		short, _ := strconv.ParseFloat(strconv.FormatFloat(x/unit.seconds, 'g', mostDigits, 64), 64)
		if short >= 1 && math.Abs(short*unit.seconds-x) <= 1e-15*x && (unit.seconds <= 1 || 2*short == math.Round(2*short)) {
			return Number{NumberOf(short).Text + unit.name, x}
		}
	}
	return Number{strconv.FormatFloat(x, 'f', -1, 64) + "s", x}
}

type variableList struct {
	model     *Model
	variables []Variable
	// pathOf says where each name leads, within an architecture or outside any.
	pathOf map[string]string
	// uses holds the rules of the places where each text is written.
	uses map[string][]numberRule
}

func (l *variableList) add(n *Number, value float64, rule numberRule, at path) {
	v := Variable{Number: Number{n.Text, value}, place: n, Path: strings.Join(at, ".")}
	v.Of, v.Architecture = subjectOf(at)
	if v.Architecture != "" {
		at = at[2:]
	}
	rules := []numberRule{rule}
	if v.Of.Kind == KindParameter {
		v.Name, v.Path, rules = v.Of.Name, v.Of.Name, l.uses[v.Of.Name]
	} else {
		v.Name, v.Key = shortName(v.Of, at), at[len(at)-1]
	}
	within := strings.Join(at, ".")
	if taken, found := l.pathOf[v.Name]; found && taken != within {
		v.Name = v.Path
	}
	l.pathOf[v.Name] = within
	v.Whole, v.Probability = slices.ContainsFunc(rules, numberRule.counts), slices.Contains(rules, "probability")
	// Mean times may go without units, and then only their ratio counts.
	alwaysSeconds := rule.isTime() && v.Key != "mttf" && v.Key != "mttr"
	mayBeTime := rule == "time" || rule == "parameter" || rule == ""
	v.Seconds = alwaysSeconds || mayBeTime && !v.Whole && !v.Probability && l.model.timePower(n.Text, 0) > 0
	l.variables = append(l.variables, v)
}

// shortName leaves out of a path the sections, and whatever the thing's name makes plain.
func shortName(of Ref, at path) string {
	keys := at[2:]
	if of.Kind == KindEntry || of.Owner != "" {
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

// timePower is 1 for an expression that is a time, 0 for a ratio of times or a plain
// number, and -1 for a rate. It goes by what is on each side of the first division.
func (m *Model) timePower(text string, depth int) int {
	const deepest = 8
	if p := Find(m.Parameters, text); p != nil && depth < deepest {
		return m.timePower(p.Value.Text, depth+1)
	}
	if above, below, divided := strings.Cut(text, "/"); divided {
		return m.timePower(strings.Trim(above, "() "), depth) - m.timePower(strings.Trim(below, "() "), depth)
	}
	if expr.HasUnit(text) {
		return 1
	}
	power := 0
	expr.Rename(text, func(name string) string {
		if power == 0 && depth < deepest && Find(m.Parameters, name) != nil {
			power = m.timePower(name, depth)
		}
		return name
	})
	return power
}

func (l *variableList) addDefault(n *Number, value float64, rule numberRule, at path) {
	if n != nil && !n.Given() {
		l.add(n, value, rule, at)
	}
}

func (l *variableList) addDefaults() {
	m := l.model
	groups := map[string]bool{}
	for t := range m.Tasks {
		task := &m.Tasks[t]
		at := path{"tasks", task.Name}
		groups[task.Name] = task.Users.Given()
		if task.Users.Given() {
			l.addDefault(&task.Weight, 1, "amount", at.with("weight"))
			l.addDefault(&task.Think, 0, "time", at.with("think"))
		} else {
			l.addDefault(&task.Threads, 1, "capacity", at.with("threads"))
		}
		for e := range task.Entries {
			if entry := &task.Entries[e]; entry.Arrivals.Given() {
				l.addDefault(&entry.Weight, 1, "amount", at.with("entries", entry.Name, "weight"))
			}
		}
	}
	for i := range m.Processors {
		p := &m.Processors[i]
		l.addDefault(&p.Cores, 1, "count", path{"processors", p.Name, "cores"})
		l.addDefault(&p.Speed, 1, "positive", path{"processors", p.Name, "speed"})
	}
	for i := range m.Services {
		s := &m.Services[i]
		at := path{"services", s.Name}
		l.addDefault(&s.Switchover, 0, "time", at.with("switchover"))
		l.addDefault(&s.Patience, 0, "time", at.with("patience"))
		if s.IsPool() {
			l.addDefault(&s.Retries.Times, 0, "natural", at.with("retries"))
		}
	}
	m.eachPart(func(p part) {
		if p.kind == KindTask && groups[*p.name] {
			return
		}
		architecture := ""
		if p.architecture != nil {
			architecture = p.architecture.Name
		}
		if p.replicas != nil && !p.replicas.Given() {
			inherited := m.Replicas(architecture, Ref{Kind: p.kind, Name: *p.name})
			l.add(p.replicas, max(inherited.Value, 1), "copies", p.at().with("replicas"))
		}
		if p.kind == KindConnector {
			l.addDefault(&Find(p.architecture.Connectors, *p.name).Delay, 0, "time", p.at().with("delay"))
		}
		if !p.failure.Given() {
			l.addDefault(&p.failure.Probability, 0, "probability", p.at().with("failure"))
		}
	})
}
