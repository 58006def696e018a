package diagram

import (
	"cmp"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/scene"
)

var quorumMemberPen = scene.Pen{Role: scene.Management, Width: 2}

// addQuorum leaves out members that are no agent or manager. A quorum has no place in the index, since no connector ends there.
func (c *components) addQuorum(q model.Quorum) {
	x := component{ref: refOf(model.KindQuorum, q.Name), host: -1, names: c.names}
	size := 0
	for _, name := range q.Members {
		i, known := c.index[name]
		if known && (c.all[i].ref.Kind == model.KindAgent || c.all[i].ref.Kind == model.KindManager) && !slices.Contains(x.members, i) {
			x.members = append(x.members, i)
			size += max(1, c.all[i].replicas.count())
		}
	}
	x.needs = "no members"
	if size > 0 {
		x.needs = kOfN(cmp.Or(q.Need, model.Number{Text: model.Majority}), size)
	}
	c.quorums = append(c.quorums, len(c.all))
	c.all = append(c.all, x)
}

// quorumOutline is a hexagon.
func quorumOutline(box geom.Rect) scene.Shape {
	cut := min(boxPadding, box.H()/2.5)
	middle := box.Center().Y
	return scene.Filled(geom.Polygon(
		geom.Pt(box.Min.X+cut, box.Min.Y), geom.Pt(box.Max.X-cut, box.Min.Y), geom.Pt(box.Max.X, middle),
		geom.Pt(box.Max.X-cut, box.Max.Y), geom.Pt(box.Min.X+cut, box.Max.Y), geom.Pt(box.Min.X, middle),
	), scene.Management).Outlined(scene.Management, lineWidth).Tinted(0.92)
}

// memberLinks joins each quorum to its members, on a board whose parts are the components.
func (c *components) memberLinks(b *board.Board) []board.Link {
	var links []board.Link
	for i, q := range c.all {
		for _, member := range q.members {
			name := c.all[member].ref.Name
			l := board.Link{
				Ref: model.Ref{Kind: model.KindQuorumMember, Name: name, Owner: q.ref.Name}, Also: []model.Ref{q.ref},
				From: b.EndAt(member), To: b.EndAt(i), Pen: quorumMemberPen, Tip: name + " acts only while " + q.needs + " members of " + q.ref.Name + " run",
			}
			l.To.Sink = boxPadding
			links = append(links, l)
		}
	}
	return links
}

// quorumsOn lists the quorums that have all their members on one processor.
func (c *components) quorumsOn(host int) []model.Ref {
	var refs []model.Ref
	for _, i := range slices.Backward(c.quorums) {
		if q := c.all[i]; len(q.members) > 0 && !slices.ContainsFunc(q.members, func(i int) bool { return c.all[i].host != host }) {
			refs = append(refs, q.ref)
		}
	}
	return refs
}
