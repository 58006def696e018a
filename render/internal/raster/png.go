package raster

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"mama/render/geom"
	"mama/render/scene"
)

// The largest image that is written, which common viewers still open.
const (
	maxSide   = 32_000
	maxPixels = 160_000_000
)

// WritePNG paints the part of a scene that lies in its bounds, at scale pixels
// to a unit, or at as many as the limits on size allow.
//
// Package png needs the whole image in memory and cannot record a resolution,
// so this writes the chunks itself, painting a band at a time.
func WritePNG(out io.Writer, s *scene.Scene, scale float64, palette *scene.Palette, marks scene.Marks) error {
	const bandPixels, unitsPerMetre = 1 << 21, 96 / 0.0254
	b := s.Bounds
	scale = min(scale, maxSide/max(b.W(), b.H()), math.Sqrt(maxPixels/(b.W()*b.H())))
	width := max(1, int(b.W()*scale))
	height := max(1, int(b.H()*scale))
	rows := min(height, bandPixels/width)
	band := image.NewRGBA(image.Rect(0, 0, width, rows))
	encoder := newRowEncoder(width)
	for top := 0; top < height; top += rows {
		band.Rect.Min.Y = top
		band.Rect.Max.Y = min(height, top+rows)
		Clear(band, palette.Background)
		Paint(band, s, geom.Transform{Scale: scale, Offset: b.Min.Mul(-scale)}, palette, marks)
		for y := range band.Rect.Dy() {
			encoder.add(band.Pix[y*band.Stride:][:band.Stride])
		}
	}
	const depth, truecolor, inMetres = 8, 2, 1
	perMetre := int(math.Round(scale * unitsPerMetre))
	_, err := out.Write(slices.Concat([]byte("\x89PNG\r\n\x1a\n"),
		chunk("IHDR", append(longs(width, height), depth, truecolor, 0, 0, 0)),
		chunk("pHYs", append(longs(perMetre, perMetre), inMetres)),
		chunk("IDAT", encoder.finish()),
		chunk("IEND", nil)))
	return err
}

func longs(values ...int) (data []byte) {
	for _, v := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(v))
	}
	return data
}

func chunk(kind string, data []byte) []byte {
	body := append([]byte(kind), data...)
	return slices.Concat(longs(len(data)), body, longs(int(crc32.ChecksumIEEE(body))))
}

// rowEncoder compresses rows of pixels unfiltered, which suits flat colours and repeated glyphs.
type rowEncoder struct {
	packed bytes.Buffer
	zlib   *zlib.Writer
	row    []byte // the filter's number, 0, and then red, green and blue
}

func newRowEncoder(width int) *rowEncoder {
	e := &rowEncoder{row: make([]byte, 1+3*width)}
	// This package packs a report about twice as fast as the standard one at this level, into a quarter more bytes.
	const level = 5
	e.zlib, _ = zlib.NewWriterLevel(&e.packed, level) // only a bad level fails
	return e
}

func (e *rowEncoder) add(rgba []byte) {
	for from, to := 0, 1; from < len(rgba); from, to = from+4, to+3 {
		*(*[3]byte)(e.row[to:]) = [3]byte(rgba[from:])
	}
	_, _ = e.zlib.Write(e.row) // writing to memory cannot fail
}

func (e *rowEncoder) finish() []byte {
	_ = e.zlib.Close()
	return e.packed.Bytes()
}
