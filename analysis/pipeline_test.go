package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"mama/assets"
	"mama/model"
)

// staged reads a model whose one pipeline, p, has the stages on lines 4 and on.
func staged(t testing.TB, stages string, rest ...string) *model.Model {
	t.Helper()
	text := "pipelines:\n p:\n  stages:\n   " + strings.ReplaceAll(strings.TrimSpace(stages), "\n", "\n   ") + "\n" + strings.Join(rest, "\n") + "\nmama: 1\n"
	m, err := model.Parse("f.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func solvedStages(t testing.TB, m *model.Model, opts Options) map[string]StageResult {
	t.Helper()
	result, err := Pipeline(context.Background(), m, "", opts)
	if err != nil {
		t.Fatal(err)
	}
	return result.Stages
}

func requireStageFigure(t testing.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10*want) {
		t.Errorf("%s is %.15g, want %.15g", what, got, want)
	}
}

func TestPipelineEquationsOneAndTwo(t *testing.T) {
	const unlike = `
A: {feeds: M, input: {rate: 10}, modes: [{corrupt: 0.1, omit: 0.2}]}
B: {feeds: M, input: {rate: b}, modes: [{corrupt: 0.3}]}
M: {}`
	m := staged(t, unlike, "parameters: {b: 8}")
	equal := solvedStages(t, m, Options{})["M"]
	requireStageFigure(t, "equation (1)", equal.InputRate, 8+8)
	requireStageFigure(t, "equation (2)", *equal.InputCorrect, (0.7/0.8+0.7/1)/2)
	weighted := solvedStages(t, m, Options{Set: map[string]float64{"b": 80}})["M"]
	requireStageFigure(t, "the share at unequal rates", *weighted.InputCorrect, (7+56)/88.0)
}

func TestPipelineEquationsThreeAndFour(t *testing.T) {
	stages := solvedStages(t, staged(t, `
A: {feeds: M, copies: 1e9, relevance: 0.5, input: {rate: 20, correct: 0.9}, modes: [{corrupt: 0.1, omit: 0.2, catch: 0.6, spurious: 2}]}
M: {modes: [{catch: 0.5}]}`), Options{})
	a := stages["A"]
	m := stages["M"]
	requireStageFigure(t, "the output", a.OutputRate, 6.3+3.3)
	requireStageFigure(t, "equation (3)", m.InputRate, 1e9*a.OutputRate)
	requireStageFigure(t, "equation (4)", *m.InputCorrect, *a.Local.CorrectEmission/(*a.Local.CorrectEmission+*a.Local.IncorrectEmission))
	for i, rate := range []float64{6.3, 1.65, 0.6 + 1.65, 1.8, 12 - 1.65} {
		requireStageFigure(t, "overall "+outcomeNames[i], *m.Overall.List()[i], rate/12)
	}
}

func TestPipelineFigureFive(t *testing.T) {
	s := solvedStages(t, staged(t, `
F:
  input: {rate: 3}
  parts: {C1: {mttf: 1e9, mttr: 1e-3}, C2: {mttf: 1e6, mttr: 1}, C3: {mttf: 2e6, mttr: 3}}
  modes: [{when: not (C1.up and (C2.up or C3.up)), omit: 1}]`), Options{})["F"]
	q1 := 1e-3 / (1e9 + 1e-3)
	q2 := 1 / (1e6 + 1)
	q3 := 3 / (2e6 + 3)
	requireStageFigure(t, "incorrect omission", *s.Local.IncorrectOmission, q1+(1-q1)*q2*q3)
	requireStageFigure(t, "C3.down", s.Parts["C3"][1].Probability, q3)
	requireStageFigure(t, "states", float64(s.States), 8)
}

// pooled is a stage of n parts whose repair slows as more are down. Its chain is
// reversible, with weight k! Π(λ/μ) for a state with k down; lost is the
// probability that the first three are all down.
func pooled(n int) (stage string, lost float64) {
	var text, down strings.Builder
	for i := range n {
		fmt.Fprintf(&down, " + C%d.down", i)
	}
	text.WriteString("S:\n  input: {rate: 1}\n  modes: [{when: C0.down and C1.down and C2.down, omit: 1}]\n  parts:\n")
	all := []float64{1}
	three := []float64{1} // sums of products, by the number down
	for i := range n {
		speed := math.Pow(10, -9*float64(i*7%n)/float64(n-1))
		ratio := math.Pow(10, -float64(1+i%4))
		fmt.Fprintf(&text, "    C%d: {mttf: %g, mttr: %g * (0%s + C%[1]d.up)}\n", i, 1/(speed*ratio), 1/speed, &down)
		all = append(all, 0)
		three = append(three, 0)
		for k := i + 1; k >= 0; k-- {
			if i < 3 {
				three[k] = 0
			}
			if k > 0 {
				all[k] += ratio * all[k-1]
				three[k] += ratio * three[k-1]
			}
		}
	}
	total := 0.0
	for k := range all {
		total += math.Gamma(float64(k+1)) * all[k]
		lost += math.Gamma(float64(k+1)) * three[k]
	}
	return text.String(), lost / total
}

