package report

import (
	"context"
	"slices"

	"mama/analysis/findings"
	"mama/model"
	"mama/render/diagram"
	"mama/render/internal/page"
	"mama/render/scene"
)

// candidate is a diagram that a slide might show. It is laid out only if no earlier one will do.
type candidate struct {
	caption string
	build   func() (*diagram.Diagram, error)
}

// readableOnSlide is the scale at which a diagram's names can be read across a table.
const readableOnSlide = 0.45

// illustrate takes the first diagram that shows the top cause and can be read, or else the largest drawn.
func (r *Results) illustrate(ctx context.Context, slide *page.Slide) error {
	slide.Caption = "The diagram is too large for a slide."
	marks := r.topCauseMarks()
	best := 0.0
	for _, c := range r.candidates(ctx) {
		d, err := c.build()
		if err == nil {
			d, err = d.OpenFor(ctx, marks)
		}
		if err != nil {
			return err
		}
		if len(d.Items()) == 0 {
			continue
		}
		lit := shows(d, marks)
		figure := r.explained(d, either(lit, marks, scene.Marks{}))
		merit := slide.Fit(figure)
		if !lit && len(marks.Of) > 0 {
			merit = min(merit, readableOnSlide) / 2 // so that any diagram that has the cause comes first
		}
		if merit > best {
			best = merit
			slide.Diagram = figure
			slide.Caption = either(lit, "The top cause is lit. ", "") + c.caption
		}
		if best >= readableOnSlide {
			break
		}
	}
	return nil
}

func (r *Results) topCauseMarks() (marks scene.Marks) {
	if len(r.causes) > 0 {
		marks.Add(scene.Cause, r.causes[0].MainParts()...)
	}
	return marks
}

// shows reports whether a diagram looks any different with some marks.
func shows(d *diagram.Diagram, marks scene.Marks) bool {
	count := func(marks scene.Marks) (shapes int) {
		d.Walk(d.Bounds, marks, func(*scene.Shape) { shapes++ })
		return shapes
	}
	return count(marks) != count(scene.Marks{})
}

const (
	aboutCalls = "Arrows are calls."
	aboutNews  = "Arrows carry news of failures: a watch looks, and a notify tells."
)

func (r *Results) candidates(ctx context.Context) []candidate {
	if !r.hasUsers() {
		result := r.pipelines[0]
		return []candidate{{"The pipeline " + result.Name, func() (*diagram.Diagram, error) { return diagram.Pipeline(ctx, r.model, result.Name, result) }}}
	}
	var top findings.Cause
	if len(r.causes) > 0 {
		top = r.causes[0]
	}
	var calls, news []candidate
	if len(r.model.Tasks) <= mostTasksOnSlide {
		calls = append(calls, candidate{aboutCalls, func() (*diagram.Diagram, error) { return diagram.Application(ctx, r.model) }})
	}
	if r.managed() && len(r.model.Tasks) <= mostTasksOnSlide {
		news = append(news, candidate{aboutNews, func() (*diagram.Diagram, error) {
			return diagram.Management(ctx, r.withoutBystanders(), r.Architecture)
		}})
	}
	if i := slices.IndexFunc(top.Parts, func(b findings.Blame) bool { return b.Part.Kind == model.KindTask }); i >= 0 {
		part := top.Parts[i].Part
		calls = append(calls, candidate{"Who calls " + part.Name + ", and whom it calls.", func() (*diagram.Diagram, error) {
			return diagram.Neighbourhood(ctx, r.model, []model.Ref{part})
		}})
	}
	if r.managed() && len(top.Parts) > 0 {
		news = append(news, candidate{"An excerpt, round " + top.Parts[0].Part.Name + ". " + aboutNews, func() (*diagram.Diagram, error) {
			return diagram.Management(ctx, r.managementAround(top.Parts[0].Part), r.Architecture)
		}})
	}
	lastResort := candidate{"The first services that requests reach.", func() (*diagram.Diagram, error) {
		excerpt, _ := r.applicationExcerpt()
		return diagram.Application(ctx, excerpt)
	}}
	// Only the management's diagram shows what runs on each processor, and in each zone.
	aboutPlaces := len(top.Parts) > 0 && top.Parts[0].Part.Kind != model.KindTask && top.Reason != findings.HostOfOneCopy
	if top.AboutNews() || aboutPlaces {
		return append(slices.Concat(news, calls), lastResort)
	}
	return append(slices.Concat(calls, news), lastResort)
}

// mostTasksOnSlide is the most that might be read on one.
const mostTasksOnSlide = 60
