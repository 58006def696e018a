package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/internal/chart"
	"mama/render/internal/page"
	"mama/render/internal/scene"
)

// ReportOptions say what a report holds. The zero value gives the usual one.
type ReportOptions struct {
	// Options choose the architecture and the methods. Top is the number of
	// configurations to list, and Progress covers the whole report.
	analysis.Options
	// Minpaths are those to list and light. With none, the report takes one
	// that a first choice of server depends on.
	Minpaths []KnowledgePair
	// CutSetOrder is the most parts in a cut set: 2 for 0.
	CutSetOrder int
	// Sweep and Advice, if given, each add a section.
	Sweep  []analysis.Axis
	Advice *analysis.Brief
	// Scale and Palette are as in [ExportOptions].
	Scale   float64
	Palette *Palette
}

// KnowledgePair is a component, and a task that must learn whether it is up.
type KnowledgePair struct{ Of, At string }

// Report analyzes a model and writes all that was found: as pages in PDF, or as
// one long sheet in PNG or SVG. Of a large model it gives excerpts, and says so.
func Report(ctx context.Context, w io.Writer, m *model.Model, format Format, opts ReportOptions) error {
	if format != PNG && format != SVG && format != PDF {
		return fmt.Errorf("a report cannot be written as %q: use png, svg or pdf", format)
	}
	pages, err := reportPages(ctx, m, format == PDF, opts)
	if err != nil {
		return err
	}
	return writePages(stoppable{ctx, w}, format, reportTitle(m), pages, ExportOptions{Scale: opts.Scale, Palette: opts.Palette})
}

// stoppable fails once its context is cancelled, which stops an encoder.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

func reportTitle(m *model.Model) string { return cmp.Or(m.Name, "Untitled model") }

// report is a document that is being written, with the results that several sections use.
type report struct {
	*page.Document
	ReportOptions
	ctx   context.Context
	model *model.Model
	// application is false for a model that has pipelines and no user group.
	application bool
	// work is the options for the section in hand, whose progress is a share of the whole.
	work analysis.Options

	warnings  model.Problems
	compared  *analysis.CompareResult
	result    analysis.Compared
	minpaths  []*analysis.MinpathsResult
	pipelines []*analysis.PipelineResult
	likeliest *analysis.Performance
	advised   *analysis.AdviseResult
	// A ranking or cut sets that are out of reach leave the rest of the report standing.
	ranked struct {
		*analysis.RankResult
		err error
	}
	cuts []groupCuts
}

type groupCuts struct {
	*analysis.CutSetsResult
	group string
	err   error
}

// section is one step of a report.
type section struct {
	wanted bool
	doing  string
	write  func() error
}

