package explain

import (
	"slices"
	"strings"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/model"
)

const checked = `mama: 1
processors: {p: {scheduling: inf}}
tasks:
  Proxy: {processor: p, users: 1, think: 1, entries: {u: {calls: {site: 1}}}}
  Web: {processor: p, replicas: 4, failure: 0.01, hang: 0.01, entries: {page: {}}}
services: {site: {pool: [page], retries: 1, switchover: 2s}}
architectures:
  a:
    agents: {probe: {processor: p, failure: 0.01}}
    connectors:
      check: {type: alive-watch, from: Web, to: probe, delay: 1s, hang: 9s}
      tell: {type: notify, from: probe, to: Proxy}`

// tell plays some failures in turn, and hands over the story with the state before the last.
func tell(t *testing.T, names []string, look func(s *Story, before rules.State, failed []int)) {
	t.Helper()
	m, err := model.Parse("checked", []byte(checked))
	if err != nil {
		t.Fatal(err)
	}
	sys := modeltest.Index(t, m, "")
	steps := [][]int{nil}
	for _, name := range names {
		steps = append(steps, sys.Copies(name))
	}
	scene := rules.SceneFor(sys)
	scene.Play(steps, func(states []rules.State) {
		last := len(names)
		look(New(states[last], slices.Concat(steps...), requests.NewTracker(scene)), states[last-1], steps[last])
	})
}

func TestAHangsTimelineWaitsForItsOwnDelay(t *testing.T) {
	tell(t, []string{"Web.2:hang"}, func(s *Story, before rules.State, failed []int) {
		events, _ := s.Timeline(before, failed)
		for i := range events {
			events[i].Part = 0
		}
		want := []Event{{At: 0, Text: "Web.2 hangs"}, {At: 9, Text: "probe notices that Web.2 hangs"}, {At: 9, Text: "Proxy hears that Web.2 hangs"}, {At: 11, Text: "Proxy stops calling page.2"}}
		if !slices.Equal(events, want) {
			t.Errorf("got %v, want %v", events, want)
		}
	})
}

func TestAStaleMemberIsLaidToWhatCutTheNews(t *testing.T) {
	tell(t, []string{"probe", "Web.2:hang"}, func(s *Story, _ rules.State, _ []int) {
		const want = "A quarter of the requests from Proxy fail, since nobody tells Proxy that Web.2 hangs: its only path needs probe."
		if cause, reason := s.Loss(0, 0.25); cause != StaleMember || !strings.HasPrefix(reason, want) {
			t.Errorf("%s: %s", cause, reason)
		}
	})
}

func TestDeparturesCountCopies(t *testing.T) {
	tell(t, []string{"Web.1", "Web.3"}, func(s *Story, _ rules.State, _ []int) {
		if got := Departures(s.sys)(s.State.Configuration()); got != "two of Web's 4 copies down" {
			t.Errorf("got %q", got)
		}
	})
}
