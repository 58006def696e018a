package style

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
	"mama/model/parallel"
)

// Text is a label in one of the theme's sizes and colours. Its text is never markup.
type Text struct {
	widget.RichText
	segment widget.TextSegment
	whole   string // of which the segment may show only the start
	clipped bool
}

func newText(text string, size fyne.ThemeSizeName, color fyne.ThemeColorName, bold bool) *Text {
	t := &Text{whole: text, segment: widget.TextSegment{Text: text, Style: widget.RichTextStyle{
		Inline: true, SizeName: size, ColorName: color, TextStyle: fyne.TextStyle{Bold: bold},
	}}}
	t.Segments = []widget.RichTextSegment{&t.segment}
	t.Scroll = fyne.ScrollNone
	t.ExtendBaseWidget(t)
	return t
}

// Body is ordinary text.
func Body(text string) *Text { return newText(text, theme.SizeNameText, Ink, false) }

// Note is lesser text.
func Note(text string) *Text { return newText(text, theme.SizeNameText, Muted, false) }

// Small is for a footnote.
func Small(text string) *Text { return newText(text, theme.SizeNameCaptionText, Muted, false) }

// Caption is the small heading of a group of things.
func Caption(text string) *Text { return newText(text, theme.SizeNameCaptionText, Muted, true) }

// Title heads a panel.
func Title(text string) *Text { return newText(text, theme.SizeNameSubHeadingText, Ink, true) }

// Display is for a headline figure.
func Display(text string) *Text { return newText(text, theme.SizeNameHeadingText, Ink, true) }

// Wrapped makes the text a paragraph.
func (t *Text) Wrapped() *Text {
	t.Wrapping = fyne.TextWrapWord
	return t
}

// Clipped ends the text with an ellipsis where it does not fit.
func (t *Text) Clipped() *Text {
	t.clipped = true
	t.segment.Text = t.fitted(0)
	return t
}

// fitted gives what can be shown in a width, which is 0 before the first layout. Fyne's own
// truncation sets its font up afresh at every refresh, which takes most of a frame for a table.
func (t *Text) fitted(width float32) string {
	if !t.clipped {
		return t.whole
	}
	text := strings.ReplaceAll(t.whole, "\n", " ")
	style := t.segment.Style
	if width == 0 {
		return text
	}
	room := width - 2*theme.InnerPadding()
	runes := []rune(text)
	for len(runes) > 0 {
		needed := fyne.MeasureText(text, theme.Size(style.SizeName), style.TextStyle).Width
		if needed <= room+1 {
			break
		}
		runes = runes[:max(0, min(len(runes)-1, int(float32(len(runes))*room/needed)))]
		text = strings.TrimRight(string(runes), " ") + "…"
	}
	return text
}

// String returns the whole text, even if it is clipped.
func (t *Text) String() string { return t.whole }

// MinSize implements fyne.Widget.
func (t *Text) MinSize() fyne.Size {
	size := t.RichText.MinSize()
	if t.clipped {
		size.Width = 4 * theme.InnerPadding()
	}
	return size
}

// Resize implements fyne.Widget.
func (t *Text) Resize(size fyne.Size) {
	if size.Width != t.Size().Width {
		t.show(t.fitted(size.Width), t.segment.Style.ColorName)
	}
	t.RichText.Resize(size)
}

// Bold makes the text bold.
func (t *Text) Bold() *Text {
	t.segment.Style.TextStyle.Bold = true
	return t
}

// Trailing aligns the text to the right, as for figures.
func (t *Text) Trailing() *Text {
	t.segment.Style.Alignment = fyne.TextAlignTrailing
	return t
}

// Centred aligns the text to the middle.
func (t *Text) Centred() *Text {
	t.segment.Style.Alignment = fyne.TextAlignCenter
	return t
}

// Set changes the text.
func (t *Text) Set(text string) { t.Restyle(text, t.segment.Style.ColorName) }

// Restyle changes the text and its colour.
func (t *Text) Restyle(text string, color fyne.ThemeColorName) {
	shown := t.segment.Text
	if text != t.whole {
		t.whole = text
		shown = t.fitted(t.Size().Width)
	}
	t.show(shown, color)
}

func (t *Text) show(text string, color fyne.ThemeColorName) {
	if t.segment.Text != text || t.segment.Style.ColorName != color {
		t.segment.Text = text
		t.segment.Style.ColorName = color
		t.Refresh()
	}
}

// Trouble words why there is no result, or gives the fallback when there is no error.
func Trouble(err error, fallback string) string {
	switch problems, _ := errors.AsType[model.Problems](err); {
	case err == nil:
		return fallback
	case len(problems) > 0:
		return Located(problems[0])
	}
	return Sentence(parallel.Summary(err))
}

// Located words a problem for a place that does not show its part.
func Located(p model.Problem) string {
	if strings.Contains(p.Message, p.Subject.Name) {
		return Sentence(p.Message)
	}
	return Sentence(p.Subject.Name + ": " + p.Message)
}

// Sentence starts a message with a capital, and ends it with a full stop.
func Sentence(message string) string {
	first, _, _ := strings.Cut(message, " ")
	// A message may start with a name, whose case must stay.
	if sentenceOpeners[first] {
		message = strings.ToUpper(message[:1]) + message[1:]
	}
	if message != "" && !strings.ContainsAny(message[len(message)-1:], ".?!") {
		message += "."
	}
	return message
}

var sentenceOpeners = map[string]bool{
	"a": true, "an": true, "the": true, "no": true, "nothing": true, "only": true, "these": true, "this": true, "that": true,
	"there": true, "under": true, "unknown": true, "cannot": true, "messages": true, "failure": true,
}
