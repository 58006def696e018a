package look

import (
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mama/model"
)

// Text is a label in one of the theme's sizes and colours. Its text is never markup.
type Text struct {
	widget.RichText
	segment widget.TextSegment
}

func newText(text string, size fyne.ThemeSizeName, color fyne.ThemeColorName, bold bool) *Text {
	t := &Text{segment: widget.TextSegment{Text: text, Style: widget.RichTextStyle{
		Inline: true, SizeName: size, ColorName: color, TextStyle: fyne.TextStyle{Bold: bold},
	}}}
	t.Segments, t.Scroll = []widget.RichTextSegment{&t.segment}, fyne.ScrollNone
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
	t.Truncation = fyne.TextTruncateEllipsis
	t.segment.Text = strings.ReplaceAll(t.segment.Text, "\n", " ")
	return t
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
	if t.Truncation != fyne.TextTruncateOff {
		text = strings.ReplaceAll(text, "\n", " ")
	}
	if t.segment.Text != text || t.segment.Style.ColorName != color {
		t.segment.Text, t.segment.Style.ColorName = text, color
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
	return Sentence(err.Error())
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
