// Package lqnconvert turns an LQNS file into a model, and a model into an LQNS file.
package lqnconvert

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mama/model/internal/lqns"
	"mama/model/internal/schema"
)

var versionLine = regexp.MustCompile(`(?im)^[^#\n]*\bmama["']?\s*:`)

// Read reads text if it is in one of LQNS's formats. The content decides;
// the name only says which reader should explain a file that is neither.
func Read(name, text string) (m *schema.Model, isLQNS bool, err error) {
	namedSo := slices.Contains([]string{".lqn", ".xlqn", ".in"}, strings.ToLower(filepath.Ext(name)))
	if !lqns.Recognize(text) && (!namedSo || versionLine.MatchString(text)) {
		return nil, false, nil
	}
	file, problems := lqns.Read(text)
	im := &importer{file: file, source: &schema.Source{File: name}, places: map[string]schema.Position{}}
	for _, p := range problems {
		im.report(p)
	}
	if file != nil {
		m = im.model()
	}
	im.source.Problems.Sort()
	if err := im.source.Problems.Err(); err != nil {
		return nil, true, err
	}
	return m, true, nil
}

// importer turns an LQNS file into a model, and notes where each part of it was written.
type importer struct {
	file       *lqns.File
	source     *schema.Source
	places     map[string]schema.Position // by joined path
	parameters map[string]string          // by variable
	hosts      map[string]string          // the processors that had to be renamed
}

func (im *importer) report(p lqns.Problem) {
	im.source.Problems = append(im.source.Problems,
		schema.Problem{Warning: p.Warning, File: im.source.File, Line: p.Line, Column: p.Column, Message: p.Message})
}

func (im *importer) errorf(at lqns.Pos, format string, args ...any) {
	im.report(lqns.Problem{Pos: at, Message: fmt.Sprintf(format, args...)})
}

// place records that the path was written at pos, and returns the path.
func (im *importer) place(at schema.Path, pos lqns.Pos) schema.Path {
	if pos.Line > 0 {
		im.places[strings.Join(at, "\x00")] = schema.Position{Line: pos.Line, Column: pos.Column}
	}
	return at
}

func locateIn(places map[string]schema.Position) func(schema.Path) schema.Position {
	return func(at schema.Path) schema.Position {
		for ; len(at) > 0; at = at[:len(at)-1] {
			if found, ok := places[strings.Join(at, "\x00")]; ok {
				return found
			}
		}
		return schema.Position{Line: 1, Column: 1}
	}
}

func (im *importer) model() *schema.Model {
	m := &schema.Model{Name: strings.Join(strings.Fields(im.file.Title), " ")}
	m.SetSource(im.source)
	im.source.Locate = locateIn(im.places)
	m.Parameters = im.readParameters()
	im.renameHosts()
	for _, p := range im.file.Processors {
		m.Processors = append(m.Processors, im.processor(p))
	}
	for _, t := range im.file.Tasks {
		m.Tasks = append(m.Tasks, im.task(t))
	}
	return m
}

func (im *importer) readParameters() []schema.Parameter {
	variables := im.file.Variables.Parameters()
	var names lqns.Namer
	for _, v := range variables {
		names.Reserve(v.Name.Text)
	}
	im.parameters = map[string]string{}
	for _, v := range variables {
		name := v.Name.Text
		if !usableInExpressions(name) {
			name = names.Fresh("v_" + name)
		}
		im.parameters[v.Name.Text] = name
	}
	var parameters []schema.Parameter
	for _, v := range variables {
		name := im.parameters[v.Name.Text]
		parameters = append(parameters, schema.Parameter{Name: name, Value: im.number(schema.Path{"parameters"}, name, v.Value)})
	}
	return parameters
}

// usableInExpressions is false for names such as 1 or inf, which mean something else there.
func usableInExpressions(name string) bool {
	bound := false
	_, err := schema.Number{Text: name}.Compile(func(found string) (func() float64, error) {
		bound = found == name
		return math.NaN, nil
	})
	return err == nil && bound
}

// renameHosts makes way for tasks that share a name with a processor.
func (im *importer) renameHosts() {
	var tasks, all lqns.Namer
	for _, t := range im.file.Tasks {
		tasks.Reserve(t.Name.Text)
		all.Reserve(t.Name.Text)
	}
	for _, p := range im.file.Processors {
		all.Reserve(p.Name.Text)
	}
	im.hosts = map[string]string{}
	for _, p := range im.file.Processors {
		if name := p.Name.Text; tasks.Taken(name) {
			im.hosts[name] = all.Fresh(name + "_cpu")
		}
	}
}

