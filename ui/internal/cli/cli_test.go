package cli

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"mama/analysis"
	"mama/assets"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

// outcome is all that a command line did.
type outcome struct {
	code           int
	stdout, stderr string
	opened         []string
}

func runLine(ctx context.Context, args ...string) (o outcome) {
	var stdout, stderr strings.Builder
	o.code = Run(ctx, args, &stdout, &stderr, func(file, example string) error {
		o.opened = []string{file, example}
		return nil
	})
	o.stdout, o.stderr = stdout.String(), stderr.String()
	return o
}

// amongExamples moves the test to a new folder that holds every example.
func amongExamples(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, e := range assets.Examples() {
		putFile(t, e.FileName(), string(e.Text))
		putFile(t, filepath.Join("assets", "examples", e.FileName()), string(e.Text))
	}
	putImportInputs(t)
}

func putFile(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
}

// editedPaper writes the paper's example with each old text replaced by a new.
func editedPaper(t *testing.T, path string, oldNew ...string) {
	e, _ := assets.FindExample(assets.PaperExample)
	putFile(t, path, strings.NewReplacer(oldNew...).Replace(string(e.Text)))
}

func TestExitCodesAndStreams(t *testing.T) {
	amongExamples(t)
	editedPaper(t, "bad.yaml", "processor: proc1", "processor: porc1")
	editedPaper(t, "deaf.yaml", "from: ag1, to: AppA", "from: ag1, to: AppB")
	for _, c := range []struct {
		line           string
		code           int
		stdout, stderr string
	}{
		{"--version", 0, "mama " + Version, ""},
		{"completion bash", 0, "complete ", ""},
		{"__complete analyze F --architecture=", 0, "hierarchical\nnetwork\nperfect", "Completion ended"},
		{"analyze F", 0, "0.3538", ""},
		{"analyze F --set qm=0% -a network --solver none", 0, "0.07090", ""},
		{"analyze caution.mama.yaml", 0, "a user group", ""},
		{"analyze deaf.yaml", 0, "Expected reward", "warning: under centralized, AppA has no minpath"},
		{"check deaf.yaml", 0, "0 errors, ", "deaf.yaml:"},
		{"check deaf.yaml --strict", 1, "0 errors, ", "warning"},
		{"check bad.yaml --format json", 1, `"severity": "error"`, `did you mean "proc1"`},
		{"analyze bad.yaml", 1, "", "bad.yaml:"},
		{"analyze missing.yaml", 1, "", "missing.yaml"},
		{"analyze F -a nothing", 1, "", "centralized, distributed"},
		{"whatif F --down proc3,agent", 1, "", `no part named "agent"`},
		{"example redis -o F", 1, "", "--force"},
		{"--example nothing", 2, "", "choose from two-tier"},
		{"analyze", 2, "", "one model file"},
		{"analize F", 2, "", "did you mean analyze"},
		{"analyze F --format xml", 2, "", "text, json, csv"},
		{"analyze F --set q", 2, "", "then ="},
		{"analyze F --set q=0,1", 2, "", "decimal comma"},
		{"analyze F --top -1", 2, "", "0 or more"},
		{"forecast F", 1, "", "not timed"},
		{"minpaths F --of proc3", 2, "", `"at"`},
		{"cutsets F", 2, "", "UserA, UserB"},
		{"sweep F --vary q=0:1", 2, "", "FROM:TO:POINTS"},
		{"sweep F --vary q=0:1:999999999", 2, "", "points"},
		{"sweep F --vary q=0,0.1 --by cost", 1, "", "no cost"},
		{"sweep F --vary q=0,0.1 --by reward --solver none", 2, "", "no reward"},
		{"sweep F --vary q=0,0.1 --by bad-time", 0, "Downtime a year, by q", ""},
		{"sweep F --vary q=0,0.1 --vary qm=0,0.1 --vary eA-1.demand=1,2", 0, "The best designs", ""},
		{"sweep F --vary AppA.failur=0,0.1", 1, "", "AppA.failure"},
		{"sensitivity F", 0, "The best architecture is network in every case", ""},
		{"sensitivity F -o tornado.csv", 2, "", "--format csv"},
		{"advise F -o better.png", 2, "", "model file"},
	} {
		args := strings.Fields(c.line)
		if at := slices.Index(args, "F"); at >= 0 {
			args[at] = "two-tier.mama.yaml"
		}
		o := runLine(t.Context(), args...)
		says := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		if o.code != c.code || !says(o.stdout, c.stdout) || !says(o.stderr, c.stderr) || o.opened != nil {
			t.Errorf("mama %s: %+v", c.line, o)
		}
	}
}

func TestNoCommandOpensTheWindow(t *testing.T) {
	for line, want := range map[string][]string{"": {"", ""}, "new.mama.yaml": {"new.mama.yaml", ""}, "--example redis": {"", "redis"}} {
		if o := runLine(t.Context(), strings.Fields(line)...); o.code != 0 || !slices.Equal(o.opened, want) {
			t.Errorf("mama %s: %+v", line, o)
		}
	}
}

