package lqns

import (
	"regexp"
	"strings"
)

// The pragmas that change the network. The others only tune LQNS's solvers.
const (
	processorScheduling = "processor-scheduling"
	taskScheduling      = "task-scheduling"
	forceInfinite       = "force-infinite"
)

// forcible lists the values that lqns 5.32 takes for each of the first two.
var forcible = map[string]map[string]Discipline{
	processorScheduling: {"default": "", "fcfs": FCFS, "rand": FCFS, "ps": Sharing, "inf": Infinite, "hol": HeadOfLine, "pri": Preemptive},
	taskScheduling:      {"default": "", "fcfs": FCFS, "rand": FCFS, "inf": Infinite},
}

// Pragma is a setting for LQNS's solvers.
type Pragma struct{ Name, Value string }

var (
	pragmaLine    = regexp.MustCompile(`(?m)^([ \t]*)#pragma[ \t]([^#\n]*)`)
	pragmaSetting = regexp.MustCompile(`([\w-]+)\s*=\s*([\w.-]+)`)
)

// textPragmas finds the pragmas of a text file, which look like comments and may stand anywhere.
func (r *reader) textPragmas(text string) {
	at := Pos{1, 1}
	offset := 0
	for _, match := range pragmaLine.FindAllStringSubmatchIndex(text, maxThings) {
		at = at.after(text[offset:match[0]])
		offset = match[0]
		for _, setting := range pragmaSetting.FindAllStringSubmatch(text[match[4]:match[5]], maxThings) {
			if indented := match[3] > match[2]; !indented {
				r.pragma(Pragma{setting[1], setting[2]}, at)
			} else if forcible[setting[1]] != nil {
				r.warnf(at, "an indented #pragma is only a comment, as in lqns; begin the line with it for %s to count", setting[1])
			}
		}
	}
}

func (r *reader) pragma(p Pragma, at Pos) {
	values := forcible[strings.ToLower(p.Name)]
	d, known := forcible[p.Name][p.Value]
	switch {
	case known:
		r.forced[p.Name] = Name{string(d), at}
	case values != nil:
		r.warnf(at, "lqns does not know the pragma %.40s=%.40s, so it is ignored", p.Name, p.Value)
	case p.Name == forceInfinite && p.Value != "none":
		r.warnf(at, "the pragma %s is ignored, since it has no effect in lqns 5.32; make the tasks infinite instead", p.Name)
	}
}

// applyPragmas forces a discipline on the processors of one core and the servers of one thread.
func (r *reader) applyPragmas() {
	force := func(pragma, kind string, d *Discipline, multiplicity Value) {
		forced := r.forced[pragma]
		if forced.Text == "" || *d == Infinite || *d == Reference || *d == Discipline(forced.Text) {
			return
		}
		if multiplicity.Given() {
			r.file.Variables.fix(multiplicity.expr)
			if r.file.Variables.result(multiplicity.expr) != 1 {
				return
			}
		}
		*d = Discipline(forced.Text)
		r.warnOnce(forced.Pos, "the pragma %s gives every %s the scheduling %s", pragma, kind, forced.Text)
	}
	for _, p := range r.file.Processors {
		force(processorScheduling, "processor of one core", &p.Discipline, p.Multiplicity)
	}
	for _, t := range r.file.Tasks {
		force(taskScheduling, "server of one thread", &t.Discipline, t.Multiplicity)
	}
}
