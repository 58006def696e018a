package model

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"mama/model/internal/yamltext"
)

func resolved(t *testing.T, text string) *Model {
	t.Helper()
	m, problems := parse(t, text).Resolve(nil, nil)
	must(t, problems.Err())
	return m
}

func TestHowAFileIsSavedOrTypedDoesNotMatter(t *testing.T) {
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(shop)
		must(t, err)
		return text
	}
	want := resolved(t, shop)
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + shop,
		"CRLF":            strings.ReplaceAll(shop, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(shop, "\n", "\r"),
		"UTF-16 LE":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE, bare": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":    encoded(charmap.Windows1252),
		"capitals":        changed(t, shop, "tasks:", "TASKS:", "scheduling: inf", "Scheduling: Inf", "alive-watch", "Alive Watch"),
		"paper's words":   changed(t, shop, "alive-watch", "AW", "status-watch", "SW", "notify", "Ntfy"),
		"numbers":         changed(t, shop, "failure: 0.1", "failure: 10 %", "20", `"020"`, "0.001", "1E-3", "0.05", "50ms", "0.5}", ".5}"),
		"functions":       changed(t, shop, "{failure: 0.1}", "{failure: max(q, 0.1, 0)}", "think: 2", "think: 1min / 30"),
		"anchors":         changed(t, shop, "processors:", "x-base: &base {failure: q, Cores: }\nprocessors:", "{failure: q}", "*base", "{failure: 0.1}", "{<<: *base, Failure: 0.1}"),
		"empty sections":  "# draft\n---\n" + changed(t, shop, "processors:", "zones:\npipelines: {}\nprocessors:") + "---\n",
	} {
		t.Run(name, func(t *testing.T) {
			if diff := difference(want, resolved(t, text), ignoreTexts); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestKeywordsAreNamesWhereANameBelongs(t *testing.T) {
	m := resolved(t, strings.NewReplacer("db1", "no", "db2", "null", "m1", "1").Replace(shop))
	if got := m.Architectures[0].Connectors[1]; got.From != "null" || got.To != "1" || m.Task("Primary").Processor != "no" {
		t.Errorf("read %+v, and Primary on %q", got, m.Task("Primary").Processor)
	}
}

func TestMeanTimesGiveTheShareOfTimeDown(t *testing.T) {
	for failure, want := range map[string]float64{
		"{mttf: 240, mttr: 4}": 4.0 / 244, "{mttf: 10d, mttr: 240 min}": 4.0 / 244, "{mttf: 1y, mttr: 1d}": 1.0 / 366,
	} {
		m := resolved(t, changed(t, shop, "{mttf: 240, mttr: 4}", failure))
		if got := m.Processors[3].Failure.Probability.Value; math.Abs(got/want-1) > 1e-14 {
			t.Errorf("%s gives %g, want %g", failure, got, want)
		}
	}
}

func TestProblemsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, now, want string }{
		{"mama: 1", "mama: 99", `:1:7: .*format 99.*newer`},
		{"failure: 0.001", "failiure: 0.001", `:22:5: unknown key "failiure"; did you mean "failure"`},
		{"failure: 0.001", "failure: 10", `:22:14: .*between 0 and 1`},
		{"failure: 0.001", "failure: 0,001", `:22:14: .*decimal comma`},
		{"{failure: 0.1}", "{failure: 0,1}", `:8:18: .*decimal comma`},
		{"{store: 2}", "{store: 2,5}", `:24:44: .*decimal comma`},
		{"{failure: 0.1}", "{failure:0.1}", `:8:9: .*space after the colon`},
		{"failure: 0.001", "failure: 5ms", `:22:14: .*no unit`},
		{"failure: 0.001", "failure: qq", `:22:14: .*unknown parameter "qq"; did you mean "q"`},
		{"failure: 0.001", "failure:", `:22:5: warning: failure has no value`},
		{"mama: 1", "```yaml\nmama: 1", `:1:1: .*Markdown fence`},
		{"    processor: web", "\tprocessor: web", `:21:1: .*tab`},
		{"think: 2", "think: -1", `:16:12: .*negative`},
		{"think: 2", "think: 2m", `:16:12: .*"m" is not a unit`},
		{"users: 20", "users: 2.5", `:15:12: .*whole`},
		{"users: 20", "users: 1e12", `:15:12: .*limit`},
		{"mttf: 240", "mttf: 10d", `:10:5: only one of mttf and mttr has a unit`},
		{"mttf: 240, ", "", `:10:5: .*both mttf and mttr`},
		{"q: 0.02", "q: r\n  r: 2 * q", `^[^\n]*:5:6: .*cycle: q → r → q$`},
		{"[write1, write2]", "[write1, wirte2]", `:28:19: .*"wirte2"; did you mean "write2"`},
		{"[write1, write2]", "[write1, Standby]", `:28:19: Standby is a task`},
		{"{demand: 3}", "{demand: 3, calls: {order: 1}}", `:26:.*cycle: order → store → write2 → order`},
		{"{demand: 3}", "{demand: 3, calls: {buy: 1}}", `nobody may call`},
		{"c2:", "c1:", `:35:7: "c1" is repeated from line 34`},
		{"m1: {", "Web: {", `:32:7: "Web" already names a task`},
		{"to: Web}", "to: db1}", `:36:7: .*can only be watched`},
		{"from: db1", "from: web", `:34:7: warning: m1 watches web, the processor that it runs on`},
		{"central:", "perfect:", `:30:3: .*built-in`},
		{"  db1:", "  spare: {}\n  db1:", `:8:3: warning: no task runs on spare`},
		{"{order: 1}}", "{order: 1}", `:18:1: a \{ near here is not closed`},
		{"services:", "---\nservices:", `:27:1: a second document`},
		{"name: Café", "name: &a [*a]", `inside its own anchor`},
		{shop, "# nothing\n", `empty`},
	} {
		if got := everyProblem(changed(t, shop, c.old, c.now)); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("with %q: got %q, want a match of %q", c.now, got, c.want)
		}
	}
	if got := everyProblem(shop); got != "" {
		t.Errorf("the clean model has problems: %s", got)
	}
}

