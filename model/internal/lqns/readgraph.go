package lqns

// graph gathers a task's activities by name.
type graph struct {
	reader *reader
	task   *Task
	byName map[string]*Activity
}

func (r *reader) newGraph(t *Task) graph {
	return graph{reader: r, task: t, byName: map[string]*Activity{}}
}

func (g graph) define(name Name) *Activity {
	if g.byName[name.Text] == nil {
		if !g.reader.grow(1, name.Pos) {
			return &Activity{}
		}
		g.byName[name.Text] = &Activity{Name: name}
		g.task.Activities = append(g.task.Activities, g.byName[name.Text])
	}
	return g.byName[name.Text]
}

// defined finds an activity that must have been given its demand already.
func (g graph) defined(name Name) *Activity {
	if g.byName[name.Text] == nil && name.Text != "" {
		g.reader.errorf(name.Pos, "task %q does not define the activity %q; give it a demand, even of 0", g.task.Name.Text, name.Text)
	}
	return g.define(name)
}

// activities reads one task's section of the text format.
func (p textReader) activities() {
	name := p.name("a task")
	t := p.tasks[name.Text]
	if t == nil {
		p.failf(name.Pos, "there is no task %q to have these activities", name.Text)
		return
	}
	g, begun := p.graphs[t]
	if !begun {
		g = p.newGraph(t)
		p.graphs[t] = g
	}
	for !p.accept(":") {
		if !p.more() {
			return
		}
		key := p.key("scfZMyzH", `an activity's record, such as "s" or "y", or ":" and the connections`)
		a := g.define(p.name("an activity"))
		if key.Text == "H" {
			p.skipHistogram()
		} else {
			p.work(key, p.target(key), &a.Work, p.set)
		}
		p.skipObservations()
	}
	for p.more() {
		p.precedence(g)
		if !p.accept(";") && !p.is("-") {
			p.expected(`";" or -1 after a connection`)
		}
	}
}

func (p textReader) precedence(g graph) {
	var step Precedence
	separator := ""
	for {
		name := p.name("an activity")
		step.Before = append(step.Before, name)
		p.replies(g.defined(name))
		if separator == "" && (p.is("&") || p.is("+")) {
			separator = p.token.Text
		}
		if separator == "" || !p.accept(separator) {
			break
		}
	}
	step.Join = separator == "&"
	if step.Join && p.accept("(") {
		p.quorum(g.task, p.value(), len(step.Before))
		p.expect(")")
	}
	if p.accept("->") {
		p.successors(g, &step)
		g.task.Precedences = append(g.task.Precedences, step)
	}
}

// quorum refuses a join that waits for only some of its branches.
func (r *reader) quorum(t *Task, count Value, branches int) {
	if !count.Zero() && !count.Is(float64(branches)) {
		r.refuse("task", t.Name, count.Pos, quorumJoins)
	}
}

func (p textReader) replies(a *Activity) {
	if !p.accept("[") {
		return
	}
	for more := true; more; more = p.accept(",") {
		a.Replies = append(a.Replies, p.name("an entry"))
	}
	p.expect("]")
}

func (p textReader) successors(g graph, step *Precedence) {
	add := func(mean Value) {
		step.After = append(step.After, Link{To: p.name("an activity"), Mean: mean})
	}
	switch {
	case p.is("("):
		step.Split = Or
		for more := true; more; more = p.accept("+") {
			p.expect("(")
			probability := p.number()
			p.expect(")")
			add(probability)
		}
	case p.atLoop():
		step.Split = Loop
		for more := true; more; more = p.accept(",") {
			if !p.atLoop() {
				if step.End.Text != "" {
					p.expected(`a count and "*", since only one activity can follow a loop`)
				}
				step.End = p.name("an activity")
				g.defined(step.End)
				continue
			}
			count := p.number()
			p.expect("*")
			add(count)
		}
	default:
		for add(Value{}); p.accept("&"); add(Value{}) {
			step.Split = And
		}
	}
	for _, link := range step.After {
		g.defined(link.To)
	}
}

// atLoop tells a count from an activity whose name is a number.
func (p textReader) atLoop() bool {
	if p.token.kind != numeral {
		return p.atValue()
	}
	ahead := *p.scanner
	ahead.next()
	return ahead.is("*") || ahead.is(",") && !ahead.spacedAfter()
}
