package mva

import (
	"math"
	"slices"

	"mama/model"
)

// history is the mean of what a request has done at one station so far. Each figure
// fades with the time that the request has since spent elsewhere.
type history [historySize]float64

const (
	returning     = iota // the probability that it has been here
	earlierVisits        // how often
	earlierWork          // and for how much service
	recentVisits         // the same two, with each visit weighted by α for every later one
	recentWork
	justLeft   // returning, but fading within a busy period
	sentVisits // the count and the work of the sends that it has made and that are still here
	sentWork
	isSent // the probability that it is itself such a send, which does not fade
	historySize
)

func (h *history) add(weight float64, other *history) {
	for i := range h {
		h[i] += weight * other[i]
	}
}

// effect is what some part of a request does to its history: h becomes keep × h + gain.
// Means of such maps, and one after another, are such maps again, so each node is
// summed up once, however many paths lead through it.
type effect struct{ keep, gain history }

var noEffect = effect{keep: history{1, 1, 1, 1, 1, 1, 1, 1, 1}}

func (e *effect) apply(h *history) {
	for i := range h {
		h[i] = e.keep[i]*h[i] + e.gain[i]
	}
}

// then appends another effect.
func (e *effect) then(next *effect) {
	for i := range e.keep {
		e.keep[i], e.gain[i] = next.keep[i]*e.keep[i], next.keep[i]*e.gain[i]+next.gain[i]
	}
}

// add mixes in another effect, with a probability or a mean count.
func (e *effect) add(weight float64, other *effect) {
	for i := range e.keep {
		e.keep[i] += weight * other.keep[i]
		e.gain[i] += weight * other.gain[i]
	}
}

// geometric turns a mix of effects, whose mean counts sum to count, into the effect of
// a geometric number of them. As that has no memory, the history that it leaves is
// also the mean of those with which its rounds begin.
func (e *effect) geometric(count float64) {
	for i := range e.keep {
		e.keep[i] = 1 / (1 + positive(count-e.keep[i]))
		e.gain[i] *= e.keep[i]
	}
}

// repeated returns the effect of n rounds, and the mean effect of those before a round.
// A fraction of a round is a probability.
func (e *effect) repeated(n float64) (all, before effect) {
	switch {
	case n == 1:
		return *e, noEffect
	case n < 1:
		all.add(n, e)
		all.add(1-n, &noEffect)
		return all, noEffect
	}
	first := math.Ceil(math.Floor(n) / 2)
	all, firstBefore := e.repeated(first)
	rest, restBefore := all, firstBefore
	if n != 2*first {
		rest, restBefore = e.repeated(n - first)
	}
	later := all
	later.then(&restBefore)
	before.add(first/n, &firstBefore)
	before.add(1-first/n, &later)
	all.then(&rest)
	return all, before
}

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
	s, t := &p.stations[index], &p.tracer
	if t.plan == nil {
		t.plan, t.place = p, slices.Repeat([]int{none}, len(p.nodes))
	}
	if s.upstream == nil {
		s.upstream = t.findUpstream(s)
	}
	for place, i := range s.upstream {
		t.place[i] = place
	}
	_, t.alpha = s.decay()
	t.station, t.index, t.kept, t.busyPeriod = s, index, kept, s.busyPeriod()
	t.drain = max(s.largestBurst, s.residual) / s.servers
	t.effects, t.entering = zeroed(t.effects, len(s.upstream)), zeroed(t.entering, len(s.upstream))
	for place, i := range s.upstream {
		t.effects[place] = t.meanEffect(&p.nodes[i])
	}
	for place, i := range slices.Backward(s.upstream) {
		t.followCopies(&p.nodes[i], place)
	}
	for _, i := range s.upstream {
		t.place[i] = none
	}
	s.earlierVisits, s.largestBurst = s.meanHistory()[earlierVisits], 0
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
			t.place[i], nodes = 0, append(nodes, i)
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
	kept, unserved := t.kept(t.station, time), 0.0
	if t.sends {
		unserved = outlasts(t.drain, time)
	}
	return effect{keep: history{kept, kept, kept, kept, kept, outlasts(t.busyPeriod, time), unserved, unserved, 1}}
}

// threadWait is the effect of a wait for a task upstream. What of it the station itself
// causes is no time away from it.
func (t *tracer) threadWait(v *visit) effect {
	if v.station == none {
		return noEffect
	}
	sources, pool := t.station.sources, t.stations[v.station].pool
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

// callEffect is that of a call up to its answer. A send only leaves its work here,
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
	sent.gain[sentVisits], sent.gain[sentWork] = e.gain[returning], e.gain[earlierWork]
	return sent
}

// sliceEffect is that of one slice of a step's demand.
func (t *tracer) sliceEffect(s *step) effect {
	if s.cpu == none {
		return noEffect
	}
	return t.visitEffect(&t.visits[s.cpu])
}

func (t *tracer) stepEffect(s *step) effect {
	e, slice := t.delay(s.work.Think), t.sliceEffect(s)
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
			rounds.keep[i], rounds.gain[i] = slice.keep[i]*rounds.keep[i], slice.keep[i]*rounds.gain[i]+(s.slices-1)*slice.gain[i]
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
	end, h := start, start
	whole.apply(&end)
	think, slice := t.delay(s.work.Think), t.sliceEffect(s)
	think.apply(&h)
	computesHere := s.cpu != none && t.visits[s.cpu].station == t.index && !t.away
	var atSlices history
	atSlices.add(1/s.slices, &h)
	slice.apply(&h)
	for i := s.calls.from; i < s.calls.to; i++ {
		c, atCall := &t.calls[i], end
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
		v, h := &visits[i], &t.arriving[i]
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
		waited, wait := *h, t.threadWait(v)
		wait.apply(&waited)
		t.entering[t.place[v.target]].add(t.weight*ratio(v.rate, t.nodes[v.target].rate), &waited)
	}
}
