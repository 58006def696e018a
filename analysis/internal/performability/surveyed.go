package performability

import (
	"cmp"
	"context"
	"math"
	"slices"

	"mama/analysis/internal/survey"
	"mama/analysis/internal/system"
)

// bySurvey takes every figure from a whole survey. It is for systems with too many copies for any other method.
func (a *analysis) bySurvey(ctx context.Context) error {
	s := a.losses.Survey
	a.result.Failed, a.result.FailedInterval = probabilityFrom(s.Mean(failedIn))
	a.result.BadShare = badShareIn
	disturbers := a.disturbers()
	for g := range a.result.Groups {
		a.surveyGroup(g, disturbers[g])
	}
	if a.solves() {
		if err := a.surveyRewards(ctx); err != nil {
			return err
		}
	}
	if a.opts.Brief || a.opts.Unlisted {
		return nil
	}
	a.listClasses()
	return a.solveListed(ctx)
}

func failedIn(x *survey.Sight) float64 {
	return survey.OneIf(!slices.ContainsFunc(x.Groups, func(s survey.Standing) bool { return s.Served }))
}

// badShareIn leaves slowness out.
func badShareIn(x *survey.Sight, group int) float64 {
	return x.Groups[group].Lost()
}

func clamp(probability float64) float64 { return min(max(probability, 0), 1) }

func probabilityFrom(e survey.Estimate) (float64, *Interval) {
	return clamp(e.Value), &Interval{clamp(e.Value - e.Margin), clamp(e.Value + e.Margin)}
}

// disturbers gives each group's probability of being disturbed. Any one failure on its route does that, so it needs no sample.
func (a *analysis) disturbers() []float64 {
	disturbed := make([]float64, len(a.sys.Groups))
	for g := range disturbed {
		var logCalm, stopped float64
		for _, class := range a.losses.Classes {
			switch p := &a.sys.Parts[class.Parts[0]]; {
			case !class.Sight.Groups[g].Disturbed:
			case p.Kind == system.KindStop:
				stopped += float64(len(class.Parts)) * p.Failure
			default:
				logCalm += float64(len(class.Parts)) * math.Log1p(-p.Failure)
			}
		}
		disturbed[g] = max(clamp(-math.Expm1(logCalm)+stopped*math.Exp(logCalm)), survey.OneIf(a.losses.Calm.Groups[g].Disturbed))
	}
	return disturbed
}

func (a *analysis) surveyGroup(g int, disturbed float64) {
	s := a.losses.Survey
	event := func(holds func(survey.Standing) bool) func(*survey.Sight) float64 {
		return func(x *survey.Sight) float64 { return survey.OneIf(holds(x.Groups[g])) }
	}
	chance := func(holds func(survey.Standing) bool) float64 { return clamp(s.Mean(event(holds)).Value) }
	group := &a.result.Groups[g]
	group.Unserved, group.UnservedInterval = probabilityFrom(s.Unserved(g))
	group.Served = 1 - group.Unserved
	group.Degraded = chance(func(x survey.Standing) bool { return x.Degraded })
	if a.opts.Brief {
		return
	}
	noServer := func(x survey.Standing) bool { return !x.Servable }
	noNews := func(x survey.Standing) bool { return x.Servable && !x.Served }
	group.noServer = min(chance(noServer), group.Unserved)
	group.noNews = group.Unserved - group.noServer
	group.coverable = max(disturbed-chance(func(x survey.Standing) bool { return x.Disturbed && noServer(x) }), 0)
	group.covered = max(group.coverable-chance(func(x survey.Standing) bool { return x.Disturbed && noNews(x) }), 0)
	// A repair causes an outage as often as the same failure ends one. Planned stops are counted with the losses.
	group.Outages = max(s.Rate(func(step *survey.Step) float64 {
		return survey.OneIf(a.sys.Parts[step.Part].Kind != system.KindStop && slices.Contains(step.Flips, g))
	}).Value, 0)
	if group.Outages == 0 && s.Calm.Groups[g].Served {
		group.Outages = a.unseenOutages(group.Unserved)
	}
	for i := range s.Terms {
		a.blameTerm(&s.Terms[i], g, NoServerLeft, event(noServer))
		a.blameTerm(&s.Terms[i], g, NoNews, event(noNews))
	}
}

