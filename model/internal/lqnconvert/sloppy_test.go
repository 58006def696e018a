package lqnconvert_test

import (
	"strings"
	"testing"

	"mama/model/internal/sample"
)

// sloppy is a change to a plain file, the change that lqns 5.32 takes it for, and our warning.
type sloppy struct {
	written, meant []string
	warning        string
}

func (c sloppy) check(t *testing.T, plain string) {
	t.Helper()
	text := sample.Changed(t, plain, c.written...)
	got, problems := sample.Parse(t, text).Resolve(nil, nil)
	sample.Must(t, problems.Err())
	want, _ := sample.Parse(t, sample.Changed(t, plain, c.meant...)).Resolve(nil, nil)
	got.Parameters = nil
	if diff := sample.Difference(want, got, sample.IgnoreTexts); diff != "" {
		t.Errorf("%q:\n%s", c.written, diff)
	}
	if said := sample.EveryProblem(text); !strings.Contains(said, c.warning) || c.warning == "" && said != "" {
		t.Errorf("%q: got %q, want the warning %q", c.written, said, c.warning)
	}
}

func pairs(changes ...string) []string { return changes }

func TestSloppyTextFilesMeanWhatTheyDoInLQNS(t *testing.T) {
	const plain = `G "t" -1
P 0 p desk i p one f p two f m 2 -1
T 0 t Users r go -1 desk z 1 m 4 t Web n page -1 one m 3 t Store h read -1 two -1
E 0 s go 1 -1 y go page 1 -1 s page 0.5 -1 F page read 0.25 -1 A read aa -1
A Store s aa 1 s bb 2 s cc 3 s dd 4 : aa -> 2 * bb, 3 * cc, dd; dd[read] -1`
	first := func(lines string, more ...string) []string { return append(pairs("G ", lines+"\nG "), more...) }
	demand := func(lines string) []string { return first(lines, "page 0.5", "page $d") }
	for _, c := range []sloppy{
		{first("#pragma processor-scheduling=inf"), pairs("one f", "one i"), "gives every processor of one core the scheduling inf"},
		{first("#pragma mva=exact-mva, processor-scheduling = ps # why"), pairs("one f", "one s"), "the scheduling ps"},
		{first("#pragma processor-scheduling=inf\n#pragma processor-scheduling=default"), nil, ""},
		{first("$n = 1\n#pragma processor-scheduling=pri", "two f m 2", "two f m $n"), pairs("one f", "one p", "two f m 2", "two p m {2-1}"), "the scheduling pri"},
		{first("#pragma task-scheduling=inf"), pairs("Store h", "Store i"), "every server of one thread"},
		{first("#pragma task-scheduling=fcfs"), pairs("Store h", "Store n"), "every server of one thread"},
		{first(" #pragma task-scheduling=inf"), nil, "an indented #pragma is only a comment"},
		{first("#pragma processor-scheduling=ppr"), nil, "does not know the pragma"},
		{first("#pragma force-infinite=all"), nil, "no effect in lqns"},
		{first("#pragma variance=none"), nil, ""},
		{first("$solver = lqns -Pmva=exact"), nil, "chooses a solver"},
		{first("$solver_flags = -w -x"), nil, "chooses a solver"},
		{first("$solvers = 3", "m 3", "m $solvers"), nil, ""},
		{first("$n = @infinity", "m 3", "m $n"), pairs("Web n", "Web i"), ""},
		{first("$n = @infinity", "m 2", "m $n"), pairs("two f", "two i"), ""},
		{demand("$all = [7, 1 / 2] $i = 0 $d = $all[$i + 1]"), nil, ""},
		{demand("$d = array_create(0.5, 1)"), nil, "lists the values of an experiment"},
		{demand("$d = max(0.1, 0.2, min(3, 0.5, 1))"), nil, ""},
		{demand("$d = uniform(0.25, 0.75)"), nil, "is read as its mean"},
		{pairs(`"t" -1`, `"t" -1 %i $rounds %time $took`), nil, ""},
		{pairs("m 3", "m 0"), pairs(" m 3", ""), "this 0 is taken as left out"},
		{pairs("one f", "one f R 0 r 0"), nil, "this 0 is taken as left out"},
		{pairs("z 1", "z 1 z 0", "page 0.5 -1", "page 0.5 -1 s page 0 -1"), nil, ""},
		{pairs("s bb 2", "s bb 2 s bb 0"), pairs("s bb 2", "s bb 0"), "this replaces"},
		{pairs("go page 1 -1", "go page 5 -1 y go page 1 -1 y go page 0 -1"), nil, "this replaces"},
		{pairs("0.25 -1", "0.25 -1 F page read 0.5 -1"), nil, "is ignored, as in lqns"},
		{pairs("s go 1 -1", "s go 1 -1 f go 2 -1"), pairs("s go 1 -1", "s go 1 -1 f go 1 -1"), "this is read as 1"},
		{pairs("Web n", "Web P"), nil, "read as first come, first served"},
		{pairs("Users r", "Users b"), nil, "ordinary customers"},
		{pairs("3 * cc, dd", "dd, 3 * cc"), nil, ""},
		{pairs("s cc 3", "-1 A Store s cc 3"), nil, ""},
	} {
		c.check(t, plain)
	}
}

