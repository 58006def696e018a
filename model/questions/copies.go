package questions

import (
	"strings"

	"mama/model"
	"mama/model/edit"
)

// promotion is the guess that an answer adds, for the time to promote a standby.
var promotion = model.Guess{Parameter: "promotion_time", Value: "5s"}

func (g *graph) copiesOf(service string) Answer {
	s := g.services[service]
	switch {
	case s == nil || len(s.Members()) == 0:
		return ""
	case !s.IsPool():
		return Standby
	case strings.EqualFold(s.Need.Text, model.Majority):
		return Quorum
	case s.Need.Or(1) > 1 && int(s.Need.Value) == g.copyCount(s.Pool...):
		return Shards
	}
	return Pool
}

func (g *graph) setCopies(m *model.Model, service string, copies Answer) {
	edit.SetPool(m, service, copies != Standby)
	s := m.Service(service)
	s.Need = model.Number{}
	s.Switchover = model.Number{}
	switch copies {
	case Quorum:
		s.Need.Text = model.Majority
	case Shards:
		s.Need = model.NumberOf(float64(g.copyCount(s.Pool...)))
	case Standby:
		s.Retries = model.Retries{}
		s.Switchover.Text = promotion.Parameter
		if model.Find(m.Parameters, promotion.Parameter) == nil {
			m.Parameters = append(m.Parameters, model.Parameter{Name: promotion.Parameter, Value: model.Number{Text: promotion.Value}})
			m.Draft.Guesses = append(m.Draft.Guesses, promotion)
		}
		for _, a := range m.Architectures {
			if a.Silence.Every == "" && model.Find(a.Silence.Services, service) == nil {
				edit.SetSilence(m, a.Name, service, model.Stay) // as it was while it was a pool
			}
		}
	}
}
