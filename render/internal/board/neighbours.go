package board

import (
	"slices"

	"mama/model"
)

// Neighbours lists what stands for some things, the lines that meet them, and what is at the other end of those.
func (b *Board) Neighbours(refs []model.Ref) []model.Ref {
	chosen := map[model.Ref]bool{}
	for _, ref := range refs {
		chosen[ref] = ref != model.Ref{}
	}
	isChosen := func(ref model.Ref) bool { return chosen[ref] }
	own := make([]bool, len(b.Parts))
	for i, part := range b.Parts {
		own[i] = chosen[part.Host] || slices.ContainsFunc(part.refs(), isChosen)
	}
	var near []model.Ref
	kept := slices.Clone(own)
	for _, forwards := range [...]bool{true, false} {
		reached := slices.Clone(own)
		for grown := true; grown; {
			grown = false
			for i := range b.Links {
				link := &b.Links[i]
				from := link.From.Part
				to := link.To.Part
				if !forwards {
					from, to = to, from
				}
				if !reached[from] && !chosen[link.Ref] {
					continue
				}
				near = append(append(near, link.Ref), link.Folded...)
				kept[to] = true
				if b.Parts[to].Through && !reached[to] {
					reached[to] = true
					grown = true
				}
			}
		}
	}
	for i, part := range b.Parts {
		if kept[i] {
			near = append(append(near, part.Host), part.refs()...)
		}
	}
	return slices.DeleteFunc(near, func(ref model.Ref) bool { return ref == model.Ref{} })
}

// refs lists the things whose marks a part takes.
func (p *Part) refs() []model.Ref {
	var refs []model.Ref
	for i := range p.Elements {
		refs = append(append(refs, p.Elements[i].Ref), p.Elements[i].Also...)
		refs = append(refs, p.Elements[i].Folded...)
	}
	return refs
}
