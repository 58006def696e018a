package answers

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"mama/analysis"
	"mama/render/say"
	"mama/ui/internal/look"
)

// headline is the expected reward, and the two figures that put it in its place. Each leads to its reasons.
type headline struct {
	view                  fyne.CanvasObject
	reward, share, failed *look.Text
	basis                 *look.Text
	basisLink             *look.Link
}

func newHeadline(s *Surroundings, tabs *look.Tabs) *headline {
	h := &headline{reward: look.Display(say.None).Clipped(), share: look.Title(say.None).Clipped(), failed: look.Title(say.None).Clipped(), basis: look.Small("").Clipped()}
	figure := func(title string, value *look.Text, tip string, action func()) fyne.CanvasObject {
		return s.Tips.Link(look.Lines(look.Caption(title).Clipped(), value), tip, action)
	}
	h.basisLink = s.Tips.Link(h.basis, "", func() { s.Inspector.ShowDetail("About the figures", look.Body(h.basisLink.Tip).Wrapped()) })
	h.view = look.Inset(look.Gap, 2, container.NewVBox(
		figure("EXPECTED REWARD", h.reward, "The sum over the configurations of probability times reward. Click to see them.", func() { tabs.Select(ConfigurationsTab) }),
		container.NewGridWithColumns(2,
			figure("OF PERFECT", h.share, "The share of the reward that perfect knowledge would earn. Click to compare.", func() { s.Compare() }),
			figure("FAILED", h.failed, "The probability that nobody is served. Click to see what causes it.", func() { s.CutSets("") })),
		h.basisLink))
	return h
}

func (h *headline) setStale() {
	for _, text := range []*look.Text{h.reward, h.share, h.failed} {
		text.Restyle(text.String(), look.Stale)
	}
}

func (h *headline) showBounds(r analysis.Reward) {
	h.reward.Restyle(perSecond(r.Expected), look.Stale)
	h.basis.Restyle("So far "+bounds(r), look.Muted)
}

func bounds(r analysis.Reward) string { return say.Bounds(r.Low, r.High) }

func (h *headline) show(r *analysis.Result) {
	if r == nil {
		for _, text := range []*look.Text{h.reward, h.share, h.failed} {
			text.Restyle(say.None, look.Stale)
		}
		h.basis.Set("")
		h.basisLink.Tip = "There are none yet: see Problems."
		return
	}
	h.reward.Restyle(perSecond(r.Reward.Expected), look.Ink)
	h.failed.Restyle(say.Percent(r.Failed), look.Ink)
	basis, about := fmt.Sprintf("Exact over %s", say.Counted(r.Parts, "part")), "The probabilities are exact, and every configuration was solved."
	if r.Parts == 0 {
		basis = "Nothing can fail"
	}
	switch r.Reward.Basis {
	case analysis.Bounded:
		basis, about = "Bounds "+bounds(r.Reward), "The probabilities are exact. The bounds hold whatever the unsolved configurations earn."
	case analysis.Sampled:
		basis, about = "95% interval "+bounds(r.Reward), "The reward was sampled, and the bounds are a 95% interval."
	}
	if r.Solver == analysis.Simulate {
		basis += ", refined"
	}
	color := look.Muted
	if len(r.Notes) > 0 {
		basis, color = basis+"; "+say.Counted(len(r.Notes), "note"), look.Caution
	}
	h.basis.Restyle(basis, color)
	h.basisLink.Tip = strings.Join(append([]string{about + " No bound covers the error of the queueing solver; Refine checks that by simulation."}, r.Notes...), "\n\n")
}

func (h *headline) showShare(r, perfect *analysis.Result) {
	share := say.None
	if perfect.Reward.Expected > 0 {
		share = say.Percent(r.Reward.Expected / perfect.Reward.Expected)
	}
	h.share.Restyle(share, look.Ink)
}
