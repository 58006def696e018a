package typeset

import (
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// hebrew turns capitals into Hebrew letters, as UAX #9's examples use them, so that the cases can be read.
func hebrew(text string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r - 'A' + 'א'
		}
		return r
	}, text)
}

func TestGlyphsComeInVisualOrder(t *testing.T) {
	for typed, want := range map[string]string{
		"ONE 2 TWO":              "OWT 2 ENO",
		"ONE 12":                 "12 ENO",
		"ONE db":                 "db ENO",
		"ONE-1.5 db 7 TWO":       "OWT db 7 1.5-ENO",
		"on ONE 2 TWO, first":    "on OWT 2 ENO, first",
		"ONE db(2)":              "db(2) ENO",
		"ONE 2 TWO is down.":     "OWT 2 ENO is down.",
		"خادم 2 رئيسي":           "يسيئر 2 مداخ",
		"\u2068ONE db\u2069 ran": "\u2068db ENO\u2069 ran",
	} {
		var got string
		for _, g := range Set(hebrew(typed), false).Glyphs {
			got += g.Text
		}
		if got != hebrew(want) {
			t.Errorf("%q is drawn as %+q, want %+q", typed, got, hebrew(want))
		}
	}
}

func TestLevelsAgreeWithFriBidi(t *testing.T) {
	if _, err := exec.LookPath("fribidi"); err != nil {
		t.Skip("fribidi is not installed")
	}
	random := rand.New(rand.NewPCG(2002, 9))
	pieces := []string{"a", "b", "א", "ב", "خ", "1", "2", "٣", " ", "-", ".", "%", "_", "(", ")", "[", "]", "\u200e", "\u200f", "ש\u05b8"}
	var phrase func(depth int) string
	phrase = func(depth int) (text string) {
		for range 1 + random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		if depth > 0 && random.IntN(3) == 0 {
			marks := []rune([]string{"\u2066\u2069", "\u2067\u2069", "\u2068\u2069", "\u202a\u202c", "\u202b\u202c", "\u202e\u202c"}[random.IntN(6)])
			// A letter follows each mark, since FriBidi strays from rule N0 for a bracket that has none before it.
			text += string(marks[0]) + pieces[random.IntN(5)] + phrase(depth-1) + string(marks[1]) + pieces[random.IntN(5)] + phrase(0)
		}
		return text
	}
	lines := make([]string, 3000)
	for i := range lines {
		lines[i] = phrase(1)
	}
	for direction, rightToLeft := range map[string]bool{"--ltr": false, "--rtl": true} {
		fribidi := exec.CommandContext(t.Context(), "fribidi", direction, "--novisual", "--levels", "--nopad", "--nobreak")
		fribidi.Stdin = strings.NewReader(strings.Join(lines, "\n") + "\n")
		printed, err := fribidi.Output()
		answers := strings.Split(strings.TrimSpace(string(printed)), "\n")
		if err != nil || len(answers) != len(lines) {
			t.Fatalf("%d answers: %v", len(answers), err)
		}
		for i, line := range lines {
			text := []rune(line)
			want := strings.Fields(answers[i])
			for k, got := range levelsOf(text, rightToLeft) {
				if invisible := '\u202a' <= text[k] && text[k] <= '\u202e'; !invisible && strconv.Itoa(int(got)) != want[k] {
					t.Errorf("%s %+q has the levels %v, want %v", direction, line, levelsOf(text, rightToLeft), want)
					break
				}
			}
		}
	}
}
