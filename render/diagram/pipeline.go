package diagram

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"mama/analysis"
	"mama/model"
	"mama/render/arrange"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
	"mama/render/internal/route"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

// A stage's box has one size, so that nothing moves when a result arrives.
const (
	stageWidth  = 240
	stageHeight = 160
	stageHeader = 44
	stageRow    = 20
	stageInlet  = 30 // the arrow of input from outside
)

var (
	feedPen = scene.Pen{Role: scene.Line, Width: 2, Head: scene.SolidHead}
	// outcomePaints are in the order of [analysis.Outcomes.List].
	outcomePaints = [4]scene.Paint{{Role: scene.Good}, {Role: scene.Bad}, {Role: scene.Good, Fade: 0.55}, {Role: scene.Caution}}
)

// Pipeline draws the stages of the named pipeline, or of the first for "", however
// unfinished. With a result, which may be nil, each shows its four outcomes as flows.
func Pipeline(ctx context.Context, m *model.Model, name string, result *analysis.PipelineResult) (*Diagram, error) {
	p, err := findPipeline(m, name)
	if err != nil {
		return nil, err
	}
	return pipeline(ctx, p, result, arrange.PositionsInView(m.Layout.Pipelines, p.Name))
}

func findPipeline(m *model.Model, name string) (*model.Pipeline, error) {
	if name == "" && len(m.Pipelines) > 0 {
		return &m.Pipelines[0], nil
	}
	if p := m.Pipeline(name); p != nil {
		return p, nil
	}
	if name == "" {
		return nil, errors.New("the model has no pipelines")
	}
	return nil, fmt.Errorf("the model has no pipeline %q", name)
}

func stageOf(result *analysis.PipelineResult, name string) *analysis.StageResult {
	if result != nil {
		if stage, solved := result.Stages[name]; solved {
			return &stage
		}
	}
	return nil
}

func pipeline(ctx context.Context, p *model.Pipeline, result *analysis.PipelineResult, stored arrange.Positions) (*Diagram, error) {
	var b board.Board
	plan := place.Plan{LeftToRight: true, Gap: stageInlet + 3*arrange.Grid, RankGap: 130}
	index := map[string]int{}
	var all []string
	for _, s := range p.Stages {
		all = append(all, s.Name)
	}
	names := shorten(all, stageWidth-2*boxPadding)
	for i := range p.Stages {
		s := &p.Stages[i]
		index[s.Name] = i
		b.Parts = append(b.Parts, stagePart(p.Name, s, names.of(s.Name), stageOf(result, s.Name)))
		plan.Boxes = append(plan.Boxes, stored.Box(s.Name, geom.Pt(stageWidth, stageHeight)))
	}
	for from, s := range p.Stages {
		to, known := index[s.Feeds]
		if !known || s.Feeds == "" || to == from {
			continue
		}
		link := board.Link{
			Ref: model.Ref{Kind: model.KindFeed, Name: s.Name, Owner: p.Name}, Pen: feedPen,
			From: b.EndAt(from), To: b.EndAt(to), Tip: s.Name + " feeds " + s.Feeds,
		}
		link.From.Sides = route.Right
		link.To.Sides = route.Left
		if r := stageOf(result, s.Name); r != nil {
			link.Label = emissions(r, float64(r.Copies))
			link.Tip = particulars(link.Tip, link.Label)
		}
		b.Links = append(b.Links, link)
		plan.Ties = append(plan.Ties, place.Tie{From: from, To: to})
	}
	if err := plan.Solve(ctx); err != nil {
		return nil, err
	}
	b.Put(func(part int) geom.Point { return plan.Boxes[part].At })
	name := p.Name
	return drawBoard(ctx, "Pipeline: "+name, &b, pipelineLegend(p, result), &arrange.Store{
		Places: func(m *model.Model, _ model.Kind) *[]model.Place {
			return arrange.ViewPlaces(&m.Layout.Pipelines, name)
		},
		Afresh: func(ctx context.Context, m *model.Model) (*arrange.Layout, error) {
			p, err := findPipeline(m, name)
			if err != nil {
				return nil, err
			}
			return layoutOf(pipeline(ctx, p, nil, nil))
		},
	})
}

