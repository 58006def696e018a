package draft

import (
	"fmt"
	"slices"

	"mama/model"
	"mama/model/importer/internal/catalog"
	"mama/model/importer/internal/inventory"
	"mama/model/importer/internal/sources"
	"mama/model/importer/internal/traces"
)

// Summary says what an import found, what it guessed, and what it left out. No list is nil.
type Summary struct {
	Files     []sources.File             `json:"files"`
	Workloads []Workload                 `json:"workloads"`
	Calls     []Call                     `json:"calls"`
	Unknown   []inventory.UnknownAddress `json:"unknown_addresses"`
	Traces    *traces.Counts             `json:"traces,omitempty"`
	Guesses   []Guess                    `json:"guesses"`
	// Found, LeftOut and Notes are sentences for a person.
	Found   []string `json:"found"`
	LeftOut []string `json:"left_out"`
	Notes   []string `json:"notes"`
}

// Workload is one that the input has, whether or not the model does.
type Workload struct {
	Name     string   `json:"name"`
	Replicas int      `json:"replicas"`
	TracedAs []string `json:"traced_as,omitempty"`
	// Copies are the workloads of the input that it stands for, if it stands for several.
	Copies  []string `json:"copies,omitempty"`
	InModel bool     `json:"in_model"`
	// Tasks are the model's for it.
	Tasks []string `json:"-"`
}

// Call is the calls from one workload to another, for each request that the first serves.
type Call struct {
	From string  `json:"from"`
	To   string  `json:"to"`
	Mean float64 `json:"mean"`
	// Measured is false when the mean is a guess.
	Measured bool `json:"measured"`
	// Assumed is true when the call itself is a guess.
	Assumed  bool `json:"assumed"`
	Optional bool `json:"optional"`
	InModel  bool `json:"in_model"`
}

func (d *drafter) summary(guesses []Guess) *Summary {
	s := &Summary{Files: d.Files, Calls: []Call{}, Unknown: d.unknown(), Guesses: guesses, LeftOut: d.leftOut(), Notes: d.allNotes()}
	index := map[*task]int{}
	for _, t := range d.tasks {
		if t.partOf == nil {
			index[t] = len(s.Workloads)
			s.Workloads = append(s.Workloads, Workload{Name: t.Name, Replicas: d.replicasOf(t), TracedAs: t.tracedAs, Copies: t.Members})
		}
		w := &s.Workloads[index[t.whole()]]
		w.InModel = w.InModel || t.inModel()
		if t.isReached() {
			w.Tasks = append(w.Tasks, t.name)
		}
		if t.partOf == nil || t.isReached() && !t.partOf.isReached() {
			s.Calls = append(s.Calls, d.callsOf(t)...)
		}
	}
	if d.Profile != nil {
		s.Traces = &d.Profile.Counts
	}
	s.Found = d.found(s)
	return s
}

func (d *drafter) replicasOf(t *task) int {
	if t.EveryNode {
		return d.nodeCount()
	}
	return t.Replicas
}

func (d *drafter) callsOf(t *task) []Call {
	served := 0
	for _, e := range t.entries {
		served += e.served
	}
	var calls []Call
	for _, e := range t.entries {
		for _, c := range e.calls {
			poolSize := 0
			for _, to := range c.to {
				poolSize += d.replicasOf(to.task)
			}
			for _, to := range slices.Concat(c.to, c.backups) {
				if to.task == t {
					continue
				}
				callee := to.task.whole().Name
				at := slices.IndexFunc(calls, func(other Call) bool { return other.To == callee })
				if at < 0 {
					at = len(calls)
					calls = append(calls, Call{From: t.whole().Name, To: callee, Measured: c.count > 0, Assumed: c.isAssumed, Optional: c.need == optional || c.need == telemetry})
				}
				share := 1.0
				switch {
				case !slices.Contains(c.to, to):
					share = 0
				case len(c.to) > 1:
					share = float64(d.replicasOf(to.task)) / float64(max(poolSize, 1))
				}
				if c.count > 0 {
					calls[at].Mean += share * float64(c.count)
				} else {
					calls[at].Mean += share * c.mean()
				}
				calls[at].InModel = calls[at].InModel || c.inModel() && to.task.Idle == ""
			}
		}
	}
	for i := range calls {
		if calls[i].Measured {
			calls[i].Mean /= float64(served)
		}
	}
	return calls
}

