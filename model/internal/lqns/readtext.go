package lqns

import "strings"

// textReader parses the text format, in which a letter begins each section and
// each record, and -1 ends each list.
type textReader struct {
	*reader
	*scanner
	tasks   map[string]*Task
	entries map[string]*Entry
	graphs  map[*Task]graph
}

func (r *reader) readText(text string) {
	p := textReader{reader: r, scanner: scan(text, Pos{1, 1}), tasks: map[string]*Task{}, entries: map[string]*Entry{}, graphs: map[*Task]graph{}}
	r.textPragmas(text)
	p.sections()
	if p.err != nil && r.things <= maxThings {
		r.errorf(p.err.Pos, "%s", p.err.Message)
	}
}

func (p textReader) sections() {
	p.readDefinitions(p.scanner)
	if p.accept("G") {
		p.general()
		p.skipObservations()
	}
	p.readDefinitions(p.scanner)
	p.section("P", "processors", p.processor)
	if p.is("U") {
		p.section("U", "groups", p.group)
	}
	p.section("T", "tasks", p.task)
	p.section("E", "entries", p.entryRecord)
	for p.accept("A") {
		p.activities()
	}
	for p.is("R") || p.is("C") {
		p.warnf(p.token.Pos, "the SPEX section %s is skipped; use the sweep command to vary a parameter", p.token.Text)
		for !p.end() && p.token.kind != endOfFile {
			p.next()
		}
		for p.token.kind != endOfFile && !p.is("C") {
			p.next()
		}
	}
	if p.token.kind != endOfFile {
		p.expected(`"A" and a task's activities, or the end of the file`)
	}
}

// end takes the -1 that ends a list, if it is next.
func (p textReader) end() bool {
	if !p.is("-") || numeralStart.FindString(p.rest) != "1" {
		return false
	}
	p.next()
	p.next()
	return true
}

// more reports whether a list goes on.
func (p textReader) more() bool {
	if p.token.kind == endOfFile {
		p.expected("-1 to end the list")
	}
	return p.err == nil && p.things <= maxThings && !p.end()
}

func (p textReader) name(what string) Name {
	if p.token.kind != identifier && p.token.kind != numeral {
		p.expected("the name of " + what)
	}
	return p.next().Name
}

func (p textReader) atValue() bool {
	return p.token.kind == numeral || p.token.kind == variable || p.is("{")
}

func (p textReader) number() Value { return p.use(p.value()) }

func (p textReader) general() {
	if p.token.kind == quoted {
		p.file.Title = strings.TrimSpace(p.next().Text)
	}
	for p.atValue() {
		p.value()
	}
	p.end()
}

func (p textReader) section(key, what string, record func()) {
	if !p.accept(key) {
		p.expected(`"` + key + `" to begin the ` + what)
	}
	if p.token.kind == numeral {
		p.next()
	}
	for p.more() {
		record()
		p.skipObservations()
	}
}

// skipObservations passes SPEX's requests for results, such as "%u1 95 $mean $spread".
func (p textReader) skipObservations() {
	for p.accept("%") {
		p.name("a result")
		for p.token.kind == variable && !p.atDefinition() || p.token.kind == numeral || p.is("[") || p.is("]") {
			p.next()
		}
	}
}

func (p textReader) atDefinition() bool { return strings.HasPrefix(strings.TrimSpace(p.rest), "=") }

var (
	processorLetters = map[string]string{
		"f": "fcfs", "s": "ps", "i": "inf", "h": "hol", "p": "pri", "r": "rand", "c": "cfs", "H": "ps-hol", "P": "ps-pp",
	}
	taskLetters = map[string]string{
		"r": "ref", "n": "fcfs", "f": "fcfs", "i": "inf", "h": "hol", "p": "pri",
		"P": "poll", "b": "burst", "u": "uniform", "S": "semaphore", "Z": "semaphore", "w": "rwlock", "W": "rwlock",
	}
)

func (p textReader) scheduling(kind string, owner Name, letters map[string]string, usual string) Discipline {
	word, known := letters[p.token.Text]
	if !known {
		p.expected("a letter for the scheduling of " + kind + " " + owner.Text + ", such as " + usual)
	}
	return p.discipline(kind, owner, Name{word, p.next().Pos})
}

func (p textReader) processor() {
	at := p.token.Pos
	if p.accept("d") {
		p.refuse("processor", p.name("a processor"), at, "delays between processors")
		p.name("a processor")
		p.value()
		return
	}
	if !p.accept("p") {
		p.expected(`"p" and a processor, or -1`)
	}
	host := &Processor{Name: p.name("a processor")}
	p.grow(1, host.Name.Pos)
	host.Discipline = p.scheduling("processor", host.Name, processorLetters, "f, s or i")
	p.file.Processors = append(p.file.Processors, host)
	if p.atValue() {
		host.Quantum = p.value()
	}
	for {
		switch {
		case p.accept("i"):
			host.Discipline = Infinite
		case p.accept("m"):
			p.option(&host.Multiplicity)
		case p.accept("r"):
			p.option(&host.replicas)
		case p.accept("R"):
			p.option(&host.Speed)
		default:
			return
		}
	}
}

// option reads a multiplicity, a number of replicas or a speed.
func (p textReader) option(field *Value) {
	v := p.number()
	if v.Is(0) {
		p.warnf(v.Pos, "this 0 is taken as left out, as in lqns")
	}
	p.setUnlessZero(field, v)
}

func (p textReader) group() {
	p.expect("g")
	name := p.name("a group")
	p.refuse("group", name, name.Pos, fairShare)
	p.value()
	p.accept("c")
	p.name("a processor")
}

