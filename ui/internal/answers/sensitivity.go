package answers

import (
	"bytes"
	"context"
	"slices"

	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/csvfile"
	"mama/ui/internal/style"
)

// Sensitivity shows how far the answer rests on each guess.
type Sensitivity struct {
	*Page
	result *analysis.SensitivityResult // nil while it is stale
}

func newSensitivity(s *Surroundings) *Sensitivity {
	p := &Sensitivity{}
	p.Page = newPage(s, p.try)
	p.Table.OnChosen = p.selectParts
	p.arrange(0.58, style.Card(s.Tips.Button("Export CSV", theme.DocumentSaveIcon(), "", p.exportCSV)),
		style.Card(s.Tips.Button("Export plot", theme.DocumentSaveIcon(), "", func() { s.SaveChart() })))
	return p
}

func (p *Sensitivity) try() {
	p.result = nil
	analyze(p.job, p.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.SensitivityResult, error) {
		return analysis.Sensitivity(ctx, m, nil, options)
	}, func(r *analysis.SensitivityResult, err error) {
		p.result = r
		if err != nil {
			p.fail(err)
			return
		}
		t := table.Sensitivity(r)
		t.Lead += " Click a guess to edit it."
		var chart *plot.Plot
		if len(t.Rows) > 0 {
			chart = plot.Sensitivity(r, plot.MostGuesses)
		}
		p.show(chart, t)
	})
}

// selectParts brings a guess into the inspector. That has the parameters when nothing is selected.
func (p *Sensitivity) selectParts(guess int) {
	p.Table.Unchoose()
	if p.result == nil {
		return
	}
	ws := p.Workspace
	ws.Select(slices.DeleteFunc(slices.Clone(p.result.Guesses[guess].Parts), func(ref model.Ref) bool {
		return ref.Kind == model.KindParameter || !ws.Model().Has(ws.Architecture, ref)
	})...)
}

func (p *Sensitivity) exportCSV() {
	var table bytes.Buffer
	if p.result != nil && csvfile.Sensitivity(p.result).Write(&table) == nil {
		p.SaveCSV("sensitivity", table.Bytes())
	}
}
