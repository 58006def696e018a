package window

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// sidebar is the palette, over the outline and its search.
type sidebar struct {
	w         *Window
	view      *fyne.Container
	palette   *fyne.Container
	tools     []*toolButton
	search    *style.Field
	list      *widget.List
	refs      []model.Ref
	unmatched *style.Text
}

func newSidebar(w *Window) *sidebar {
	s := &sidebar{w: w, palette: container.New(layout.NewCustomPaddedVBoxLayout(0)), search: style.NewField("", "Search")}
	s.list = widget.NewList(func() int { return len(s.refs) }, s.newRow, s.fillRow)
	s.list.HideSeparators = true
	s.list.OnSelected = func(row int) {
		s.list.UnselectAll()
		s.choose(s.refs[row])
	}
	s.search.OnChanged = func(string) { s.list.ScrollToTop(); s.fillOutline() }
	s.search.OnSubmitted = func(string) {
		if len(s.refs) > 0 {
			s.choose(s.refs[0])
		}
	}
	s.search.OnEscape = func() { s.search.SetText(""); s.search.Leave() }
	s.unmatched = style.Note("").Wrapped()
	s.view = style.Inset(4, 4, style.Below(container.NewVBox(s.palette, s.search), container.NewStack(s.list, s.unmatched)))
	w.ws.On(workspace.Opened, func(workspace.Change) { s.search.SetText("") })
	w.ws.On(workspace.Meaning|workspace.Selected, func(change workspace.Change) {
		if change&workspace.Meaning != 0 {
			s.fillOutline()
		} else {
			s.list.Refresh()
		}
	})
	return s
}

func (s *sidebar) choose(ref model.Ref) {
	ws := s.w.ws
	s.w.Canvas().Unfocus()
	switch {
	case ws.Highlight != nil && ws.Highlight.Pick != nil:
		ws.Highlight.Pick(ref)
	case pane.HeldKeys()&(fyne.KeyModifierShift|fyne.KeyModifierShortcutDefault) != 0:
		ws.Toggle(ref)
	default:
		ws.Select(ref)
		if s.search.Text != "" {
			s.w.diagrams.neighbours.showFound(ref)
		}
		s.w.show(ref)
	}
}

func (s *sidebar) refresh() {
	s.tools = nil
	s.palette.Objects = nil
	if e := s.w.diagrams.editor(); e != nil {
		for i, tool := range e.Subject.Tools() {
			button := &toolButton{editor: e, tool: tool}
			button.Init(s.w.tips, tool.Name, style.Icon(tool.Icon), fmt.Sprintf("%s (%d)\n%s", tool.Name, i+1, tool.Hint), func() { e.Take(tool) })
			button.Alignment = widget.ButtonAlignLeading
			button.ExtendBaseWidget(button)
			button.ground = style.NewFill("")
			button.ground.Radius = 4
			s.tools = append(s.tools, button)
			s.palette.Add(style.Low(26, button.ground, button))
		}
	}
	s.showTool()
	s.fillOutline()
	s.view.Refresh()
}

func (s *sidebar) showTool() {
	for _, button := range s.tools {
		button.ground.Color = ""
		if button.editor.Tool() == button.tool {
			button.ground.Color = theme.ColorNameSelection
		}
		button.ground.Refresh()
	}
}

// outlineOrder puts first what the diagram on view is about.
var outlineOrder = []model.Kind{
	model.KindStage, model.KindManager, model.KindAgent, model.KindQuorum, model.KindTask, model.KindService, model.KindProcessor,
	model.KindEntry, model.KindConnector, model.KindZone, model.KindParameter,
}

