package report

import (
	"context"
	"sync"

	"mama/analysis"
	"mama/model"
	"mama/render/diagram"
	"mama/render/geom"
	"mama/render/highlight"
	"mama/render/internal/page"
	"mama/render/legend"
	"mama/render/scene"
)

// figures draws each kind of diagram, with its legend. It gives nil for one that is too large to lay out.
type figures struct{ ctx context.Context }

func (r figures) Application(m *model.Model) (page.Diagram, error) {
	return figureOf(diagram.Application(r.ctx, m))
}

func (r figures) Management(m *model.Model, architecture string, lit *analysis.MinpathsResult) (page.Diagram, error) {
	d, err := diagram.Management(r.ctx, m, architecture)
	if err != nil || lit == nil {
		return figureOf(d, err)
	}
	marks := highlight.Minpath(lit, 0)
	if d, err = d.OpenFor(r.ctx, marks); err != nil {
		return nil, err
	}
	return atAnyZoom(d, marks), nil
}

func (r figures) FaultGraph(m *model.Model, group string) (page.Diagram, error) {
	return figureOf(diagram.FaultGraph(r.ctx, m, group))
}

func (r figures) KnowledgeGraph(m *model.Model, architecture string) (page.Diagram, error) {
	return figureOf(diagram.KnowledgeGraph(r.ctx, m, architecture, "", ""))
}

func (r figures) Pipeline(m *model.Model, result *analysis.PipelineResult) (page.Diagram, error) {
	return figureOf(diagram.Pipeline(r.ctx, m, result.Name, result))
}

func (r figures) StageStates(m *model.Model, stage string, result *analysis.PipelineResult) (page.Diagram, error) {
	return figureOf(diagram.StageStates(r.ctx, m, result.Name, stage, result))
}

func figureOf(d *diagram.Diagram, err error) (page.Diagram, error) {
	if err != nil || d.Message != "" {
		return nil, err
	}
	return atAnyZoom(d, scene.Marks{}), nil
}

// atAnyZoom draws the marked diagram above a legend, which keeps its size on the page.
func atAnyZoom(d *diagram.Diagram, marks scene.Marks) page.Diagram {
	return withKeys(d, marks, func(*scene.Scene) *scene.Scene { return nil })
}

// withKeys is like atAnyZoom, with further keys that depend on what is drawn at each zoom.
func withKeys(d *diagram.Diagram, marks scene.Marks, further func(drawn *scene.Scene) *scene.Scene) page.Diagram {
	draw := func(zoom float64) *scene.Scene {
		const gap, narrowest, legendScale = 16, 680, 0.9
		var s scene.Scene
		drawn := d.Overview(zoom)
		s.Nest(drawn, geom.Point{}, 1, marks)
		scale := max(legendScale/zoom, 1)
		keys := legend.Join(max(s.Bounds.W(), narrowest)/scale, legend.OfMarks(marks), d.Legend, further(drawn))
		s.Nest(keys, geom.Pt(s.Bounds.Center().X-scale*keys.Bounds.W()/2, s.Bounds.Max.Y+gap*scale), scale, scene.Marks{})
		return &s
	}
	inDetail := sync.OnceValue(func() *scene.Scene { return draw(1) })
	return func(zoom float64) *scene.Scene {
		if zoom == 1 {
			return inDetail()
		}
		return draw(zoom)
	}
}
