package variable_test

import (
	"slices"
	"testing"

	"mama/model"
)

const withVariables = `
parameters: {repair: 2h, twice: 2 * repair, ratio: repair / 1d, copies: 3}
processors:
  desk: {scheduling: inf}
  host: {replicas: copies, failure: {mttf: 30d, mttr: repair}}
tasks:
  U: {processor: desk, users: 5, objective: {availability: 99.9%}, entries: {u: {calls: {e: 2}}}}
  S: {processor: host, failure: {mttf: 100, mttr: 1}, entries: {e: {demand: 0.5}}}
architectures:
  a: {managers: {m: {processor: desk}}, connectors: {w: {type: alive-watch, from: S, to: m, delay: 5s}}}
  b: {managers: {m: {processor: desk}}, connectors: {w: {type: alive-watch, from: S, to: m}}}
`

func modelWithVariables(t *testing.T) *model.Model {
	t.Helper()
	m, err := model.Parse("variables.mama.yaml", []byte(withVariables))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestVariablesHaveNamesValuesAndKinds(t *testing.T) {
	resolved, _ := modelWithVariables(t).Resolve(nil, nil)
	variables := resolved.Variables()
	for _, want := range []struct {
		name           string
		value          float64
		seconds, whole bool
	}{
		{"repair", 7200, true, false}, {"twice", 14400, true, false}, {"ratio", 1.0 / 12, false, false}, {"copies", 3, false, true},
		{"host.mttr", 7200, true, false}, {"S.mttf", 100, false, false}, {"e.demand", 0.5, true, false}, {"u.calls.e", 2, false, false},
		{"U.availability", 0.999, false, false}, {"U.weight", 1, false, false}, {"S.replicas", 3, false, true}, {"desk.replicas", 1, false, true},
		{"a.w.delay", 5, true, false}, {"b.w.delay", 0, true, false}, {"tasks.U.users", 5, false, true},
	} {
		i := slices.IndexFunc(variables, func(v model.Variable) bool { return v.Named(want.name) })
		if i < 0 {
			t.Errorf("there is no %s", want.name)
		} else if v := variables[i]; float32(v.Number.Value) != float32(want.value) || v.Seconds != want.seconds || v.Whole != want.whole {
			t.Errorf("%s is %+v", want.name, v)
		}
	}
}

func TestSetWritesValuesAsTheyWouldBeTyped(t *testing.T) {
	m := modelWithVariables(t)
	if err := m.Set(map[string]float64{"repair": 1, "nothing": 1}); err == nil || m.Parameters[0].Value.Text != "2h" {
		t.Fatalf("%v, and repair is %s", err, m.Parameters[0].Value.Text)
	}
	if err := m.Set(map[string]float64{"repair": 5400, "w.delay": 0.25, "S.mttf": 7200, "host.mttf": 100}); err != nil {
		t.Fatal(err)
	}
	got := []string{
		m.Parameters[0].Value.Text, m.Architectures[0].Connectors[0].Delay.Text, m.Architectures[1].Connectors[0].Delay.Text,
		m.Task("S").Failure.MTTF.Text, m.Processors[1].Failure.MTTF.Text,
	}
	if want := []string{"1.5h", "250ms", "250ms", "7200", "100s"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
