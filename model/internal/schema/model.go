// Package schema holds the types of a model, and finds things in one.
//
// The struct tags are the file format: `key` is a field's key, and `is` says
// which values a number may take. The reader, the writer and the JSON Schema
// all follow them.
package schema

// Perfect names the built-in architecture in which every task knows everything.
const Perfect = "perfect"

// Model is everything that one file says. Slices keep the file's order.
type Model struct {
	Name          string         `key:"name"`
	Description   string         `key:"description"`
	Rules         Rules          `key:"rules"`
	Parameters    []Parameter    `key:"parameters"`
	Zones         []Zone         `key:"zones"`
	Processors    []Processor    `key:"processors"`
	Tasks         []Task         `key:"tasks"`
	Services      []Service      `key:"services"`
	Architectures []Architecture `key:"architectures"`
	Pipelines     []Pipeline     `key:"pipelines"`
	Draft         Draft          `key:"draft"`
	Layout        Layout         `key:"layout"`

	source     *Source
	unexpanded *Model // what [Model.Expand] made this one from
}

// Rules says how calls and silence count. Empty means by the share of requests that fail.
type Rules string

// PaperRules makes every listed call required, and [Stop] the default for every service.
const PaperRules Rules = "paper"

// Parameter is a named number that expressions may use.
type Parameter struct {
	Name  string `key:",name"`
	Value Number `key:",value" is:"parameter"`
}

// Failure is how likely a part is to be down: a probability, or mean times to
// failure and to repair. The zero value never fails.
type Failure struct {
	// Probability.Value holds the result of either form in a resolved model.
	Probability Number `key:",value" is:"probability"`
	MTTF        Number `key:"mttf" is:"time"`
	MTTR        Number `key:"mttr" is:"time"`
	timed       bool
}

// Settle works out the probability from the mean times, which carry units or do not.
func (f *Failure) Settle(withUnits bool) {
	f.Probability.Value = f.MTTR.Value / (f.MTTF.Value + f.MTTR.Value)
	f.timed = withUnits
}

// Timed reports whether a resolved failure has mean times with units, and so happens at a known rate.
func (f Failure) Timed() bool { return f.timed }

// Given reports whether the part has a failure at all, even one of 0.
func (f Failure) Given() bool { return f.Probability.Given() || f.MTTF.Given() || f.MTTR.Given() }

// Maintenance is planned work, which stops each copy of a part in turn.
type Maintenance struct {
	Every Number `key:"every" is:"period"`
	Takes Number `key:"takes" is:"time"` // for one copy
}

// Given reports whether there is any planned work.
func (m Maintenance) Given() bool { return m.Every.Given() || m.Takes.Given() }

// Zone is a shared cause of failure, such as a rack.
type Zone struct {
	Name    string  `key:",name"`
	Failure Failure `key:"failure"`
	Fixed   bool    `key:"fixed"` // advice leaves it alone
}

// Scheduling is the order in which a processor or a task serves its queue.
type Scheduling string

// The scheduling disciplines. Empty means FCFS; a task takes FCFS or Priority.
const (
	FCFS       Scheduling = "fcfs"
	Sharing    Scheduling = "ps"
	Infinite   Scheduling = "inf"
	Priority   Scheduling = "priority"   // highest first, without interrupting
	Preemptive Scheduling = "preemptive" // highest first, interrupting and resuming
)

// Processor hosts tasks.
type Processor struct {
	Name        string      `key:",name"`
	Scheduling  Scheduling  `key:"scheduling"`
	Cores       Number      `key:"cores" is:"count"`    // default 1
	Speed       Number      `key:"speed" is:"positive"` // default 1; divides demands
	Failure     Failure     `key:"failure"`
	Hang        Failure     `key:"hang"` // it stays, and answers nothing
	Maintenance Maintenance `key:"maintenance"`
	Zones       []string    `key:"zones"`
	Replicas    Number      `key:"replicas" is:"copies"`
	Spread      []string    `key:"spread"`           // zones that the copies lie in, in turn
	Cost        Number      `key:"cost" is:"amount"` // of each copy
	Fixed       bool        `key:"fixed"`            // advice leaves it alone
	Original    string      // what this is a copy of, in a model from [Model.Expand]
}

