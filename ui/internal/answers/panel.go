package answers

import (
	"context"
	"maps"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/model"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// The tabs of the panel.
const (
	DowntimeTab = iota
	ObjectivesTab
	ConfigurationsTab
	GroupsTab
	MinpathsTab
	WhatIfTab
	OutcomesTab
	ProblemsTab
)

const listedConfigurations = 50

// Panel is under the diagrams: the headline, and the tabs that explain it.
type Panel struct {
	*live
	View     fyne.CanvasObject
	Tabs     *style.Tabs
	Minpaths *Minpaths
	WhatIf   *WhatIf
	Outcomes *Outcomes
	// Result is for the architecture in view, or nil.
	Result *analysis.Result

	headline       *headline
	budget         *budget
	objectives     *objectives
	configurations *configurations
	groups         *style.Table
	pages          []fyne.CanvasObject
	refine         *style.Button
	perfect        *workspace.Job
	// offered holds the tabs that only some models have any use for.
	offered map[int]bool
	// postponed holds, by tab, the drawing of long tables that are not on view.
	postponed map[int]func()
	// justOpened lasts until a model's first result, which picks the tab to start on.
	justOpened, pipelines bool
}

// NewPanel makes the panel, which follows every edit.
func NewPanel(s *Surroundings) *Panel {
	p := &Panel{perfect: s.Workspace.Loop.NewJob(), postponed: map[int]func(){}, offered: map[int]bool{DowntimeTab: false, ObjectivesTab: false}}
	s.Workspace.On(workspace.Opened, func(workspace.Change) { p.justOpened = true })
	p.live = newLive(s, func() { p.analyze(analysis.Analytic) })
	p.active = true
	p.Tabs = s.Tips.Tabs("Downtime", "Objectives", "Configurations", "Groups", "Minpaths", "What-if", "Outcomes", "Problems")
	p.headline = newHeadline(s, p.open)
	p.configurations = newConfigurations(s)
	p.groups = s.Tips.Table()
	p.Tabs.Select(ConfigurationsTab)
	p.budget = newBudget(s)
	p.objectives = newObjectives(s)
	p.Minpaths = newMinpaths(s)
	p.WhatIf = newWhatIf(s)
	p.Outcomes = newOutcomes(s)
	p.groups.OnChosen = func(item int) {
		p.groups.Unchoose()
		p.explainDowntime(p.Result.Groups[item])
	}
	p.pages = []fyne.CanvasObject{
		p.budget.view, p.objectives.view, p.configurations.table.View, p.groups.View, p.Minpaths.view, p.WhatIf.view, p.Outcomes.view, newProblems(s, p.Tabs),
	}
	p.refine = s.Tips.Button("Refine", theme.MediaFastForwardIcon(), "Simulate the configurations that carry the probability, in place of solving them analytically",
		func() { p.analyze(analysis.Simulate) })
	p.Tabs.OnChanged = func(int) { p.showPage() }

	showProgress := p.job.OnChange
	p.job.OnChange = func() {
		showProgress()
		if p.job.Running() && p.job.Progress.Reward != nil {
			p.headline.showBounds(*p.job.Progress.Reward)
		}
	}
	bar := style.Beside(p.Tabs.Strip, style.Inset(style.Gap, 0, p.progress.View), p.refine)
	p.View = panelLayout{
		headline: container.NewStack(p.headline.view, p.Outcomes.headline.view),
		line:     widget.NewSeparator(),
		bar:      bar,
		pages:    container.NewStack(p.pages...),
	}.container()
	p.ShowPipelines(false)
	return p
}

// ShowPipelines turns the panel to the pipeline in view, or back to the architecture.
func (p *Panel) ShowPipelines(pipelines bool) {
	p.pipelines = pipelines
	style.SetShown(!pipelines, p.headline.view, p.refine)
	style.SetShown(pipelines, p.Outcomes.headline.view)
	p.Outcomes.SetActive(pipelines)
	if pipelines {
		p.Tabs.Select(OutcomesTab)
	} else if p.Tabs.Current() == OutcomesTab {
		p.Tabs.Select(ConfigurationsTab)
	}
	p.showPage()
}

func (p *Panel) showTabs() {
	for tab := range ProblemsTab {
		offered, optional := p.offered[tab]
		p.Tabs.SetShown(tab, p.pipelines == (tab == OutcomesTab) && (!optional || offered || tab == p.Tabs.Current()))
	}
}

func (p *Panel) showPage() {
	p.showTabs()
	for i, page := range p.pages {
		style.SetShown(i == p.Tabs.Current(), page)
	}
	if draw := p.postponed[p.Tabs.Current()]; draw != nil {
		delete(p.postponed, p.Tabs.Current())
		draw()
	}
	p.objectives.SetActive(p.Tabs.Current() == ObjectivesTab)
	p.Minpaths.SetActive(p.Tabs.Current() == MinpathsTab)
	p.WhatIf.SetActive(p.Tabs.Current() == WhatIfTab)
	if p.Tabs.Current() != ConfigurationsTab {
		p.configurations.withdraw()
	}
	if p.Tabs.Current() != DowntimeTab {
		p.budget.withdraw()
	}
	p.View.Refresh()
}

func (p *Panel) analyze(solver analysis.Solver) {
	p.perfect.Stop()
	clear(p.postponed)
	p.headline.setStale()
	p.budget.setStale()
	p.objectives.setStale()
	p.configurations.setStale()
	p.groups.SetStale()
	if len(p.Workspace.Groups()) == 0 {
		p.job.Stop()
		p.show(nil, table.Groups(&analysis.Result{}, nil).Empty)
		return
	}
	analyze(p.job, p.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.Result, error) {
		options.Solver = solver
		options.Top = listedConfigurations
		return analysis.Analyze(ctx, m, options)
	}, func(r *analysis.Result, err error) {
		p.show(r, style.Trouble(err, ""))
		if err == nil && r.Architecture != model.Perfect {
			p.againstPerfect(solver)
		}
	})
}

