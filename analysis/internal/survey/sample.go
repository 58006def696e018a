package survey

import (
	"context"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/system"
	"mama/model"
)

const (
	// Sampling stops once every 95% interval is within samplePrecision.
	samplePrecision = 0.004
	// fewestDraws is enough to meet the rare pairs and triples of a system with few kinds of part. Each kind adds drawsPerFamily.
	fewestDraws    = 3072
	drawsPerFamily = 2
	// The budget counts the nodes that the rules work out, and grows with the system.
	leastWork   = 1 << 22
	workPerPart = 256
	// A rough survey takes this share of the draws.
	roughShare = 16
)

// sample is the states that a sampled survey looks at, apart from their weights.
//
// With the parts in a fixed order, any figure f of a state is its value with nothing down, plus what
// each failure adds to the ones before it. So its mean is
//
//	f(calm) + the sum over parts i of failure(i) x E[f(x and i) - f(x)],
//
// where x is a state of the parts before i. Failovers sum likewise, with x a state of all other parts. Where
// x is calm, that is worked out once for each class. Only what other states change in it is sampled.
type sample struct {
	opts   Options
	layout *cohort.Layout
	order  *order
	// certain lists the parts that are always down.
	certain []int
	classOf []int
	draws   []draw
}

// draw is one more failure, in a random state.
type draw struct {
	part int
	// others is the ranks that are down beside the part, of which the first earlier come before it.
	others  []int
	earlier int
	// The likelihoods are over the chance of picking the part.
	likelihood, earlierLikelihood float64
	// stop is a planned stop to try the step under, or None, and stopChance its chance of being picked.
	stop       int
	stopChance float64
	suspects   []int

	before, after  *Sight
	step, stopStep *Step
}

type sampler struct {
	Survey
	crew     crew
	proposal *proposal
	random   *rand.Rand
	// families can go down, and chances sums their chances of being picked.
	families [][]int
	chances  []float64
}

func takeSample(ctx context.Context, sys *system.System, opts Options) (*Survey, error) {
	layout := cohort.NewLayout(sys)
	s := &sampler{
		crew:     crew{sys: sys, layout: layout, whole: opts.Whole},
		proposal: newProposal(layout),
		random:   rand.New(rand.NewPCG(opts.Seed, 0xFA11)),
	}
	s.Survey = Survey{sys: sys, sample: &sample{opts: opts, layout: layout, order: s.proposal.order}}
	s.sample.certain = slices.DeleteFunc(slices.Clone(sys.Fallible), func(part int) bool { return sys.Parts[part].Failure < 1 })
	if err := s.takeAlone(ctx, layout, opts.Progress); err != nil {
		return nil, err
	}
	s.weigh()
	if opts.Alone {
		return &s.Survey, nil
	}
	s.chooseFamilies()
	round := fewestDraws + drawsPerFamily*len(s.families)
	if opts.Rough {
		round /= roughShare
	}
	budget := s.crew.work() + leastWork + workPerPart*len(sys.Parts)
	for s.Precise = len(s.families) == 0; !s.Precise && s.crew.work() < budget; round = s.Draws / 2 {
		if err := s.drawMore(ctx, round, budget, opts.Progress); err != nil {
			return nil, err
		}
		s.weigh()
		s.Precise = s.isPrecise()
		if opts.Rough {
			break
		}
	}
	return &s.Survey, nil
}

// aloneShare is about the share of the work that goes to the failures alone.
const aloneShare = 0.3

// takeAlone follows one part of each class.
func (s *sampler) takeAlone(ctx context.Context, layout *cohort.Layout, progress func(float64)) error {
	certain := s.sample.certain
	byCell := len(certain) > 0
	err := s.crew.each(ctx, 1, func(o *observer, _ int) {
		s.Calm = o.look(certain)
		byCell = byCell || !o.scene.Lumps()
	})
	if err != nil {
		return err
	}
	parts := slices.DeleteFunc(slices.Concat(s.sys.Fallible, s.sys.Stops), func(part int) bool { return s.sys.Parts[part].Failure == 1 })
	s.sample.classOf = make([]int, len(s.sys.Parts))
	for i, alike := range layout.Alike(parts, byCell) {
		s.Classes = append(s.Classes, Class{Parts: alike})
		for _, part := range alike {
			s.sample.classOf[part] = i
		}
	}
	return inChunks(ctx, &s.crew, len(s.Classes), func(done float64) bool { progress(aloneShare * done); return true }, func(o *observer, i int) {
		class := &s.Classes[i]
		class.Sight = o.look(with(certain, class.Parts[0]))
		class.Step = o.follow(certain, class.Parts[0])
	})
}

