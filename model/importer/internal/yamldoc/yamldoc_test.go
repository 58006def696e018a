package yamldoc

import (
	"strings"
	"testing"
)

func TestDocumentsKeepTheirLines(t *testing.T) {
	for text, want := range map[string]string{
		"a: 1\n---\n---\nSpec:\n  count: 2.5\n":     "f:5: count must be",
		"{\"a\": 1}\n{\"spec\":\n {\"count\": -1}}": "f:3: count must be",
	} {
		var got error
		for document, err := range Documents("f", text) {
			if err != nil {
				t.Fatal(err)
			}
			count := document.Get("spec", "count")
			_, got = count.Count(count.Text(), 1, 10)
			if document.Get("absent") != (Value{}) {
				t.Error("a key that is not there gives a value")
			}
		}
		if got == nil || !strings.HasPrefix(got.Error(), want) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