func (s *sidebar) fillOutline() {
	ws := s.w.ws
	tab := s.w.tabs.Current()
	refs := ws.Model().Refs(ws.Architecture)
	if p := ws.Model().Pipeline(ws.Pipeline); p != nil {
		for _, stage := range p.Stages {
			refs = append(refs, model.Ref{Kind: model.KindStage, Name: stage.Name, Owner: p.Name})
		}
	}
	// An entry that is named after its task is edited with it, and would only repeat the name.
	namesakes := map[model.Ref]bool{}
	for i := range ws.Model().Tasks {
		if t := &ws.Model().Tasks[i]; len(t.Entries) == 1 && t.Entries[0].Name == t.Name {
			namesakes[model.Ref{Kind: model.KindEntry, Name: t.Name}] = true
		}
	}
	refs = slices.DeleteFunc(refs, func(ref model.Ref) bool { return namesakes[ref] })
	s.refs = nil
	for _, kind := range outlineOrder {
		if s.search.Text != "" {
			s.refs = append(s.refs, s.matches(refs, kind)...)
		} else if belongsOn(tab, kind) {
			s.refs = append(s.refs, ofKind(refs, kind)...)
		}
	}
	// Enter takes the first, which is the one of that very name if there is one.
	if i := slices.IndexFunc(s.refs, func(ref model.Ref) bool { return strings.EqualFold(ref.Name, strings.TrimSpace(s.search.Text)) }); i > 0 {
		exact := s.refs[i]
		s.refs = slices.Insert(slices.Delete(s.refs, i, i+1), 0, exact)
	}
	unmatched := ""
	if len(s.refs) == 0 && s.search.Text != "" {
		unmatched = "Nothing has such a name. Escape clears the search."
	}
	s.unmatched.Set(unmatched)
	s.list.Refresh()
}

func ofKind(refs []model.Ref, kind model.Kind) []model.Ref {
	var kept []model.Ref
	for _, ref := range refs {
		if ref.Kind == kind {
			kept = append(kept, ref)
		}
	}
	return kept
}

// matches finds things of one kind by a part of their names, or by the name of a copy.
func (s *sidebar) matches(refs []model.Ref, kind model.Kind) []model.Ref {
	ws := s.w.ws
	original := ws.Model().OriginalOf(ws.Architecture, model.Ref{Kind: kind, Name: strings.TrimSpace(s.search.Text)})
	return slices.DeleteFunc(ofKind(refs, kind), func(ref model.Ref) bool { return ref != original && !style.Matches(ref.Name, s.search.Text) })
}

func belongsOn(tab int, kind model.Kind) bool {
	switch kind {
	case model.KindParameter:
		return true
	case model.KindStage:
		return tab == pipelinesTab
	case model.KindEntry, model.KindService:
		return tab == applicationTab || tab == faultTab
	case model.KindAgent, model.KindManager, model.KindQuorum, model.KindConnector:
		return tab == managementTab || tab == knowledgeTab
	}
	return tab != pipelinesTab
}

func (s *sidebar) newRow() fyne.CanvasObject {
	ground := style.NewFill("")
	ground.Radius = 4
	return style.Low(22, ground, style.Beside(style.Inset(5, 0, widget.NewIcon(nil)), style.Body("").Clipped()))
}

func (s *sidebar) fillRow(i int, object fyne.CanvasObject) {
	if i >= len(s.refs) {
		return
	}
	row := object.(*fyne.Container).Objects
	ref := s.refs[i]
	ground := row[0].(*style.Fill)
	cells := row[1].(*fyne.Container).Objects
	ground.Color = ""
	if slices.Contains(s.w.ws.Selection, ref) {
		ground.Color = theme.ColorNameSelection
	}
	ground.Refresh()
	cells[0].(*style.Text).Set(ref.Name)
	icon := cells[1].(*fyne.Container).Objects[0].(*widget.Icon)
	if wanted := style.Icon(ref.Kind); icon.Resource == nil || icon.Resource.Name() != wanted.Name() {
		icon.SetResource(wanted)
	}
}

// toolButton can be clicked to take its tool, or dragged on to the diagram.
type toolButton struct {
	style.Button
	ground *style.Fill
	editor *pane.Editor
	tool   pane.Tool
	last   fyne.Position
}

func (b *toolButton) Dragged(event *fyne.DragEvent) {
	b.last = event.AbsolutePosition
	if b.editor.Tool() != b.tool {
		b.editor.Take(b.tool)
	}
}

func (b *toolButton) DragEnd() {
	at := b.last.Subtract(style.PositionOf(b.editor.Surface))
	size := b.editor.Size()
	if b.tool.Places() && at.X >= 0 && at.Y >= 0 && at.X < size.Width && at.Y < size.Height {
		b.editor.Place(b.tool, b.editor.ToScene(at))
	}
}