func TestPipelineStiffChainsKeepTheirDigits(t *testing.T) {
	for _, n := range []int{5, 11} {
		stage, lost := pooled(n)
		s := solvedStages(t, staged(t, stage), Options{})["S"]
		requireStageFigure(t, "incorrect omission", *s.Local.IncorrectOmission, lost)
		if s.States != 1<<n || (s.Residual != nil) != (n == 11) {
			t.Errorf("%d parts: %d states, residual %v", n, s.States, s.Residual)
		}
	}
}

func TestPipelineCountsOnlyReachableStates(t *testing.T) {
	s := solvedStages(t, staged(t, `
S:
  input: {rate: 0}
  parts:
    instant: {mttf: 5, mttr: 0}
    boot: {transitions: [{from: cold, to: warm, rate: 1}, {from: warm, to: hot, rate: 1, when: instant.down}]}`), Options{})["S"]
	if s.States != 2 || s.Parts["boot"][1].Probability != 1 {
		t.Errorf("got %d states and %v", s.States, s.Parts)
	}
	if s.InputCorrect != nil || s.Local != (Outcomes{}) || s.Overall != (Outcomes{}) {
		t.Errorf("nothing flows, yet there are shares: %+v", s)
	}
}

func manyParts(n int, modes string) string {
	var parts, names []string
	for i := range n {
		parts = append(parts, fmt.Sprintf("C%d: {mttf: 9, mttr: 1}", i))
		names = append(names, fmt.Sprintf("C%d.down", i))
	}
	return fmt.Sprintf("S: {input: {rate: 1}, parts: {%s}, modes: [%s]}", strings.Join(parts, ", "), strings.ReplaceAll(modes, "ANY", strings.Join(names, " or ")))
}

