package window

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/model/edit"
	"mama/render/say"
	"mama/ui/internal/answers"
	"mama/ui/internal/pane"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

func ctrl(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

func ctrlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// command is a menu item that does nothing behind a dialog, and that first takes in what is being typed.
func (w *Window) command(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Shortcut: shortcut, Action: func() {
		if !w.inDialog() {
			w.Canvas().Unfocus()
			action()
		}
	}}
}

// editing is a command whose shortcut belongs to a text field while that has the focus. Fyne gives it to the menu first.
func (w *Window) editing(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	item := w.command(label, shortcut, action)
	command := item.Action
	item.Action = func() {
		if field, ok := w.Canvas().Focused().(*style.Field); ok {
			field.TypedShortcut(shortcut)
		} else {
			command()
		}
	}
	return item
}

func (w *Window) inDialog() bool {
	_, isDialog := w.Canvas().Overlays().Top().(*widget.PopUp)
	return isDialog
}

func submenu(label string, items ...*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...), Disabled: len(items) == 0}
}

func (w *Window) mainMenu() *fyne.MainMenu {
	help := fyne.NewMenu("Help", w.command("Take the tour", nil, w.startTour), w.command("Mouse and keys", nil, w.showKeys),
		w.command("How to read the figures", nil, w.showPrimer), w.command("About mama", nil, w.showAbout))
	return fyne.NewMainMenu(w.fileMenu(), w.editMenu(), w.viewMenu(), w.analysisMenu(), help)
}

// menuOf parts groups of items with lines.
func menuOf(label string, groups ...menuItems) *fyne.Menu {
	menu := fyne.NewMenu(label)
	for _, group := range groups {
		if len(menu.Items) > 0 && len(group) > 0 {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
		}
		menu.Items = append(menu.Items, group...)
	}
	return menu
}

type menuItems = []*fyne.MenuItem

func (w *Window) fileMenu() *fyne.Menu {
	var examples, recent menuItems
	for _, example := range assets.Examples() {
		examples = append(examples, w.command(example.Title, nil, func() { w.files.openExample(example) }))
	}
	for _, path := range w.files.recent() {
		recent = append(recent, w.command(path, nil, func() { w.files.open(path) }))
	}
	quit := w.command("Quit", ctrl(fyne.KeyQ), w.files.close)
	quit.IsQuit = true
	return menuOf("File",
		menuItems{
			w.command("New", ctrl(fyne.KeyN), w.files.create), w.command("Open…", ctrl(fyne.KeyO), w.files.chooseAndOpen),
			submenu("Open recent", recent...), submenu("Open an example", examples...), w.command("Import…", ctrl(fyne.KeyI), w.chooseAndImport),
		},
		menuItems{w.command("Save", ctrl(fyne.KeyS), func() { w.files.save(nil) }), w.command("Save as…", ctrlShift(fyne.KeyS), func() { w.files.saveAs(nil) })},
		menuItems{
			w.command("Export report…", ctrl(fyne.KeyE), w.tour.exportReport), w.command("Export picture…", ctrlShift(fyne.KeyE), w.exportPicture),
			w.command("Export for LQNS…", nil, w.exportNetwork),
		},
		w.imageItems(), menuItems{quit})
}

func (w *Window) editMenu() *fyne.Menu {
	return menuOf("Edit",
		menuItems{w.editing("Undo", &fyne.ShortcutUndo{}, w.ws.Undo), w.editing("Redo", &fyne.ShortcutRedo{}, w.ws.Redo)},
		w.selectionItems(),
		menuItems{w.editing("Select all", &fyne.ShortcutSelectAll{}, w.onEditor((*pane.Editor).SelectAll)), w.command("Find", ctrl(fyne.KeyF), w.find)},
		menuItems{submenu("Architecture", w.architectureItems()...)})
}

