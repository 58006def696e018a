package pipeline

import (
	"context"
	"math"
	"math/rand/v2"

	"mama/model"
)

// Settings say how to simulate.
type Settings struct {
	Events int
	Seed   uint64
	// SteadyInput lets expressions see a stage's long-run input, as the exact
	// method does. Otherwise they see what its feeders are sending at the moment.
	SteadyInput bool
	Progress    func(fraction float64)
}

const (
	maxCopies = 200_000 // in all, since each is simulated
	batches   = 40
	warmUp    = 4 // batches that are thrown away
)

// unit is one copy of a stage.
type unit struct {
	*tally
	id         int
	next       *unit
	slot       int     // among the feeders of next
	good, bad  sumTree // the rates at which its feeders are emitting
	state      []int
	behaviour  behaviour
	moves      []move // that its parts can make now
	totalRates float64
	sending    Stream
	changed    bool    // whether the last refresh changed sending
	since      float64 // when its time was last counted
	lastInput  float64 // NaN until the first
}

type move struct {
	part int
	*transition
	speed float64
}

type simulation struct {
	Settings
	random  *rand.Rand
	tallies []*tally // each after those that feed it
	units   []*unit
	events  sumTree // the rate of each unit's next event
	now     float64
}

// Simulate runs every copy of every stage as one Markov process, and follows
// each message from its source until it is omitted or leaves the last stage.
// Estimates come in the order of [Solver.Order].
func (s *Solver) Simulate(ctx context.Context, p *model.Pipeline, scope model.Scope, settings Settings) (*Run, error) {
	sim := &simulation{Settings: settings, random: rand.New(rand.NewPCG(settings.Seed, 0))}
	named := map[string]*tally{}
	for _, def := range s.Order(p) {
		st, err := s.compile(p, def, scope)
		if err != nil {
			return nil, err
		}
		t := newTally(st)
		if settings.SteadyInput {
			exact, err := s.Solve(ctx, p, def, scope)
			if err != nil {
				return nil, err
			}
			st.input = exact.Input
		}
		for _, feeder := range s.feeders[feedKey{p.Name, def.Name}] {
			t.feeders = append(t.feeders, named[feeder.Name])
		}
		named[def.Name] = t
		sim.tallies = append(sim.tallies, t)
	}
	if err := sim.populate(); err != nil {
		return nil, err
	}
	return sim.run(ctx)
}

// populate makes the copies, from the last stage back, and starts them, from the sources on.
func (sim *simulation) populate() error {
	for _, t := range sim.tallies {
		if t.Feeds == "" {
			if err := sim.add(t, nil, 0); err != nil {
				return err
			}
		}
	}
	sim.events = newSumTree(len(sim.units))
	for _, u := range sim.units {
		if err := sim.refresh(u); err != nil {
			return err
		}
	}
	return nil
}

func (sim *simulation) add(t *tally, next *unit, slot int) error {
	fed := 0.0
	for _, feeder := range t.feeders {
		fed += feeder.copies
	}
	if fed+float64(len(sim.units)) > maxCopies {
		return t.errorf("up to stage %s the pipeline has more than %d copies, which is the limit for a simulation; lower copies, or use the exact method",
			t.Name, maxCopies)
	}
	u := &unit{
		tally: t, next: next, slot: slot, state: make([]int, len(t.parts)),
		good: newSumTree(int(fed)), bad: newSumTree(int(fed)), lastInput: math.NaN(),
	}
	slot = 0
	for _, feeder := range t.feeders {
		for range int(feeder.copies) {
			if err := sim.add(feeder, u, slot); err != nil {
				return err
			}
			slot++
		}
	}
	t.population++
	u.id = len(sim.units)
	sim.units = append(sim.units, u)
	return nil
}

