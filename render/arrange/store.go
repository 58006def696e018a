package arrange

import (
	"context"
	"math"
	"slices"

	"mama/model"
	"mama/render/geom"
	"mama/render/internal/board"
	"mama/render/internal/place"
)

// Store ties a diagram to the positions that the model keeps for it.
type Store struct {
	// Places returns the list for one kind of part, making it if need be.
	Places func(m *model.Model, kind model.Kind) *[]model.Place
	// Host, if set, names the processor that a part's position is measured from, or "".
	Host func(m *model.Model, ref model.Ref) string
	// Room, if Host is set, gives how much of its processor a box needs.
	Room func(guest geom.Rect) geom.Rect
	// Note, if set, records whatever else the positions depend on.
	Note func(m *model.Model)
	// Afresh lays the diagram out with no regard to stored positions.
	Afresh func(ctx context.Context, m *model.Model) (*Layout, error)
}

// ViewPlaces returns the positions of the named view, adding the view if need be.
func ViewPlaces(views *[]model.View, name string) *[]model.Place {
	if model.Find(*views, name) == nil {
		*views = append(*views, model.View{Name: name})
	}
	return &model.Find(*views, name).Places
}

// Positions holds stored positions by name.
type Positions map[string]geom.Point

// PositionsIn leaves out any position too far away to be meant.
func PositionsIn(places []model.Place) Positions {
	const farthest = 1e6
	known := make(Positions, len(places))
	for _, p := range places {
		if math.Abs(p.At[0]) <= farthest && math.Abs(p.At[1]) <= farthest {
			known[p.Name] = geom.Pt(p.At[0], p.At[1])
		}
	}
	return known
}

// PositionsInView is [PositionsIn] for the named view, and nil if there is none.
func PositionsInView(views []model.View, name string) Positions {
	if view := model.Find(views, name); view != nil {
		return PositionsIn(view.Places)
	}
	return nil
}

// Box asks for room for the named part, which stays at its position if it has one.
func (p Positions) Box(name string, size geom.Point) place.Box {
	at, fixed := p[name]
	return place.Box{Size: size, At: at, Fixed: fixed}
}

func (s *Store) set(m *model.Model, ref model.Ref, at geom.Point) {
	s.setAll(m, []board.Part{{Ref: ref, Place: at}}, geom.Point{})
}

// placeList is one of a model's lists of positions, with the index of each name.
type placeList struct {
	places *[]model.Place
	index  map[string]int
}

func newPlaceList(places *[]model.Place) *placeList {
	list := &placeList{places, make(map[string]int, len(*places))}
	for k, p := range slices.Backward(*places) {
		list.index[p.Name] = k
	}
	return list
}

func (l *placeList) set(name string, at geom.Point) {
	k, stored := l.index[name]
	if !stored {
		k = len(*l.places)
		l.index[name] = k
		*l.places = append(*l.places, model.Place{Name: name})
	}
	(*l.places)[k].At = model.Point{math.Round(at.X), math.Round(at.Y)}
}

// setAll stores the places of parts, moved by an offset. Of two parts with one name, the first counts.
func (s *Store) setAll(m *model.Model, parts []board.Part, by geom.Point) {
	lists := map[*[]model.Place]*placeList{}
	done := map[model.Ref]bool{{}: true}
	for i := range parts {
		ref := parts[i].Ref
		if done[ref] {
			continue
		}
		done[ref] = true
		places := s.Places(m, ref.Kind)
		if lists[places] == nil {
			lists[places] = newPlaceList(places)
		}
		lists[places].set(ref.Name, parts[i].Place.Add(by))
	}
}
