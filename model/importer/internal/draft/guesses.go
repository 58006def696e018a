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

// The guesses that the drafting itself reckons with. Times are in seconds.
const (
	leastNodes        = 3
	replicasPerNode   = 30
	guessedCores      = 4
	guessedThink      = 5
	guessedDemand     = 2e-3
	guessedRestart    = 60
	guessedPerson     = 30 * 60
	guessedBackground = 0.05
)

// fromFord marks the one rate that has a published source: table 2 of Ford and others, "Availability in Globally Distributed Storage Systems".
const fromFord = " (4.3 months at Google: Ford and others, OSDI 2010)"

// The guesses, in the order in which they are listed. Only those that a model uses are written.
var (
	users           = &Guess{"population", "", "people or programs that use the system at one time"}
	think           = &Guess{"think_time", duration(guessedThink), "the time that each waits between requests"}
	demand          = &Guess{"cpu_time", duration(guessedDemand), "processor time for a request, where no trace gives it"}
	callMean        = &Guess{"call_mean", "1", "calls to each address for a request, where no trace gives them"}
	backgroundShare = &Guess{"background_share", strconv.Itoa(100*guessedBackground) + "%", "requests that leave work for a worker"}
	threads         = &Guess{"concurrency", "inf", "requests that one replica serves at a time"}
	replicas        = &Guess{"copies", "1", "replicas of each service that only traces show"}
	nodes           = &Guess{"nodes", "", "worker nodes, over which the replicas are dealt in turn"}
	cores           = &Guess{"cpus", strconv.Itoa(guessedCores), "cores of each machine"}
	zoneMTTF        = &Guess{"zone_mttf", "3y", "time between outages of a zone"}
	zoneMTTR        = &Guess{"zone_mttr", "2h", "time until it is back"}
	nodeMTTF        = &Guess{"node_mttf", "130d", "time between failures of a node" + fromFord}
	nodeMTTR        = &Guess{"node_mttr", "7min", "time until its replicas run again, there or elsewhere"}
	strandedTime    = &Guess{"stranded_time", "20min", "how much longer a replica with a volume or a fixed name waits"}
	hostMTTF        = &Guess{"host_mttf", "130d", "time between failures of the host" + fromFord}
	hostMTTR        = &Guess{"host_mttr", "30min", "time until the host runs again"}
	replicaMTTF     = &Guess{"replica_mttf", "30d", "time between crashes of one replica"}
	replicaMTTR     = &Guess{"replica_mttr", strconv.Itoa(guessedRestart/60) + "min", "time until it has been restarted, and serves again"}
	hangMTTF        = &Guess{"hang_mttf", "1y", "time between hangs of one replica"}
	personTime      = &Guess{"person_time", strconv.Itoa(guessedPerson/60) + "min", "time for a person to mend what nothing restarts or fails over"}
	promotion       = &Guess{"promotion_time", "5s", "time to promote a standby, once the failure is known"}
	exitSeen        = &Guess{"exit_seen", "1s", "time to see that a container has exited"}
	controlNodes    = &Guess{"control_nodes", "3", "machines of the control plane, of which a majority must run"}
	controlMTTF     = &Guess{"control_mttf", "60d", "time between failures of the control plane on one of them"}
	controlMTTR     = &Guess{"control_mttr", "5min", "time until it runs again"}
	agentMTTF       = &Guess{"agent_mttf", "90d", "time between failures of a kube-proxy"}
	agentMTTR       = &Guess{"agent_mttr", "1min", "time until it runs again"}
	propagation     = &Guess{"propagation", "1s", "time for news to reach the control plane, and again to leave it"}

	everyGuess = []*Guess{
		users, think, demand, callMean, backgroundShare, threads, replicas, nodes, cores, zoneMTTF, zoneMTTR, nodeMTTF, nodeMTTR, strandedTime, hostMTTF, hostMTTR,
		replicaMTTF, replicaMTTR, hangMTTF, personTime, promotion, exitSeen, controlNodes, controlMTTF, controlMTTR, agentMTTF, agentMTTR, propagation,
	}
)

// parameter is one that the input or a platform's documentation gives, or that follows from others.
type parameter struct{ name, value, comment string }

// guess gives the name of a guess, and sees that the model defines it.
func (w *writer) guess(g *Guess) string {
	w.used[g] = true
	return g.Name
}

// known gives the name of a parameter that is no guess, and sees that the model defines it.
func (w *writer) known(p parameter) string {
	if !slices.Contains(w.given, p) {
		w.given = append(w.given, p)
	}
	return p.name
}

func (w *writer) meanTimes(key string, mttf *Guess, mttr string) pair {
	return pair{key, inBraces(pair{"mttf", w.guess(mttf)}, pair{"mttr", mttr})}
}

func (w *writer) failure(mttf, mttr *Guess) pair { return w.meanTimes("failure", mttf, w.guess(mttr)) }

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

// nodeCount is the number that the input lists, or else enough for the replicas and for the rules that keep them apart.
func (d *drafter) nodeCount() int {
	if d.Deployment != nil && d.Deployment.Nodes > 0 {
		return d.Deployment.Nodes
	}
	if d.platform == inventory.Compose {
		return 1
	}
	count := leastNodes
	total := 0
	for _, t := range d.where(func(*task) bool { return true }) {
		total += t.Replicas
		if t.PerNode > 0 {
			count = max(count, (t.Replicas+t.PerNode-1)/t.PerNode)
		}
	}
	return max(count, (total+replicasPerNode-1)/replicasPerNode)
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
			if c.inModel() && c.need != telemetry {
				sum += c.mean() * total(c.callees()[0])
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
	var all []parameter
	for _, g := range w.guesses() {
		all = append(all, parameter{g.Name, g.Value, "a guess: " + g.Meaning})
	}
	const widest = 28 // a longer line does not push every comment out
	width := 0
	for _, p := range append(all, w.given...) {
		if own := utf8.RuneCountInString(p.name + ": " + p.value); own <= widest {
			width = max(width, own)
		}
	}
	t.section("parameters")
	for _, p := range append(all, w.given...) {
		t.line(1, "%-*s # %s", width, p.name+": "+p.value, p.comment)
	}
}
