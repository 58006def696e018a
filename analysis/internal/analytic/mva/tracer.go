package mva

import (
	"slices"

	"mama/model"
)

// tracer follows requests through the nodes upstream of one station: up the calls for
// the effect of each, and then down them for the history with which each visit comes.
type tracer struct {
	*plan
	station *station
	index   int
	alpha   float64
	kept    fading
	// The times over which the station forgets who was in service, and works off a burst of sends.
	busyPeriod, drain float64

	// away says that the node in hand runs on another copy of the station, and weight is
	// the share of the node's requests that are being followed.
	away   bool
	weight float64

	place []int // by node: its place among those upstream, or none
	// By place: the effect of a request up to its reply, and its history at the start.
	effects  []effect
	entering []history
	// By visit, for the node in hand.
	answers  []effect
	arriving []history
}

// trace finds the history of each class of a station.
func (p *plan) trace(index int, kept fading) {
	s := &p.stations[index]
	t := &p.tracer
	if t.plan == nil {
		t.plan = p
		t.place = slices.Repeat([]int{none}, len(p.nodes))
	}
	if s.upstream == nil {
		s.upstream = t.findUpstream(s)
	}
	for place, i := range s.upstream {
		t.place[i] = place
	}
	_, t.alpha = s.decay()
	t.station = s
	t.index = index
	t.kept = kept
	t.busyPeriod = s.busyPeriod()
	t.drain = max(s.largestBurst, s.residual) / s.servers
	t.effects = zeroed(t.effects, len(s.upstream))
	t.entering = zeroed(t.entering, len(s.upstream))
	for place, i := range s.upstream {
		t.effects[place] = t.meanEffect(&p.nodes[i])
	}
	for place, i := range slices.Backward(s.upstream) {
		t.followCopies(&p.nodes[i], place)
	}
	for _, i := range s.upstream {
		t.place[i] = none
	}
	s.earlierVisits = s.meanHistory()[earlierVisits]
	s.largestBurst = 0
	for k := range s.classes {
		s.largestBurst = max(s.largestBurst, s.classes[k].history[sentWork])
	}
}

// hasCopiesAway reports whether a node runs on the station, and so on some one of its several copies.
func (t *tracer) hasCopiesAway(n *node) bool {
	computesHere := func(s step) bool { return s.cpu != none && t.visits[s.cpu].station == t.index }
	return t.station.copies > 1 && slices.ContainsFunc(t.steps[n.steps.from:n.steps.to], computesHere)
}

// meanEffect is a node's effect, on whichever copy of its processor it runs.
func (t *tracer) meanEffect(n *node) effect {
	here := t.nodeEffect(n)
	if !t.hasCopiesAway(n) {
		return here
	}
	t.away = true
	away := t.nodeEffect(n)
	t.away = false
	return t.byCopy(&here, &away)
}

// byCopy mixes the effects of meeting the copy of the station that is followed, and of meeting another.
func (t *tracer) byCopy(here, away *effect) (mean effect) {
	mean.add(1/t.station.copies, here)
	mean.add(1-1/t.station.copies, away)
	return mean
}

// followCopies follows a node's requests, on whichever copy of its processor they run.
func (t *tracer) followCopies(n *node, place int) {
	t.weight = 1
	if !t.hasCopiesAway(n) {
		t.followNode(n, t.entering[place], t.effects[place])
		return
	}
	t.weight = 1 / t.station.copies
	t.followNode(n, t.entering[place], t.nodeEffect(n))
	t.away = true
	t.weight = 1 - t.weight
	t.followNode(n, t.entering[place], t.nodeEffect(n))
	t.away = false
}

func zeroed[T any](list []T, size int) []T {
	list = slices.Grow(list[:0], size)[:size]
	clear(list)
	return list
}

func (t *tracer) findUpstream(s *station) (nodes []int) {
	var add func(int)
	add = func(i int) {
		if t.place[i] == none {
			t.place[i] = 0
			nodes = append(nodes, i)
			for _, v := range t.nodes[i].callers {
				add(t.visits[v].from)
			}
		}
	}
	for k := range s.classes {
		add(s.classes[k].from)
	}
	slices.Sort(nodes)
	return nodes
}

