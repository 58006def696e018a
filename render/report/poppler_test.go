package report_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"strings"
	"testing"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/internal/rendertest"
	"mama/render/report"
)

// poppler runs one of Poppler's programs on a PDF, and fails on any complaint.
func poppler(t *testing.T, file []byte, program string, arguments ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
		t.Skip("Poppler is not installed")
	}
	var complaints bytes.Buffer
	reader := exec.CommandContext(t.Context(), program, arguments...)
	reader.Stdin = bytes.NewReader(file)
	reader.Stderr = &complaints
	printed, err := reader.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return printed
}

func TestPopplerReadsTheReport(t *testing.T) {
	m := rendertest.TwoTier(t).Clone()
	m.Name = `Süd (Ω) <b>&"1`
	file := reported(t, m, export.PDF, report.Request{})
	text := string(poppler(t, file, "pdftotext", "-", "-"))
	for _, want := range []string{m.Name, "AppA", "proc4", "35.4%"} {
		if !strings.Contains(text, want) {
			t.Errorf("the text lacks %q", want)
		}
	}
	if info := string(poppler(t, file, "pdfinfo", "-")); !strings.Contains(info, m.Name) {
		t.Errorf("the title is not the model's name:\n%s", info)
	}
	fonts := strings.Split(strings.TrimSpace(string(poppler(t, file, "pdffonts", "-"))), "\n")
	for _, font := range fonts[2:] { // after the heading
		if !strings.Contains(font, "yes yes yes") {
			t.Errorf("a font is not an embedded subset with a map to Unicode: %s", font)
		}
	}
	if pages := poppler(t, file, "pdftoppm", "-r", "20", "-gray", "-"); bytes.Count(pages, []byte("P5\n")) != strings.Count(text, "\f") {
		t.Error("not every page was drawn")
	}
}

// darkness gives the mean of each square of a picture, from 0 for white to 255.
func darkness(t *testing.T, file []byte, side int) map[image.Point]float64 {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	squares := map[image.Point]float64{}
	for y := range img.Bounds().Dy() / side * side {
		for x := range img.Bounds().Dx() / side * side {
			squares[image.Pt(x/side, y/side)] += float64(255-color.GrayModel.Convert(img.At(x, y)).(color.Gray).Y) / float64(side*side)
		}
	}
	return squares
}

func TestPopplerDrawsWhatThePNGShows(t *testing.T) {
	m := rendertest.TwoTier(t).Clone()
	m.Tasks = append(m.Tasks, model.Task{Name: "שרת 2 ראשי"})
	d := rendertest.Built(t)(diagram.Application(t.Context(), m))
	const side, tolerance = 12, 30 // room for edges that fall on other pixels
	ours := darkness(t, rendertest.Exported(t, d, export.PNG, export.Options{Scale: 2}), side)
	theirs := darkness(t, poppler(t, rendertest.Exported(t, d, export.PDF, export.Options{}), "pdftoppm", "-r", "192", "-png", "-"), side)
	darkest := 0.0
	for square, want := range ours {
		darkest = max(darkest, want)
		if got := theirs[square]; got < want-tolerance || got > want+tolerance {
			t.Errorf("the square at %v is as dark as %.0f in the PDF, and %.0f in the PNG", square.Mul(side), got, want)
		}
	}
	if darkest < 3*tolerance {
		t.Errorf("no square is darker than %.0f, so the pictures cannot differ", darkest)
	}
}
