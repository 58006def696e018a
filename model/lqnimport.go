package model

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mama/model/internal/lqns"
)

var versionLine = regexp.MustCompile(`(?im)^[^#\n]*\bmama["']?\s*:`)

// parseLQNS reads text if it is in one of LQNS's formats. The content decides;
// the name only says which reader should explain a file that is neither.
func parseLQNS(name, text string) (m *Model, isLQNS bool, err error) {
	namedSo := slices.Contains([]string{".lqn", ".xlqn", ".in"}, strings.ToLower(filepath.Ext(name)))
	if !lqns.Recognize(text) && (!namedSo || versionLine.MatchString(text)) {
		return nil, false, nil
	}
	file, problems := lqns.Read(text)
	im := &importer{file: file, source: &source{file: name}, places: map[string]position{}}
	for _, p := range problems {
		im.report(p)
	}
	if file != nil {
		m = im.model()
	}
	im.source.problems.Sort()
	if err := im.source.problems.Err(); err != nil {
		return nil, true, err
	}
	return m, true, nil
}

// importer turns an LQNS file into a model, and notes where each part of it was written.
type importer struct {
	file       *lqns.File
	source     *source
	places     map[string]position // by joined path
	parameters map[string]string   // by variable
	hosts      map[string]string   // the processors that had to be renamed
}

func (im *importer) report(p lqns.Problem) {
	im.source.problems = append(im.source.problems,
		Problem{Warning: p.Warning, File: im.source.file, Line: p.Line, Column: p.Column, Message: p.Message})
}

func (im *importer) errorf(at lqns.Pos, format string, args ...any) {
	im.report(lqns.Problem{Pos: at, Message: fmt.Sprintf(format, args...)})
}

// place records that the path was written at pos, and returns the path.
func (im *importer) place(at path, pos lqns.Pos) path {
	if pos.Line > 0 {
		im.places[strings.Join(at, "\x00")] = position{pos.Line, pos.Column}
	}
	return at
}

func locateIn(places map[string]position) func(path) position {
	return func(at path) position {
		for ; len(at) > 0; at = at[:len(at)-1] {
			if found, ok := places[strings.Join(at, "\x00")]; ok {
				return found
			}
		}
		return position{1, 1}
	}
}

func (im *importer) model() *Model {
	m := &Model{Name: strings.Join(strings.Fields(im.file.Title), " "), source: im.source}
	im.source.locate = locateIn(im.places)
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

func (im *importer) readParameters() []Parameter {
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
	var parameters []Parameter
	for _, v := range variables {
		name := im.parameters[v.Name.Text]
		parameters = append(parameters, Parameter{Name: name, Value: im.number(path{"parameters"}, name, v.Value)})
	}
	return parameters
}

// usableInExpressions is false for names such as 1 or inf, which mean something else there.
func usableInExpressions(name string) bool {
	bound := false
	_, err := Number{Text: name}.Compile(func(found string) (func() float64, error) {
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

func (im *importer) number(at path, key string, v lqns.Value) Number {
	if !v.Given() {
		return Number{}
	}
	im.place(at.with(key), v.Pos)
	return Number{Text: im.file.Variables.Text(v, func(variable string) string { return im.parameters[variable] })}
}

// unless leaves out a number that only repeats the default.
func (im *importer) unless(usual float64, at path, key string, v lqns.Value) Number {
	if v.Is(usual) {
		return Number{}
	}
	return im.number(at, key, v)
}

var schedulingOf = map[lqns.Discipline]Scheduling{
	lqns.Sharing: Sharing, lqns.Infinite: Infinite, lqns.HeadOfLine: Priority, lqns.Preemptive: Preemptive,
}

func (im *importer) processor(from *lqns.Processor) Processor {
	p := Processor{Name: im.host(from.Name), Scheduling: schedulingOf[from.Discipline]}
	at := im.place(path{"processors", p.Name}, from.Name.Pos)
	p.Speed = im.unless(1, at, "speed", from.Speed)
	if p.Scheduling != Infinite {
		p.Cores = im.unless(1, at, "cores", from.Multiplicity)
	}
	return p
}

func (im *importer) task(from *lqns.Task) Task {
	t := Task{Name: from.Name.Text, Processor: im.host(from.Processor)}
	at := im.place(path{"tasks", t.Name}, from.Name.Pos)
	im.place(at.with("processor"), from.Processor.Pos)
	t.Think, t.Priority = im.unless(0, at, "think", from.Think), im.unless(0, at, "priority", from.Priority)
	switch from.Discipline {
	case lqns.Reference:
		if t.Users = im.number(at, "users", from.Multiplicity); !t.Users.Given() {
			t.Users = NumberOf(1)
		}
	case lqns.Infinite:
		t.Threads = NumberOf(math.Inf(1))
	default:
		t.Threads, t.Scheduling = im.unless(1, at, "threads", from.Multiplicity), schedulingOf[from.Discipline]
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

func (im *importer) entry(task path, from *lqns.Entry) Entry {
	at := im.place(task.with("entries", from.Name.Text), from.Name.Pos)
	im.place(at.with("start"), from.Start.Pos)
	return Entry{
		Name:     from.Name.Text,
		Work:     im.work(at, &from.Phases[0]),
		Phase2:   im.work(at.with("phase2"), &from.Phases[1]),
		Phase3:   im.work(at.with("phase3"), &from.Phases[2]),
		Forwards: im.calls(at.with("forwards"), from.Forwards),
		Start:    from.Start.Text,
		Arrivals: im.unless(0, at, "arrivals", from.Arrivals),
		Priority: im.unless(0, at, "priority", from.Priority),
	}
}

func (im *importer) work(at path, from *lqns.Work) Work {
	if from.Idle() {
		return Work{}
	}
	w := Work{
		Demand: im.unless(0, at, "demand", from.Demand),
		CV2:    im.unless(1, at, "cv2", from.CV2),
		Think:  im.unless(0, at, "think", from.Think),
		Calls:  im.calls(at.with("calls"), from.Calls),
		Sends:  im.calls(at.with("sends"), from.Sends),
	}
	w.Deterministic = from.Deterministic && len(w.Calls)+len(w.Sends) > 0
	return w
}

func (im *importer) calls(at path, links []lqns.Link) []Call {
	var calls []Call
	for _, link := range links {
		calls = append(calls, Call{Target: link.To.Text, Mean: im.number(at, link.To.Text, link.Mean)})
	}
	return calls
}