// delay is the effect of an exponential time away, on figures that fade exponentially.
func (t *tracer) delay(time float64) effect {
	if time <= 0 {
		return noEffect
	}
	kept := t.kept(t.station, time)
	unserved := 0.0
	if t.sends {
		unserved = outlasts(t.drain, time)
	}
	return effect{keep: history{
		returning:     kept,
		earlierVisits: kept,
		earlierWork:   kept,
		recentVisits:  kept,
		recentWork:    kept,
		justLeft:      outlasts(t.busyPeriod, time),
		sentVisits:    unserved,
		sentWork:      unserved,
		isSent:        1,
	}}
}

// threadWait is the effect of a wait for a task upstream. What of it the station itself
// causes is no time away from it.
func (t *tracer) threadWait(v *visit) effect {
	if v.station == none {
		return noEffect
	}
	sources := t.station.sources
	pool := t.stations[v.station].pool
	i := slices.IndexFunc(sources, func(s source) bool { return s.pool == pool })
	if i < 0 {
		return t.delay(v.wait)
	}
	return t.delay(v.wait * (1 - sources[i].account))
}

// visitEffect is a visit's effect up to its reply.
func (t *tracer) visitEffect(v *visit) effect {
	if v.station != t.index || t.away {
		return t.effectElsewhere(v)
	}
	here := t.effectHere(v)
	if v.target == none || t.station.copies == 1 {
		return here
	}
	away := t.effectElsewhere(v)
	return t.byCopy(&here, &away)
}

func (t *tracer) effectHere(v *visit) effect {
	// A queue serves the earlier sends first. Under sharing, each ends first half the time.
	unserved := 0.0
	if t.station.order == model.Sharing {
		unserved = 0.5
	}
	return effect{
		keep: history{
			earlierVisits: 1,
			earlierWork:   1,
			recentVisits:  t.alpha,
			recentWork:    t.alpha,
			sentVisits:    unserved,
			sentWork:      unserved,
			isSent:        1,
		},
		gain: history{
			returning:     1,
			earlierVisits: 1,
			earlierWork:   v.hold.mean,
			recentVisits:  1,
			recentWork:    t.station.carried(&t.station.classes[v.class]),
			justLeft:      1,
		},
	}
}

func (t *tracer) effectElsewhere(v *visit) effect {
	if v.target == none || t.place[v.target] == none {
		return t.delay(v.wait + v.reply.mean)
	}
	e := t.threadWait(v)
	e.then(&t.effects[t.place[v.target]])
	return e
}

// callEffect is a call's effect up to its answer. A send only leaves its work here,
// which counts as one request however many visits it makes.
func (t *tracer) callEffect(c *call) effect {
	visits := t.visits[c.visits.from:c.visits.to]
	e := t.visitEffect(&visits[0])
	if len(visits) > 1 {
		t.answers = zeroed(t.answers, len(visits))
		for i := range slices.Backward(visits) {
			onward := noEffect
			for _, f := range visits[i].forwards {
				onward.add(f.probability, &t.answers[i+f.ahead])
				onward.add(-f.probability, &noEffect)
			}
			t.answers[i] = t.visitEffect(&visits[i])
			t.answers[i].then(&onward)
		}
		e = t.answers[0]
	}
	if !c.send {
		return e
	}
	sent := noEffect
	sent.gain[sentVisits] = e.gain[returning]
	sent.gain[sentWork] = e.gain[earlierWork]
	return sent
}

// sliceEffect is the effect of one slice of a step's demand.
func (t *tracer) sliceEffect(s *step) effect {
	if s.cpu == none {
		return noEffect
	}
	return t.visitEffect(&t.visits[s.cpu])
}

