package analysis

// PipelineResult is how rightly each stage of a pipeline acts in the long run.
type PipelineResult struct {
	Name string `json:"name"`
	// Method is "exact" or "simulate".
	Method string `json:"method"`
	// Order names the stages, each after those that feed it.
	Order  []string               `json:"order"`
	Stages map[string]StageResult `json:"stages"`
	// Simulation is nil for the exact method.
	Simulation *PipelineSimulation `json:"simulation,omitempty"`
}

// StageResult describes one copy of a stage. Rates are in the file's own unit of time.
type StageResult struct {
	Feeds     string  `json:"feeds,omitempty"`
	Copies    int     `json:"copies"`
	InputRate float64 `json:"input_rate"`
	// InputCorrect is nil when no message arrives.
	InputCorrect *float64 `json:"input_correct"`
	OutputRate   float64  `json:"output_rate"`
	// States counts the states that the stage can reach or, in a simulation, did reach.
	States int `json:"states"`
	// Local is what this stage does with its own input. Overall also counts
	// the messages that were omitted on the way here.
	Local   Outcomes `json:"local"`
	Overall Outcomes `json:"overall"`
	// Rates are the four local flows themselves.
	Rates Flows `json:"rates"`
	// Modes has the share of time in each mode, in the file's order. What
	// they lack of 1 is the time in which none applies.
	Modes []TimeShare `json:"modes"`
	// Parts has the share of time that each part spends in each of its states.
	Parts map[string][]TimeShare `json:"parts"`
	// Residual is the largest relative imbalance that the iterative method left,
	// and nil when the direct method was enough.
	Residual *float64 `json:"residual,omitempty"`
	// Sampling is nil for the exact method.
	Sampling *StageSampling `json:"sampling,omitempty"`
}

// Flows are the rates of the four things that can become of a message.
type Flows struct {
	CorrectEmission   float64 `json:"correct_emission"`
	IncorrectEmission float64 `json:"incorrect_emission"`
	CorrectOmission   float64 `json:"correct_omission"`
	IncorrectOmission float64 `json:"incorrect_omission"`
}

// Outcomes are the four flows as shares of their sum. All are nil when nothing flows.
type Outcomes struct {
	CorrectEmission   *float64 `json:"correct_emission"`
	IncorrectEmission *float64 `json:"incorrect_emission"`
	CorrectOmission   *float64 `json:"correct_omission"`
	IncorrectOmission *float64 `json:"incorrect_omission"`
	// NoWrongAction is 1 minus IncorrectEmission.
	NoWrongAction *float64 `json:"no_wrong_action"`
}

// List gives the five shares in the order of the fields.
func (o Outcomes) List() [5]*float64 {
	return [5]*float64{o.CorrectEmission, o.IncorrectEmission, o.CorrectOmission, o.IncorrectOmission, o.NoWrongAction}
}

// TimeShare is the long-run probability of a mode, or of a part's state.
type TimeShare struct {
	Name        string  `json:"name"`
	Probability float64 `json:"probability"`
}

// PipelineSimulation says how much was simulated.
type PipelineSimulation struct {
	Events int     `json:"events"`
	Time   float64 `json:"time"`
	// SteadyInput is whether expressions saw each stage's long-run input, rather than the input of the moment.
	SteadyInput bool `json:"steady_input"`
}

// StageSampling is how far a simulated stage's figures can be trusted.
type StageSampling struct {
	// Local and Overall hold the half-widths of 95% intervals.
	Local   Outcomes `json:"local_margin"`
	Overall Outcomes `json:"overall_margin"`
	// InputCV2 is the variance of the gaps between arrivals over their mean
	// squared: 1 for a Poisson stream, and more for a bursty one.
	InputCV2 *float64 `json:"input_cv2"`
	// RareParts made some transition too seldom for the intervals to cover its effect.
	RareParts []string `json:"rare_parts"`
}