func pipelineLegend(p *model.Pipeline, result *analysis.PipelineResult) *scene.Scene {
	if len(p.Stages) == 0 {
		return legend.Of()
	}
	keys := []legend.Key{legend.Pen(feedPen, "rate of messages (share correct)")}
	if result != nil {
		flow := scene.Shape{Path: geom.Box(geom.XYWH(0, 3, 22, 8), 0), Fill: outcomePaints[0]}
		keys = append(keys, legend.Shape(flow, "share of all messages since the sources"))
	}
	return legend.Of(keys)
}

// emissions gives the rate at which some copies of a stage emit, and the share that is correct.
func emissions(r *analysis.StageResult, copies float64) string {
	if r.OutputRate == 0 {
		return "0"
	}
	return fmt.Sprintf("%s (%s)", say.Short(copies*r.OutputRate), say.Percent(r.Rates.CorrectEmission/r.OutputRate))
}

func stagePart(pipeline string, s *model.Stage, label string, r *analysis.StageResult) board.Part {
	box := geom.XYWH(0, 0, stageWidth, stageHeight)
	inner := float64(stageWidth - 2*boxPadding)
	ref := model.Ref{Kind: model.KindStage, Name: s.Name, Owner: pipeline}
	copies := several(s.Copies, "copies")
	states := ""
	if r != nil {
		copies = several(model.Number{Text: strconv.Itoa(r.Copies)}, "copies")
		states = say.Counted(r.States, "state")
		if r.Sampling != nil {
			states += " seen"
		}
	}
	note := particulars(copies, states, given("relevance ", s.Relevance, ""))
	title := geom.Pt(boxPadding, stageHeader/2)
	if note != "" {
		title.Y -= 7
	}
	e := scene.Element{Item: scene.Item{Ref: ref, Box: box, Tip: particulars("stage "+s.Name, note)}, Form: scene.Solid, Shapes: []scene.Shape{
		plainBox(geom.Box(box, boxRadius)), stageRule(stageHeader),
		scene.Name.Text(label, title, scene.Left, scene.Ink),
	}}
	if note != "" {
		e.Shapes = append(e.Shapes, scene.Tiny.Text(scene.Tiny.Clip(note, inner), title.Add(geom.Pt(0, 16)), scene.Left, scene.Muted))
	}
	if r != nil && r.Overall.NoWrongAction != nil {
		e.Shapes = append(e.Shapes, stageFlows(r.Overall)...)
	} else {
		e.Shapes = append(e.Shapes, stageContents(s)...)
	}
	e.Brief = &scene.Brief{Name: label, Whole: s.Name, Bold: true, Outline: func(box geom.Rect) scene.Shape { return plainBox(geom.Box(box, boxRadius)) }}
	part := partOf(e)
	stub := func(from, to geom.Point, label scene.Shape) {
		part.Elements = append(part.Elements, scene.Element{Also: []model.Ref{ref}, Shapes: append(feedPen.Arrow(geom.Polyline(from, to)), label)})
		part.KeepOut = append(part.KeepOut, geom.Span(from, to).Grow(4).Union(label.Bounds()))
	}
	if s.Input.Rate.Given() {
		text := scene.Small.Clip("rate "+s.Input.Rate.Text+given(", correct ", s.Input.Correct, ""), stageWidth-3*arrange.Grid)
		stub(geom.Pt(2*arrange.Grid, -stageInlet), geom.Pt(2*arrange.Grid, 0), scene.Small.Text(text, geom.Pt(3*arrange.Grid+2, -stageInlet+10), scene.Left, scene.Muted))
	}
	if r != nil && s.Feeds == "" {
		x := float64(stageWidth - 2*arrange.Grid)
		stub(geom.Pt(x, stageHeight+1), geom.Pt(x, stageHeight+stageInlet),
			scene.Small.Text(emissions(r, 1), geom.Pt(x-arrange.Grid-2, stageHeight+stageInlet/2), scene.Right, scene.Muted))
	}
	return part
}