func reportPages(ctx context.Context, m *model.Model, paged bool, opts ReportOptions) ([]*scene.Scene, error) {
	opts.Cache = cmp.Or(opts.Cache, new(analysis.Cache))
	if opts.Architecture == "" {
		if opts.Architecture = model.Perfect; len(m.Architectures) > 0 {
			opts.Architecture = m.Architectures[0].Name
		}
	}
	r := &report{Document: page.New(paged, reportTitle(m)), ReportOptions: opts, ctx: ctx, model: m, application: slices.ContainsFunc(m.Tasks, bringsWork)}
	if !r.application && len(m.Pipelines) == 0 {
		return nil, errors.New("the model has no user group and no pipeline, so there is nothing to report; give a task users, or an entry arrivals")
	}
	sections := slices.DeleteFunc(r.sections(), func(s section) bool { return !s.wanted })
	for i, s := range sections {
		if r.work = opts.Options; opts.Progress != nil {
			r.work.Progress = func(p analysis.Progress) {
				opts.Progress(analysis.Progress{Stage: s.doing, Fraction: (float64(i) + p.Fraction) / float64(len(sections))})
			}
			r.work.Progress(analysis.Progress{})
		}
		if err := s.write(); cmp.Or(ctx.Err(), err) != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	return r.Pages(), nil
}

func bringsWork(t model.Task) bool {
	return t.Users.Given() || slices.ContainsFunc(t.Entries, func(e model.Entry) bool { return e.Arrivals.Given() })
}

func (r *report) sections() []section {
	application, managed := r.application, r.managed()
	fallible := application && (len(r.model.Architectures) > 0 || r.canFail())
	return []section{
		{true, "checking the model", r.check},
		{application, "analyzing", r.analyze},
		{true, "solving pipelines", r.solvePipelines},
		{application || len(r.Minpaths) > 0, "finding minpaths", r.findMinpaths},
		{application && r.Solver != analysis.NoSolver, "solving the likeliest configuration", r.solveLikeliest},
		{fallible, "ranking parts", r.rank},
		{fallible, "finding cut sets", r.findCutSets},
		{r.Advice != nil, "seeking advice", r.advise},

		{true, "writing the headline", r.opening},
		{fallible, "writing the headline", r.headline},
		{application && !fallible, "writing the headline", r.throughputHeadline},
		{!application, "writing the headline", r.pipelineHeadline},
		{application, "drawing the application", r.applicationSection},
		{managed, "drawing the management", r.managementSection},
		{fallible, "listing configurations", r.configurations},
		{fallible, "listing user groups", r.groups},
		{application, "listing queues", r.performance},
		{fallible, "drawing the fault graph", r.faultSection},
		{managed, "drawing the knowledge graph", r.knowledgeSection},
		{application, "drawing minpaths", r.minpathSection},
		{application && len(r.model.Architectures) > 0, "comparing architectures", r.comparison},
		{fallible, "listing parts", r.ranking},
		{fallible, "listing cut sets", r.cutSets},
		{len(r.Sweep) > 0, "sweeping", r.sweep},
		{r.Advice != nil, "listing advice", r.advice},
		{true, "drawing pipelines", r.pipelineSections},
		{true, "writing the method", r.method},
	}
}

func (r *report) managed() bool { return r.Architecture != model.Perfect && r.application }

func (r *report) canFail() bool {
	m := r.model
	return slices.ContainsFunc(m.Tasks, func(t model.Task) bool { return t.Failure.Given() }) ||
		slices.ContainsFunc(m.Processors, func(p model.Processor) bool { return p.Failure.Given() }) ||
		slices.ContainsFunc(m.Zones, func(z model.Zone) bool { return z.Failure.Given() })
}

func (r *report) check() (err error) {
	if r.warnings, err = analysis.Check(r.ctx, r.model, r.work); err != nil {
		return err
	}
	return r.warnings.Err()
}

// analyze takes every architecture at once, since the headline needs perfect knowledge too.
func (r *report) analyze() (err error) {
	opts := r.work
	opts.Architecture = ""
	if r.compared, err = analysis.Compare(r.ctx, r.model, opts); err == nil {
		r.result = r.under(r.Architecture)
	}
	return err
}

func (r *report) opening() error {
	var facts []string
	switch {
	case r.managed():
		facts = append(facts, "Performability under the architecture "+r.Architecture)
	case !r.application:
		facts = append(facts, "Dependability of staged control")
	case r.canFail():
		facts = append(facts, "Performability under perfect knowledge")
	default:
		facts = append(facts, "Performance of a layered queueing network")
	}
	for _, name := range slices.Sorted(maps.Keys(r.Set)) {
		facts = append(facts, fmt.Sprintf("%s = %g", name, r.Set[name]))
	}
	r.Title(reportTitle(r.model), particulars(facts...))
	return nil
}

// description closes the headline with the model's own words.
func (r *report) description() {
	if r.model.Description != "" {
		r.Heading("About the model")
		r.Paragraph(r.model.Description)
	}
}

// mostRows is the length at which a table is cut short.
const mostRows = 24

func (r *report) table(t page.Table, things string) { r.firstRows(t, mostRows, things) }

// firstRows adds the start of a table, and says how long the whole is.
func (r *report) firstRows(t page.Table, most int, things string) {
	all := len(t.Rows)
	t.Rows = t.Rows[:min(all, most)]
	if r.Table(t); all > most {
		r.Note(fmt.Sprintf("These are the first %d of %d %s.", most, all, things))
	}
}

func (r *report) chart(c *Chart) {
	width := r.Width() + 2*chart.Padding
	r.Chart(c.draw(Point{X: width, Y: c.height(width)}))
}

// figure adds a diagram with its legend, and reports false if it is too large to read.
func (r *report) figure(d *Diagram, marks Marks) bool {
	return d.Message == "" && r.Figure(d.withLegend(marks))
}

// view is one way to draw something, and a note that says what it leaves out.
type view struct {
	draw func() (*Diagram, error)
	note string
}

// whole is the view of the entire model. It is left undrawn when there are so
// many things that laying them out would take seconds, and to no purpose.
func whole(things, most int, draw func() (*Diagram, error)) view {
	if things > most {
		return view{}
	}
	return view{draw: draw}
}

// firstThatFits adds the first view that can be read, or else says that none can.
func (r *report) firstThatFits(views ...view) error {
	for _, v := range views {
		if v.draw == nil {
			continue
		}
		d, err := v.draw()
		if err != nil {
			return err
		}
		if r.figure(d, Marks{}) {
			r.Note(v.note)
			return nil
		}
	}
	r.Paragraph("The picture is too large for a page. The window and the graph command show it at any size, or in part.")
	return nil
}

func either(yes bool, ifYes, ifNo string) string {
	if yes {
		return ifYes
	}
	return ifNo
}
