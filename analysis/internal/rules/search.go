package rules

import (
	"math"
	"slices"

	"mama/analysis/internal/memo"
	"mama/analysis/internal/system"
)

// search finds the minpaths of least delay among those that count in a state. It follows news
// forward through the core of the knowledge graph, and traces it back from a task in the fringe.
type search struct {
	rules  *Rules[bool]
	delays memo.Sparse[float64]
	// arrivals is for the mishap of one source.
	arrivals memo.Dense[arrival]
	source   int
	mishap   Mishap
	queue    []int
}

// arrival says when, and by which connector, news comes to a task.
type arrival struct {
	at  float64
	via int
}

var noArrival = arrival{at: math.Inf(1), via: system.None}

func (s *search) forget() {
	s.source = system.None
	s.delays.Clear()
}

func (s *search) delay(c, t int, of Mishap) float64 {
	return s.delays.Recall(PairOf(2*c+int(of), t), func() float64 {
		s.spread(c, of)
		return s.arrivalAt(t).at
	})
}

func (s *search) path(c, t int, of Mishap) (connectors []int) {
	s.spread(c, of)
	for via := s.arrivalAt(t).via; via != system.None; via = s.arrivalAt(s.rules.sys.Parts[via].From).via {
		connectors = append(connectors, via)
	}
	slices.Reverse(connectors)
	return connectors
}

// spread is Bellman, Ford and Moore's method.
func (s *search) spread(c int, of Mishap) {
	if s.source == c && s.mishap == of {
		return
	}
	s.source = c
	s.mishap = of
	s.arrivals.Clear()
	if !s.rules.Observable(c) {
		s.arrivals.Put(c, noArrival)
		return
	}
	s.arrivals.Put(c, arrival{via: system.None})
	parts := s.rules.sys.Parts
	s.queue = append(s.queue[:0], c)
	for next := 0; next < len(s.queue); next++ {
		for _, k := range parts[s.queue[next]].Inward {
			if offered := s.by(k); offered.at < s.arrivalAt(parts[k].To).at {
				s.arrivals.Put(parts[k].To, offered)
				s.queue = append(s.queue, parts[k].To)
			}
		}
	}
}

func (s *search) arrivalAt(task int) arrival {
	if known, found := s.arrivals.Get(task); found {
		return known
	}
	part := &s.rules.sys.Parts[task]
	if !part.Fringe {
		return noArrival
	}
	first := noArrival
	for _, k := range part.In {
		if offered := s.by(k); offered.at < first.at {
			first = offered
		}
	}
	return s.arrivals.Put(task, first)
}

// by gives the arrival of the news over one connector.
func (s *search) by(connector int) arrival {
	r := s.rules
	k := &r.sys.Parts[connector]
	if !Passes(r.sys, connector, s.source, s.mishap) {
		return noArrival
	}
	sent := s.arrivalAt(k.From).at
	if math.IsInf(sent, 1) || !r.Up(connector) || k.From != s.source && !r.Acts(k.From) {
		return noArrival
	}
	return arrival{at: sent + DelayOf(k, s.source, s.mishap), via: connector}
}
