package pdf_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"testing"

	"mama/render/diagram"
	"mama/render/export"
	"mama/render/internal/rendertest"
)

func TestPDFIndexPointsAtItsObjects(t *testing.T) {
	file := rendertest.Exported(t, rendertest.Built(t)(diagram.Application(t.Context(), rendertest.TwoTier(t))), export.PDF, export.Options{})
	entries := regexp.MustCompile(`(\d{10}) 00000 n \n`).FindAllSubmatch(file, -1)
	if objects := bytes.Count(file, []byte("\nendobj\n")); len(entries) != objects || objects == 0 {
		t.Fatalf("%d entries for %d objects", len(entries), objects)
	}
	for i, entry := range entries {
		if offset, _ := strconv.Atoi(string(entry[1])); !bytes.HasPrefix(file[offset:], fmt.Appendf(nil, "%d 0 obj", i+1)) {
			t.Errorf("object %d is not at %d", i+1, offset)
		}
	}
}
