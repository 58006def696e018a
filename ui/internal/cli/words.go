package cli

import (
	"fmt"
	"strings"

	"mama/analysis"
	"mama/model"
)

// mostInCell keeps a row of a table on one line.
const mostInCell = 4

// few lists the first few items, and counts the rest.
func few(items []string) string {
	if len(items) > mostInCell {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:mostInCell-1], ", "), len(items)-mostInCell+1)
	}
	return strings.Join(items, ", ")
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

func routeText(r analysis.Route) string { return r.Task + " -> " + r.Target }

// bar draws a share of the largest value, for the eye to rank by.
func bar(value, largest float64) string {
	const width = 20
	if !(value > 0 && largest > 0) {
		return ""
	}
	return strings.Repeat("#", int(width*min(value/largest, 1)+0.5))
}

// notes ends a page with sentences that qualify its figures.
func (p *page) notes(notes []string) {
	if len(notes) > 0 {
		p.gap()
	}
	for _, note := range notes {
		p.item("Note: ", note)
	}
}
