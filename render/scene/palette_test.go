package scene

import (
	"image/color"
	"math"
	"testing"
)

// contrast is the ratio of relative luminances that WCAG 2 defines.
func contrast(a, b color.RGBA) float64 {
	linear := func(v uint8) float64 {
		if v <= 10 {
			return float64(v) / 255 / 12.92
		}
		return math.Pow((float64(v)/255+0.055)/1.055, 2.4)
	}
	light := func(c color.RGBA) float64 { return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B) + 0.05 }
	return max(light(a)/light(b), light(b)/light(a))
}

func TestTextAndLinesStandOut(t *testing.T) {
	least := map[Role]float64{Ink: 7, Muted: 4.5, Line: 3, Accent: 3, Management: 3, Good: 3, Bad: 3, Caution: 3}
	for _, p := range []Palette{Light(), Dark()} {
		for role, want := range least {
			for _, ground := range []color.RGBA{p.Background, p.Panel, p.Surface} {
				if got := contrast(p.of(role), ground); got < want {
					t.Errorf("role %d on %v has a contrast of %.2f, below %g", role, ground, got, want)
				}
			}
		}
	}
}
