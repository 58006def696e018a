package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis/findings"
	"mama/model"
	"mama/render/say"
)

// alike groups the places in a list whose items have one key, in the order of each group's first.
func alike[T any](items []T, key func(T) string) [][]int {
	var groups [][]int
	at := map[string]int{}
	for i, item := range items {
		k := key(item)
		if _, seen := at[k]; !seen {
			at[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[at[k]] = append(groups[at[k]], i)
	}
	return groups
}

// cutNumber gives node and 2 for node.2, and 0 for a name that does not end as a copy's does.
func cutNumber(name string) (stem string, number int) {
	dot := strings.LastIndexByte(name, '.')
	number, err := strconv.Atoi(name[dot+1:])
	if dot < 1 || err != nil || number < 1 || strconv.Itoa(number) != name[dot+1:] {
		return name, 0
	}
	return name[:dot], number
}

func stemOf(name string) string {
	stem, _ := cutNumber(name)
	return stem
}

// runs writes names that are numbered in a row as one: Web.1, Web.2 and Web.3 become Web.1–3.
func runs(names []string) []string {
	var short []string
	for _, same := range alike(names, eventSuffix) {
		suffix := eventSuffix(names[same[0]])
		for _, run := range numberedRuns(each(same, func(i int) string { return strings.TrimSuffix(names[i], suffix) })) {
			short = append(short, run+suffix)
		}
	}
	return short
}

func eventSuffix(name string) string {
	_, event := findings.EventOf(name)
	return event.Suffix()
}

func numberedRuns(names []string) []string {
	var short []string
	for _, group := range alike(names, stemOf) {
		var numbers []int
		for _, i := range group {
			_, number := cutNumber(names[i])
			numbers = append(numbers, number)
		}
		slices.Sort(numbers)
		stem := stemOf(names[group[0]])
		for first, last := 0, 0; first < len(numbers); first = last + 1 {
			last = first
			for numbers[first] > 0 && last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
				last++
			}
			short = append(short, stem+either(numbers[first] > 0, fmt.Sprint(".", numbers[first]), "")+either(last > first, fmt.Sprint("–", numbers[last]), ""))
		}
	}
	return short
}

// originals gives what leads from the name of a copy to the one in the file. With no model, it leaves every name alone.
func originals(m *model.Model, architecture string) func(name string) string {
	typed := map[string]bool{}
	if m != nil {
		for _, ref := range m.Refs(architecture) {
			typed[ref.Name] = true
		}
	}
	return func(name string) string {
		if typed[name] {
			return name
		}
		part, event := findings.EventOf(name)
		// A connector between copies has the numbers of both.
		for _, stem := range []string{stemOf(part), stemOf(stemOf(part))} {
			if typed[stem] {
				return stem + event.Suffix()
			}
		}
		return name
	}
}

// plainNames gives what drops the number from the only copy of a part: Web for Web.1. With no model, it leaves every name alone.
func plainNames(m *model.Model) func(name string) string {
	single := map[string]string{}
	if m != nil {
		for _, t := range m.Tasks {
			if t.Replicas.Text == "1" {
				single[t.Name+".1"] = t.Name
			}
		}
	}
	return func(name string) string {
		part, event := findings.EventOf(name)
		return cmp.Or(single[part], part) + event.Suffix()
	}
}

// foldCopies makes one row of the rows that differ only in the number that ends their first cell.
func (t *Table) foldCopies() {
	key := func(r Row) string { return stemOf(r.Cells[0]) + "\x00" + strings.Join(r.Cells[1:], "\x00") }
	var rows []Row
	for _, group := range alike(t.Rows, key) {
		row := t.Rows[group[0]]
		if len(group) > 1 {
			row.Cells[0] = eachOf(each(group, func(i int) string { return t.Rows[i].Cells[0] }))
		}
		rows = append(rows, row)
	}
	t.Rows = rows
}

// eachOf names the copies that one row holds for: "Web.1–3, each".
func eachOf(names []string) string {
	const most = 3
	return say.List(runs(names), most) + ", each"
}
