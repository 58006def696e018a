package answers

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/analysis"
	"mama/model"
	"mama/render/highlight"
	"mama/render/say"
	"mama/render/table"
	"mama/ui/internal/style"
	"mama/ui/internal/workspace"
)

// Revision sets the model beside another file's, which it takes for the older.
type Revision struct {
	*live
	View            fyne.CanvasObject
	Groups, Changes *style.Table
	finding, note   *style.Text
	showButton      *style.Button

	path   string
	result *analysis.DiffResult
	// lit is the highlight of the differences while it is on. They are then kept up to date off the page too.
	lit    *workspace.Highlight
	onView bool
}

// everyChange stands for all the changes, in place of the index of one.
const everyChange = -1

// newRevision takes the controls that choose what to compare with.
func newRevision(s *Surroundings, controls ...fyne.CanvasObject) *Revision {
	r := &Revision{Groups: s.Tips.Table(), Changes: s.Tips.Table(), finding: style.Body("").Bold().Wrapped(), note: style.Note("").Wrapped()}
	r.live = newLive(s, r.compare)
	r.showButton = s.Tips.Button("Show on the diagram", nil, "Light what differs", func() { r.reveal(everyChange) })
	r.Changes.OnChosen = func(item int) {
		r.Changes.Unchoose()
		r.reveal(item)
	}
	groups := notedLayout{finding: r.finding, table: r.Groups, note: r.note}.container()
	split := container.NewVSplit(style.Inset(style.Gap, 0, groups), style.Inset(style.Gap, 0, r.Changes.View))
	split.Offset = 0.4
	bar := style.Beside(style.InRow(append(controls, style.Card(r.showButton))...), r.progress.View)
	r.View = style.Below(style.Inset(style.Gap, 3, container.NewHScroll(bar)), split)
	return r
}

// setFile starts comparing with a file, or for an empty path stops.
func (r *Revision) setFile(path string) {
	r.path = path
	r.Workspace.Withdraw(r.lit)
	r.fail(nil)
	r.refresh()
}

// SetActive says whether the page is on view.
func (r *Revision) SetActive(onView bool) {
	r.stale = r.stale || onView && !r.onView // the other file may have changed
	r.onView = onView
	r.live.SetActive(onView || r.lit != nil)
}

func (r *Revision) compare() {
	path := r.path
	if path == "" {
		return
	}
	r.Groups.SetStale()
	r.Changes.SetStale()
	analyze(r.job, r.Workspace, func(ctx context.Context, m *model.Model, options analysis.Options) (*analysis.DiffResult, error) {
		other, err := model.Load(path)
		if err != nil {
			return nil, inOtherFile(err, path)
		}
		result, err := analysis.Diff(ctx, other, m, options)
		return result, inOtherFile(err, path)
	}, func(result *analysis.DiffResult, err error) {
		if err != nil {
			r.fail(err)
			return
		}
		r.show(result)
	})
}

// inOtherFile names the file of a problem that is the other model's, which would pass for one of the model on view.
func inOtherFile(err error, path string) error {
	if problems, _ := errors.AsType[model.Problems](err); len(problems) > 0 && problems[0].File == path {
		return fmt.Errorf("line %d of %s has an error: %s", problems[0].Line, filepath.Base(path), problems[0].Message)
	}
	return err
}

func (r *Revision) fail(err error) {
	r.result = nil
	r.Workspace.Withdraw(r.lit)
	r.finding.Hide()
	r.note.Set("")
	r.Groups.Say(style.Trouble(err, "Working it out…"))
	r.Changes.Say("")
	r.showButton.Disable()
}

func (r *Revision) show(result *analysis.DiffResult) {
	r.result = result
	groups := table.DiffGroups(result)
	r.Groups.Show(groups)
	r.finding.Set(groups.Finding)
	r.finding.Show()
	groups.Finding = ""
	r.note.Set(remarks(groups))
	changes := table.DiffChanges(result)
	changes.Columns = []table.Column{{Heading: "What differs from " + filepath.Base(r.path)}}
	changes.Rows = slices.Concat(table.DiffSinglePoints(result).Rows, changes.Rows)
	r.Changes.Show(changes)
	style.SetEnabled(len(result.Changes) > 0, r.showButton)
	r.View.Refresh()
	if r.lit != nil {
		r.light(everyChange)
	}
}

// light marks a change, or all of them, on the diagrams.
func (r *Revision) light(change int) {
	if r.lit == nil {
		r.lit = &workspace.Highlight{Cleared: func() {
			r.lit = nil
			r.SetActive(r.onView)
		}}
	}
	r.lit.Marks = highlight.Diff(r.result, change)
	r.lit.Caption = fmt.Sprintf("%s from %s. %s", say.Counted(len(r.result.Changes), "change"), filepath.Base(r.path), r.finding)
	if change >= 0 {
		r.lit.Caption = r.result.Changes[change].Description
	}
	r.Workspace.SetHighlight(r.lit)
}

// reveal lights a change, or all of them, and turns to a diagram that shows the first.
func (r *Revision) reveal(change int) {
	if r.result == nil || len(r.result.Changes) == 0 {
		return
	}
	r.light(change)
	var first model.Ref
	for _, ref := range r.result.Changes[max(change, 0)].Where {
		if isDrawn := ref.Kind != model.KindZone && ref.Kind != model.KindArchitecture; isDrawn && r.Workspace.Model().Has(r.Workspace.Architecture, ref) {
			first = ref
			break
		}
	}
	r.Show(first)
}
