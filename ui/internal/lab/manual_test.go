package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"mama/analysis"
	"mama/assets"
	"mama/model"
)

// These tests start no server, and so need no build tag. They hold the manual's predictions to today's engine.

func readPage(t *testing.T, name string) string {
	text, err := os.ReadFile("../../../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func exampleModel(t *testing.T, name string) *model.Model {
	example, _ := assets.FindExample(name)
	m, err := model.Parse(example.FileName(), example.Text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// wantPrediction checks a cell that gives the seconds lost, or the share of requests that go on failing.
func wantPrediction(t *testing.T, m *model.Model, down, group string, options analysis.Options, cell string) {
	t.Helper()
	options.Solver = analysis.NoSolver
	result, err := analysis.WhatIf(t.Context(), m, strings.Split(down, ","), options)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintf("%.0f%%", 100*(1-result.Succeeds[group]))
	if got == "0%" {
		decimals := 0
		if _, fraction, found := strings.Cut(strings.TrimSuffix(cell, " s"), "."); found {
			decimals = len(fraction)
		}
		got = fmt.Sprintf("%.*f s", decimals, result.Lost[group])
	}
	if got != cell {
		t.Errorf("with %s down, the page says %s, and whatif %s", down, cell, got)
	}
}

func TestManualHasTheExamplesPredictions(t *testing.T) {
	row := regexp.MustCompile(`(?m)^\| (\w+) \| (\S+) \| (\w+) \| (.+) \| (\S+) \| (.+) \| .+ \| (?:ok|\*\*miss\*\*) \|$`)
	page := readPage(t, "lab.md")
	rows := row.FindAllStringSubmatch(page, -1)
	agreed := fmt.Sprintf("%d of %d experiments", strings.Count(page, "| ok |"), len(rows))
	if !strings.Contains(page, agreed) {
		t.Errorf("the table has %s that agree, and the page does not say so", agreed)
	}
	for _, cells := range rows {
		t.Run(cells[0], func(t *testing.T) {
			options := analysis.Options{Architecture: cells[2], Set: map[string]float64{}}
			for setting := range strings.FieldsSeq(cells[4]) {
				name, value, _ := strings.Cut(setting, "=")
				number, err := strconv.ParseFloat(strings.TrimSuffix(value, "s"), 64)
				if err != nil {
					t.Fatal(err)
				}
				options.Set[name] = number
			}
			wantPrediction(t, exampleModel(t, cells[1]), cells[5], cells[3], options, cells[6])
		})
	}
}

func TestManualRecipesCostWhatTheySay(t *testing.T) {
	fence := regexp.MustCompile("(?s)```yaml\n(.*?)```")
	row := regexp.MustCompile("(?m)^\\| `(\\S+)` \\| ([^|]+) \\|")
	sections := strings.Split(readPage(t, "recipes.md"), "\n## ")
	start := fence.FindStringSubmatch(sections[0])
	if start == nil || len(sections) == 1 {
		t.Fatal("the page lacks its common start, or its recipes")
	}
	for _, section := range sections[1:] {
		title, _, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			recipe := fence.FindStringSubmatch(section)
			rows := row.FindAllStringSubmatch(section, -1)
			if recipe == nil || rows == nil {
				t.Fatal("it lacks a model, or a table of what failures cost")
			}
			m, err := model.Parse(title, []byte(start[1]+recipe[1]))
			if err != nil {
				t.Fatal(err)
			}
			for _, cells := range rows {
				wantPrediction(t, m, cells[1], "Users", analysis.Options{}, cells[2])
			}
		})
	}
}
