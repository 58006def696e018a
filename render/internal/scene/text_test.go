package scene

import (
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
	for text, want := range map[string]string{"0123456789": "0123…", "012": "012"} {
		if got := Body.Clip(text, Body.Width("0000…")+1); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
