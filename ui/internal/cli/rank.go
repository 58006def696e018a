package cli

import (
	"github.com/spf13/cobra"

	"mama/analysis"
	"mama/render/say"
	"mama/ui/internal/sheet"
)

func rankCommand() *cobra.Command {
	j := newJob(&cobra.Command{
		Use:   "rank FILE",
		Short: "Rank the parts by how much their failures cost",
		Long: `Rank gives two measures for each part that has a failure. The reward gain is what
the expected reward would rise by if the part never failed. The Birnbaum importance
is how much likelier it is that nobody is served when the part is down.`,
		Example: "  mama rank two-tier.mama.yaml",
	}).withMethod().withSolver(analysis.NoSolver)
	return answer(j, analysis.Rank, rankText, rankRows)
}

func rankText(p *page, r *analysis.RankResult) {
	p.heading("Importance of each part, under %s", r.Architecture)
	if len(r.Components) == 0 {
		p.item("  ", "No part has a failure.")
		return
	}
	solved := r.Reward != analysis.Reward{}
	rows := [][]string{{"part", "", "failure", "Birnbaum", "reward gain", ""}}
	notes, negative := r.Notes, false
	for _, c := range r.Components {
		rows = append(rows, []string{
			c.Name, string(c.Kind), say.Short(c.Failure), say.Figure(c.Birnbaum), say.Figure(c.RewardGain), bar(c.RewardGain, r.Components[0].RewardGain),
		})
		negative = negative || c.Birnbaum < 0 || c.RewardGain < 0
	}
	p.table("llrrrl", solvedOnly(solved, rows, 4, 5))
	if solved {
		p.paragraph("The expected reward is %s.", rewardText(r.Reward))
	}
	if negative {
		notes = append(notes, "A measure is negative where a part's failure can help: by letting a caller give up a server that it could not confirm, or by moving load.")
	}
	p.notes(notes)
}

func rankRows(r *analysis.RankResult) sheet.Rows {
	rows := sheet.Rows{{"name", "kind", "failure", "birnbaum", "reward_gain"}}
	for _, c := range r.Components {
		rows.Add(c.Name, string(c.Kind), sheet.Number(c.Failure), sheet.Number(c.Birnbaum), sheet.If(r.Reward != analysis.Reward{}, c.RewardGain))
	}
	return rows
}
