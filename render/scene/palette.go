package scene

import (
	"fmt"
	"image/color"
)

// Role is what a colour means. A [Palette] says what it looks like.
type Role uint8

// The roles. Each stands for the [Palette] field of the same name.
const (
	None Role = iota
	Background
	Panel
	Surface
	Border
	Line
	Ink
	Muted
	Accent
	Management
	Good
	Bad
	Caution
	// Series1 and the five roles after it tell the lines of a chart apart.
	Series1
)

// Zone is the role of the regions that zones make.
const Zone = Series1 + 5

// Series returns the role of a chart's i-th line, from 0. They repeat after six.
func Series(i int) Role { return Series1 + Role(i%len(Palette{}.Series)) }

// Paint is a role's colour, faded towards the background by a share from 0 to 1.
type Paint struct {
	Role Role
	Fade float64
}

// Palette gives each meaning a colour. No meaning rests on colour alone.
type Palette struct {
	Background color.RGBA // the canvas or the page
	Panel      color.RGBA // a box that holds others
	Surface    color.RGBA // a box
	Border     color.RGBA // rules, and the edge of a panel
	Line       color.RGBA // connectors, and the edge of a box
	Ink        color.RGBA // text
	Muted      color.RGBA // lesser text
	Accent     color.RGBA // what is selected or can be chosen
	Management color.RGBA // news: agents, managers, notifications, minpaths and who knows
	Good       color.RGBA // what serves requests
	Bad        color.RGBA // what is down, unserved or wrong
	Caution    color.RGBA // weak points, and warnings of them
	Series     [6]color.RGBA
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// Light is the palette for paper and light windows.
func Light() Palette {
	return Palette{
		Background: rgb(0xffffff), Panel: rgb(0xf4f6f9), Surface: rgb(0xffffff), Border: rgb(0xccd3de),
		Line: rgb(0x66738a), Ink: rgb(0x1a2233), Muted: rgb(0x5f6b80),
		Accent: rgb(0x1f6feb), Management: rgb(0x7552cc), Good: rgb(0x00838f), Bad: rgb(0xcf3a1e), Caution: rgb(0xc77c00),
		Series: [...]color.RGBA{rgb(0x1f6feb), rgb(0xd98500), rgb(0x00917c), rgb(0xc2559b), rgb(0x7552cc), rgb(0x4aa8d8)},
	}
}

// Dark is the palette for dark windows.
func Dark() Palette {
	return Palette{
		Background: rgb(0x14171d), Panel: rgb(0x1d222b), Surface: rgb(0x29303c), Border: rgb(0x3a4352),
		Line: rgb(0x8f9bb0), Ink: rgb(0xe8ecf3), Muted: rgb(0xa0abbe),
		Accent: rgb(0x5c9dff), Management: rgb(0xb197fc), Good: rgb(0x35cfd6), Bad: rgb(0xff7a5c), Caution: rgb(0xf2b63c),
		Series: [...]color.RGBA{rgb(0x5c9dff), rgb(0xf2b63c), rgb(0x35c9ab), rgb(0xe88cc4), rgb(0xb197fc), rgb(0x9ad8f5)},
	}
}

// Color returns the opaque colour of a paint.
func Color(p *Palette, paint Paint) color.RGBA {
	c := p.of(paint.Role)
	if paint.Fade == 0 {
		return c
	}
	mix := func(from, to uint8) uint8 { return uint8(float64(from) + (float64(to)-float64(from))*paint.Fade + 0.5) }
	return color.RGBA{mix(c.R, p.Background.R), mix(c.G, p.Background.G), mix(c.B, p.Background.B), 255}
}

func (p *Palette) of(role Role) color.RGBA {
	if role >= Series1 {
		return p.Series[role-Series1]
	}
	return [...]color.RGBA{
		Background: p.Background, Panel: p.Panel, Surface: p.Surface, Border: p.Border, Line: p.Line, Ink: p.Ink,
		Muted: p.Muted, Accent: p.Accent, Management: p.Management, Good: p.Good, Bad: p.Bad, Caution: p.Caution,
	}[role]
}

// Hex writes the colour of a paint as #rrggbb.
func Hex(p *Palette, paint Paint) string {
	c := Color(p, paint)
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}
