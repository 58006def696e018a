package cohort

import (
	"cmp"
	"slices"

	"mama/analysis/internal/memo"
	"mama/analysis/internal/system"
	"mama/model"
)

// Member stands for Count like members of a choice, by the position of one of them.
type Member struct{ Position, Count int }

// Partition divides the members of each pool into cohorts, for a series of failures. It is not safe for concurrent use.
type Partition struct {
	sys *system.System
	// layout is nil while every copy is a cohort of its own.
	layout  *Layout
	singles []Member
	doubted bool

	// fates sums what has befallen each component, and cells what has befallen each processor and its relays.
	fates, cells memo.Dense[uint64]
	// struck and disturbed list the keys of fates and cells.
	struck, disturbed []int
	singledOut        memo.Dense[bool]
	// touched lists the tasks of each family that differ from the usual, and isTouched marks them.
	touched   memo.Dense[[]touchedTask]
	isTouched memo.Dense[bool]
	// changed marks the stems at or above a touched task.
	changed memo.Dense[bool]
	// newsIntact says that every untouched caller hears of every untouched component as usual.
	newsIntact bool
	members    memo.Dense[[]Member]
	spare      [][]touchedTask
	memberRoom []Member
}

type touchedTask struct {
	likeness uint64
	task     int
}

// WrittenOut returns the partition in which every copy stands for itself alone.
func WrittenOut(sys *system.System) *Partition { return &Partition{sys: sys} }

// Lumps reports whether a member may stand for more than itself.
func (p *Partition) Lumps() bool { return p.layout != nil }

// WriteOut makes every copy stand for itself alone.
func (p *Partition) WriteOut() {
	p.layout = nil
	p.doubted = false
}

// Divide finds the cohorts that hold through some steps, in each of which more parts go down.
func (p *Partition) Divide(layout *Layout, steps [][]int) {
	p.reset(layout)
	for step, parts := range steps {
		for _, part := range parts {
			p.strike(part, uint64(step))
		}
	}
	for _, component := range p.struck {
		p.spread(component)
	}
	for _, processor := range p.disturbed {
		for _, task := range layout.guests[processor] {
			p.touch(task)
		}
	}
	for _, component := range p.struck {
		p.touch(component)
	}
	if !p.newsIntact {
		for _, stem := range layout.anxious {
			p.change(stem)
		}
	}
}

func (p *Partition) reset(layout *Layout) {
	p.layout = layout
	p.doubted = false
	p.newsIntact = true
	p.struck = p.struck[:0]
	p.disturbed = p.disturbed[:0]
	p.memberRoom = p.memberRoom[:0]
	p.fates.Clear()
	p.cells.Clear()
	p.singledOut.Clear()
	p.touched.Clear()
	p.isTouched.Clear()
	p.changed.Clear()
	p.members.Clear()
	if p.spare == nil {
		p.spare = make([][]touchedTask, len(p.sys.Families))
	}
}

// strike notes a failure against the components that it takes down.
func (p *Partition) strike(part int, step uint64) {
	const crashes, hangs, stops = 1, 2, 3
	switch x := &p.sys.Parts[part]; x.Kind {
	case model.KindZone:
		for _, member := range p.layout.inZone[part] {
			p.befall(member, hash(step, crashes))
		}
	case system.KindHang:
		p.befall(x.Owner, hash(step, hangs))
	case system.KindStop:
		p.befall(x.Owner, hash(step, stops))
	default:
		p.befall(part, hash(step, crashes))
	}
}

func (p *Partition) befall(part int, fate uint64) {
	if k := &p.sys.Parts[part]; k.Kind == model.KindConnector { // no other copies have lost this one
		p.befall(k.From, hash(fate, uint64(part)))
		p.befall(k.To, hash(fate, uint64(part)))
		p.newsIntact = false
		return
	}
	earlier, found := p.fates.Get(part)
	if !found {
		p.struck = append(p.struck, part)
	}
	p.fates.Put(part, earlier+fate)
}

