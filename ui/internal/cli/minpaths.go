package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/model"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

func minpathsCommand() *cobra.Command {
	var of, at string
	j := newJob(&cobra.Command{
		Use:   "minpaths FILE --of COMPONENT --at TASK",
		Short: "List the paths by which a task learns about a component",
		Long: `Minpaths lists the paths along which news of a task or a processor reaches a task,
shortest first. The probability is over every path, listed or not.`,
		Example: "  mama minpaths two-tier.mama.yaml --of Server1 --at AppA",
	}).withTop("list this many paths, or 0 for all, up to 100,000 (default 1,000)")
	j.cmd.Flags().StringVar(&of, "of", "", "the task or processor, by `NAME`, that the news is about")
	j.cmd.Flags().StringVar(&at, "at", "", "the task, by `NAME`, that must learn it")
	require(j.cmd, "of", "at")
	completeFlag(j.cmd, "of", j.completeName("", model.KindTask, model.KindProcessor))
	completeFlag(j.cmd, "at", j.completeName("", model.KindTask, model.KindAgent, model.KindManager))
	return answer(j, func(ctx context.Context, m *model.Model, opts analysis.Options) (*analysis.MinpathsResult, error) {
		return analysis.Minpaths(ctx, m, of, at, opts)
	}, minpathsText, minpathsRows)
}

func minpathsText(p *page, r *analysis.MinpathsResult) {
	p.heading("How %s learns about %s, under %s", r.At.Name, r.Of.Name, r.Architecture)
	switch {
	case r.Always != "":
		p.item("  ", fmt.Sprintf("It always knows, and needs no path: %s.", r.Always))
		return
	case len(r.Paths) == 0:
		p.item("  ", "It never does: there is no minpath.")
		return
	}
	know := say.Probability(r.Probability)
	if r.Method == analysis.Sample {
		know += " (sampled)"
	}
	p.item("  P(know)        ", know)
	p.item("  On every path  ", strings.Join(namesOf(r.Common), ", "))
	if r.More {
		p.heading("The shortest %s; there are more", say.Counted(len(r.Paths), "path"))
	} else {
		p.heading("%s", say.Counted(len(r.Paths), "path"))
	}
	digits := len(strconv.Itoa(len(r.Paths)))
	for i, chain := range r.Chains {
		lead := fmt.Sprintf("  %*d  ", digits, i+1)
		p.item(lead, chainText(chain))
		p.item(strings.Repeat(" ", len(lead)), fmt.Sprintf("up with probability %s; needs %s", say.Probability(chain.Probability), strings.Join(r.Paths[i], ", ")))
	}
}

// chainText gives "Server1 -c3-> ag3 -c8-> m1".
func chainText(chain analysis.Chain) string {
	return strings.Join(each(chain.Steps, func(step model.Ref) string {
		if step.Kind == model.KindConnector {
			return "-" + step.Name + "->"
		}
		return step.Name
	}), " ")
}

func minpathsRows(r *analysis.MinpathsResult) sheet.Rows {
	rows := sheet.Rows{{"path", "probability", "steps", "parts"}}
	for i, chain := range r.Chains {
		rows.Add(strconv.Itoa(i+1), sheet.Number(chain.Probability), sheet.List(namesOf(chain.Steps)), sheet.List(r.Paths[i]))
	}
	rows.Add("any", sheet.Number(r.Probability), "", sheet.List(namesOf(r.Common)))
	return rows
}
