package lqnconvert_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"mama/model"
	"mama/model/internal/lqnconvert"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
)

// everything is what testdata/everything.lqn and .lqnx mean.
const everything = `mama: 1
name: A bit of everything
parameters: {users: 4 * 5, cost: 0.5}
processors:
  clients: {scheduling: inf}
  Web_cpu: {scheduling: ps, cores: 2, speed: 1.5}
  store: {scheduling: preemptive}
tasks:
  Users: {processor: clients, users: users, think: 2, entries: {browse: {phase2: {demand: 0.25, calls: {page: 1}}}}}
  Web:
    processor: Web_cpu
    threads: 8
    entries: {page: {start: parse}}
    activities:
      parse: {demand: 0.1, choose: {split: 0.75, hit: 0.25}}
      split: {fork: [left, right]}
      left: {demand: 0.2, calls: {read: 1.5}, next: join}
      right: {demand: 0.3, next: join}
      render: {demand: 0.1, next: done}
      row: {demand: 0.05, calls: {write: 1}}
      hit: {demand: 0.01, next: done}
      done: {demand: 0.01, replies: [page]}
      join: {join: true, loop: {row: 2.5}, next: render}
  Store:
    processor: store
    priority: 3
    scheduling: priority
    entries:
      read: {demand: cost, cv2: 0, think: 0.3, priority: 2, phase2: {demand: 0.1, deterministic: true, sends: {note: 2}}}
      write: {demand: cost * 2, forwards: {read: 0.25}}
  Log: {processor: store, threads: inf, entries: {note: {demand: 0.01, arrivals: 0.5}}}
`

func TestLQNSFilesReadAlikeHoweverTheyAreSaved(t *testing.T) {
	text := sample.Fixture(t, "everything.lqn")
	xml := sample.Fixture(t, "everything.lqnx")
	forms := map[string]string{
		"one line":        strings.Join(strings.Fields(sample.Changed(t, text, "#pragma multiserver=conway", "")), " "),
		"a word a line":   strings.Join(strings.Fields(sample.Changed(t, text, "#pragma multiserver=conway", "", `"A bit of everything"`, `"@"`)), "\n"),
		"word processor":  sample.Changed(t, text, `"A bit of everything"`, "“A bit of everything”", "0.25 -1", "0.25\u00a0−1"),
		"other numerals":  sample.Changed(t, text, "0 0.25", "0. .25", "m 8", "m 8.0", "1e-2", "1E-02"),
		"no G":            sample.Changed(t, text, `G "A bit of everything" 1e-05 50 10 0.9 -1`, `$model_comment = "A bit of everything"`),
		"XML letter case": sample.Changed(t, xml, "multiplicity", "Multiplicity", `"ref"`, `"REF"`, "DETERMINISTIC", "deterministic"),
		"XML spaces":      "\n " + sample.Changed(t, xml, `"0.25"`, `" 0.25 "`, `"UTF-8"`, `"ISO-8859-1"`),
	}
	forms["a word a line"] = sample.Changed(t, forms["a word a line"], "@", "A bit of everything")
	for name, plain := range map[string]string{"text": text, "XML": xml} {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
		sample.Must(t, err)
		forms[name] = plain
		forms[name+" UTF-16"] = wide
		forms[name+" BOM"] = "\ufeff" + plain
		forms[name+" CRLF"] = strings.ReplaceAll(plain, "\n", "\r\n")
		forms[name+" CR"] = strings.ReplaceAll(plain, "\n", "\r")
	}
	for name, form := range forms {
		t.Run(name, func(t *testing.T) {
			if diff := sample.Difference(sample.Parse(t, everything), sample.Parse(t, form), sample.IgnoreValues); diff != "" {
				t.Error(diff)
			}
			if problems := sample.EveryProblem(form); problems != "" {
				t.Error(problems)
			}
		})
	}
}