func stageRule(y float64) scene.Shape {
	return scene.Stroked(geom.Polyline(geom.Pt(lineWidth, y), geom.Pt(stageWidth-lineWidth, y)), scene.Border, 1)
}

// stageContents lists a stage's parts beside its modes.
func stageContents(s *model.Stage) (shapes []scene.Shape) {
	const most, width = 5, stageWidth/2 - boxPadding
	var parts, modes []string
	for _, p := range s.Parts {
		parts = append(parts, p.Name)
	}
	for i, m := range s.Modes {
		modes = append(modes, cmp.Or(m.Name, "mode "+strconv.Itoa(i+1)))
	}
	for column, names := range [][]string{parts, modes} {
		at := geom.Pt(boxPadding+float64(column)*width, stageHeader+15)
		shapes = append(shapes, scene.Tiny.Text(say.Counted(len(names), [...]string{"part", "mode"}[column]), at, scene.Left, scene.Muted))
		if len(names) > most {
			names = append(names[:most-1], "…")
		}
		for i, name := range names {
			shapes = append(shapes, scene.Small.Text(scene.Small.Clip(name, width-arrange.Grid), at.Add(geom.Pt(0, 17*float64(i+1))), scene.Left, scene.Ink))
		}
	}
	return shapes
}

// stageFlows splits one band into the four outcomes, each as thick as its share.
// Emissions end in a point, and omissions at a bar.
func stageFlows(o analysis.Outcomes) (shapes []scene.Shape) {
	const band, thinnest, end, top = 18.0, 1.2, 58.0, stageHeader + 5.0
	shares := o.List()
	names := say.Outcomes()
	from := top + 2*stageRow - band/2 - 2*thinnest
	for i, paint := range outcomePaints {
		y := top + (float64(i)+0.5)*stageRow
		ink := scene.Muted
		if *shares[i] > 0 {
			thickness := thinnest + band**shares[i]
			shapes = append(shapes, scene.Shape{Path: ribbon(geom.Pt(lineWidth/2, from), geom.Pt(end, y-thickness/2), thickness), Fill: paint})
			half := max(thickness/2, 4)
			tip := geom.Polygon(geom.Pt(end-0.5, y-half), geom.Pt(end+7, y), geom.Pt(end-0.5, y+half))
			if i >= 2 {
				tip = geom.Box(geom.XYWH(end-0.5, y-half-1, 2.5, 2*half+2), 0)
			}
			shapes = append(shapes, scene.Shape{Path: tip, Fill: paint})
			from += thickness
			ink = scene.Ink
		}
		shapes = append(shapes, scene.Small.Text(names[i], geom.Pt(end+14, y), scene.Left, ink),
			scene.Small.Text(say.Percent(*shares[i]), geom.Pt(stageWidth-boxPadding, y), scene.Right, ink))
	}
	const footer = top + 4*stageRow + 4
	bold := scene.Font{Size: scene.Small.Size, Bold: true}
	y := (footer + stageHeight) / 2
	return append(shapes, stageRule(footer), bold.Text(names[4], geom.Pt(boxPadding, y), scene.Left, scene.Ink),
		bold.Text(say.Percent(*shares[4]), geom.Pt(stageWidth-boxPadding, y), scene.Right, scene.Ink))
}

// ribbon is a band whose upper edge curves from one point to another.
func ribbon(from, to geom.Point, thickness float64) (path geom.Path) {
	down := geom.Pt(0, thickness)
	bend := geom.Pt((to.X-from.X)/2, 0)
	path.MoveTo(from)
	path.CubicTo(from.Add(bend), to.Sub(bend), to)
	path.LineTo(to.Add(down))
	path.CubicTo(to.Add(down).Sub(bend), from.Add(down).Add(bend), from.Add(down))
	path.Close()
	return path
}
