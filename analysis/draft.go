package analysis

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"mama/model"
	"mama/model/parallel"
	"mama/model/questions"
)

// DraftRange says that a model is a draft, and how far its figures may be off.
type DraftRange struct {
	// Guesses and Questions count what is not settled.
	Guesses   int `json:"guesses"`
	Questions int `json:"questions"`
	// Unavailability gives each group's range. At one end every guessed time is off by [GuessFactor] for the better, and
	// the one answer that would help most is given. At the other, the same for the worse. It is no confidence interval.
	Unavailability map[string]Interval `json:"unavailability"`
}

// GuessFactor is how far, either way, a draft's guessed times are taken to be off.
const GuessFactor = 2

// draftRange is nil unless the model is a draft. The basis and the result are the model's own.
func draftRange(ctx context.Context, m *model.Model, base *basis, own *Result, opts Options) (*DraftRange, error) {
	sys := base.sys
	guesses := slices.DeleteFunc(m.OpenGuesses(), func(name string) bool {
		_, isSet := opts.Set[name]
		return isSet
	})
	open := questions.Open(sys.Source)
	if len(guesses)+len(open) == 0 {
		return nil, nil
	}
	swings := slices.DeleteFunc(questions.Swings(sys.Source, open), func(s questions.Swing) bool { return s.Ask == model.AskEntry })
	base.variables = sys.Source.Variables()
	factors := []float64{1.0 / GuessFactor, GuessFactor}
	ends := make([]*Result, len(factors))
	err := parallel.Each(ctx, len(factors), func(_, i int) (err error) {
		var answer *questions.Swing
		if at := slices.IndexFunc(swings, func(s questions.Swing) bool { return s.Change*(factors[i]-1) > 0 }); at >= 0 {
			answer = &swings[at]
		}
		off := opts
		off.Set = scaledGuesses(sys.Source, guesses, factors[i])
		maps.Copy(off.Set, opts.Set)
		ends[i], err = answered(ctx, m, answer, base, off)
		return err
	})
	if err != nil {
		return nil, err
	}
	r := &DraftRange{Guesses: len(guesses), Questions: len(open), Unavailability: map[string]Interval{}}
	for name, g := range own.Users {
		shares := []float64{g.Unavailability}
		for _, end := range ends {
			shares = append(shares, end.Users[name].Unavailability)
		}
		r.Unavailability[name] = Interval{Low: slices.Min(shares), High: slices.Max(shares)}
	}
	return r, nil
}

// scaledGuesses makes failures so many times as frequent, and every other guessed time so many times as long.
func scaledGuesses(resolved *model.Model, guesses []string, factor float64) map[string]float64 {
	betweenFailures := map[string]bool{}
	variables := resolved.Variables()
	for _, v := range variables {
		betweenFailures[v.Number.Text] = betweenFailures[v.Number.Text] || v.Key == "mttf"
	}
	values := map[string]float64{}
	for _, v := range variables {
		switch {
		case v.Of.Kind != model.KindParameter || !slices.Contains(guesses, v.Name):
		case betweenFailures[v.Name]:
			values[v.Name] = v.Number.Value / factor
		case v.Seconds:
			values[v.Name] = v.Number.Value * factor
		}
	}
	return values
}

// answered gives the probabilities of a model with one question answered, or of the model itself if the answer is nil.
// A large one is then worked out from the basis, if there is one.
func answered(ctx context.Context, m *model.Model, answer *questions.Swing, base *basis, opts Options) (*Result, error) {
	if answer != nil {
		m = m.Clone()
		if err := questions.Apply(m, answer.Question, answer.Answer); err != nil {
			return nil, err
		}
	}
	opts.Solver = NoSolver
	opts.Progress = nil
	opts.Top = 1
	v := &variants{model: m, opts: opts, brief: true, sealed: true}
	if answer == nil && base != nil && base.sys.Large {
		v.bases = map[string]*basis{opts.Architecture: base}
	}
	resolved, err := v.resolve(ctx, nil)
	if err != nil {
		return nil, err
	}
	return v.figures(ctx, resolved, opts.Architecture, opts)
}

// QuestionsResult lists a draft's open questions, from the one whose answer moves the downtime most.
type QuestionsResult struct {
	// Unavailability is the worst group's, with every answer as assumed. It is nil if the model is too large to try answers on.
	Unavailability *float64   `json:"unavailability,omitempty"`
	Questions      []Question `json:"questions"`
}

