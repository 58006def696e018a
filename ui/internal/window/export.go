package window

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/render/export"
	"mama/render/report"
	"mama/render/scene"
	"mama/ui/internal/answers"
	"mama/ui/internal/clipboard"
	"mama/ui/internal/exporter"
	"mama/ui/internal/pagefiles"
	"mama/ui/internal/picker"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// writer makes the content of an export in the background: one file, or a long report's several.
type writer func(ctx context.Context, progress func(analysis.Progress)) ([][]byte, error)

func oneFile(data []byte, err error) ([][]byte, error) { return [][]byte{data}, err }

// export asks for a file with one of the endings, the first by default, and writes it.
func (w *Window) export(title, name string, endings []string, options fyne.CanvasObject, content func(path string) writer) {
	var chooser *picker.Picker
	controls := container.NewHBox()
	if len(endings) > 1 {
		format := w.tips.Chooser("", func() []string { return endings }, func(ending string) { chooser.SetEnding(ending) })
		format.SetValue(endings[0])
		controls.Objects = []fyne.CanvasObject{style.Note("Format"), style.Sized(90, 0, format.View())}
	}
	if options != nil {
		controls.Add(options)
	}
	chooser = picker.Show(w.Canvas(), picker.Request{
		Title: title, Verb: "Export", Folder: w.exportFolder(), Name: w.files.stem() + "-" + name + endings[0], Endings: endings, Writing: true,
		Options: controls, Chosen: func(path string) {
			w.app.Preferences().SetString(exportFolderKey, filepath.Dir(path))
			w.write(path, content(path))
		},
	})
}

const exportFolderKey = "exportFolder"

// exportFolder is the one that was last exported to or, if that is gone, the model's.
func (w *Window) exportFolder() string {
	last := w.app.Preferences().String(exportFolderKey)
	if info, err := os.Stat(last); err == nil && info.IsDir() {
		return last
	}
	return w.files.folder()
}

func (w *Window) write(path string, content writer) {
	w.produce("Exporting "+filepath.Base(path), "Nothing was exported", content, func(files [][]byte) (string, error) {
		remarks, err := pagefiles.Write(path, files)
		return strings.Join(append([]string{"Exported " + path}, remarks...), ". "), err
	})
}

// produce makes content behind a progress bar, delivers it, and says what came of that.
func (w *Window) produce(doing, ifFailed string, content writer, deliver func(files [][]byte) (done string, err error)) {
	job, dialog := w.watchedJob(doing)
	workspace.Run(job, workspace.Work[[][]byte](content), func(files [][]byte, err error) {
		dialog.Close()
		done := ""
		if err == nil {
			done, err = deliver(files)
		}
		if err != nil {
			style.Tell(w.Canvas(), ifFailed, err)
			return
		}
		w.diagrams.banner.flash(done, style.Accent)
	})
}

// imageItems are the commands that copy a picture, where the clipboard can take one.
func (w *Window) imageItems() []*fyne.MenuItem {
	if _, onDesktop := fyne.CurrentApp().Driver().(desktop.Driver); !onDesktop || !clipboard.Available() {
		return nil
	}
	return []*fyne.MenuItem{
		w.command("Copy summary as image", nil, func() { w.copyImage("summary", w.summary()) }),
		w.command("Copy picture as image", nil, w.withPicture(func(d *export.Picture) { w.copyImage("picture", w.marked(d, export.PNG, export.Options{})) })),
	}
}

func (w *Window) copyImage(what string, content writer) {
	w.produce("Copying the "+what, "Nothing was copied", content, func(files [][]byte) (string, error) {
		return "Copied the " + what + ". Paste it while mama is open.", clipboard.CopyPNG(files[0])
	})
}

var resolutions = []string{"96 dpi", "192 dpi", "288 dpi", "384 dpi"}

// resolutionOption asks for a PNG's scale.
func (w *Window) resolutionOption() (fyne.CanvasObject, func() float64) {
	resolution := w.tips.Chooser("", func() []string { return resolutions }, func(string) {})
	resolution.SetValue(resolutions[export.DefaultScale-1])
	return style.InRow(style.Note("PNG at"), style.Sized(100, 0, resolution.View())), func() float64 {
		return float64(1 + slices.Index(resolutions, resolution.Value()))
	}
}

// pictureOptions asks how a picture should look.
func (w *Window) pictureOptions() (fyne.CanvasObject, func() export.Options) {
	resolution, scale := w.resolutionOption()
	dark := widget.NewCheck("Dark", nil)
	return style.InRow(resolution, dark), func() export.Options {
		options := export.Options{Scale: scale()}
		if dark.Checked {
			options.Palette = new(scene.Dark())
		}
		return options
	}
}

