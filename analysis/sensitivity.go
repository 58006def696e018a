package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/sweep"
	"mama/analysis/internal/system"
	"mama/model"
)

// SensitivityResult says how far one architecture's figures rest on the model's guesses.
type SensitivityResult struct {
	Architecture string  `json:"architecture"`
	Measure      Measure `json:"measure"`
	// Base has every guess as it is written.
	Base Trial `json:"base"`
	// Objectives says that there are some to meet.
	Objectives bool `json:"objectives"`
	// Slow says that slow time is a part of some trial's BadShare, and no mere trace.
	Slow bool `json:"-"`
	// Allowed is as in a [SweepResult].
	Allowed *float64 `json:"allowed"`
	// Guesses come with the one that moves the measure most first.
	Guesses []Guess  `json:"guesses"`
	Notes   []string `json:"notes"`
}

// Guess is one estimate, and what comes of halving and of doubling it alone.
type Guess struct {
	// Names name the variables that hold it, as in an [Axis].
	Names []string `json:"names"`
	// Parts are what has those variables.
	Parts []model.Ref `json:"parts"`
	// Under names the architectures that have it, and is empty if all that were tried do.
	Under   []string `json:"under"`
	Value   float64  `json:"value"`
	Seconds bool     `json:"seconds"`
	Halved  Trial    `json:"halved"`
	Doubled Trial    `json:"doubled"`
}

// Trial is the outcome of one value of a guess.
type Trial struct {
	// Value stops at 1 for a probability, and a count's is rounded up. The base's is 0.
	Value float64 `json:"value"`
	Score
	// Best is the best architecture, and empty unless the model has several. In a tie, the base's keeps its place.
	Best string `json:"best,omitempty"`
}

// Sensitivity halves and doubles each guess in turn, and says how the figures of one
// architecture move, and which architecture is then the best. The guesses are the named
// variables or, with no names, every failure, mean time, delay and switch-over. One value
// of one key on parts of one kind, such as the mttr of a dozen tasks, is then one guess.
func Sensitivity(ctx context.Context, m *model.Model, names []string, opts Options) (*SensitivityResult, error) {
	opts.Cache = opts.cache()
	if err := opts.validate(); err != nil {
		return nil, err
	}
	resolved, problems := resolve(ctx, m, opts)
	if err := cmp.Or(ctx.Err(), problems.Err()); err != nil {
		return nil, err
	}
	architecture, err := system.ArchitectureName(resolved, opts.Architecture)
	if err != nil {
		return nil, err
	}
	r := &SensitivityResult{Architecture: architecture, Guesses: []Guess{}, Notes: []string{}}
	v := &variants{model: m, architectures: []string{r.Architecture}, opts: opts, brief: true}
	if own := everyArchitecture(m)[1:]; len(own) > 1 {
		v.architectures = append(v.architectures, slices.DeleteFunc(own, func(name string) bool { return name == r.Architecture })...)
	}
	variables := resolved.Variables()
	guesses, err := guessesOf(variables, names, v.architectures)
	if err != nil {
		return nil, err
	}
	trials, err := r.addGuesses(ctx, v, guesses, variables)
	if err != nil {
		return nil, err
	}
	results, err := v.analyze(ctx, "halving and doubling guesses", trials)
	if err != nil {
		return nil, err
	}
	base := results[0]
	if len(base[0].Groups) == 0 {
		return nil, errors.New("there is no downtime to move until the application has a user group: give a task users, or an entry arrivals")
	}
	if !base[0].Rare() { // perfect knowledge has a say in the measure only then
		opts.Progress = nil
		perfect, err := v.figures(ctx, resolved, model.Perfect, opts)
		if err != nil {
			return nil, err
		}
		base = append([]*Result{perfect}, base...)
	}
	r.Measure = measureOf(base)
	r.Notes = append(r.Notes, firstNotes(results)...)
	r.Objectives = hasObjectives(base[0])
	r.Allowed = allowedShare(results)
	r.fill(everyArchitecture(m), results)
	return r, nil
}

// addGuesses takes the guesses that leave a valid model both ways, and gives the values to try: none, and then two for each.
func (r *SensitivityResult) addGuesses(ctx context.Context, v *variants, guesses []sweep.Guess, variables []model.Variable) ([]sweep.Values, error) {
	var pairs []sweep.Values
	for _, g := range guesses {
		pairs = append(pairs, g.Scaled(0.5), g.Scaled(2))
	}
	faults, err := v.check(ctx, pairs)
	trials := []sweep.Values{{}}
	for i, g := range guesses {
		halved := pairs[2*i]
		doubled := pairs[2*i+1]
		guess := Guess{
			Names: g.Names(variables), Parts: g.Parts(), Under: g.Under(v.architectures), Value: g[0].Number.Value, Seconds: g[0].Seconds,
			Halved: Trial{Value: halved[g[0].Path]}, Doubled: Trial{Value: doubled[g[0].Path]},
		}
		if obstacle := cmp.Or(whyInvalid("halved", faults[2*i]), whyInvalid("doubled", faults[2*i+1])); obstacle != "" {
			r.Notes = append(r.Notes, guess.Names[0]+" is left out: "+obstacle+".")
			continue
		}
		r.Guesses = append(r.Guesses, guess)
		trials = append(trials, halved, doubled)
	}
	return trials, err
}

// whyInvalid words a variant's first problem, or is empty.
func whyInvalid(change string, err error) string {
	problems, found := errors.AsType[model.Problems](err)
	if !found {
		return ""
	}
	return "when it is " + change + ", " + problems[0].Message
}

func guessesOf(variables []model.Variable, names, architectures []string) (guesses []sweep.Guess, err error) {
	if len(names) == 0 {
		return sweep.Guesses(variables, architectures), nil
	}
	for _, name := range names {
		found, err := sweep.Find(variables, name)
		if err != nil {
			return nil, err
		}
		if x := found[0].Number.Value; math.IsInf(x, 0) {
			return nil, fmt.Errorf("%s is %g, which cannot be halved", name, x)
		}
		guesses = append(guesses, found)
	}
	return guesses, nil
}

// fill takes the base, and then two trials a guess. Each one's results start with the architecture's own.
func (r *SensitivityResult) fill(order []string, results [][]*Result) {
	place := func(x *Result) int {
		if x.Architecture == r.Base.Best {
			return -1
		}
		return slices.Index(order, x.Architecture)
	}
	fill := func(t *Trial, results []*Result) {
		const trace = 0.001 // of the downtime
		t.Score = scoreOf(results[0])
		for _, g := range results[0].Users {
			r.Slow = r.Slow || g.Slow > trace*g.Unavailability
		}
		if len(results) > 1 {
			t.Best = r.Measure.best(slices.SortedFunc(slices.Values(results), func(a, b *Result) int { return place(a) - place(b) }))
		}
	}
	fill(&r.Base, results[0])
	for i := range r.Guesses {
		fill(&r.Guesses[i].Halved, results[2*i+1])
		fill(&r.Guesses[i].Doubled, results[2*i+2])
	}
	slices.SortStableFunc(r.Guesses, func(a, b Guess) int { return cmp.Compare(lead(r.Swing(b), r.Swing(a)), 0) })
}

// Swing is the width of the range of the measure, over a guess halved, as it is and doubled.
func (r *SensitivityResult) Swing(g Guess) float64 {
	base := r.Measure.Of(r.Base.Score)
	halved := r.Measure.Of(g.Halved.Score)
	doubled := r.Measure.Of(g.Doubled.Score)
	return lead(max(base, halved, doubled), min(base, halved, doubled))
}
