package performability

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/logic"
	"mama/analysis/internal/lqn"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/queueing"
	"mama/model"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// analyzeWithin analyzes under changed limits, so that small models meet them.
func analyzeWithin(t testing.TB, m *model.Model, opts Options, change func(*limits)) (*Result, error) {
	t.Helper()
	opts.limits = new(usualLimits)
	change(opts.limits)
	return Analyze(t.Context(), modeltest.Index(t, m, ""), opts)
}

func analyze(t testing.TB, m *model.Model, opts Options) *Result {
	t.Helper()
	return must(Analyze(t.Context(), modeltest.Index(t, m, ""), opts))(t)
}

func checkClose(t testing.TB, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %v, want %v within %v", what, got, want, relative)
	}
}

func checkNote(t *testing.T, r *Result, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(r.Notes, "\n"), words) {
		t.Errorf("no note says %q: %q", words, r.Notes)
	}
}

func TestBoundsHoldTheWholeSum(t *testing.T) {
	for _, m := range []*model.Model{modeltest.Tiers(7, 0.02).Redundant(2), modeltest.Shop(7, 0, 0.02, 2).Redundant(2)} {
		cache := new(Cache)
		whole := analyze(t, m, Options{Cache: cache})
		var widths []float64
		opts := Options{Cache: cache, Progress: func(_ string, _ float64, bounds *Reward) {
			if bounds != nil {
				widths = append(widths, bounds.High-bounds.Low)
			}
		}}
		r := must(analyzeWithin(t, m, opts, func(l *limits) { l.alwaysSolved = 20 }))(t).Reward
		want := whole.Reward.Expected
		if whole.Reward.Basis != Complete || r.Basis != Bounded || r.Low > want || r.High < want || r.High-r.Low > 0.001*want {
			t.Errorf("reward %v, but the whole sum is %v", r, whole.Reward)
		}
		checkClose(t, "the estimate", r.Expected, want, 1e-4)
		if len(widths) < 2 || widths[0] <= widths[len(widths)-1] {
			t.Errorf("progress showed the widths %v, which do not close", widths)
		}
	}
}

func TestResultsRepeat(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	m := modeltest.Shop(5, 4, 0.02, 1).Ring(5)
	for _, method := range []Method{Exact, Sample} {
		opts := Options{Method: method, Tolerance: 0.01}
		small := func(l *limits) {
			l.walked = 100
			l.samples = 1 << 16
			l.alwaysSolved = 20
		}
		runtime.GOMAXPROCS(1)
		want := must(analyzeWithin(t, m, opts, small))(t)
		runtime.GOMAXPROCS(3)
		if diff := cmp.Diff(want, must(analyzeWithin(t, m, opts, small))(t), cmp.Transformer("reward", queueing.Outcome.Reward), cmp.AllowUnexported(Group{}, Line{}), cmpopts.IgnoreFields(Result{}, "Survey"), cmpopts.IgnoreUnexported(Result{})); diff != "" {
			t.Errorf("%s differs on more cores:\n%s", method, diff)
		}
		shuffled := must(analyzeWithin(t, modeltest.Shuffled(m, 1), opts, small))(t)
		if diff := cmp.Diff(want.Groups, shuffled.Groups, cmp.AllowUnexported(Group{})); diff != "" || shuffled.Reward != want.Reward {
			t.Errorf("%s differs on a shuffled model:\n%s", method, diff)
		}
	}
}

func TestChangeOfProbabilityReusesTheWork(t *testing.T) {
	cache := new(Cache)
	work := func(q float64) (*logic.Compiled, *lqn.GroupResult) {
		sys := modeltest.Index(t, modeltest.Cells(1, q).Redundant(1), "")
		r := must(Analyze(t.Context(), sys, Options{Cache: cache}))(t)
		return must(cache.compile(t.Context(), sys, logic.Request{Coverage: true, Budget: CompileBudget}))(t), r.Listed[0].Outcome[0].Result()
	}
	diagrams, solution := work(0.1)
	if again, solvedAgain := work(0.05); again != diagrams || solvedAgain != solution {
		t.Errorf("diagrams %p and then %p; solution %p and then %p", diagrams, again, solution, solvedAgain)
	}
}
