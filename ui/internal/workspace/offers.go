package workspace

import (
	"fmt"
	"slices"

	"mama/model"
	"mama/model/edit"
)

// Offer is a word about the last edit, perhaps with the step that usually comes next.
type Offer struct {
	Text string
	// Action labels Accept. Both are left out when there is nothing to do.
	Action string
	Accept func()
	// holds reports whether the offer still makes sense.
	holds func() bool
}

// SetOffer replaces the offer. Nil takes it away.
func (w *Workspace) SetOffer(offer *Offer) {
	if w.Offer != offer {
		w.Offer = offer
		w.Announce(Offered)
	}
}

// Connect draws a line, and offers to mend a watch that is backwards or incomplete.
func (w *Workspace) Connect(link edit.Link) {
	reversed := link
	reversed.From = link.To
	reversed.To = link.From
	if link.Type != model.Notify && link.To.Kind == model.KindProcessor && edit.CanConnect(w.Model(), reversed) == nil {
		w.SetOffer(&Offer{
			Text:   fmt.Sprintf("%s is a processor, which can only be watched. A connector points the way that news travels.", link.To.Name),
			Action: fmt.Sprintf("Let %s watch it", link.From.Name),
			Accept: func() { w.Connect(reversed) },
			holds:  func() bool { return w.canConnect(reversed) },
		})
		return
	}
	if w.Edit("Connect", func(m *model.Model) ([]model.Ref, error) { return One(edit.Connect(m, link)) }) {
		w.reviewSelectedLine(link.From, link.To)
	}
}

// Reattach leads a line between other ends, with the offers of [Workspace.Connect].
func (w *Workspace) Reattach(line, from, to model.Ref) {
	if w.Edit("Reattach", func(m *model.Model) ([]model.Ref, error) {
		return One(edit.Reattach(m, w.Architecture, line, from, to))
	}) {
		w.reviewSelectedLine(from, to)
	}
}

func (w *Workspace) canConnect(link edit.Link) bool {
	m := w.Model()
	return link.Architecture == w.Architecture && m.Has(w.Architecture, link.From) && m.Has(w.Architecture, link.To) && edit.CanConnect(m, link) == nil
}

func (w *Workspace) connector(name string) *model.Connector {
	if a := w.Model().Architecture(w.Architecture); a != nil {
		return model.Find(a.Connectors, name)
	}
	return nil
}

func (w *Workspace) reviewSelectedLine(from, to model.Ref) {
	if len(w.Selection) != 1 || w.Selection[0].Kind != model.KindConnector {
		return
	}
	line := w.Selection[0]
	c := w.connector(line.Name)
	asDrawn := func() bool {
		now := w.connector(line.Name)
		return now != nil && now.From == c.From && now.To == c.To && now.Type == c.Type
	}
	if w.Model().LooksBackwards(w.Architecture, *c) {
		w.SetOffer(&Offer{
			Text:   fmt.Sprintf("That has %s watch %s. A connector points the way that news travels: from the watched part to its watcher.", c.To, c.From),
			Action: "Reverse it",
			Accept: func() { w.Reattach(line, to, from) },
			holds:  asDrawn,
		})
		return
	}
	host, unwatched := w.unwatchedHost(c, from, to)
	if !unwatched {
		w.SetOffer(nil)
		return
	}
	link := edit.Link{Architecture: w.Architecture, Type: model.AliveWatch, From: host, To: to}
	w.SetOffer(&Offer{
		Text:   fmt.Sprintf("If %s fails, this watch tells %s nothing: the processor needs a watch of its own.", host.Name, c.To),
		Action: "Watch it too",
		Accept: func() { w.Connect(link) },
		holds:  func() bool { return asDrawn() && w.canConnect(link) },
	})
}

// unwatchedHost returns the processor of a task that is watched from elsewhere, unless the watcher watches that too.
func (w *Workspace) unwatchedHost(c *model.Connector, from, to model.Ref) (model.Ref, bool) {
	m := w.Model()
	host, hosted := m.HostOf(w.Architecture, from)
	ref := model.Ref{Kind: model.KindProcessor, Name: host}
	watcherHost, _ := m.HostOf(w.Architecture, to)
	elsewhere := host != watcherHost || !c.Local && m.Replicas(w.Architecture, ref).Given()
	watched := slices.ContainsFunc(m.Architecture(w.Architecture).Connectors, func(other model.Connector) bool {
		return other.From == host && other.To == c.To
	})
	return ref, c.Type != model.Notify && hosted && elsewhere && !watched
}

// explainFirstArchitecture says why the figures fall when a model that had perfect knowledge gets an unwired architecture.
func (w *Workspace) explainFirstArchitecture() {
	unwired := func() bool {
		a := w.Model().Architecture(w.Architecture)
		return a != nil && len(a.Connectors) == 0
	}
	if unwired() {
		w.SetOffer(&Offer{holds: unwired, Text: "The model now has an architecture, " + w.Architecture + ". Until now every task knew everything. " +
			"From here on a caller learns of failures only through connectors, so the figures fall until you have drawn them."})
	}
}
