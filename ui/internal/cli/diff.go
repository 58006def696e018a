package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

func diffCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Say what a change to a model does to each group",
		Long: `Diff says what has changed between two models, gives each group's downtime and
verdict before and after, and names the single points of failure that came or went.

--format markdown suits a comment on a pull request. --fail-if-worse exits 3 when a
group's downtime grows by more than a share of what it was, beyond any noise of sampling.`,
		Example: `  mama convert postgres.mama.yaml --set ttl=20s -o quicker.mama.yaml
  mama diff postgres.mama.yaml quicker.mama.yaml
  mama diff postgres.mama.yaml quicker.mama.yaml --format markdown --fail-if-worse 5%`,
	}).withMethod().withSolver(analysis.NoSolver)
	j.format = formatText
	addChoice(j.cmd, &j.format, "format", "how to print the result", formatText, formatJSON, formatCSV, formatMarkdown)
	var mostGrowth limit
	j.cmd.Flags().Var(&mostGrowth, "fail-if-worse", "exit 3 if a group's downtime, or its time down or slow, grows by more than this share")
	objectives := addObjectiveGate(j)
	j.cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 2 {
			return fmt.Errorf("diff takes two model files, the old and the new, and was given %d", len(args))
		}
		return nil
	}
	j.cmd.ValidArgsFunction = func(cmd *cobra.Command, args []string, word string) ([]string, cobra.ShellCompDirective) {
		return completeModelFile(cmd, args[min(len(args), 1):], word)
	}
	j.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		before, after, err := j.loadBoth(args[0], args[1])
		if err != nil {
			return err
		}
		r, err := compute(j, after, func(ctx context.Context, after *model.Model, opts analysis.Options) (*analysis.DiffResult, error) {
			return analysis.Diff(ctx, before, after, opts)
		})
		if err != nil {
			return err
		}
		failures, err := objectives.failures(after, r.New.Result, nil)
		if err != nil {
			return err
		}
		failures = append(failures, worsened(r, mostGrowth)...)
		if j.format == formatMarkdown {
			_, err = io.WriteString(cmd.OutOrStdout(), diffMarkdown(r, failures))
		} else {
			err = show(cmd, j.format, r, diffText, diffRows)
		}
		return cmp.Or(err, failures.err())
	}
	return j.cmd
}

// loadBoth gives each model the values of --set that it has a number for. Only the new one's warnings are printed.
func (j *job) loadBoth(oldPath, newPath string) (before, after *model.Model, err error) {
	if before, err = model.Load(oldPath); err != nil {
		return nil, nil, err
	}
	if after, err = model.Load(newPath); err != nil {
		return nil, nil, err
	}
	oldSettings := j.settings.except(after, before)
	oldValues, err := oldSettings.apply(before)
	if err != nil {
		return nil, nil, err
	}
	if j.options.Set, err = j.settings.except(before, after).apply(after); err != nil {
		return nil, nil, err
	}
	if err := j.vet(after); err != nil {
		return nil, nil, err
	}
	maps.Copy(j.options.Set, oldValues)
	return before, after, nil
}

// except leaves out the settings that one model has a number for and the other lacks.
func (s settings) except(having, lacking *model.Model) settings {
	return slices.DeleteFunc(slices.Clone(s), func(one setting) bool { return one.isIn(having) && !one.isIn(lacking) })
}

func worsened(r *analysis.DiffResult, most limit) (failures gateFailures) {
	for _, name := range r.Groups {
		if most.given && r.Users[name].WorseBy(most.share) {
			failures = append(failures, fmt.Sprintf("%s The limit is a rise of %s.", table.DiffOfGroup(r, name), &most))
		}
	}
	return failures
}

func diffText(p *page, r *analysis.DiffResult) {
	p.tables(table.DiffGroups(r), table.DiffSinglePoints(r))
	changes := table.DiffChanges(r)
	if len(changes.Rows) == 0 {
		p.tables(changes)
		return
	}
	p.heading("%s", changes.Title)
	p.list(changes.Rows) // every one, since they are what was asked for
}

// diffMarkdown leads with the finding, which is all that a notification shows.
func diffMarkdown(r *analysis.DiffResult, failures gateFailures) string {
	var m markdown
	groups := table.DiffGroups(r)
	m.heading(3, cmp.Or(groups.Finding, groups.Empty))
	if len(failures) > 0 {
		m.heading(4, "This change fails the gate")
		m.list(failures)
	}
	if len(groups.Rows) > 0 {
		m.grid(groups)
		m.paragraph(groups.Lead)
	}
	m.sentences(table.DiffSinglePoints(r))
	m.sentences(table.DiffChanges(r))
	if len(groups.Notes) > 0 {
		m.heading(4, "Notes")
		m.list(groups.Notes)
	}
	return m.String()
}

// diffRows gives a row to each group.
func diffRows(r *analysis.DiffResult) csvfile.Rows {
	rows := csvfile.Rows{{
		"group", "trend", "old_unavailability", "old_slow", "old_objective_met", "new_unavailability", "new_slow", "new_objective_met",
		"single_points_added", "single_points_removed", "old_cost", "new_cost",
	}}
	figures := func(g *analysis.GroupResult) []string {
		if g == nil {
			return []string{"", "", ""}
		}
		return []string{csvfile.Number(g.Unavailability), csvfile.Number(g.Slow), objectiveMet(g.Objective)}
	}
	for _, name := range r.Groups {
		g := r.Users[name]
		rows.Add(slices.Concat([]string{name, string(g.Trend)}, figures(g.Old), figures(g.New), []string{
			csvfile.List(namesOf(g.SinglePointsAdded)), csvfile.List(namesOf(g.SinglePointsRemoved)), csvfile.Number(r.Old.Cost), csvfile.Number(r.New.Cost),
		})...)
	}
	return rows
}
