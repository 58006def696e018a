package lqntest

import (
	"fmt"
	"math/rand/v2"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Web is the network of a [WebModel].
func Web(seed uint64) *lqn.Network { return lqn.NewBuilder(WebModel(seed)).BuildAll() }

// WebModel makes a model shaped like a web system: two groups of 50 to 600 thinking
// users, over two to four layers of services with thread pools, repeated calls and
// a cv2 from 0.25 to 3, which share hosts of one to eight cores. If nothing queued,
// the busiest host would be 60 to 90% busy.
func WebModel(seed uint64) *model.Model {
	r := &maker{Rand: rand.New(rand.NewPCG(seed, 2))}
	for i := range 3 + r.IntN(4) {
		r.m.Processors = append(r.m.Processors, model.Processor{Name: fmt.Sprint("host", i), Cores: r.number(1, 2, 4, 8)})
	}
	width := 2 + r.IntN(3)
	for layer := range 2 + r.IntN(3) {
		var entries []string
		for i := range width {
			entries = append(entries, r.addService(fmt.Sprint(layer, "-", i)))
		}
		r.last = entries
	}
	r.m.Processors = append(r.m.Processors, model.Processor{Name: "clients", Scheduling: model.Infinite})
	services := len(r.m.Tasks)
	few := pick(r, 50.0, 100, 200)
	for g, target := range r.Perm(width)[:2] {
		name := fmt.Sprint("Users", g)
		work := model.Work{Calls: []model.Call{{Target: r.last[target], Mean: model.NumberOf(1)}}, Deterministic: true}
		r.m.Tasks = append(r.m.Tasks, model.Task{
			Name: name, Processor: "clients", Users: model.NumberOf([]float64{3 * few, few}[g]),
			Entries: []model.Entry{{Name: fmt.Sprint("users", g), Work: work}},
		})
	}
	think := busiestHost(lqn.NewBuilder(&r.m).BuildAll()) / (0.6 + 0.3*r.Float64())
	for t := services; t < len(r.m.Tasks); t++ {
		r.m.Tasks[t].Think = model.NumberOf(think)
	}
	return &r.m
}

func (r *maker) addService(name string) (entry string) {
	work := model.Work{Demand: r.number(0.001, 0.003, 0.008, 0.02), CV2: r.number(0.25, 1, 1, 3)}
	threads := r.number(4, 16, 50)
	if len(r.last) > 0 {
		threads = r.number(16, 50, 200)
		work.Deterministic = r.IntN(2) == 0
		for _, target := range r.Perm(len(r.last))[:1+r.IntN(2)] {
			work.Calls = append(work.Calls, model.Call{Target: r.last[target], Mean: r.number(1, 1, 2, 3)})
		}
	}
	r.m.Tasks = append(r.m.Tasks, model.Task{
		Name: "S" + name, Processor: pick(r, r.m.Processors...).Name, Threads: threads,
		Entries: []model.Entry{{Name: "s" + name, Work: work}},
	})
	return "s" + name
}

// busiestHost is the most work for each core that one request of every user brings to a host.
func busiestHost(n *lqn.Network) float64 {
	requests := make([]float64, len(n.Entries))
	work := make([]float64, len(n.Processors))
	for _, g := range n.Groups {
		requests[g.Entry] = float64(n.Tasks[n.Entries[g.Entry].Task].Threads)
	}
	order := n.CalleesFirst()
	most := 0.0
	for i := len(order) - 1; i >= 0; i-- {
		e := order[i]
		host := n.Tasks[n.Entries[e].Task].Processor
		for _, f := range n.Entries[e].Forwards {
			requests[f.Entry] += requests[e] * f.Mean
		}
		n.EachRun(e, func(w *lqn.Work, count float64) {
			work[host] += requests[e] * count * w.Demand / float64(n.Processors[host].Cores)
			for _, c := range w.Calls {
				requests[c.Entry] += requests[e] * count * c.Mean
			}
		})
		most = max(most, work[host])
	}
	return most
}
