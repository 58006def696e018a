package style

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

// Tabs is a strip of tabs that is apart from what they show, so that it can share a row with other controls.
type Tabs struct {
	Strip     *fyne.Container
	OnChanged func(index int)
	current   int
	labels    []*Text
	marks     []*Fill
}

// Tabs makes a strip with the first tab chosen.
func (t *Tips) Tabs(titles ...string) *Tabs {
	tabs := &Tabs{Strip: container.New(layout.NewCustomPaddedHBoxLayout(0))}
	for i, title := range titles {
		label := Note(title)
		mark := NewFill("")
		tabs.labels = append(tabs.labels, label)
		tabs.marks = append(tabs.marks, mark)
		face := container.New(layout.NewCustomPaddedVBoxLayout(0), Inset(4, 0, label), Inset(Gap, 0, Sized(0, 2, mark)))
		tabs.Strip.Add(t.Link(face, "", func() { tabs.Select(i) }))
	}
	tabs.restyle()
	return tabs
}

// Current returns the index of the chosen tab.
func (t *Tabs) Current() int { return t.current }

// Select chooses a tab.
func (t *Tabs) Select(index int) {
	if index == t.current {
		return
	}
	t.current = index
	t.restyle()
	if t.OnChanged != nil {
		t.OnChanged(index)
	}
}

// SetTitle changes what a tab says.
func (t *Tabs) SetTitle(index int, title string) {
	if t.labels[index].String() != title {
		t.labels[index].Set(title)
		t.Strip.Refresh()
	}
}

// SetShown shows or hides one tab.
func (t *Tabs) SetShown(index int, shown bool) {
	if tab := t.Strip.Objects[index]; tab.Visible() != shown {
		SetShown(shown, tab)
		t.Strip.Refresh()
	}
}

func (t *Tabs) restyle() {
	for i, label := range t.labels {
		color := Muted
		mark := fyne.ThemeColorName("")
		if i == t.current {
			color = Ink
			mark = Accent
		}
		label.Restyle(label.String(), color)
		t.marks[i].Color = mark
		t.marks[i].Refresh()
	}
}
