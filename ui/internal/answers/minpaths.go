package answers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mama/analysis"
	"mama/model"
	"mama/render"
	"mama/render/say"
	"mama/ui/internal/look"
	"mama/ui/internal/workspace"
)

const listedMinpaths = 200

// Minpaths lists the ways in which a task learns about a component.
type Minpaths struct {
	*live
	Table     *look.Table
	view      fyne.CanvasObject
	of, at    *look.Chooser
	summary   *look.Text
	result    *analysis.MinpathsResult
	highlight *workspace.Highlight
}

func newMinpaths(s *Surroundings) *Minpaths {
	p := &Minpaths{summary: look.Body("").Clipped()}
	p.live = newLive(s, p.find)
	p.of = s.Tips.Chooser("a component", p.components, func(string) { p.refresh() })
	p.at = s.Tips.Chooser("a task", p.tasks, func(string) { p.refresh() })
	p.Table = look.NewTable(look.Heading{Title: "PARTS", Width: 64, Shows: look.Figures},
		look.Heading{Title: "ALL UP", Width: 84, Shows: look.Figures}, look.Heading{Width: 12}, look.Heading{Title: "THE NEWS TRAVELS"})
	p.Table.OnChosen = p.light
	p.highlight = &workspace.Highlight{Cleared: p.Table.Unchoose}
	question := look.InRow(look.Note("How"), look.Sized(140, 0, p.at.View()), look.Note("learns about"), look.Sized(140, 0, p.of.View()))
	p.view = look.Below(look.Beside(question, p.summary), p.Table.View)
	return p
}

func (p *Minpaths) components() []string {
	return p.Workspace.Names(model.KindProcessor, model.KindTask)
}

func (p *Minpaths) tasks() []string {
	return p.Workspace.Names(model.KindTask, model.KindAgent, model.KindManager)
}

// Ask changes the question. An empty name leaves that half as it is.
func (p *Minpaths) Ask(of, at string) {
	if of != "" {
		p.of.SetValue(of)
	}
	if at != "" {
		p.at.SetValue(at)
	}
	p.refresh()
}

// Chosen returns the question, if it has been answered.
func (p *Minpaths) Chosen() []render.KnowledgePair {
	if p.result == nil || !slices.Contains(p.components(), p.of.Value()) || !slices.Contains(p.tasks(), p.at.Value()) {
		return nil
	}
	return []render.KnowledgePair{{Of: p.of.Value(), At: p.at.Value()}}
}

// SetActive says whether the minpaths are on view.
func (p *Minpaths) SetActive(active bool) {
	if active != p.active {
		p.stale = true
		p.job.Stop()
		p.Workspace.Withdraw(p.highlight)
		p.live.SetActive(active)
	}
}

// suggest fills in a question worth asking: a caller, and the first choice of its service.
func (p *Minpaths) suggest() {
	m := p.Workspace.Model()
	of, at := "", ""
	for i := 0; i < len(m.Tasks) && of == ""; i++ {
		for _, e := range m.Tasks[i].Entries {
			for _, target := range m.Tasks[i].Dependencies(&e) {
				if s := m.Service(target); s != nil && len(s.Alternatives) > 0 {
					if server, _ := m.Entry(s.Alternatives[0]); server != nil {
						of, at = server.Name, m.Tasks[i].Name
					}
				}
			}
		}
	}
	if !slices.Contains(p.components(), p.of.Value()) {
		p.of.SetValue(of)
	}
	if !slices.Contains(p.tasks(), p.at.Value()) {
		p.at.SetValue(at)
	}
}

func (p *Minpaths) find() {
	p.suggest()
	of, at := p.of.Value(), p.at.Value()
	if p.result = nil; of == "" || at == "" {
		p.show(nil, nil)
		return
	}
	p.Table.SetStale()
	p.summary.Restyle(p.summary.String(), look.Stale)
	p.Trace(of, at)
	analyze(p.job, p.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.MinpathsResult, error) {
		options.Top = listedMinpaths
		return analysis.Minpaths(ctx, m, of, at, options)
	}, p.show)
}

func (p *Minpaths) show(r *analysis.MinpathsResult, err error) {
	if p.result = r; r == nil {
		p.summary.Set("")
		p.Table.SetRows(nil, look.Trouble(err, "Choose a task and a component."))
		p.Workspace.Withdraw(p.highlight)
		return
	}
	summary, empty := "P(know) = "+say.Probability(r.Probability), "No path leads there, so the task can never know."
	if r.Method == analysis.Sample {
		summary += ", sampled"
	}
	var rows []look.Row
	switch {
	case r.Always != "":
		empty = look.Sentence(r.Always)
	case r.More:
		summary += fmt.Sprintf(" over more than %d paths", len(r.Chains))
	default:
		summary += " over " + say.Counted(len(r.Chains), "path")
	}
	for _, chain := range r.Chains {
		if r.Always == "" {
			rows = append(rows, look.Row{Cells: []string{fmt.Sprint(len(chain.Parts)), say.Probability(chain.Probability), "", strings.Join(names(chain.Steps), "  ›  ")}})
		}
	}
	p.summary.Restyle(summary, look.Ink)
	if p.Table.SetRows(rows, empty); len(rows) > 0 {
		p.Table.Choose(0)
	} else {
		p.Workspace.Withdraw(p.highlight)
	}
}

func names(refs []model.Ref) []string {
	list := make([]string, len(refs))
	for i, ref := range refs {
		list[i] = ref.Name
	}
	return list
}

func (p *Minpaths) light(row int) {
	if r := p.result; r != nil {
		p.highlight.Caption = fmt.Sprintf("Minpath %d from %s to %s. On every path: %s", row+1, r.Of.Name, r.At.Name, strings.Join(names(r.Common), ", "))
		p.highlight.Marks = render.MinpathMarks(r, row)
		p.Workspace.SetHighlight(p.highlight)
	}
}
