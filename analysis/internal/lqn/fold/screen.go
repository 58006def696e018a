package fold

import (
	"math"
	"slices"

	"mama/analysis/internal/lqn"
	"mama/model"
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
	// hubs lists the hubs that send it requests. A hub is mixed if its members do different work.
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
	n := s.n
	groups := len(s.n.Groups)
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
		entry := &s.entries[e]
		result := &solution.Entries[e]
		t := n.Entries[e].Task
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
	n := s.n
	groups := len(s.n.Groups)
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

// trialFactors lie just above the gains from losing one copy in 101, a twentieth, a fifth, two fifths, two thirds and nine tenths of a pool.
var trialFactors = []float64{1.01, 1.06, 1.26, 1.7, 3.1, 10.1}

// findHarmless loads every member of every pool ever more, until that has an effect.
// A loss cannot do worse if it leaves no member with more.
func (s *Screen) findHarmless() {
	s.harmless = 1
	for _, factor := range trialFactors {
		for e := range s.entries {
			if len(s.entries[e].hubs) > 0 {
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