// refresh works out what a unit does in its present state, under its present input.
func (sim *simulation) refresh(u *unit) (err error) {
	s := u.stage
	s.state = u.state
	if !sim.SteadyInput {
		s.input = Stream{s.outside.Good + u.good.total(), s.outside.Bad + u.bad.total()}
	}
	if u.behaviour, err = s.behaviour(); err != nil {
		return err
	}
	u.moves = u.moves[:0]
	u.totalRates = s.outside.Rate() + u.behaviour.spurious
	for p, state := range u.state {
		for _, t := range s.parts[p].from[state] {
			speed, err := s.rate(t)
			if err != nil {
				return err
			}
			if speed > 0 {
				u.moves = append(u.moves, move{p, t, speed})
				u.totalRates += speed
				t.enabled = true
			}
		}
	}
	sim.events.set(u.id, u.totalRates)
	u.noteState()
	sending := u.behaviour.flows(s.input).Emitted()
	if u.next != nil && !sim.SteadyInput {
		u.next.good.set(u.slot, sending.Good)
		u.next.bad.set(u.slot, sending.Bad)
		u.changed = sending != u.sending
		u.sending = sending
	}
	return nil
}

func (sim *simulation) run(ctx context.Context) (*Run, error) {
	perBatch := max(sim.Events/(warmUp+batches), 1)
	var lengths []float64
	for batch := range warmUp + batches {
		// Each batch has a clock of its own, which keeps short gaps exact in a long run.
		sim.now = 0
		for event := range perBatch {
			if event%pollEvery == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if sim.events.total() == 0 {
				sim.now = max(sim.now, 1) // nothing will ever happen again
				break
			}
			if err := sim.step(); err != nil {
				return nil, err
			}
		}
		for _, u := range sim.units {
			u.noteTime(sim.now)
			u.since = 0
			u.lastInput -= sim.now
		}
		lengths = append(lengths, sim.now)
		for _, t := range sim.tallies {
			t.endBatch()
		}
		if batch == warmUp-1 {
			for _, t := range sim.tallies {
				t.reset()
			}
		}
		sim.Progress(float64(batch+1) / (warmUp + batches))
	}
	return summarize(sim.tallies, lengths[warmUp:], perBatch*batches), nil
}

func (sim *simulation) step() error {
	sim.now += sim.random.ExpFloat64() / sim.events.total()
	u := sim.units[sim.events.pick(sim.random.Float64())]
	x := sim.random.Float64() * u.totalRates
	for _, m := range u.moves {
		if x -= m.speed; x < 0 {
			return sim.fire(u, m)
		}
	}
	switch {
	case x < u.behaviour.spurious:
		u.counts[IncorrectEmission]++
		sim.deliver(u.next, false)
	case u.outside.Rate() > 0:
		sim.deliver(u, sim.random.Float64()*u.outside.Rate() >= u.outside.Bad)
	}
	return nil
}

// fire moves a part, and passes any change in what its unit sends down the pipeline.
func (sim *simulation) fire(u *unit, m move) error {
	u.noteTime(sim.now)
	u.state[m.part] = m.to
	m.fired++
	for {
		if err := sim.refresh(u); err != nil || !u.changed {
			return err
		}
		u = u.next
		u.noteTime(sim.now)
	}
}

// deliver follows one message from u on.
func (sim *simulation) deliver(u *unit, correct bool) {
	for ; u != nil; u = u.next {
		u.noteInput(sim.now, correct)
		if u.behaviour.relevance < 1 && sim.random.Float64() >= u.behaviour.relevance {
			return
		}
		outcome := u.behaviour.treat(correct, sim.random.Float64())
		u.counts[outcome]++
		if outcome == CorrectOmission || outcome == IncorrectOmission {
			return
		}
		correct = outcome == CorrectEmission
	}
}

// treat decides one message's fate, by a draw from [0, 1).
func (b behaviour) treat(correct bool, draw float64) Outcome {
	switch {
	case !correct && draw < b.catch:
		return CorrectOmission
	case !correct || draw < b.corrupt:
		return IncorrectEmission
	case draw < b.corrupt+b.omit:
		return IncorrectOmission
	}
	return CorrectEmission
}
