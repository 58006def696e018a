package lqns

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Limits on what is read, all far above real use.
const (
	maxDepth    = 100       // of XML elements, expressions and variables that use variables
	maxThings   = 200_000   // processors, tasks, entries, activities and calls, before and after replication
	maxTokens   = 2_000_000 // words of a text file
	maxElements = 1_000_000
	maxWord     = 500 // bytes of a name, a number or an attribute that is read
	maxProblems = 100
)

// Problem is an error or a warning about a place in the file.
type Problem struct {
	Pos
	Message string
	Warning bool
}

var textStart = regexp.MustCompile(`^(\$[\pL\pN_]+[\s\pZ]*[=,]|[GP][\s\pZ]*(#.*\s*)*["“\d$]|P\s+p\s)`)

// Recognize reports whether text begins as a file of either format does.
func Recognize(text string) bool {
	s := newScanner(text)
	s.skipSpace()
	return isXML(text) || textStart.MatchString(s.rest)
}

func isXML(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "<") && !strings.HasPrefix(text, "<<")
}

// Read parses either format and expands replication. The file is nil when any
// problem is an error.
func Read(text string) (*File, []Problem) {
	r := &reader{}
	if isXML(text) {
		r.readXML(text)
	} else {
		r.readText(text)
	}
	if !r.failed && len(r.file.Tasks) == 0 {
		r.errorf(Pos{1, 1}, "the file defines no tasks")
	}
	if !r.failed {
		r.checkVariables()
	}
	if !r.failed {
		r.expand()
	}
	if r.failed {
		return nil, r.problems
	}
	return &r.file, r.problems
}

// reader holds what the two formats' parsers share.
type reader struct {
	file     File
	fans     []fan
	uses     []Value // every value in the network that names a variable
	linked   map[linkKey]int
	things   int
	problems []Problem
	failed   bool
}

type linkKey struct {
	list *[]Link
	to   string
}

func (r *reader) errorf(at Pos, format string, args ...any) {
	if !r.failed || len(r.problems) < maxProblems {
		r.problems = append(r.problems, Problem{Pos: at, Message: fmt.Sprintf(format, args...)})
	}
	r.failed = true
}

func (r *reader) warnf(at Pos, format string, args ...any) {
	if len(r.problems) < maxProblems {
		r.problems = append(r.problems, Problem{Pos: at, Message: fmt.Sprintf(format, args...), Warning: true})
	}
}

// grow counts n more things, and reports whether they fit.
func (r *reader) grow(n int, at Pos) bool {
	if r.things <= maxThings && r.things+n > maxThings {
		r.errorf(at, "the model is past the limit of %d processors, tasks, entries, activities and calls, replicas included", maxThings)
	}
	r.things += n
	return r.things <= maxThings
}

// What LQNS can say and a model cannot.
const (
	semaphores   = "semaphores"
	locks        = "read-write locks"
	quorumJoins  = "quorum joins"
	fairShare    = "fair share scheduling"
	finiteQueues = "queues of limited length"
)

func (r *reader) refuse(kind string, owner Name, at Pos, feature string) {
	r.errorf(at, "%s %q uses %s, which mama does not model", kind, owner.Text, feature)
}

var refusedDisciplines = map[string]string{
	"semaphore": semaphores, "rwlock": locks, "cfs": fairShare,
	"burst": "bursty customers", "uniform": "uniform think times", "poll": "polling",
	"ps-hol": "processor sharing with priorities", "ps-pp": "processor sharing with priorities",
}

// discipline interprets the XML spelling of a processor's or a task's scheduling.
func (r *reader) discipline(kind string, owner, word Name) Discipline {
	d := Discipline(strings.ToLower(word.Text))
	if d == "pp" {
		d = Preemptive
	}
	known := []Discipline{FCFS, Sharing, Infinite, HeadOfLine, Preemptive}
	if kind == "task" {
		known = []Discipline{Reference, FCFS, Infinite, HeadOfLine}
	}
	switch feature, refused := refusedDisciplines[string(d)]; {
	case slices.Contains(known, d):
		return d
	case refused:
		r.refuse(kind, owner, word.Pos, feature)
	case d == Preemptive:
		r.warnf(word.Pos, "task %q serves its entries by priority, but will not interrupt one for another", owner.Text)
		return HeadOfLine
	case d == "rand":
		r.warnf(word.Pos, "%s %q serves in random order, which is read as first come, first served", kind, owner.Text)
	case d != "" && d != "fifo":
		r.errorf(word.Pos, "%s %q has the unknown scheduling %q; use one of %v", kind, owner.Text, word.Text, known)
	}
	return FCFS
}

// set stores a value. As in LQNS, the later of two wins.
func (r *reader) set(field *Value, v Value) {
	if !field.Zero() {
		r.warnf(v.Pos, "this replaces the value given on line %d", field.Line)
	}
	*field = v
}

// link adds a request. Zeros are left out: the text format pads phases with them.
func (r *reader) link(list *[]Link, to Name, mean Value) {
	if mean.Zero() || !r.grow(1, to.Pos) {
		return
	}
	if i, repeated := r.linked[linkKey{list, to.Text}]; repeated {
		r.set(&(*list)[i].Mean, mean)
		return
	}
	if r.linked == nil {
		r.linked = map[linkKey]int{}
	}
	r.linked[linkKey{list, to.Text}] = len(*list)
	*list = append(*list, Link{To: to, Mean: mean})
}

// use notes that the network depends on a value.
func (r *reader) use(v Value) Value {
	if _, constant := v.Constant(); v.Given() && !constant {
		r.uses = append(r.uses, v)
	}
	return v
}
