package lqns

import (
	"fmt"
	"slices"
)

// replication turns replicated processors and tasks into plain copies, name_1 to name_n.
type replication struct {
	*reader
	copies     map[*Task]int
	tasks      map[string]*Task
	owners     map[string]*Task    // by entry
	hostNames  map[string][]string // each name's copies
	taskNames  map[string][]string
	entryNames map[string][]string
	fanIn      map[[2]*Task]Value
	fanOut     map[[2]*Task]Value
	spreads    map[[2]*Task]int
}

func (r *reader) expand() {
	replicated := len(r.fans) > 0 ||
		slices.ContainsFunc(r.file.Processors, func(p *Processor) bool { return p.replicas.Given() }) ||
		slices.ContainsFunc(r.file.Tasks, func(t *Task) bool { return t.replicas.Given() })
	if !replicated {
		return
	}
	r.things = 0
	x := &replication{
		reader: r, copies: map[*Task]int{}, tasks: map[string]*Task{}, owners: map[string]*Task{},
		hostNames: map[string][]string{}, taskNames: map[string][]string{}, entryNames: map[string][]string{},
		fanIn: map[[2]*Task]Value{}, fanOut: map[[2]*Task]Value{}, spreads: map[[2]*Task]int{},
	}
	x.copyProcessors()
	x.nameTasks()
	x.indexFans()
	var tasks []*Task
	for _, t := range r.file.Tasks {
		for i := 0; i < x.copies[t] && !r.failed; i++ {
			tasks = append(tasks, x.copyTask(t, i))
		}
	}
	r.file.Tasks = tasks
}

// nameCopies records the names of the n copies of a thing.
func (x *replication) nameCopies(copies map[string][]string, taken *Namer, name Name, n int) {
	if copies[name.Text] != nil {
		x.errorf(name.Pos, "%q is defined twice", name.Text)
	}
	copies[name.Text] = []string{name.Text}
	if !x.grow(n, name.Pos) || n == 1 {
		return
	}
	copies[name.Text] = make([]string, n)
	for i := range n {
		copies[name.Text][i] = taken.Fresh(fmt.Sprintf("%s_%d", name.Text, i+1))
	}
}

func (x *replication) copyProcessors() {
	var taken Namer
	for _, p := range x.file.Processors {
		taken.Reserve(p.Name.Text)
	}
	var all []*Processor
	for _, p := range x.file.Processors {
		x.nameCopies(x.hostNames, &taken, p.Name, x.count(p.replicas, "replication"))
		for _, name := range x.hostNames[p.Name.Text] {
			replica := *p
			replica.Name.Text = name
			all = append(all, &replica)
		}
	}
	x.file.Processors = all
}

func (x *replication) nameTasks() {
	var tasks, entries Namer
	for _, t := range x.file.Tasks {
		tasks.Reserve(t.Name.Text)
		x.tasks[t.Name.Text] = t
		for _, e := range t.Entries {
			entries.Reserve(e.Name.Text)
			x.owners[e.Name.Text] = t
		}
	}
	for _, t := range x.file.Tasks {
		n := x.count(t.replicas, "replication")
		x.copies[t] = n
		if hosts := len(x.hostNames[t.Processor.Text]); hosts > 0 && n%hosts != 0 {
			x.errorf(t.Name.Pos, "the %d replicas of task %q do not divide among the %d of processor %q", n, t.Name.Text, hosts, t.Processor.Text)
		}
		x.nameCopies(x.taskNames, &tasks, t.Name, n)
		for _, e := range t.Entries {
			x.nameCopies(x.entryNames, &entries, e.Name, n)
		}
	}
}

func (x *replication) indexFans() {
	for _, f := range x.fans {
		index := x.tasks
		fans := x.fanIn
		if f.ofEntries {
			index = x.owners
		}
		if f.out {
			fans = x.fanOut
		}
		for _, name := range []Name{f.from, f.to} {
			if index[name.Text] == nil {
				x.errorf(name.Pos, "this fan-in or fan-out names %q, which is not a task", name.Text)
			}
		}
		fans[[2]*Task{index[f.from.Text], index[f.to.Text]}] = f.count
	}
}

// spread gives the number of the server's replicas that each replica of the client
// calls. It must hold that clients x fan-out = servers x fan-in, so either gives the other.
func (x *replication) spread(client, server *Task, at Pos) int {
	pair := [2]*Task{client, server}
	if out, known := x.spreads[pair]; known {
		return out
	}
	clients := x.copies[client]
	servers := x.copies[server]
	in := x.count(x.fanIn[pair], "a fan-in")
	out := x.count(x.fanOut[pair], "a fan-out")
	if !x.fanIn[pair].Given() {
		in = max(1, clients*out/servers)
	} else if !x.fanOut[pair].Given() {
		out = max(1, servers*in/clients)
	}
	if clients*out != servers*in || out > servers {
		x.errorf(at, "%d replicas of %q with a fan-out of %d do not match %d replicas of %q with a fan-in of %d",
			clients, client.Name.Text, out, servers, server.Name.Text, in)
		out = 1
	}
	x.spreads[pair] = out
	return out
}

// pick gives the copy of a thing that belongs to replica i of n. An unknown name
// stays, to be reported with the model's other problems.
func pick(copies map[string][]string, name Name, i, n int) Name {
	if names := copies[name.Text]; len(names) > 0 {
		name.Text = names[i*len(names)/n]
	}
	return name
}

func (x *replication) copyTask(t *Task, i int) *Task {
	n := x.copies[t]
	replica := *t
	replica.Name = pick(x.taskNames, t.Name, i, n)
	replica.Processor = pick(x.hostNames, t.Processor, i, n)
	replica.Entries = nil
	replica.Activities = nil
	for _, step := range t.Precedences {
		x.grow(len(step.Before)+len(step.After), t.Name.Pos)
	}
	for _, original := range t.Entries {
		e := *original
		e.Name = pick(x.entryNames, e.Name, i, n)
		e.Forwards = x.copyLinks(t, i, e.Forwards, true)
		for phase := range e.Phases {
			x.copyWork(t, i, &e.Phases[phase])
		}
		replica.Entries = append(replica.Entries, &e)
	}
	for _, original := range t.Activities {
		a := Activity{Name: original.Name, Work: original.Work}
		x.grow(1+len(original.Replies), t.Name.Pos)
		x.copyWork(t, i, &a.Work)
		for _, entry := range original.Replies {
			a.Replies = append(a.Replies, pick(x.entryNames, entry, i, n))
		}
		replica.Activities = append(replica.Activities, &a)
	}
	return &replica
}

func (x *replication) copyWork(t *Task, i int, w *Work) {
	w.Calls = x.copyLinks(t, i, w.Calls, false)
	w.Sends = x.copyLinks(t, i, w.Sends, false)
}

// copyLinks deals out the servers' replicas in turn. Each gets the whole mean,
// unless the mean is a probability to be shared.
func (x *replication) copyLinks(client *Task, i int, links []Link, shared bool) []Link {
	var all []Link
	for _, link := range links {
		names := []string{link.To.Text}
		out := 1
		if server := x.owners[link.To.Text]; server != nil {
			names = x.entryNames[link.To.Text]
			out = x.spread(client, server, link.To.Pos)
		}
		if !x.grow(out, link.To.Pos) {
			return nil
		}
		if shared {
			link.Mean = link.Mean.dividedBy(out)
		}
		for k := range out {
			link.To.Text = names[(i*out+k)%len(names)]
			all = append(all, link)
		}
	}
	return all
}
