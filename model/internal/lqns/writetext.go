package lqns

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The settings that a written file gives to LQNS's iteration.
const (
	convergence     = "1e-05"
	iterationLimit  = "200"
	printInterval   = "0"
	underRelaxation = "0.5"
)

type textWriter struct {
	bytes.Buffer
	spelling
}

// Text writes a file of constants in the text format.
func (f *File) Text() []byte {
	w := &textWriter{spelling: spell(f.names(), asIdentifier)}
	for _, name := range slices.Sorted(maps.Keys(w.spelling)) {
		w.line("#", fmt.Sprintf("%q", name), "is written as", w.spelling[name])
	}
	for _, p := range f.Pragmas {
		w.line("#pragma", p.Name+"="+p.Value)
	}
	title := strings.NewReplacer(`"`, "'", `\`, "/", "$", "").Replace(asLine(f.Title))
	w.line("G", `"`+title+`"`, convergence, iterationLimit, printInterval, underRelaxation, "-1")
	w.line("\nP", "0")
	for _, p := range f.Processors {
		w.line("  p", w.of(p.Name), letterOf(processorLetters, p.Discipline),
			option("", p.Quantum), option("m ", p.Multiplicity), option("R ", p.Speed))
	}
	w.line("-1\n\nT", "0")
	for _, t := range f.Tasks {
		w.task(t)
	}
	w.line("-1\n\nE", "0")
	for _, t := range f.Tasks {
		for _, e := range t.Entries {
			w.entry(e)
		}
	}
	w.line("-1")
	for _, t := range f.Tasks {
		if len(t.Activities) > 0 {
			w.activities(t)
		}
	}
	return w.Bytes()
}

// line writes the words that are not empty.
func (w *textWriter) line(words ...string) {
	w.WriteString(strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " ") + "\n")
}

func letterOf(letters map[string]string, d Discipline) string {
	keys := slices.Sorted(maps.Keys(letters))
	return keys[slices.IndexFunc(keys, func(letter string) bool { return letters[letter] == string(d) })]
}

func option(flag string, v Value) string {
	if !v.Given() {
		return ""
	}
	return flag + v.String()
}

func (w *textWriter) task(t *Task) {
	var entries []string
	for _, e := range t.Entries {
		entries = append(entries, w.of(e.Name))
	}
	w.line("  t", w.of(t.Name), letterOf(taskLetters, t.Discipline), strings.Join(entries, " "), "-1", w.of(t.Processor),
		option("", t.Priority), option("z ", t.Think), option("m ", t.Multiplicity))
}

func (w *textWriter) entry(e *Entry) {
	name := w.of(e.Name)
	if e.Start.Text != "" {
		w.line("  A", name, w.of(e.Start))
	} else {
		w.work(name, e.phases(), "-1")
	}
	if e.Arrivals.Given() {
		w.line("  a", name, e.Arrivals.String())
	}
	if e.Priority.Given() {
		w.line("  p", name, e.Priority.String())
	}
	for _, link := range e.Forwards {
		w.line("  F", name, w.of(link.To), link.Mean.String(), "-1")
	}
}

// work writes the records of an entry's phases, or of one activity.
func (w *textWriter) work(name string, phases []Work, end string) {
	record := func(key, target, usual string, field func(*Work) Value) {
		var values []string
		needed := key == "s"
		for i := range phases {
			value := usual
			if v := field(&phases[i]); v.Given() {
				value = v.String()
				needed = true
			}
			values = append(values, value)
		}
		if needed {
			w.line("  "+key, name, target, strings.Join(values, " "), end)
		}
	}
	record("s", "", "0", func(p *Work) Value { return p.Demand })
	record("c", "", "1", func(p *Work) Value { return p.CV2 })
	record("Z", "", "0", func(p *Work) Value { return p.Think })
	record("f", "", "0", func(p *Work) (flag Value) {
		if p.Deterministic {
			flag = Number(1)
		}
		return flag
	})
	requests := func(key string, links func(*Work) []Link) {
		written := map[string]bool{}
		for i := range phases {
			for _, link := range links(&phases[i]) {
				if !written[link.To.Text] {
					record(key, w.of(link.To), "0", func(p *Work) Value { return meanTo(link.To, links(p)) })
				}
				written[link.To.Text] = true
			}
		}
	}
	requests("y", func(p *Work) []Link { return p.Calls })
	requests("z", func(p *Work) []Link { return p.Sends })
}

func meanTo(target Name, links []Link) Value {
	if i := slices.IndexFunc(links, func(l Link) bool { return l.To.Text == target.Text }); i >= 0 {
		return links[i].Mean
	}
	return Value{}
}

func (w *textWriter) activities(t *Task) {
	w.line("\nA", w.of(t.Name))
	unwritten := map[string]string{} // replies, which stand where control leaves an activity
	for _, a := range t.Activities {
		w.work(w.of(a.Name), []Work{a.Work}, "")
		if len(a.Replies) > 0 {
			unwritten[a.Name.Text] = "[" + w.of(a.Replies[0]) + "]"
		}
	}
	var lines []string
	for _, step := range t.Precedences {
		var before []string
		for _, name := range step.Before {
			before = append(before, w.of(name)+unwritten[name.Text])
			delete(unwritten, name.Text)
		}
		separator := " + "
		if step.Join {
			separator = " & "
		}
		lines = append(lines, strings.Join(before, separator)+" -> "+w.successors(step))
	}
	for _, a := range t.Activities {
		if reply := unwritten[a.Name.Text]; reply != "" {
			lines = append(lines, w.of(a.Name)+reply)
		}
	}
	if len(lines) > 0 {
		w.line(":\n ", strings.Join(lines, ";\n  "))
	}
	w.line("-1")
}

func (w *textWriter) successors(step Precedence) string {
	var items []string
	separator := " & "
	for _, link := range step.After {
		item := w.of(link.To)
		switch step.Split {
		case Or:
			item = "(" + link.Mean.String() + ") " + item
			separator = " + "
		case Loop:
			item = link.Mean.String() + " * " + item
			separator = ", "
		}
		items = append(items, item)
	}
	if step.End.Text != "" {
		items = append(items, w.of(step.End))
	}
	return strings.Join(items, separator)
}
