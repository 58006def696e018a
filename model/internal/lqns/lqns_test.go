package lqns

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

const twoTiers = `G "Two tiers" 1e-5 50 10 0.9 -1
P 0
  p clients i
  p host s 0.1 m 2
-1
T 0
  t Users r click -1 clients z 2 m 20
  t Web n page -1 host m 8
-1
E 0
  s click 0.001 -1
  y click page 1.5 -1
  s page 0.05 0.02 -1
-1
`

func mustRead(t *testing.T, text string) *File {
	t.Helper()
	file, problems := Read(text)
	if file == nil || len(problems) > 0 {
		t.Fatalf("%v in\n%s", problems, text)
	}
	return file
}

func TestEachSyntaxHoldsWhatTheOtherSays(t *testing.T) {
	typed := mustRead(t, twoTiers)
	for name, f := range map[string]*File{"typed": typed, "text": mustRead(t, string(typed.Text())), "XML": mustRead(t, string(typed.XML()))} {
		users := f.Tasks[0]
		call := users.Entries[0].Phases[0].Calls[0]
		page := f.Tasks[1].Entries[0]
		got := fmt.Sprintln(f.Title, f.Processors[1].Discipline, f.Processors[1].Multiplicity, users.Discipline, users.Multiplicity, users.Think,
			call.To.Text, call.Mean, page.Phases[0].Demand, page.Phases[1].Demand)
		if want := "Two tiers ps 2 ref 20 2 page 1.5 0.05 0.02\n"; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestRecognizeGoesByTheStart(t *testing.T) {
	for text, want := range map[string]bool{
		twoTiers: true, "# note\n$n = 3\nG": true, " <lqn-model>": true, "mama: 1": false, "<<: *base": false, "Gäste: 1": false,
	} {
		if Recognize(text) != want {
			t.Errorf("%.20q is not %v", text, want)
		}
	}
}

func TestAProblemHasItsPlace(t *testing.T) {
	file, problems := Read(strings.Replace(twoTiers, "s page 0.05", "s pgae 0.05", 1))
	if file != nil || len(problems) == 0 || problems[0].Pos != (Pos{13, 5}) || !strings.Contains(problems[0].Message, "pgae") {
		t.Errorf("%v", problems)
	}
}

func TestNamesBecomeDistinctIdentifiers(t *testing.T) {
	got := spell([]string{"eA-1", "eA_1", "Gäste", "1st", "q", "web"}, asIdentifier)
	if want := (spelling{"eA-1": "eA_1_2", "Gäste": "Gaste", "1st": "n1st", "q": "q_"}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// lqns adds the probabilities of a choice in binary, and refuses a sum that is not 1.
func TestBranchesAreMadeToAddUpExactly(t *testing.T) {
	for count := 2; count <= 30; count++ {
		links := slices.Repeat([]Link{{Mean: Number(1 / float64(count))}}, count)
		sumExactlyToOne(links, 1)
		if sumOfMeans(links) != 1 || math.Abs(links[count-1].Mean.or(0)*float64(count)-1) > 1e-9 {
			t.Errorf("%d branches add up to %v, and the last is %v", count, sumOfMeans(links), links[count-1].Mean)
		}
	}
}

func TestFittingKeepsTheMeaningOfSpeedsAndPriorities(t *testing.T) {
	f := mustRead(t, twoTiers)
	f.Processors[0].Speed = Number(4)
	f.Tasks[1].Priority = Number(-3)
	f.FitSolvers()
	if demand := f.Tasks[0].Entries[0].Phases[0].Demand; f.Processors[0].Speed.Given() || !demand.Is(0.00025) {
		t.Errorf("on an infinite processor of speed 4, the demand became %v", demand)
	}
	if quantum := f.Processors[1].Quantum; !f.Tasks[1].Priority.Is(0) || !quantum.Is(0.001) {
		t.Errorf("the priority is %v, and the quantum %v", f.Tasks[1].Priority, quantum)
	}
}
