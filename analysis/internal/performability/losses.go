package performability

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mama/analysis/internal/queueing"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// losses is the requests that fail while a group is served: in settled states, and in failovers.
type losses struct {
	*survey.Survey
	// most is the greatest share of requests that any group loses so.
	most float64
	// outcomes holds what the groups would get in the states that have been solved, and afterSteps likewise.
	outcomes   map[*survey.Sight]queueing.Outcome
	afterSteps map[*survey.Step]queueing.Outcome
	// typical is what each group would get in any other, and fit scales failovers that add up to more time than there is.
	typical []rates
	fit     []float64
}

// takeSurvey comes before any solving, since losses bear on how closely the reward must be known.
func (a *analysis) takeSurvey(ctx context.Context, whole bool) error {
	progress := func(fraction float64) { a.report("following failures", fraction) }
	opts := survey.Options{Seed: a.opts.Seed, Whole: whole, Against: a.opts.Against, Progress: progress}
	if a.opts.Like != nil {
		opts.Like = a.opts.Like.Survey
	}
	s, err := a.opts.Cache.survey(ctx, a.sys, opts)
	if err != nil {
		return err
	}
	a.result.Survey = s
	a.losses = losses{Survey: s, outcomes: map[*survey.Sight]queueing.Outcome{}, afterSteps: map[*survey.Step]queueing.Outcome{}}
	for g := range a.sys.Groups {
		a.losses.most = max(a.losses.most, s.Partial(g).Value+s.Switching(g).Value)
	}
	return nil
}

// deductLosses takes the losses out of each group's figures.
func (a *analysis) deductLosses(ctx context.Context) error {
	l := &a.losses
	if !l.Precise {
		a.note("Sampling reached its budget at %d draws, before the share of requests that fail was known within 0.5%%. Go by its interval.", l.Draws)
	}
	a.result.Samples += l.Draws
	for g := range a.result.Groups {
		a.countLosses(g)
	}
	a.blameLosses()
	if !a.solves() || l.most == 0 {
		return nil
	}
	unsure, err := a.solveCostliest(ctx)
	if err != nil {
		return err
	}
	var lostReward float64
	for g := range a.result.Groups {
		lost := l.lostBy(a.sys, g)
		group := &a.result.Groups[g]
		a.setRates(g, group.rates().plus(-1, lost).atLeastZero())
		lostReward += lost.reward
		unsure += group.LossMargin * l.typical[g].reward * survey.OneIf(l.Draws > 0)
	}
	r := &a.result.Reward
	r.Expected = max(r.Expected-lostReward, 0)
	r.Low = max(r.Low-lostReward-unsure, 0)
	r.High = max(r.High-lostReward+unsure, 0)
	if r.Basis == Complete && r.Low < r.High {
		r.Basis = Sampled
	}
	return nil
}

func (a *analysis) countLosses(g int) {
	l := &a.losses
	group := &a.result.Groups[g]
	partial := l.Partial(g)
	switching := l.Switching(g)
	group.Partial = min(max(partial.Value, 0), group.Served)
	// Overlapping failovers are added, but take no more than all the time there is.
	group.Switching = min(max(switching.Value, 0), group.Served-group.Partial)
	group.Failovers = max(l.Failovers(g).Value, 0)
	group.LossMargin = partial.Margin + switching.Margin
	group.LossSampled = l.Draws > 0
	group.Outages += max(l.Rate(func(step *survey.Step) float64 {
		return survey.OneIf(a.sys.Parts[step.Part].Kind == system.KindStop && slices.Contains(step.Flips, g))
	}).Value, 0)
	l.typical = append(l.typical, group.rates().mean(group.Served))
	l.fit = append(l.fit, 1)
	if switching.Value > group.Switching {
		l.fit[g] = group.Switching / switching.Value
	}
}

