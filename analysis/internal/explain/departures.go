package explain

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"mama/analysis/internal/prose"
	"mama/analysis/internal/system"
	"mama/model"
)

// Departures returns a function that says how a configuration differs from first
// choices. It leaves out which of some like copies are concerned.
func Departures(sys *system.System) func(system.Configuration) string {
	d := departures{sys: sys, copies: map[string]int{}, pooled: map[int][]int{}}
	for i := range sys.Parts {
		d.copies[sys.Parts[i].Original]++
	}
	seen := make([]bool, len(sys.Parts))
	walked := make([]bool, sys.Stems)
	sys.Trace(sys.FirstChoices(sys.AllGroups()), sys.AllGroups(), func(r system.Route) {
		if walked[sys.Choices[r.Choice].Stem] {
			return
		}
		walked[sys.Choices[r.Choice].Stem] = true
		for _, task := range d.tasksOf(r.Choice, func(int) bool { return true }) {
			if host := sys.Parts[task].Host; !seen[task] {
				seen[task] = true
				d.pooled[host] = append(d.pooled[host], task)
			}
		}
	}, func(int) {})
	d.silences = !sys.Perfect && slices.ContainsFunc(sys.Choices, func(c system.Choice) bool { return c.Pool && c.Silence != model.Stay })
	return d.describe
}

type departures struct {
	sys *system.System
	// copies counts the copies of each original, and pooled lists the pools' tasks on each processor.
	copies map[string]int
	pooled map[int][]int
	// silences says that some pool leaves a member that it merely has no news of.
	silences bool
}

// tasksOf lists the tasks of those entries of a pool that suit.
func (d departures) tasksOf(choice int, suits func(position int) bool) (tasks []int) {
	c := &d.sys.Choices[choice]
	for p, member := range c.Members {
		if _, isChoice := member.Choice(); c.Pool && !isChoice && suits(p) {
			tasks = append(tasks, d.sys.Entries[member].Task)
		}
	}
	return tasks
}

func (d departures) describe(config system.Configuration) string {
	var unserved []string
	for _, g := range d.sys.GroupsAsDeclared() {
		if !config.Serves(g) {
			unserved = append(unserved, d.sys.Groups[g].Name)
		}
	}
	phrases := map[string]bool{}
	out := map[int]bool{}
	state := "down"
	for _, e := range config.Out {
		if entry := &d.sys.Entries[e]; entry.Definition.Original == "" {
			phrases["without "+entry.Name] = true
			continue
		}
		out[d.sys.Entries[e].Task] = true
		if d.silences {
			state = "down or silent"
		}
	}
	for _, r := range config.Routes {
		switch c := &d.sys.Choices[r.Choice]; {
		case len(r.Positions) == 0:
			phrases["without "+c.Service] = true
		case !c.Pool && r.Positions[0] > 0:
			phrases[c.Service+" on "+d.sys.Name(c.Members[r.Positions[0]])] = true
		case c.Pool && len(r.Positions) < len(c.Members):
			for p, member := range c.Members {
				if _, isChoice := member.Choice(); isChoice && !slices.Contains(r.Positions, p) {
					phrases[c.Service+" without "+d.sys.Name(member)] = true
				}
			}
			for _, task := range d.tasksOf(r.Choice, func(p int) bool { return !slices.Contains(r.Positions, p) }) {
				out[task] = true
			}
			if !d.sys.Perfect && c.Silence != model.Stay {
				state = "down or silent"
			}
		}
	}
	list := slices.Concat(d.countOut(out, state), slices.Sorted(maps.Keys(phrases)))
	if len(unserved) > 0 {
		list = slices.Insert(list, 0, prose.List(unserved, "and")+" unserved")
	}
	if len(list) == 0 {
		return "first choices"
	}
	return strings.Join(list, "; ")
}

// countOut speaks of a processor where all its several tasks are out, and of the tasks elsewhere.
func (d departures) countOut(out map[int]bool, state string) (phrases []string) {
	counts := map[string]int{}
	hostsOut := map[int]bool{}
	for task := range out {
		host := d.sys.Parts[task].Host
		switch tasks := d.pooled[host]; {
		case len(tasks) < 2 || slices.ContainsFunc(tasks, func(t int) bool { return !out[t] }):
			counts[d.sys.Parts[task].Original]++
		case !hostsOut[host]:
			hostsOut[host] = true
			counts[d.sys.Parts[host].Original]++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if d.copies[name] == 1 {
			phrases = append(phrases, name+" "+state)
		} else {
			phrases = append(phrases, fmt.Sprintf("%s of %s's %d copies %s", prose.Number(counts[name]), name, d.copies[name], state))
		}
	}
	return phrases
}