// spread passes a component's fate on to its cell, if others there can feel it.
func (p *Partition) spread(component int) {
	l := p.layout
	part := &p.sys.Parts[component]
	fate, _ := p.fates.Get(component)
	switch {
	case part.Host == system.None:
		p.disturbCell(component, fate)
		p.newsIntact = p.newsIntact && !slices.ContainsFunc(l.guests[component], func(task int) bool { return l.afar[task] })
	case l.relays[component] || l.closeKnit():
		p.disturbCell(part.Host, hash(fate, uint64(part.Family)))
		p.newsIntact = p.newsIntact && !l.afar[component]
	}
}

func (p *Partition) disturbCell(processor int, fate uint64) {
	earlier, found := p.cells.Get(processor)
	if !found {
		p.disturbed = append(p.disturbed, processor)
	}
	p.cells.Put(processor, earlier+fate)
	if p.layout.wary || p.layout.homely {
		p.singledOut.Put(processor, true)
	}
}

func (p *Partition) touch(task int) {
	part := &p.sys.Parts[task]
	if _, done := p.isTouched.Get(task); done || part.Kind != model.KindTask {
		return
	}
	p.isTouched.Put(task, true)
	fate, _ := p.fates.Get(task)
	cell, _ := p.cells.Get(part.Host)
	likeness := hash(fate, cell+p.layout.colourOf(task))
	if p.isSingledOut(part.Host) {
		likeness = uint64(task)
	}
	tasks, found := p.touched.Get(part.Family)
	if !found {
		tasks = p.spare[part.Family][:0]
		for _, stem := range p.layout.stems[part.Family] {
			p.change(stem)
		}
	}
	p.spare[part.Family] = p.touched.Put(part.Family, append(tasks, touchedTask{likeness, task}))
}

func (p *Partition) change(stem int) {
	if _, done := p.changed.Get(stem); !done {
		p.changed.Put(stem, true)
		for _, caller := range p.layout.callers[stem] {
			p.change(caller)
		}
	}
}

func (p *Partition) isSingledOut(processor int) bool {
	_, found := p.singledOut.Get(processor)
	return found
}

// Touched counts the components that the failures reach, as a measure of the work that they cause.
func (p *Partition) Touched() (count int) {
	for _, processor := range p.disturbed {
		count += len(p.layout.guests[processor])
	}
	return count + len(p.struck)
}

// Unchanged reports whether a node is sure to be just as it is with nothing down.
func (p *Partition) Unchanged(n system.Node) bool {
	if p.layout == nil {
		return false
	}
	if _, changed := p.changed.Get(p.sys.Stem(n)); changed {
		return false
	}
	c, isChoice := n.Choice()
	return !isChoice || len(p.layout.anxious) == 0 || !p.isDisturbed(p.sys.Choices[c].Task)
}

// HearsAsUsual reports whether a task is sure to hear of untouched components just as it does with nothing down.
func (p *Partition) HearsAsUsual(task int) bool { return p.newsIntact && !p.isDisturbed(task) }

func (p *Partition) isDisturbed(task int) bool {
	_, touched := p.isTouched.Get(task)
	return touched
}

// Members lists a cohort for each kind of member of a choice. Alternatives are all different.
func (p *Partition) Members(choice int) []Member {
	c := &p.sys.Choices[choice]
	if p.layout == nil || !c.Pool {
		for len(p.singles) < len(c.Members) {
			p.singles = append(p.singles, Member{Position: len(p.singles), Count: 1})
		}
		return p.singles[:len(c.Members)]
	}
	return p.members.Recall(c.Stem, func() []Member {
		first := len(p.memberRoom)
		for _, span := range c.Spans {
			p.addCohorts(c, span)
		}
		return slices.Clip(p.memberRoom[first:])
	})
}

