package requests_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"mama/analysis/internal/cohort"
	"mama/analysis/internal/modeltest"
	"mama/analysis/internal/requests"
	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
)

func TestCostAllowsForRepair(t *testing.T) {
	course := requests.Course{{From: 0, To: 10, Failing: 1}, {From: 10, To: 30, Failing: 0.5}}
	want := 20*(1-math.Exp(-0.5)) + 10*(math.Exp(-0.5)-math.Exp(-1.5))
	if got := course.Cost(&system.Part{MTTR: 20}); math.Abs(got-want) > 1e-12 {
		t.Errorf("the cost is %v, want %v", got, want)
	}
	if course.Cost(&system.Part{}) != 20 || course.LostBy(20) != 15 {
		t.Errorf("with no repair it is %v, want 20; and %v after 20 s, want 15", course.Lost(), course.LostBy(20))
	}
}

// outcome is all that a series of failures comes to.
type outcome struct {
	Served, Degraded, Disturbed []bool
	Shares                      []requests.Share
	Lost, Undetected            []float64
}

type player struct {
	scene   *rules.Scene
	tracker *requests.Tracker
}

func newPlayer(sys *system.System, layout *cohort.Layout) player {
	scene := rules.NewScene(sys, layout)
	return player{scene, requests.NewTracker(scene)}
}

func (p player) play(groups int, steps [][]int) (o outcome) {
	p.scene.Play(steps, func(states []rules.State) {
		last := len(steps) - 1
		o = outcome{Shares: make([]requests.Share, groups), Lost: make([]float64, groups), Undetected: make([]float64, groups)}
		p.tracker.Settled(states[last], o.Shares)
		for g := range groups {
			o.Served = append(o.Served, states[last].Served(g))
			o.Degraded = append(o.Degraded, states[last].Degraded(g))
			o.Disturbed = append(o.Disturbed, states[last].Disturbed(g))
		}
		for _, f := range p.tracker.Failovers(states[last-1], states[last], steps[last]) {
			o.Lost[f.Group] = f.Course.Lost()
			o.Undetected[f.Group] = f.Undetected.Lost()
		}
	})
	return o
}

var closely = cmpopts.EquateApprox(1e-9, 1e-12)

func TestCohortsGiveWhatTheWrittenOutCopiesDo(t *testing.T) {
	lumped := 0
	failovers := 0
	for seed := range uint64(150) {
		sys := modeltest.Index(t, modeltest.Crowded(seed), "")
		random := rand.New(rand.NewPCG(seed, 0))
		byCohort := newPlayer(sys, cohort.NewLayout(sys))
		byCopy := newPlayer(sys, nil)
		parts := slices.Concat(sys.Fallible, sys.Stops)
		for trial := range 40 {
			random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
			earlier := random.IntN(4)
			steps := [][]int{nil, parts[1 : 1+earlier], parts[:1]}
			byCohort.scene.Remember = trial%4 == 0
			byCopy.scene.Remember = trial%4 == 0
			want := byCopy.play(len(sys.Groups), steps)
			if diff := cmp.Diff(want, byCohort.play(len(sys.Groups), steps), closely); diff != "" {
				t.Fatalf("seed %d, trial %d (-copies +cohorts):\n%s", seed, trial, diff)
			}
			if want.Lost[0] > 0 && byCohort.scene.Lumps() {
				failovers++
			}
		}
		if byCohort.scene.Lumps() {
			lumped++
		}
	}
	if lumped < 75 || failovers < 300 {
		t.Errorf("only %d models kept their cohorts, with %d failovers", lumped, failovers)
	}
}

func TestLikePartsDoTheSameAlone(t *testing.T) {
	spared := 0
	for seed := range uint64(100) {
		sys := modeltest.Index(t, modeltest.Crowded(seed), "")
		layout := cohort.NewLayout(sys)
		byCohort := newPlayer(sys, layout)
		byCopy := newPlayer(sys, nil)
		byCohort.play(len(sys.Groups), [][]int{nil, nil})
		for _, class := range layout.Alike(slices.Concat(sys.Fallible, sys.Stops), !byCohort.scene.Lumps()) {
			want := byCopy.play(len(sys.Groups), [][]int{nil, class[:1]})
			for _, part := range class[1:] {
				spared++
				if diff := cmp.Diff(want, byCopy.play(len(sys.Groups), [][]int{nil, {part}}), closely); diff != "" {
					t.Fatalf("seed %d: %s differs from %s:\n%s", seed, sys.Parts[part].Name, sys.Parts[class[0]].Name, diff)
				}
			}
		}
	}
	if spared < 500 {
		t.Errorf("only %d parts were like another", spared)
	}
}
