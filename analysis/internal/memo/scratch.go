package memo

// Dense remembers a value for each small index, and forgets them all in no time.
// The zero value holds nothing, and grows as it is used.
type Dense[V any] struct {
	cells []stamped[V]
	// age is one less than the stamp of the values that count.
	age uint32
}

type stamped[V any] struct {
	stamp uint32
	value V
}

// Get returns what was put at an index since the last Clear.
func (d *Dense[V]) Get(i int) (value V, found bool) {
	if i < len(d.cells) && d.cells[i].stamp == d.age+1 {
		return d.cells[i].value, true
	}
	return value, false
}

// Put remembers a value, and returns it.
func (d *Dense[V]) Put(i int, value V) V {
	if i >= len(d.cells) {
		d.cells = append(d.cells, make([]stamped[V], i+1-len(d.cells))...)
	}
	d.cells[i] = stamped[V]{d.age + 1, value}
	return value
}

// Recall gives the value at an index, and calls find if there is none yet.
func (d *Dense[V]) Recall(i int, find func() V) V {
	if value, found := d.Get(i); found {
		return value
	}
	return d.Put(i, find())
}

// Clear forgets every value.
func (d *Dense[V]) Clear() { d.age++ }

// Sparse is [Dense] for any key. A map would take as long to clear as it has ever been large.
type Sparse[V any] struct {
	cells []keyed[V]
	count int
	age   uint32
}

type keyed[V any] struct {
	key   uint64
	stamp uint32
	value V
}

// place finds a key's cell, or the free one where it belongs, by linear probing.
func (s *Sparse[V]) place(key uint64) *keyed[V] {
	const goldenRatio = 0x9E3779B97F4A7C15
	mask := uint64(len(s.cells) - 1)
	for i := (key ^ key>>29) * goldenRatio >> 32; ; i++ {
		if cell := &s.cells[i&mask]; cell.stamp != s.age+1 || cell.key == key {
			return cell
		}
	}
}

// Recall gives the value under a key, and calls find if there is none yet.
func (s *Sparse[V]) Recall(key uint64, find func() V) V {
	if s.count > 0 {
		if cell := s.place(key); cell.stamp == s.age+1 {
			return cell.value
		}
	}
	value := find()
	if 2*s.count >= len(s.cells) {
		s.grow()
	}
	*s.place(key) = keyed[V]{key, s.age + 1, value}
	s.count++
	return value
}

func (s *Sparse[V]) grow() {
	const fewestCells = 32
	old := s.cells
	s.cells = make([]keyed[V], max(fewestCells, 2*len(old)))
	for _, cell := range old {
		if cell.stamp == s.age+1 {
			*s.place(cell.key) = cell
		}
	}
}

// Clear forgets every value.
func (s *Sparse[V]) Clear() {
	s.age++
	s.count = 0
}
