package survey

import (
	"context"
	"encoding/binary"
	"errors"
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
	// usualDraws is enough to meet the rare pairs and triples of most systems. Where draws are dear, the
	// first round ends with usualWork, but not before fewestDraws.
	usualDraws  = 4096
	fewestDraws = 768
	// Work counts the verdicts that the rules take. The budget is mostWork times the usual.
	usualWork   = 1 << 19
	workPerPart = 32
	mostWork    = 8
	mostDraws   = 1 << 16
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

	// number is the draw's place among all, and follows the weight of its steps, or 0 if they are passed over.
	number  int
	follows float64

	// unseen lists the sights that no earlier draw has.
	unseen         []*Sight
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
	// seen finds the sight of some parts' being down.
	seen map[string]*Sight
	// workAlone went to the failures alone.
	workAlone int
}

// newSampler draws other states for each number of draws that were taken before.
func newSampler(layout *cohort.Layout, opts Options, drawnBefore uint64) *sampler {
	const stream = 0xFA11
	return &sampler{
		crew:     crew{sys: layout.System(), layout: layout, whole: opts.Whole},
		proposal: newProposal(layout),
		random:   rand.New(rand.NewPCG(opts.Seed, stream+drawnBefore)),
		seen:     map[string]*Sight{},
	}
}

// spent is the work of the draws, as a multiple of the usual.
func (s *sampler) spent() float64 {
	return float64(s.crew.work()-s.workAlone) / float64(usualWork+workPerPart*len(s.sys.Parts))
}

func takeSample(ctx context.Context, sys *system.System, opts Options) (*Survey, error) {
	layout := cohort.NewLayout(sys)
	s := newSampler(layout, opts, 0)
	s.Survey = Survey{sys: sys, sample: &sample{opts: opts, layout: layout, order: s.proposal.order}}
	s.sample.certain = certainIn(sys)
	if err := s.takeAlone(ctx, layout, opts.Progress); err != nil {
		return nil, err
	}
	s.weigh()
	if opts.Alone {
		return &s.Survey, nil
	}
	s.chooseFamilies()
	s.Precise = len(s.families) == 0
	if s.Precise {
		return &s.Survey, nil
	}
	return &s.Survey, s.drawUntilPrecise(ctx)
}

func (s *sampler) drawUntilPrecise(ctx context.Context) error {
	opts := s.sample.opts
	s.workAlone = s.crew.work()
	round := usualDraws
	fewest := fewestDraws
	if !opts.Whole { // the rarest combinations matter only to being unserved
		round = fewest
	}
	if opts.Rough {
		round = usualDraws / roughShare
		fewest /= roughShare
	}
	// Most surveys end with the first round, so it takes most of the progress.
	const firstRoundEnds = 0.9
	goOn := func(drawn int) bool {
		done := max(float64(drawn)/float64(round), min(s.spent(), float64(drawn)/float64(fewest)), s.spent()/mostWork)
		opts.Progress(aloneShare + (firstRoundEnds-aloneShare)*min(done, 1))
		return done < 1
	}
	for {
		if err := s.drawMore(ctx, round, goOn); err != nil {
			return err
		}
		s.weigh()
		s.Precise = s.imprecision() <= 1
		if s.Precise || opts.Rough || s.spent() >= mostWork || s.Draws >= mostDraws {
			return nil
		}
		round = min(s.Draws, usualDraws*mostWork)
		goOn = func(int) bool {
			opts.Progress(firstRoundEnds + (1-firstRoundEnds)*min(max(s.spent()/mostWork, float64(s.Draws)/mostDraws), 1))
			return s.spent() < mostWork
		}
	}
}

// aloneShare is about the share of the work that goes to the failures alone.
const aloneShare = 0.3

