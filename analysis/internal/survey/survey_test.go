package survey

import (
	"math"
	"testing"

	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/system"
	"mama/model"
)

func take(t *testing.T, sys *system.System, opts Options) *Survey {
	t.Helper()
	s, err := Take(t.Context(), sys, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func pool(t *testing.T, copies, mttr, rest string) *system.System {
	t.Helper()
	m, err := model.Parse("pool", []byte(`mama: 1
processors: {far: {scheduling: inf}}
tasks:
  U: {processor: far, users: 1, think: 1, entries: {u: {calls: {s: 1}}}}
  Web: {processor: far, replicas: `+copies+`, failure: {mttf: 10000s, mttr: `+mttr+`}, entries: {page: {}}}
`+rest))
	if err != nil {
		t.Fatal(err)
	}
	return modeltest.Index(t, m, "")
}

// In a pool of n copies that each fail at the rate r, and take d to drop, a failure that
// leaves k copies costs a (k+1)-th of the requests. So all but the last copy's
// failures together cost r x d', where d' is d less what an early repair saves.
func TestManyPartsAreWithinHalfAPercent(t *testing.T) {
	for _, mttr := range []string{"1s", "100s", "3000s"} { // the likeliest states are enough for the first, and the last is sampled
		sys := pool(t, "30", mttr, "services: {s: {pool: [page], switchover: 10s}}")
		s := take(t, sys, Options{})
		web := sys.Parts[sys.Part("Web.1")]
		switching := web.MTTR * (1 - math.Exp(-10/web.MTTR)) / web.MTTF
		failovers := 30 * (1 - web.Failure) / web.MTTF
		if math.Abs(s.Switching(0).Value/switching-1) > 0.005 || math.Abs(s.Failovers(0).Value/failovers-1) > 0.005 {
			t.Errorf("with an mttr of %s: %v and %v from %d draws, want %v and %v", mttr, s.Switching(0), s.Failovers(0), s.Draws, switching, failovers)
		}
	}
}

// With nobody to tell the caller, a request fails when each of its tries picks a copy that is down.
func TestBlindRetriesInClosedForm(t *testing.T) {
	for _, c := range []struct {
		copies, retries string
		tries           float64
	}{{"30", "0", 1}, {"30", "1", 2}, {"30", "2", 3}, {"400", "0", 1}} {
		sys := pool(t, c.copies, "5s", "services: {s: {pool: [page], retries: "+c.retries+"}}\narchitectures: {blind: {}}")
		got := take(t, sys, Options{}).Partial(0)
		if want := math.Pow(sys.Parts[sys.Part("Web.1")].Failure, c.tries); math.Abs(got.Value/want-1) > 0.005 {
			t.Errorf("%+v: %v fail, want %v", c, got, want)
		}
	}
}

func TestSampledIntervalsHoldTheWalkedTruth(t *testing.T) {
	held := 0
	tried := 0
	for seed := range uint64(16) {
		sys := modeltest.Index(t, modeltest.Lossy(seed), "")
		exact := take(t, sys, Options{})
		sampled := take(t, sys, Options{Whole: true, Seed: seed})
		for _, figure := range []func(*Survey, int) Estimate{(*Survey).Partial, (*Survey).Switching} {
			want := figure(exact, 0)
			got := figure(sampled, 0)
			if want.Value == 0 {
				continue
			}
			tried++
			if math.Abs(got.Value-want.Value) <= got.Margin+1e-9*want.Value {
				held++
			} else {
				t.Logf("seed %d: %+v, want %v", seed, got, want.Value)
			}
		}
	}
	if tried < 16 || float64(held) < 0.9*float64(tried) {
		t.Errorf("%d of %d intervals held the truth", held, tried)
	}
}

func TestAReweighedSampleDrawsWhatItLacks(t *testing.T) {
	const service = "services: {s: {pool: [page], need: 7, switchover: 10s}}"
	sys := pool(t, "8", "2s", service)
	first := take(t, sys, Options{Whole: true})
	toppedUp := false
	for _, mttr := range []string{"1s", "8s", "25s"} {
		retimed := sys.Retimed(pool(t, "8", mttr, service).Source)
		s := take(t, retimed, Options{Whole: true, Like: first})
		q := retimed.Parts[retimed.Part("Web.1")].Failure
		twoDown := 1 - math.Pow(1-q, 8) - 8*q*math.Pow(1-q, 7)
		unserved := s.Unserved(0)
		if s.Calm != first.Calm || math.Abs(unserved.Value-twoDown) > 1.5*unserved.Margin {
			t.Errorf("with an mttr of %s, %+v is unserved, want %v", mttr, unserved, twoDown)
		}
		if all := unserved.Value + s.Switching(0).Value; unserved.Margin > 0.005*all {
			t.Errorf("with an mttr of %s, a margin of %v is too wide for losses of %v", mttr, unserved.Margin, all)
		}
		toppedUp = toppedUp || s.Draws > first.Draws
	}
	if !toppedUp {
		t.Error("no sample needed more draws")
	}
}