// inChunks does jobs on every core. Between chunks it tells goOn the share that is done, and stops if that says so.
func inChunks(ctx context.Context, c *crew, jobs int, goOn func(done float64) bool, do func(o *observer, job int)) error {
	const chunk = 256
	for first := 0; first < jobs; first += chunk {
		count := min(chunk, jobs-first)
		if err := c.each(ctx, count, func(o *observer, i int) { do(o, first+i) }); err != nil {
			return err
		}
		if !goOn(float64(first+count) / float64(jobs)) {
			break
		}
	}
	return nil
}

// chooseFamilies spreads the draws, in equal parts: evenly; by how often parts are down; by what they cost
// alone; and evenly over the parts that the application's tasks depend on.
func (s *sampler) chooseFamilies() {
	sys := s.sys
	costs := make([]float64, len(sys.Families))
	for i, class := range s.Classes {
		t := &s.Terms[1+i]
		for g := range sys.Groups {
			settled := Total(t.Sights, func(x *Sight) float64 { return x.Groups[g].Lost() })
			costs[sys.Parts[class.Parts[0]].Family] += max(settled, 0) + Total(t.Steps, func(step *Step) float64 { return step.Cost(sys, g) })
		}
	}
	var even, often, costly, shared []float64
	for f, family := range sys.Families {
		p := &sys.Parts[family[0]]
		if !isUncertain(p) || p.Kind == system.KindStop && sys.Stops == nil {
			continue
		}
		s.families = append(s.families, family)
		even = append(even, 1)
		often = append(often, p.Failure*float64(len(family)))
		costly = append(costly, costs[f])
		shared = append(shared, OneIf(sys.Parts[p.Owner].Kind != model.KindTask))
	}
	s.chances = make([]float64, len(s.families))
	for _, weights := range [][]float64{even, often, costly, shared} {
		if sum := floats.Sum(weights); sum > 0 {
			floats.AddScaled(s.chances, 1/sum, weights)
		}
	}
	floats.Scale(1/floats.Sum(s.chances), s.chances)
	floats.CumSum(s.chances, s.chances)
}

func (s *sampler) drawMore(ctx context.Context, count, budget int, progress func(float64)) error {
	draws := make([]draw, count)
	for i := range draws {
		draws[i] = s.newDraw()
	}
	first := s.Draws == 0
	taken := 0
	err := inChunks(ctx, &s.crew, count, func(done float64) bool {
		taken = int(done*float64(count) + 0.5)
		if spent := float64(s.crew.work()) / float64(budget); first {
			progress(aloneShare + (1-aloneShare)*max(done/2, min(spent, 1)))
		} else {
			progress(aloneShare + (1-aloneShare)*max(0.5, min(spent, 1)))
		}
		return s.crew.work() < budget
	}, func(o *observer, i int) { s.sample.observe(o, &draws[i]) })
	s.Draws += taken
	for _, d := range draws[:taken] {
		if len(d.others) > 0 || d.stop != system.None {
			s.sample.draws = append(s.sample.draws, d)
		}
	}
	return err
}

func (s *sampler) newDraw() draw {
	p := s.proposal
	f := min(sort.SearchFloat64s(s.chances, s.random.Float64()), len(s.families)-1)
	chance := s.chances[f]
	if f > 0 {
		chance -= s.chances[f-1]
	}
	chance /= float64(len(s.families[f]))
	d := draw{part: s.families[f][s.random.IntN(len(s.families[f]))], stop: system.None}

	component := s.sys.Parts[d.part].Owner
	kin := p.kinOf(p.subjectOf(component, s.random))
	tilts := p.tiltsFor(component, kin)
	rank := p.rankOf(d.part)
	d.others = p.drawFrom(tilts, rank, s.random)
	d.earlier, _ = slices.BinarySearch(d.others, rank)
	d.likelihood = p.likelihood(tilts, d.others, len(p.parts), rank) / chance
	d.earlierLikelihood = p.likelihood(tilts, d.others[:d.earlier], rank, rank) / chance
	d.suspects = []int{d.part}
	for _, r := range d.others[:d.earlier] {
		if slices.ContainsFunc(tilts, func(t tilt) bool { return t.adds(r) > 0 }) {
			d.suspects = append(d.suspects, p.parts[r])
		}
	}
	if s.sample.opts.Whole && len(s.sys.Stops) > 0 && rank < len(p.parts) {
		d.stop, d.stopChance = p.drawStop(kin, s.random)
	}
	return d
}