func TestAnInterruptPrintsNoResult(t *testing.T) {
	amongExamples(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if o := runLine(ctx, "compare", "two-tier.mama.yaml"); o.code != exitInterrupted || o.stdout != "" {
		t.Errorf("%+v", o)
	}
}

// nullList finds a null under a plural name, but for the figures that may be undefined.
// undefined hides the figures with plural names that may be null, unlike a list.
var undefined = strings.NewReplacer(`"failovers": null`, "", `"outages": null`, "", `"percentiles": null`, "")

func TestNamesComeOutAsTypedInEveryFormat(t *testing.T) {
	amongExamples(t)
	const task, group = `Süd <b>&"1, 5%d`, `=UserA()`
	editedPaper(t, "odd.yaml", "AppA", "'"+task+"'", "UserA", "'"+group+"'")
	for _, c := range []struct {
		args []string
		name string
	}{
		{[]string{"analyze"}, task}, {[]string{"compare"}, group}, {[]string{"rank"}, task},
		{[]string{"minpaths", "--of", "proc3", "--at", task}, task}, {[]string{"whatif", "--down", task}, task},
		{[]string{"cutsets", "--user", group}, task}, {[]string{"sweep", "--vary", group + ".weight=1,2"}, group},
		{[]string{"sensitivity", "--guess", task + ".failure"}, task},
		{[]string{"advise", "--top", "0", "--allow-application-watchers"}, task},
	} {
		as := func(f string) string {
			return runLine(t.Context(), append(c.args, "odd.yaml", "--format", f)...).stdout
		}
		if text := strings.Join(strings.Fields(as("text")), " "); !strings.Contains(text, c.name) || strings.Contains(text, "%!") {
			t.Errorf("%s as text: %s", c.args[0], text)
		}
		if text := as("json"); !json.Valid([]byte(text)) || !strings.Contains(text, strings.ReplaceAll(c.name, `"`, `\"`)) || strings.Contains(undefined.Replace(text), `s": null`) {
			t.Errorf("%s as JSON: %s", c.args[0], text)
		}
		rows, err := csv.NewReader(strings.NewReader(as("csv"))).ReadAll()
		cells := slices.Concat(rows...)
		if err != nil || !strings.Contains(strings.Join(cells, " "), c.name) || slices.ContainsFunc(cells, func(s string) bool { return strings.HasPrefix(s, "=") }) {
			t.Errorf("%s as CSV: %q (%v)", c.args[0], rows, err)
		}
	}
}

func TestAdviseWritesOneMoreArchitecture(t *testing.T) {
	amongExamples(t)
	var advice struct{ After float64 }
	var result struct{ Reward struct{ Expected float64 } }
	err := errors.Join(
		json.Unmarshal([]byte(runLine(t.Context(), strings.Fields("advise two-tier.mama.yaml --steps 2 -o better.yaml --format json")...).stdout), &advice),
		json.Unmarshal([]byte(runLine(t.Context(), strings.Fields("analyze better.yaml -a centralized-advised --format json")...).stdout), &result))
	if err != nil || advice.After != result.Reward.Expected || advice.After == 0 {
		t.Errorf("advised %v, analyzed %v (%v)", advice.After, result.Reward.Expected, err)
	}
}

func TestTablesLineUpAndHoldNoControlCharacters(t *testing.T) {
	var p page
	p.grid([]table.Column{{}, {Figures: true}}, [][]string{{"北京", "1"}, {"a\x1b", "100"}})
	if got, want := p.text.String(), "  北京    1\n  a\uFFFD    100\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProgressShowsOnlyAfterItsDelay(t *testing.T) {
	for delay, shows := range map[time.Duration]bool{progressDelay / 2: false, 2 * progressDelay: true} {
		synctest.Test(t, func(t *testing.T) {
			var screen strings.Builder
			bar := startProgress(&screen, progressDelay)
			bar.report("solving", 0.5)
			time.Sleep(delay)
			bar.stop()
			if strings.Contains(screen.String(), "solving  50%") != shows {
				t.Errorf("after %v the screen has %q", delay, screen.String())
			}
		})
	}
}

// A lone server that is down for 1 h in every 1,000 has 43.2 bad minutes in a mean month, and none in e^-0.72 of them.
func TestForecastInEveryFormat(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "lone.yaml", `mama: 1
processors: {outside: {scheduling: inf}, host: {failure: {mttf: 999h, mttr: 1h}}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, objective: {availability: 99.99999%}, entries: {ask: {calls: {answer: 1}}}}
  Server: {processor: host, entries: {answer: {demand: 1ms}}}
`)
	as := func(format string) string {
		return runLine(t.Context(), "forecast", "lone.yaml", "--format", format).stdout
	}
	var result analysis.ForecastResult
	if err := json.Unmarshal([]byte(as("json")), &result); err != nil {
		t.Fatal(err)
	}
	g := result.Users["Users"]
	if math.Abs(g.BadTime.Mean/(43.2*60)-1) > 0.05 || math.Abs(*g.Met-0.999*math.Exp(-720.0/999)) > 0.01 {
		t.Errorf("the mean is %v, and %v of windows are met", g.BadTime.Mean, *g.Met)
	}
	if text := as("text"); !strings.Contains(text, fmt.Sprintf("Downtime for Users is over the limit in %.1f%% of windows", 100*(1-*g.Met))) {
		t.Errorf("as text: %s", text)
	}
	rows, err := csv.NewReader(strings.NewReader(as("csv"))).ReadAll()
	if err != nil || len(rows) != 2 || rows[1][slices.Index(rows[0], "met")] != csvfile.Number(*g.Met) {
		t.Errorf("as CSV: %q (%v)", rows, err)
	}
}
