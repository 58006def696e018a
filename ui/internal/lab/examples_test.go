package main

import (
	"testing"

	"mama/analysis"
)

// The lab cannot run these systems, or with these settings, so the figures are worked from their manuals.
func TestManualsOfTheSystemsAgreeWithTheExamples(t *testing.T) {
	for _, c := range []struct {
		example string
		group   string
		down    string
		costs   string
	}{
		// A third of the pods, until the news has passed the API server twice.
		{"kubernetes", "Visitors", "Web.1", "0.67 s"},
		// The same, after two and a half periods of the probe and its timeout.
		{"kubernetes", "Visitors", "Web.1:hang", "9.33 s"},
		// A request makes three calls, which must all miss the node until its grace period and one pass are over.
		{"kubernetes", "Visitors", "node.1", "35.89 s"},
		// A silent kubelet's pods have been marked unready, so no request comes to the one that then dies.
		{"kubernetes", "Visitors", "kubelet.1,Web.1", "0.00 s"},
		// The lease's 25 s, 1 s to promote, and one and a half of HAProxy's checks.
		{"postgres", "Clients", "patroni.1", "30.50 s"},
		{"postgres", "Clients", "Postgres.1:hang", "30.50 s"},
		// A third of the servers, for two and a half checks and half the time to live.
		{"regions", "Visitors", "eastHost.1", "35.00 s"},
	} {
		t.Run(c.example+" "+c.down, func(t *testing.T) {
			wantPrediction(t, exampleModel(t, c.example), c.down, c.group, analysis.Options{}, c.costs)
		})
	}
}
