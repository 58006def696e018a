package raster

import (
	"image"
	"math"

	"mama/render/geom"
	"mama/render/scene"
)

// stroke draws a polyline piece by piece, with round ends and joins. Colours
// are opaque, so pieces may overlap. A line thinner than a pixel is drawn paler.
func (p *painter) stroke(line []geom.Point, width float64, dash scene.Dash) {
	strength := min(1, 0.25+0.75*width)
	radius := max(1, width) / 2
	period := dash.On + dash.Off
	switch {
	case period > 0 && period < smallestDash/3:
		period = 0
		strength *= 0.7
	case period > 0 && period < smallestDash: // longer dashes still tell one kind of line from another
		dash.On = dash.On * smallestDash / period
		period = smallestDash
	}
	region := p.clip.Grow(radius + 1)
	travelled := 0.0
	for i := 1; i < len(line); i++ {
		a := line[i-1]
		b := line[i]
		length := a.Distance(b)
		from, to := visible(a, b, region)
		at := func(distance float64) geom.Point { return a.Add(b.Sub(a).Mul(distance / length)) }
		switch {
		case from >= to || length == 0:
		case period == 0:
			p.piece(at(from*length), at(to*length), radius, strength)
		default:
			for d := from*length - math.Mod(travelled+from*length, period); d < to*length; d += period {
				if d+dash.On > 0 {
					p.piece(at(max(0, d)), at(min(length, d+dash.On)), radius, strength)
				}
			}
		}
		travelled += length
	}
}

// visible returns the shares of the way from a to b between which the segment
// is in a region (Liang and Barsky's clipping).
func visible(a, b geom.Point, region geom.Rect) (from, to float64) {
	if region.Contains(a) && region.Contains(b) {
		return 0, 1
	}
	from = 0
	to = 1
	for _, axis := range [...][4]float64{{a.X, b.X, region.Min.X, region.Max.X}, {a.Y, b.Y, region.Min.Y, region.Max.Y}} {
		start := axis[0]
		step := axis[1] - axis[0]
		low := axis[2]
		high := axis[3]
		if step == 0 {
			if start < low || start > high {
				return 0, 0
			}
			continue
		}
		enter := (low - start) / step
		leave := (high - start) / step
		from = max(from, min(enter, leave))
		to = min(to, max(enter, leave))
	}
	return from, to
}

func (p *painter) piece(a, b geom.Point, radius, strength float64) {
	if a.X != b.X && a.Y != b.Y {
		p.capsule(a, b, radius, strength)
		return
	}
	body := geom.Span(a, b)
	ends := radius
	if radius > 1 {
		ends = 0
		p.capsule(a, a, radius, strength)
		p.capsule(b, b, radius, strength)
	}
	margin := geom.Pt(ends, radius)
	if a.X == b.X {
		margin = geom.Pt(radius, ends)
	}
	p.rectangle(geom.Rect{Min: body.Min.Sub(margin), Max: body.Max.Add(margin)}, strength)
}

// band is a run of pixels that a range covers equally.
type band struct {
	from, to int
	share    float64
}

func bands(low, high float64) (all [3]band, n int) {
	first := math.Ceil(low)
	last := math.Floor(high)
	if first > last {
		all[0] = band{int(last), int(first), high - low}
		return all, 1
	}
	for _, b := range [...]band{{int(first) - 1, int(first), first - low}, {int(first), int(last), 1}, {int(last), int(last) + 1, high - last}} {
		if b.share > 0 && b.from < b.to {
			all[n] = b
			n++
		}
	}
	return all, n
}

func (p *painter) rectangle(r geom.Rect, strength float64) {
	columns, across := bands(r.Min.X, r.Max.X)
	rows, down := bands(r.Min.Y, r.Max.Y)
	for _, row := range rows[:down] {
		for _, column := range columns[:across] {
			p.block(image.Rectangle{image.Pt(column.from, row.from), image.Pt(column.to, row.to)}, coverage(row.share*column.share*strength))
		}
	}
}

// capsule covers each pixel by its distance from the segment ab.
func (p *painter) capsule(a, b geom.Point, radius, strength float64) {
	reach := radius + 0.5
	area := pixelsOf(geom.Span(a, b).Grow(radius)).Intersect(p.dst.Rect)
	d := b.Sub(a)
	c := packed(p.color)
	inverse := 1 / (d.X*d.X + d.Y*d.Y + 1e-12)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		vy := float64(y) + 0.5 - a.Y
		left := area.Min.X
		right := area.Max.X
		if right-left > 8 && math.Abs(d.Y) > 1 {
			middle := a.X + vy*d.X/d.Y
			spread := reach / math.Sqrt(inverse) / math.Abs(d.Y)
			left = max(left, int(middle-spread))
			right = min(right, int(middle+spread)+1)
		}
		for x := left; x < right; x++ {
			vx := float64(x) + 0.5 - a.X
			t := (vx*d.X + vy*d.Y) * inverse
			if t < 0 {
				t = 0
			} else if t > 1 {
				t = 1
			}
			dx := vx - t*d.X
			dy := vy - t*d.Y
			if squared := dx*dx + dy*dy; squared < reach*reach {
				blend(p.dst.Pix[p.dst.PixOffset(x, y):], c, coverage(min(1, reach-math.Sqrt(squared))*strength))
			}
		}
	}
}
