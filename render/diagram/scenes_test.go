package diagram_test

import (
	"testing"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/internal/rendertest"
	"mama/render/scene"
)

func TestScenesMatchTheirGoldenPictures(t *testing.T) {
	ctx := t.Context()
	paper := rendertest.TwoTier(t)
	must := rendertest.Built(t)
	notation, err := model.Load("testdata/notation.mama.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		diagram *diagram.Diagram
		opts    export.Options
	}{
		"management":  {diagram: must(diagram.Management(ctx, paper, ""))},
		"outage":      {must(diagram.Application(ctx, paper)), export.Options{Marks: rendertest.PaperOutage(t), Palette: new(scene.Dark())}},
		"application": {diagram: must(diagram.Application(ctx, notation))},
		"cluster":     {diagram: must(diagram.Management(ctx, everyRedundancy(t), ""))},
		"fault":       {diagram: must(diagram.FaultGraph(ctx, paper, ""))},
		"knowledge":   {diagram: must(diagram.KnowledgeGraph(ctx, paper, "", "", ""))},
	} {
		rendertest.CheckGolden(t, name, rendertest.Exported(t, c.diagram, export.SVG, c.opts))
	}
}
