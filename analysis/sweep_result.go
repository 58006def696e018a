package analysis

import (
	"mama/analysis/internal/sweep"
	"mama/model"
)

// Axis is one thing to vary, and the values that it takes. The thing is a
// parameter or any other [model.Variable], such as "UserA.weight" or "node.replicas".
type Axis struct {
	Parameter string    `json:"parameter"`
	Values    []float64 `json:"values"`
	// These are set by [Sweep], as in a [model.Variable].
	Seconds     bool `json:"seconds"`
	Whole       bool `json:"whole"`
	Probability bool `json:"probability"`
}

// SweepResult is what each architecture gives at every combination of some values.
type SweepResult struct {
	Axes          []Axis   `json:"axes"`
	Architectures []string `json:"architectures"`
	// Points run through the architectures, then the last axis, and so on to the first.
	Points []SweepPoint `json:"points"`
	// Winners has one item for each combination of values, in the same order. It
	// is empty unless an architecture other than perfect was swept.
	Winners []Winner `json:"winners"`
	// Crossings come in order along the axis. There are none over several axes.
	Crossings []Crossing `json:"crossings"`
	// Measure is what the winners and the crossings go by.
	Measure Measure `json:"measure"`
	// Cheapest points at the cheapest of the Points that meet every objective, perfect aside, or nil.
	// Among equals it has the most reward.
	Cheapest *SweepPoint `json:"cheapest"`
	// Front lists, from the cheapest, the places in Points of those that have less bad time than
	// any that costs no more. It leaves out perfect, unless nothing else was swept.
	Front []int `json:"front"`
	// Allowed is the share of bad time that the objectives allow, or nil unless it is the same for every group and point.
	Allowed *float64 `json:"allowed"`
	Notes   []string `json:"notes"`
}

// SweepPoint is the result of one architecture at one combination of values.
type SweepPoint struct {
	Parameters   map[string]float64 `json:"parameters"`
	Architecture string             `json:"architecture"`
	Reward       Reward             `json:"reward,omitzero"`
	Failed       float64            `json:"failed"`
	// BadShare and Meets are as in a [Score], and Cost and Users as in a [Result].
	BadShare float64                `json:"bad_share"`
	Meets    bool                   `json:"meets"`
	Cost     float64                `json:"cost"`
	Users    map[string]GroupResult `json:"users"`
}

// Score gives the figures that the point is judged by.
func (p SweepPoint) Score() Score { return Score{p.Reward, p.Failed, p.BadShare, p.Meets} }

// Apply writes the point's values into a model's application and the point's own architecture. It leaves the others as they are.
func (p SweepPoint) Apply(m *model.Model) error {
	variables := m.Variables()
	values := sweep.Values{}
	for name, x := range p.Parameters {
		found, err := sweep.Find(variables, name)
		if err != nil {
			return err
		}
		for _, v := range found {
			if v.Architecture == "" || v.Architecture == p.Architecture {
				values[v.Path] = x
			}
		}
	}
	return m.Set(values)
}

// Winner is the best architecture, perfect aside, at one combination of values.
type Winner struct {
	Parameters   map[string]float64 `json:"parameters"`
	Architecture string             `json:"architecture"`
	// Tied says that another is just as good.
	Tied bool `json:"tied"`
}

// Crossing is where two architectures, perfect aside, change places.
type Crossing struct {
	// At and Reward are where the straight lines between the points meet.
	At     float64 `json:"at"`
	Reward float64 `json:"reward"`
	// Between holds the swept values that the true crossing lies between.
	Between [2]float64 `json:"between"`
	// Below is the better of the two at smaller values, and Above at larger.
	Below string `json:"below"`
	Above string `json:"above"`
}

func sweepResultOf(axes []Axis, architectures []string, grid []sweep.Values, results [][]*Result) *SweepResult {
	r := &SweepResult{Axes: axes, Architectures: architectures, Allowed: allowedShare(results), Notes: firstNotes(results)}
	for i, values := range grid {
		for _, result := range results[i] {
			score := scoreOf(result)
			r.Points = append(r.Points, SweepPoint{values, result.Architecture, score.Reward, score.Failed, score.BadShare, score.Meets, result.Cost, result.Users})
		}
	}
	if place, found := r.CheapestDesign(); found && r.Points[place].Architecture != model.Perfect {
		r.Cheapest = &r.Points[place]
	}
	r.Front = sweep.Front(r.designs())
	r.judge(sweptMeasure(results))
	return r
}