// origin names the kinds of file that were read.
func (d *drafter) origin() string {
	var formats []string
	for _, f := range d.Files {
		if !slices.Contains(formats, f.Format) {
			formats = append(formats, f.Format)
		}
	}
	return inventory.List(formats)
}

func (d *drafter) found(s *Summary) []string {
	var fronts, merged []string
	var modelled, calls, measured int
	for _, w := range s.Workloads {
		if w.InModel {
			modelled++
		}
		if len(w.Copies) > 0 {
			merged = append(merged, fmt.Sprintf("%s (%s)", w.Name, inventory.List(w.Copies)))
		}
	}
	for _, c := range s.Calls {
		if c.InModel {
			calls++
			if c.Measured {
				measured++
			}
		}
	}
	for _, g := range d.groups {
		for _, c := range g.requests.calls {
			for _, e := range c.to {
				if c.need != never && !slices.Contains(fronts, e.task.Name) {
					fronts = append(fronts, e.task.Name)
				}
			}
		}
	}
	found := []string{
		fmt.Sprintf("%s, in %s.", d.origin(), inventory.Count(len(d.Files), "file")),
		fmt.Sprintf("%s, of which the model has %d, with %s between them.", inventory.Count(len(s.Workloads), "workload"), modelled, inventory.Count(calls, "call")),
		fmt.Sprintf("Requests come in at %s.", inventory.List(fronts)),
	}
	if d.Profile != nil && s.Traces.Spans > 0 {
		found = append(found, fmt.Sprintf("%s in %s, which measure %d of the calls.", inventory.Count(s.Traces.Spans, "span"), inventory.Count(s.Traces.Traces, "trace"), measured))
	}
	if len(merged) > 0 {
		found = append(found, fmt.Sprintf("Taken as copies of one workload: %s.", inventory.List(merged)))
	}
	return found
}

// whyLeftOut gives the reason that a task is not in the model.
func (d *drafter) whyLeftOut(t *task) string {
	switch {
	case t.Idle != "":
		return t.Idle
	case t.Role == catalog.LoadGenerator:
		return "Load generators, for which the model's users stand"
	case isTool(t.Role), t.Role == catalog.Controller:
		return "For telemetry, operators or the platform, and reached by no request"
	case d.Profile != nil:
		return "Reached by no traced request"
	case d.listens(t):
		return "Servers that share no namespace or network with an entry point"
	}
	return "With no port, and no tie to what serves requests"
}

func (d *drafter) leftOut() []string {
	inPart := map[*task]bool{}
	for _, t := range d.tasks {
		inPart[t.whole()] = inPart[t.whole()] || t.isReached()
	}
	var reasons []string
	names := map[string][]string{}
	for _, t := range d.tasks {
		if !t.inModel() && t.partOf == nil && !inPart[t] {
			reason := d.whyLeftOut(t)
			if names[reason] == nil {
				reasons = append(reasons, reason)
			}
			names[reason] = append(names[reason], t.Name)
		}
	}
	sentences := []string{}
	for _, reason := range reasons {
		sentences = append(sentences, fmt.Sprintf("%s: %s.", reason, inventory.LongList(names[reason])))
	}
	var cut, listed []string
	for _, c := range d.allCalls() {
		switch name := c.from.label() + " to " + c.to[0].label(); {
		case !c.isCut:
		case c.isFromCommonList():
			listed = append(listed, name)
		case c.count > 0:
			cut = append(cut, fmt.Sprintf("%s (%s)", name, inventory.Count(c.count, "call")))
		default:
			cut = append(cut, name)
		}
	}
	var unknown []string
	for _, u := range d.unknown() {
		unknown = append(unknown, fmt.Sprintf("%s (from %s)", u.Host, u.Workload))
	}
	for _, list := range []struct {
		heading string
		items   []string
	}{
		{"Calls that would close a cycle", cut},
		{"Calls between workloads that load the same list of addresses, which does not say who calls whom", listed},
		{"Calls that the manifests suggest and no trace shows", d.untraced},
		{"Addresses that name no workload in the input", unknown},
	} {
		if len(list.items) > 0 {
			sentences = append(sentences, fmt.Sprintf("%s: %s.", list.heading, inventory.LongList(list.items)))
		}
	}
	return sentences
}

