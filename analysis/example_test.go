// These examples were released, and programs follow them. Add to them, and never change one.

package analysis_test

import (
	"context"
	"fmt"
	"log"

	"mama/analysis"
	"mama/assets"
	"mama/model"
)

// paper reads the system of Das and Woodside. A program would call [model.Load].
func paper() *model.Model {
	example, _ := assets.FindExample(assets.PaperExample)
	m, err := model.Parse(example.FileName(), example.Text)
	if err != nil {
		log.Fatal(err)
	}
	return m
}

func ExampleAnalyze() {
	r, err := analysis.Analyze(context.Background(), paper(), analysis.Options{Architecture: "centralized"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("reward %.2f, nobody served %.3f\n", r.Reward.Expected, r.Failed)
	fmt.Printf("likeliest: %v, with probability %.3f\n", r.Configurations[0].Users, r.Configurations[0].Probability)
	// Output:
	// reward 0.63, nobody served 0.354
	// likeliest: [UserA UserB], with probability 0.314
}

func ExampleCompare() {
	r, err := analysis.Compare(context.Background(), paper(), analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range r.Architectures {
		fmt.Printf("%.2f %s\n", a.Reward.Expected, a.Architecture)
	}
	// Output:
	// 0.95 perfect
	// 0.63 centralized
	// 0.55 distributed
	// 0.49 hierarchical
	// 0.64 network
}

func ExampleWhatIf() {
	r, err := analysis.WhatIf(context.Background(), paper(), []string{"proc3", "ag2"}, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range r.Decisions {
		fmt.Printf("%s: %s %q\n", d.Task, d.Cause, d.Target)
	}
	// Output:
	// AppA: switched "eA-2"
	// AppB: not-told ""
}

func ExampleMinpaths() {
	r, err := analysis.Minpaths(context.Background(), paper(), "proc3", "AppA", analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %v\n", r.Probability, r.Paths)
	// Output: 0.590 [[c7 m1 proc5 c13 ag1 proc1 c5 AppA]]
}

func ExampleSweep() {
	axis := analysis.Axis{Parameter: "q", Values: []float64{0.1, 0.2, 0.4}}
	r, err := analysis.Sweep(context.Background(), paper(), []analysis.Axis{axis}, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range r.Crossings {
		fmt.Println(c.Above, "overtakes", c.Below, "within", c.Between)
	}
	// Output: centralized overtakes network within [0.2 0.4]
}

func ExampleAdvise() {
	m := paper()
	r, err := analysis.Advise(context.Background(), m, analysis.Brief{Steps: 1}, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	name, err := r.AddTo(m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s earns %.2f\n", r.Steps[0].Description, name, r.After)
	// Output: Replicate the manager m1 as m2, on proc2: centralized-advised earns 0.76
}

func ExampleCheck() {
	m := paper()
	m.Delete("centralized", model.Ref{Kind: model.KindConnector, Name: "c5"})
	problems, err := analysis.Check(context.Background(), m, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range problems[0].Remedy {
		fmt.Println("add:", c.Type, c.From, c.To)
	}
	// Output: add: notify ag1 AppA
}
