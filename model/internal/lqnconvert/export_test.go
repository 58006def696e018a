package lqnconvert_test

import (
	"strings"
	"testing"

	"mama/model/internal/sample"
)

// Each of these was refused by lqns or lqsim 5.32, or solved as another network, until it was written so.
func TestWrittenFilesSuitBothOfLQNSsSolvers(t *testing.T) {
	graph := func(activities string) string {
		return "Web: {processor: cpu, entries: {page: {start: aa}}, activities: {" + activities + "}}"
	}
	const store = ", Store: {processor: cpu, entries: {read: {demand: 1}}}"
	for name, c := range map[string]struct {
		cpu, tasks string
		lines      []string
	}{
		"a quantum below the least slice": {"scheduling: ps, speed: 2", "Web: {processor: cpu, entries: {page: {demand: 0.006, calls: {read: 3}}}}" + store,
			[]string{"p cpu s 1e-05 R 2"}},
		"a task that calls itself": {"", "Web: {processor: cpu, threads: 4, entries: {page: {demand: 1, calls: {part: 1}}, part: {demand: 1}}}",
			[]string{"#pragma cycles=yes"}},
		"sends": {"", "Web: {processor: cpu, entries: {page: {demand: 1, sends: {read: 1}}}}" + store,
			[]string{"#pragma reschedule-on-async-send=yes", "#pragma stop-on-message-loss=no"}},
		"an infinite processor's speed": {"scheduling: inf, speed: 4", "Web: {processor: cpu, entries: {page: {demand: 2}}}", []string{"p cpu i\n", "s page 0.5 -1"}},
		"negative priorities": {"scheduling: priority", "Web: {processor: cpu, priority: -2, entries: {page: {demand: 1, calls: {read: 1}}}}" + store,
			[]string{"page -1 cpu 0", "read -1 cpu 2"}},
		"nearly whole calls": {"", "Web: {processor: cpu, entries: {page: {demand: 1, deterministic: true, calls: {read: 1.99999}}}}" + store,
			[]string{"y page read 2 -1"}},
		"a task with no demand": {"", "Web: {processor: cpu, entries: {page: {forwards: {read: 1}}}}" + store,
			[]string{"page -1 no_cpu", "s page 1e-06 -1"}},
		"an early reply":    {"", "Web: {processor: cpu, entries: {page: {phase2: {demand: 1}}}}", []string{"y page nothing 1 0 -1", "nothing -1 no_cpu"}},
		"an empty activity": {"", graph("aa: {next: bb}, bb: {demand: 1}"), []string{"Z aa 1e-06"}},
		"a branch that skips": {"", graph("aa: {demand: 1, choose: {hit: 0.75, miss: 0.25}}, miss: {demand: 3, next: hit}, hit: {demand: 1}"),
			[]string{"aa -> (0.75) hit + (0.25) miss", "miss -> hit_2", "hit[page]", "hit_2[page]"}},
		"rounded and idle branches": {"", graph("aa: {demand: 1, choose: {bb: 0.4999, cc: 0.4999, dd: 0}}, bb: {demand: 1}, cc: {demand: 1}, dd: {}"),
			[]string{"aa -> (0.5) bb + (0.5) cc;"}},
		"a loop with nothing after it": {"", graph("aa: {demand: 1, replies: [page], loop: {bb: 2}}, bb: {demand: 1}"), []string{"-> 2 * bb, done"}},
		"a fork in a loop": {"", graph("aa: {loop: {bb: 2}}, bb: {demand: 1, fork: [cc, dd]}, cc: {demand: 1}, dd: {demand: 1}"),
			[]string{"y aa bb_pass 2", "t Web_loop i bb_pass -1 cpu", "cc & dd -> join", "join[bb_pass]"}},
		"a forward that nobody waits for": {"", "Web: {processor: cpu, entries: {page: {demand: 1}, note: {arrivals: 1, demand: 1, forwards: {read: 0.25}}}}" + store,
			[]string{"note_ph1 -> (0.25) to_read + (0.75) keep", "f to_read 1", "z to_read read 1"}},
	} {
		m, problems := sample.Parse(t, "mama: 1\nprocessors: {desk: {scheduling: inf}, cpu: {"+c.cpu+"}}\n"+
			"tasks: {Users: {processor: desk, users: 1, think: 1, entries: {go: {calls: {page: 1}}}}, "+c.tasks+"}").Resolve(nil, nil)
		sample.Must(t, problems.Err())
		text, err := m.MarshalLQN()
		sample.Must(t, err)
		for _, line := range c.lines {
			if !strings.Contains(string(text), line) {
				t.Errorf("%s: no %q in\n%s", name, line, text)
			}
		}
		if said := sample.EveryProblem(string(text)); said != "" {
			t.Errorf("%s: %s", name, said)
		}
	}
}