func TestPipelineErrorsNameThePlace(t *testing.T) {
	const in = "input: {rate: 1}"
	for _, c := range []struct{ stages, rest, want string }{
		{"A: {feeds: B, " + in + "}\nB: {feeds: A}", "", `4:\d+: .*cycle: A → B → A`},
		{"A: {feeds: Bee, " + in + "}\nBea: {" + in + "}", "", `4:\d+: unknown stage "Bee"; did you mean "Bea"`},
		{"A: {}", "", `4:\d+: the stage A has no input`},
		{"A: {" + in + ", copies: 1.5}", "", `4:\d+: copies is 1.5`},
		{"A: {input: {rate: input_rate}}", "", `4:\d+: .*known only inside`},
		{"A:\n " + in + "\n parts: {C1: {mttf: 9, mttr: 1}}\n modes: [{when: C1.dwon}]", "", `7:\d+: .*unknown state "C1.dwon"; did you mean "C1.down"`},
		{"A: {" + in + ", parts: {C: {mttf: 9h, mttr: 1}}}", "", `4:\d+: only one of mttf and mttr has a unit`},
		{"A: {" + in + ", parts: {C: {mttf: 9}}}", "", `4:\d+: C needs both`},
		{"A: {" + in + ", parts: {C: {start: of, transitions: [{from: off, to: on, rate: 1}]}}}", "", `4:\d+: unknown state "of"`},
		{"A: {" + in + ", parts: {C: {transitions: [{from: a, to: b, rate: r, when: false}]}}}", "parameters: {r: -1}", `4:\d+: rate is r: .*negative`},
		{"A: {" + in + ", parts: {C: {transitions: [{from: a, to: b, rate: C.a - 2}]}}}", "", `4:\d+: rate is -1 in stage A when C.a`},
		{"A: {" + in + ", modes: [{when: false, corrupt: 0.6, omit: 0.5}]}", "", `4:\d+: corrupt \+ omit is 1.1`},
		{"A: {" + in + ", modes: [{corrupt: input_rate, omit: 0.5}]}", "", `4:\d+: corrupt \+ omit is 1.5 in stage A`},
		{"A: {" + in + ", parts: {C: {transitions: [{from: a, to: b, rate: 1}, {from: a, to: c, rate: 1}]}}}", "", `4:\d+: .*closed class, one with C.b and another with C.c`},
		{manyParts(25, "{when: ANY}"), "", `4:\d+: stage S is too large: its modes read C0, .* 21 more`},
		{manyParts(54, ""), "", `4:\d+: stage S is too large: .*2\^53`},
		{"A: {feeds: B, input: {rate: p.B.output_rate}}\nB: {}", "", `[45]:\d+: .*cycle.*p.A → p.B → p.A`},
		{"A: {input: {rate: x}}", "parameters: {x: p.A.output_rate}", `4:\d+: .*cycle: x → p.A.output_rate → x`},
		{"A: {input: {rate: 0}}", "parameters: {x: p.A.local.no_wrong_action}", `5:\d+: .*no message flows`},
		{"A: {" + in + "}", "parameters: {x: p.A.overal.no_wrong_action}", `5:\d+: .*did you mean "p.A.overall.no_wrong_action"`},
		{"A: {input: {rate: -1}}", "parameters: {x: p.A.output_rate}", `4:\d+: rate is -1`},
		{"A: {input: {rate: y}}", "parameters: {x: p.A.output_rate, y: 1 +}", `5:\d+: y is 1 \+`},
	} {
		m := staged(t, c.stages, c.rest)
		_, err := Pipeline(t.Context(), m, "", Options{})
		var problems model.Problems
		if !errors.As(err, &problems) || len(problems) != 1 || !regexp.MustCompile(`^f.yaml:`+c.want).MatchString(err.Error()) {
			t.Errorf("%.70s\n got: %v\nwant: %s", c.stages, err, c.want)
		}
		_, found := resolve(t.Context(), m, Options{})
		if found = append(found, pipelineProblems(t.Context(), m, Options{})...); fmt.Sprint(found.Err()) != fmt.Sprint(err) {
			t.Errorf("%.70s\nchecking finds: %v\nsolving finds: %v", c.stages, found.Err(), err)
		}
	}
}

