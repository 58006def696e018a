package schema_test

import (
	"math"
	"testing"

	"mama/model"
	"mama/model/internal/sample"
)

func TestTrafficSaysWhichCallsARequestNeeds(t *testing.T) {
	m, problems := sample.Parse(t, sample.Traffic).Resolve(nil, nil)
	sample.Must(t, problems.Err())
	for _, c := range []struct {
		entry, target string
		dependence    model.Dependence
		awaited, made float64
	}{
		{"go", "flow", model.Required, 1, 1},
		{"page", "a", model.Required, 3, 1},
		{"page", "b", model.Occasional, 0.02, 0.02},
		{"page", "c", model.NeverCalled, 0, 0},
		{"page", "d", model.Background, 0, 0},
		{"page", "e", model.Background, 0, 0},
		{"page", "f", model.Occasional, 0.5, 0.5},
		{"flow", "a", model.Required, 1.7, 1},
		{"flow", "b", model.Occasional, 0.35, 0.35},
		{"flow", "c", model.Occasional, 0.4, 0.1},
		{"flow", "d", model.Background, 0, 0},
		{"flow", "e", model.Background, 0, 0},
	} {
		task, entry := m.Entry(c.entry)
		var got model.Traffic
		for _, traffic := range task.Traffic(entry) {
			if traffic.Target == c.target {
				got = traffic
			}
		}
		if got.Dependence("", false) != c.dependence || math.Abs(got.Awaited-c.awaited)+math.Abs(got.Made-c.made) > 1e-12 {
			t.Errorf("%+v is %s, want %+v", got, got.Dependence("", false), c)
		}
		if got.Dependence(model.PaperRules, false) != model.Required {
			t.Errorf("the paper's rules do not require %+v", got)
		}
	}
}

func TestRequestKeysAreRead(t *testing.T) {
	m, problems := sample.Parse(t, sample.Fixture(t, "requests.mama.yaml")).Resolve(nil, nil)
	sample.Must(t, problems.Err())
	if m.Service("spare").Retries.Times.Value != 1 || m.Service("site").Retries != (model.Retries{model.Number{"2", 2}, true}) || !m.Task("Web").Hang.Timed() {
		t.Errorf("the services are read as %+v", m.Services)
	}
	if port := m.Architectures[0].Connectors[1]; !port.BlindToHangs() || !math.IsInf(port.Hang.Value, 1) {
		t.Errorf("the blind watch is read as %+v", port)
	}
}
