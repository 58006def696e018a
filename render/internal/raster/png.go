package raster

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"mama/render/internal/geom"
	"mama/render/internal/scene"
)

// The largest image that is written, which common viewers still open.
const (
	MaxSide   = 32_000
	MaxPixels = 50_000_000
)

// WritePNG paints the part of a scene that lies in its bounds, at scale pixels
// to a unit, or at as many as the limits on size allow.
func WritePNG(out io.Writer, s *scene.Scene, scale float64, palette *scene.Palette, marks scene.Marks) error {
	b := s.Bounds
	scale = min(scale, MaxSide/max(b.W(), b.H()), math.Sqrt(MaxPixels/(b.W()*b.H())))
	img := image.NewRGBA(image.Rect(0, 0, max(1, int(b.W()*scale)), max(1, int(b.H()*scale))))
	Clear(img, palette.Background)
	Paint(img, s, geom.Transform{Scale: scale, Offset: b.Min.Mul(-scale)}, palette, marks)
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		return err
	}
	const afterHeader = 33 // the signature and the IHDR chunk
	_, err := out.Write(slices.Insert(file.Bytes(), afterHeader, resolution(scale)...))
	return err
}

// resolution is the pHYs chunk, which makes a sharper image print at the same size.
func resolution(scale float64) []byte {
	const unitsPerMetre = 96 / 0.0254
	perMetre, be := uint32(math.Round(scale*unitsPerMetre)), binary.BigEndian
	data := append(be.AppendUint32(be.AppendUint32([]byte("pHYs"), perMetre), perMetre), 1)
	return be.AppendUint32(append(be.AppendUint32(nil, uint32(len(data)-4)), data...), crc32.ChecksumIEEE(data))
}