func (w *Window) viewMenu() *fyne.Menu {
	var tabs, appearances menuItems
	for i, title := range tabTitles {
		tabs = append(tabs, w.command(title, ctrl(fyne.KeyName(rune('1'+i))), func() { w.tabs.Select(i) }))
	}
	for _, appearance := range []style.Appearance{style.System, style.Light, style.Dark} {
		appearances = append(appearances, w.command(say.Capital(string(appearance)), nil, func() { w.setAppearance(appearance) }))
	}
	return menuOf("View", tabs,
		menuItems{
			w.command("Zoom in", ctrl(fyne.KeyEqual), w.onPane((*pane.Pane).ZoomIn)), w.command("Zoom out", ctrl(fyne.KeyMinus), w.onPane((*pane.Pane).ZoomOut)),
			w.command("Fit", ctrl(fyne.Key0), w.onPane((*pane.Pane).Fit)), w.command("Actual size", nil, w.onPane((*pane.Pane).ActualSize)),
			w.command("Lay out automatically", ctrl(fyne.KeyL), w.onEditor((*pane.Editor).LayOut)),
			w.command("Only the selection's neighbours", nil, w.diagrams.neighbours.toggle),
		},
		menuItems{
			w.panelItem(w.panels.outline, ctrl(fyne.KeyLeftBracket)), w.panelItem(w.panels.inspector, ctrl(fyne.KeyRightBracket)),
			w.panelItem(w.panels.answers, ctrl(fyne.KeyJ)), w.command("Hide or show all panels", ctrl(fyne.KeyBackslash), w.panels.toggleAll),
		},
		menuItems{submenu("Theme", appearances...)})
}

func (w *Window) analysisMenu() *fyne.Menu {
	answer := func(label string, tab int) *fyne.MenuItem { return w.command(label, nil, func() { w.showAnswer(tab) }) }
	improve := func(label string, tab int) *fyne.MenuItem {
		return w.command(label, nil, func() { w.showImprove(tab) })
	}
	return menuOf("Analysis",
		menuItems{
			answer("Downtime", answers.DowntimeTab), answer("Objectives", answers.ObjectivesTab), answer("Configurations", answers.ConfigurationsTab),
			answer("Groups", answers.GroupsTab), answer("Minpaths", answers.MinpathsTab), answer("What-if", answers.WhatIfTab), answer("Problems", answers.ProblemsTab),
		},
		menuItems{
			improve("Advice", answers.AdviceTab), improve("Importance", answers.RankTab), improve("Cut sets", answers.CutSetsTab),
			improve("Sweep", answers.SweepTab), improve("How sure is it?", answers.SensitivityTab),
		})
}

func (w *Window) panelItem(p *panel, shortcut fyne.Shortcut) *fyne.MenuItem {
	return w.command("Hide or show the "+p.name, shortcut, func() { w.panels.setHidden(p, !p.hidden) })
}

func (w *Window) setAppearance(appearance style.Appearance) {
	w.app.Preferences().SetString(appearanceKey, string(appearance))
	w.app.Settings().SetTheme(style.Theme{Appearance: appearance})
}

func (w *Window) find() {
	if w.diagrams.current() == nil {
		w.tabs.Select(managementTab)
	}
	w.panels.setHidden(w.panels.outline, false)
	w.sidebar.search.Enter()
}

func (w *Window) selectionItems() []*fyne.MenuItem {
	clipboard := w.app.Clipboard()
	var alignments []*fyne.MenuItem
	for _, how := range pane.Alignments() {
		alignments = append(alignments, w.command(how.Name, nil, w.onEditor(func(e *pane.Editor) { e.Align(how) })))
	}
	return []*fyne.MenuItem{
		w.editing("Cut", &fyne.ShortcutCut{Clipboard: clipboard}, w.onEditor((*pane.Editor).Cut)),
		w.editing("Copy", &fyne.ShortcutCopy{Clipboard: clipboard}, w.onEditor((*pane.Editor).Copy)),
		w.editing("Paste", &fyne.ShortcutPaste{Clipboard: clipboard}, w.onEditor((*pane.Editor).Paste)),
		w.editing("Duplicate", ctrl(fyne.KeyD), w.onEditor((*pane.Editor).Duplicate)),
		w.command("Rename", nil, w.onEditor((*pane.Editor).Rename)),
		w.command("Delete", nil, w.ws.Delete),
		submenu("Align", alignments...),
	}
}

