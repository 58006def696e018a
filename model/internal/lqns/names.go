package lqns

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Namer hands out names that differ from each other.
type Namer struct{ next map[string]int }

// Reserve marks a name as taken.
func (n *Namer) Reserve(name string) {
	if n.next == nil {
		n.next = map[string]int{}
	}
	n.next[name] = max(n.next[name], 2)
}

// Taken reports whether a name is in use.
func (n *Namer) Taken(name string) bool { return n.next[name] > 0 }

// Fresh takes the wanted name or, when that is in use, a numbered form of it.
func (n *Namer) Fresh(wanted string) string {
	name := wanted
	for n.Taken(name) {
		name = fmt.Sprintf("%s_%d", wanted, n.next[wanted])
		n.next[wanted]++
	}
	n.Reserve(name)
	return name
}

// spelling holds the names that a format cannot take as they are.
type spelling map[string]string

// spell finds a distinct legal form for each name. One that is legal is kept.
func spell(names []string, legal func(string) string) spelling {
	var taken Namer
	for _, name := range names {
		if legal(name) == name {
			taken.Reserve(name)
		}
	}
	changed := spelling{}
	for _, name := range names {
		if form := legal(name); form != name && changed[name] == "" {
			changed[name] = taken.Fresh(form)
		}
	}
	return changed
}

func (s spelling) of(name Name) string { return cmp.Or(s[name.Text], name.Text) }

// names lists every name that the file defines.
func (f *File) names() []string {
	var names []string
	for _, p := range f.Processors {
		names = append(names, p.Name.Text)
	}
	for _, t := range f.Tasks {
		names = append(names, t.Name.Text)
		for _, e := range t.Entries {
			names = append(names, e.Name.Text)
		}
		for _, a := range t.Activities {
			names = append(names, a.Name.Text)
		}
	}
	return names
}

var notIdentifier = regexp.MustCompile(`[^A-Za-z0-9_]`)

// asIdentifier gives a name of the text format: ASCII, beginning with a letter,
// and longer than the single letters that begin records.
func asIdentifier(name string) string {
	unaccented := strings.Map(func(c rune) rune {
		if unicode.IsMark(c) {
			return -1
		}
		return c
	}, norm.NFD.String(name))
	id := notIdentifier.ReplaceAllString(unaccented, "_")
	if rest := strings.TrimLeft(id, "_"); rest == "" || !unicode.IsLetter(rune(rest[0])) {
		id = "n" + id
	}
	if len(id) == 1 {
		id += "_"
	}
	return id
}

// asLine gives a name or a title that stays as it is through an XML attribute.
func asLine(text string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return '_'
		}
		return c
	}, strings.Join(strings.Fields(text), " "))
}
