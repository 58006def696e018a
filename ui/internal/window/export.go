package window

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"mama/analysis"
	"mama/model"
	"mama/render"
	"mama/ui/internal/answers"
	"mama/ui/internal/look"
	"mama/ui/internal/picker"
	"mama/ui/internal/workspace"
)

// writer makes the content of an exported file, in the background.
type writer func(ctx context.Context, progress func(analysis.Progress), out io.Writer) error

// export asks for a file with one of the endings, the first by default, and writes it.
func (w *Window) export(title, name string, endings []string, options fyne.CanvasObject, content func(path string) writer) {
	var chooser *picker.Picker
	controls := container.NewHBox()
	if len(endings) > 1 {
		format := w.tips.Chooser("", func() []string { return endings }, func(ending string) { chooser.SetEnding(ending) })
		format.SetValue(endings[0])
		controls.Objects = []fyne.CanvasObject{look.Note("Format"), look.Sized(90, 0, format.View())}
	}
	if options != nil {
		controls.Add(options)
	}
	chooser = picker.Show(w.Canvas(), picker.Request{
		Title: title, Verb: "Export", Folder: w.files.folder(), Name: w.files.stem() + "-" + name + endings[0], Endings: endings, Writing: true,
		Options: controls, Chosen: func(path string) { w.write(path, content(path)) },
	})
}

func (w *Window) write(path string, content writer) {
	job, stage, bar := w.ws.Loop.NewJob(), look.Note("Starting…").Clipped(), widget.NewProgressBar()
	dialog := look.ShowDialog(w.Canvas(), "Exporting "+filepath.Base(path), 460, container.NewVBox(stage, look.Inset(look.Gap, 0, bar)),
		look.Answer{Label: "Stop", Action: job.Stop})
	job.OnChange = func() {
		if job.Progress.Stage != "" {
			stage.Set(capitalized(job.Progress.Stage) + "…")
			bar.SetValue(job.Progress.Fraction)
		}
	}
	workspace.Run(job, func(ctx context.Context, progress func(analysis.Progress)) ([]byte, error) {
		var out bytes.Buffer
		err := content(ctx, progress, &out)
		return out.Bytes(), err
	}, func(data []byte, err error) {
		if dialog.Close(); err == nil {
			err = model.WriteFile(path, data)
		}
		if err != nil {
			look.Tell(w.Canvas(), "Nothing was exported", err)
		} else {
			w.diagrams.banner.flash("Exported "+path, look.Accent)
		}
	})
}

var resolutions = []string{"96 dpi", "192 dpi", "288 dpi", "384 dpi"}

// pictureOptions asks how a picture should look.
func (w *Window) pictureOptions() (fyne.CanvasObject, func() render.ExportOptions) {
	resolution := w.tips.Chooser("", func() []string { return resolutions }, func(string) {})
	resolution.SetValue(resolutions[1])
	dark := widget.NewCheck("Dark", nil)
	return look.InRow(look.Note("PNG at"), look.Sized(100, 0, resolution.View()), dark), func() render.ExportOptions {
		options := render.ExportOptions{Scale: float64(1 + slices.Index(resolutions, resolution.Value()))}
		if dark.Checked {
			options.Palette = new(render.Dark())
		}
		return options
	}
}

func (w *Window) exportReport() {
	controls, chosen := w.pictureOptions()
	w.export("Export the report", "report", []string{".pdf", ".png", ".svg"}, controls, func(path string) writer {
		m, style := w.ws.Model(), chosen()
		options := render.ReportOptions{
			Options: w.ws.Options(), Scale: style.Scale, Palette: style.Palette, Minpaths: w.panel.Minpaths.Chosen(),
			CutSetOrder: w.improve.CutSets.Order(), Sweep: w.improve.Sweep.Axes(), Advice: w.improve.Advice.Brief(),
		}
		if r := w.panel.Result; r != nil {
			options.Solver = r.Solver
		}
		return func(ctx context.Context, progress func(analysis.Progress), out io.Writer) error {
			format, err := render.FormatOf(path)
			if options.Progress = progress; err != nil {
				return err
			}
			return render.Report(ctx, out, m, format, options)
		}
	})
}

// picture returns the diagram or the chart on view, or nil.
func (w *Window) picture() *render.Diagram {
	switch w.tabs.Current() {
	case compareTab:
		return w.compare.Chart.Diagram()
	case improveTab:
		return w.improve.Current().Chart.Diagram()
	}
	return w.diagrams.current().Diagram()
}

func (w *Window) exportPicture() {
	d := w.picture()
	if d == nil {
		w.refuse(errors.New("there is no picture on view to export"))
		return
	}
	controls, chosen := w.pictureOptions()
	name := strings.ReplaceAll(strings.ToLower(tabTitles[w.tabs.Current()]), " ", "-")
	w.export("Export picture", name, []string{".png", ".svg", ".pdf"}, controls, func(path string) writer {
		options := chosen()
		if w.ws.Highlight != nil && w.diagrams.current() != nil {
			options.Marks = options.Marks.With(w.ws.Highlight.Marks)
		}
		return func(_ context.Context, _ func(analysis.Progress), out io.Writer) error {
			format, err := render.FormatOf(path)
			if err != nil {
				return err
			}
			return d.Export(out, format, options)
		}
	})
}

func (w *Window) exportCSV(name string, data []byte) {
	w.export("Export the table", name, []string{".csv"}, nil, func(string) writer {
		return func(_ context.Context, _ func(analysis.Progress), out io.Writer) error {
			_, err := out.Write(data)
			return err
		}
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
	w.export("Export for LQNS", "network", []string{".lqnx", ".lqn"}, look.Note(state), func(path string) writer {
		m, options := w.ws.Model(), w.ws.Options()
		return func(ctx context.Context, _ func(analysis.Progress), out io.Writer) error {
			network, err := analysis.QueueingNetwork(ctx, m, down, options)
			if err != nil {
				return err
			}
			marshal := network.MarshalLQNX
			if strings.EqualFold(filepath.Ext(path), ".lqn") {
				marshal = network.MarshalLQN
			}
			data, err := marshal()
			if err == nil {
				_, err = out.Write(data)
			}
			return err
		}
	})
}