// Task is an application task or, when Users is given, a user group.
type Task struct {
	Name        string      `key:",name"`
	Processor   string      `key:"processor"`
	Users       Number      `key:"users" is:"count"`
	Think       Number      `key:"think" is:"time"`
	Weight      Number      `key:"weight" is:"amount"`    // reward per request, default 1
	Threads     Number      `key:"threads" is:"capacity"` // default 1; may be +Inf
	Priority    Number      `key:"priority" is:"whole"`   // larger goes first
	Scheduling  Scheduling  `key:"scheduling"`
	Failure     Failure     `key:"failure"`
	Hang        Failure     `key:"hang"` // it stays, and answers nothing
	Maintenance Maintenance `key:"maintenance"`
	Zones       []string    `key:"zones"`
	Replicas    Number      `key:"replicas" is:"copies"` // default: one on each copy of the processor
	Offset      Number      `key:"offset" is:"natural"`  // copies of the processor to skip
	Cost        Number      `key:"cost" is:"amount"`     // of each copy
	Fixed       bool        `key:"fixed"`                // advice leaves it alone
	State       State       `key:"state"`
	Objective   Objective   `key:"objective"`
	Entries     []Entry     `key:"entries"`
	Activities  []Activity  `key:"activities"`
	Original    string      // what this is a copy of, in a model from [Model.Expand]
}

// Objective is what a user group or an open stream has been promised.
type Objective struct {
	Availability Number `key:"availability" is:"probability"`
	Window       Number `key:"window" is:"period"`         // that availability is judged over, default 30 days
	Response     Number `key:"response" is:"period"`       // a limit, without think time
	Percentile   Number `key:"percentile" is:"percentile"` // that Response limits, such as 99; default: the mean
}

// Given reports whether there is an objective at all.
func (o Objective) Given() bool {
	return o.Availability.Given() || o.Window.Given() || o.Response.Given() || o.Percentile.Given()
}

// Work is one phase of an entry, or one activity.
type Work struct {
	Demand Number `key:"demand" is:"time"` // mean processor time, in seconds
	CV2    Number `key:"cv2" is:"amount"`  // the demand's variance over its mean squared, default 1
	Think  Number `key:"think" is:"time"`  // a delay that holds the thread but no processor
	Calls  []Call `key:"calls"`            // synchronous
	Sends  []Call `key:"sends"`            // asynchronous
	// Deterministic makes exactly the stated number of each call, not a geometric number.
	Deterministic bool `key:"deterministic"`
}

// Entry is one kind of request that a task serves. Its embedded Work is the
// first phase; the later phases run after the reply. When Start is set, an
// activity graph takes the place of the phases.
type Entry struct {
	Name string `key:",name"`
	Work
	Phase2   Work   `key:"phase2"`
	Phase3   Work   `key:"phase3"`
	Forwards []Call `key:"forwards"` // each Mean is the probability of handing the request on
	Start    string `key:"start"`
	// Arrivals is the rate of an open Poisson stream, which is a user group named after the entry.
	Arrivals  Number    `key:"arrivals" is:"rate"`
	Weight    Number    `key:"weight" is:"amount"` // reward per request of that stream, default 1
	Priority  Number    `key:"priority" is:"whole"`
	Objective Objective `key:"objective"` // of that stream
	Original  string    // what this is a copy of, in a model from [Model.Expand]
}

// Call names an entry or a service, and how often it is called.
type Call struct {
	Target string `key:",name"`
	Mean   Number `key:",value" is:"amount"`
}

// Activity is a step in a task's activity graph. It has one of Next, Choose and
// Fork, or none at the end of a path. Loop runs before Next.
type Activity struct {
	Name string `key:",name"`
	Work
	Join    bool     `key:"join"` // wait for every branch that leads here
	Next    string   `key:"next"`
	Choose  []Branch `key:"choose"` // one branch, by probability
	Fork    []string `key:"fork"`   // every branch, in parallel
	Loop    []Branch `key:"loop"`   // each body, that many times on average
	Replies []string `key:"replies"`
}

// Branch leads to an activity, with a probability or a mean count.
type Branch struct {
	Activity string `key:",name"`
	Mean     Number `key:",value" is:"amount"`
}

// Service is a choice that its caller makes among entries and other services.
// It has either Alternatives or a Pool.
type Service struct {
	Name         string   `key:",name"`
	Alternatives []string `key:"alternatives,value"` // best first; one is used
	Pool         []string `key:"pool"`               // these share the calls evenly
	// Need is how many of a pool must be in use: 1 by default, or [Majority].
	// [Model.Expand] makes it a plain count.
	Need       Number  `key:"need" is:"need"`
	Optional   bool    `key:"optional"`               // callers can do without it
	Worth      Number  `key:"worth" is:"probability"` // the share of the reward that they then lose
	Switchover Number  `key:"switchover" is:"time"`   // to change members, once the news has come
	Retries    Retries `key:"retries"`                // of a pool
	Patience   Number  `key:"patience" is:"time"`     // for which callers keep trying
	Fixed      bool    `key:"fixed"`                  // advice leaves it alone
	Original   string  // the replicated entry whose copies it pools, in a model from [Model.Expand]
}

// Retries says how many other members of a pool a failed call goes on to.
type Retries struct {
	Times Number `key:"times,value" is:"natural"`
	Hangs bool   `key:"hangs"` // a try that hangs is repeated too
}

