package change

import (
	"fmt"
	"slices"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/wiring"
	"mama/model"
)

var plurals = map[model.ConnectorType]string{model.AliveWatch: "alive-watches", model.StatusWatch: "status-watches", model.Notify: "notifies"}

// describeAll gives "alive-watches from a and b to m, and a notify from m to c".
func describeAll(connectors []model.Connector) string {
	var clauses []string
	for len(connectors) > 0 {
		belongs := bundleOf(connectors)
		bundle := slices.DeleteFunc(slices.Clone(connectors), func(k model.Connector) bool { return !belongs(k) })
		clauses = append(clauses, describeBundle(bundle))
		connectors = slices.DeleteFunc(slices.Clone(connectors), belongs)
	}
	if len(clauses) == 2 {
		return clauses[0] + ", and " + clauses[1]
	}
	return prose.List(clauses, "and")
}

// bundleOf picks the connectors that are like the first, and share one end with it.
func bundleOf(connectors []model.Connector) func(model.Connector) bool {
	first := connectors[0]
	alike := func(k model.Connector) bool { return k.Type == first.Type && k.Local == first.Local }
	joins := func(k model.Connector) bool { return alike(k) && k.To == first.To }
	if slices.ContainsFunc(connectors[1:], joins) {
		return joins
	}
	return func(k model.Connector) bool { return alike(k) && k.From == first.From }
}

func describeBundle(bundle []model.Connector) string {
	if len(bundle) == 1 {
		return wiring.Describe(bundle[0])
	}
	var from, to []string
	for _, k := range bundle {
		from = appendNew(from, k.From)
		to = appendNew(to, k.To)
	}
	kind := plurals[bundle[0].Type]
	if bundle[0].Local {
		kind = "local " + kind
	}
	return fmt.Sprintf("%s from %s to %s", kind, prose.List(from, "and"), prose.List(to, "and"))
}

// mostNamed is the most like things that are worth naming one by one.
const mostNamed = 4

// fewOf gives "a and b", or "a and 9 like it".
func fewOf(names []string) string {
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d like it", names[0], len(names)-1)
	}
	return prose.List(names, "and")
}

// someOf gives "a and b", or "a, b and 9 more".
func someOf(names []string, conjunction string) string {
	if len(names) > mostNamed {
		return fmt.Sprintf("%s, %s %s %d more", names[0], names[1], conjunction, len(names)-2)
	}
	return prose.List(names, conjunction)
}

// written gives a time as it would be typed.
func written(seconds float64) model.Number { return model.Variable{Seconds: true}.Written(seconds) }

// spoken gives a time in the largest unit that suits it, with a space before the unit.
func spoken(seconds float64) string {
	const (
		minute = 60
		hour   = 60 * minute
		day    = 24 * hour
		// Up to so many of a unit read better than a fraction of the next.
		slack = 2
	)
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"y", 365 * day}, {"d", day}, {"h", hour}, {"min", minute}} {
		if seconds == unit.seconds || seconds >= slack*unit.seconds {
			return fmt.Sprintf("%.3g %s", seconds/unit.seconds, unit.name)
		}
	}
	if seconds < 1 {
		return fmt.Sprintf("%.3g ms", 1000*seconds)
	}
	return fmt.Sprintf("%.3g s", seconds)
}
