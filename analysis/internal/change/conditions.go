package change

import (
	"fmt"
	"slices"
	"strconv"

	"mama/analysis/internal/prose"
	"mama/model"
)

// Trouble is one of the ways in which a part of the file is out of use.
type Trouble struct {
	Part model.Ref
	Mode Mode
}

// Mode is a way to be out of use.
type Mode int

// The modes.
const (
	Crash Mode = iota
	Hang
	Stop // for planned work
)

// Likeness is the same for troubles that come as often, last as long, and have the same cures.
type Likeness struct {
	kind  model.Kind
	mode  Mode
	state model.State
	// Fixed says that advice leaves the part alone.
	Fixed                        bool
	probability, between, length float64
}

// LikenessOf says what a trouble has in common with others.
func (p *Proposer) LikenessOf(t Trouble) Likeness {
	like := Likeness{kind: t.Part.Kind, mode: t.Mode, Fixed: p.fixed[t.Part.Name]}
	if t.Part.Name == "" {
		return like
	}
	if task := p.calls.tasks[t.Part.Name]; task != nil {
		like.state = task.State
	}
	numbers := troubleNumbersOf(p.resolved, p.sys.Architecture, t.Part)
	keys := keysOf[t.Mode]
	like.between = numbers.place(keys.between).Value
	like.length = numbers.place(keys.length).Value
	if t.Mode != Stop {
		like.probability = numbers.place(keys.probability).Value
	}
	return like
}

// troubleKeys are the numbers of one mode, and the words for them. Each phrase takes the names of parts.
type troubleKeys struct {
	probability, between, length             Key
	probabilityText, betweenText, lengthText string
}

var keysOf = map[Mode]troubleKeys{
	Crash: {
		probability: probability, probabilityText: "the probability of a failure of %s",
		between: mttf, betweenText: "the time between failures of %s",
		length: mttr, lengthText: "the time to restore %s",
	},
	Hang: {
		probability: hangProbability, probabilityText: "the probability of a hang of %s",
		between: hangMTTF, betweenText: "the time between hangs of %s",
		length: hangMTTR, lengthText: "the time to end a hang of %s",
	},
	Stop: {
		between: stopEvery, betweenText: "the time between stops of %s",
		length: stopTakes, lengthText: "the length of a stop of %s",
	},
}

// Shorter supposes that some like troubles last half as long.
func (p *Proposer) Shorter(alike ...Trouble) Change {
	if !p.isTimed(alike[0]) {
		return p.lessLikely(alike)
	}
	keys := keysOf[alike[0].Mode]
	if len(p.tasksOnlyIn(alike[0].Part.Name)) > 0 {
		keys.lengthText = "the time to finish or roll back %s"
	}
	length := p.LikenessOf(alike[0]).length
	c, names := p.suppose(alike, keys.length, written(length/2).Text)
	c.Action = fmt.Sprintf("Halving %s from %s to %s", fmt.Sprintf(keys.lengthText, names), spoken(length), spoken(length/2))
	return c
}

// Rarer supposes that some like troubles come half as often.
func (p *Proposer) Rarer(alike ...Trouble) Change {
	if !p.isTimed(alike[0]) {
		return p.lessLikely(alike)
	}
	keys := keysOf[alike[0].Mode]
	between := p.LikenessOf(alike[0]).between
	c, names := p.suppose(alike, keys.between, written(2*between).Text)
	c.Action = fmt.Sprintf("Doubling %s from %s to %s", fmt.Sprintf(keys.betweenText, names), spoken(between), spoken(2*between))
	return c
}

func (p *Proposer) isTimed(t Trouble) bool {
	numbers := troubleNumbersOf(p.resolved, p.sys.Architecture, t.Part)
	return t.Mode == Stop || t.Mode == Hang && numbers.hang.Timed() || t.Mode == Crash && numbers.failure.Timed()
}

// lessLikely halves the probability of troubles that are not timed.
func (p *Proposer) lessLikely(alike []Trouble) Change {
	keys := keysOf[alike[0].Mode]
	was := p.LikenessOf(alike[0]).probability
	c, names := p.suppose(alike, keys.probability, strconv.FormatFloat(was/2, 'f', -1, 64))
	for _, t := range alike {
		p.set(&c, t.Part, keys.between, "")
		p.set(&c, t.Part, keys.length, "")
	}
	c.Action = fmt.Sprintf("Halving %s from %.3g to %.3g", fmt.Sprintf(keys.probabilityText, names), was, was/2)
	return c
}

// suppose sets one number of each of some troubles, and names their parts.
func (p *Proposer) suppose(alike []Trouble, key Key, to string) (c Change, names string) {
	c = Change{Idea: Idea{Condition, alike[0].Part.Name}}
	for _, t := range alike {
		p.set(&c, t.Part, key, to)
		c.Answers = append(c.Answers, t.Part.Name)
	}
	return c, fewOf(c.Answers)
}

// tasksOnlyIn lists the application tasks that lie in a zone which holds no processor. Such
// a zone is no place, but something done to all their copies at once, such as a release.
func (p *Proposer) tasksOnlyIn(zone string) (tasks []*model.Task) {
	holds := func(host model.Processor) bool { return slices.Contains(slices.Concat(host.Zones, host.Spread), zone) }
	if slices.ContainsFunc(p.processors(), holds) {
		return nil
	}
	for i := range p.typed.Tasks {
		if t := &p.typed.Tasks[i]; slices.Contains(t.Zones, zone) {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

// Rolling supposes that zones which take every copy of some tasks at once are planned
// work, and can take them in turn. It gives nothing for any other troubles.
func (p *Proposer) Rolling(alike ...Trouble) []Change {
	c := Change{Idea: Idea{Condition, alike[0].Part.Name}, Cautions: []string{plannedAhead}}
	var names []string
	for _, t := range alike {
		zone := model.Find(p.resolved.Zones, t.Part.Name)
		if zone == nil || !zone.Failure.Timed() {
			return nil
		}
		c.Answers = append(c.Answers, zone.Name)
		for _, task := range p.tasksOnlyIn(zone.Name) {
			if p.copies[task.Name] == 1 || task.Maintenance.Given() || task.Fixed || slices.Contains(names, task.Name) {
				continue
			}
			names = append(names, task.Name)
			p.set(&c, taskRef(task.Name), stopEvery, written(zone.Failure.MTTF.Value).Text)
			p.set(&c, taskRef(task.Name), stopTakes, written(zone.Failure.MTTR.Value).Text)
			c.Moves = append(c.Moves, Relocation{Of: taskRef(task.Name), Zones: without(task.Zones, zone.Name)})
		}
	}
	if len(names) == 0 {
		return nil
	}
	c.Action = fmt.Sprintf("If %s planned work, a rolling restart of %s", prose.Are(c.Answers), prose.List(names, "and"))
	return []Change{c}
}