func TestLQNSProblemsNameThePlaceAndTheCause(t *testing.T) {
	for file, cases := range map[string][][3]string{
		"everything.lqn": {
			{"t Log i", "t Log S", `:14:9: task "Log" uses semaphores`},
			{"t Log i", "t Log w", `:14:9: task "Log" uses read-write locks`},
			{"p store p", "p store c 0.1", `:8:11: processor "store" uses fair share`},
			{"right -> 2.5", "right (1) -> 2.5", `:45:17: task "Web" uses quorum joins`},
			{"m 8", "m 8 q 5", `:12:29: warning: the queue length of task "Web" has no effect`},
			{"note -1 store", "note -1 store q 5", `task "Log" uses queues of limited length`},
			{"p store p", "p store p d store Web 1", `processor "store" uses delays between processors`},
			{"$cost = 0.5", "$all = [1, 2] $cost = $all[2]", "$all is no list with a value at 2"},
			{"$cost = 0.5", "$all = [$all[0]] $cost = $all[0]", "$all is defined in terms of itself"},
			{"0 0.25", "0 0,25", ":17:14: this number has a decimal comma"},
			{"$cost = 0.5", "$cost = 0,5", ":3:9: this number has a decimal comma"},
			{"2.5 * row", "2,5 * row", ":45:19: this number has a decimal comma"},
			{"0 0.25", "0 0.2.5", ":17:14: this is not a number"},
			{"0 0.25", "0 0.25ms", ":17:14: this is not a number"},
			{"0 0.25", "0 -0.25", ":17:14: expected a number that is not negative"},
			{"0 0.25 -1", "0 0.25", ":18:3: expected a number, or -1"},
			{"0 0.25", "0 1 1 1", ":17:18: expected -1: an entry has at most 3 phases"},
			{"done[page]\n-1", "done[page];", "expected -1 to end the list, but found the end of the file"},
			{"s note", "s nota", `:28:5: no task lists the entry "nota"`},
			{"left read", "left reed", `:35:15: unknown entry or service "reed"; did you mean "read"`},
			{"-1 clients", "-1 client", `:11:23: unknown processor "client"`},
			{"-> done", "-> dome", `:46:19: task "Web" does not define the activity "dome"`},
			{"render + hit", "split + hit", `:46:3: line 44 already says what follows`},
			{"(0.75)", "(0.7)", ":43:3: the probabilities of the branches add up to 0.95"},
			{"m 8", "m 8.5", ":12:25: threads is 8.5"},
			{"$cost = 0.5", "", ":20:10: $cost has no constant value"},
			{"$cost = 0.5", "$cost = $cost", ":3:9: $cost is defined in terms of itself"},
			{"$cost = 0.5", "$cost = guess()", ":3:9: this expression has no fixed value"},
			{"$cost = 0.5", "$cost = [0.5:2,0.5]", ":3:1: warning: $cost lists the values of an experiment, which is not run: it is read as 0.5"},
			{"a note 0.5", "a note 0.5 s note 2 -1", ":29:21: warning: this replaces the value given on line 28"},
			{"done[page]\n-1", "done[page]\n-1\nR 0 $0 = $rate -1", ":49:1: warning: the SPEX section R is skipped"},
			{"m 8", "m 8 r 2", `1 replicas of "Users" with a fan-out of 1 do not match 2 replicas of "Web"`},
			{"m $users", "m $users r 1e9", "replication must be a whole number from 1 to 200000"},
			{"m $users", "m $users r 150000", "past the limit of 200000"},
			{"t Log i note", "t Log i" + strings.Repeat(" e", 3e5), "past the limit of 200000"},
			{"Log", strings.Repeat("x", 1e3), ":14:5: this word is past the limit of 500 bytes"},
			{"4 * 5", strings.Repeat("(", 1e5), "more than 100 levels deep"},
			{"4 * 5", strings.Repeat("1 + ", 1e5) + "1", "more than 100 levels deep"},
		},
		"everything.lqnx": {
			{`"hol"`, `"semaphore"`, `:53:5: task "Store" uses semaphores`},
			{`name="write"`, `name="write" rwlock="w-lock"`, `:62:7: entry "write" uses read-write locks`},
			{"<pre-AND>", `<pre-AND quorum="1">`, `:41:11: task "Web" uses quorum joins`},
			{"<result-processor", `<group name="g" share="0.5"/><result-processor`, `:11:5: group "g" uses fair share`},
			{`multiplicity="8"`, `multiplicty="8"`, ":21:5: <task> has the unknown or repeated attribute multiplicty"},
			{`multiplicity="8"`, `multiplicity="8" multiplicity="9"`, ":21:5: <task> has the unknown or repeated attribute multiplicity"},
			{"<forwarding", "<forward", ":63:9: <forward> does not belong in <entry>"},
			{`"0.25"`, `"0,25"`, `:15:11: host-demand-mean="0,25": this number has a decimal comma`},
			{`"0.25"`, `"NaN"`, `:15:11: host-demand-mean="NaN": expected a number`},
			{`dest="read"`, `dest="reed"`, `:26:54: unknown entry or service "reed"`},
			{"</task-activities>", "", ":50:12: this is not well-formed XML"},
			{"$cost = 0.5", "$cost 0.5", `:5:11: expected "="`},
			{"<lqn-model", `<!DOCTYPE x [<!ENTITY e SYSTEM "other.xml">]><lqn-model a="&e;"`, "invalid character entity &e;"},
			{"<parameters>", strings.Repeat("<a>", 1e5), "nested more than 100 deep"},
		},
	} {
		for _, c := range cases {
			if got := sample.EveryProblem(sample.Changed(t, sample.Fixture(t, file), c[0], c[1])); !strings.Contains(got, c[2]) {
				t.Errorf("%s with %.40q:\n got %s\nwant %s", file, c[1], got, c[2])
			}
		}
	}
}

