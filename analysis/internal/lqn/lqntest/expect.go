package lqntest

import (
	"math"
	"testing"
)

// Near fails a test unless got is within a relative tolerance of want.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s: got %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

// Repairman is the exact throughput of users who think and then queue for
// servers whose exponential service takes 1. It is the birth-death chain
// p(n+1) min(n+1, servers) = p(n) (users - n) / think.
func Repairman(users, servers int, think float64) float64 {
	weight := 1.0
	total := 1.0
	busy := 0.0
	for n := range users {
		serving := float64(min(n+1, servers))
		weight *= float64(users-n) / think / serving
		total += weight
		busy += weight * serving
		weight /= total
		busy /= total
		total = 1
	}
	return busy
}