func TestEveryErrorComesAtOnceInLineOrder(t *testing.T) {
	got := everyProblem(changed(t, shop, "to: Web}", "to: Web, colour: red}", "think: 2", "think: -1", "processor: db1", "processor: db9"))
	if !regexp.MustCompile(`(?s):16:.*:25:.*:36:`).MatchString(got) {
		t.Error(got)
	}
}

func TestSetOverridesAParameter(t *testing.T) {
	m, problems := parse(t, shop).Resolve(map[string]float64{"q": 0.5}, nil)
	if problems != nil || m.Processors[1].Failure.Probability.Value != 0.5 {
		t.Errorf("web fails with %v; problems: %v", m.Processors[1].Failure, problems)
	}
	if _, problems = m.Resolve(map[string]float64{"qq": 0.5}, nil); !strings.Contains(problems.Error(), `did you mean "q"`) {
		t.Errorf("setting an unknown parameter gave %q", problems)
	}
}

func TestLimitsRefuseWithTheirName(t *testing.T) {
	var laughs strings.Builder
	laughs.WriteString("x-0: &a0 [x, x]\n")
	for i := 1; i < 40; i++ {
		fmt.Fprintf(&laughs, "x-%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i-1, i-1, i-1)
	}
	for want, text := range map[string]string{
		"counting each alias": laughs.String(),
		"nests deeper":        "name: " + strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"limit of 64 levels":  "name: " + strings.Repeat("[", 100_000),
		"nest 200 deep":       "parameters:\n  q: " + strings.Repeat("(", 500) + "1",
		"size limit":          strings.Repeat("#", maxFileSize+1),
		"not a text file":     "\x89PNG\x00\x00\x01",
	} {
		if got := everyProblem(text); !strings.Contains(got, want) {
			t.Errorf("got %.200q, want it to say %q", got, want)
		}
	}
}

// The saved file of each released format must open whole: every key in it reaches the model.
func TestFormat1OpensWhole(t *testing.T) {
	text := fixture(t, "format-1.mama.yaml")
	m := parse(t, text)
	r, problems := m.Resolve(nil, func(string, Scope) (float64, bool, error) { return 0.25, true, nil })
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	if got := r.Task("Web").Failure.Probability.Value; got != 0.02 {
		t.Errorf("Web fails with %g, want 0.02", got)
	}
	var leaves func(n *yamltext.Node, at string, into map[string]string) map[string]string
	leaves = func(n *yamltext.Node, at string, into map[string]string) map[string]string {
		into[at] += n.Text
		for _, child := range n.Children {
			leaves(child, at+"/"+child.Key, into)
		}
		return into
	}
	if got, want := leaves(m.tree(), "", map[string]string{}), leaves(m.source.typed.Root, "", map[string]string{}); !reflect.DeepEqual(got, want) {
		t.Errorf("the model holds %v, and the file %v", got, want)
	}
	for _, s := range shapes() {
		for _, f := range s.fields {
			if !strings.Contains(text+fleet+fixture(t, "requests.mama.yaml"), f.key+":") {
				t.Errorf("no saved file uses the key %s", f.key)
			}
		}
	}
}

// FuzzYAML holds that whatever can be read can be checked, edited, saved and read again.
func FuzzYAML(f *testing.F) {
	f.Add(shop)
	f.Add("mama: 1\nprocessors:\n  a: &x {failure: 0,1}\n  b: {<<: *x}\n")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Parse("fuzz.yaml", []byte(text))
		if err != nil {
			return
		}
		_, _ = m.Resolve(nil, nil) // any problem will do, but no panic
		edited := m.Clone()
		_, err = edited.Add(Perfect, KindTask, "")
		must(t, err)
		edited.Delete(Perfect, edited.Refs(Perfect)[0])
		if diff := difference(edited, parse(t, string(edited.Marshal())), ignoreValues); diff != "" && m.source.typed != nil {
			t.Error(diff)
		}
	})
}
