package analysis

import (
	"context"
	"maps"
	"slices"
)

const (
	// noiseSeeds is how many seeds show the noise of a result that depends on its seed.
	noiseSeeds = 4
	// widening turns a 95% interval into one of about 99.7%. A gate runs on every change, for every group.
	widening = 1.5
)

// lostShares are a group's shares of time down, and down or slow, in one analysis.
type lostShares struct{ down, bad float64 }

func lostSharesOf(r *Result) map[string]lostShares {
	all := map[string]lostShares{}
	for name, g := range r.Users {
		all[name] = lostShares{down: g.Unavailability, bad: g.BadShare()}
	}
	return all
}

// measureNoise analyzes under other seeds, for as long as the seed matters. That finds the noise that
// no interval reports, as in the time that is slow.
func (v *revision) measureNoise(ctx context.Context, opts Options) error {
	for len(v.samples) < noiseSeeds {
		opts.Seed++
		r, err := Analyze(ctx, v.model, opts)
		if err != nil {
			return err
		}
		sample := lostSharesOf(r)
		if len(v.samples) == 1 && opts.Solver != Simulate && r.Reward.Basis != Sampled && maps.Equal(sample, v.samples[0]) {
			break
		}
		v.samples = append(v.samples, sample)
	}
	return nil
}

// estimate is a figure, with bounds that its sampling is very unlikely to have missed.
type estimate struct{ value, low, high float64 }

// estimateOf takes the wider of a reported interval, and the samples' range on either side of them.
func estimateOf(samples []float64, below, above float64) estimate {
	least := slices.Min(samples)
	most := slices.Max(samples)
	return estimate{
		value: samples[0],
		low:   min(samples[0]-widening*below, least-(most-least)),
		high:  max(samples[0]+widening*above, most+(most-least)),
	}
}

// shares are the estimates of a group's [lostShares].
type shares struct{ down, bad estimate }

func (v *revision) sharesOf(group string) shares {
	var down, bad []float64
	for _, sample := range v.samples {
		down = append(down, sample[group].down)
		bad = append(bad, sample[group].bad)
	}
	var below, above float64
	if g := v.result.Users[group]; g.UnavailabilityInterval != nil {
		below = g.Unavailability - g.UnavailabilityInterval.Low
		above = g.UnavailabilityInterval.High - g.Unavailability
	}
	return shares{down: estimateOf(down, below, above), bad: estimateOf(bad, below, above)}
}

// exceed reports whether either figure is surely more than the other's, by over a share of the other's.
func (s shares) exceed(other shares, by float64) bool {
	return lead(s.down.low, other.down.high*(1+by)) > 0 || lead(s.bad.low, other.bad.high*(1+by)) > 0
}

func trendOf(before, after shares) Trend {
	switch {
	case after.exceed(before, 0):
		return Worse
	case before.exceed(after, 0):
		return Better
	case lead(before.down.value, after.down.value) == 0 && lead(before.bad.value, after.bad.value) == 0:
		return Same
	}
	return WithinNoise
}
