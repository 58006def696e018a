package survey

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"mama/analysis/internal/minpath"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/strata"
	"mama/analysis/internal/system"
)

const (
	// Up to exactParts that can fail, what a walk leaves out is lost in rounding.
	exactParts     = 16
	exactPrecision = 1e-11
	// Beyond, it goes on to walkPrecision, or for walkWork. That counts the nodes and members of each state that it looks at.
	walkPrecision = 0.004
	walkWork      = 1 << 21
	// roughPrecision and roughWork are for [Options.Rough].
	roughPrecision = 0.02
	roughWork      = 1 << 19
	// negligible is a share of time, or a rate a second, that a group need not be told from 0.
	negligible = 1e-14
	firstRound = 8
)

// losses is some shares of all requests, and failovers a second.
type losses struct{ unserved, partial, switching, failovers float64 }

// walker goes through the likeliest states until the rest could add next to nothing.
type walker struct {
	Survey
	crew      crew
	states    *strata.Likeliest
	precision float64
	// movers lists the parts whose going down can cost time or, for a stop, be an outage.
	movers []int
	// sums holds each group's losses over the walked states, and no state's exceed the ceiling.
	sums    []losses
	ceiling losses
	// switchers and sharers are the groups that can have failovers, and that can lose a settled share.
	switchers, sharers []int
	// known finds the terms of an earlier walk by their states. Their steps hold only with sameDelays.
	known      map[string]*Term
	sameDelays bool
}

func walk(ctx context.Context, sys *system.System, opts Options) (*Survey, error) {
	w := newWalker(sys)
	if len(w.movers)+len(w.sharers) == 0 { // no request fails while its group is served
		w.Precise = true
		return &w.Survey, nil
	}
	w.recall(opts.Like)
	work := math.MaxInt
	switch {
	case opts.Rough:
		w.precision = roughPrecision
		work = roughWork
	case w.states.Uncertain() > exactParts:
		w.precision = walkPrecision
		work = walkWork
	}
	for {
		follows := !w.knowsFailovers() || !w.knowsStops()
		if w.Precise = !follows && w.knowsShares() || w.states.Done(); w.Precise && w.Calm != nil {
			break
		}
		perState := 1 + sys.Nodes() + sys.Routes
		if follows {
			perState *= 1 + len(w.movers)
		}
		round := min(max(firstRound, len(w.Terms)/4), work/perState)
		switch {
		case w.Calm == nil:
			round = 1
		case len(w.Terms) == 1 && w.isHopeless(work/perState):
			return &w.Survey, nil
		case round <= 0:
			return &w.Survey, w.drawRest(ctx, opts, follows)
		}
		work -= round * perState
		if err := w.walkOn(ctx, round, follows); err != nil {
			return nil, err
		}
		opts.Progress(min(math.Log(w.states.Rest())/math.Log(w.precision/100), 1))
	}
	w.nameSuspects()
	w.rest = w.states.Rest()
	return &w.Survey, nil
}

func newWalker(sys *system.System) *walker {
	w := &walker{
		Survey:    Survey{sys: sys},
		crew:      crew{sys: sys},
		states:    strata.NewLikeliest(sys.Failures()),
		precision: exactPrecision,
		sums:      make([]losses, len(sys.Groups)),
	}
	longest := minpath.LongestDelay(sys) + longestSwitchover(sys)
	if longest > 0 {
		w.movers = slices.DeleteFunc(sys.Timed(), requests.Harmless(sys))
	}
	w.movers = append(w.movers, sys.Stops...)
	for _, part := range w.movers {
		p := &sys.Parts[part]
		w.ceiling.switching += p.Rate() * min(longest, max(p.MTTR, p.Takes))
		w.ceiling.failovers += p.Rate()
	}
	for g := range sys.Groups {
		if w.ceiling.switching > 0 && canSwitch(sys, g) {
			w.switchers = append(w.switchers, g)
		}
		if requests.CanFailInPart(sys, g) {
			w.sharers = append(w.sharers, g)
		}
	}
	return w
}

func longestSwitchover(sys *system.System) (longest float64) {
	for i := range sys.Choices {
		longest = max(longest, sys.Choices[i].Switchover)
	}
	return longest
}

func canSwitch(sys *system.System, group int) (can bool) {
	sys.WalkCalls(sys.Roots([]int{group}), func(c int) []system.Node {
		can = can || len(sys.Choices[c].Members) > 1 || !sys.Choices[c].Pool
		return sys.EveryMember(c)
	}, func(e int) []system.Node { return sys.Entries[e].Awaited })
	return can
}

// knowsFailovers reports whether the states not yet walked can add no more than the precision to any group's.
func (w *walker) knowsFailovers() bool {
	return !slices.ContainsFunc(w.switchers, func(g int) bool {
		return !w.settles(w.ceiling.switching, w.sums[g].switching) || !w.settles(w.ceiling.failovers, w.sums[g].failovers)
	})
}

// knowsStops is for the outages that planned stops cause. They are counted beside how often stops come.
func (w *walker) knowsStops() bool {
	// rareOutage is the least share of stops that are outages which is known to the full precision.
	const rareOutage = 1e-4
	return len(w.sys.Stops) == 0 || w.settles(1, rareOutage)
}