func TestSloppyXMLFilesMeanWhatTheyDoInLQNS(t *testing.T) {
	const (
		phase = `<activity name="p" phase="1" host-demand-mean="2">`
		call  = `<synch-call dest="read" calls-mean="3"/>`
		plain = `<?xml version="1.0"?><lqn-model><solver-params></solver-params><processor name="cpu" scheduling="fcfs">
<task name="Users" scheduling="ref"><entry name="go"><entry-phase-activities>` + phase + call + `</activity></entry-phase-activities></entry></task>
<task name="Store"><entry name="read"/><task-activities>
<activity name="a" bound-to-entry="read" host-demand-mean="1"/><activity name="b" host-demand-mean="4"/>
<precedence><pre><activity name="a"/></pre><post><activity name="b"/></post></precedence>
<reply-entry name="read"><reply-activity name="b"/></reply-entry></task-activities></task></processor></lqn-model>`
		send = `<asynch-call dest="read" calls-mean="1"/>`
	)
	for _, c := range []sloppy{
		{pairs(phase, `<activity name="o" phase="1" host-demand-mean="9" think-time="7">`+send+`</activity>`+phase),
			pairs(phase, `<activity phase="1" host-demand-mean="2" think-time="7">`+send), "has phase 1 twice"},
		{pairs(call, call+`</activity><activity phase="1">`), pairs(`mean="2"`, `mean="0"`), "has phase 1 twice"},
		{pairs(call, call+`<synch-call dest="read" calls-mean="5"/>`), nil, "is ignored, as in lqns"},
		{pairs(`mean="4"`, `mean="4" phase="1"`), nil, "phase means nothing on this <activity>"},
		{pairs(`mean="2"`, `mean="2" bound-to-entry="go"`), nil, "bound-to-entry means nothing"},
		{pairs(`<post><activity name="b"`, `<post colour="red"><activity host-demand-mean="9" prob="1" name="b"`), nil, "colour means nothing"},
		{pairs(`mean="2"`, `mean="2" call-order="LIST"`), nil, "is read as the first"},
		{pairs(`"Store"`, `"Store" scheduling="ps"`), nil, "read as first come, first served"},
		{pairs(`"fcfs"`, `"ref"`), nil, "read as first come, first served"},
		{pairs("<reply-entry", "<precedence/><reply-entry"), nil, "is empty"},
		{pairs("</solver-params>", `<pragma param="processor-scheduling" value="inf"/></solver-params>`), pairs(`"fcfs"`, `"inf"`), "the scheduling inf"},
		{pairs(`"1.0"?>`, `"1.1"?><!DOCTYPE lqn-model [<!ENTITY four "4">]>`, `"4"/>`, `"&four;"/>`), nil, ""},
	} {
		c.check(t, plain)
	}
}
