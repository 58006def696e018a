// Package highlight turns the results of analyses into marks on a diagram.
package highlight

import (
	"mama/analysis"
	"mama/model"
	"mama/render/scene"
)

// Routes lights what a configuration's requests pass through, and dims the rest.
func Routes(p *analysis.Performance) scene.Marks {
	marks := scene.Marks{Focus: true}
	marks.Add(scene.Lit, p.Lit...)
	return marks
}

// Minpath lights one of the minpaths, by index, or all that are listed for
// any other number. It marks the parts that are on every path, and dims the rest.
func Minpath(r *analysis.MinpathsResult, index int) scene.Marks {
	marks := scene.Marks{Focus: true}
	chains := r.Chains
	if 0 <= index && index < len(chains) {
		chains = chains[index : index+1]
	}
	marks.Add(scene.News, r.Of, r.At)
	for _, chain := range chains {
		marks.Add(scene.News, chain.Parts...)
		for _, quorum := range chain.Quorums {
			marks.Add(scene.News, model.Ref{Kind: model.KindQuorum, Name: quorum})
		}
	}
	marks.Add(scene.Common, r.Common...)
	return marks
}

// WhatIf shows what is down, who knows, which routes are taken and who is unserved.
func WhatIf(r *analysis.WhatIfResult) scene.Marks {
	var marks scene.Marks
	marks.Add(scene.Down, r.Down...)
	for _, stopped := range r.Stopped {
		marks.Add(scene.Down, stopped.Part)
	}
	for _, news := range r.News {
		marks.Add(scene.Knows, news.Knows...)
	}
	for _, outage := range r.Unserved {
		marks.Add(scene.Unserved, outage.Group)
	}
	if r.Performance != nil {
		marks.Add(scene.Lit, r.Performance.Lit...)
	}
	return marks
}

// Heat tints each part by its reward gain as a share of the greatest or,
// where no rewards were worked out, by its Birnbaum importance. A part whose
// failure does no harm gets no tint.
func Heat(r *analysis.RankResult) scene.Marks {
	greatest := analysis.Importance{}
	for _, c := range r.Components {
		greatest.RewardGain = max(greatest.RewardGain, c.RewardGain)
		greatest.Birnbaum = max(greatest.Birnbaum, c.Birnbaum)
	}
	marks := scene.Marks{Heat: map[model.Ref]float64{}}
	for _, c := range r.Components {
		heat := c.RewardGain / greatest.RewardGain
		if greatest.RewardGain == 0 {
			heat = c.Birnbaum / greatest.Birnbaum
		}
		if heat > 0 {
			marks.Heat[model.Ref{Kind: c.Kind, Name: c.Name}] = heat
		}
	}
	return marks
}

// SinglePoints marks each part that is a cut set by itself.
func SinglePoints(r *analysis.CutSetsResult) scene.Marks {
	var marks scene.Marks
	for _, set := range r.CutSets {
		if len(set.Parts) != 1 {
			continue
		}
		// Parts of all kinds share one namespace, so only one of these is in any diagram.
		for _, kind := range [...]model.Kind{model.KindZone, model.KindProcessor, model.KindTask, model.KindAgent, model.KindManager, model.KindConnector} {
			marks.Add(scene.SinglePoint, model.Ref{Kind: kind, Name: set.Parts[0]})
		}
	}
	return marks
}

// Problems marks the subjects of the problems of the application and of one architecture.
func Problems(problems model.Problems, architecture string) scene.Marks {
	var marks scene.Marks
	for _, p := range problems {
		switch {
		case p.Subject == model.Ref{} || p.Architecture != "" && p.Architecture != architecture:
		case p.Warning:
			marks.Add(scene.Warning, p.Subject)
		default:
			marks.Add(scene.Error, p.Subject)
		}
	}
	return marks
}