func (a *analysis) blameLosses() {
	if a.opts.Brief || a.opts.Unlisted {
		return
	}
	for i := range a.losses.Terms {
		t := &a.losses.Terms[i]
		for g := range a.sys.Groups {
			a.blameTerm(t, g, StaleMember, func(x *survey.Sight) float64 { return x.Groups[g].Stale })
			a.blameTerm(t, g, OccasionalCall, func(x *survey.Sight) float64 { return x.Groups[g].Failing - x.Groups[g].Stale })
		}
		for _, step := range t.Steps {
			part := &a.sys.Parts[step.Of.Part]
			rate := a.losses.Scale(t) * step.Weight
			for _, f := range step.Of.Failovers {
				detection := f.Undetected.Cost(part)
				a.blame(f.Group, Detection, step.Of.Part, rate*detection)
				a.blame(f.Group, SwitchOver, step.Of.Part, rate*(f.Course.Cost(part)-detection))
			}
		}
	}
}

// blameTerm lays what a term adds to some figure to its suspects. What a draw takes back, it takes from its own failure.
func (a *analysis) blameTerm(t *survey.Term, group int, cause Cause, figure func(*survey.Sight) float64) {
	if a.opts.Brief || a.opts.Unlisted {
		return
	}
	switch share := a.losses.Scale(t) * survey.Total(t.Sights, figure); {
	case share == 0:
	case len(t.Suspects) == 0:
		a.blame(group, cause, system.None, share)
	case t.Drawn && share < 0:
		a.blame(group, cause, t.Suspects[0], share)
	case t.Drawn && a.sys.Parts[t.Suspects[0]].Kind == system.KindStop:
		a.addLine(Line{Group: group, Cause: cause, Part: a.sys.FirstCopy(t.Suspects[0]), withFailure: true}, share)
	default:
		a.blameEach(group, cause, t.Suspects, share)
	}
}

// lostState is a state that some requests are lost in, with the most reward that they could have earned.
type lostState struct {
	sight *survey.Sight
	step  *survey.Step
	// seen is the survey's sight of the state, if it holds the configuration.
	seen *survey.Sight
	most float64
}

func (a *analysis) lostStates() (lost []lostState) {
	ceilings := a.rewardCeilings()
	for g, ceiling := range ceilings {
		if math.IsInf(ceiling, 1) {
			ceilings[g] = a.losses.typical[g].reward
		}
	}
	for _, t := range a.losses.Terms {
		if t.Drawn {
			continue
		}
		for _, sight := range t.Sights {
			state := lostState{sight: sight.Of}
			if a.surveyed {
				state.seen = sight.Of
			}
			for g, standing := range sight.Of.Groups {
				state.most += sight.Weight * standing.Failing * ceilings[g]
			}
			if state.most > 0 && a.losses.outcomes[sight.Of] == nil {
				lost = append(lost, state)
			}
		}
		for _, step := range t.Steps {
			state := lostState{step: step.Of}
			if a.surveyed { // the term is a class's, and its first sight is where its step leads
				state.seen = t.Sights[0].Of
			}
			for _, f := range step.Of.Failovers {
				state.most += step.Weight * f.Course.Cost(&a.sys.Parts[step.Of.Part]) * ceilings[f.Group]
			}
			if state.most > 0 {
				lost = append(lost, state)
			}
		}
	}
	slices.SortStableFunc(lost, func(x, y lostState) int { return cmp.Compare(y.most, x.most) })
	return lost
}

// solveCostliest finds what the lost requests would have earned, where that matters most. It returns
// the most reward that the others could stand for.
func (a *analysis) solveCostliest(ctx context.Context) (unsure float64, err error) {
	const roundoff, chunk = 1e-13, 64
	lost := a.lostStates()
	left := make([]float64, len(lost)+1)
	for i, state := range slices.Backward(lost) {
		left[i] = left[i+1] + state.most
	}
	complete := a.result.Reward.Basis == Complete
	enough := failoverShare * a.opts.Tolerance * a.result.Reward.Expected
	if complete {
		enough = roundoff * a.result.Reward.Expected
	}
	mostNetworks := a.networks.Distinct() + a.limits.solved
	done := 0
	for done < len(lost) && left[done] > enough && a.networks.Distinct() < mostNetworks {
		next := min(done+chunk, len(lost))
		if err := a.solveLost(ctx, lost[done:next]); err != nil {
			return 0, err
		}
		done = next
	}
	if complete {
		return 0, nil
	}
	return left[done], nil
}

