package yamlfile

import (
	"strconv"
	"strings"
	"sync"

	"mama/model/internal/schema"
	"mama/model/internal/yamltext"
)

// locator finds paths in a YAML tree. It indexes a mapping when first asked about it.
type locator struct {
	root    *yamltext.Node
	mutex   sync.Mutex
	indexes map[*yamltext.Node]map[string]*yamltext.Node
}

func newLocator(root *yamltext.Node) *locator {
	return &locator{root: root, indexes: map[*yamltext.Node]map[string]*yamltext.Node{}}
}

func (l *locator) locate(at schema.Path) schema.Position {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	n := l.root
	for _, key := range at {
		if key == "alternatives" && n.Kind != yamltext.Mapping {
			continue // a service may be the bare list
		}
		child := l.child(n, key)
		if child == nil {
			return positionOf(n.KeyAt)
		}
		n = child
	}
	if n.Kind == yamltext.Scalar && n.Text != "" {
		return positionOf(n.At)
	}
	return positionOf(n.KeyAt)
}

func (l *locator) child(n *yamltext.Node, key string) *yamltext.Node {
	index := l.indexes[n]
	if index == nil {
		index = map[string]*yamltext.Node{}
		add := func(keyOf func(int, *yamltext.Node) string) {
			for i, child := range n.Children {
				if key := keyOf(i, child); index[key] == nil {
					index[key] = child
				}
			}
		}
		if n.Kind == yamltext.Sequence {
			add(func(i int, _ *yamltext.Node) string { return strconv.Itoa(i) })
		}
		add(func(_ int, child *yamltext.Node) string { return child.Key })
		add(func(_ int, child *yamltext.Node) string { return strings.ToLower(child.Key) })
		l.indexes[n] = index
	}
	return index[key]
}
