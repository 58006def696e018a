package yamltext

import "slices"

// slot is one pair of a changed mapping.
type slot struct {
	typed         int   // its index among the pairs in the text, or -1 when it is new there
	before, after *Node // both nil for a pair that the reader passed over; after is nil when it goes
}

// align matches the keys in the text with the trees before and after a change,
// in the order in which they are to be written.
func align(typed []pair, before, after *Node) []slot {
	slots := make([]slot, len(typed))
	slotOf := make(map[string]int, len(typed))
	for i, p := range slices.Backward(typed) {
		slots[i].typed = i
		slotOf[after.fold(target(p.key).Value)] = i
	}
	was := make(map[string]*Node, len(before.Children))
	for _, child := range before.Children {
		was[child.Key] = child
		if i, ok := slotOf[child.Key]; ok {
			slots[i].before = child
		}
	}
	renamed := renames(before, after)
	followers := map[int][]slot{} // new pairs, by the slot that they follow
	var ordered []slot
	previous := -1
	for _, child := range after.Children {
		key := child.Key
		if old, ok := renamed[key]; ok {
			key = old
		}
		if i, ok := slotOf[key]; ok && slots[i].after == nil {
			slots[i].after, previous = child, i
			ordered = append(ordered, slots[i])
		} else if old := was[child.Key]; old == nil || !Equal(old, child) { // else a merge key supplies it
			followers[previous] = append(followers[previous], slot{typed: -1, after: child})
		}
	}
	result := followers[-1]
	for _, s := range slots {
		if s.after != nil && !after.Record {
			s, ordered = ordered[0], ordered[1:]
		}
		result = append(append(result, s), followers[s.typed]...)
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

func (s slot) passedOver() bool { return s.before == nil && s.after == nil }

func (s slot) unchanged() bool {
	return s.passedOver() || s.before != nil && s.after != nil && s.before.Key == s.after.Key && Equal(s.before, s.after)
}