func (p textReader) task() {
	if p.is("I") || p.is("O") {
		out := p.next().Text == "O"
		p.fans = append(p.fans, fan{out: out, from: p.name("a task"), to: p.name("a task"), count: p.number()})
		return
	}
	if !p.accept("t") {
		p.expected(`"t" and a task, or -1`)
	}
	t := &Task{Name: p.name("a task")}
	p.grow(1, t.Name.Pos)
	t.Discipline = p.scheduling("task", t.Name, taskLetters, "r or n")
	for p.more() {
		e := &Entry{Name: p.name("an entry, or -1")}
		p.grow(1, e.Name.Pos)
		t.Entries = append(t.Entries, e)
		p.entries[e.Name.Text] = e
	}
	for (p.is("q") || p.is("T")) && p.valueFollows() {
		p.taskOption(t)
	}
	t.Processor = p.name("a processor")
	for p.taskOption(t) {
	}
	p.file.Tasks = append(p.file.Tasks, t)
	p.tasks[t.Name.Text] = t
}

func (p textReader) valueFollows() bool {
	ahead := *p.scanner
	ahead.next()
	return ahead.token.kind == numeral || ahead.token.kind == variable
}

func (p textReader) taskOption(t *Task) bool {
	switch at := p.token.Pos; {
	case p.atValue():
		p.set(&t.Priority, p.number())
	case p.accept("z"):
		p.setUnlessZero(&t.Think, p.number())
	case p.accept("m"):
		p.option(&t.Multiplicity)
	case p.accept("r"):
		p.option(&t.replicas)
	case p.accept("i"):
		p.makeInfinite(t, at)
	case p.accept("q"):
		t.queueLength = p.value()
	case p.accept("T"):
		p.value()
	case p.accept("g"):
		p.name("a group")
		p.refuse("task", t.Name, at, fairShare)
	default:
		return false
	}
	return true
}

func (r *reader) makeInfinite(t *Task, at Pos) {
	if t.Discipline == Reference {
		r.errorf(at, "reference task %q cannot be infinite; give it a number of customers", t.Name.Text)
	}
	t.Discipline = Infinite
}

// key takes the letter that begins a record.
func (p textReader) key(letters, expected string) Name {
	if p.token.kind != identifier || len(p.token.Text) != 1 || !strings.Contains(letters, p.token.Text) {
		p.expected(expected)
	}
	return p.next().Name
}

func (p textReader) entry() *Entry {
	name := p.name("an entry")
	if e := p.entries[name.Text]; e != nil {
		return e
	}
	if p.err == nil {
		p.errorf(name.Pos, "no task lists the entry %q", name.Text)
	}
	p.grow(1, name.Pos)
	p.entries[name.Text] = &Entry{Name: name}
	return p.entries[name.Text]
}

func (p textReader) entryRecord() {
	key := p.key("scfZMyzaApFHioPVRUWX", `an entry's record, such as "s" or "y", or -1`)
	e := p.entry()
	switch key.Text {
	case "a":
		p.set(&e.Arrivals, p.number())
	case "p":
		p.set(&e.Priority, p.number())
	case "A":
		e.Start = p.name("an activity")
	case "F":
		p.link(&e.Forwards, p.name("an entry"), p.number(), firstCounts)
		p.end()
	case "H":
		p.skipHistogram()
	case "i", "o":
		p.entryFan(e, key.Text == "o")
	case "P", "V":
		p.refuse("entry", e.Name, key.Pos, semaphores)
	case "R", "U", "W", "X":
		p.refuse("entry", e.Name, key.Pos, locks)
	default:
		p.phases(key, e)
	}
}

func (p textReader) phases(key Name, e *Entry) {
	to := p.target(key)
	for phase := 0; p.more(); phase++ {
		switch {
		case !p.atValue() && !p.is("-"):
			p.expected("a number, or -1 to end the list of phases")
		case phase == MaxPhases:
			p.failf(p.token.Pos, "expected -1: an entry has at most %d phases", MaxPhases)
		default:
			p.work(key, to, &e.Phases[phase], p.setUnlessZero)
		}
	}
}

func (p textReader) target(key Name) Name {
	if key.Text == "y" || key.Text == "z" {
		return p.name("an entry")
	}
	return Name{}
}

// work reads the one value that a record gives to a phase or an activity.
func (p textReader) work(key, to Name, w *Work, setTime func(*Value, Value)) {
	switch key.Text {
	case "s":
		setTime(&w.Demand, p.number())
	case "c":
		p.set(&w.CV2, p.number())
	case "Z":
		setTime(&w.Think, p.number())
	case "y":
		p.link(&w.Calls, to, p.number(), lastCounts)
	case "z":
		p.link(&w.Sends, to, p.number(), lastCounts)
	case "f":
		flag := p.value()
		w.Deterministic = !flag.Zero()
		if w.Deterministic && !flag.Is(1) {
			p.warnf(flag.Pos, "the call order should be 0 (stochastic) or 1 (deterministic); this is read as 1")
		}
	default:
		p.value()
	}
}

func (p textReader) skipHistogram() {
	for p.atValue() || p.is(":") || p.is(",") || p.is("log") || p.is("linear") || p.is("sqrt") {
		p.next()
	}
}

// entryFan reads the older form of a fan, which names entries in place of their tasks.
func (p textReader) entryFan(from *Entry, out bool) {
	to := p.entry()
	count := p.number()
	p.end()
	p.fans = append(p.fans, fan{from: from.Name, to: to.Name, count: count, out: out, ofEntries: true})
}
