package window

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"mama/analysis"
	"mama/model"
	"mama/model/parallel"
	"mama/ui/internal/workspace"
)

func faultyEngine(ctx context.Context, _ func(analysis.Progress)) (int, error) {
	return 0, parallel.Each(ctx, 4, func(int, int) error { panic("out of order") })
}

func TestAPanicShowsItsStackAndSparesTheDrawing(t *testing.T) {
	for name, provoke := range map[string]func(*workspace.Workspace){
		"faultyEngine": func(ws *workspace.Workspace) {
			workspace.Run(ws.Loop.NewJob(), faultyEngine, func(int, error) {})
		},
		"Post": func(ws *workspace.Workspace) { ws.Loop.Post(func() { panic("out of order") }) },
		"Edit": func(ws *workspace.Workspace) {
			ws.Edit("Spoil", func(m *model.Model) ([]model.Ref, error) {
				m.Tasks = nil
				panic("out of order")
			})
		},
	} {
		p := withPaper(t)
		p.SurvivePanics()
		before := p.ws.Document.Bytes()
		provoke(p.ws)
		p.settle()
		p.sees("Your drawing is safe")
		p.tap("Copy the details")
		if details := p.app.Clipboard().Content(); !strings.Contains(details, "out of order") || !strings.Contains(details, name) {
			t.Errorf("%s: the details are\n%s", name, details)
		}
		if !bytes.Equal(p.ws.Document.Bytes(), before) {
			t.Errorf("%s changed the document", name)
		}
	}
}