func (w *Window) alignButtons() fyne.CanvasObject {
	grid := container.NewGridWithColumns(2)
	for _, how := range pane.Alignments() {
		grid.Add(style.Card(w.tips.Button(how.Name, nil, "", w.onEditor(func(e *pane.Editor) { e.Align(how) }))))
	}
	return grid
}

func (w *Window) showContextMenu(where fyne.Position) {
	items := w.selectionItems()
	switch selection := w.ws.Selection; len(selection) {
	case 0:
		items = []*fyne.MenuItem{
			items[2], w.command("Select all", nil, w.onEditor((*pane.Editor).SelectAll)), fyne.NewMenuItemSeparator(),
			w.command("Fit", nil, w.onPane((*pane.Pane).Fit)), w.command("Lay out automatically", nil, w.onEditor((*pane.Editor).LayOut)),
			w.command("Export picture…", nil, w.exportPicture),
		}
	case 1:
		items = append(items[:len(items)-1], w.command("Show its neighbours", nil, func() { w.diagrams.neighbours.set(true) }))
		items = append(items, w.needItems(selection[0])...)
		items = append(items, w.questionItems(selection[0])...)
	}
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), w.Canvas(), where)
}

// questionItems are what can be asked about one part.
func (w *Window) questionItems(ref model.Ref) []*fyne.MenuItem {
	if failure, _ := w.ws.Model().Reliability(w.ws.Architecture, ref); failure == nil {
		return nil
	}
	minpaths := func(label, of, at string) *fyne.MenuItem {
		return w.command(label, nil, func() {
			w.panel.Minpaths.Ask(of, at)
			w.showAnswer(answers.MinpathsTab)
		})
	}
	items := []*fyne.MenuItem{fyne.NewMenuItemSeparator(), w.command("What if it fails?", nil, func() { w.ws.Select(); w.showWhatIf([]string{ref.Name}) })}
	if ref.Kind == model.KindTask || ref.Kind == model.KindProcessor {
		items = append(items, minpaths("Minpaths from here", ref.Name, ""))
	}
	if _, isTask := w.ws.Model().HostOf(w.ws.Architecture, ref); isTask {
		items = append(items, minpaths("Minpaths to here", "", ref.Name))
	}
	return items
}

func (w *Window) add(kind model.Kind) {
	w.ws.Edit("Add "+string(kind), func(m *model.Model) ([]model.Ref, error) { return workspace.One(edit.Add(m, model.Perfect, kind, "")) })
}

func (w *Window) architectureItems() []*fyne.MenuItem {
	current := func() model.Ref { return model.Ref{Kind: model.KindArchitecture, Name: w.ws.Architecture} }
	return []*fyne.MenuItem{
		submenu("Add management", w.styleItems()...),
		w.command("Add an empty architecture", nil, func() { w.add(model.KindArchitecture); w.tabs.Select(managementTab) }),
		w.command("Duplicate", nil, func() { w.ws.Duplicate(current()) }),
		w.command("Rename…", nil, func() { w.askName(current()) }),
		w.command("Delete", nil, func() { w.ws.Remove(current()) }),
	}
}

func (w *Window) styleItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, kind := range analysis.Styles() {
		items = append(items, w.command(say.Capital(string(kind)), nil, func() { w.manage(kind) }))
	}
	return items
}

// manage adds a wired architecture, and shows it.
func (w *Window) manage(kind analysis.Style) {
	w.ws.Edit("Add management", func(m *model.Model) ([]model.Ref, error) {
		name := string(kind)
		for n := 2; m.Architecture(name) != nil; n++ {
			name = fmt.Sprint(kind, n)
		}
		return []model.Ref{{Kind: model.KindArchitecture, Name: name}}, analysis.Manage(m, kind, name)
	})
	w.tabs.Select(managementTab)
	w.diagrams.management.Restart()
}

func (w *Window) askName(ref model.Ref) {
	field := style.NewField(ref.Name, "")
	style.ShowDialog(w.Canvas(), "Rename the "+string(ref.Kind), 380, style.Inset(style.Gap, style.Gap, field), style.Cancel, style.Answer{Label: "Rename", Action: func() {
		if err := w.ws.Rename(ref, field.Text, 0); err != nil {
			w.refuse(err)
		}
	}}).Bind(field)
}
