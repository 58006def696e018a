package window

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/model/importer"
	"mama/render/say"
	"mama/ui/internal/picker"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// importing is an import under way. The document is left alone until its draft is accepted.
type importing struct {
	w     *Window
	paths []string
	// corrections are the guesses that have been typed over, by name. They outlast the adding of more files.
	corrections map[string]string
	review      *style.Dialog // nil until there is a draft
}

type drafted struct {
	model   *model.Model
	summary *importer.Summary
}

func (w *Window) newImport() *importing { return &importing{w: w, corrections: map[string]string{}} }

func (w *Window) chooseAndImport() { w.newImport().choose(w.files.folder()) }

// imports starts an import if there is a folder, a manifest or a trace among the paths, and reports whether it did.
func (w *Window) imports(paths ...string) bool {
	wanted := slices.ContainsFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.IsDir() || importer.Recognizes(path)
	})
	if wanted {
		w.newImport().add(paths...)
	}
	return wanted
}

func (w *Window) importsDropped(items []fyne.URI) bool {
	paths := make([]string, len(items))
	for i, item := range items {
		paths[i] = item.Path()
	}
	return w.imports(paths...)
}

func (i *importing) choose(folder string) {
	picker.Show(i.w.Canvas(), picker.Request{
		Title: "Import manifests, a Compose file or traces", Verb: "Import", Folder: folder, Folders: true,
		Endings: []string{".yaml", ".yml", ".json", ".jsonl", ".ndjson", ".gz"},
		Options: style.Note("Choose a file, or leave the name empty to import this whole folder."),
		Chosen:  func(path string) { i.add(path) },
	})
}

// add drafts a model from the paths so far and some more, and then shows its guesses. If it fails, all is as it was.
func (i *importing) add(more ...string) {
	paths := slices.Concat(i.paths, more)
	job, dialog := i.w.watchedJob("Importing " + filepath.Base(more[0]))
	workspace.Run(job, func(ctx context.Context, progress func(analysis.Progress)) (drafted, error) {
		m, summary, err := importer.Import(ctx, paths, importer.Options{
			Progress: func(stage string, fraction float64) { progress(analysis.Progress{Stage: stage, Fraction: fraction}) },
		})
		return drafted{m, summary}, err
	}, func(d drafted, err error) {
		dialog.Close()
		if err != nil {
			style.Tell(i.w.Canvas(), "Nothing was imported", err)
			return
		}
		if i.review != nil {
			i.review.Close()
		}
		i.paths = paths
		i.showGuesses(d)
	})
}

func (i *importing) showGuesses(d drafted) {
	const width, summaryWidth, mostHeight, margin = 1000, 340, 560, 190
	trouble := style.Note("The input does not give these. Correct those that you know; they stay among the model's parameters.").Clipped()
	guesses := container.New(layout.NewCustomPaddedVBoxLayout(2))
	var fields []*style.Field
	for _, guess := range d.summary.Guesses {
		field := style.NewField(cmp.Or(i.corrections[guess.Name], guess.Value), guess.Value)
		field.OnChanged = func(text string) { i.corrections[guess.Name] = strings.TrimSpace(text) }
		fields = append(fields, field)
		guesses.Add(style.Beside(style.InRow(style.Sized(128, 0, style.Body(guess.Name).Clipped()), style.Sized(76, 0, field)), style.Note(say.Capital(guess.Meaning)).Clipped()))
	}
	var paragraphs []fyne.CanvasObject
	for _, section := range d.summary.Sections() {
		paragraphs = append(paragraphs, style.Caption(strings.ToUpper(section.Heading)))
		for _, sentence := range section.Sentences {
			paragraphs = append(paragraphs, style.Body(sentence).Wrapped())
		}
	}
	summary := style.NewColumn()
	room := i.w.Canvas().Size()
	columns := container.NewBorder(nil, trouble, nil, style.Sized(summaryWidth, 0, style.Beside(widget.NewSeparator(), summary.View())),
		style.Below(style.Caption("GUESSED"), style.Scrolling(guesses)))
	i.review = style.ShowDialog(i.w.Canvas(), "Check the guesses for "+d.model.Name, min(width, room.Width-4*style.Gap), style.Sized(0, min(mostHeight, room.Height-margin), columns),
		style.Cancel,
		style.Answer{Label: "Add traces or files…", Stays: true, Action: func() { i.choose(filepath.Dir(i.paths[0])) }},
		style.Answer{Label: "Open the model", Stays: true, Action: func() {
			if err := i.open(d.model); err != nil {
				trouble.Restyle(style.Trouble(err, ""), style.Bad)
			}
		}})
	summary.Set(paragraphs...)
	for _, field := range slices.Backward(fields) { // so that the first has the focus
		i.review.Bind(field)
	}
}

// open makes the corrected draft the document, unless a correction is no number of its kind.
func (i *importing) open(draft *model.Model) error {
	m := draft.Clone()
	for name, text := range i.corrections {
		if parameter := model.Find(m.Parameters, name); parameter != nil && text != "" {
			parameter.Value = model.Number{Text: text}
		}
	}
	if _, problems := m.Resolve(nil, nil); problems.Err() != nil {
		return problems.Err()
	}
	i.w.files.leaving(func() {
		i.review.Close()
		document := model.NewDocument(m)
		document.IgnoreChangeOnDisk() // it is in no file yet, so it counts as unsaved
		i.w.files.adopt(document, filepath.Join(filepath.Dir(i.paths[0]), filepath.Base(m.Name)+ending))
		i.w.tabs.Select(applicationTab)
	})
	return nil
}
