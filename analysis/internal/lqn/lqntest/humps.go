package lqntest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"mama/analysis/internal/lqn"
	"mama/model"
)

// Humped makes a web system whose response times have several humps. One to three of
// its services seldom do something that takes 0.1 to 2 s, by a call or in a branch: on
// a shared host, behind a small pool of threads, or far away. Its hosts queue or share
// their cores, and the busiest would be 20 to 85% busy if nothing queued.
func Humped(seed uint64) *lqn.Network {
	r := &maker{Rand: rand.New(rand.NewPCG(seed, 3))}
	m := WebModel(seed)
	r.m = *m
	hosts := r.m.Processors[:len(r.m.Processors)-1]
	for i := range hosts {
		hosts[i].Scheduling = pick(r, model.FCFS, model.Sharing)
	}
	reached := lqn.NewBuilder(m).BuildAll().Tasks
	for _, t := range r.Perm(len(reached))[:1+r.IntN(3)] {
		if !reached[t].Reference {
			r.addSlowWork(reached[t].Name, hosts)
		}
	}
	think := busiestHost(lqn.NewBuilder(&r.m).BuildAll()) / (0.2 + 0.65*r.Float64())
	for t := range r.m.Tasks {
		if r.m.Tasks[t].Users.Given() {
			r.m.Tasks[t].Think = model.NumberOf(think)
		}
	}
	return lqn.NewBuilder(&r.m).BuildAll()
}

func (r *maker) addSlowWork(taskName string, hosts []model.Processor) {
	task := r.m.Task(taskName)
	entry := &task.Entries[0]
	name := fmt.Sprint("slow", taskName)
	odds := 0.001 * math.Pow(50, r.Float64())
	slow := model.Work{Demand: model.NumberOf(0.1 * math.Pow(20, r.Float64())), CV2: r.number(0, 0.25, 1)}
	call := model.Call{Target: name, Mean: model.NumberOf(odds)}
	byBranch := r.IntN(2) == 0
	if byBranch || entry.Deterministic {
		call.Mean = model.NumberOf(1)
		miss := model.Work{Calls: []model.Call{call}, Deterministic: true}
		if byBranch && r.IntN(2) == 0 {
			miss = slow
		}
		task.Activities = []model.Activity{
			{Name: "usual", Work: entry.Work, Choose: []model.Branch{
				{Activity: "hit", Mean: model.NumberOf(1 - odds)}, {Activity: "miss", Mean: model.NumberOf(odds)},
			}},
			{Name: "hit"},
			{Name: "miss", Work: miss},
		}
		entry.Work = model.Work{}
		entry.Start = "usual"
	} else {
		entry.Calls = append(entry.Calls, call)
	}
	r.m.Tasks = append(r.m.Tasks, model.Task{
		Name: name, Processor: pick(r, "clients", pick(r, hosts...).Name), Threads: r.number(4, 16, math.Inf(1)),
		Entries: []model.Entry{{Name: name, Work: slow}},
	})
}
