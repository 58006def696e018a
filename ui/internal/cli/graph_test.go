package cli

import (
	"os"
	"strings"
	"testing"
)

func TestGraphDrawsWhatIsAskedFor(t *testing.T) {
	amongExamples(t)
	for flags, c := range map[string]struct{ has, lacks string }{
		"":                          {">m1<", ">down<"},
		"-a network":                {">im1<", ">m1<"},
		"--down proc3,ag2":          {">unserved<", "on every path"},
		"--kind application":        {">serviceB<", ">ag1<"},
		"--kind fault --user UserA": {">eA-2<", ">eB<"},
		"--kind knowledge --of Server1 --at AppA": {">c8; sw<", ">c10; sw<"},
	} {
		o := runLine(t.Context(), strings.Fields("graph two-tier.mama.yaml -o g.svg "+flags)...)
		picture, _ := os.ReadFile("g.svg")
		if o.code != 0 || !strings.Contains(string(picture), c.has) || strings.Contains(string(picture), c.lacks) {
			t.Errorf("with %q: exit %d, %s; want %s and no %s", flags, o.code, o.stderr, c.has, c.lacks)
		}
	}
}

func TestGraphRefusesAndWritesNothing(t *testing.T) {
	amongExamples(t)
	for flags, c := range map[string]struct {
		code int
		says string
	}{
		"-o g.jpg":                            {2, "g.jpg"},
		"-o g.png --user UserA":               {2, "--kind fault"},
		"-o g.png --of proc1":                 {2, "--at"},
		"-o g.png --kind fault --user Nobody": {1, "Nobody"},
		"-o g.png -a centralised":             {1, "centralised"},
		"-o g.png --down proc9":               {1, "proc9"},
		"-o g.png --kind pipeline":            {1, "pipeline"},
	} {
		o := runLine(t.Context(), strings.Fields("graph two-tier.mama.yaml "+flags)...)
		if _, err := os.Stat("g.png"); o.code != c.code || !strings.Contains(o.stderr, c.says) || err == nil {
			t.Errorf("with %q: exit %d, %s", flags, o.code, o.stderr)
		}
	}
}
