package analysis

import (
	"cmp"
	"slices"

	"mama/model"
)

// Axis is one thing to vary, and the values that it takes. The thing is a
// parameter, or a group's weight, written as "UserA.weight".
type Axis struct {
	Parameter string    `json:"parameter"`
	Values    []float64 `json:"values"`
}

// SweepResult is the reward of each architecture over one or two parameters.
type SweepResult struct {
	Axes          []Axis   `json:"axes"`
	Architectures []string `json:"architectures"`
	// Points run through the architectures, then the second axis, then the first.
	Points []SweepPoint `json:"points"`
	// Winners has one item for each combination of values, in the same order. It
	// is empty unless an architecture other than perfect was swept.
	Winners []Winner `json:"winners"`
	// Crossings come in order along the axis. There are none over two axes.
	Crossings []Crossing `json:"crossings"`
	Notes     []string   `json:"notes"`
}

// SweepPoint is the result of one architecture at one combination of values.
type SweepPoint struct {
	Parameters   map[string]float64 `json:"parameters"`
	Architecture string             `json:"architecture"`
	Reward       Reward             `json:"reward,omitzero"`
	Failed       float64            `json:"failed"`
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

func (p SweepPoint) outcome() outcome { return outcome{p.Reward.Expected, p.Failed} }

func (r *SweepResult) findWinners() {
	for points := range slices.Chunk(r.Points, len(r.Architectures)) {
		var best *SweepPoint
		tied := false
		for i, p := range points {
			switch {
			case p.Architecture == model.Perfect:
			case best == nil || p.outcome().beats(best.outcome()):
				best, tied = &points[i], false
			case !best.outcome().beats(p.outcome()):
				tied = true
			}
		}
		if best != nil {
			r.Winners = append(r.Winners, Winner{best.Parameters, best.Architecture, tied})
		}
	}
}

// findCrossings goes by reward or, where none was solved for, by the probability of failure.
func (r *SweepResult) findCrossings(byFailure bool) {
	for a, name := range r.Architectures {
		for b := a + 1; b < len(r.Architectures) && name != model.Perfect; b++ {
			r.cross(a, b, byFailure)
		}
	}
	slices.SortStableFunc(r.Crossings, func(x, y Crossing) int { return cmp.Compare(x.At, y.At) })
}

// cross finds each change of sign in the lead of architecture a over b.
func (r *SweepResult) cross(a, b int, byFailure bool) {
	values, n := r.Axes[0].Values, len(r.Architectures)
	last, lastLead := 0, 0.0 // the latest point at which one of the two led
	for i := range values {
		pa, pb := r.Points[i*n+a], r.Points[i*n+b]
		ahead := lead(pa.Reward.Expected, pb.Reward.Expected)
		if byFailure {
			ahead = lead(pb.Failed, pa.Failed)
		}
		if ahead == 0 {
			continue
		}
		if lastLead != 0 && (ahead > 0) != (lastLead > 0) {
			next, share := last+1, 1.0 // they tie at the next point, unless it is this one
			if next == i {
				share = lastLead / (lastLead - ahead)
			}
			mix := func(x, y float64) float64 { return x + share*(y-x) }
			c := Crossing{
				At: mix(values[last], values[next]), Reward: mix(r.Points[last*n+a].Reward.Expected, r.Points[next*n+a].Reward.Expected),
				Between: [2]float64{values[last], values[i]}, Below: pa.Architecture, Above: pb.Architecture,
			}
			if ahead > 0 {
				c.Below, c.Above = c.Above, c.Below
			}
			r.Crossings = append(r.Crossings, c)
		}
		last, lastLead = i, ahead
	}
}