// unseenOutages is a rate for those that no draw has met. Each is taken to last as long as the longest repair.
func (a *analysis) unseenOutages(unserved float64) float64 {
	var longest float64
	for _, family := range a.sys.Families {
		p := &a.sys.Parts[family[0]]
		longest = max(longest, p.MTTR, p.Takes)
	}
	if longest == 0 {
		return 0
	}
	return unserved / longest
}

// surveyRewards solves the states of the weightiest terms. In the others, a served group gets what it gets with nothing down.
func (a *analysis) surveyRewards(ctx context.Context) error {
	s := a.losses.Survey
	solved, unsolved, err := a.solveTerms(ctx)
	if err != nil {
		return err
	}
	if err := a.refine(ctx); err != nil {
		return err
	}
	usual := losses{typical: make([]rates, len(a.sys.Groups))}
	for _, served := range a.losses.outcomes[s.Calm] {
		usual.typical[served.Group] = ratesOf(served)
	}
	ratesIn := func(t *survey.Term, x *survey.Sight, g int) rates {
		switch {
		case !x.Groups[g].Served:
			return rates{}
		case solved[t]:
			return usual.ratesIn(a.losses.outcomes[x], g)
		}
		return usual.typical[g]
	}
	sums := make([]rates, len(a.sys.Groups))
	reward := s.Sum(func(t *survey.Term) (reward float64) {
		for g := range sums {
			var own rates
			for _, x := range t.Sights {
				own = own.plus(x.Weight, ratesIn(t, x.Of, g))
			}
			sums[g] = sums[g].plus(s.Scale(t), own)
			reward += own.reward
			a.blameTerm(t, g, TooSlow, func(x *survey.Sight) float64 { return ratesIn(t, x, g).slow })
		}
		return reward
	})
	for g, ceiling := range a.rewardCeilings() {
		a.setRates(g, sums[g].atLeastZero())
		if math.IsInf(ceiling, 1) {
			ceiling = usual.typical[g].reward
		}
		reward.Margin += unsolved * ceiling
	}
	a.result.Reward = Reward{Expected: max(reward.Value, 0), Low: max(reward.Value-reward.Margin, 0), High: reward.Value + reward.Margin, Basis: Sampled}
	a.rewardIn = func(x *survey.Sight) (sum float64) {
		for g := range x.Groups {
			sum += survey.OneIf(x.Groups[g].Served) * usual.ratesIn(a.losses.outcomes[x], g).reward
		}
		return sum
	}
	a.result.BadShare = func(x *survey.Sight, g int) float64 {
		return max(badShareIn(x, g), usual.ratesIn(a.losses.outcomes[x], g).slow)
	}
	a.noteBounds()
	return nil
}

// solveTerms goes on until the terms that are left weigh too little to move the reward, or to hide any slowness that matters.
func (a *analysis) solveTerms(ctx context.Context) (solved map[*survey.Term]bool, unsolved float64, err error) {
	const shareOfTolerance = 0.1
	chunk := 64
	if a.sys.Large { // where one network may take seconds
		chunk = 8
	}
	s := a.losses.Survey
	weights := map[*survey.Term]float64{}
	var terms []*survey.Term
	for i := range s.Terms {
		t := &s.Terms[i]
		for _, x := range t.Sights {
			weights[t] += s.Scale(t) * max(x.Weight, 0)
		}
		if weights[t] > 0 {
			terms = append(terms, t)
			unsolved += weights[t]
		}
	}
	slices.SortStableFunc(terms[1:], func(x, y *survey.Term) int { return cmp.Compare(weights[y], weights[x]) })
	enough := min(shareOfTolerance*a.opts.Tolerance, a.slowResolution(a.sys.AllGroups()))
	all := unsolved
	solved = map[*survey.Term]bool{}
	for some := range slices.Chunk(terms, chunk) {
		if unsolved <= enough || a.networks.Distinct() >= a.limits.solved || a.networks.Spent() {
			break
		}
		if err := a.solveSights(ctx, some); err != nil {
			return nil, 0, err
		}
		for _, t := range some {
			solved[t] = true
			unsolved -= weights[t]
		}
		a.report("solving configurations", min(math.Log(max(unsolved, enough)/all)/math.Log(enough/all), 1))
	}
	return solved, max(unsolved, 0), nil
}

func (a *analysis) solveSights(ctx context.Context, terms []*survey.Term) error {
	var sights []survey.Weighted[*survey.Sight]
	var configs []system.Configuration
	for _, t := range terms {
		for _, x := range t.Sights {
			if _, known := a.losses.outcomes[x.Of]; !known {
				a.losses.outcomes[x.Of] = nil
				sights = append(sights, survey.Weighted[*survey.Sight]{Of: x.Of, Weight: a.losses.Scale(t) * x.Weight})
				configs = append(configs, x.Of.Configuration)
			}
		}
	}
	outcomes, err := a.networks.Solve(ctx, configs...)
	if err != nil {
		return err
	}
	for i, x := range sights {
		a.losses.outcomes[x.Of] = outcomes[i]
		outcomes[i].Occur(max(x.Weight, 0))
	}
	return nil
}

// listClasses lists the configuration with nothing down, and the ones that single failures lead to. Each
// gets the probability that nothing else which alters a configuration is down.
func (a *analysis) listClasses() {
	s := a.losses.Survey
	calm := s.Calm.Configuration.Key()
	classes := slices.DeleteFunc(slices.Clone(s.Classes), func(c survey.Class) bool {
		return a.sys.Parts[c.Parts[0]].Failure == 0 || c.Sight.Configuration.Key() == calm
	})
	noFailure := 1.0
	noStop := 1.0
	for _, c := range classes {
		if p := &a.sys.Parts[c.Parts[0]]; p.Kind == system.KindStop {
			noStop = max(noStop-float64(len(c.Parts))*p.Failure, 0)
		} else {
			noFailure *= math.Pow(1-p.Failure, float64(len(c.Parts)))
		}
	}
	alone := func(c survey.Class) float64 {
		p := &a.sys.Parts[c.Parts[0]]
		if p.Kind == system.KindStop {
			return noFailure * p.Failure
		}
		return noStop * noFailure * p.Failure / (1 - p.Failure)
	}
	slices.SortStableFunc(classes, func(x, y survey.Class) int { return cmp.Compare(alone(y), alone(x)) })
	var listed, kinds []Listed
	if failedIn(s.Calm) == 0 {
		listed = []Listed{{Configuration: s.Calm.Configuration, Probability: noStop * noFailure}}
		kinds = slices.Clone(listed)
	}
	for _, c := range classes {
		if failedIn(c.Sight) == 1 {
			continue
		}
		kinds = append(kinds, Listed{Configuration: c.Sight.Configuration, Probability: alone(c), Like: len(c.Parts) - 1})
		// Twice as many are taken, since a crash and a hang often come to the same.
		for _, part := range c.Parts[:max(min(len(c.Parts), 2*a.top()-len(listed)), 0)] {
			listed = append(listed, Listed{Configuration: a.configurationOf(append(slices.Clip(s.Calm.Down), part)), Probability: alone(c)})
		}
	}
	a.list(mergeListed(listed), 1-a.result.Failed)
	a.fold(kinds)
}

func (a *analysis) rankBySurvey(ctx context.Context) (Importances, error) {
	a.opts.Brief = true
	if err := a.bySurvey(ctx); err != nil {
		return Importances{}, err
	}
	s := a.losses.Survey
	measures := Importances{Birnbaum: s.Gains(failedIn, nil), RewardGain: make([]float64, len(a.sys.Parts))}
	for _, class := range s.Classes {
		for _, part := range class.Parts {
			if q := a.sys.Parts[part].Failure; q > 0 {
				measures.Birnbaum[part] /= q
			} else {
				measures.Birnbaum[part] = failedIn(class.Sight) - failedIn(s.Calm)
			}
		}
	}
	measures.TimeSaved = s.Gains(func(x *survey.Sight) (unserved float64) {
		for _, standing := range x.Groups {
			unserved += survey.OneIf(!standing.Served) / float64(len(x.Groups))
		}
		return unserved
	}, nil)
	if a.solves() {
		measures.RewardGain = s.Gains(func(x *survey.Sight) float64 { return -a.rewardIn(x) }, nil)
	}
	a.note("Importances are estimates: each part's effect alone is exact, and what it adds to other failures is sampled.")
	return measures, nil
}
