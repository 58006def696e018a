package draft

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"mama/model/importer/internal/inventory"
)

// Guess is a parameter that the input does not give.
type Guess struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Meaning string `json:"meaning"`
}

// The guesses that the drafting itself reckons with.
const (
	guessedNodes   = 3
	guessedCores   = 4
	guessedThink   = 5    // seconds
	guessedDemand  = 2e-3 // seconds
	guessedRestart = 120  // seconds
	// mostNodes keeps exact analysis quick, which grows with the nodes that replicas share.
	mostNodes = 6
)

// The guesses, in the order in which they are listed. Only those that a model uses are written.
var (
	users        = &Guess{"population", "", "people or programs that use the system at one time"}
	think        = &Guess{"think_time", duration(guessedThink), "the time that each waits between requests"}
	demand       = &Guess{"cpu_time", duration(guessedDemand), "processor time for a request, where no trace gives it"}
	callMean     = &Guess{"call_mean", "1", "calls to each address for a request, where no trace gives them"}
	assumedCalls = &Guess{"assumed_calls", "1", "the same for calls that nothing shows, and that may not be made at all"}
	threads      = &Guess{"concurrency", "inf", "requests that one replica serves at a time"}
	replicas     = &Guess{"copies", "1", "replicas of each service that only traces show"}
	nodes        = &Guess{"nodes", "", "worker nodes, over which the replicas are dealt in turn"}
	cores        = &Guess{"cpus", strconv.Itoa(guessedCores), "cores of each machine"}
	nodeMTTF     = &Guess{"node_mttf", "180d", "time between failures of a node"}
	nodeMTTR     = &Guess{"node_mttr", "10min", "time until its replicas run again, there or elsewhere"}
	hostMTTF     = &Guess{"host_mttf", "180d", "time between failures of the host"}
	hostMTTR     = &Guess{"host_mttr", "30min", "time until the host runs again"}
	replicaMTTF  = &Guess{"replica_mttf", "30d", "time between crashes or hangs of one replica"}
	replicaMTTR  = &Guess{"replica_mttr", strconv.Itoa(guessedRestart/60) + "min", "time until that replica serves again"}
	unprobed     = &Guess{"unprobed", "5s", "time to notice the failure of a replica that has no probe"}
	controlNodes = &Guess{"control_nodes", "3", "machines of the control plane, of which a majority must run"}
	controlMTTF  = &Guess{"control_mttf", "60d", "time between failures of the control plane on one of them"}
	controlMTTR  = &Guess{"control_mttr", "5min", "time until it runs again"}
	agentMTTF    = &Guess{"agent_mttf", "90d", "time between failures of a kubelet or a kube-proxy"}
	agentMTTR    = &Guess{"agent_mttr", "1min", "time until that agent runs again"}
	propagation  = &Guess{"propagation", "1s", "time for news to reach the control plane, and again to leave it"}

	everyGuess = []*Guess{
		users, think, demand, callMean, assumedCalls, threads, replicas, nodes, cores, nodeMTTF, nodeMTTR, hostMTTF, hostMTTR,
		replicaMTTF, replicaMTTR, unprobed, controlNodes, controlMTTF, controlMTTR, agentMTTF, agentMTTR, propagation,
	}
)

// guess gives the name of a guess, and sees that the model defines it.
func (w *writer) guess(g *Guess) string {
	w.used[g] = true
	return g.Name
}

func (w *writer) failure(mttf, mttr *Guess) pair {
	return pair{"failure", inBraces(pair{"mttf", w.guess(mttf)}, pair{"mttr", w.guess(mttr)})}
}

func (w *writer) guesses() []Guess {
	var list []Guess
	for _, g := range everyGuess {
		if w.used[g] {
			guess := *g
			switch g {
			case users:
				guess.Value = strconv.Itoa(w.lightLoad())
			case nodes:
				guess.Value = strconv.Itoa(w.nodeCount())
			}
			list = append(list, guess)
		}
	}
	return list
}

// listsNodes reports whether the input gives a number of nodes that can be used as it is.
func (d *drafter) listsNodes() bool {
	return d.Deployment != nil && d.Deployment.Nodes > 0 && d.Deployment.Nodes <= mostNodes
}

func (d *drafter) nodeCount() int {
	if d.Deployment == nil || d.Deployment.Nodes == 0 {
		return guessedNodes
	}
	return min(d.Deployment.Nodes, mostNodes)
}

// lightLoad is a round number of users that keeps one machine under half busy, so that the first answer is about failures and not overload.
func (d *drafter) lightLoad() int {
	known := map[*entry]float64{}
	var total func(e *entry) float64
	total = func(e *entry) float64 {
		if sum, done := known[e]; done {
			return sum
		}
		sum := guessedDemand
		if e.timed > 0 {
			sum = e.selfTime / float64(e.timed)
		}
		for _, c := range e.calls {
			if c.inModel() && !c.optional {
				sum += c.mean() * total(c.running()[0])
			}
		}
		known[e] = sum
		return sum
	}
	heaviest := 0.0
	for _, g := range d.groups {
		heaviest = max(heaviest, total(g.requests))
	}
	round := []int{100, 50, 20, 10, 5, 2}
	if at := slices.IndexFunc(round, func(n int) bool { return float64(n)*heaviest/guessedThink <= guessedCores/2 }); at >= 0 {
		return round[at]
	}
	return 1
}

func (w *writer) parameters(t *text) {
	type commented struct{ text, comment string }
	var lines []commented
	for _, g := range w.guesses() {
		lines = append(lines, commented{g.Name + ": " + g.Value, "a guess: " + g.Meaning})
	}
	if w.listsNodes() {
		lines = append(lines, commented{nodes.Name + ": " + strconv.Itoa(w.nodeCount()), "the worker nodes that the input lists"})
	}
	if w.platform == inventory.Kubernetes {
		lines = append(lines, commented{nodeGrace + ": 50s", "Kubernetes's default node-monitor-grace-period (40s before 1.32)"})
	}
	width := 0
	for _, l := range lines {
		width = max(width, utf8.RuneCountInString(l.text))
	}
	t.section("parameters")
	for _, l := range lines {
		t.line(1, "%-*s # %s", width, l.text, l.comment)
	}
}