var (
	pictureEndings = []string{".png", ".pdf", ".svg"}
	reportEndings  = []string{".pdf", ".png", ".svg"}
)

// formatOf is for a path that the picker has given one of pictureEndings.
func formatOf(path string) export.Format {
	format, _ := export.FormatOf(path)
	return format
}

// exportReport shows the report first, and then asks where to write it.
func (w *Window) exportReport() {
	w.ws.Flush()
	offered := report.Request{
		Options:     w.reportOptions(),
		Minpaths:    w.panel.Minpaths.Chosen(),
		CutSetOrder: w.improve.CutSets.Order(),
		Sweep:       w.improve.Sweep.AskedAxes(),
		Advice:      w.improve.Advice.Brief(),
	}
	exporter.Show(w.Canvas(), w.ws, w.tips, offered, w.app.Preferences(), func(chosen exporter.Report) {
		name := "report"
		endings := reportEndings
		if chosen.IsSummary() {
			name = "summary"
			endings = pictureEndings
		}
		resolution, scale := w.resolutionOption()
		w.export("Export the "+name, name, endings, resolution, func(path string) writer {
			format := formatOf(path)
			pixels := scale()
			return func(ctx context.Context, progress func(analysis.Progress)) ([][]byte, error) {
				return chosen.Files(ctx, format, pixels, progress)
			}
		})
	})
}

// reportOptions use the solver of the figures on view, which Refine changes.
func (w *Window) reportOptions() analysis.Options {
	options := w.ws.Options()
	if r := w.panel.Result; r != nil {
		options.Solver = r.Solver
	}
	return options
}

func (w *Window) summary() writer {
	m := w.ws.Model()
	request := report.Request{Options: w.reportOptions(), Summary: true}
	return func(ctx context.Context, progress func(analysis.Progress)) ([][]byte, error) {
		request.Progress = progress
		return report.Files(ctx, m, export.PNG, request)
	}
}

// picture returns the diagram or the chart on view, or nil.
func (w *Window) picture() *export.Picture {
	switch w.tabs.Current() {
	case compareTab:
		return w.compare.Chart.Picture()
	case improveTab:
		return w.improve.Current().Chart.Picture()
	}
	if d := w.diagrams.current().Diagram(); d != nil {
		return &d.Picture
	}
	return nil
}

// withPicture makes a command of an action on the picture on view.
func (w *Window) withPicture(action func(*export.Picture)) func() {
	return func() {
		if d := w.picture(); d != nil {
			action(d)
		} else {
			w.refuse(errors.New("there is no picture on view"))
		}
	}
}

func (w *Window) exportPicture() {
	w.withPicture(func(d *export.Picture) {
		controls, chosen := w.pictureOptions()
		name := strings.ReplaceAll(strings.ToLower(tabTitles[w.tabs.Current()]), " ", "-")
		w.export("Export picture", name, pictureEndings, controls, func(path string) writer { return w.marked(d, formatOf(path), chosen()) })
	})()
}

// marked writes a picture with the highlights that are on view.
func (w *Window) marked(d *export.Picture, format export.Format, options export.Options) writer {
	if w.ws.Highlight != nil && w.diagrams.current() != nil {
		options.Marks = options.Marks.With(w.ws.Highlight.Marks)
	}
	return func(context.Context, func(analysis.Progress)) ([][]byte, error) {
		var out bytes.Buffer
		err := d.Export(&out, format, options)
		return oneFile(out.Bytes(), err)
	}
}

func (w *Window) exportCSV(name string, data []byte) {
	w.export("Export the table", name, []string{".csv"}, nil, func(string) writer {
		return func(context.Context, func(analysis.Progress)) ([][]byte, error) { return oneFile(data, nil) }
	})
}

// exportNetwork writes the configuration of the what-if, if that is on view, and otherwise the one with nothing down.
func (w *Window) exportNetwork() {
	var down []string
	state := "With nothing down"
	if w.panel.Tabs.Current() == answers.WhatIfTab && len(w.panel.WhatIf.Down()) > 0 {
		down = w.panel.WhatIf.Down()
		state = fmt.Sprintf("With the what-if's %d down", len(down))
	}
	w.export("Export for LQNS", "network", []string{".lqnx", ".lqn"}, style.Note(state), func(path string) writer {
		m := w.ws.Model()
		options := w.ws.Options()
		return func(ctx context.Context, _ func(analysis.Progress)) ([][]byte, error) {
			network, err := analysis.QueueingNetwork(ctx, m, down, options)
			if err != nil {
				return nil, err
			}
			if strings.EqualFold(filepath.Ext(path), ".lqn") {
				return oneFile(network.MarshalLQN())
			}
			return oneFile(network.MarshalLQNX())
		}
	})
}
