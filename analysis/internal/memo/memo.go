// Package memo remembers results within a bounded amount of memory.
package memo

import "sync"

const (
	generationBytes = 32 << 20
	bytesPerKey     = 128
)

// Table keeps two generations. When the young one is full the old one is
// forgotten, but for what has been used since. It is safe for concurrent use,
// and the zero value is empty.
type Table[K comparable, V any] struct {
	mu         sync.Mutex
	young, old map[K]sized[V]
	youngBytes int
}

type sized[V any] struct {
	value V
	bytes int
}

// Get returns what was put under a key, unless it has been forgotten.
func (t *Table[K, V]) Get(key K) (value V, found bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	item, found := t.young[key]
	if !found {
		if item, found = t.old[key]; found {
			t.add(key, item)
		}
	}
	return item.value, found
}

// Put remembers a value that takes about so many bytes.
func (t *Table[K, V]) Put(key K, value V, bytes int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.add(key, sized[V]{value, bytes + bytesPerKey})
}

func (t *Table[K, V]) add(key K, item sized[V]) {
	if t.young == nil || t.youngBytes >= generationBytes {
		t.old = t.young
		t.young = map[K]sized[V]{}
		t.youngBytes = 0
	}
	t.young[key] = item
	t.youngBytes += item.bytes
}
