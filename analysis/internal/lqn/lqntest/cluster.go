package lqntest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Cluster is a model with its copies written out, and which entries are members of pools.
type Cluster struct {
	Model *model.Model
	// Pools lists each replicated service's entries, by their IDs.
	Pools [][]int
}

// NewCluster makes three to six services of 2 to most replicas each, on up to most nodes. Even
// clusters have the same number of every service on every node; others are placed at any offset.
// Two groups of users would keep the busiest node 30 to 90% busy, if nothing queued.
func NewCluster(seed uint64, most int, even bool) Cluster {
	r := &maker{Rand: rand.New(rand.NewPCG(seed, 4))}
	nodes := 2 + r.IntN(most-1)
	r.m.Processors = []model.Processor{
		{Name: "node", Replicas: model.NumberOf(float64(nodes)), Cores: r.number(1, 2, 4), Scheduling: pick(r, model.FCFS, model.Sharing)},
		{Name: "clients", Scheduling: model.Infinite},
	}
	var c Cluster
	entries := 0
	for i := range 3 + r.IntN(4) {
		r.last = append(r.last, r.addReplicated(fmt.Sprint(i)))
		copies := nodes * (1 + r.IntN(2))
		task := &r.m.Tasks[i]
		if !even {
			copies = 2 + r.IntN(most-1)
			task.Offset = model.NumberOf(float64(r.IntN(nodes)))
		}
		task.Replicas = model.NumberOf(float64(copies))
		c.Pools = append(c.Pools, make([]int, copies))
		for k := range copies {
			c.Pools[i][k] = entries + k
		}
		entries += copies
	}
	services := len(r.m.Tasks)
	for g, users := range []float64{pick(r, 100.0, 1000), pick(r, 20.0, 200)} {
		work := model.Work{Calls: []model.Call{{Target: r.last[services-1-g], Mean: model.NumberOf(1)}}, Deterministic: true}
		r.m.Tasks = append(r.m.Tasks, model.Task{
			Name: fmt.Sprint("Users", g), Processor: "clients", Users: model.NumberOf(users),
			Entries: []model.Entry{{Name: fmt.Sprint("users", g), Work: work}},
		})
	}
	c.Model = r.m.Expand()
	think := busiestHost(c.WrittenOut(nil)) / (0.3 + 0.6*r.Float64())
	for t := services; t < len(r.m.Tasks); t++ {
		r.m.Tasks[t].Think = model.NumberOf(think)
	}
	c.Model = r.m.Expand()
	return c
}

func (r *maker) addReplicated(name string) (entry string) {
	work := model.Work{Demand: r.number(0.001, 0.003, 0.008, 0.02), CV2: r.number(0.25, 1, 1, 3), Deterministic: r.IntN(3) == 0}
	threads := r.number(1, 2, 4, 16, math.Inf(1))
	if len(r.last) > 0 {
		threads = r.number(8, 16, 50, math.Inf(1))
		for _, target := range r.Perm(len(r.last))[:min(1+r.IntN(2), len(r.last))] {
			work.Calls = append(work.Calls, model.Call{Target: r.last[target], Mean: r.number(1, 1, 2, 3)})
		}
	}
	r.m.Tasks = append(r.m.Tasks, model.Task{
		Name: "S" + name, Processor: "node", Threads: threads, Entries: []model.Entry{{Name: "s" + name, Work: work}},
	})
	return "s" + name
}

// Replicated is a [Random] network with two to five copies of every processor and task that serves.
func Replicated(kind Kind, seed uint64) Cluster {
	const mostUsers = 30
	m := randomModel(kind, seed, mostUsers)
	copies := float64(2 + seed%4)
	for p := range m.Processors {
		if m.Processors[p].Scheduling != model.Infinite {
			m.Processors[p].Replicas = model.NumberOf(copies)
		}
	}
	for t := range m.Tasks {
		switch task := &m.Tasks[t]; {
		case task.Users.Given():
			task.Users = model.NumberOf(copies * task.Users.Value)
		case task.Entries[0].Arrivals.Given():
			task.Processor = "clients"
		}
	}
	return Cluster{Model: m.Expand()}
}

func (c Cluster) groups() (all []int) {
	for g := range lqn.NewBuilder(c.Model).BuildAll().Groups {
		all = append(all, g)
	}
	return all
}

// WithHubs is the cluster's network without some entries, as for a large system. Every service must be a pool.
func (c Cluster) WithHubs(out []int) *lqn.Network {
	return lqn.NewHubBuilder(c.Model).BuildWithHubs(c.groups(), func(int, int) []int { return lqn.ViaHub }, out)
}

// WrittenOut is the same network, with a call from each caller's copy to each member.
func (c Cluster) WrittenOut(out []int) *lqn.Network {
	isOut := map[string]bool{}
	for _, e := range out {
		isOut[c.Model.Tasks[e].Entries[0].Name] = true
	}
	return lqn.NewBuilder(c.Model).Build(c.groups(), func(_, service int) (used []int) {
		for p, member := range c.Model.Services[service].Pool {
			if !isOut[member] {
				used = append(used, p)
			}
		}
		return used
	}, nil)
}