// takeAlone follows one part of each class.
func (s *sampler) takeAlone(ctx context.Context, layout *cohort.Layout, progress func(float64)) error {
	certain := s.sample.certain
	lumps := false
	err := s.crew.each(ctx, 1, func(o *observer, _ int) {
		s.Calm = o.look(certain)
		lumps = o.scene.Lumps()
	})
	if err != nil {
		return err
	}
	// mostWrittenOut is routes x parts that can fail, and takes about half a minute.
	const mostWrittenOut = 1 << 28
	if !lumps && s.sys.Routes*len(s.sys.Fallible) > mostWrittenOut {
		return errors.New("there are too many copies to follow one by one, and they cannot be taken together, since some callers have news only of " +
			"members on their own processor; check names the missing connectors, or set silence: stay")
	}
	parts := slices.DeleteFunc(slices.Concat(s.sys.Fallible, s.sys.Stops), func(part int) bool { return s.sys.Parts[part].Failure == 1 })
	s.sample.classOf = make([]int, len(s.sys.Parts))
	for i, alike := range layout.Alike(parts, !lumps || len(certain) > 0) {
		s.Classes = append(s.Classes, Class{Parts: alike})
		for _, part := range alike {
			s.sample.classOf[part] = i
		}
	}
	for classes := range slices.Chunk(s.Classes, chunk) {
		err := s.crew.each(ctx, len(classes), func(o *observer, i int) {
			classes[i].Sight, classes[i].Step = o.lookAndFollow(certain, classes[i].Parts[0])
		})
		if err != nil {
			return err
		}
		progress(aloneShare * float64(s.sample.classOf[classes[0].Parts[0]]+len(classes)) / float64(len(s.Classes)))
	}
	return nil
}

// chunk is how many jobs are done between two looks at the budget and the progress.
const chunk = 128

// chooseFamilies spreads the draws, in equal parts: towards the parts with few copies; by how often parts are down; by what they cost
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
	var scarce, often, costly, shared []float64
	for f, family := range sys.Families {
		p := &sys.Parts[family[0]]
		if !isUncertain(p) || p.Kind == system.KindStop && len(sys.Stops) == 0 {
			continue
		}
		s.families = append(s.families, family)
		scarce = append(scarce, 1/float64(len(family)))
		often = append(often, p.Failure*float64(len(family)))
		costly = append(costly, costs[f])
		shared = append(shared, OneIf(sys.Parts[p.Owner].Kind != model.KindTask))
	}
	s.chances = make([]float64, len(s.families))
	for _, weights := range [][]float64{scarce, often, costly, shared} {
		if sum := floats.Sum(weights); sum > 0 {
			floats.AddScaled(s.chances, 1/sum, weights)
		}
	}
	floats.Scale(1/floats.Sum(s.chances), s.chances)
	floats.CumSum(s.chances, s.chances)
}

// drawMore takes so many draws, or stops sooner if goOn says so, given how many there have been.
func (s *sampler) drawMore(ctx context.Context, count int, goOn func(drawn int) bool) error {
	for drawn := 0; drawn < count; {
		var draws []draw
		for range min(chunk, count-drawn) {
			if d := s.newDraw(); len(d.others) > 0 || d.stop != system.None {
				draws = append(draws, d)
			}
			s.Draws++
			drawn++
		}
		err := s.crew.each(ctx, len(draws), func(o *observer, i int) {
			for _, x := range draws[i].unseen {
				*x = *o.look(x.Down)
			}
			s.sample.observeSteps(o, &draws[i])
		})
		s.sample.draws = append(s.sample.draws, draws...)
		if err != nil || !goOn(drawn) {
			return err
		}
	}
	return nil
}

func (s *sampler) newDraw() draw {
	p := s.proposal
	f := min(sort.SearchFloat64s(s.chances, s.random.Float64()), len(s.families)-1)
	chance := s.chances[f]
	if f > 0 {
		chance -= s.chances[f-1]
	}
	chance /= float64(len(s.families[f]))
	d := draw{part: s.families[f][s.random.IntN(len(s.families[f]))], stop: system.None, number: s.Draws, follows: 1}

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
	if s.sys.Parts[d.part].Kind == model.KindZone { // its few settled states are soon known, but each step is new and dear
		d.follows = OneIf(s.random.Float64() < p.zoneFailures) / p.zoneFailures
	}
	if d.earlier > 0 && s.sample.settles(&s.sys.Parts[d.part]) {
		earlier := s.sample.downIn(d.others[:d.earlier])
		d.before = s.sightOf(&d, earlier)
		d.after = s.sightOf(&d, with(earlier, d.part))
	}
	return d
}

// sightOf gives the sight of a state, and leaves it to the draw to fill in if it is new.
func (s *sampler) sightOf(d *draw, down []int) *Sight {
	key := keyOf(down)
	if s.seen[key] == nil {
		s.seen[key] = &Sight{Down: down}
		d.unseen = append(d.unseen, s.seen[key])
	}
	return s.seen[key]
}

func keyOf(parts []int) string {
	key := make([]byte, 0, 32)
	for _, part := range parts {
		key = binary.AppendUvarint(key, uint64(part))
	}
	return string(key)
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

func (s *sample) observeSteps(o *observer, d *draw) {
	if o.sys.Parts[d.part].Rate() == 0 || d.follows == 0 {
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
