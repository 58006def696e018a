package raster

import (
	"encoding/binary"
	"image"
	"image/color"
)

// opaque is full coverage. Coverage runs from 0 to it.
const opaque = 256

func coverage(share float64) uint32 { return uint32(max(0, min(1, share))*opaque + 0.5) }

func packed(c color.RGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24
}

// blend mixes a packed colour into the first pixel of pix, two channels at a time.
func blend(pix []byte, c, cover uint32) {
	const lanes = 0x00ff00ff
	old := binary.LittleEndian.Uint32(pix)
	keep := opaque - cover
	even := ((c&lanes)*cover + (old&lanes)*keep) >> 8 & lanes
	odd := ((c>>8&lanes)*cover + (old>>8&lanes)*keep) &^ lanes
	binary.LittleEndian.PutUint32(pix, even|odd)
}

// block covers a rectangle of pixels evenly.
func (p *painter) block(r image.Rectangle, cover uint32) {
	r = r.Intersect(p.dst.Rect)
	if cover == 0 || r.Empty() {
		return
	}
	c := packed(p.color)
	pix := p.dst.Pix
	stride := p.dst.Stride
	start := p.dst.PixOffset(r.Min.X, r.Min.Y)
	length := 4 * r.Dx()
	end := start + r.Dy()*stride
	if cover < opaque || length <= 32 {
		for ; start < end; start += stride {
			for i := start; i < start+length; i += 4 {
				blend(pix[i:i+4], c, cover)
			}
		}
		return
	}
	first := pix[start : start+length]
	binary.LittleEndian.PutUint32(first, c)
	for done := 4; done < length; done *= 2 {
		copy(first[done:], first[:done])
	}
	for start += stride; start < end; start += stride {
		copy(pix[start:], first)
	}
}

// stencil paints through a mask whose origin is put at a pixel.
func (p *painter) stencil(mask *image.Alpha, at image.Point) {
	r := mask.Rect.Add(at).Intersect(p.dst.Rect)
	c := packed(p.color)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := p.dst.Pix[p.dst.PixOffset(r.Min.X, y):]
		for i, alpha := range mask.Pix[mask.PixOffset(r.Min.X-at.X, y-at.Y):][:r.Dx()] {
			if alpha != 0 {
				blend(row[4*i:], c, uint32(alpha)+uint32(alpha>>7))
			}
		}
	}
}
