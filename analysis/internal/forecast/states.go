package forecast

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

// stateKey is the exclusive or of the random keys of the parts that are down (Zobrist, 1970).
type stateKey uint64

// badShares gives each group's bad share in a settled state: 1 while it is unserved or slow.
type badShares []float64

// transition is one part's going down in a state.
type transition struct {
	from stateKey
	part int
}

// catalogue is what all cores know of a system's states. A history keeps coming back to the same
// few, so each is evaluated once.
type catalogue struct {
	sys      *system.System
	networks *queueing.Cache
	keys     []stateKey
	// timed lists the parts that fail and are repaired, with the running sum of their failure rates.
	timed           []int
	cumulativeRates []float64

	mu          sync.Mutex
	states      map[stateKey]badShares
	transitions map[transition][]requests.Failover
	// work grows by workPerState for each entry of those tables.
	work         atomic.Int64
	workPerState float64
}

func newCatalogue(sys *system.System, networks *queueing.Cache) *catalogue {
	// A state costs about a unit for each part, several for each choice, and some to file it.
	const workPerChoice, workToFile = 8, 512
	c := &catalogue{
		sys: sys, networks: networks, timed: sys.Timed(),
		states: map[stateKey]badShares{}, transitions: map[transition][]requests.Failover{},
		workPerState: float64(len(sys.Parts) + workPerChoice*len(sys.Choices) + workToFile),
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range sys.Parts {
		c.keys = append(c.keys, stateKey(random.Uint64()))
	}
	var rate float64
	for _, part := range c.timed {
		rate += sys.Parts[part].Rate()
		c.cumulativeRates = append(c.cumulativeRates, rate)
	}
	return c
}

// failureRate is the rate of all parts together, while they are up.
func (c *catalogue) failureRate() float64 {
	if len(c.timed) == 0 {
		return 0
	}
	return c.cumulativeRates[len(c.timed)-1]
}

// eventRate adds the planned stops to that.
func (c *catalogue) eventRate() float64 {
	rate := c.failureRate()
	for _, stop := range c.sys.Stops {
		rate += c.sys.Parts[stop].Rate()
	}
	return rate
}

// novelty is about the share of failures that lead to a state not met before.
func (c *catalogue) novelty() float64 {
	const fewParts = 16 // all of whose states are soon met
	if len(c.timed) <= fewParts {
		return 0
	}
	var meanDown float64
	for _, part := range c.timed {
		meanDown += c.sys.Parts[part].Failure
	}
	return -math.Expm1(-meanDown)
}

// lookUp looks in a core's own table, which needs no lock, and then in the shared one. It counts what is new to that.
func lookUp[K comparable, V badShares | []requests.Failover](c *catalogue, own, shared map[K]V, key K, find func() (V, error)) (V, error) {
	if value, found := own[key]; found {
		return value, nil
	}
	c.mu.Lock()
	value, found := shared[key]
	c.mu.Unlock()
	if !found {
		var err error
		if value, err = find(); err != nil {
			return nil, err
		}
		c.mu.Lock()
		if _, found := shared[key]; !found {
			shared[key] = value
			c.work.Add(int64(c.workPerState))
		}
		c.mu.Unlock()
	}
	own[key] = value
	return value, nil
}

// evaluator works out states and failures for one core.
type evaluator struct {
	*catalogue
	scene   *rules.Scene
	tracker *requests.Tracker
	// solver is nil where nothing can be slow.
	solver         *queueing.Solver
	ownStates      map[stateKey]badShares
	ownTransitions map[transition][]requests.Failover
}

func newEvaluator(c *catalogue) *evaluator {
	scene := rules.SceneFor(c.sys)
	e := &evaluator{
		catalogue: c, scene: scene, tracker: requests.NewTracker(scene),
		ownStates: map[stateKey]badShares{}, ownTransitions: map[transition][]requests.Failover{},
	}
	if c.networks != nil {
		limited := slices.ContainsFunc(c.sys.Groups, func(g system.Group) bool { return g.Objective.Response.Given() })
		if solver := queueing.NewSolver(c.sys, c.networks); limited || solver.CanOverload() {
			e.solver = solver
		}
	}
	return e
}

// moment is the parts that are down, with perhaps one planned stop.
type moment struct {
	key  stateKey
	down []int
	stop int
}

func (e *evaluator) during(m moment, stop int) moment {
	return moment{key: m.key ^ e.keys[stop], down: m.down, stop: stop}
}

func (m moment) parts() []int {
	if m.stop == system.None {
		return m.down
	}
	return append(slices.Clip(m.down), m.stop)
}

func (e *evaluator) badShares(ctx context.Context, m moment) (badShares, error) {
	return lookUp(e.catalogue, e.ownStates, e.states, m.key, func() (badShares, error) {
		bad := make(badShares, len(e.sys.Groups))
		shares := make([]requests.Share, len(bad))
		var config system.Configuration
		e.scene.Play([][]int{m.parts()}, func(states []rules.State) {
			e.tracker.Settled(states[0], shares)
			for g := range bad {
				bad[g] = 1
				if states[0].Served(g) {
					bad[g] = shares[g].Failing
				}
			}
			if e.solver != nil {
				config = states[0].Configuration()
			}
		})
		if e.solver == nil {
			return bad, nil
		}
		outcomes, err := e.solver.Solve(ctx, config)
		if err != nil {
			return nil, err
		}
		for _, served := range outcomes[0] {
			if slow, _ := served.Slowness(); slow {
				bad[served.Group] = 1
			}
		}
		return bad, nil
	})
}

func (e *evaluator) failovers(m moment, part int) []requests.Failover {
	failovers, _ := lookUp(e.catalogue, e.ownTransitions, e.transitions, transition{m.key, part}, func() (found []requests.Failover, _ error) {
		e.scene.Play([][]int{m.parts(), {part}}, func(states []rules.State) { found = e.tracker.Failovers(states[0], states[1], []int{part}) })
		return found, nil
	})
	return failovers
}
