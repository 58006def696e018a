package diagram

import (
	"cmp"
	"fmt"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/scene"
)

const (
	regionPadding = 14
	regionHeading = 30
	copiesHeight  = 14 // what an open stack takes above a processor
	mostBands     = 6
)

// zoning is the processors that lie in some zones, which have no others, or whose copies are spread over them.
type zoning struct {
	zones   []string
	spread  bool
	members []int // among the components
}

// zonings lists the largest first.
func (c *components) zonings() []zoning {
	var all []zoning
	index := map[string]int{}
	join := func(z zoning, member int) {
		key := fmt.Sprintf("%t %q", z.spread, z.zones)
		if _, known := index[key]; !known {
			index[key] = len(all)
			all = append(all, z)
		}
		if members := &all[index[key]].members; !slices.Contains(*members, member) {
			*members = append(*members, member)
		}
	}
	for i, x := range c.all {
		if x.ref.Kind != model.KindProcessor {
			continue
		}
		for _, zone := range x.zones {
			join(zoning{zones: []string{zone}}, i)
		}
		if len(x.spread) > 0 {
			join(zoning{zones: x.spread, spread: true}, i)
		}
	}
	var merged []zoning
	for _, z := range all {
		i := slices.IndexFunc(merged, func(other zoning) bool { return !z.spread && !other.spread && slices.Equal(z.members, other.members) })
		if i < 0 {
			merged = append(merged, z)
		} else {
			merged[i].zones = append(merged[i].zones, z.zones...)
		}
	}
	slices.SortStableFunc(merged, func(a, b zoning) int { return cmp.Compare(len(b.members), len(a.members)) })
	return merged
}

// bandsOf numbers, from 1, the largest zone of each processor, unless there are too many to give each a strip of the drawing.
func bandsOf(zonings []zoning, components int) []int {
	bands := make([]int, components)
	var outermost []zoning
	for _, z := range zonings {
		if !slices.ContainsFunc(z.members, func(i int) bool { return bands[i] != 0 }) {
			outermost = append(outermost, z)
			for _, i := range z.members {
				bands[i] = 1
			}
		}
	}
	clear(bands)
	if len(outermost) > mostBands || len(outermost) == 0 || len(outermost[0].members) == 1 {
		return bands
	}
	slices.SortStableFunc(outermost, func(a, b zoning) int { return cmp.Compare(a.zones[0], b.zones[0]) })
	for band, z := range outermost {
		for _, i := range z.members {
			bands[i] = band + 1
		}
	}
	return bands
}

// regions draws each zone round its processors, in as many pieces as it takes to leave all others out.
func (f *floorPlan) regions() []board.Region {
	// Smaller zones come first, and each widens what its members take up, so that larger ones go round it.
	extents := make([]geom.Rect, len(f.all))
	for i := range f.all {
		extents[i] = f.box(i)
	}
	var regions []board.Region
	for _, z := range slices.Backward(f.zonings) {
		var others geom.Index
		for i, x := range f.all {
			if x.ref.Kind == model.KindProcessor && !slices.Contains(z.members, i) {
				others.Add(f.box(i).Grow(regionPadding), i)
			}
		}
		for _, piece := range gather(z.members, f.box, &others) {
			var inside geom.Rect
			for _, i := range piece {
				inside = inside.Union(extents[i])
				if f.all[i].replicas.Given() {
					inside = inside.Union(f.box(i).Add(geom.Pt(0, -copiesHeight)))
				}
			}
			region := z.region(inside, f.names)
			regions = append(regions, region)
			for _, i := range piece {
				extents[i] = region.Area.Box
			}
		}
	}
	slices.Reverse(regions)
	return regions
}

// gather splits boxes into groups whose bounds touch none of the others.
func gather(members []int, box func(int) geom.Rect, others *geom.Index) [][]int {
	var pieces [][]int
	var bounds []geom.Rect
	for _, i := range members {
		piece := []int{i}
		extent := box(i)
		for k := 0; k < len(pieces); k++ {
			if both := extent.Union(bounds[k]); !others.Hits(both) {
				piece = append(piece, pieces[k]...)
				extent = both
				pieces = slices.Delete(pieces, k, k+1)
				bounds = slices.Delete(bounds, k, k+1)
				k--
			}
		}
		pieces = append(pieces, piece)
		bounds = append(bounds, extent)
	}
	return pieces
}

func regionOutline(box geom.Rect) scene.Shape {
	outline := scene.Filled(geom.Box(box, min(2*boxRadius, box.H()/4)), scene.Zone).Outlined(scene.Zone, 1).Tinted(0.93)
	outline.Stroke.Fade = 0.45
	return outline
}

func zoneOutline(box geom.Rect) scene.Shape {
	return scene.Filled(geom.Box(box, 3), scene.Zone).Outlined(scene.Zone, 1).Tinted(0.75)
}

// zoneTag is a zone's name in a box at the origin.
func zoneTag(name string, names shortNames, height float64) scene.Element {
	text := caption{name: name, names: names, font: scene.Font{Size: scene.Small.Size, Bold: true}}
	box := geom.XYWH(0, 0, geom.RoundUp(text.width()+14, 2), height)
	tag := text.in(refOf(model.KindZone, name), box, zoneOutline(box))
	tag.Brief = text.brief(supporting, zoneOutline)
	return tag
}

func (z zoning) region(inside geom.Rect, names shortNames) board.Region {
	const tagHeight, gap, apart = 18, 6, 8
	box := inside.Grow(regionPadding)
	box.Min.Y = inside.Min.Y - regionHeading
	at := box.Min.Add(geom.Pt(regionPadding, 6))
	var region board.Region
	if z.spread {
		words := scene.Small.Text("spread over", at.Add(geom.Pt(0, tagHeight/2)), scene.Left, scene.Muted)
		region.Tags = append(region.Tags, scene.Element{
			Item: scene.Item{Box: words.Bounds()}, Shapes: []scene.Shape{words},
			Brief: &scene.Brief{Name: "spread over", Rank: supporting, Indent: 1},
		})
		at.X = geom.RoundUp(words.Bounds().Max.X+gap, 1)
	}
	for _, zone := range z.zones {
		tag := zoneTag(zone, names, tagHeight).Transformed(geom.Shift(at))
		tag.Brief.Indent = 1 + at.X - box.Min.X - regionPadding
		region.Tags = append(region.Tags, tag)
		at.X = tag.Box.Max.X + apart
	}
	box.Max.X = max(box.Max.X, at.X-apart+regionPadding)
	region.Area = scene.Element{Item: scene.Item{Box: box}, Shapes: []scene.Shape{regionOutline(box)}}
	if !z.spread {
		region.Area.Form = scene.Holding
		region.Area.Also = zoneRefs(z.zones)
	}
	return region
}
