package lqns

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"
)

// add appends a child with attributes, given as names and values in turn. Empty ones are left out.
func (e *element) add(tag string, attributes ...string) *element {
	child := &element{tag: Name{Text: tag}}
	for i := 0; i < len(attributes); i += 2 {
		child.set(attributes[i], attributes[i+1])
	}
	e.children = append(e.children, child)
	return child
}

func (e *element) set(attribute, value string) {
	if value != "" {
		e.attributes = append(e.attributes, xml.Attr{Name: xml.Name{Local: attribute}, Value: value})
	}
}

func (e *element) write(out *bytes.Buffer, depth int) {
	indent := strings.Repeat("  ", depth)
	out.WriteString(indent + "<" + e.tag.Text)
	for _, a := range e.attributes {
		out.WriteString(" " + a.Name.Local + `="`)
		_ = xml.EscapeText(out, []byte(a.Value)) // a buffer takes any write
		out.WriteString(`"`)
	}
	if len(e.children) == 0 {
		out.WriteString("/>\n")
		return
	}
	out.WriteString(">\n")
	for _, child := range e.children {
		child.write(out, depth+1)
	}
	out.WriteString(indent + "</" + e.tag.Text + ">\n")
}

type xmlWriter struct{ spelling }

// XML writes a file of constants in the XML format.
func (f *File) XML() []byte {
	w := xmlWriter{spell(f.names(), asLine)}
	root := new(element).add("lqn-model", "name", asLine(f.Title),
		"xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance", "xsi:noNamespaceSchemaLocation", "lqn.xsd")
	settings := root.add("solver-params", "comment", cmp.Or(asLine(f.Title), "untitled"), "conv_val", convergence, "it_limit", iterationLimit,
		"print_int", printInterval, "underrelax_coeff", underRelaxation)
	for _, p := range f.Pragmas {
		settings.add("pragma", "param", p.Name, "value", p.Value)
	}
	hosts := map[string]*element{}
	for _, p := range f.Processors {
		hosts[p.Name.Text] = root.add("processor", "name", w.of(p.Name), "scheduling", string(p.Discipline),
			"quantum", option("", p.Quantum), "multiplicity", option("", p.Multiplicity), "speed-factor", option("", p.Speed))
	}
	for _, t := range f.Tasks {
		task := hosts[t.Processor.Text].add("task", "name", w.of(t.Name), "scheduling", string(t.Discipline),
			"multiplicity", option("", t.Multiplicity), "think-time", option("", t.Think), "priority", option("", t.Priority))
		for _, e := range t.Entries {
			w.entry(task, e)
		}
		if len(t.Activities) > 0 {
			w.graph(task.add("task-activities"), t)
		}
	}
	out := bytes.NewBufferString(xml.Header)
	root.write(out, 0)
	return out.Bytes()
}

func (w xmlWriter) entry(task *element, e *Entry) {
	entry := task.add("entry", "name", w.of(e.Name), "open-arrival-rate", option("", e.Arrivals), "priority", option("", e.Priority))
	for _, link := range e.Forwards {
		entry.add("forwarding", "dest", w.of(link.To), "prob", link.Mean.String())
	}
	if e.Start.Text != "" {
		entry.set("type", "NONE")
		return
	}
	entry.set("type", "PH1PH2")
	phases := entry.add("entry-phase-activities")
	for i, phase := range e.phases() {
		w.work(phases.add("activity", "name", fmt.Sprintf("%s_ph%d", w.of(e.Name), i+1), "phase", fmt.Sprint(i+1)), &phase)
	}
}

func (w xmlWriter) work(activity *element, work *Work) {
	activity.set("host-demand-mean", work.Demand.String())
	activity.set("host-demand-cvsq", option("", work.CV2))
	activity.set("think-time", option("", work.Think))
	if work.Deterministic {
		activity.set("call-order", "DETERMINISTIC")
	}
	for _, link := range work.Calls {
		activity.add("synch-call", "dest", w.of(link.To), "calls-mean", link.Mean.String())
	}
	for _, link := range work.Sends {
		activity.add("asynch-call", "dest", w.of(link.To), "calls-mean", link.Mean.String())
	}
}

func (w xmlWriter) graph(graph *element, t *Task) {
	starts := map[string]string{}
	repliers := map[string][]Name{}
	for _, e := range t.Entries {
		starts[e.Start.Text] = w.of(e.Name)
	}
	for _, a := range t.Activities {
		w.work(graph.add("activity", "name", w.of(a.Name), "bound-to-entry", starts[a.Name.Text]), &a.Work)
		for _, entry := range a.Replies {
			repliers[entry.Text] = append(repliers[entry.Text], a.Name)
		}
	}
	for _, step := range t.Precedences {
		w.precedence(graph.add("precedence"), step)
	}
	for _, e := range t.Entries {
		if names := repliers[e.Name.Text]; names != nil {
			w.list(graph.add("reply-entry", "name", w.of(e.Name)), "reply-activity", names)
		}
	}
}

func (w xmlWriter) list(parent *element, tag string, names []Name) {
	for _, name := range names {
		parent.add(tag, "name", w.of(name))
	}
}

func (w xmlWriter) precedence(e *element, step Precedence) {
	tag := "pre"
	if step.Join {
		tag = "pre-AND"
	} else if len(step.Before) > 1 {
		tag = "pre-OR"
	}
	w.list(e.add(tag), "activity", step.Before)
	form := splitTags[step.Split]
	post := e.add(form.tag, "end", w.of(step.End))
	for _, link := range step.After {
		post.add("activity", "name", w.of(link.To), form.mean, option("", link.Mean))
	}
}
