package schema

// Kind is the sort of thing that a [Ref] points at.
type Kind string

// The kinds of thing in a model.
const (
	KindZone         Kind = "zone"
	KindProcessor    Kind = "processor"
	KindTask         Kind = "task" // an application task or a user group
	KindAgent        Kind = "agent"
	KindManager      Kind = "manager"
	KindConnector    Kind = "connector"
	KindQuorum       Kind = "quorum"
	KindEntry        Kind = "entry"
	KindService      Kind = "service"
	KindParameter    Kind = "parameter"
	KindArchitecture Kind = "architecture"
	KindPipeline     Kind = "pipeline"
	KindCall         Kind = "call"        // every call, of any kind, from the entry Owner to Name
	KindAlternative  Kind = "alternative" // the member Name of the service Owner, which may be a pool
	KindQuorumMember Kind = "member"      // the agent or manager Name in the quorum Owner
	KindActivity     Kind = "activity"    // in the task Owner
	KindStage        Kind = "stage"       // in the pipeline Owner
	KindFeed         Kind = "feed"        // out of the stage Name, in the pipeline Owner
)

// Ref points at one thing in a model, as seen under one architecture.
type Ref struct {
	Kind  Kind   `json:"kind"`
	Name  string `json:"name"`
	Owner string `json:"owner,omitempty"`
}
