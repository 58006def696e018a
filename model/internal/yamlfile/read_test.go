package yamlfile_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"mama/model"
	"mama/model/edit"
	"mama/model/internal/sample"
	"mama/model/internal/schema"
	"mama/model/internal/yamlfile"
	"mama/model/internal/yamltext"
)

func TestHowAFileIsSavedOrTypedDoesNotMatter(t *testing.T) {
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(sample.Shop)
		sample.Must(t, err)
		return text
	}
	want := sample.Resolved(t, sample.Shop)
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + sample.Shop,
		"CRLF":            strings.ReplaceAll(sample.Shop, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(sample.Shop, "\n", "\r"),
		"UTF-16 LE":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":       encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"capitals":        sample.Changed(t, sample.Shop, "tasks:", "TASKS:", "scheduling: inf", "Scheduling: Inf", "alive-watch", "Alive Watch"),
		"paper's words":   sample.Changed(t, sample.Shop, "alive-watch", "AW", "status-watch", "SW", "notify", "Ntfy"),
		"numbers":         sample.Changed(t, sample.Shop, "failure: 0.1", "failure: 10 %", "20", `"020"`, "0.001", "1E-3", "0.05", "50ms", "0.5}", ".5}"),
		"functions":       sample.Changed(t, sample.Shop, "{failure: 0.1}", "{failure: max(q, 0.1, 0)}", "think: 2", "think: 1min / 30"),
		"anchors":         sample.Changed(t, sample.Shop, "processors:", "x-base: &base {failure: q, Cores: }\nprocessors:", "{failure: q}", "*base", "{failure: 0.1}", "{<<: *base, Failure: 0.1}"),
		"empty sections":  "# draft\n---\n" + sample.Changed(t, sample.Shop, "processors:", "zones:\npipelines: {}\nprocessors:") + "---\n",
	} {
		t.Run(name, func(t *testing.T) {
			if diff := sample.Difference(want, sample.Resolved(t, text), sample.IgnoreTexts); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestKeywordsAreNamesWhereANameBelongs(t *testing.T) {
	m := sample.Resolved(t, strings.NewReplacer("db1", "no", "db2", "null", "m1", "1").Replace(sample.Shop))
	if got := m.Architectures[0].Connectors[1]; got.From != "null" || got.To != "1" || m.Task("Primary").Processor != "no" {
		t.Errorf("read %+v, and Primary on %q", got, m.Task("Primary").Processor)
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
		"size limit":          strings.Repeat("#", 32<<20+1),
		"not UTF-8 text":      "\x89PNG\x00\x00\x01",
	} {
		if got := sample.EveryProblem(text); !strings.Contains(got, want) {
			t.Errorf("got %.200q, want it to say %q", got, want)
		}
	}
}

// The saved file of each released format must open whole: every key in it reaches the model.
func TestFormat1OpensWhole(t *testing.T) {
	text := sample.Fixture(t, "format-1.mama.yaml")
	m := sample.Parse(t, text)
	r, problems := m.Resolve(nil, func(string, model.Scope) (float64, bool, error) { return 0.25, true, nil })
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
	if got, want := leaves(yamlfile.Tree((*schema.Model)(m)), "", map[string]string{}), leaves((*schema.Model)(m).Source().Typed.Root, "", map[string]string{}); !reflect.DeepEqual(got, want) {
		t.Errorf("the model holds %v, and the file %v", got, want)
	}
	for _, s := range schema.Shapes() {
		for _, f := range s.Fields {
			if !strings.Contains(text+sample.Fleet(t)+sample.Fixture(t, "requests.mama.yaml")+sample.Fixture(t, "draft.mama.yaml"), f.Key+":") {
				t.Errorf("no saved file uses the key %s", f.Key)
			}
		}
	}
}

// FuzzYAML holds that whatever can be read can be checked, edited, saved and read again.
func FuzzYAML(f *testing.F) {
	f.Add(sample.Shop)
	f.Add("mama: 1\nprocessors:\n  a: &x {failure: 0,1}\n  b: {<<: *x}\n")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := model.Parse("fuzz.yaml", []byte(text))
		if err != nil {
			return
		}
		_, _ = m.Resolve(nil, nil) // any problem will do, but no panic
		edited := m.Clone()
		_, err = edit.Add(edited, model.Perfect, model.KindTask, "")
		sample.Must(t, err)
		edited.Delete(model.Perfect, edited.Refs(model.Perfect)[0])
		if diff := sample.Difference(edited, sample.Parse(t, string(edited.Marshal())), sample.IgnoreValues); diff != "" && (*schema.Model)(m).Source().Typed != nil {
			t.Error(diff)
		}
	})
}