func (im *importer) host(name lqns.Name) string {
	if renamed, ok := im.hosts[name.Text]; ok {
		return renamed
	}
	return name.Text
}

func (im *importer) number(at schema.Path, key string, v lqns.Value) schema.Number {
	if !v.Given() {
		return schema.Number{}
	}
	im.place(at.With(key), v.Pos)
	return schema.Number{Text: im.file.Variables.Text(v, func(variable string) string { return im.parameters[variable] })}
}

// unless leaves out a number that only repeats the default.
func (im *importer) unless(usual float64, at schema.Path, key string, v lqns.Value) schema.Number {
	if v.Is(usual) {
		return schema.Number{}
	}
	return im.number(at, key, v)
}

var schedulingOf = map[lqns.Discipline]schema.Scheduling{
	lqns.Sharing: schema.Sharing, lqns.Infinite: schema.Infinite, lqns.HeadOfLine: schema.Priority, lqns.Preemptive: schema.Preemptive,
}

func (im *importer) processor(from *lqns.Processor) schema.Processor {
	p := schema.Processor{Name: im.host(from.Name), Scheduling: schedulingOf[from.Discipline]}
	at := im.place(schema.Path{"processors", p.Name}, from.Name.Pos)
	p.Speed = im.unless(1, at, "speed", from.Speed)
	if p.Scheduling != schema.Infinite {
		p.Cores = im.unless(1, at, "cores", from.Multiplicity)
	}
	return p
}

func (im *importer) task(from *lqns.Task) schema.Task {
	t := schema.Task{Name: from.Name.Text, Processor: im.host(from.Processor)}
	at := im.place(schema.Path{"tasks", t.Name}, from.Name.Pos)
	im.place(at.With("processor"), from.Processor.Pos)
	t.Think = im.unless(0, at, "think", from.Think)
	t.Priority = im.unless(0, at, "priority", from.Priority)
	switch from.Discipline {
	case lqns.Reference:
		if t.Users = im.number(at, "users", from.Multiplicity); !t.Users.Given() {
			t.Users = schema.NumberOf(1)
		}
	case lqns.Infinite:
		t.Threads = schema.NumberOf(math.Inf(1))
	default:
		t.Threads = im.unless(1, at, "threads", from.Multiplicity)
		t.Scheduling = schedulingOf[from.Discipline]
	}
	for _, e := range from.Entries {
		t.Entries = append(t.Entries, im.entry(at, e))
	}
	t.Activities = im.activities(at, from)
	if t.Users.Given() && len(t.Entries) > 1 {
		im.mergeEntries(&t, from.Name.Pos)
	}
	return t
}

func (im *importer) entry(task schema.Path, from *lqns.Entry) schema.Entry {
	at := im.place(task.With("entries", from.Name.Text), from.Name.Pos)
	im.place(at.With("start"), from.Start.Pos)
	return schema.Entry{
		Name:     from.Name.Text,
		Work:     im.work(at, &from.Phases[0]),
		Phase2:   im.work(at.With("phase2"), &from.Phases[1]),
		Phase3:   im.work(at.With("phase3"), &from.Phases[2]),
		Forwards: im.calls(at.With("forwards"), from.Forwards),
		Start:    from.Start.Text,
		Arrivals: im.unless(0, at, "arrivals", from.Arrivals),
		Priority: im.unless(0, at, "priority", from.Priority),
	}
}

func (im *importer) work(at schema.Path, from *lqns.Work) schema.Work {
	if from.Idle() {
		return schema.Work{}
	}
	w := schema.Work{
		Demand: im.unless(0, at, "demand", from.Demand),
		CV2:    im.unless(1, at, "cv2", from.CV2),
		Think:  im.unless(0, at, "think", from.Think),
		Calls:  im.calls(at.With("calls"), from.Calls),
		Sends:  im.calls(at.With("sends"), from.Sends),
	}
	w.Deterministic = from.Deterministic && len(w.Calls)+len(w.Sends) > 0
	return w
}

func (im *importer) calls(at schema.Path, links []lqns.Link) []schema.Call {
	var calls []schema.Call
	for _, link := range links {
		calls = append(calls, schema.Call{Target: link.To.Text, Mean: im.number(at, link.To.Text, link.Mean)})
	}
	return calls
}
