package table

import (
	"fmt"
	"slices"
	"strings"

	"mama/analysis"
	"mama/analysis/findings"
	"mama/render/say"
)

// Glance gives the three figures of a slide, for someone who has never seen mama. The result
// under perfect knowledge and the forecast may be nil.
func Glance(r, perfect *analysis.Result, forecast *analysis.ForecastResult) []Figure {
	const most = 3
	promised := Summary{Figures: objectiveFigure(r)}
	if forecast != nil {
		promised.AddForecast(forecast)
	}
	var figures []Figure
	if findings.SlownessLeads(r) {
		figures = slowFigure(r)
	}
	switch {
	case len(r.Obstacles) > 0:
		figures = slices.Concat(obstacleFigure(r), []Figure{availabilityFigure(r)}, promised.Figures)
	case neverFails(r):
		figures = slices.Concat(figures, []Figure{throughputFigure(r)}, promised.Figures)
	case r.Rare() && len(figures) > 0:
		figures = slices.Concat(figures, []Figure{availabilityWithDowntime(r)}, promised.Figures)
	case r.Rare():
		interruptions := interruptionFigures(r)
		figures = slices.Concat([]Figure{availabilityFigure(r), downtimeAtAGlance(r, len(promised.Figures) > 0)}, promised.Figures, Foremost(interruptions, 1))
	default:
		figures = slices.Concat(figures, rewardAtAGlance(r, perfect), []Figure{availabilityFigure(r)}, promised.Figures, []Figure{failedFigure(r)})
	}
	return figures[:min(len(figures), most)]
}

func availabilityWithDowntime(r *analysis.Result) Figure {
	f := availabilityFigure(r)
	f.Detail = say.Downtime(r.Users[findings.WorstFirst(r)[0]].Unavailability) + " of downtime a year"
	return f
}

// downtimeAtAGlance says what the time is made of, if asked, since that then has no figure of its own.
func downtimeAtAGlance(r *analysis.Result, withCounts bool) Figure {
	group := findings.WorstFirst(r)[0]
	g := r.Users[group]
	f := downtimeFigure(r, nil)
	f.Detail = "" // an interval comes with how sure the figures are
	switch {
	case r.Draft != nil:
		f.Detail = "a draft: anywhere from " + DraftRange(r, group)
	case !withCounts || g.Failovers == nil || g.Outages == nil:
	case *g.Failovers > 0:
		f.Detail = "in " + say.Count(*g.Failovers) + " failovers\n" + andOutages(say.Count(*g.Outages))
	case *g.Outages > 0:
		f.Detail = "in " + say.Count(*g.Outages) + " outages"
	}
	return f
}

func rewardAtAGlance(r, perfect *analysis.Result) []Figure {
	if !solved(r) {
		return nil
	}
	f := rewardFigure(r.Reward)
	f.Detail = "weighted requests served a second"
	if perfect != nil {
		if share, fair := findings.ShareOfPerfect(r, perfect); fair {
			f.Detail = say.Percent(share) + " of what perfect knowledge would earn"
		}
	}
	return []Figure{f}
}

// Certainty says how far the figures can be trusted. The spread may be nil.
func Certainty(r *analysis.Result, spread *analysis.SpreadResult) string {
	group := findings.WorstFirst(r)[0]
	if r.Draft != nil {
		return fmt.Sprintf("%s: its rates are not measured. With the guesses halved or doubled%s, downtime is %s a year.",
			DraftBasis(r.Draft.Guesses, r.Draft.Questions), either(r.Draft.Questions > 0, ", and the main question answered otherwise", ""), DraftRange(r, group))
	}
	if neverFails(r) {
		return "Nothing in the model can fail, so these are the figures of its queues alone."
	}
	text := "The figures follow from the model's failure rates"
	if i := r.Users[group].UnavailabilityInterval; i != nil {
		text += ", by sampling (" + interval(*i, say.Downtime) + ")"
	}
	if spread == nil {
		return text + "."
	}
	text += ". If everything failed half or twice as often, "
	if !r.Rare() && solved(r) {
		return text + fmt.Sprintf("the reward would be %s or %s.", say.Rate(spread.Rarer.Reward.Expected), say.Rate(spread.Commoner.Reward.Expected))
	}
	return text + fmt.Sprintf("downtime would be %s or %s a year.", say.Downtime(spread.Rarer.Users[group].Unavailability), say.Downtime(spread.Commoner.Users[group].Unavailability))
}

// AdviceAtAGlance gives the best few changes, each in one sentence, and what the first takes for granted.
func AdviceAtAGlance(r *analysis.AdviseResult, most int) (changes, cautions []string) {
	if r.UntilMet || len(r.Suggestions) == 0 {
		return BestAdvice(r, most), nil
	}
	for i, s := range r.Suggestions[:min(len(r.Suggestions), most)] {
		const trifle = 0.01 // of what the best change saves
		if byBadTime(r) && s.Saved < trifle*r.Suggestions[0].Saved && i > 0 {
			break
		}
		action := either(i == 0, s.Description, "Or "+uncapitalized(s.Description))
		changes = append(changes, action+". That "+effect(r, s)+".")
	}
	const mostOfIt = 0.5
	if len(r.Causes) > 0 && r.Causes[0].Fraction > mostOfIt && suggestionFor(r.Causes[0]) != 0 {
		// The best change leaves the main cause alone, which the reader must hear first.
		return []string{CauseCaption(r.Causes[0]), changes[0]}, nil
	}
	return changes, r.Suggestions[0].Cautions
}

// ConfigurationCards gives up to most figures that add up to 1: the likeliest configurations, the rest, and serving nobody.
func ConfigurationCards(r *analysis.Result, most int) (cards []Figure) {
	if len(r.Configurations) == 0 {
		return nil
	}
	rows, others := foldedConfigurations(r)
	room := most - either(r.Failed > 0, 1, 0)
	if len(rows) > room || others > 0 {
		room--
	}
	for i, f := range rows {
		if i >= room {
			others += f.Probability
			continue
		}
		lines := []string{served(f.Example.Users, r.Groups) + " served", f.Summary, either(solved(r), "reward "+say.Rate(f.Example.Reward), "")}
		lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" || line == say.None })
		cards = append(cards, Figure{Label: fmt.Sprint("C", i+1), Value: say.Probability(f.Probability), Detail: strings.Join(lines, "\n")})
	}
	if others > 0 {
		cards = append(cards, Figure{Value: say.Probability(others), Detail: "all other configurations", Tone: Muted})
	}
	if r.Failed > 0 {
		cards = append(cards, Figure{Value: say.Probability(r.Failed), Detail: "nobody served", Tone: Bad})
	}
	return cards
}