func (a *analysis) solveLost(ctx context.Context, lost []lostState) error {
	configs := make([]system.Configuration, len(lost))
	for i, state := range lost {
		switch {
		case state.seen != nil:
			configs[i] = state.seen.Configuration
		case state.sight != nil:
			configs[i] = a.configurationOf(state.sight.Down)
		default:
			configs[i] = a.configurationOf(append(slices.Clip(state.step.From), state.step.Part))
		}
	}
	outcomes, err := a.networks.Solve(ctx, configs...)
	if err != nil {
		return err
	}
	for i, state := range lost {
		if state.sight != nil {
			a.losses.outcomes[state.sight] = outcomes[i]
		} else {
			a.losses.afterSteps[state.step] = outcomes[i]
		}
	}
	return nil
}

// configurationOf gives a state's configuration in the form that the analysis's others have.
func (a *analysis) configurationOf(down []int) (config system.Configuration) {
	if a.scene == nil {
		a.scene = rules.NewScene(a.sys, a.losses.Layout())
	}
	a.scene.Play([][]int{down}, func(states []rules.State) {
		if a.surveyed {
			config = states[0].Folded()
		} else {
			config = states[0].Configuration()
		}
	})
	return config
}

// ratesIn gives what a served group gets, if its state has been solved, and else what it typically gets.
func (l *losses) ratesIn(outcome queueing.Outcome, group int) rates {
	if i := slices.IndexFunc(outcome, func(s queueing.Served) bool { return s.Group == group }); i >= 0 {
		return ratesOf(outcome[i])
	}
	return l.typical[group]
}

// lostInState is what a group loses in a settled state: each counts by its share.
func (l *losses) lostInState(x *survey.Sight, group int) rates {
	if x.Groups[group].Failing == 0 {
		return rates{}
	}
	return rates{}.plus(x.Groups[group].Failing, l.ratesIn(l.outcomes[x], group))
}

// lostInStep is what a group loses in a failover, at the rates that follow it. That makes it no less slow.
func (l *losses) lostInStep(sys *system.System, step *survey.Step, group int) rates {
	seconds := l.fit[group] * step.Cost(sys, group)
	if seconds == 0 {
		return rates{}
	}
	after := l.ratesIn(l.afterSteps[step], group)
	return rates{throughput: seconds * after.throughput, reward: seconds * after.reward}
}

func (l *losses) lostBy(sys *system.System, group int) (lost rates) {
	for i := range l.Terms {
		t := &l.Terms[i]
		for _, sight := range t.Sights {
			lost = lost.plus(l.Scale(t)*sight.Weight, l.lostInState(sight.Of, group))
		}
		for _, step := range t.Steps {
			lost = lost.plus(l.Scale(t)*step.Weight, l.lostInStep(sys, step.Of, group))
		}
	}
	return lost
}

// lossGains gives, for each part, the reward and the groups' mean share of requests that losses would no longer take if it never failed.
func (a *analysis) lossGains() (reward, time []float64) {
	l := &a.losses
	overGroups := func(figure func(g int) float64) (sum float64) {
		for g := range a.sys.Groups {
			sum += figure(g)
		}
		return sum
	}
	groups := float64(len(a.sys.Groups))
	reward = l.Gains(
		func(x *survey.Sight) float64 {
			return overGroups(func(g int) float64 { return l.lostInState(x, g).reward })
		},
		func(s *survey.Step) float64 {
			return overGroups(func(g int) float64 { return l.lostInStep(a.sys, s, g).reward })
		})
	time = l.Gains(
		func(x *survey.Sight) float64 {
			return overGroups(func(g int) float64 { return x.Groups[g].Failing }) / groups
		},
		func(s *survey.Step) float64 {
			return overGroups(func(g int) float64 { return l.fit[g] * s.Cost(a.sys, g) }) / groups
		})
	return reward, time
}
