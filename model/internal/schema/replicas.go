package schema

import (
	"slices"
	"strconv"
	"strings"
)

// Replicas returns the number that says how many copies a processor, task, agent,
// manager or entry has: its own, or its processor's. It is not given when there are none.
func (m *Model) Replicas(architecture string, ref Ref) Number {
	if ref.Kind == KindEntry {
		if t, _ := m.Entry(ref.Name); t != nil {
			ref = Ref{Kind: KindTask, Name: t.Name}
		}
	}
	p, _ := m.Part(architecture, ref)
	if p.Replicas != nil && p.Replicas.Given() {
		return *p.Replicas
	}
	if p.Host != nil {
		if host := m.Processor(architecture, *p.Host); host != nil {
			return host.Replicas
		}
	}
	return Number{}
}

// OriginalOf turns a ref into an expanded model, such as the processor node.2, into one into
// m, which names originals. The pool of a replicated entry, and each of its members, give
// that entry, and a hang or a stop gives its part. Any other ref is returned as it is.
func (m *Model) OriginalOf(architecture string, ref Ref) Ref {
	if m.Has(architecture, ref) {
		return ref
	}
	for _, suffix := range []string{HangSuffix, StopSuffix} {
		if name, found := strings.CutSuffix(ref.Name, suffix); found {
			return m.OriginalOf(architecture, Ref{Kind: ref.Kind, Name: name})
		}
	}
	original := func(name string, kinds ...Kind) string {
		for stem, ok := name, true; ok; stem, ok = CutCopyNumber(stem) {
			if slices.ContainsFunc(kinds, func(k Kind) bool { return m.Has(architecture, Ref{Kind: k, Name: stem}) }) {
				return stem
			}
		}
		return name
	}
	found := ref
	switch ref.Kind {
	case KindCall:
		found.Owner = original(ref.Owner, KindEntry)
	case KindActivity:
		found.Owner = original(ref.Owner, KindTask)
	case KindQuorumMember:
		found.Name = original(ref.Name, KindAgent, KindManager)
	case KindService:
		found.Kind = KindEntry
	case KindAlternative:
		found.Name = original(ref.Name, KindEntry, KindService)
		if found.Name == ref.Owner {
			found = Ref{Kind: KindEntry, Name: ref.Owner}
		}
	default:
		found.Name = original(ref.Name, ref.Kind)
	}
	if m.Has(architecture, found) {
		return found
	}
	return ref
}

// CopyName names the copy with an index from 0.
func CopyName(original string, index int) string { return original + "." + strconv.Itoa(index+1) }

// CutCopyNumber gives node for node.2, and false for a name that no copy could have.
func CutCopyNumber(name string) (string, bool) {
	stem := strings.TrimRight(name, "0123456789")
	if stem == name {
		return name, false
	}
	return strings.CutSuffix(stem, ".")
}

// Placement says where the copies of a processor or a task are. A processor is its own host.
type Placement struct {
	Name, Host         string
	Copies, HostCopies int // 0 when not replicated
	offset             int
}

// Count is how many parts stand for this one once the copies are written out.
func (p Placement) Count() int { return max(p.Copies, 1) }

func (p Placement) nameOf(index int) string {
	if p.Copies == 0 {
		return p.Name
	}
	return CopyName(p.Name, index)
}

func (p Placement) hostIndex(index int) int { return (p.offset + index) % max(p.HostCopies, 1) }

func (p Placement) hostOf(index int) string {
	if p.HostCopies == 0 {
		return p.Host
	}
	return CopyName(p.Host, p.hostIndex(index))
}

// Placements holds the processors and tasks of a resolved model by name, or its entries.
type Placements map[string]Placement

// countOf reads a count, and takes one that had an error as 1.
func countOf(n Number) int {
	if !n.Given() {
		return 0
	}
	if n.Value >= 1 {
		return int(n.Value)
	}
	return 1
}

// Add places a part. Processors come before the tasks on them.
func (all Placements) Add(p Part) {
	if p.Replicas == nil {
		return
	}
	own := Placement{Name: *p.Name, Host: *p.Name, Copies: countOf(*p.Replicas)}
	own.HostCopies = own.Copies
	if p.Host != nil {
		own.Host = *p.Host
		own.HostCopies = all[*p.Host].Copies
		if own.Copies == 0 {
			own.Copies = own.HostCopies
		}
		if p.Offset.Value > 0 {
			own.offset = int(p.Offset.Value)
		}
	}
	all[own.Name] = own
}

// OfEntries places each entry of a replicated task as its task is placed.
func (all Placements) OfEntries(tasks []Task) Placements {
	entries := Placements{}
	for i := range tasks {
		if p := all[tasks[i].Name]; p.Copies > 0 {
			for j := range tasks[i].Entries {
				p.Name = tasks[i].Entries[j].Name
				entries[p.Name] = p
			}
		}
	}
	return entries
}

// Count is the length of a list of members once the copies are written out.
func (all Placements) Count(members []string) int {
	count := 0
	for _, name := range members {
		count += all[name].Count()
	}
	return count
}

// writeOut puts the copies of each replicated member in its place.
func (all Placements) writeOut(members []string) []string {
	var names []string
	for _, name := range members {
		p := all[name]
		p.Name = name
		for i := range p.Count() {
			names = append(names, p.nameOf(i))
		}
	}
	return names
}

// EachPair visits the copies that a connector joins, by their indexes, until visit returns false.
func (all Placements) EachPair(c *Connector, visit func(from, to int) bool) {
	from := all[c.From]
	to := all[c.To]
	if c.Local && from.Host != to.Host {
		return
	}
	for i := range from.Count() {
		first := 0
		step := 1
		if c.Local {
			step = max(to.HostCopies, 1)
			first = (from.hostIndex(i) - to.hostIndex(0) + step) % step
		}
		for j := first; j < to.Count(); j += step {
			if (c.From != c.To || i != j) && !visit(i, j) {
				return
			}
		}
	}
}

// PairName names the copy of a connector between two copies of its ends.
func (all Placements) PairName(c *Connector, from, to int) string {
	name := c.Name
	if all[c.From].Copies > 0 {
		name = CopyName(name, from)
	}
	if all[c.To].Copies > 0 {
		name = CopyName(name, to)
	}
	return name
}
