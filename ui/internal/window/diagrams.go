package window

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/render/diagram"
	"mama/ui/internal/answers"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// diagrams is the middle of the window: the panes, one at a time, under a bar with that pane's controls.
type diagrams struct {
	w      *Window
	view   fyne.CanvasObject
	bar    fyne.CanvasObject
	banner *banner

	management, application, pipeline *pane.Editor
	fault, knowledge, states          *pane.Pane
	controls                          map[int]fyne.CanvasObject // by tab

	group, of, at *style.Chooser // narrow the derived graphs
	narrowedOnce  bool
	pipelineView  *style.Tabs
	neighbours    *neighbours
}

const (
	everyGroup = "every group"
	everything = "everything"
)

func newDiagrams(w *Window) *diagrams {
	d := &diagrams{w: w}
	d.banner = newBanner(w)
	d.neighbours = newNeighbours(w)
	d.addEditors()
	d.addGraphs()
	layOut := func() *style.Button {
		return w.tips.Button("Lay out", theme.GridIcon(), "Place everything automatically (Ctrl+L)", w.onEditor((*pane.Editor).LayOut))
	}
	manage := w.tips.Button("Add management", theme.ContentAddIcon(), "Add an architecture in one of the four usual styles, fully wired", nil)
	manage.OnTapped = func() { style.ShowMenu(manage, w.styleItems()...) }
	d.controls = map[int]fyne.CanvasObject{
		managementTab:  style.InRow(manage, layOut()),
		applicationTab: layOut(),
		faultTab:       style.InRow(style.Note("For"), style.Sized(140, 0, d.group.View())),
		knowledgeTab:   style.InRow(style.Note("About"), style.Sized(120, 0, d.of.View()), style.Note("at"), style.Sized(120, 0, d.at.View())),
		pipelinesTab:   d.pipelineControls(layOut()),
	}
	controls := container.NewStack()
	panes := container.NewStack()
	for _, control := range d.controls {
		controls.Add(control)
	}
	for _, p := range d.all() {
		p.OnZoom = d.showZoom
		panes.Add(p.View)
	}
	d.bar = container.NewVBox(style.Inset(3, 0, style.Beside(nil, d.banner.view, d.neighbours.button, controls)), widget.NewSeparator())
	d.view = style.Below(d.bar, panes)
	return d
}

func (d *diagrams) addEditors() {
	ws := d.w.ws
	tips := d.w.tips
	d.management = pane.NewEditor(ws, tips, pane.Management, func() pane.Builder {
		architecture := ws.Architecture
		return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			return diagram.Management(ctx, m, architecture)
		}
	})
	d.management.Hint = "Draw the application first, on its own tab. Then come back to add agents and managers, or choose Add management."
	d.application = pane.NewEditor(ws, tips, pane.Application, d.neighbours.applicationBuilder)
	d.application.Hint = "Start with Users from the palette. Then drag from the dot beneath them to an empty place, to add what they call."
	outcomes := d.w.panel.Outcomes
	d.pipeline = pane.NewEditor(ws, tips, pane.Pipeline, func() pane.Builder {
		name := ws.Pipeline
		result := outcomes.Result
		return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			if name == "" { // an empty one to start drawing on
				m = &model.Model{Pipelines: []model.Pipeline{{}}}
			}
			return diagram.Pipeline(ctx, m, name, result)
		}
	})
	d.pipeline.Hint = "A pipeline is a chain of monitors and managers. Place a Stage to start one."
	d.states = pane.New(ws, tips, workspace.Meaning|workspace.Selected, func() pane.Builder {
		stage := d.selectedStage()
		result := outcomes.Result
		return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			if stage.Name == "" {
				return nil, nil
			}
			return diagram.StageStates(ctx, m, stage.Owner, stage.Name, result)
		}
	})
	d.states.Hint = "There are no states until there is a stage."
	d.states.Inert = true
	outcomes.OnResult = func() { d.pipeline.Redraw(); d.states.Redraw() }
	for _, e := range []*pane.Editor{d.management, d.application, d.pipeline} {
		e.OnMenu = d.w.showContextMenu
		e.OnTool = func() { d.w.sidebar.showTool(); d.banner.refresh() }
	}
}

// selectedStage is the selected stage or else the first.
func (d *diagrams) selectedStage() model.Ref {
	ws := d.w.ws
	if len(ws.Selection) > 0 && ws.Selection[0].Kind == model.KindStage {
		return ws.Selection[0]
	}
	if p := ws.Model().Pipeline(ws.Pipeline); p != nil && len(p.Stages) > 0 {
		return model.Ref{Kind: model.KindStage, Name: p.Stages[0].Name, Owner: p.Name}
	}
	return model.Ref{}
}

