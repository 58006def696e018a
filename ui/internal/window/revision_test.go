package window

import (
	"bytes"
	"os"
	"testing"

	"mama/model"
	"mama/render/scene"
)

func TestComparingWithAFileLightsWhatDiffersAndFollowsEdits(t *testing.T) {
	p := withPaper(t)
	older := p.path("older.mama.yaml")
	p.must(os.WriteFile(older, bytes.ReplaceAll(p.ws.Document.Bytes(), []byte("proc3"), []byte("box")), 0o600))
	p.tabs.Select(compareTab)
	p.compare.With(older)
	p.settle()
	p.sees("Renames the processor box to proc3.")
	p.tap("Show on the diagram")
	lit := func(kind model.Kind, name string) bool {
		return p.ws.Marks().Of[model.Ref{Kind: kind, Name: name}]&scene.Differs != 0
	}
	if p.tabs.Current() != managementTab || !lit(model.KindProcessor, "proc3") || lit(model.KindProcessor, "proc4") {
		t.Errorf("tab %d has the marks %v", p.tabs.Current(), p.ws.Marks().Of)
	}
	p.ws.Edit("Worsen", func(m *model.Model) ([]model.Ref, error) {
		m.Processor(model.Perfect, "proc4").Failure.Probability = model.NumberOf(0.5)
		return nil, nil
	})
	p.settle()
	if !lit(model.KindProcessor, "proc4") {
		t.Errorf("after an edit the marks are %v", p.ws.Marks().Of)
	}
	p.sees("2 changes from older.mama.yaml")

	p.must(os.WriteFile(older, []byte("mama: 1\ntaks: {}\n"), 0o600))
	p.tabs.Select(compareTab)
	p.settle()
	p.sees("Line 2 of older.mama.yaml has an error")
	if p.ws.Highlight != nil {
		t.Error("the old differences are still lit")
	}
}