func (p *Partition) addCohorts(c *system.Choice, span system.Span) {
	add := func(task, count int) {
		p.memberRoom = append(p.memberRoom, Member{Position: span.First + p.sys.Parts[task].Copy, Count: count})
	}
	if span.Count == 1 {
		p.memberRoom = append(p.memberRoom, Member{Position: span.First, Count: 1})
		return
	}
	family := p.sys.Parts[p.sys.Entries[c.Members[span.First]].Task].Family
	touched, _ := p.touched.Get(family)
	for _, copies := range p.layout.usual[family] {
		count := len(copies)
		for _, t := range touched {
			if p.layout.colourOf(t.task) == p.layout.colourOf(copies[0]) {
				count--
			}
		}
		if count > 0 {
			add(copies[slices.IndexFunc(copies, func(task int) bool { return !p.isDisturbed(task) })], count)
		}
	}
	slices.SortFunc(touched, func(a, b touchedTask) int { return cmp.Compare(a.likeness, b.likeness) })
	for i, t := range touched {
		if i > 0 && touched[i-1].likeness == t.likeness {
			p.memberRoom[len(p.memberRoom)-1].Count++
		} else {
			add(t.task, 1)
		}
	}
}

// EachCopy visits the position of every member that one stands for.
func (p *Partition) EachCopy(choice int, m Member, visit func(position int)) {
	if m.Count == 1 {
		visit(m.Position)
		return
	}
	task := p.sys.Entries[p.sys.Choices[choice].Members[m.Position]].Task
	part := &p.sys.Parts[task]
	first := m.Position - part.Copy
	if !p.isDisturbed(task) {
		for index, other := range p.sys.Families[part.Family] {
			if !p.isDisturbed(other) && p.layout.colourOf(other) == p.layout.colourOf(task) {
				visit(first + index)
			}
		}
		return
	}
	touched, _ := p.touched.Get(part.Family)
	own := touched[slices.IndexFunc(touched, func(t touchedTask) bool { return t.task == task })]
	for _, t := range touched {
		if t.likeness == own.likeness {
			visit(first + p.sys.Parts[t.task].Copy)
		}
	}
}

// Apart is for when task t is asked about component c, which is up. Some copies that the two stand
// for may share a cell, and then hear what others do not. If so, it gives two such copies in
// different cells. Unless the one hears of the other, the partition must be [Partition.Doubt]ed.
func (p *Partition) Apart(c, t int) (otherC, otherT int, mayDiffer bool) {
	if p.layout == nil {
		return c, t, false
	}
	parts := p.sys.Parts
	cell := p.cellOf(c)
	home := parts[t].Host
	closer := parts[c].Family == parts[t].Family || parts[cell].Family == parts[home].Family && (c == cell || p.layout.homely)
	if !closer || p.isSingledOut(cell) || p.isSingledOut(home) || p.layout.colours[cell] != p.layout.colours[home] {
		return c, t, false
	}
	if c != t && cell != home {
		return c, t, true
	}
	if other := p.elsewhere(t, c == t); other != system.None {
		return c, other, true
	}
	other := p.elsewhere(c, false)
	return other, t, other != system.None
}

func (p *Partition) cellOf(component int) int {
	if host := p.sys.Parts[component].Host; host != system.None {
		return host
	}
	return component
}

// elsewhere finds an untouched copy of a component in a like cell: another, unless the same will do.
func (p *Partition) elsewhere(component int, sameCellWillDo bool) int {
	cell := p.cellOf(component)
	if len(p.sys.Families[p.sys.Parts[cell].Family]) == 1 && !sameCellWillDo {
		return system.None
	}
	beside := system.None
	for _, other := range p.sys.Families[p.sys.Parts[component].Family] {
		otherCell := p.cellOf(other)
		if other == component || p.isDisturbed(other) || p.isSingledOut(otherCell) || p.layout.colours[otherCell] != p.layout.colours[cell] {
			continue
		}
		if otherCell != cell {
			return other
		}
		if sameCellWillDo {
			beside = other
		}
	}
	return beside
}

// Doubt says that copies of one cohort may differ after all.
func (p *Partition) Doubt() { p.doubted = true }

// Doubted reports whether what was worked out on the partition must be done again, written out.
func (p *Partition) Doubted() bool { return p.doubted }
