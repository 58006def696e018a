package simulate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mama/analysis/internal/lqn"
)

// A histogram's bins are the leading bits of a time: 128 to each power of two, so under 0.8% wide.
const (
	binBits      = 7
	binsInOctave = 1 << binBits
	binShift     = 52 - binBits
	octaves      = 128
	firstOctave  = 1023 - octaves/2 // the exponent field of the shortest time told from 0
)

type histogram struct {
	counts            [octaves]*[binsInOctave]uint32
	shortest, longest float64
}

func newHistogram() histogram { return histogram{shortest: never} }

func (h *histogram) add(seconds float64) {
	bin := min(max(int(math.Float64bits(seconds)>>binShift)-firstOctave*binsInOctave, 0), octaves*binsInOctave-1)
	octave := &h.counts[bin/binsInOctave]
	if *octave == nil {
		*octave = new([binsInOctave]uint32)
	}
	(*octave)[bin%binsInOctave]++
	if seconds < h.shortest {
		h.shortest = seconds
	}
	if seconds > h.longest {
		h.longest = seconds
	}
}

func binStart(bin int) float64 {
	if bin == 0 {
		return 0
	}
	return math.Float64frombits(uint64(bin+firstOctave*binsInOctave) << binShift)
}

// distribution is a group's measured response times.
type distribution struct {
	bins              []bin // those that are not empty
	requests          float64
	shortest, longest float64
	allowance         float64 // added to every relative error
}

type bin struct {
	index int
	// share counts the requests in this bin or below, over all. Its 95% interval has halfWidth.
	share, halfWidth float64
}

func (e *estimate) percentiles(g int) (found []lqn.Percentile) {
	if len(e.n.Groups[g].Percentiles) == 0 {
		return nil
	}
	d := e.distribution(g)
	for _, p := range e.n.Groups[g].Percentiles {
		found = append(found, d.percentile(p))
	}
	return found
}

func (e *estimate) distribution(g int) *distribution {
	served := e.w.gains(groupServed(g))
	d := &distribution{requests: floats.Sum(served), shortest: never}
	if !e.steady {
		d.allowance = ratio(e.allowances[g], e.s.Groups[g].Response)
	}
	below := make([]float64, len(served))
	for octave := range octaves {
		var counts [binsInOctave][]float64 // by replication
		for r, replication := range e.replications {
			for _, t := range replication.tallies[e.w.from+1 : e.w.to+1] {
				h := &t.groups[g].times
				d.shortest = min(d.shortest, h.shortest)
				d.longest = max(d.longest, h.longest)
				addCounts(&counts, h.counts[octave], r, len(served))
			}
		}
		for i, inBin := range counts {
			if inBin != nil {
				floats.Add(below, inBin)
				share, residuals := ratioOfSums(below, served)
				d.bins = append(d.bins, bin{octave*binsInOctave + i, share, halfWidthOf(residuals)})
			}
		}
	}
	return d
}

func addCounts(sums *[binsInOctave][]float64, counts *[binsInOctave]uint32, replication, replications int) {
	if counts == nil {
		return
	}
	for i, count := range counts {
		if count == 0 {
			continue
		}
		if sums[i] == nil {
			sums[i] = make([]float64, replications)
		}
		sums[i][replication] += float64(count)
	}
}

// find returns the bin in which a share of the requests is reached.
func (d *distribution) find(share float64) int {
	i, _ := slices.BinarySearchFunc(d.bins, share, func(b bin, share float64) int { return cmp.Compare(b.share, share) })
	return min(i, len(d.bins)-1)
}

func (d *distribution) shareBelow(i int) float64 {
	if i == 0 {
		return 0
	}
	return d.bins[i-1].share
}

func (d *distribution) edges(i int) (from, to float64) {
	if d.bins[i].index == 0 {
		return d.shortest, d.shortest
	}
	return max(binStart(d.bins[i].index), d.shortest), min(binStart(d.bins[i].index+1), d.longest)
}

func (d *distribution) quantile(share float64) float64 {
	i := d.find(share)
	from, to := d.edges(i)
	within := (share - d.shareBelow(i)) / (d.bins[i].share - d.shareBelow(i))
	return from + (to-from)*min(max(within, 0), 1)
}

// percentile interpolates within a bin. Its interval is Woodruff's:
// the interval of the share of requests below the
// percentile, which the replications give with their correlation allowed for, read
// back through the distribution. A percentile with few requests beyond it is a guess.
func (d *distribution) percentile(p float64) lqn.Percentile {
	const fewBeyond = 10
	share := p / 100
	i := d.find(share)
	time := d.quantile(share)
	margin := max(d.bins[i].halfWidth, d.bins[max(i-1, 0)].halfWidth)
	halfWidth := max(d.quantile(share+margin)-time, time-d.quantile(share-margin), d.interpolationError(i))
	if d.requests*min(share, 1-share) < fewBeyond {
		halfWidth = max(halfWidth, d.longest)
	}
	halfWidth += d.allowance * time
	return lqn.Percentile{Percent: p, Time: time, Low: time - halfWidth, High: time + halfWidth}
}

// interpolationError is a bin's width, times how much the density changes beside it.
// That is small for a smooth distribution, and the whole width where many times are equal.
func (d *distribution) interpolationError(i int) float64 {
	density := func(j int) float64 {
		if j < 0 || j >= len(d.bins) || d.bins[j].index-d.bins[i].index != j-i {
			return 0
		}
		return (d.bins[j].share - d.shareBelow(j)) / (binStart(d.bins[j].index+1) - binStart(d.bins[j].index))
	}
	from, to := d.edges(i)
	change := max(math.Abs(density(i-1)/density(i)-1), math.Abs(density(i+1)/density(i)-1))
	return (to - from) * min(change, 1)
}