// Given reports whether the service has retries at all, even none.
func (r Retries) Given() bool { return r.Times.Given() || r.Hangs }

// Majority is the text of a Need that asks for more than half of the members.
const Majority = "majority"

// Architecture is one way to manage the application.
type Architecture struct {
	Name       string           `key:",name"`
	Silence    Silence          `key:"silence"`
	Processors []Processor      `key:"processors"`
	Agents     []ManagementTask `key:"agents"`
	Managers   []ManagementTask `key:"managers"`
	Quorums    []Quorum         `key:"quorums"`
	Connectors []Connector      `key:"connectors"`
}

// Policy is what a caller does when it has no news of a service's member.
type Policy string

// The policies on silence.
const (
	Stop  Policy = "stop"  // neither use it nor give it up
	Stay  Policy = "stay"  // go on using it, and change only on news
	Leave Policy = "leave" // give it up
)

// Meaning says what the policy has a caller do, as a clause.
func (p Policy) Meaning() string {
	switch p {
	case Stay:
		return "with no news of a server, a caller keeps using it"
	case Leave:
		return "with no news of a server, a caller gives it up"
	}
	return "with no news of a server, a caller neither uses it nor gives it up"
}

// Silence gives one policy for every service, or else policies by service.
type Silence struct {
	Every    Policy
	Services []ServicePolicy
}

// ServicePolicy is the policy for one service, or for the pool of a replicated entry.
type ServicePolicy struct {
	Service string `key:",name"`
	Policy  Policy `key:",value"`
}

// Quorum is a set of agents and managers that act only while enough of them run.
type Quorum struct {
	Name    string   `key:",name"`
	Members []string `key:"members"`
	// Need is [Majority] by default. [Model.Expand] makes it a plain count.
	Need Number `key:"need" is:"need"`
}

// ManagementTask is an agent or a manager.
type ManagementTask struct {
	Name        string      `key:",name"`
	Processor   string      `key:"processor"`
	Failure     Failure     `key:"failure"`
	Hang        Failure     `key:"hang"` // it stays, and answers nothing
	Maintenance Maintenance `key:"maintenance"`
	Zones       []string    `key:"zones"`
	Replicas    Number      `key:"replicas" is:"copies"` // default: one on each copy of the processor
	Offset      Number      `key:"offset" is:"natural"`  // copies of the processor to skip
	Cost        Number      `key:"cost" is:"amount"`     // of each copy
	Fixed       bool        `key:"fixed"`                // advice leaves it alone
	Original    string      // what this is a copy of, in a model from [Model.Expand]
}

// ConnectorType says what news a connector carries.
type ConnectorType string

// The connectors of the MAMA notation.
const (
	AliveWatch  ConnectorType = "alive-watch"
	StatusWatch ConnectorType = "status-watch"
	Notify      ConnectorType = "notify"
)

// Watches reports whether such a connector can be the first of a minpath.
func (t ConnectorType) Watches() bool { return t != Notify }

// Relays reports whether such a connector can follow another in a minpath.
func (t ConnectorType) Relays() bool { return t != AliveWatch }

// Connector points the way that news travels: To is the task that learns.
type Connector struct {
	Name  string        `key:",name"`
	Type  ConnectorType `key:"type"`
	From  string        `key:"from"`
	To    string        `key:"to"`
	Local bool          `key:"local"`           // join only the copies that share a processor
	Delay Number        `key:"delay" is:"time"` // to notice, or to pass news on
	// Hang is a watch's time to notice a hang: Delay by default, or [Never], whose Value is +Inf.
	Hang Number `key:"hang" is:"notice"`
	// Withdraws is for a watch on an agent: see [Withdrawal].
	Withdraws bool     `key:"withdraws"`
	Failure   Failure  `key:"failure"`
	Zones     []string `key:"zones"`
	Fixed     bool     `key:"fixed"` // advice leaves it alone
	Original  string   // what this is a copy of, in a model from [Model.Expand]
}

// Never is the text of a watch's Hang when it cannot see one.
const Never = "never"

// BlindToHangs reports whether the connector is a watch that takes a hung part for a healthy one.
func (c *Connector) BlindToHangs() bool { return IsNever(c.Hang) }

// Withdrawal says what [Connector.Withdraws] means.
const Withdrawal = "while the watched agent is silent, the tasks that it watches on its processor are out of service"

// CanWithdraw reports whether [Connector.Withdraws] makes sense between parts of two kinds.
func CanWithdraw(kind ConnectorType, from, to Kind) bool {
	return kind.Watches() && from.IsManagement() && to.IsManagement()
}

// IsEmpty reports whether the work takes no time and makes no call.
func (w *Work) IsEmpty() bool {
	return !w.Demand.Given() && !w.Think.Given() && len(w.Calls)+len(w.Sends) == 0
}
