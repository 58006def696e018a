package fold

import (
	"encoding/binary"
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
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

// Screen sorts the losses of one network by their effect. It is not safe for concurrent use.
type Screen struct {
	n *lqn.Network
	// entryByID and processorByName find the parts that a loss names.
	entryByID       map[int]int
	processorByName map[string]int
	entries         []screenedEntry
	// stations are the processors, then the tasks, and then a spare processor for a [Move].
	stations []screenedStation
	// responses are by group.
	responses []float64
	// harmless is the factor by which every pool's members may be loaded without effect.
	harmless float64

	// These hold the working of one loss.
	lostOf        []int // by hub
	hubs, touched []int
	// effects are by group, at processors and then at tasks. An error in one must not hide the other.
	effects         []float64
	signature, byID []byte
}

type screenedEntry struct {
	// hubs are those of which it is a member. A hub is mixed if its members do different work.
	hubs  []int
	mixed bool
	work  digest
	// visits are for one request of each group.
	visits []float64
	uses   [2]use // of its processor and its task
	lost   bool
}

// use is what an entry asks of a station.
type use struct {
	station int
	// busy is the servers that it keeps busy, and exposure a request's wait if each wait were one service.
	busy, exposure float64
}

type screenedStation struct {
	servers, busy, wait float64
	// exposures are by group. The changes are those that the loss in hand makes.
	exposures, exposureChanges []float64
	busyChange                 float64
	touched                    bool
}

// Move is a failover from an entry, given by its ID, to its like copy on a named processor.
type Move struct {
	From int
	To   string
}

// NewScreen takes a network with hubs, and its solution.
func NewScreen(n *lqn.Network, solution *lqn.Solution) *Screen {
	s := &Screen{
		n: n, entryByID: make(map[int]int, len(n.Entries)), processorByName: make(map[string]int, len(n.Processors)),
		entries: make([]screenedEntry, len(n.Entries)), lostOf: make([]int, len(n.Entries)), effects: make([]float64, 2*len(n.Groups)),
	}
	s.addStations(solution)
	s.addEntries(solution)
	s.findVisits()
	for g := range n.Groups {
		s.responses = append(s.responses, s.responseOf(g, solution.Groups[g].Response))
	}
	s.findHarmless()
	return s
}

func (s *Screen) addStations(solution *lqn.Solution) {
	n, groups := s.n, len(s.n.Groups)
	count := len(n.Processors) + len(n.Tasks) + 1
	s.stations = make([]screenedStation, 0, count)
	block := make([]float64, 2*groups*count)
	add := func(servers int, busy float64) {
		station := screenedStation{servers: float64(servers), busy: busy, exposures: block[:groups], exposureChanges: block[groups : 2*groups]}
		station.wait = station.waitAt(busy)
		block = block[2*groups:]
		s.stations = append(s.stations, station)
	}
	for p := range n.Processors {
		s.processorByName[n.Processors[p].Name] = p
		add(n.Processors[p].Cores, solution.Processors[p].Utilization)
	}
	for t := range n.Tasks {
		if n.Tasks[t].Reference {
			add(lqn.Unlimited, 0)
		} else {
			add(n.Tasks[t].Threads, solution.Tasks[t].Utilization)
		}
	}
	add(lqn.Unlimited, 0)
}

func (station *screenedStation) waitAt(busy float64) float64 {
	if station.servers == lqn.Unlimited || !(busy > 0) || math.IsInf(busy, 1) {
		return 0
	}
	return waitOverService(busy/station.servers, station.servers)
}

func (s *Screen) addEntries(solution *lqn.Solution) {
	n := s.n
	demands := make([]demand, len(n.Entries))
	residuals := make([]float64, len(n.Processors))
	for e := range n.Entries {
		demands[e] = demandOf(n, e)
		p := n.Tasks[n.Entries[e].Task].Processor
		if busy := s.stations[p].busy; busy > 0 {
			residuals[p] += solution.Entries[e].Throughput * demands[e].squares / (2 * busy)
		}
	}
	for e := range n.Entries {
		entry, result, t := &s.entries[e], &solution.Entries[e], n.Entries[e].Task
		s.entryByID[n.Entries[e].ID] = e
		entry.work = workOf(n, e)
		p := n.Tasks[t].Processor
		entry.uses[0] = use{station: p, busy: result.Throughput * demands[e].seconds, exposure: demands[e].seconds}
		if n.Processors[p].Scheduling != model.Sharing {
			entry.uses[0].exposure = max(demands[e].seconds, demands[e].slices*residuals[p])
		}
		entry.uses[1] = use{station: len(n.Processors) + t}
		if !math.IsInf(result.Service, 1) {
			entry.uses[1].busy = result.Utilization
			entry.uses[1].exposure = result.Service
		}
	}
	for hub := range n.Entries {
		members := n.Entries[hub].Members()
		for _, member := range members {
			entry := &s.entries[member.Entry]
			entry.hubs = append(entry.hubs, hub)
			s.entries[hub].mixed = s.entries[hub].mixed || entry.work != s.entries[members[0].Entry].work
		}
	}
}

// findVisits passes each group's requests down the calls, and sums their exposure at each station.
func (s *Screen) findVisits() {
	n, groups := s.n, len(s.n.Groups)
	block := make([]float64, groups*len(n.Entries))
	for e := range s.entries {
		s.entries[e].visits = block[e*groups:][:groups]
	}
	for g, group := range n.Groups {
		s.entries[group.Entry].visits[g] = 1
	}
	for _, e := range slices.Backward(n.CalleesFirst()) {
		entry := &s.entries[e]
		pass := func(calls []lqn.Call, count float64) {
			for _, c := range calls {
				addScaled(s.entries[c.Entry].visits, count*c.Mean, entry.visits)
			}
		}
		n.EachRun(e, func(w *lqn.Work, count float64) {
			pass(w.Calls, count)
			pass(w.Sends, count)
		})
		pass(n.Entries[e].Forwards, 1)
		for _, u := range entry.uses {
			addScaled(s.stations[u.station].exposures, u.exposure, entry.visits)
		}
	}
}

func addScaled(sums []float64, factor float64, terms []float64) {
	for i, term := range terms {
		sums[i] += factor * term
	}
}

// responseOf is the time against which a group's changes are measured: its response time
// or, if that is nothing or endless, its time on processors.
func (s *Screen) responseOf(g int, solved float64) float64 {
	if solved > 0 && !math.IsInf(solved, 1) {
		return solved
	}
	total := math.SmallestNonzeroFloat64
	for _, station := range s.stations[:len(s.n.Processors)] {
		total += station.exposures[g] * (1 + station.wait)
	}
	return total
}

// findHarmless loads every member of every pool ever more, until that has an effect.
// A loss cannot do worse if it leaves no member with more.
func (s *Screen) findHarmless() {
	s.harmless = 1
	for _, factor := range []float64{1.01, 1.06, 1.26, 1.7, 3.1, 10.1} {
		for e := range s.entries {
			if hubs := len(s.entries[e].hubs); hubs > 0 {
				s.load(e, factor-1)
			}
		}
		// The survivors' requests wait at stations that are that much busier, but there are no more requests.
		for _, i := range s.touched {
			clear(s.stations[i].exposureChanges)
		}
		if len(s.appendEffects(nil)) > 0 {
			return
		}
		s.harmless = factor
	}
}

// Signature is equal for losses that have the same effect, and empty for those that have
// none. A loss is some entries, by their IDs in order, and some failovers. Where it is harmless, its
// cost goes with its size; otherwise, with the size of the pools that it touches.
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
	s.signature = append(signature, s.byID...)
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
	for _, i := range s.touched {
		station := &s.stations[i]
		busy := station.busy + station.busyChange
		wait := station.waitAt(busy)
		effects := s.effects[:len(s.responses)]
		if i >= len(s.n.Processors) {
			effects = s.effects[len(s.responses):]
		}
		for g := range effects {
			effects[g] += ((station.exposures[g]+station.exposureChanges[g])*wait - station.exposures[g]*station.wait) / s.responses[g]
		}
		if busy > busyFrom*station.servers && fullness(busy/station.servers) > fullness(station.busy/station.servers) {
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
