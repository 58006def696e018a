package schema

// Pipeline is a tree of stages through which messages flow one way. Its numbers
// may depend on a stage's input and state, so resolving leaves them for
// the analysis to evaluate.
type Pipeline struct {
	Name   string  `key:",name"`
	Stages []Stage `key:"stages"`
}

// Stage is one monitor or manager of a pipeline.
type Stage struct {
	Name      string      `key:",name"`
	Feeds     string      `key:"feeds"`
	Copies    Number      `key:"copies"`
	Input     Input       `key:"input"`
	Relevance Number      `key:"relevance"`
	Parts     []StagePart `key:"parts"`
	Modes     []Mode      `key:"modes"`
}

// Input is the stream of messages that reaches a stage from outside.
type Input struct {
	Rate    Number `key:"rate"`
	Correct Number `key:"correct"`
}

// StagePart is a state machine: up and down when MTTF and MTTR are given,
// otherwise whatever its transitions say.
type StagePart struct {
	Name        string       `key:",name"`
	MTTF        Number       `key:"mttf"`
	MTTR        Number       `key:"mttr"`
	Start       string       `key:"start"`
	Transitions []Transition `key:"transitions"`
}

// Transition moves a part between states while its guard holds.
type Transition struct {
	From string `key:"from"`
	To   string `key:"to"`
	Rate Number `key:"rate"`
	When Number `key:"when"`
}

// Mode is how a stage treats messages while its guard holds.
type Mode struct {
	Name     string `key:"name"`
	When     Number `key:"when"`
	Corrupt  Number `key:"corrupt"`
	Omit     Number `key:"omit"`
	Catch    Number `key:"catch"`
	Spurious Number `key:"spurious"`
}
