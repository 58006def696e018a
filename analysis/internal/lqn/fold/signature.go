package fold

import (
	"encoding/binary"
	"math"
	"slices"

	"mama/analysis/internal/lqn"
)

// A large system has thousands of configurations that differ by a lost copy or node, and
// most have the same figures. A screen estimates, by open queues, how much a loss lengthens
// each group's response time. Losses with the same estimate share one solution.
const (
	// Estimates are told apart in steps of finestStep times the response time, or of
	// coarseStep times the change where that is more.
	finestStep = 0.001
	coarseStep = 0.05
	// Beyond this change the estimate is too rough, and losses must also be equal by pool.
	largeChange = 0.05
	// From this utilization, the busiest station that gains load must also be of the same grade.
	busyFrom = 0.8
)

// Signature is equal for losses that have the same effect, and empty for those that have
// none. A loss is some entries, by their IDs in order, and some failovers. Where it is
// harmless, its cost goes with its size; otherwise, with the size of the pools that it touches.
func (s *Screen) Signature(out []int, moves []Move) string {
	s.byID = s.byID[:0]
	for _, id := range out {
		if e, used := s.entryByID[id]; used {
			s.lose(e, slices.ContainsFunc(moves, func(m Move) bool { return m.From == id }))
		}
	}
	signature := s.signature[:0]
	if len(moves) > 0 || slices.ContainsFunc(s.hubs, func(hub int) bool { return s.gain(hub) > s.harmless }) {
		s.shiftLoads(moves)
		signature = s.appendEffects(signature)
		if slices.Max(s.effects) > largeChange {
			signature = s.appendCounts(signature, moves)
		}
	}
	signature = append(signature, s.byID...)
	s.signature = signature
	for _, id := range out {
		s.entries[s.entryByID[id]].lost = false
	}
	for _, hub := range s.hubs {
		s.lostOf[hub] = 0
	}
	s.hubs = s.hubs[:0]
	return string(s.signature)
}

// lose notes a lost entry. The estimate cannot stand for a loss that changes what work is done.
func (s *Screen) lose(e int, moved bool) {
	entry := &s.entries[e]
	entry.lost = true
	if len(entry.hubs) == 0 && !moved {
		s.byID = binary.AppendUvarint(append(s.byID, 'e'), uint64(e))
	}
	for _, hub := range entry.hubs {
		if s.lostOf[hub] == 0 {
			s.hubs = append(s.hubs, hub)
		}
		s.lostOf[hub]++
		if s.entries[hub].mixed || s.lostOf[hub] == len(s.n.Entries[hub].Members()) {
			s.byID = binary.AppendUvarint(append(s.byID, 'h'), uint64(entry.work.withInt(hub)))
		}
	}
}

// gain is the factor on the load of a hub's remaining members.
func (s *Screen) gain(hub int) float64 {
	members := len(s.n.Entries[hub].Members())
	return float64(members) / float64(max(members-s.lostOf[hub], 1))
}

func (s *Screen) shiftLoads(moves []Move) {
	for _, hub := range s.hubs {
		gain := s.gain(hub)
		for _, member := range s.n.Entries[hub].Members() {
			if entry := &s.entries[member.Entry]; entry.lost {
				s.load(member.Entry, -1/float64(len(entry.hubs)))
			} else {
				s.load(member.Entry, gain-1)
			}
		}
	}
	for _, move := range moves {
		e, used := s.entryByID[move.From]
		if !used {
			continue
		}
		demand := s.entries[e].uses[0]
		s.loadStation(demand, s.entries[e].visits, -1)
		host, used := s.processorByName[move.To]
		if !used {
			host = len(s.stations) - 1
			s.stations[host].servers = s.stations[demand.station].servers
		}
		demand.station = host
		s.loadStation(demand, s.entries[e].visits, 1)
	}
}

// load adds a share of an entry's load again.
func (s *Screen) load(e int, share float64) {
	for _, u := range s.entries[e].uses {
		s.loadStation(u, s.entries[e].visits, share)
	}
}

func (s *Screen) loadStation(u use, visits []float64, share float64) {
	station := &s.stations[u.station]
	if station.servers == lqn.Unlimited {
		return
	}
	if !station.touched {
		station.touched = true
		s.touched = append(s.touched, u.station)
	}
	station.busyChange += share * u.busy
	addScaled(station.exposureChanges, share*u.exposure, visits)
}

// appendEffects sums the changes of the waits, appends their grades, and restores the stations.
func (s *Screen) appendEffects(signature []byte) []byte {
	clear(s.effects)
	fullness := func(utilization float64) float64 {
		return math.Floor(math.Log(max(utilization/busyFrom, 1)) / fullStep)
	}
	busiest := 0.0
	// Like stations come in runs, so the last wait usually holds for the next.
	var lastProcessor, lastTask screenedStation
	for _, i := range s.touched {
		station := &s.stations[i]
		busy := station.busy + station.busyChange
		effects := s.effects[:len(s.responses)]
		last := &lastProcessor
		if i >= len(s.n.Processors) {
			effects = s.effects[len(s.responses):]
			last = &lastTask
		}
		if last.busy != busy || last.servers != station.servers {
			*last = screenedStation{servers: station.servers, busy: busy, wait: station.waitAt(busy)}
		}
		wait := last.wait
		for g := range effects {
			effects[g] += ((station.exposures[g]+station.exposureChanges[g])*wait - station.exposures[g]*station.wait) / s.responses[g]
		}
		if busy > max(busyFrom*station.servers, station.busy) && fullness(busy/station.servers) > fullness(station.busy/station.servers) {
			busiest = max(busiest, fullness(busy/station.servers))
		}
		clear(station.exposureChanges)
		station.busyChange = 0
		station.touched = false
	}
	s.touched = s.touched[:0]
	for g, effect := range s.effects {
		s.effects[g] = math.Abs(effect)
		if grade := math.Round(math.Log1p(s.effects[g]*coarseStep/finestStep) / coarseStep); grade > 0 {
			signature = binary.AppendUvarint(append(signature, 'g'), uint64(g))
			signature = binary.AppendVarint(signature, int64(math.Copysign(grade, effect)))
		}
	}
	if busiest > 0 {
		signature = binary.AppendUvarint(append(signature, 'b'), uint64(busiest))
	}
	return signature
}

// appendCounts appends how many members each pool has lost, and which entries have moved.
func (s *Screen) appendCounts(signature []byte, moves []Move) []byte {
	var counts digest
	for _, hub := range s.hubs {
		counts += digest(0).withInt(hub).withInt(s.lostOf[hub])
	}
	for _, move := range moves {
		counts += digest(1).withInt(move.From)
	}
	return binary.AppendUvarint(append(signature, 'c'), uint64(counts))
}
