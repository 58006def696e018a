package answers

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/highlight"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

const listedMinpaths = 200

var (
	componentKinds = []model.Kind{model.KindProcessor, model.KindTask}
	learnerKinds   = []model.Kind{model.KindTask, model.KindAgent, model.KindManager}
)

// Minpaths lists the ways in which a task learns about a component.
type Minpaths struct {
	*live
	Table     *style.Table
	view      fyne.CanvasObject
	of, at    *style.Chooser
	summary   *remark
	result    *analysis.MinpathsResult
	highlight *workspace.Highlight
	asked     bool // by the person
}

func newMinpaths(s *Surroundings) *Minpaths {
	p := &Minpaths{summary: newRemark(s)}
	p.live = newLive(s, p.find)
	p.of = s.Tips.Chooser("a component", func() []string { return namesWithCopies(s.Workspace, componentKinds...) }, func(of string) { p.Ask(of, "") })
	p.at = s.Tips.Chooser("a task", func() []string { return namesWithCopies(s.Workspace, learnerKinds...) }, func(at string) { p.Ask("", at) })
	s.Workspace.On(workspace.Opened, func(workspace.Change) { p.asked = false })
	p.Table = s.Tips.Table()
	p.Table.OnChosen = p.light
	p.highlight = &workspace.Highlight{Cleared: p.Table.Unchoose}
	question := style.InRow(style.Note("How"), style.Sized(120, 0, p.at.View()), style.Note("learns about"), style.Sized(120, 0, p.of.View()))
	p.view = style.Below(style.Beside(question, p.summary.view), p.Table.View)
	return p
}

// Ask changes the question. An empty name leaves that half as it is.
func (p *Minpaths) Ask(of, at string) {
	p.asked = true
	if of != "" {
		p.of.SetValue(of)
	}
	if at != "" {
		p.at.SetValue(at)
	}
	p.refresh()
}

// Chosen returns the question if the person asked it, and nothing for one that was only suggested.
func (p *Minpaths) Chosen() []findings.Pair {
	if !p.asked || !hasPart(p.Workspace, p.of.Value(), componentKinds...) || !hasPart(p.Workspace, p.at.Value(), learnerKinds...) {
		return nil
	}
	return []findings.Pair{{Of: p.of.Value(), At: p.at.Value()}}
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

// suggest fills in a question worth asking, where there is none.
func (p *Minpaths) suggest() {
	of, at := FirstChoice(p.Workspace.Model())
	if !hasPart(p.Workspace, p.of.Value(), componentKinds...) {
		p.of.SetValue(of)
	}
	if !hasPart(p.Workspace, p.at.Value(), learnerKinds...) {
		p.at.SetValue(at)
	}
}

// FirstChoice finds a caller that has a choice of servers, and the first of them.
func FirstChoice(m *model.Model) (server, caller string) {
	if pairs := findings.FirstChoices(m); len(pairs) > 0 {
		return pairs[0].Of, pairs[0].At
	}
	return "", ""
}

func (p *Minpaths) original(name string, kinds []model.Kind) string {
	for _, kind := range kinds {
		name = p.Workspace.Model().OriginalOf(p.Workspace.Architecture, model.Ref{Kind: kind, Name: name}).Name
	}
	return name
}

func (p *Minpaths) find() {
	p.suggest()
	of := p.of.Value()
	at := p.at.Value()
	p.result = nil
	if of == "" || at == "" {
		p.show(nil, nil)
		return
	}
	p.Table.SetStale()
	p.summary.setStale()
	p.Trace(p.original(of, componentKinds), p.original(at, learnerKinds))
	analyze(p.job, p.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.MinpathsResult, error) {
		options.Top = listedMinpaths
		return analysis.Minpaths(ctx, m, of, at, options)
	}, p.show)
}

func (p *Minpaths) show(r *analysis.MinpathsResult, err error) {
	p.result = r
	paths := table.Table{Empty: style.Trouble(err, "Choose a task and a component.")}
	if r != nil {
		paths = table.Minpaths(p.Workspace.Model(), r)
	}
	p.summary.show(paths.Finding, remarks(paths))
	p.Table.Show(paths)
	if len(paths.Rows) > 0 {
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

func (p *Minpaths) light(item int) {
	if r := p.result; r != nil {
		p.highlight.Caption = fmt.Sprintf("A minpath from %s to %s. On every path: %s", r.Of.Name, r.At.Name, strings.Join(names(r.Common), ", "))
		p.highlight.Marks = highlight.Minpath(r, item)
		p.Workspace.SetHighlight(p.highlight)
	}
}
