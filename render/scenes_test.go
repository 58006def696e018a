package render_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mama/model"
	"mama/render/diagram"
	"mama/render/export"
	"mama/render/scene"
)

var redraw = flag.Bool("redraw", false, "rewrite the pictures in testdata/scenes")

func TestScenesMatchTheirGoldenPictures(t *testing.T) {
	ctx, paper, must := t.Context(), twoTier(t), built(t)
	notation, err := model.Load("testdata/notation.mama.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		diagram *diagram.Diagram
		opts    export.Options
	}{
		"management":  {diagram: must(diagram.Management(ctx, paper, ""))},
		"outage":      {must(diagram.Application(ctx, paper)), export.Options{Marks: paperOutage(t), Palette: new(scene.Dark())}},
		"application": {diagram: must(diagram.Application(ctx, notation))},
		"cluster":     {diagram: must(diagram.Management(ctx, everyRedundancy(t), ""))},
		"fault":       {diagram: must(diagram.FaultGraph(ctx, paper, ""))},
		"knowledge":   {diagram: must(diagram.KnowledgeGraph(ctx, paper, "", "", ""))},
	} {
		checkGolden(t, name, exported(t, c.diagram, export.SVG, c.opts))
	}
}

// checkGolden keeps a picture as SVG without the fonts, so it can be both diffed and looked at.
func checkGolden(t *testing.T, name string, svg []byte) {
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
