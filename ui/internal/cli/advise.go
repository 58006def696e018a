package cli

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

// advised is advice, and where it was written.
type advised struct {
	*analysis.AdviseResult
	// WrittenAs names the architecture that was added to the output file.
	WrittenAs string `json:"written_as,omitempty"`
	file      string
}

func adviseCommand() *cobra.Command {
	brief := analysis.Brief{Steps: 1}
	var output string
	j := newJob(&cobra.Command{
		Use:   "advise FILE",
		Short: "Suggest changes to the management, best first",
		Long: `Advise searches for changes that raise the expected reward: moving a manager,
replicating a manager or an agent, adding a connector, or else removing what earns
nothing. New parts fail as their like do.`,
		Example: `  mama advise two-tier.mama.yaml
  mama advise two-tier.mama.yaml --steps 3 -o better.mama.yaml`,
	}).withMethod().withSolver().withTop("give this many suggestions that gain (default 5)")
	addCount(j.cmd, &brief.Steps, "steps", "chain this many changes, each the best after the last", 1)
	addOutput(j.cmd, &output, "write the model to this `FILE`, with the result as one more architecture", "yaml")
	j.cmd.Flags().BoolVar(&brief.ApplicationWatchers, "allow-application-watchers", false, "let application tasks watch what they call")
	j.cmd.Flags().BoolVar(&brief.UserProcessors, "allow-user-processors", false, "let managers run on processors that hold only user groups")
	j.cmd.PreRunE = func(*cobra.Command, []string) error {
		if name := strings.ToLower(output); name != "" && !strings.HasSuffix(name, ".yaml") && !strings.HasSuffix(name, ".yml") {
			return usagef("-o writes a model file, so name it like better.mama.yaml")
		}
		return nil
	}
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (a advised, err error) {
		if a.AdviseResult, err = analysis.Advise(ctx, m, brief, opts); err != nil || output == "" {
			return a, err
		}
		if a.WrittenAs, err = a.AddTo(m); err != nil {
			return a, err
		}
		a.file = output
		return a, model.WriteFile(output, m.Marshal())
	}, adviseText, adviseRows)
}

func adviseText(p *page, r advised) {
	p.heading("Advice on %s", r.Architecture)
	p.item("  ", fmt.Sprintf("It earns %s a second, where perfect knowledge would earn %s.", say.Figure(r.Before), say.Figure(r.Perfect)))
	if len(r.Suggestions) == 0 {
		p.item("  ", "No single change was found that betters it.")
	}
	suggestionsText(p, "The best single changes", r.Suggestions)
	if len(r.Steps) > 1 {
		suggestionsText(p, "The best changes in turn", r.Steps)
	}
	if gain := r.After - r.Before; len(r.Steps) > 1 && gain > 0 && r.Perfect >= r.After {
		p.paragraph("Together they gain %s, which is %s of what the management loses.", say.Figure(gain), say.Percent(gain/(r.Perfect-r.Before)))
	}
	if r.file != "" {
		p.paragraph("Wrote %s, with the architecture %s.", r.file, r.WrittenAs)
	}
	p.notes(r.Notes)
}

func suggestionsText(p *page, heading string, list []analysis.Suggestion) {
	if len(list) > 0 {
		p.heading("%s", heading)
	}
	for i, s := range list {
		p.item(fmt.Sprintf("%3d  ", i+1), s.Description+".")
		facts := []string{"reward " + say.Figure(s.Reward)}
		if s.Gain > 0 {
			facts[0] += fmt.Sprintf(" (+%s)", say.Figure(s.Gain))
		}
		if len(s.Added) > 0 {
			facts = append(facts, "adds "+partsText(s.Added))
		}
		if len(s.Removed) > 0 {
			facts = append(facts, "removes "+partsText(s.Removed))
		}
		p.item("     ", strings.Join(facts, "; "))
	}
}

// partsText names the parts, but only counts connectors where there are several.
func partsText(parts []model.Ref) string {
	names := namesOf(slices.DeleteFunc(slices.Clone(parts), func(r model.Ref) bool { return r.Kind == model.KindConnector }))
	if connectors := len(parts) - len(names); connectors > 1 {
		return strings.Join(append(names, say.Counted(connectors, "connector")), " and ")
	}
	return strings.Join(namesOf(parts), " and ")
}

func adviseRows(r advised) sheet.Rows {
	rows := sheet.Rows{{"kind", "number", "description", "reward", "gain", "added", "removed"}}
	add := func(kind string, list []analysis.Suggestion) {
		for i, s := range list {
			rows.Add(kind, strconv.Itoa(i+1), s.Description, sheet.Number(s.Reward), sheet.Number(s.Gain), sheet.List(namesOf(s.Added)), sheet.List(namesOf(s.Removed)))
		}
	}
	add("step", r.Steps)
	add("suggestion", r.Suggestions)
	return rows
}
