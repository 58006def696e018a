package answers

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mama/analysis"
	"mama/model"
	"mama/render/plot"
	"mama/render/table"
	"mama/ui/internal/picker"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Compare sets every architecture beside perfect knowledge, or the model beside another file.
type Compare struct {
	*Page
	// View holds the page of the architectures, or else the Revision.
	View     *fyne.Container
	Revision *Revision
	onView   bool
	group    *style.Chooser
	result   *analysis.CompareResult
}

// wholeSystem stands in the place of a group's name.
const wholeSystem = "the whole system"

// NewCompare makes the page.
func NewCompare(s *Surroundings) *Compare {
	c := &Compare{}
	c.Page = newPage(s, c.compare)
	c.group = s.Tips.Chooser("", func() []string { return append([]string{wholeSystem}, s.Workspace.Groups()...) }, func(string) { c.tabulate() })
	c.group.SetValue(wholeSystem)
	c.Table.OnChosen = func(item int) {
		s.Workspace.ShowArchitecture(c.Table.Rows()[item].Cells[0])
		s.Show(model.Ref{})
	}
	withFile := func() fyne.CanvasObject {
		return style.Card(s.Tips.Button("Compare with a file…", theme.FolderOpenIcon(), "See what differs from another model, and what that does to each group", c.chooseFile))
	}
	c.arrange(0.5, style.Note("Figures for"), style.Sized(170, 0, c.group.View()), withFile())
	back := s.Tips.Button("Architectures", theme.NavigateBackIcon(), "Compare this model's architectures", func() { c.With("") })
	c.Revision = newRevision(s, style.Card(back), withFile())
	c.View = container.NewStack(c.Page.View)
	s.Workspace.On(workspace.Opened, func(workspace.Change) { c.With("") })
	return c
}

func (c *Compare) chooseFile() {
	folder, _ := os.Getwd()
	if path := cmp.Or(c.Revision.path, c.Workspace.Document.Path()); path != "" {
		folder = filepath.Dir(path)
	}
	picker.Show(style.Canvas(), picker.Request{Title: "Compare with a model", Verb: "Compare", Folder: folder, Endings: picker.ModelEndings, Chosen: c.With})
}

// With compares the model with the one in a file or, for an empty path, its own architectures.
func (c *Compare) With(path string) {
	if path == "" {
		style.Replace(c.View, c.Page.View)
	} else {
		style.Replace(c.View, c.Revision.View)
	}
	c.Revision.setFile(path)
	c.SetActive(c.onView)
}

// SetActive says whether the comparison is on view.
func (c *Compare) SetActive(onView bool) {
	c.onView = onView
	c.Page.SetActive(onView && c.Revision.path == "")
	c.Revision.SetActive(onView && c.Revision.path != "")
}

func (c *Compare) compare() {
	analyze(c.job, c.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.CompareResult, error) {
		options.Architecture = ""
		return analysis.Compare(ctx, m, options)
	}, func(r *analysis.CompareResult, err error) {
		c.result = r
		if err != nil {
			c.fail(err)
		}
		c.tabulate()
	})
}

func (c *Compare) tabulate() {
	r := c.result
	if r == nil {
		return
	}
	groups := r.Architectures[0].Groups
	group := c.group.Value()
	if !slices.Contains(groups, group) {
		c.group.SetValue(wholeSystem)
		group = ""
	}
	var chart *plot.Plot
	if len(groups) > 0 {
		chart = plot.Architectures(r)
	}
	c.show(chart, table.Architectures(r, group))
}

// keepOrFirst leaves a chooser's value alone if it is still among the options.
func keepOrFirst(c *style.Chooser, options []string) {
	if !slices.Contains(options, c.Value()) {
		c.SetValue(append(slices.Clip(options), "")[0])
	}
}