func (d *diagrams) addGraphs() {
	ws := d.w.ws
	tips := d.w.tips
	narrower := func(all string, options func() []string, graph **pane.Pane) *style.Chooser {
		c := tips.Chooser("", func() []string { return append([]string{all}, options()...) }, func(string) { (*graph).Restart() })
		c.SetValue(all)
		return c
	}
	d.group = narrower(everyGroup, ws.Groups, &d.fault)
	d.of = narrower(everything, func() []string { return ws.Names(model.KindProcessor, model.KindTask) }, &d.knowledge)
	d.at = narrower(everything, func() []string { return ws.Names(model.KindTask, model.KindAgent, model.KindManager) }, &d.knowledge)
	d.fault = pane.New(ws, tips, workspace.Meaning, func() pane.Builder {
		group := narrowedTo(d.group)
		return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			return diagram.FaultGraph(ctx, m, group)
		}
	})
	d.knowledge = pane.New(ws, tips, workspace.Meaning, func() pane.Builder {
		architecture := ws.Architecture
		of := narrowedTo(d.of)
		at := narrowedTo(d.at)
		if of == "" || at == "" {
			of = ""
			at = ""
		}
		return func(ctx context.Context, m *model.Model) (*diagram.Diagram, error) {
			return diagram.KnowledgeGraph(ctx, m, architecture, of, at)
		}
	})
	ws.On(workspace.Opened, func(workspace.Change) {
		d.narrowedOnce = false
		d.of.SetValue(everything)
		d.at.SetValue(everything)
	})
	d.knowledge.OnShown = func(shown *diagram.Diagram) {
		if of, at := answers.FirstChoice(ws.Model()); shown.Crowded && of != "" && !d.narrowedOnce {
			d.narrowedOnce = true // so that it starts on a part of itself, but can still be widened
			d.narrow(of, at)
		}
	}
}

// narrowedTo returns what a chooser names, or "" for its first option, to which it falls back when that name is gone.
func narrowedTo(c *style.Chooser) string {
	options := c.Options()
	if slices.Index(options, c.Value()) <= 0 {
		c.SetValue(options[0])
		return ""
	}
	return c.Value()
}

// trace turns a narrowed knowledge graph to the minpaths being asked about.
func (d *diagrams) trace(of, at string) {
	if shown := d.knowledge.Diagram(); narrowedTo(d.of) != "" || shown != nil && shown.Crowded {
		d.narrow(of, at)
	}
}

func (d *diagrams) narrow(of, at string) {
	m := d.w.ws.Model()
	of = originalName(m, d.w.ws.Architecture, of)
	at = originalName(m, d.w.ws.Architecture, at)
	if d.of.Value() != of || d.at.Value() != at {
		d.of.SetValue(of)
		d.at.Choose(at)
	}
}

// originalName gives node for node.2, since the graph draws a part's copies as one.
func originalName(m *model.Model, architecture, name string) string {
	for _, kind := range [...]model.Kind{model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager} {
		if ref := m.OriginalOf(architecture, model.Ref{Kind: kind, Name: name}); m.Has(architecture, ref) {
			return ref.Name
		}
	}
	return name
}

func (d *diagrams) pipelineControls(layOut *style.Button) fyne.CanvasObject {
	ws := d.w.ws
	const another = "New pipeline"
	name := d.w.tips.Chooser("no pipeline", func() []string {
		var names []string
		for _, p := range ws.Model().Pipelines {
			names = append(names, p.Name)
		}
		return append(names, another)
	}, func(name string) {
		if ws.Model().Pipeline(name) != nil {
			ws.ShowPipeline(name)
		} else {
			d.w.add(model.KindPipeline)
		}
	})
	ws.On(workspace.Meaning, func(workspace.Change) { name.SetValue(ws.Pipeline) })
	d.pipelineView = d.w.tips.Tabs("Flows", "States")
	d.pipelineView.OnChanged = func(view int) {
		style.SetEnabled(view == 0, layOut)
		d.w.showTab()
	}
	return style.InRow(d.pipelineView.Strip, style.Sized(130, 0, name.View()), layOut)
}

func (d *diagrams) all() []*pane.Pane {
	return []*pane.Pane{d.management.Pane, d.application.Pane, d.pipeline.Pane, d.fault, d.knowledge, d.states}
}

// editor returns the editor on view, or nil.
func (d *diagrams) editor() *pane.Editor {
	switch tab := d.w.tabs.Current(); {
	case tab == managementTab:
		return d.management
	case tab == applicationTab:
		return d.application
	case tab == pipelinesTab && d.pipelineView.Current() == 0:
		return d.pipeline
	}
	return nil
}

// current returns the pane on view, or nil.
func (d *diagrams) current() *pane.Pane {
	if e := d.editor(); e != nil {
		return e.Pane
	}
	return map[int]*pane.Pane{faultTab: d.fault, knowledgeTab: d.knowledge, pipelinesTab: d.states}[d.w.tabs.Current()]
}

func (d *diagrams) show() {
	for tab, control := range d.controls {
		style.SetShown(tab == d.w.tabs.Current(), control)
	}
	for _, p := range d.all() {
		style.SetShown(p == d.current(), p.View)
		p.SetActive(p == d.current())
	}
	d.banner.refresh()
	d.neighbours.showButton()
	d.showZoom()
}

func (d *diagrams) showZoom() {
	p := d.current()
	style.SetEnabled(p != nil, d.w.zoom)
	if p != nil {
		if text := fmt.Sprintf("%.0f%%", 100*p.Zoom()); text != d.w.zoom.Text {
			d.w.zoom.SetText(text)
		}
	}
}