// rankOf puts planned stops after all else.
func (o *order) rankOf(part int) int {
	if o.rank[part] == system.None {
		return len(o.parts)
	}
	return o.rank[part]
}

func (s *sample) downIn(ranks []int) []int {
	down := slices.Clone(s.certain)
	for _, r := range ranks {
		down = append(down, s.order.parts[r])
	}
	return down
}

func (s *sample) observe(o *observer, d *draw) {
	if d.earlier > 0 && s.settles(&o.sys.Parts[d.part]) {
		earlier := s.downIn(d.others[:d.earlier])
		d.before = o.look(earlier)
		d.after = o.look(with(earlier, d.part))
	}
	s.observeSteps(o, d)
}

func (s *sample) observeSteps(o *observer, d *draw) {
	if o.sys.Parts[d.part].Rate() == 0 {
		return
	}
	from := s.downIn(d.others)
	if len(d.others) > 0 {
		d.step = o.follow(from, d.part)
	}
	if d.stop != system.None {
		d.stopStep = o.follow(with(from, d.stop), d.part)
	}
}

// settles reports whether the states in which a part is down count.
func (s *sample) settles(p *system.Part) bool { return s.opts.Whole || p.Kind != system.KindStop }

// weigh makes the terms.
func (s *Survey) weigh() {
	s.Terms = make([]Term, 0, 1+len(s.Classes)+len(s.sample.draws))
	s.Terms = append(s.Terms, Term{Sights: []Weighted[*Sight]{{s.Calm, 1}}, Suspects: s.sample.certain})
	for _, class := range s.Classes {
		p := &s.sys.Parts[class.Parts[0]]
		copies := float64(len(class.Parts))
		t := Term{Suspects: class.Parts[:1], Steps: []Weighted[*Step]{{class.Step, copies * rateOfGoingDown(p)}}}
		if s.sample.settles(p) {
			t.Sights = []Weighted[*Sight]{{class.Sight, copies * p.Failure}, {s.Calm, -copies * p.Failure}}
		}
		s.Terms = append(s.Terms, t)
	}
	for i := range s.sample.draws {
		s.Terms = append(s.Terms, s.termOf(&s.sample.draws[i]))
	}
}

func rateOfGoingDown(p *system.Part) float64 {
	if p.Kind == system.KindStop {
		return p.Rate()
	}
	return (1 - p.Failure) * p.Rate()
}

// termOf is what a draw's failure does, less what its class does alone.
func (s *Survey) termOf(d *draw) Term {
	p := &s.sys.Parts[d.part]
	class := &s.Classes[s.sample.classOf[d.part]]
	t := Term{Suspects: d.suspects, Drawn: true}
	if d.after != nil {
		weight := p.Failure * d.earlierLikelihood
		t.Sights = []Weighted[*Sight]{{d.after, weight}, {class.Sight, -weight}, {d.before, -weight}, {s.Calm, weight}}
	}
	rate := rateOfGoingDown(p) * d.likelihood
	unstopped := class.Step
	if d.step != nil {
		unstopped = d.step
		t.Steps = []Weighted[*Step]{{d.step, rate}, {class.Step, -rate}}
	}
	if d.stopStep != nil {
		rate *= s.sys.Parts[d.stop].Failure / d.stopChance
		t.Steps = append(t.Steps, Weighted[*Step]{d.stopStep, rate}, Weighted[*Step]{unstopped, -rate})
	}
	return t
}

// isPrecise reports whether each group's switching, and its settled losses beside all its losses, are known closely enough.
func (s *Survey) isPrecise() bool {
	// slight is the share of a group's losses below which its switching need not be known closely for its own sake.
	const slight = 0.1
	for g := range s.sys.Groups {
		unserved, partial, switching := s.Unserved(g), s.Partial(g), s.Switching(g)
		all := max(unserved.Value+partial.Value+switching.Value, negligible)
		margin := partial.Margin + switching.Margin
		if s.sample.opts.Whole {
			margin += unserved.Margin
		}
		if margin > samplePrecision*all || switching.Margin > samplePrecision*max(switching.Value, slight*all) {
			return false
		}
	}
	return true
}
