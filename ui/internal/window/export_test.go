package window

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
)

// exportReportTo goes on from the preview, and gives what was written.
func (p *person) exportReportTo(path string) []byte {
	p.Helper()
	p.tap("Export…")
	p.enter(path)
	written, err := os.ReadFile(path)
	p.must(err)
	return written
}

func TestAReportHoldsWhatIsTickedWhateverTabsWereVisited(t *testing.T) {
	p := withWatchedPair(t)
	p.menu("Export report…")
	p.tapText("Full report")
	p.sees("Preview: page 1 of")
	before := p.exportReportTo(p.path("before.svg"))
	if !bytes.Contains(before, []byte(">Advice<")) || bytes.Contains(before, []byte(">Sweep<")) {
		t.Error("the usual report has advice, and no sweep")
	}

	for _, tab := range []string{"Minpaths", "Advice", "Sweep", "How sure is it?"} {
		p.menu(tab)
	}
	p.menu("Export report…")
	if !bytes.Equal(before, p.exportReportTo(p.path("after.svg"))) {
		t.Error("visiting tabs has changed the report")
	}

	p.menu("Export report…")
	p.tapText("Causes of downtime")
	if bytes.Contains(p.exportReportTo(p.path("less.svg")), []byte(">Causes of downtime<")) {
		t.Error("a section that was cleared is in the report")
	}
}

func TestExportStartsInTheLastFolder(t *testing.T) {
	p := withPaper(t)
	slides := p.path("slides")
	p.must(os.Mkdir(slides, 0o700))
	p.menu("Export report…")
	p.exportReportTo(filepath.Join(slides, "first.svg"))
	p.menu("Export picture…")
	p.key(fyne.KeyReturn)
	if _, err := os.Stat(filepath.Join(slides, "model-management.png")); err != nil {
		t.Error(err)
	}
}
