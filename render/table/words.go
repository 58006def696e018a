package table

import (
	"cmp"
	"slices"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
)

// mostInCell keeps a row on one line.
const mostInCell = 4

// few lists the first few items, and counts the rest.
func few(items []string) string { return say.List(runs(items), mostInCell) }

// sentences joins the ones that are not empty.
func sentences(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(sentence string) bool { return sentence == "" }), " ")
}

// each gives the text of each item.
func each[T any](items []T, text func(T) string) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = text(item)
	}
	return list
}

func namesOf(refs []model.Ref) []string {
	return each(refs, func(r model.Ref) string { return r.Name })
}

// without gives the items that are not among the others.
func without[T comparable](items, others []T) []T { return outside(items, setOf(others)) }

func setOf[T comparable](items []T) map[T]bool {
	set := make(map[T]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

func outside[T comparable](items []T, set map[T]bool) (rest []T) {
	for _, item := range items {
		if !set[item] {
			rest = append(rest, item)
		}
	}
	return rest
}

func either[T any](yes bool, ifYes, ifNo T) T {
	if yes {
		return ifYes
	}
	return ifNo
}

// served names the groups that are served or, where that is shorter, the others.
func served(users, all []string) string {
	switch unserved := without(all, users); {
	case len(users) == 0:
		return "nobody"
	case len(users) <= max(2, len(unserved)):
		return few(users)
	case len(unserved) == 0:
		return "everybody"
	default:
		return "all but " + few(unserved)
	}
}

const overloaded = "overloaded"

// response gives a time that is missing where it grows without end, and where a simulation saw no request.
func response(seconds *float64, endless bool) string {
	if seconds == nil {
		return either(endless, overloaded, "not seen")
	}
	return say.Duration(*seconds)
}

// margin gives " ± 2.0%" for the half-width of an interval, unless that is as good as nothing.
func margin(x, halfWidth float64) string {
	if x == 0 || halfWidth < 1e-6*x {
		return ""
	}
	return " ± " + say.Percent(halfWidth/x)
}

// interval gives the ends of a 95% interval or, where they would look alike, its margin.
func interval(i analysis.Interval, write func(float64) string) string {
	if low, high := write(i.Low), write(i.High); low != high {
		return "95% interval " + low + " to " + high
	}
	return "95% interval" + cmp.Or(margin((i.Low+i.High)/2, (i.High-i.Low)/2), " too narrow to show")
}
