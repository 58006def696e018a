package report

import (
	"context"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/internal/page"
	"mama/render/say"
	"mama/render/scene"
	"mama/render/table"
)

// What a slide has room for.
const (
	namesOnSlide          = 5 // under one cause
	adviceOnSlide         = 2
	configurationsOnSlide = 7
)

// summarize draws the results on one slide.
func (r *Results) summarize(ctx context.Context) (*scene.Scene, error) {
	slide := page.Slide{Title: r.model.Title(), Subtitle: r.subtitle(), Footer: r.smallPrint(), Points: r.mainPoints()}
	if r.hasUsers() {
		r.addAnswers(&slide)
	} else {
		const most = 3
		slide.Figures = first(r.headlineFigures().Figures, most)
	}
	if err := r.illustrate(ctx, &slide); err != nil {
		return nil, err
	}
	return slide.Draw(), nil
}

func (r *Results) addAnswers(slide *page.Slide) {
	slide.Figures = table.Glance(r.own, r.perfect, r.forecast.result)
	if r.own.Draft != nil {
		slide.Badge = "Draft"
	}
	if len(r.own.Obstacles) > 0 {
		slide.Certainty = page.Passage{Heading: "Why", Paragraphs: []string{r.own.Obstacles[0].Reason}}
		return
	}
	slide.Certainty = page.Passage{Heading: "How sure that is", Paragraphs: []string{table.Certainty(r.own, r.spread.result)}}
	slide.Causes = r.topCauses
	if r.own.CanGoDown() && !r.own.Rare() {
		slide.Cards = page.Cards{
			Heading: "The probability of each configuration: who is served, and by which server",
			Figures: table.ConfigurationCards(r.own, configurationsOnSlide),
		}
	}
}

// topCauses gives the largest, and the rest as one.
func (r *Results) topCauses(most int) page.Ranking {
	const leastShown = 0.02 // of the total: a smaller cause would be no more than a dot
	group := r.mainGroup()
	loss := table.LossOf(r.own.Users[group])
	ranking := page.Ranking{Heading: "Why: " + loss.Noun() + " a year" + either(len(r.own.Groups) > 1, " for "+group, "")}
	total := findings.Total(r.causes)
	for i, c := range r.causes {
		if c.Share < leastShown*total || i == most-1 && len(r.causes) > most {
			if rest := findings.Total(r.causes[i:]); rest >= leastShown*total {
				ranking.Bars = append(ranking.Bars, page.Bar{Label: "All other causes", Figure: say.Downtime(rest), Share: rest / total})
			}
			break
		}
		bar := page.Bar{Label: table.CauseTitle(c), Figure: say.Downtime(c.Share), Share: c.Share / total, Lit: i == 0}
		if !table.TitleNamesAll(c) {
			bar.Detail = culpritsOnOneLine(c)
		}
		ranking.Bars = append(ranking.Bars, bar)
	}
	return ranking
}

// culpritsOnOneLine names as many as fit.
func culpritsOnOneLine(c findings.Cause) string {
	most := namesOnSlide
	for most > 2 && !page.DetailFits(table.Culprits(c, most)) {
		most--
	}
	return table.Culprits(c, most)
}

func (r *Results) smallPrint() string {
	var sentences []string
	if len(r.warnings) > 0 {
		sentences = append(sentences, "The model has "+say.Counted(len(r.warnings), "warning")+": see the full report.")
	}
	if !r.hasUsers() {
		return strings.Join(sentences, " ")
	}
	switch {
	case r.own.Rare():
		sentences = append(sentences, "Downtime is the share of requests that fail, as time in a year.")
	case r.Solver != analysis.NoSolver && r.own.CanGoDown():
		sentences = append(sentences, "The reward is the requests served a second, each times its group's weight. With perfect knowledge, every task would learn of every failure at once.")
	}
	if r.own.Draft == nil {
		sentences = append(sentences, r.headlineFigures().Basis+".")
	}
	if len(r.own.Notes) > 0 {
		sentences = append(sentences, "The full report has "+say.Counted(len(r.own.Notes), "note")+" on these figures.")
	}
	return strings.Join(sentences, " ")
}

// mainPoints gives the best advice or, where nothing fails, what limits the work.
func (r *Results) mainPoints() page.Passage {
	const whatToDo = "What to do"
	advised := either(r.Advice != nil, r.advised, r.unasked)
	switch {
	case r.hasUsers() && len(r.own.Obstacles) > 0 && len(r.own.Obstacles[0].Remedies) > 0:
		return page.Passage{Heading: whatToDo, Paragraphs: []string{table.Remedies(r.own.Obstacles[0])}}
	case advised.err != nil:
		return page.Passage{Heading: whatToDo, Paragraphs: []string{"No advice could be worked out: " + advised.err.Error() + "."}}
	case advised.result != nil:
		changes, cautions := table.AdviceAtAGlance(advised.result, adviceOnSlide)
		return page.Passage{Heading: whatToDo, Paragraphs: changes, SmallPrint: strings.Join(cautions, " ")}
	case r.hasUsers():
		return page.Passage{Heading: "Findings", Paragraphs: nonEmpty(table.Objectives(r.own, nil).Finding, r.bottleneck())}
	}
	return page.Passage{Heading: "About the model", Paragraphs: nonEmpty(r.model.Description)}
}

func (r *Results) bottleneck() string {
	if r.likeliest == nil {
		return ""
	}
	_, loads := table.Performance(r.likeliest)
	return loads.Finding
}

func nonEmpty(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
