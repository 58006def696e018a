package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mama/analysis/internal/sweep"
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
	// Names are those of the variables that hold it, as in an [Axis].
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
	sys, err := prepare(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	if len(sys.Groups) == 0 {
		return nil, errors.New("there is no downtime to move until the application has a user group: give a task users, or an entry arrivals")
	}
	r := &SensitivityResult{Architecture: sys.Architecture, Guesses: []Guess{}, Notes: []string{}}
	v := &variants{model: m, architectures: []string{r.Architecture}, opts: opts, brief: true}
	if own := everyArchitecture(m)[1:]; len(own) > 1 {
		v.architectures = append(v.architectures, slices.DeleteFunc(own, func(name string) bool { return name == r.Architecture })...)
	}
	variables := sys.Source.Variables()
	guesses, err := guessesOf(variables, names, v.architectures)
	if err != nil {
		return nil, err
	}
	trials := []sweep.Values{{}}
	for _, g := range guesses {
		halved, doubled := g.Scaled(0.5), g.Scaled(2)
		guess := Guess{
			Names: g.Names(variables), Parts: g.Parts(), Under: g.Under(v.architectures), Value: g[0].Number.Value, Seconds: g[0].Seconds,
			Halved: Trial{Value: halved[g[0].Path]}, Doubled: Trial{Value: doubled[g[0].Path]},
		}
		if obstacle := cmp.Or(v.obstacle(ctx, "halved", halved), v.obstacle(ctx, "doubled", doubled)); obstacle != "" {
			r.Notes = append(r.Notes, guess.Names[0]+" is left out: "+obstacle+".")
			continue
		}
		r.Guesses, trials = append(r.Guesses, guess), append(trials, halved, doubled)
	}
	results, err := v.analyze(ctx, "halving and doubling guesses", trials)
	if err != nil {
		return nil, err
	}
	opts.Progress = nil
	perfect, err := v.figures(ctx, sys.Source, model.Perfect, opts)
	if err != nil {
		return nil, err
	}
	r.Measure, r.Notes = measureOf(append([]*Result{perfect}, results[0]...)), append(r.Notes, firstNotes(results)...)
	r.Objectives, r.Allowed = hasObjectives(perfect), allowedShare(results)
	r.fill(everyArchitecture(m), results)
	return r, nil
}

// obstacle says why some values leave no valid model, or is empty.
func (v *variants) obstacle(ctx context.Context, change string, values sweep.Values) string {
	_, err := v.resolve(ctx, values)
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
	base, halved, doubled := r.Measure.Of(r.Base.Score), r.Measure.Of(g.Halved.Score), r.Measure.Of(g.Doubled.Score)
	return lead(max(base, halved, doubled), min(base, halved, doubled))
}
