package answers

import (
	"strings"
	"testing"

	"mama/analysis/findings"
)

func TestAScenarioKeepsItsStepsInOrder(t *testing.T) {
	copies := map[string][]string{"Web": {"Web.1", "Web.2", "Web.3"}}
	type gesture func(scenario, string, findings.Event, map[string][]string) scenario
	for _, c := range []struct {
		before string
		do     gesture
		name   string
		event  findings.Event
		after  string
	}{
		{"m1", scenario.toggled, "Db", findings.Stop, "m1 Db:stop"},
		{"Db:hang m1", scenario.toggled, "Db", findings.Crash, "m1"},
		{"Web:hang m1", scenario.toggled, "Web.2", findings.Crash, "Web.1:hang Web.3:hang m1"},
		{"Web.2 m1", scenario.toggled, "Web", findings.Crash, "m1 Web"},
		{"m1", scenario.clicked, "Web", findings.Hang, "m1 Web.1:hang"},
		{"Web.1:hang m1 Web.3", scenario.clicked, "Web", findings.Hang, "m1"},
	} {
		got := c.do(scenario{steps: strings.Fields(c.before), together: true}, c.name, c.event, copies)
		if strings.Join(got.steps, " ") != c.after || !got.together {
			t.Errorf("%s after %q gives %+v, want %q", c.name, c.before, got, c.after)
		}
	}
}