func TestATruncatedLQNSFileIsRefused(t *testing.T) {
	for _, file := range []string{"everything.lqn", "everything.lqnx"} {
		text := strings.TrimSpace(sample.Fixture(t, file))
		for n := range len(text) {
			if m, err := model.Parse(file, []byte(text[:n])); err == nil {
				if _, problems := m.Resolve(nil, nil); problems.Err() == nil {
					t.Errorf("the first %d bytes of %s pass for a model", n, file)
				}
			}
		}
	}
}

func TestAControlProgramGivesOnlyItsConstants(t *testing.T) {
	text := sample.Changed(t, sample.Fixture(t, "everything.lqnx"), "$cost = 0.5", "", "</lqn-model>", `<lqx><![CDATA[
		// $cost = 9;
		for ($cost = 0.25; $cost < 2; $cost = $cost * 2) { solve(); }
	]]></lqx></lqn-model>`)
	if got := model.Find(sample.Parse(t, text).Parameters, "cost").Value.Text; got != "0.25" {
		t.Errorf("cost is %s", got)
	}
	if got := sample.EveryProblem(text); !strings.Contains(got, "control program is skipped") || !strings.Contains(got, "$cost is changed by") {
		t.Error(got)
	}
}

func TestVariablesBecomeParameters(t *testing.T) {
	m := sample.Parse(t, `$b = $1 - (2 - $inf) $1 = 3 $inf = 4 $unused = 1 $n = 2 $power = -2 ** $n + (1 < 2 ? 7 % 4 : 0) + 2
		P 0 p cpu f -1 T 0 t T r e -1 cpu z $power -1 E 0 s e $b -1 -1`)
	if got := schema.NamesOf(m.Parameters); !slices.Equal(got, []string{"b", "v_1", "v_inf", "power"}) {
		t.Errorf("the parameters are %v", got)
	}
	resolved, problems := m.Resolve(map[string]float64{"v_1": 10}, nil)
	sample.Must(t, problems.Err())
	if task := resolved.Tasks[0]; task.Entries[0].Demand.Value != 12 || task.Think.Value != 1 {
		t.Errorf("got %+v", task)
	}
}

