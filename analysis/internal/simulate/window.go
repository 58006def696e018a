package simulate

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// tally is a replication's running totals at the end of a round.
type tally struct {
	now     float64
	used    []float64 // by processor
	entries []entryTally
	groups  []groupTally
}

type entryTally struct{ served, held, replied, response float64 }

type groupTally struct {
	served, response, backlog, turned float64
	times                             histogram // of this round alone
}

func (m *machine) tally() *tally {
	t := &tally{now: m.now, used: m.used(), entries: make([]entryTally, len(m.entries)), groups: make([]groupTally, len(m.groups))}
	for i := range m.entries {
		e := &m.entries[i]
		t.entries[i] = entryTally{e.served, e.held + float64(e.active)*m.now, e.replied, e.response}
	}
	for i := range m.groups {
		g := &m.groups[i]
		t.groups[i] = groupTally{g.served, g.response, float64(g.backlog), g.turned, g.times}
		g.times = newHistogram()
	}
	return t
}

// counter picks one running total.
type counter func(*tally) float64

func elapsed(t *tally) float64 { return t.now }

func groupServed(g int) counter   { return func(t *tally) float64 { return t.groups[g].served } }
func groupResponse(g int) counter { return func(t *tally) float64 { return t.groups[g].response } }
func groupBacklog(g int) counter  { return func(t *tally) float64 { return t.groups[g].backlog } }
func groupTurned(g int) counter   { return func(t *tally) float64 { return t.groups[g].turned } }
func entryServed(e int) counter   { return func(t *tally) float64 { return t.entries[e].served } }
func entryHeld(e int) counter     { return func(t *tally) float64 { return t.entries[e].held } }
func entryReplied(e int) counter  { return func(t *tally) float64 { return t.entries[e].replied } }
func entryResponse(e int) counter { return func(t *tally) float64 { return t.entries[e].response } }

// window is what the replications did between the ends of two rounds.
type window struct {
	replications []replication
	from, to     int
}

// gains lists what a counter gained in each replication.
func (w window) gains(c counter) []float64 {
	gains := make([]float64, len(w.replications))
	for i, r := range w.replications {
		gains[i] = c(r.tallies[w.to]) - c(r.tallies[w.from])
	}
	return gains
}

func (w window) total(c counter) (sum float64) {
	for _, r := range w.replications {
		sum += c(r.tallies[w.to]) - c(r.tallies[w.from])
	}
	return sum
}

// before is a counter's mean over the replications at the start of the window.
func (w window) before(c counter) float64 {
	sum := 0.0
	for _, r := range w.replications {
		sum += c(r.tallies[w.from])
	}
	return sum / float64(len(w.replications))
}

// ratio estimates the gain of y for each unit of x, and the half-width of its 95% interval.
func (w window) ratio(y, x counter) (mean, halfWidth float64) {
	mean, residuals := ratioOfSums(w.gains(y), w.gains(x))
	return mean, halfWidthOf(residuals)
}

// ratioOfSums gives R = sum(y)/sum(x), and each replication's residual (y - R x)/sum(x).
func ratioOfSums(y, x []float64) (mean float64, residuals []float64) {
	total := floats.Sum(x)
	mean = ratio(floats.Sum(y), total)
	residuals = make([]float64, len(y))
	for r := range y {
		residuals[r] = ratio(y[r]-mean*x[r], total)
	}
	return mean, residuals
}

// standardError is the classical one of a ratio of sums, which takes the sums to be nearly normal.
func standardError(residuals []float64) float64 {
	n := float64(len(residuals))
	return floats.Norm(residuals, 2) * math.Sqrt(n/(n-1))
}

func halfWidthOf(residuals []float64) float64 {
	return student95[len(residuals)] * standardError(residuals)
}

// student is the number of standard errors that chance exceeds, either way, with some probability.
func student(replications int, probability float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(replications - 1)}.Quantile(1 - probability/2)
}

// missed is how often an interval may miss the true value.
const missed = 0.05

var student95 = func() (byReplications [maxReplications + 1]float64) {
	for n := minReplications; n <= maxReplications; n *= 2 {
		byReplications[n] = student(n, missed)
	}
	return byReplications
}()

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// fewRequests is the count below which sums are too far from normal for Student's interval.
const fewRequests = 50

// sumsOfExponentials gives, by their number, the interval in which a sum of exponentials of mean 1 lies.
var sumsOfExponentials = sync.OnceValue(func() (intervals [fewRequests + 1]struct{ low, high float64 }) {
	for count := 1; count < len(intervals); count++ {
		sum := distuv.Gamma{Alpha: float64(count), Beta: 1}
		intervals[count].low = sum.Quantile(missed / 2)
		intervals[count].high = sum.Quantile(1 - missed/2)
	}
	return intervals
})

// throughput is requests a second. Few requests get at least the exact interval of a Poisson count.
func (w window) throughput(served counter) (mean, halfWidth float64) {
	mean, halfWidth = w.ratio(served, elapsed)
	if count := w.total(served); count < fewRequests {
		halfWidth = max(halfWidth, ratio(sumsOfExponentials()[int(count)+1].high-count, w.total(elapsed)))
	}
	return mean, halfWidth
}

// meanTime is seconds a request. Few requests get at least the exact interval for exponential times.
func (w window) meanTime(seconds, served counter) (mean, halfWidth float64) {
	mean, halfWidth = w.ratio(seconds, served)
	if count := w.total(served); 0 < count && count < fewRequests {
		halfWidth = max(halfWidth, mean*(count/sumsOfExponentials()[int(count)].low-1))
	}
	return mean, halfWidth
}

// drift is how much a mean time changed from the window's earlier rounds to its
// later ones, or 0 if that is within the given number of standard errors.
func (w window) drift(seconds, served counter, standardErrors float64) float64 {
	const rounding = 1e-6
	early := w
	late := w
	early.to = w.to - 1
	late.from = w.to - 1
	if min(early.total(served), late.total(served)) < fewRequests {
		return 0
	}
	before, residuals := ratioOfSums(early.gains(seconds), early.gains(served))
	after, lateResiduals := ratioOfSums(late.gains(seconds), late.gains(served))
	floats.Sub(residuals, lateResiduals)
	if change := math.Abs(after - before); change > standardErrors*standardError(residuals)+rounding*after {
		return change
	}
	return 0
}
