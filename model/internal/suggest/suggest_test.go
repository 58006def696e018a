package suggest

import "testing"

func TestNearestFindsSlipsAndNotStrangers(t *testing.T) {
	names := []string{"web", "Database", "database2", "q"}
	for typed, want := range map[string]string{"wbe": "web", "DATABASE": "Database", "databse": "Database", "cache": "", "x": ""} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("%s gave %q, want %q", typed, got, want)
		}
	}
}

func TestASuggesterStopsLookingInAFileFullOfSlips(t *testing.T) {
	var s Suggester
	looked := 0
	names := func() []string {
		looked++
		return []string{"web"}
	}
	first := s.Unknown("task", "wbe", names, "define it")
	var last string
	for range 1000 {
		last = s.Unknown("task", "wbe", names, "define it")
	}
	if first != `unknown task "wbe"; did you mean "web"?` || last != `unknown task "wbe"; define it` || looked > 100 {
		t.Errorf("it said %s, then %s, and looked %d times", first, last, looked)
	}
}
