package prose

import (
	"strings"
	"testing"
)

func TestPhrases(t *testing.T) {
	for got, want := range map[string]string{
		List(strings.Fields("a b c"), "or"):            "a, b or c",
		List(strings.Fields("a b c d e f g h"), "and"): "a, b, c, d, e and 3 more",
		Are([]string{"a", "b"}):                        "a and b are",
		Verb([]string{"a"}, "hang"):                    "a hangs",
		Capital(Share(1 - 2.0/3)):                      "A third",
		Share(0.0000123456):                            "0.00123%",
		Hint("nodde", []string{"edge", "node"}):        `; did you mean "node"?`,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
