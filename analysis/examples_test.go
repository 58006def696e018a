package analysis

import (
	"slices"
	"testing"
)

// Each example's description claims an order of merit, best first, and what most of the best one's bad time is.
func TestExamplesTeachWhatTheySay(t *testing.T) {
	for name, claim := range map[string]struct {
		order []string
		cause Cause
	}{
		"haproxy":    {[]string{"http-check", "tcp-check"}, Detection},
		"nginx":      {[]string{"passive-check"}, Detection},
		"postgres":   {[]string{"three-etcd", "one-etcd", "two-etcd"}, Detection},
		"redis":      {[]string{"three-sentinels", "two-sentinels"}, Detection},
		"kubernetes": {[]string{"regional", "zonal"}, Detection},
		"regions":    {[]string{"fast-checks", "standard-checks"}, TooSlow},
	} {
		var badShares []float64
		for _, architecture := range claim.order {
			r := analyze(t, exampleModel(t, name), under(architecture))
			badShares = append(badShares, r.Users[r.Groups[0]].BadShare())
		}
		best := analyze(t, exampleModel(t, name), under(claim.order[0]))
		share := 0.0
		for _, line := range best.Downtime {
			if line.Cause == claim.cause {
				share += line.Share
			}
		}
		if !slices.IsSorted(badShares) || share < badShares[0]/2 {
			t.Errorf("%s: the bad shares of %v are %v, and %v of the first is %s", name, claim.order, badShares, share, claim.cause)
		}
	}
}