func TestReplicationIsExpanded(t *testing.T) {
	m := sample.Parse(t, `$n = 3 P 0 p a f r $n p b f r 2 p c f -1
		T 0 t A r ea -1 a r $n t B n eb -1 b r 6 t C n ec -1 c r 2 O A B 2 I B C 3 -1
		E 0 s ea {6 / $n} -1 y ea eb 0.5 -1 s eb 1 -1 F eb ec 1 -1 s ec 1 -1 -1`)
	var got []string
	for _, task := range m.Tasks {
		got = append(got, fmt.Sprint(task.Name, " ", task.Processor, " ", task.Dependencies(&task.Entries[0])))
	}
	want := []string{
		"A_1 a_1 [eb_1 eb_2]", "A_2 a_2 [eb_3 eb_4]", "A_3 a_3 [eb_5 eb_6]",
		"B_1 b_1 [ec_1]", "B_2 b_1 [ec_2]", "B_3 b_1 [ec_1]", "B_4 b_2 [ec_2]", "B_5 b_2 [ec_1]", "B_6 b_2 [ec_2]",
		"C_1 c []", "C_2 c []",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if e := m.Tasks[2].Entries[0]; len(m.Parameters) > 0 || e.Demand.Text != "6 / 3" || e.Calls[1].Mean.Text != "0.5" {
		t.Errorf("got %+v with the parameters %v", e, m.Parameters)
	}
}

func TestAReferenceTaskChoosesAmongItsEntries(t *testing.T) {
	want := sample.Parse(t, `mama: 1
processors: {cpu: {}}
tasks:
  T:
    processor: cpu
    users: 1
    entries: {a: {start: pick}}
    activities: {a_ph1: {demand: 1, next: a_ph2}, a_ph2: {demand: 2}, b_ph1: {demand: 9}, pick: {choose: {a_ph1: 1 / 2, b_ph1: 1 / 2}}}`)
	if diff := sample.Difference(want, sample.Parse(t, "P 0 p cpu f -1 T 0 t T r a b -1 cpu -1 E 0 s a 1 2 -1 s b 9 -1 -1"), sample.IgnoreValues); diff != "" {
		t.Error(diff)
	}
}

var lqnsWriters = map[string]func(*model.Model) ([]byte, error){"text": (*model.Model).MarshalLQN, "XML": (*model.Model).MarshalLQNX}

func TestWrittenLQNSFilesReadBackTheSame(t *testing.T) {
	// Without its arrivals, no entry has to be written twice, and no activity is left empty.
	want, problems := sample.Parse(t, sample.Changed(t, everything, ", arrivals: 0.5", "", "split: {", "split: {demand: 1, ", "join: {", "join: {demand: 1, ")).Resolve(nil, nil)
	sample.Must(t, problems.Err())
	for name, write := range lqnsWriters {
		data, err := write(want)
		sample.Must(t, err)
		got, problems := sample.Parse(t, string(data)).Resolve(nil, nil)
		got.Parameters = want.Parameters
		for _, m := range []*model.Model{want, got} {
			slices.SortFunc(m.Task("Web").Activities, func(a, b model.Activity) int { return strings.Compare(a.Name, b.Name) })
		}
		if diff := sample.Difference(want, got, sample.IgnoreTexts); diff != "" || len(problems) > 0 {
			t.Errorf("%s: %v\n%s", name, problems, diff)
		}
	}
}

func FuzzLQNText(f *testing.F) { fuzzLQNS(f, "everything.lqn") }
func FuzzLQNXML(f *testing.F)  { fuzzLQNS(f, "everything.lqnx") }

// fuzzLQNS wants a refusal with a place, or a model that saves, and that converts to files that open.
func fuzzLQNS(f *testing.F, name string) {
	seed, err := os.ReadFile("../../testdata/" + name)
	sample.Must(f, err)
	f.Add(string(seed))
	f.Add(strings.NewReplacer("z 2", "z 2 r 3", `think-time="2"`, `replication="3"`).Replace(string(seed)))
	f.Fuzz(func(t *testing.T, text string) {
		read, isLQNS, err := lqnconvert.Read(name, strings.ToValidUTF8(text, "?"))
		m := (*model.Model)(read)
		if problems, _ := errors.AsType[model.Problems](err); slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Line < 1 }) {
			t.Fatalf("a problem has no place: %v", err)
		}
		if !isLQNS || err != nil {
			return
		}
		resolved, problems := m.Resolve(nil, nil)
		if problems.Err() != nil {
			return
		}
		if diff := sample.Difference(m, sample.Parse(t, string(m.Marshal())), sample.IgnoreValues); diff != "" {
			t.Fatal(diff)
		}
		for _, write := range lqnsWriters {
			if data, err := write(resolved); err == nil {
				_, problems := sample.Parse(t, string(data)).Resolve(nil, nil)
				sample.Must(t, problems.Err())
			}
		}
	})
}

func TestAVariableThatOnlyAProgramSetsBecomesAParameter(t *testing.T) {
	text := sample.Changed(t, sample.Fixture(t, "everything.lqnx"), "$cost = 0.5", "", "</lqn-model>",
		"<convergence-collection>$x = $y</convergence-collection><lqx>foreach (c in costs) { $cost = c; solve(); }</lqx></lqn-model>")
	m, err := model.Parse("swept.lqnx", []byte(text))
	sample.Must(t, err)
	resolved, problems := m.Resolve(map[string]float64{"cost": 0.25}, nil)
	if problems.Err() != nil || !strings.Contains(problems.Error(), "$cost gets its value only from the control program") {
		t.Fatalf("problems: %v", problems)
	}
	if got := model.Find(resolved.Parameters, "cost").Value.Value; got != 0.25 {
		t.Errorf("cost is %v, though set to 0.25", got)
	}
}

func TestASynchronizationServerIsRefused(t *testing.T) {
	const text = `P 0 p cpu f -1
T 0 t Left r l -1 cpu t Right r r -1 cpu t Meeting n east west -1 cpu -1
E 0 s l 1 -1 y l east 1 -1 s r 1 -1 y r west 1 -1 A east a A west b -1
A Meeting s a 1 s b 1 s both 1 :
a & b -> both; both[east, west] -1`
	if got := sample.EveryProblem(text); !strings.Contains(got, `:5:1: task "Meeting" uses a join between the requests of different entries`) {
		t.Error(got)
	}
	if got := sample.EveryProblem(strings.Replace(text, "a & b", "a + b", 1)); got != "" {
		t.Errorf("entries may share an activity, but: %s", got)
	}
}
