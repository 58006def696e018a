package schema

// State says whether a task's copies could stand in for each other as they are. Only advice
// reads it. Empty means that the model does not say.
type State string

// The answers.
const (
	NoState   State = "none" // any copy can serve any request
	KeptState State = "kept" // it holds data, so a second copy is a standby
)
