package rendertest

import (
	"bytes"
	"compress/zlib"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"mama/model"
)

var redraw = flag.Bool("redraw", false, "rewrite the pictures in testdata/scenes")

// CheckGolden keeps a picture as SVG without the fonts, so it can be both diffed and looked at.
func CheckGolden(t *testing.T, name string, svg []byte) {
	t.Helper()
	path := filepath.Join("testdata", "scenes", name+".svg")
	got := regexp.MustCompile(`@font-face.*\n`).ReplaceAll(svg, nil)
	if *redraw {
		if err := model.WriteFile(path, got); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(want), string(got)); diff != "" {
		t.Errorf("%s has changed; if that is meant, run with -redraw and look at it:\n%s", path, diff)
	}
}

// TextsInSVG reads the texts of an SVG file.
func TextsInSVG(t *testing.T, file []byte) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

// TextsInPDF reads a page of one font as a viewer's Copy does, through the font's map to Unicode.
func TextsInPDF(t *testing.T, file []byte) (texts []string) {
	t.Helper()
	var streams []string
	for _, packed := range bytes.Split(file, []byte(">>\nstream\n"))[1:] {
		reader, err := zlib.NewReader(bytes.NewReader(packed))
		if err != nil {
			t.Fatal(err)
		}
		data, _ := io.ReadAll(reader)
		streams = append(streams, string(data))
	}
	for _, stream := range streams {
		meanings := map[string]string{}
		for _, pair := range regexp.MustCompile(`<(\w{4})> <(\w+)>\n`).FindAllStringSubmatch(stream, -1) {
			meanings[pair[1]] = pair[2]
		}
		for _, shown := range regexp.MustCompile(`<(\w+)> Tj`).FindAllStringSubmatch(streams[0], -1) {
			units, _ := hex.DecodeString(regexp.MustCompile(`....`).ReplaceAllStringFunc(shown[1], func(id string) string { return meanings[id] }))
			text, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(units)
			texts = append(texts, string(text))
		}
	}
	return texts
}
