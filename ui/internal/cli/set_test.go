package cli

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"mama/analysis"
)

const loneServer = `mama: 1
parameters: {repair: 1h, share: 0, hours: 4}
processors:
  outside: {scheduling: inf}
  rds: {failure: {mttf: 98h, mttr: repair}}
  spare: {failure: {mttf: 996, mttr: hours}}
tasks:
  Users: {processor: outside, users: 1, think: 1s, entries: {ask: {calls: {answer: 1}}}}
  Server: {processor: rds, failure: share, entries: {answer: {demand: 1ms}}}
`

func TestSetTakesAnyNumberOfTheModel(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "lone.yaml", loneServer)
	for flags, want := range map[string]float64{
		"--set rds.mttr=2h": 0.02, "--set rds.mttr=7200": 0.02, "--set repair=4h/2": 0.02,
		"--set rds.mttr=1s --set rds.mttr=2h": 0.02, "--set rds.mttf=9h --set repair=3h": 0.25, "--set rds.mttr=2h --set rds.replicas=1 --set Server.failure=50%": 0.51,
	} {
		var result analysis.Result
		o := runWords(t, "analyze lone.yaml --format json "+flags)
		if err := json.Unmarshal([]byte(o.stdout), &result); err != nil || math.Abs(result.Failed-want) > 1e-12 {
			t.Errorf("%s: %v fails, want %v: %s", flags, result.Failed, want, o.stderr)
		}
	}
	runWords(t, "convert lone.yaml --set repair=2h -o set.yaml")
	if text, _ := os.ReadFile("set.yaml"); !strings.Contains(string(text), "{repair: 2h, ") {
		t.Errorf("convert wrote\n%s", text)
	}
}

func TestAValueOnTheCommandLineMustFitItsNumber(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "lone.yaml", loneServer)
	for line, want := range map[string]string{
		"analyze --set rds.mttr=1/2h": "write 1h / 2",
		"analyze --set repair=1/2h":   "a rate, and a time is needed",
		"analyze --set repair=30m":    "write 30min",
		"analyze --set share=5ms":     "a plain number is needed",
		"analyze --set hours=2h":      "only one of mttf and mttr has a unit",
		"analyze --set rds.mtr=2h":    `did you mean "rds.mttr"`,
		"sweep --vary repair=1/2h,1h": "a rate, and a time is needed",
		"sweep --vary hours=1h:2h:3":  "only one of mttf and mttr has a unit",
	} {
		if o := runWords(t, line+" lone.yaml"); o.code == exitOK || !strings.Contains(o.stderr, want) {
			t.Errorf("mama %s: %+v", line, o)
		}
	}
}
