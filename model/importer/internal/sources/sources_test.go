package sources

import (
	"strings"
	"testing"
)

func TestTextThatIsNotUnicodeIsRefused(t *testing.T) {
	for _, text := range []string{
		"services:\n  caf\xe9: {image: x}\n",
		`[{"traceId": "1", "id": "1", "localEndpoint": {"serviceName": "caf` + "\xe9" + `"}}]`,
	} {
		_, err := Read(t.Context(), []string{Stdin}, Options{Stdin: strings.NewReader(text), Progress: func(string, float64) {}})
		if err == nil || !strings.Contains(err.Error(), "as UTF-8") {
			t.Errorf("got %v", err)
		}
	}
}
