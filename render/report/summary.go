package report

import (
	"slices"
	"strings"

	"mama/model"
	"mama/render/internal/page"
	"mama/render/plot"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
)

// summarize draws the results on one slide.
func summarize(r *Results, diagrams figures) (*scene.Scene, error) {
	const mostCauses = 5
	headline := r.headlineFigures()
	slide := page.Slide{Title: r.model.Title(), Subtitle: r.subtitle(), Figures: headline.Figures, Footer: r.smallPrint(headline)}
	if r.losesTime() {
		group := r.groupsByBadTime()[0]
		slide.ChartHeading, slide.Chart = "Top causes for "+group, plot.Budget(r.own.Result, group, mostCauses)
	}
	slide.PointsHeading, slide.Points = r.mainPoints()
	if err := r.illustrate(&slide, diagrams); err != nil {
		return nil, err
	}
	return slide.Draw(), nil
}

func (r *Results) smallPrint(headline table.Summary) string {
	var sentences []string
	if len(r.warnings) > 0 {
		sentences = append(sentences, "The model has "+say.Counted(len(r.warnings), "warning")+": see the full report.")
	}
	if headline.Basis != "" {
		sentences = append(sentences, headline.Basis+".")
	}
	return strings.Join(slices.Concat(sentences, headline.Notes), " ")
}

// mainPoints gives the best advice or, where there can be none, the findings.
func (r *Results) mainPoints() (heading string, points []string) {
	const adviceHeading = "Best advice"
	switch {
	case r.advised.err != nil:
		return adviceHeading, []string{"None could be worked out: " + r.advised.err.Error() + "."}
	case r.advised.result != nil:
		return adviceHeading, table.BestAdvice(r.advised.result, 2)
	case !r.hasUsers() && r.model.Description != "":
		return "About the model", []string{r.model.Description}
	}
	return "Findings", r.findings()
}

// illustrate takes the management's diagram, which has every part, unless it is too small
// to show its details and the application's is larger. The last resort is an excerpt.
func (r *Results) illustrate(slide *page.Slide, diagrams figures) (err error) {
	slide.Caption = "The diagram is too large for a slide."
	scale := 0.0
	consider := func(caption string, m *model.Model, draw func(*model.Model) (page.Diagram, error)) {
		if err != nil || scale >= page.SmallestInDetail || len(m.Tasks) > mostTasks {
			return
		}
		var diagram page.Diagram
		diagram, err = draw(m)
		if diagram != nil && page.Fit(diagram) > scale {
			slide.Caption, slide.Diagram, scale = caption, diagram, page.Fit(diagram)
		}
	}
	if !r.hasUsers() {
		consider("The pipeline "+r.pipelines[0].Name, r.model, func(m *model.Model) (page.Diagram, error) { return diagrams.Pipeline(m, r.pipelines[0]) })
		return err
	}
	if r.managed() {
		consider("The management. Arrows point the way that news travels.", r.model, func(m *model.Model) (page.Diagram, error) {
			return diagrams.Management(m, r.Architecture, nil)
		})
	}
	consider("The application. Arrows are calls.", r.model, diagrams.Application)
	if slide.Diagram == nil {
		excerpt, note := r.applicationExcerpt()
		consider(note, excerpt, diagrams.Application)
	}
	return err
}
