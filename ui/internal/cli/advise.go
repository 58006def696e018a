package cli

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/csvfile"
)

// advised is advice, and where it was written.
type advised struct {
	*analysis.AdviseResult
	// WrittenAs names the architecture that was added to the output file.
	WrittenAs string `json:"written_as,omitempty"`
	file      string
}

func adviseCommand() *cobra.Command {
	var brief analysis.Brief
	j := newJob(&cobra.Command{
		Use:   "advise FILE",
		Short: "Suggest changes, best first, or the cheapest way to the objectives",
		Long: `Advise names the largest causes of downtime, each with what would shrink it, and
searches for the changes that save most: a second copy or a standby, more copies,
retries, a watch that sees hangs, other zones, another processor for a manager, new
connectors, shorter delays or more cores. Where failures are common and untimed, it goes
by reward. Each figure of a change is the one that analyze gives with the change made,
and each change says what it assumes. Whatever has fixed: true is left alone.

--until-met looks for the cheapest chain of changes that meets every objective, or says
what stands in the way.`,
		Example: `  mama advise postgres.mama.yaml -a one-etcd
  mama advise kubernetes.mama.yaml -a zonal --until-met
  mama advise two-tier.mama.yaml --steps 3 -o better.mama.yaml`,
	}).withMethod().withSolver().withTop("give this many suggestions that gain (default 5)")
	addCount(j.cmd, &brief.Steps, "steps", "chain up to this many changes (default 1, or "+strconv.Itoa(analysis.UsualStepsUntilMet)+" with --until-met)", 1)
	j.cmd.Flags().BoolVar(&brief.UntilMet, "until-met", false, "look for the cheapest chain of changes that meets every objective")
	j.cmd.Flags().BoolVar(&brief.ManagementOnly, "management-only", false, "leave the application's copies, zones, cores, retries and switch-overs as they are")
	output := addModelFile(j.cmd, "write the model to this `FILE`, with the result as one more architecture", "yaml")
	j.cmd.Flags().BoolVar(&brief.ApplicationWatchers, "allow-application-watchers", false, "let application tasks watch what they call")
	j.cmd.Flags().BoolVar(&brief.UserProcessors, "allow-user-processors", false, "let managers run on processors that hold only user groups")
	j.cmd.PreRunE = func(*cobra.Command, []string) error {
		if name := strings.ToLower(output.path); name != "" && !strings.HasSuffix(name, ".yaml") && !strings.HasSuffix(name, ".yml") {
			return usagef("-o writes a model file, so name it like better.mama.yaml")
		}
		return nil
	}
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (a advised, err error) {
		if err := output.refuseOther(func(old []byte) bool { return mayBeAdviceOn(m, old) }); err != nil {
			return a, err
		}
		a.AdviseResult, err = analysis.Advise(ctx, m, brief, opts)
		if err != nil || output.path == "" {
			return a, err
		}
		if a.WrittenAs, err = a.AddTo(m); err != nil {
			return a, err
		}
		a.file = output.path
		return a, output.write(m.Marshal())
	}, adviseText, adviseRows)
}

// mayBeAdviceOn reports whether an earlier run may have written a file: it has the model's
// name and its user groups, and one more architecture if the model has any.
func mayBeAdviceOn(m *model.Model, file []byte) bool {
	old, err := model.Parse("", file)
	if err != nil || old.Name != m.Name || !slices.Equal(groupNames(old), groupNames(m)) {
		return false
	}
	return len(m.Architectures) == 0 || len(old.Architectures) == len(m.Architectures)+1
}

func adviseText(p *page, r advised) {
	alone, inTurn := table.Advice(r.AdviseResult)
	alone.Finding = "" // it repeats the first row
	p.tables(table.AdviceCauses(r.AdviseResult), alone)
	if r.UntilMet {
		p.tables(inTurn)
	} else if len(r.Steps) > 1 {
		inTurn.Lead = ""
		p.tables(inTurn)
	}
	switch {
	case r.file == "":
	case r.WrittenAs == model.Perfect:
		p.paragraph("Wrote %s.", r.file)
	case table.ChangesApplication(r.AdviseResult):
		p.paragraph("Wrote %s, with the architecture %s. Its application has changed too, for every architecture.", r.file, r.WrittenAs)
	default:
		p.paragraph("Wrote %s, with the architecture %s.", r.file, r.WrittenAs)
	}
}

func adviseRows(r advised) csvfile.Rows {
	rows := csvfile.Rows{{"kind", "number", "description", "reward", "gain", "added", "removed", "changed", "bad_share", "saved", "cost", "extra_cost", "meets", "cautions"}}
	add := func(kind string, list []analysis.Suggestion) {
		for i, s := range list {
			rows.Add(kind, strconv.Itoa(i+1), s.Description, csvfile.Number(s.Reward), csvfile.Number(s.Gain),
				csvfile.List(namesOf(s.Added)), csvfile.List(namesOf(s.Removed)), csvfile.List(namesOf(s.Changed)),
				csvfile.Number(s.BadShare), csvfile.Number(s.Saved), csvfile.Number(s.Cost), csvfile.Number(s.ExtraCost), strconv.FormatBool(s.Meets), csvfile.List(s.Cautions))
		}
	}
	add("step", r.Steps)
	add("suggestion", r.Suggestions)
	return rows
}
