package lqn

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
)

// Key is a digest of everything in a network but its names and IDs.
type Key [sha256.Size]byte

// Key is equal for networks that differ only in their names, such as a primary
// and its identical standby. They have the same [Solution].
func (n *Network) Key() Key {
	k := make(keyText, 0, 96*(len(n.Entries)+len(n.Activities)))
	k.ints(len(n.Groups), len(n.Processors), len(n.Tasks), len(n.Entries), len(n.Activities))
	for _, g := range n.Groups {
		k.ints(g.Entry, len(g.Percentiles))
		k.floats(g.Percentiles...)
		k.floats(g.Arrivals)
	}
	for _, p := range n.Processors {
		k.ints(p.Cores, p.Twins, len(p.Scheduling))
		k = append(k, p.Scheduling...)
	}
	for i := range n.Tasks {
		t := &n.Tasks[i]
		k.ints(t.Processor, t.Threads, t.Twins, t.Priority, bit(t.Reference), bit(t.ByPriority))
		k.floats(t.Think)
	}
	for i := range n.Entries {
		e := &n.Entries[i]
		k.ints(e.Task, e.Start, e.Priority, bit(e.Hub), len(e.Phases))
		for p := range e.Phases {
			k.work(&e.Phases[p])
		}
		k.calls(e.Forwards)
	}
	for i := range n.Activities {
		a := &n.Activities[i]
		k.ints(a.Task, a.Next, bit(a.Join), len(a.Fork), len(a.Replies))
		k.ints(a.Fork...)
		k.ints(a.Replies...)
		k.work(&a.Work)
		k.branches(a.Choose)
		k.branches(a.Loop)
	}
	return sha256.Sum256(k)
}

// keyText is an encoding in which every list comes after its length, so that
// no two networks share one.
type keyText []byte

func (k *keyText) ints(values ...int) {
	for _, v := range values {
		*k = binary.AppendVarint(*k, int64(v))
	}
}

func (k *keyText) floats(values ...float64) {
	for _, v := range values {
		*k = binary.LittleEndian.AppendUint64(*k, math.Float64bits(v))
	}
}

func (k *keyText) work(w *Work) {
	k.floats(w.Demand, w.CV2, w.Think)
	k.ints(bit(w.Deterministic))
	k.calls(w.Calls)
	k.calls(w.Sends)
}

func (k *keyText) calls(calls []Call) {
	k.ints(len(calls))
	for _, c := range calls {
		k.ints(c.Entry)
		k.floats(c.Mean)
	}
}

func (k *keyText) branches(branches []Branch) {
	k.ints(len(branches))
	for _, b := range branches {
		k.ints(b.Activity)
		k.floats(b.Mean)
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
