package cli

import (
	"encoding/json"
	"strings"
	"testing"
)

// The server is down for a thousandth of the time, and fails in 51% of months: 1 - e^-0.72.
const promisedServer = `mama: 1
parameters: {promise: 99.8%, repair: 1h}
processors: {outside: {scheduling: inf}, host: {failure: {mttf: 999h, mttr: repair}}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, objective: {availability: promise}, entries: {ask: {calls: {answer: 1}}}}
  Server: {processor: host, entries: {answer: {demand: 1ms}}}
`

func TestGatesExitWith3AndStillPrintTheResult(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "old.yaml", promisedServer)
	putFile(t, "new.yaml", strings.Replace(promisedServer, "repair: 1h", "repair: 66min", 1))
	putFile(t, "timed.yaml", strings.Replace(promisedServer, "availability: promise", "response: 1s", 1))
	putFile(t, "plain.yaml", strings.Replace(promisedServer, "objective: {availability: promise}, ", "", 1))
	for _, c := range []struct {
		line   string
		code   int
		stderr string
	}{
		{"analyze old.yaml --require-objectives", exitOK, ""},
		{"analyze old.yaml --set promise=99.95%", exitOK, ""},
		{"analyze old.yaml --set promise=99.95% --require-objectives", exitGate, ") is missed."},
		{"forecast old.yaml --set promise=99.95% --require-objectives", exitGate, ") is missed."},
		// About 17% of months have more than the 86 minutes allowed.
		{"forecast old.yaml --require-objectives", exitOK, ""},
		{"forecast old.yaml --max-miss 10%", exitGate, "of its windows of 30 d, and the limit is 10%"},
		{"analyze old.yaml --max-miss 10%", exitGate, "the limit is 10%"},
		{"forecast old.yaml --max-miss 25%", exitOK, ""},
		{"analyze plain.yaml --require-objectives", exitOK, "none to require"},
		{"diff old.yaml new.yaml", exitOK, ""},
		{"diff old.yaml new.yaml --fail-if-worse 5%", exitGate, "The downtime of Users rises from 8.76 h to 9.64 h a year"},
		{"diff old.yaml new.yaml --fail-if-worse 10%", exitOK, ""},
		{"diff new.yaml old.yaml --fail-if-worse 0", exitOK, ""},
		{"diff old.yaml old.yaml --fail-if-worse 0", exitOK, ""},
		{"diff old.yaml new.yaml --fail-if-worse 0 --set repair=2h", exitOK, ""},
		{"diff old.yaml new.yaml --require-objectives --set promise=99.895%", exitGate, ") is missed."},
	} {
		o := runWords(t, c.line+" --format json")
		if o.code != c.code || !json.Valid([]byte(o.stdout)) || !strings.Contains(o.stderr, c.stderr) || (o.stderr == "") != (c.stderr == "") {
			t.Errorf("mama %s: exit %d: %s", c.line, o.code, o.stderr)
		}
	}
	for line, want := range map[string]string{
		"analyze timed.yaml --require-objectives --solver none": "cannot judge",
		"diff old.yaml new.yaml --fail-if-worse 5":              "such as 5%",
		"diff old.yaml": "two model files",
	} {
		if o := runWords(t, line); o.code != exitUsage || !strings.Contains(o.stderr, want) {
			t.Errorf("mama %s: %+v", line, o)
		}
	}
}

func TestUsersTextStaysTextInMarkdown(t *testing.T) {
	for text, want := range map[string]string{
		"a|b\nc":                   `a\|b c`,
		"<img src=x> *b* _i_ `c`":  "\\<img src=x\\> \\*b\\* \\_i\\_ \\`c\\`",
		"![x](https://e.example)":  `!\[x\](https\:\//e.example)`,
		"www.example.com :smile:":  `www\.example.com \:smile:`,
		"@team #12 &amp; $x$ ~y~":  `@&#8203;team \#&#8203;12 \&amp; \$x\$ \~y\~`,
		`1. a\b:*c*`:               `1\. a\\b\:\*c\*`,
		"- Users: 5.2 min a year.": `\- Users: 5.2 min a year.`,
	} {
		if got := escapeMarkdown(text); got != want {
			t.Errorf("%q gave %s, want %s", text, got, want)
		}
	}
	t.Chdir(t.TempDir())
	odd := strings.Replace(promisedServer, "Users", `"<b>A|B"`, 1)
	putFile(t, "old.yaml", odd)
	putFile(t, "new.yaml", strings.Replace(odd, "think: 1s", "think: 1s, failure: 0.1", 1))
	comment := runWords(t, "diff old.yaml new.yaml --format markdown --fail-if-worse 5%").stdout
	if strings.Contains(comment, "<b>") || !strings.Contains(comment, "\n| \\<b\\>A\\|B | 8.76 h | ") {
		t.Error(comment)
	}
}