func (t *tracer) stepEffect(s *step) effect {
	e := t.delay(s.work.Think)
	slice := t.sliceEffect(s)
	e.then(&slice)
	if s.calls.from == s.calls.to {
		return e
	}
	var rounds effect
	for i := s.calls.from; i < s.calls.to; i++ {
		c := &t.calls[i]
		round := t.callEffect(c)
		if s.work.Deterministic {
			round.then(&slice)
			all, _ := round.repeated(c.mean)
			e.then(&all)
		} else {
			rounds.add(c.mean, &round)
		}
	}
	if !s.work.Deterministic {
		for i := range rounds.keep { // each round ends with a slice
			rounds.keep[i] = slice.keep[i] * rounds.keep[i]
			rounds.gain[i] = slice.keep[i]*rounds.gain[i] + (s.slices-1)*slice.gain[i]
		}
		rounds.geometric(s.slices - 1)
		e.then(&rounds)
	}
	return e
}

// nodeEffect takes a graph's activities one after another, each as often as it runs.
func (t *tracer) nodeEffect(n *node) effect {
	e := noEffect
	for i := n.steps.from; i < n.steps.to; i++ {
		if s := &t.steps[i]; s.blocking {
			once := t.stepEffect(s)
			all, _ := once.repeated(s.count)
			e.then(&all)
		}
	}
	return e
}

// followNode takes the node's own effect as whole.
func (t *tracer) followNode(n *node, h history, whole effect) {
	if n.steps.to == n.steps.from+1 && t.steps[n.steps.from].blocking {
		t.followStep(&t.steps[n.steps.from], h, &whole)
		return
	}
	for i := n.steps.from; i < n.steps.to; i++ {
		s := &t.steps[i]
		once := t.stepEffect(s)
		all, before := once.repeated(s.count)
		start := h
		before.apply(&start)
		t.followStep(s, start, &once)
		all.apply(&h)
	}
}

// followStep hands the history with which a step starts on to its visits.
func (t *tracer) followStep(s *step, start history, whole *effect) {
	end := start
	h := start
	whole.apply(&end)
	think := t.delay(s.work.Think)
	slice := t.sliceEffect(s)
	think.apply(&h)
	computesHere := s.cpu != none && t.visits[s.cpu].station == t.index && !t.away
	var atSlices history
	atSlices.add(1/s.slices, &h)
	slice.apply(&h)
	for i := s.calls.from; i < s.calls.to; i++ {
		c := &t.calls[i]
		atCall := end
		var answered effect
		if computesHere || s.work.Deterministic {
			answered = t.callEffect(c)
		}
		if s.work.Deterministic {
			round := answered
			round.then(&slice)
			all, before := round.repeated(c.mean)
			atCall = h
			before.apply(&atCall)
			all.apply(&h)
		}
		t.followCall(c, atCall)
		if computesHere {
			answered.apply(&atCall)
			atSlices.add(c.mean/s.slices, &atCall)
		}
	}
	if computesHere {
		t.arrive(&t.visits[s.cpu], &atSlices)
	}
}

func (t *tracer) followCall(c *call, h history) {
	visits := t.visits[c.visits.from:c.visits.to]
	if c.send && t.nodes[visits[0].from].task != none {
		h[isSent] = 1
	}
	if len(visits) == 1 {
		t.arrive(&visits[0], &h)
		return
	}
	t.arriving = zeroed(t.arriving, len(visits))
	t.arriving[0] = h
	for i := range visits {
		v := &visits[i]
		h := &t.arriving[i]
		t.arrive(v, h)
		e := t.visitEffect(v)
		e.apply(h)
		for _, f := range v.forwards {
			t.arriving[i+f.ahead].add(v.count*f.probability/visits[i+f.ahead].count, h)
		}
	}
}

// arrive gives a visit's class, and the node that it asks for, the history that it comes with.
func (t *tracer) arrive(v *visit, h *history) {
	if v.station == t.index {
		t.station.classes[v.class].history = *h
	}
	if v.target != none && t.place[v.target] != none {
		waited := *h
		wait := t.threadWait(v)
		wait.apply(&waited)
		t.entering[t.place[v.target]].add(t.weight*ratio(v.rate, t.nodes[v.target].rate), &waited)
	}
}