func (p *Panel) againstPerfect(solver analysis.Solver) {
	analyze(p.perfect, p.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.Result, error) {
		options.Architecture = model.Perfect
		options.Solver = solver
		options.Top = 1
		return analysis.Analyze(ctx, m, options)
	}, func(perfect *analysis.Result, err error) {
		if err == nil {
			p.showAgainst(perfect)
		}
	})
}

func (p *Panel) show(r *analysis.Result, trouble string) {
	p.Result = r
	p.budget.show(r, trouble)
	p.objectives.show(r, trouble)
	p.whenOnView(ConfigurationsTab, func() { p.configurations.show(r, trouble) })
	p.offerTabs(r)
	style.SetEnabled(r != nil, p.refine)
	if r == nil {
		p.headline.show(table.Summary{})
		p.groups.Say(trouble)
		return
	}
	p.showAgainst(nil)
}

func (p *Panel) whenOnView(tab int, draw func()) {
	if p.Tabs.Current() == tab {
		draw()
	} else {
		p.postponed[tab] = draw
	}
}

// offerTabs leaves the tabs alone while an edit leaves the model without a result.
func (p *Panel) offerTabs(r *analysis.Result) {
	if r == nil && !p.justOpened {
		return
	}
	downtime := r != nil && len(r.Downtime) > 0
	offered := map[int]bool{DowntimeTab: downtime, ObjectivesTab: len(p.objectives.table.Rows()) > 0}
	if !maps.Equal(offered, p.offered) {
		p.offered = offered
		p.showTabs()
		p.View.Refresh()
	}
	if p.justOpened && downtime && (r.Rare() || len(r.Obstacles) > 0) && p.Tabs.Current() == ConfigurationsTab {
		p.Tabs.Select(DowntimeTab)
	}
	p.justOpened = false
}

// explainDowntime turns to a group's budget or, for "", to the budget of the group that loses most.
func (p *Panel) explainDowntime(group string) {
	p.budget.ask(group)
	p.Tabs.Select(DowntimeTab)
}

// showAgainst shows the figures that are set beside the ones under perfect knowledge, which come later.
func (p *Panel) showAgainst(perfect *analysis.Result) {
	p.headline.show(table.Headline(p.Result, perfect))
	p.whenOnView(GroupsTab, func() { p.groups.Show(table.Groups(p.Result, perfect)) })
}

// open turns to where a figure's reasons are.
func (p *Panel) open(topic table.Topic) {
	switch topic {
	case table.OnConfigurations:
		p.Tabs.Select(ConfigurationsTab)
	case table.OnDowntime:
		p.explainDowntime("")
	case table.OnObjectives:
		p.Tabs.Select(ObjectivesTab)
	case table.OnGroups:
		p.Tabs.Select(GroupsTab)
	case table.OnArchitectures:
		p.Compare()
	case table.OnCutSets:
		p.CutSets(findings.WorstFirst(p.Result)[0])
	}
}
