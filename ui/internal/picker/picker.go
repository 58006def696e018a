// Package picker asks for the path of a file. It only ever reads folders:
// Fyne's own save dialog empties the chosen file before anything can be written.
package picker

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/ui/internal/style"
)

// ModelEndings are the endings of the files that hold a model.
var ModelEndings = []string{".yaml", ".yml", ".lqn", ".lqnx", ".xml", ".in"}

// Request describes the file that is wanted.
type Request struct {
	Title, Verb string
	// Start is the folder to show, with the suggested name of a file that is to be written.
	Folder, Name string
	// Endings mark the files to list. A name to write that has none of them gets the suggested one's.
	Endings []string
	Writing bool
	// Folders lets a folder be chosen: the one that is named, or with no name the one on view.
	Folders bool
	// Options, unless nil, are further controls.
	Options fyne.CanvasObject
	Chosen  func(path string)
}

type item struct {
	name     string
	isFolder bool
}

// Picker is an open dialog.
type Picker struct {
	Request
	canvas  fyne.Canvas
	dialog  *style.Dialog
	items   []item
	list    *widget.List
	place   *style.Text
	trouble *style.Text
	name    *style.Field
}

// Show opens the dialog.
func Show(canvas fyne.Canvas, request Request) *Picker {
	p := &Picker{Request: request, canvas: canvas, place: style.Note("").Clipped(), trouble: style.Body("").Clipped()}
	p.name = style.NewField(request.Name, "A name, or a whole path")
	p.list = widget.NewList(func() int { return len(p.items) }, newRow, p.fillRow)
	p.list.HideSeparators = true
	p.list.OnSelected = p.pick
	home, _ := os.UserHomeDir()
	places := container.NewHBox(
		&widget.Button{Icon: theme.MoveUpIcon(), Importance: widget.LowImportance, OnTapped: func() { p.enter(filepath.Dir(p.Folder)) }},
		&widget.Button{Icon: theme.HomeIcon(), Importance: widget.LowImportance, OnTapped: func() { p.enter(home) }})
	below := container.NewVBox(style.Beside(style.Note("Name"), p.name))
	if request.Options != nil {
		below.Add(request.Options)
	}
	below.Add(p.trouble)
	body := container.NewBorder(style.Beside(places, p.place), below, nil, nil, style.Sized(0, 270, style.Card(style.Inset(2, 2, p.list))))
	p.dialog = style.ShowDialog(canvas, request.Title, 600, style.Inset(style.Gap, 0, body),
		style.Cancel, style.Answer{Label: request.Verb, Action: p.accept, Stays: true})
	p.dialog.Bind(p.name)
	if _, err := os.Stat(p.Folder); err != nil {
		p.Folder = home
	}
	p.enter(p.Folder)
	return p
}

// SetEnding changes the ending of the name, as when another format is chosen.
func (p *Picker) SetEnding(ending string) {
	p.Name = strings.TrimSuffix(p.name.Text, p.endingOf(p.name.Text)) + ending
	p.name.SetText(p.Name)
}

func newRow() fyne.CanvasObject { return style.Beside(widget.NewIcon(nil), style.Body("").Clipped()) }

func (p *Picker) fillRow(i int, row fyne.CanvasObject) {
	icon := theme.FileIcon()
	if p.items[i].isFolder {
		icon = theme.FolderIcon()
	}
	cells := row.(*fyne.Container).Objects
	cells[0].(*style.Text).Set(p.items[i].name)
	cells[1].(*widget.Icon).SetResource(theme.NewColoredResource(icon, style.Muted))
}

func (p *Picker) endingOf(name string) string {
	for _, ending := range p.Endings {
		if strings.HasSuffix(strings.ToLower(name), ending) {
			return name[len(name)-len(ending):]
		}
	}
	return ""
}

func (p *Picker) enter(folder string) {
	folder, _ = filepath.Abs(folder)
	entries, err := os.ReadDir(folder)
	if err != nil {
		p.trouble.Restyle(err.Error(), style.Bad)
		return
	}
	p.Folder = folder
	p.items = nil
	for _, entry := range entries {
		info, err := os.Stat(filepath.Join(folder, entry.Name())) // follows links
		if err == nil && entry.Name()[0] != '.' && (info.IsDir() || p.endingOf(entry.Name()) != "") {
			p.items = append(p.items, item{entry.Name(), info.IsDir()})
		}
	}
	slices.SortFunc(p.items, func(a, b item) int {
		if a.isFolder != b.isFolder {
			return map[bool]int{true: -1, false: 1}[a.isFolder]
		}
		return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name))
	})
	p.place.Set(folder)
	p.trouble.Set("")
	p.list.UnselectAll()
	p.list.ScrollToTop()
	p.list.Refresh()
}

// pick enters a folder, or names a file. A second click on a file to open opens it.
func (p *Picker) pick(i int) {
	chosen := p.items[i]
	p.list.UnselectAll()
	p.canvas.Focus(p.name)
	switch {
	case chosen.isFolder:
		p.enter(filepath.Join(p.Folder, chosen.name))
	case p.name.Text == chosen.name && !p.Writing:
		p.accept()
	default:
		p.name.SetText(chosen.name)
	}
}

func (p *Picker) typedPath() string {
	path := strings.TrimSpace(p.name.Text)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(p.Folder, path)
}

func (p *Picker) accept() {
	path := p.typedPath()
	if info, err := os.Stat(path); err == nil && info.IsDir() && !p.Folders {
		p.enter(path)
		p.name.SetText(p.Name)
		return
	}
	if p.Writing && p.endingOf(path) == "" {
		path += p.endingOf(p.Name)
	}
	finish := func() {
		p.dialog.Close()
		p.Chosen(path)
	}
	switch _, err := os.Stat(path); {
	case err != nil && !p.Writing:
		p.trouble.Restyle("There is no file "+path, style.Bad)
	case err == nil && p.Writing:
		style.Ask(p.canvas, "Replace the file?", fmt.Sprintf("%s already exists.", path), style.Cancel, style.Answer{Label: "Replace", Action: finish})
	default:
		finish()
	}
}
