package yamltext

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// slot is one entry of a changed collection.
type slot struct {
	typed         int   // its index among the entries in the text, or -1 when it is new there
	before, after *Node // both nil for a pair that the reader passed over; after is nil when it goes
	hidden        bool  // passed over as a repeat of a key that goes, so it must not take that key's place
}

func (s slot) goes() bool { return s.hidden || s.before != nil && s.after == nil }

// align matches the entries in the text with the trees before and after a
// change, in the order in which they are to be written.
func align(typed *span, before, after *Node) []slot {
	if typed.raw.Kind == yaml.SequenceNode {
		return alignItems(before, after)
	}
	slots := make([]slot, len(typed.entries))
	slotOf := make(map[string]int, len(slots))
	for i, e := range slices.Backward(typed.entries) {
		slots[i].typed = i
		slotOf[after.fold(e.name())] = i
	}
	was := make(map[string]*Node, len(before.Children))
	for _, child := range before.Children {
		was[child.Key] = child
		if i, ok := slotOf[child.Key]; ok {
			slots[i].before = child
		}
	}
	renamed := renames(before, after)
	var order arrangement
	for _, child := range after.Children {
		key := child.Key
		if old, ok := renamed[key]; ok {
			key = old
		}
		if i, ok := slotOf[key]; ok && slots[i].after == nil {
			slots[i].after = child
			order.keep(slots[i])
		} else if old := was[child.Key]; old == nil || !Equal(old, child) { // else a merge key supplies it
			order.add(child)
		}
	}
	for i, e := range typed.entries {
		first := slots[slotOf[after.fold(e.name())]]
		slots[i].hidden = first.typed != i && first.before != nil && (first.after == nil || first.after.Key != first.before.Key)
	}
	return order.of(slots, !after.Record)
}

func (e entry) name() string { return target(e.key.raw).Value }

// alignItems matches equal items, and then those that are left in their order.
func alignItems(before, after *Node) []slot {
	slots := make([]slot, len(before.Children))
	for i, item := range before.Children {
		slots[i] = slot{typed: i, before: item}
	}
	matches := slices.Repeat([]int{-1}, len(after.Children))
	pass := func(fits func(i int, s slot) bool) {
		for i, item := range after.Children {
			if matches[i] >= 0 {
				continue
			}
			matches[i] = slices.IndexFunc(slots, func(s slot) bool { return s.after == nil && fits(i, s) })
			if matches[i] >= 0 {
				slots[matches[i]].after = item
			}
		}
	}
	pass(func(i int, s slot) bool { return s.typed == i && Equal(s.before, after.Children[i]) })
	pass(func(i int, s slot) bool { return Equal(s.before, after.Children[i]) })
	pass(func(int, slot) bool { return true })
	var order arrangement
	for i, item := range after.Children {
		if matches[i] >= 0 {
			order.keep(slots[matches[i]])
		} else {
			order.add(item)
		}
	}
	return order.of(slots, true)
}

// arrangement is the order of the entries after a change.
type arrangement struct {
	kept      []slot
	followers map[int][]slot // new entries, by the typed one that they follow
}

func (a *arrangement) keep(s slot) { a.kept = append(a.kept, s) }

func (a *arrangement) add(n *Node) {
	previous := -1
	if len(a.kept) > 0 {
		previous = a.kept[len(a.kept)-1].typed
	}
	if a.followers == nil {
		a.followers = map[int][]slot{}
	}
	a.followers[previous] = append(a.followers[previous], slot{typed: -1, after: n})
}

// of puts the new entries among the typed ones, and those in their new order if order matters.
func (a *arrangement) of(typed []slot, ordered bool) []slot {
	result := a.followers[-1]
	kept := a.kept
	for _, s := range typed {
		if s.after != nil && ordered {
			s = kept[0]
			kept = kept[1:]
		}
		result = append(append(result, s), a.followers[s.typed]...)
	}
	return result
}

// renames finds each new name that stands where a vanished one stood.
func renames(before, after *Node) map[string]string {
	if after.Record || len(before.Children) != len(after.Children) {
		return nil
	}
	count := map[string]int{}
	for i, child := range after.Children {
		count[child.Key]++
		count[before.Children[i].Key]++
	}
	renamed := map[string]string{}
	for i, child := range after.Children {
		if old := before.Children[i].Key; count[old] == 1 && count[child.Key] == 1 {
			renamed[child.Key] = old
		}
	}
	return renamed
}

// longForm finds the pair that the reader took for a whole mapping, as when
// {alternatives: [a, b]} is read as [a, b]. It gives the mapping of that pair alone.
func longForm(typed *span, before *Node) *Node {
	long := &Node{Kind: Mapping, Record: true}
	for _, e := range typed.entries {
		value := expand(e.value.raw)
		if before == nil || !Equal(value, before) && (len(before.Children) != 1 || !Equal(value, before.Children[0])) {
			continue
		}
		child := *before
		child.Key = long.fold(e.name())
		long.Children = []*Node{&child}
		break
	}
	return long
}