func TestPipelineRefusesAChainPastTheLimit(t *testing.T) {
	text := "S:\n  input: {rate: 1}\n  parts:\n"
	for part := range 3 {
		var steps []string
		for state := range 102 { // 102³ is just over 2^20
			steps = append(steps, fmt.Sprintf("{from: s%d, to: s%d, rate: 1 + A.s0}", state, (state+1)%102))
		}
		text += fmt.Sprintf("    %c: {transitions: [%s]}\n", 'A'+part, strings.Join(steps, ", "))
	}
	_, err := Pipeline(t.Context(), staged(t, text), "", Options{})
	if err == nil || !regexp.MustCompile(`^f.yaml:6:\d+: stage S is too large: the parts A, B, C .* 1048576 states`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestPipelineResultsReachTheArchitecture(t *testing.T) {
	m := staged(t, `M: {input: {rate: 1}, parts: {C: {mttf: 9, mttr: repair}}, modes: [{when: C.down, omit: 1}]}`,
		"parameters: {repair: 1}", "processors: {ops: {failure: p.M.overall.incorrect_omission / 2}}")
	cache := new(Cache)
	for _, repair := range []float64{1, 3, 1} {
		resolved, problems := resolve(t.Context(), m, Options{Set: map[string]float64{"repair": repair}, Cache: cache})
		if err := problems.Err(); err != nil {
			t.Fatal(err)
		}
		requireStageFigure(t, "failure", resolved.Processors[0].Failure.Probability.Value, repair/(9+repair)/2)
	}
}

func simulatedStages(t *testing.T, m *model.Model, how PipelineRun) map[string]StageResult {
	t.Helper()
	result, err := SimulatePipeline(t.Context(), m, "", how, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Stages
}

func TestPipelineSimulationAgreesWithTheDecomposition(t *testing.T) {
	example, _ := assets.FindExample("caution")
	m, err := model.Parse(example.FileName(), example.Text)
	if err != nil {
		t.Fatal(err)
	}
	simulated := simulatedStages(t, m, PipelineRun{Events: 2_000_000, SteadyInput: true})
	for name, exact := range solvedStages(t, m, Options{}) {
		s := simulated[name]
		for i, want := range exact.Overall.List() {
			got := *s.Overall.List()[i]
			margin := *s.Sampling.Overall.List()[i]
			if math.Abs(got-*want) > 2*margin || margin > 0.4**want {
				t.Errorf("%s %s is %g ± %g, want %g", name, outcomeNames[i], got, margin, *want)
			}
		}
		if math.Abs(s.InputRate/exact.InputRate-1) > 0.02 {
			t.Errorf("%s has input %g, want %g", name, s.InputRate, exact.InputRate)
		}
	}
}

func TestPipelineSimulationShowsBursts(t *testing.T) {
	m := staged(t, `
A: {feeds: B, input: {rate: 10}, parts: {C: {mttf: 1, mttr: 1}}, modes: [{when: C.down, omit: 1}]}
B: {modes: [{when: input_rate > 7, corrupt: 0.5}]}`)
	stages := simulatedStages(t, m, PipelineRun{Events: 300_000})
	// An interrupted Poisson stream has cv² = 1 + 2λα/(α+β)², and the exact method never sees its peak.
	for _, c := range []struct {
		what      string
		got, want float64
	}{
		{"A's cv²", *stages["A"].Sampling.InputCV2, 1},
		{"B's cv²", *stages["B"].Sampling.InputCV2, 6},
		{"B's incorrect emission", *stages["B"].Local.IncorrectEmission, 0.5},
	} {
		if math.Abs(c.got/c.want-1) > 0.05 {
			t.Errorf("%s is %g, want %g", c.what, c.got, c.want)
		}
	}
	if got := *simulatedStages(t, m, PipelineRun{Events: 10_000, SteadyInput: true})["B"].Local.IncorrectEmission; got != 0 {
		t.Errorf("under a steady input B's incorrect emission is %g, want 0", got)
	}
}

func TestPipelineSimulationAdmitsWhatItMissed(t *testing.T) {
	s := simulatedStages(t, staged(t, `A: {input: {rate: 1}, parts: {often: {mttf: 1, mttr: 1}, seldom: {mttf: 1e9, mttr: 1}}}`), PipelineRun{Events: 10_000})["A"]
	if fmt.Sprint(s.Sampling.RareParts) != "[seldom]" || s.States != 2 {
		t.Errorf("got rare parts %v and %d states", s.Sampling.RareParts, s.States)
	}
	if idle := simulatedStages(t, staged(t, `A: {input: {rate: 0}}`), PipelineRun{})["A"]; idle.InputRate != 0 || idle.Local != (Outcomes{}) {
		t.Errorf("an idle stage gives %+v", idle)
	}
	_, err := SimulatePipeline(t.Context(), staged(t, "A: {feeds: B, copies: 1e9, input: {rate: 1}}\nB: {}"), "", PipelineRun{}, Options{})
	if err == nil || !strings.Contains(err.Error(), "limit for a simulation") {
		t.Errorf("a billion copies give %v", err)
	}
}

func TestPipelineStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := staged(t, manyParts(3, ""), "parameters: {x: p.S.output_rate}")
	if _, err := Pipeline(ctx, m, "", Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPipelineStage(b *testing.B) {
	coupled, lost := pooled(17)
	for _, c := range []struct {
		name, stage string
		lost        float64
	}{{"coupled", coupled, lost}, {"independent", manyParts(17, "{when: ANY, omit: 1}"), 1 - math.Pow(0.9, 17)}} {
		b.Run(c.name, func(b *testing.B) {
			m := staged(b, c.stage)
			for b.Loop() {
				requireStageFigure(b, "incorrect omission", *solvedStages(b, m, Options{})["S"].Local.IncorrectOmission, c.lost)
			}
		})
	}
}

func BenchmarkPipelineLength(b *testing.B) {
	for _, size := range [][2]int{{100, 1}, {1000, 1}, {10000, 1}, {1000, 1e9}} {
		b.Run(fmt.Sprintf("stages=%d,copies=%d", size[0], size[1]), func(b *testing.B) {
			var text strings.Builder
			for i := range size[0] {
				fmt.Fprintf(&text, "S%d: {feeds: S%d, copies: %d, relevance: 1/%[3]d, input: {rate: 1}, parts: {C: {mttf: 99, mttr: 1}}, modes: [{when: C.down, corrupt: 1}]}\n", i, i+1, size[1])
			}
			m := staged(b, fmt.Sprintf("%sS%d: {}", &text, size[0]))
			for b.Loop() {
				solvedStages(b, m, Options{})
			}
		})
	}
}