// Question is one that a draft leaves open.
type Question struct {
	Asked   questions.Asked  `json:"-"`
	Key     string           `json:"key"`
	About   string           `json:"about"`
	Text    string           `json:"question"`
	Assumed questions.Answer `json:"assumed"`
	Answers []Answer         `json:"answers"`
	// Tried is the answer that seemed to matter most, and what comes of it. It is nil for all but the first few questions.
	Tried *TriedAnswer `json:"tried,omitempty"`
}

// Answer is one way to answer a [Question], and the edit that does so.
type Answer struct {
	Answer questions.Answer `json:"answer"`
	Edit   string           `json:"edit"`
}

// TriedAnswer is the worst group's unavailability with one question answered.
type TriedAnswer struct {
	Answer         questions.Answer `json:"answer"`
	Unavailability float64          `json:"unavailability"`
}

// Each answer that is tried takes an analysis, so a larger model has fewer tried.
const (
	mostTried = 10
	// triedCopies bounds the answers tried times the model's copies of tasks.
	triedCopies = 600
)

// Questions ranks a draft's open questions. A rough pass orders them all, and the first few are then ranked by analyzing an answer.
func Questions(ctx context.Context, m *model.Model, opts Options) (*QuestionsResult, error) {
	resolved, problems := resolve(ctx, m, opts)
	if err := cmp.Or(opts.validate(), ctx.Err(), problems.Err()); err != nil {
		return nil, err
	}
	ranked := weightiest(resolved)
	r := &QuestionsResult{Questions: make([]Question, len(ranked))}
	for i, s := range ranked {
		r.Questions[i] = questionOf(s.Asked)
	}
	tried := min(mostTried, triedCopies/max(1, taskCopies(resolved)))
	if last := slices.IndexFunc(ranked, func(s questions.Swing) bool { return s.Answer == "" }); last >= 0 {
		tried = min(tried, last)
	}
	if tried = min(tried, len(ranked)); tried == 0 {
		return r, nil
	}
	opts.Cache = opts.cache()
	err := parallel.Each(ctx, tried+1, func(_, i int) error {
		if i == tried {
			base, err := answered(ctx, m, nil, nil, opts)
			r.Unavailability = new(worstUnavailability(base))
			return err
		}
		result, err := answered(ctx, m, &ranked[i], nil, opts)
		r.Questions[i].Tried = &TriedAnswer{Answer: ranked[i].Answer, Unavailability: worstUnavailability(result)}
		return err
	})
	if err != nil {
		return nil, err
	}
	// Single precision lets questions that differ only by roundoff keep their order.
	moves := func(q Question) float32 { return float32(math.Abs(q.Tried.Unavailability - *r.Unavailability)) }
	slices.SortStableFunc(r.Questions[:tried], func(a, b Question) int { return cmp.Compare(moves(b), moves(a)) })
	return r, nil
}

// weightiest gives each open question once, with the answer that seems to matter most. Those with no other answer come last.
func weightiest(resolved *model.Model) []questions.Swing {
	open := questions.Open(resolved)
	swings := questions.Swings(resolved, open)
	for _, asked := range open {
		swings = append(swings, questions.Swing{Asked: asked})
	}
	seen := map[model.Question]bool{}
	return slices.DeleteFunc(swings, func(s questions.Swing) bool {
		isRepeat := seen[s.Question]
		seen[s.Question] = true
		return isRepeat
	})
}

func questionOf(asked questions.Asked) Question {
	q := Question{Asked: asked, Key: asked.Key(), About: asked.Workload, Text: asked.Text, Assumed: asked.Assumed}
	for _, answer := range asked.Answers {
		q.Answers = append(q.Answers, Answer{Answer: answer, Edit: asked.Edit(answer)})
	}
	return q
}

func taskCopies(resolved *model.Model) int {
	count := 0
	for i := range resolved.Tasks {
		t := &resolved.Tasks[i]
		count += int(t.Replicas.Or(resolved.Processor(model.Perfect, t.Processor).Replicas.Or(1)))
	}
	return count
}

// worstUnavailability is 0 for no result.
func worstUnavailability(r *Result) float64 {
	worst := 0.0
	if r != nil {
		for _, g := range r.Users {
			worst = max(worst, g.Unavailability)
		}
	}
	return worst
}
