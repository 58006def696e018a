package scene

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestWrapLosesNothingAndFits(t *testing.T) {
	text := "AppB cannot learn that proc3 is down:\nits only path needs " + strings.Repeat("ag2", 40)
	for _, width := range []float64{15, 90, 300} {
		lines := Body.Wrap(text, width)
		for _, line := range lines {
			if Body.Width(line) > width+1e-9 {
				t.Errorf("%q is wider than %g", line, width)
			}
		}
		if got, want := strings.Join(strings.Fields(strings.Join(lines, "")), ""), strings.Join(strings.Fields(text), ""); got != want {
			t.Errorf("at %g, the lines say %q", width, got)
		}
	}
}

func TestClipKeepsAllThatFits(t *testing.T) {
	for text, want := range map[string]string{"0123456789": "01…89", "012": "012"} {
		if got := Body.Clip(text, Body.Width("0000…")+1); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNamesThatDifferKeepDifferentLabels(t *testing.T) {
	const before, after = "org.example.platform.billing.persistence.", ".customer.invoice.repository.implementation"
	shows := map[string]string{before + after + "_Primary": "Primary", before + after + "_Standby": "Standby", "short": "short"}
	for _, region := range []string{"east", "west"} {
		shows[before+region+after] = region
		for _, colour := range []string{"blue", "green"} {
			shows["x"+before+region+after+"."+colour+after] = colour
		}
	}
	names := slices.Collect(maps.Keys(shows))
	for _, width := range []float64{40, 120, 320} {
		seen := map[string]bool{}
		for name, label := range Body.ClipApart(names, width) {
			if seen[label] || width >= 120 && (Body.Width(label) > width+1e-9 || !strings.Contains(label, shows[name])) {
				t.Errorf("at %g, %s is labelled %s", width, name, label)
			}
			seen[label] = true
		}
		if len(seen) != len(names) {
			t.Errorf("%d labels for %d names", len(seen), len(names))
		}
	}
}

func TestWrapKeepsAUnitWithItsFigure(t *testing.T) {
	if lines := Body.Wrap("down for 37.5 min.", Body.Width("down for 37.5")+1); len(lines) != 2 || lines[1] != "37.5 min." {
		t.Errorf("the lines are %q", lines)
	}
}