func (e *entry) label() string {
	if len(e.task.entries) > 1 && e.operation != "" {
		return e.task.Name + " (" + e.operation + ")"
	}
	return e.task.Name
}

func (d *drafter) unknown() []inventory.UnknownAddress {
	if d.Deployment == nil {
		return []inventory.UnknownAddress{}
	}
	return append([]inventory.UnknownAddress{}, d.Deployment.Unknown...)
}

func (d *drafter) allNotes() []string {
	assumed := map[*task]bool{}
	isWorker := map[*task]bool{}
	for _, c := range d.allCalls() {
		for _, to := range c.to {
			if c.isAssumed && c.inModel() {
				isWorker[to.task] = c.need == background && !to.task.Role.IsStore()
				assumed[to.task] = !isWorker[to.task]
			}
		}
	}
	noteNames := func(format string, wanted func(*task) bool) {
		var names []string
		for _, t := range d.tasks {
			if wanted(t) {
				names = append(names, t.Name)
			}
		}
		if len(names) > 0 {
			d.note(format, inventory.List(names))
		}
	}
	noteNames("The input does not say who calls %s, so each is kept by an assumed call. Traces would tell.", func(t *task) bool { return assumed[t] })
	noteNames("Taken to work in the background, where no request waits for them: %s.", func(t *task) bool { return isWorker[t] })
	noteNames("Nothing restarts %s, so each crash waits for a person.", func(t *task) bool { return t.isReached() && t.isDeployed && !t.Health.Restarts })
	noteNames("Nothing in the input promotes a standby of %s, so a person has to.", func(t *task) bool {
		return t.isReached() && t.hasCopiesInDoubt() && t.copies == catalog.Standby && t.watcher == catalog.Person
	})
	if d.Deployment != nil {
		noteNames("In the traces and not in the manifests, so placed beside the rest by guess: %s.", func(t *task) bool { return t.inModel() && !t.isDeployed })
		d.notes = append(d.notes, d.Deployment.Notes...)
	}
	if d.Profile != nil {
		d.noteSpans(d.Profile.Counts)
		d.notes = append(d.notes, d.Profile.Notes...)
	}
	return append(append([]string{}, d.notes...), d.Notes...)
}

func (d *drafter) noteSpans(c traces.Counts) {
	for _, kind := range []struct {
		count        int
		noun, format string
	}{
		{c.Repeated, "span", "%s repeated another, and counted once."},
		{c.NoDuration, "span", "%s had no start or duration, and counted as calls but not towards demands."},
		{c.NoParent, "span", "%s had a parent that is not in the input."},
		{c.SharedID, "span", "%s shared an id with another, as the two sides of a call do in Zipkin."},
		{c.Skewed, "span", "%s lay outside the caller's span, as with a skewed clock; the caller's clock was used."},
		{c.NoCallee, "client span", "%s named no callee, and counted as the caller's own time."},
		{c.Probes, "trace", "%s came from health checks or scrapes, and did not count."},
		{c.Parallel, "request", "%s made calls in parallel. The model makes them in turn, so its response times are longer."},
	} {
		if kind.count > 0 {
			d.note(kind.format, inventory.Count(kind.count, kind.noun))
		}
	}
}

// WorkloadsOf names the workloads that have any of some tasks of the model.
func (s *Summary) WorkloadsOf(parts []model.Ref) []string {
	isListed := map[string]bool{}
	for _, part := range parts {
		isListed[part.Name] = part.Kind == model.KindTask
	}
	names := []string{}
	for _, w := range s.Workloads {
		if slices.ContainsFunc(w.Tasks, func(task string) bool { return isListed[task] }) {
			names = append(names, w.Name)
		}
	}
	return names
}

// Section is some sentences under a heading.
type Section struct {
	Heading   string
	Sentences []string
}

// Sections gives the sentences to show, besides the guesses. None is empty.
func (s *Summary) Sections() []Section {
	all := []Section{{"Found", s.Found}, {"Left out", s.LeftOut}, {"Notes", s.Notes}}
	return slices.DeleteFunc(all, func(section Section) bool { return len(section.Sentences) == 0 })
}
