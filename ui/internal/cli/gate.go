package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/render/table"
)

// gateFailures are the sentences that say why a model fails a gate. As an error they give the exit code 3.
type gateFailures []string

func (f gateFailures) Error() string { return strings.Join(f, "\n") }

func (f gateFailures) err() error {
	if len(f) == 0 {
		return nil
	}
	return f
}

// limit is a flag that takes a share, which may be 0 or above 100%.
type limit struct {
	share float64
	given bool
}

func (*limit) Type() string { return "SHARE" }

func (l *limit) String() string {
	if !l.given {
		return ""
	}
	return strconv.FormatFloat(100*l.share, 'g', 12, 64) + "%"
}

func (l *limit) Set(text string) error {
	x, err := parseNumber(text)
	// A bare 5 is more likely a slip for 5% than a wish for 500%.
	if err != nil || x < 0 || x >= 1 && !strings.Contains(text, "%") {
		return errors.New("give a share of 0 or more, such as 5% or 0.05")
	}
	*l = limit{share: x, given: true}
	return nil
}

// objectiveGate is the flags --require-objectives and --max-miss.
type objectiveGate struct {
	job      *job
	required bool
	mostMiss limit
}

func addObjectiveGate(j *job) *objectiveGate {
	g := &objectiveGate{job: j}
	j.cmd.Flags().BoolVar(&g.required, "require-objectives", false, "exit 3 if a group misses its objective in the long run")
	j.cmd.Flags().Var(&g.mostMiss, "max-miss", "exit 3 also if a group's chance of missing one window is above this share")
	return g
}

// failures judges a model. Its analysis and its forecast are worked out if they are nil, and needed.
func (g *objectiveGate) failures(m *model.Model, r *analysis.Result, forecast *analysis.ForecastResult) (failures gateFailures, err error) {
	if !g.required && !g.mostMiss.given {
		return nil, nil
	}
	if r, err = g.settledVerdicts(m, r); err != nil {
		return nil, err
	}
	failures = table.MissedObjectives(r)
	if !g.mostMiss.given {
		return failures, nil
	}
	if forecast == nil {
		if forecast, err = compute(g.job, m, analysis.Forecast); err != nil {
			return nil, err
		}
	}
	return append(failures, g.missedTooOften(forecast)...), nil
}

// settledVerdicts gives an analysis whose verdicts a gate can go by.
func (g *objectiveGate) settledVerdicts(m *model.Model, r *analysis.Result) (_ *analysis.Result, err error) {
	if r == nil {
		if r, err = compute(g.job, m, analysis.Analyze); err != nil {
			return nil, err
		}
	}
	some := func(test func(*analysis.Verdict) bool) bool {
		return slices.ContainsFunc(r.Groups, func(name string) bool { return r.Users[name].Objective != nil && test(r.Users[name].Objective) })
	}
	switch {
	case !some(func(*analysis.Verdict) bool { return true }):
		g.job.warn("no group has an objective, so there is none to require")
	case r.Solver == analysis.NoSolver && some(func(v *analysis.Verdict) bool { return v.Response > 0 }):
		return nil, usagef("an objective limits a response time, which --solver none cannot judge")
	case r.Solver == analysis.Analytic && some(func(v *analysis.Verdict) bool { return v.Uncertain }):
		g.job.warn("a verdict is too close to call, so the gate goes by a simulation")
		simulating := *g.job
		simulating.options.Solver = analysis.Simulate
		return compute(&simulating, m, analysis.Analyze)
	}
	return r, nil
}

// missedTooOften fails a group only if the whole interval of its chance is over the limit.
func (g *objectiveGate) missedTooOften(f *analysis.ForecastResult) (failures gateFailures) {
	for _, name := range f.Groups {
		group := f.Users[name]
		if group.Met == nil || 1-*group.Met <= g.mostMiss.share {
			continue
		}
		missed := 1 - *group.Met
		finding := fmt.Sprintf("%s misses %s of its windows of %s, and the limit is %s", name, say.Percent(missed), say.Duration(group.Window), &g.mostMiss)
		if missed-group.MetHalfWidth > g.mostMiss.share {
			failures = append(failures, finding+".")
		} else {
			g.job.warn(finding + "; that is within the forecast's noise, so it passes")
		}
	}
	return failures
}
