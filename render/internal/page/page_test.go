package page

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"mama/render/geom"
	"mama/render/scene"
	"mama/render/table"
)

func texts(page *scene.Scene) (all []string) {
	for _, e := range page.Elements {
		if shape := e.Shapes[0]; shape.IsText() {
			all = append(all, shape.Text.Line.Text)
		}
	}
	return all
}

func TestALongTableRepeatsItsHeadingsAndLosesNoRow(t *testing.T) {
	d := New(A4, "footer")
	long := table.Table{Columns: []table.Column{{Heading: "heading"}}}
	var want, got []string
	for i := range 150 {
		long.Rows = append(long.Rows, table.Row{Cells: []string{fmt.Sprint("row ", i)}})
		want = append(want, fmt.Sprint("row ", i))
	}
	d.Table(long)
	pages := d.Pages()
	for i, page := range pages {
		all := texts(page)
		if all[0] != "heading" || all[len(all)-1] != fmt.Sprintf("%d of %d", i+1, len(pages)) {
			t.Errorf("page %d runs from %q to %q", i+1, all[0], all[len(all)-1])
		}
		got = append(got, all[1:len(all)-2]...)
	}
	if len(pages) < 2 || !slices.Equal(got, want) {
		t.Errorf("%d pages hold %q", len(pages), got)
	}
}

func TestAHeadingIsNeverLeftAtTheFootOfAPage(t *testing.T) {
	for lines := 40; lines < 60; lines++ {
		d := New(A4, "footer")
		d.Paragraph(strings.Repeat("line\n", lines))
		d.Section("title")
		d.Paragraph("body")
		for _, page := range d.Pages() {
			if all := texts(page); slices.Contains(all, "title") != slices.Contains(all, "body") {
				t.Errorf("after %d lines the title is parted from its body", lines)
			}
		}
	}
}

func TestAFigureGetsThePageThatItNeeds(t *testing.T) {
	for _, c := range []struct {
		width, pageWidth float64
		fits             bool
	}{{1000, A4.X, true}, {2000, 2000*roomyScale + 2*margin, true}, {4000, longestSide + 2*margin, true}, {9000, A4.X, false}} {
		d := New(A4, "footer")
		d.Lead("lead")
		fits, _ := d.Figure(block(c.width, 300))
		if pages := d.Pages(); fits != c.fits || len(pages) != 1 || pages[0].Bounds.W() != c.pageWidth {
			t.Errorf("a figure %g wide: fits is %v, on %d pages, the first %v", c.width, fits, len(pages), pages[0].Bounds)
		}
	}
}

func block(width, height float64) Diagram {
	var figure scene.Scene
	figure.Draw(scene.Filled(geom.Box(geom.XYWH(0, 0, width, height), 0), scene.Ink))
	return func(float64) *scene.Scene { return &figure }
}

func TestSpreadsLoseNothingAndKeepWithinTheirSide(t *testing.T) {
	for _, sections := range []int{1, 9, 40} {
		d := New(Scroll, "footer")
		var want []string
		for i := range sections {
			d.Section(fmt.Sprint("section ", i))
			d.Figure(block(float64(300+i%5*500), float64(100+i%4*700)))
			d.Note(fmt.Sprint("section's note ", i))
			want = append(want, fmt.Sprint("section ", i), fmt.Sprint("section's note ", i))
		}
		for _, longest := range []float64{SmallestSpread, 4000, 8000} {
			spreads := d.Spreads(longest)
			for _, pictures := range [][]*scene.Scene{spreads, {d.OneSpread(longest)}} {
				var got []string
				for _, picture := range pictures {
					got = append(got, slices.DeleteFunc(texts(picture), func(text string) bool { return !strings.HasPrefix(text, "section") })...)
				}
				if !slices.Equal(got, want) {
					t.Errorf("%d sections within %g give %q", sections, longest, got)
				}
			}
			for _, picture := range spreads {
				if size := picture.Bounds.Size(); max(size.X, size.Y) > longest {
					t.Errorf("%d sections within %g give a picture of %v", sections, longest, size)
				}
			}
		}
	}
}

func TestAWideTableDropsMinorColumnsBeforeItCutsAFigure(t *testing.T) {
	const columns, figure = 12, "> 99.9999999%"
	wide := table.Table{Rows: []table.Row{{Cells: slices.Repeat([]string{figure}, columns)}}}
	for i := range columns {
		wide.Columns = append(wide.Columns, table.Column{Heading: "Share", Figures: true, Minor: i > 0})
	}
	d := New(A4, "")
	d.Table(wide)
	whole := 0
	for _, element := range d.Pages()[0].Elements {
		for _, shape := range element.Shapes {
			if shape.IsText() && shape.Text.Line.Text == figure {
				whole++
			}
		}
	}
	if whole < 5 || len(wide.Rows[0].Cells) != columns {
		t.Errorf("%d figures are whole, and the caller's table has %d cells", whole, len(wide.Rows[0].Cells))
	}
}