func (w *walker) knowsShares() bool {
	return !slices.ContainsFunc(w.sharers, func(g int) bool {
		sum := w.sums[g]
		if w.precision == exactPrecision {
			return !w.settles(1, sum.partial)
		}
		return !w.settles(1, sum.unserved+sum.partial+sum.switching)
	})
}

func (w *walker) settles(ceiling, sum float64) bool {
	return w.states.Rest()*ceiling <= w.precision*max(sum, negligible)
}

// isHopeless judges, from the first state, whether so many more could settle the failovers.
func (w *walker) isHopeless(affordable int) bool {
	// luck allows for the walk's taking the likeliest states first, where this takes the fewest failures.
	const luck = 4
	if w.precision == exactPrecision {
		return false
	}
	rest := strata.New(w.sys.Failures(), luck*affordable).Tail
	return slices.ContainsFunc(w.switchers, func(g int) bool {
		return w.sums[g].switching > 0 && rest*w.ceiling.switching > w.precision*w.sums[g].switching
	})
}

// drawRest samples the states that are left, once walking on would take too long. Where they
// matter little, a few draws show so, although no bound could.
func (w *walker) drawRest(ctx context.Context, opts Options, follows bool) error {
	const draws, drawsThatFollow = 1024, 64
	w.Draws = draws
	if follows || opts.Rough {
		w.Draws = drawsThatFollow
	}
	first := len(w.Terms)
	downs := w.states.Draw(rand.New(rand.NewPCG(opts.Seed, 0)), w.Draws)
	for range downs {
		w.Terms = append(w.Terms, Term{Sights: []Weighted[*Sight]{{Weight: w.states.Rest()}}, Drawn: true})
	}
	if err := w.crew.each(ctx, len(downs), func(o *observer, i int) { w.visit(o, &w.Terms[first+i], downs[i], follows) }); err != nil {
		return err
	}
	if follows {
		w.leftOut = 0
	}
	w.nameSuspects()
	w.Precise = opts.Rough || w.imprecision() <= 1
	return nil
}

// walkOn walks through more states, and follows every failure from each if that is still wanted.
func (w *walker) walkOn(ctx context.Context, count int, follows bool) error {
	first := len(w.Terms)
	var downs [][]int
	for len(downs) < count && !w.states.Done() {
		down, probability := w.states.Next()
		downs = append(downs, down)
		w.Terms = append(w.Terms, Term{Sights: []Weighted[*Sight]{{Weight: probability}}})
	}
	err := w.crew.each(ctx, len(downs), func(o *observer, i int) { w.visit(o, &w.Terms[first+i], downs[i], follows) })
	if err != nil {
		return err
	}
	w.Calm = w.Terms[0].Sights[0].Of
	for i := range w.Terms[first:] {
		w.count(&w.Terms[first+i])
	}
	if follows {
		w.leftOut = w.states.Rest() * w.ceiling.switching
	}
	return nil
}

func (w *walker) visit(o *observer, t *Term, down []int, follows bool) {
	probability := t.Sights[0].Weight
	t.followed = follows
	if w.copyKnown(t, down) {
		return
	}
	o.scene.Play([][]int{down, nil}, func(states []rules.State) {
		x := states[0]
		y := states[1]
		t.Sights[0].Of = o.sightOf(x, down)
		served := slices.ContainsFunc(w.switchers, x.Served)
		for _, part := range w.movers {
			isStop := w.sys.Parts[part].Kind == system.KindStop
			if !follows || x.Down(part) || !served && !isStop {
				continue
			}
			y.Load(down, []int{part})
			if step := o.stepOf(x, y, down, part); len(step.Failovers) > 0 || isStop {
				t.Steps = append(t.Steps, Weighted[*Step]{new(step), probability * w.sys.Parts[part].Rate()})
			}
		}
	})
}

func (w *walker) count(t *Term) {
	sight := t.Sights[0]
	for g, standing := range sight.Of.Groups {
		w.sums[g].unserved += sight.Weight * OneIf(!standing.Served)
		w.sums[g].partial += sight.Weight * standing.Failing
	}
	for _, step := range t.Steps {
		for _, f := range step.Of.Failovers {
			w.sums[f.Group].switching += step.Weight * f.Course.Cost(&w.sys.Parts[step.Of.Part])
			w.sums[f.Group].failovers += step.Weight
		}
	}
}

// nameSuspects blames a state's settled losses on the parts whose repair would lessen them, or else on all.
func (w *walker) nameSuspects() {
	failing := map[string]float64{}
	for i := range w.Terms {
		sight := w.Terms[i].Sights[0].Of
		var sum float64
		for _, standing := range sight.Groups {
			sum += standing.Failing
		}
		if sum == 0 {
			continue
		}
		failing[keyOf(sight.Down)] = sum
		var suspects []int
		for j, part := range sight.Down {
			if failing[keyOf(slices.Concat(sight.Down[:j], sight.Down[j+1:]))] < sum {
				suspects = append(suspects, part)
			}
		}
		if suspects == nil && !slices.ContainsFunc(w.Calm.Groups, func(s Standing) bool { return s.Failing > 0 }) {
			suspects = sight.Down
		}
		w.Terms[i].Suspects = suspects
	}
}
