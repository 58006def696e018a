package draft

import (
	"slices"

	"mama/model/importer/internal/catalog"
)

// questions writes one for each choice that the input did not make.
func (w *writer) questions(t *text) {
	asked := map[string]bool{}
	ask := func(topic, about, from string) {
		keys := []pair{{"ask", topic}, {"about", quoted(about)}}
		if from != "" {
			keys = append(keys, pair{"from", quoted(from)})
		}
		if line := inBraces(keys...); !asked[line] {
			asked[line] = true
			t.line(2, "- %s", line)
		}
	}
	for _, g := range w.groups {
		for _, c := range g.requests.neededCalls() {
			ask("entry", w.destination(c), "")
		}
	}
	callTo := map[*entry]*call{}
	for _, c := range w.allCalls() {
		if c.inModel() && callTo[c.to[0]] == nil {
			callTo[c.to[0]] = c
		}
	}
	for _, task := range w.otherDoors {
		if e := task.mainEntry(); callTo[e] != nil && !w.isDoor(e) {
			ask("entry", w.destination(callTo[e]), "")
		}
	}
	awaited := w.awaited()
	for _, e := range w.order {
		for _, c := range e.calls {
			isWorkersCall := c.isAssumed && c.callee().inBackground
			if !c.inModel() || c.count > 0 || c.isGiven || c.need == telemetry || !awaited[e] || isWorkersCall || c.isOnlyRoute() {
				continue
			}
			if c.isAssumed {
				ask("caller", w.destination(c), e.name)
			}
			ask("need", w.destination(c), e.name)
		}
	}
	for _, s := range w.services {
		if s.of != nil {
			ask("copies", s.name, "")
		}
	}
}

func (w *writer) isDoor(e *entry) bool {
	return slices.ContainsFunc(w.groups, func(g *group) bool {
		return slices.ContainsFunc(g.requests.calls, func(c *call) bool { return slices.Contains(c.to, e) })
	})
}

// isOnlyRoute reports whether a proxy's configuration leaves it nowhere else to send a request.
func (c *call) isOnlyRoute() bool {
	return c.from.task.Role == catalog.Proxy && c.from.task.Configured && c.among == 1
}

// awaited gives the entries that a request waits for, or would if a question were answered so. What a worker needs moves no downtime.
func (w *writer) awaited() map[*entry]bool {
	found := map[*entry]bool{}
	var visit func(e *entry)
	visit = func(e *entry) {
		found[e] = true
		for _, c := range e.calls {
			for _, to := range c.callees() {
				if c.inModel() && c.need != background && !found[to] {
					visit(to)
				}
			}
		}
	}
	for _, g := range w.groups {
		visit(g.requests)
	}
	return found
}

// draft writes what is not settled. It comes last, since any part may add a guess.
func (w *writer) draft(t, questions *text) {
	t.line(0, "\ndraft: # The model is a draft until these are settled. To accept one as it stands, delete its line.")
	t.line(1, "guesses: # another value under parameters settles one too")
	for _, g := range w.guesses() {
		t.line(2, "%s: %s", g.Name, g.Value)
	}
	if questions.Len() > 0 {
		t.line(1, "questions: # mama questions FILE ranks and answers them")
		t.WriteString(questions.String())
	}
}
