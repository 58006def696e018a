package diagram

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"mama/analysis"
	"mama/model"
	"mama/render/arrange"
	"mama/render/export"
	"mama/render/geom"
	"mama/render/internal/dot"
	"mama/render/legend"
	"mama/render/say"
	"mama/render/scene"
)

const (
	machinePadding = 14
	machineHeader  = 30
	widestGuard    = 220
	// machineRow is the width at which machines go on to another row.
	machineRow = 780
)

var transitionPen = scene.Pen{Role: scene.Line, Width: lineWidth, Head: scene.SolidHead}

// StageStates draws the state machine of each part of a stage, with its rates
// and guards. With a result, which may be nil, each state has its probability.
func StageStates(ctx context.Context, m *model.Model, pipeline, stage string, result *analysis.PipelineResult) (*Diagram, error) {
	p, err := findPipeline(m, pipeline)
	if err != nil {
		return nil, err
	}
	s := model.Find(p.Stages, stage)
	if s == nil {
		return nil, fmt.Errorf("the pipeline %s has no stage %q", p.Name, stage)
	}
	solved := cmp.Or(stageOf(result, stage), new(analysis.StageResult))
	var machines []*scene.Scene
	for _, part := range s.Parts {
		machine, err := stateMachine(ctx, part, solved.Parts[part.Name])
		if err != nil {
			return nil, err
		}
		machines = append(machines, machine)
	}
	d := &Diagram{Picture: export.Picture{Scene: new(scene.Scene), Title: "States of " + stage, Legend: legend.Of()}}
	if len(machines) == 0 {
		d.Message = stage + " has no parts, so it is always in one state."
		d.Draw(scene.Body.Text(d.Message, geom.Point{}, scene.Left, scene.Muted))
		return d, nil
	}
	panels(d.Scene, s.Parts, machines)
	d.Legend = legend.Of([]legend.Key{legend.Shape(stateOutline(geom.XYWH(0, 1, 22, 12), true), "first state"), legend.Pen(transitionPen, "transition (rate, and guard)")})
	return d, nil
}

// panels frames each machine under its part's name, in rows of one width.
func panels(s *scene.Scene, parts []model.StagePart, machines []*scene.Scene) {
	type row struct {
		first, end    int
		width, height float64
	}
	width := func(i int) float64 { return max(machines[i].Bounds.W(), 100) + 2*machinePadding + arrange.Grid }
	var rows []row
	widest := 0.0
	for i := range machines {
		if len(rows) == 0 || rows[len(rows)-1].width+width(i) > machineRow {
			rows = append(rows, row{first: i})
		}
		r := &rows[len(rows)-1]
		r.end = i + 1
		r.width += width(i)
		r.height = max(r.height, machines[i].Bounds.H())
		widest = max(widest, r.width)
	}
	at := geom.Point{}
	for _, r := range rows {
		for i := r.first; i < r.end; i++ {
			frame := geom.XYWH(at.X, at.Y, width(i)*widest/r.width-arrange.Grid, machineHeader+r.height+machinePadding)
			s.Draw(scene.Filled(geom.Box(frame, boxRadius), scene.Panel).Outlined(scene.Border, 1),
				scene.Name.Text(scene.Name.Clip(parts[i].Name, frame.W()-2*machinePadding), at.Add(geom.Pt(machinePadding, 18)), scene.Left, scene.Ink))
			middle := geom.Pt(frame.Center().X, at.Y+machineHeader+r.height/2)
			s.Nest(machines[i], middle.Sub(machines[i].Bounds.Size().Mul(0.5)), 1, scene.Marks{})
			at.X = frame.Max.X + arrange.Grid
		}
		at = geom.Pt(0, at.Y+machineHeader+r.height+machinePadding+arrange.Grid)
	}
}

func stateOutline(box geom.Rect, first bool) scene.Shape {
	if first {
		return plainBox(geom.Ellipse(box)).Outlined(scene.Ink, 2)
	}
	return plainBox(geom.Ellipse(box))
}

// arrowLabel is a transition's rate, over its guard.
type arrowLabel struct{ rate, guard []string }

func labelOf(t model.Transition) arrowLabel {
	return arrowLabel{scene.Small.Wrap(cmp.Or(t.Rate.Text, "?"), widestGuard), scene.Small.Wrap(given("when ", t.When, ""), widestGuard)}
}

const labelLeading = 13

func (l arrowLabel) size() geom.Point {
	size := geom.Pt(0, labelLeading*float64(len(l.rate)+len(l.guard))+4)
	for _, line := range slices.Concat(l.rate, l.guard) {
		size.X = max(size.X, scene.Small.Width(line)+8)
	}
	return size
}

func (l arrowLabel) draw(s *scene.Scene, centre geom.Point) {
	lines := slices.Concat(l.rate, l.guard)
	for i, line := range lines {
		ink := scene.Ink
		if i >= len(l.rate) {
			ink = scene.Muted
		}
		s.Draw(scene.Small.Text(line, centre.Add(geom.Pt(0, labelLeading*(float64(i)-float64(len(lines)-1)/2))), scene.Center, ink))
	}
}

func transitionsOf(p model.StagePart) []model.Transition {
	if !p.Repairable() {
		return p.Transitions
	}
	return append([]model.Transition{
		{From: "up", To: "down", Rate: model.Number{Text: "MTTF " + cmp.Or(p.MTTF.Text, "?")}},
		{From: "down", To: "up", Rate: model.Number{Text: "MTTR " + cmp.Or(p.MTTR.Text, "?")}},
	}, p.Transitions...)
}

func stateMachine(ctx context.Context, p model.StagePart, shares []analysis.TimeShare) (*scene.Scene, error) {
	states := p.States()
	graph := dot.Graph{LeftToRight: true, Curves: true, NodeGap: 18, RankGap: 24}
	captions := make([]caption, len(states))
	names := shorten(slices.Clone(states), widestName)
	for i, state := range states {
		captions[i] = caption{name: state, names: names, font: scene.Body}
		// The size leaves room for a probability, so that none moves a state.
		graph.Nodes = append(graph.Nodes, dot.Node{Size: geom.Pt(max(68, 1.25*captions[i].width()+16), 44), Round: true})
		if j := slices.IndexFunc(shares, func(share analysis.TimeShare) bool { return share.Name == state }); j >= 0 {
			captions[i].note = say.Percent(shares[j].Probability)
		}
	}
	var labels []arrowLabel
	for _, t := range transitionsOf(p) {
		if from, to := slices.Index(states, t.From), slices.Index(states, t.To); from >= 0 && to >= 0 {
			labels = append(labels, labelOf(t))
			graph.Edges = append(graph.Edges, dot.Edge{From: from, To: to, Label: labelOf(t).size()})
		}
	}
	s := new(scene.Scene)
	layout, err := dot.Lay(ctx, graph)
	if len(states) == 0 || errors.Is(err, dot.ErrTooLarge) {
		s.Draw(scene.Small.Text(say.Counted(len(states), "state")+", "+say.Counted(len(labels), "transition"), geom.Point{}, scene.Left, scene.Muted))
		return s, nil
	} else if err != nil {
		return nil, err
	}
	for i, curve := range layout.Edges {
		s.Draw(transitionPen.Arrow(curve.Path)...)
		labels[i].draw(s, curve.Label)
	}
	for i, box := range layout.Nodes {
		s.Draw(stateOutline(box, i == 0))
		s.Draw(captions[i].draw(box.Center(), scene.Center)...)
	}
	return s, nil
}
