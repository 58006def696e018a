package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func sweepCommand() *cobra.Command {
	var varied axes
	j := newJob(&cobra.Command{
		Use:   "sweep FILE --vary NAME=FROM:TO:POINTS",
		Short: "Vary some numbers, and find the best architecture and the cheapest design",
		Long: `Sweep analyzes every architecture at every combination of some values. It finds
where architectures change places and, if parts have a cost, the cheapest design
that meets every objective.

Any number can be varied: a parameter, or a thing's name and a key, such as
node.replicas, Web.mttr, lease.delay or UserA.weight.`,
		Example: `  mama sweep two-tier.mama.yaml --vary qm=0:0.2:11 -o plot.png
  mama sweep two-tier.mama.yaml --vary UserB.weight=0.5,1,2,4 --format csv
  mama sweep two-tier.mama.yaml --vary q=0:0.4:5 --vary eA-1.demand=500ms,1s,2s
  mama sweep postgres.mama.yaml --vary db.replicas=1,2,3 --vary ttl=15s,30s,60s -o cost.png`,
	}).overEveryArchitecture().withMethod().withSolver(analysis.NoSolver)
	j.cmd.Flags().Var(&varied, "vary", "what to vary, over a range FROM:TO:POINTS or a list A,B,C; may be repeated")
	require(j.cmd, "vary")
	completeFlag(j.cmd, "vary", completeVariable("="))
	picture := addPlot(j.cmd)
	var by table.SweepBy
	addChoice(j.cmd, &by, "by", "what to judge and plot by (default: cost if the values change it, and else downtime if failures are rare)",
		table.SweepByCost, table.SweepByBadTime, table.SweepByReward)
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.SweepResult, error) {
		if by == table.SweepByReward && opts.Solver == analysis.NoSolver {
			return nil, usagef("there is no reward to judge by with --solver none")
		}
		if err := varied.checkUnits(m); err != nil {
			return nil, err
		}
		r, err := analysis.Sweep(ctx, m, varied.list, opts)
		if err != nil {
			return nil, err
		}
		if by == table.SweepByCost && !findings.HasCosts(r) {
			return nil, errors.New("there is no cost to judge by; give one to some processor, task, agent or manager")
		}
		view := table.ViewSweep(r, by)
		return view.Result, picture.write(plot.SweepView(view))
	}, func(p *page, r *analysis.SweepResult) { sweepText(p, table.ViewSweep(r, by)) }, csvfile.Sweep)
}

func completeVariable(suffix string) cobra.CompletionFunc {
	directive := cobra.ShellCompDirectiveDefault
	if suffix != "" {
		directive = cobra.ShellCompDirectiveNoSpace
	}
	return completeFrom(directive, func(m *model.Model) []string {
		return each(analysis.Sweepable(m), func(name string) string { return name + suffix })
	})
}

// axes is the flag --vary.
type axes struct {
	list []analysis.Axis
	// typed holds the values as they were written, without the numbers of points.
	typed []setting
}

// checkUnits refuses a value whose unit does not fit its number. The sweep itself refuses an unknown name.
func (a *axes) checkUnits(m *model.Model) error {
	for _, s := range a.typed {
		// A value without a letter has no unit, and a long list of those needs no look at the model.
		if !strings.ContainsFunc(s.text, unicode.IsLetter) || !s.isIn(m) {
			continue
		}
		if err := m.Clone().SetTyped(s.name, s.text); err != nil {
			return fmt.Errorf("--vary: %w", err)
		}
	}
	return nil
}

func (*axes) String() string { return "" }
func (*axes) Type() string   { return "NAME=VALUES" }

func (a *axes) Set(text string) error {
	name, values, err := splitAssignment(text)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(a.list, func(axis analysis.Axis) bool { return axis.Parameter == name }) {
		return errors.New(name + " is varied twice")
	}
	axis, err := parseAxis(name, values)
	a.list = append(a.list, axis)
	texts := strings.Split(values, ",")
	if ends := strings.Split(values, ":"); len(ends) > 1 {
		texts = ends[:2]
	}
	for _, text := range texts {
		a.typed = append(a.typed, setting{name: name, text: text})
	}
	return err
}

func parseAxis(name, text string) (analysis.Axis, error) {
	fields := strings.Split(text, ":")
	if len(fields) == 1 {
		values, err := parseNumbers(strings.Split(text, ","))
		return analysis.Axis{Parameter: name, Values: values}, err
	}
	points, err := strconv.Atoi(strings.TrimSpace(fields[len(fields)-1]))
	if len(fields) != 3 || err != nil {
		return analysis.Axis{}, errors.New("write a range as FROM:TO:POINTS, with a whole number of points, such as 0:0.2:21")
	}
	ends, err := parseNumbers(fields[:2])
	if err != nil {
		return analysis.Axis{}, err
	}
	return analysis.Range(name, ends[0], ends[1], points)
}

func parseNumbers(texts []string) (values []float64, err error) {
	values = make([]float64, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		values[i], err = parseNumber(texts[i])
	}
	return values, err
}

func sweepText(p *page, view table.SweepView) {
	points, winners := table.Sweep(view.Result)
	designs, hasDesigns := view.Designs()
	if !hasDesigns { // the points lack only the verdict
		points.Finding = strings.TrimSpace(points.Finding + " " + table.DesignFinding(view.Result))
	}
	p.tables(points, winners, designs)
}
