package raster

import (
	"image"
	"math"
	"sync"

	ftraster "github.com/golang/freetype/raster"

	"mama/render/geom"
	"mama/render/internal/typeset"
	"mama/render/scene"
)

const (
	steps          = 4  // sizes and positions are rounded to a quarter of a pixel
	largestCached  = 96 // in pixels; larger text is filled like any path
	maxCachedMasks = 8192
)

type maskKey struct {
	glyph        *typeset.Glyph
	size, offset int32 // in steps
}

var masks struct {
	sync.Mutex
	of map[maskKey]*image.Alpha
}

func (p *painter) text(s *scene.Shape) {
	size := s.Text.Size * p.view.Scale
	if size < smallestText || !p.view.Rect(s.Text.Bounds()).Grow(size).Overlaps(p.clip) {
		return
	}
	p.color = scene.Color(p.palette, s.Fill)
	origin := p.view.Point(s.Text.Origin)
	for _, g := range s.Text.Line.Glyphs {
		at := origin.Add(g.At.Mul(size))
		switch {
		case len(g.Outline.Points) == 0:
		case size > largestCached:
			p.fill(g.Outline.Transformed(geom.Transform{Scale: size, Offset: at}))
		default:
			x := math.Floor(at.X)
			key := maskKey{g.Glyph, int32(size*steps + 0.5), int32((at.X - x) * steps)}
			p.stencil(p.mask(key), image.Pt(int(x), int(math.Round(at.Y))))
		}
	}
}

func (p *painter) mask(key maskKey) *image.Alpha {
	masks.Lock()
	defer masks.Unlock()
	if mask, ok := masks.of[key]; ok {
		return mask
	}
	if masks.of == nil || len(masks.of) >= maxCachedMasks {
		masks.of = map[maskKey]*image.Alpha{}
	}
	outline := key.glyph.Outline.Transformed(geom.Transform{Scale: float64(key.size) / steps, Offset: geom.Pt(float64(key.offset)/steps, 0)})
	mask := image.NewAlpha(pixelsOf(geom.Span(outline.Points...)))
	// Unhinted small text looks washed out unless its partly covered pixels are darkened.
	p.scan(outline, mask.Rect, ftraster.NewAlphaSrcPainter(mask))
	for i, alpha := range mask.Pix {
		mask.Pix[i] = alpha + uint8(int(alpha)*int(255-alpha)/640)
	}
	masks.of[key] = mask
	return mask
}
