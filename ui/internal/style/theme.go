// Package style is the window's theme and its small shared widgets.
package style

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mama/render/scene"
)

// Appearance is the choice between light and dark.
type Appearance string

// The appearances. Any other follows the system.
const (
	System Appearance = "system"
	Light  Appearance = "light"
	Dark   Appearance = "dark"
)

// The colours that mama adds to Fyne's, or names for what they mean here.
const (
	Ink     = theme.ColorNameForeground
	Muted   = fyne.ThemeColorName("muted")
	Stale   = theme.ColorNameDisabled
	Paper   = fyne.ThemeColorName("paper")
	Border  = theme.ColorNameSeparator
	Accent  = theme.ColorNamePrimary
	Good    = theme.ColorNameSuccess
	Bad     = theme.ColorNameError
	Caution = theme.ColorNameWarning
)

// Theme takes its colours from the diagrams' palette, so the two cannot clash.
type Theme struct{ Appearance Appearance }

func (t Theme) variant(system fyne.ThemeVariant) fyne.ThemeVariant {
	switch t.Appearance {
	case Light:
		return theme.VariantLight
	case Dark:
		return theme.VariantDark
	}
	return system
}

func paletteOf(variant fyne.ThemeVariant) scene.Palette {
	if variant == theme.VariantDark {
		return scene.Dark()
	}
	return scene.Light()
}

// Palette returns the diagram colours that go with the current theme.
func Palette() scene.Palette {
	settings := fyne.CurrentApp().Settings()
	t, _ := settings.Theme().(Theme)
	return paletteOf(t.variant(settings.ThemeVariant()))
}

func faint(c color.RGBA, alpha uint8) color.Color { return color.NRGBA{c.R, c.G, c.B, alpha} }

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	variant = t.variant(variant)
	p := paletteOf(variant)
	switch name {
	case theme.ColorNameBackground, theme.ColorNameHeaderBackground, theme.ColorNameDisabledButton, theme.ColorNameOverlayBackground:
		return p.Panel
	case Paper, theme.ColorNameForegroundOnPrimary, theme.ColorNameForegroundOnError:
		return p.Background
	case theme.ColorNameButton, theme.ColorNameInputBackground, theme.ColorNameMenuBackground:
		return p.Surface
	case Ink:
		// Fyne's menus take a shortcut's alpha from the low byte of 95% of this one, which for 0xffff is almost clear.
		return color.RGBA64{uint16(p.Ink.R) * 0x101, uint16(p.Ink.G) * 0x101, uint16(p.Ink.B) * 0x101, 0xff76}
	case Muted:
		return p.Muted
	case theme.ColorNamePlaceHolder, theme.ColorNameDisabled:
		return faint(p.Muted, 0xa0)
	case Border, theme.ColorNameInputBorder:
		return p.Border
	case Accent, theme.ColorNameHyperlink:
		return p.Accent
	case theme.ColorNameSelection, theme.ColorNameFocus:
		return faint(p.Accent, 0x38)
	case theme.ColorNameHover:
		return faint(p.Line, 0x24)
	case theme.ColorNameScrollBar:
		return faint(p.Line, 0x90)
	case theme.ColorNameShadow:
		return color.NRGBA{A: map[fyne.ThemeVariant]uint8{theme.VariantLight: 0x24, theme.VariantDark: 0x50}[variant]}
	case Good:
		return p.Good
	case Bad:
		return p.Bad
	case Caution:
		return p.Caution
	}
	return theme.DefaultTheme().Color(name, variant)
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameCaptionText: 11, theme.SizeNameText: 13, theme.SizeNameSubHeadingText: 16, theme.SizeNameHeadingText: 26,
	theme.SizeNamePadding: 3, theme.SizeNameInnerPadding: 6, theme.SizeNameLineSpacing: 0, theme.SizeNameInlineIcon: 18,
	theme.SizeNameInputRadius: 4, theme.SizeNameSelectionRadius: 4, theme.SizeNameScrollBar: 10,
}

// Size implements fyne.Theme.
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return theme.DefaultTheme().Size(name)
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }
