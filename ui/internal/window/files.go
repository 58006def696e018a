package window

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mama/analysis"
	"mama/assets"
	"mama/model"
	"mama/ui/internal/picker"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

const (
	ending     = ".mama.yaml"
	recentKey  = "recent"
	mostRecent = 10
)

// files opens and saves, and asks before anything would lose work.
type files struct {
	w       *Window
	opening *workspace.Job
	guard   *guard
	// origin is the file or the example that a document without a path came from.
	origin string
}

func newFiles(w *Window) *files {
	f := &files{w: w, opening: w.ws.Loop.NewJob()}
	f.guard = newGuard(w)
	w.SetCloseIntercept(f.close)
	w.SetOnDropped(f.dropped)
	return f
}

func (f *files) document() *model.Document { return f.w.ws.Document }

func (f *files) name() string { return cmp.Or(strings.TrimSpace(f.document().Model().Name), f.stem()) }

// stem is the file's name without its folder or ending.
func (f *files) stem() string {
	name := filepath.Base(cmp.Or(f.document().Path(), f.origin, "untitled"))
	return strings.TrimSuffix(strings.TrimSuffix(name, filepath.Ext(name)), ".mama")
}

func (f *files) folder() string { return filepath.Dir(cmp.Or(f.document().Path(), f.origin)) }

func (f *files) recent() []string {
	return slices.DeleteFunc(slices.Clone(f.w.app.Preferences().StringList(recentKey)), func(path string) bool {
		_, err := os.Stat(path)
		return err != nil
	})
}

func (f *files) remember(path string) {
	others := slices.DeleteFunc(f.recent(), func(other string) bool { return other == path })
	f.w.app.Preferences().SetStringList(recentKey, append([]string{path}, others[:min(len(others), mostRecent-1)]...))
	f.w.SetMainMenu(f.w.mainMenu())
}

// leaving does something that drops the document, once its changes are saved or given up.
func (f *files) leaving(then func()) {
	f.w.Canvas().Unfocus()
	f.w.ws.Flush()
	if !f.document().Dirty() {
		then()
		return
	}
	question := "Save your changes?"
	reason := f.name() + " has changes that are not saved."
	if f.document().Vanished() {
		question = "Save the model?"
		reason = f.document().Path() + " is no longer on disk, so this may be the only copy."
	}
	style.Ask(f.w.Canvas(), question, reason,
		style.Cancel, style.Answer{Label: "Discard", Action: then}, style.Answer{Label: "Save", Action: func() { f.save(then) }})
}

func (f *files) adopt(document *model.Document, origin string) {
	f.opening.Stop()
	f.origin = origin
	f.w.ws.Open(document)
}

func (f *files) create() { f.leaving(func() { f.adopt(model.NewDocument(&model.Model{}), "") }) }

func (f *files) openExample(example assets.Example) {
	f.leaving(func() {
		m, err := model.Parse(example.FileName(), example.Text)
		if err != nil {
			style.Tell(f.w.Canvas(), "The example cannot be opened", err)
			return
		}
		f.adopt(model.NewDocument(m), example.FileName())
	})
}

func (f *files) chooseAndOpen() {
	picker.Show(f.w.Canvas(), picker.Request{
		Title: "Open a model", Verb: "Open", Folder: f.folder(), Chosen: f.open,
		Endings: picker.ModelEndings,
	})
}

func (f *files) dropped(_ fyne.Position, items []fyne.URI) {
	if len(items) > 0 && !f.w.inDialog() && !f.w.importsDropped(items) {
		f.open(items[0].Path())
	}
}

// open reads the file first, so that one that cannot be opened costs nothing.
func (f *files) open(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if f.w.imports(path) {
		return
	}
	workspace.Run(f.opening, func(context.Context, func(analysis.Progress)) (*model.Document, error) {
		return model.OpenDocument(path)
	}, func(document *model.Document, err error) {
		if err != nil {
			style.Tell(f.w.Canvas(), "The file cannot be opened", err)
			return
		}
		f.leaving(func() {
			if document.ChangedOnDisk() { // as when the changes just saved were to this very file
				_ = document.Reload()
			}
			f.adopt(document, path)
			f.remember(path)
		})
	})
}

// save writes the document, and then calls then, unless that is nil.
func (f *files) save(then func()) {
	f.w.ws.Flush()
	switch path := f.document().Path(); {
	case path == "":
		f.saveAs(then)
	case f.document().ChangedOnDisk():
		style.Ask(f.w.Canvas(), "The file has changed", fmt.Sprintf("Something else has changed %s since it was opened. Saving would replace those changes.", path),
			style.Cancel, style.Answer{Label: "Replace them", Action: func() { f.saveTo(path, then) }}, style.Answer{Label: "Save as…", Action: func() { f.saveAs(then) }})
	default:
		f.saveTo(path, then)
	}
}

func (f *files) saveAs(then func()) {
	picker.Show(f.w.Canvas(), picker.Request{
		Title: "Save the model", Verb: "Save", Folder: f.folder(), Name: f.stem() + ending, Endings: []string{ending, ".yaml", ".yml"}, Writing: true,
		Chosen: func(path string) { f.saveTo(path, then) },
	})
}

func (f *files) saveTo(path string, then func()) {
	if err := f.document().Save(path); err != nil {
		style.Ask(f.w.Canvas(), "The model was not saved", style.Sentence(err.Error())+"\n\nYour changes are still here, and any earlier file is as it was.",
			style.Answer{Label: "Close"}, style.Answer{Label: "Save as…", Action: func() { f.saveAs(then) }})
		return
	}
	f.remember(path)
	f.w.ws.Announce(workspace.Saved)
	f.w.diagrams.banner.flash("Saved as "+path, style.Muted)
	if then != nil {
		then()
	}
}

func (f *files) close() {
	if !f.w.inDialog() {
		f.leaving(func() {
			f.guard.release()
			f.w.Close()
		})
	}
}
