// Package wiring designs management: it finds what each caller must learn, and
// the agents, managers and connectors that would tell it. What it makes is in the
// file's short form, which names originals and not their copies.
package wiring

import (
	"cmp"
	"slices"

	"mama/analysis/internal/rules"
	"mama/analysis/internal/system"
	"mama/model"
)

// Need is what one task of the file, with all its copies, must learn to use one service.
type Need struct {
	Task, Service string
	Silence       model.Policy
	Pool          bool
	// Retried says that the pool's retries hide every failure of one member, so that news is of little use.
	Retried bool
	// News lists what needs a minpath. In a large system a few copies stand for all.
	News []rules.News
}

// Needs lists a need for each task and each service or pool that it calls, in the
// file's order. A service that is a member of another is part of that one's need.
// News that could change no choice is left out.
func Needs(sys *system.System) []Need {
	var needs []Need
	index := map[[2]string]int{}
	for _, c := range decidedOnNews(sys) {
		choice := &sys.Choices[c]
		key := [2]string{sys.Parts[choice.Task].Original, choice.Service}
		if _, listed := index[key]; !listed {
			index[key] = len(needs)
			needs = append(needs, Need{Task: key[0], Service: key[1], Silence: choice.Silence, Pool: choice.Pool, Retried: isRetried(sys, c)})
		}
		need := &needs[index[key]]
		seen := map[int]bool{}
		for _, component := range telling(sys, c) {
			if !seen[component] && !rules.AlwaysKnows(sys, component, choice.Task) {
				seen[component] = true
				need.News = append(need.News, rules.News{Of: component, At: choice.Task})
			}
		}
	}
	return needs
}

func componentsBelow(sys *system.System, nodes []system.Node, follow func(int) []system.Node, suits func(entry int) bool) (components []int) {
	sys.WalkVital(nodes, follow, func(entry int) {
		if own := sys.Components(entry); suits(entry) {
			components = append(components, own[:]...)
		}
	})
	return components
}

func anyEntry(int) bool { return true }

// telling lists the components whose news can alter a choice. A pool that stays has no use for news of
// what all its members depend on alike, such as one database below them: there is no better member to turn to.
func telling(sys *system.System, c int) []int {
	members := sys.Specimens(c)
	if choice := &sys.Choices[c]; !choice.Pool || choice.Silence != model.Stay {
		return componentsBelow(sys, members, sys.Specimens, anyEntry)
	}
	// reached counts the members above each entry, and stopped the members that each component alone would stop.
	reached := map[int]int{}
	stopped := map[int]int{}
	var nested []int
	for _, member := range members {
		sys.WalkVital([]system.Node{member}, sys.Specimens, func(entry int) { reached[entry]++ })
		sure := componentsBelow(sys, []system.Node{member}, func(int) []system.Node { return nil }, anyEntry)
		for _, component := range slices.Compact(slices.Sorted(slices.Values(sure))) {
			stopped[component]++
		}
		if inner, isChoice := member.Choice(); isChoice {
			nested = append(nested, telling(sys, inner)...)
		}
	}
	own := componentsBelow(sys, members, sys.Specimens, func(entry int) bool { return reached[entry] < len(members) })
	return append(slices.DeleteFunc(own, func(component int) bool { return stopped[component] == len(members) }), nested...)
}

func isRetried(sys *system.System, c int) bool {
	choice := &sys.Choices[c]
	hangs := func(component int) bool { return sys.Parts[component].Hang != system.None }
	return choice.Retries > 0 && choice.Flat && choice.Silence == model.Stay && (choice.RetriesHangs || !slices.ContainsFunc(telling(sys, c), hangs))
}

// decidedOnNews lists the outermost choices that news can alter. It cannot alter one
// whose caller stays with its members and has none to spare.
func decidedOnNews(sys *system.System) (choices []int) {
	seen := make([]bool, len(sys.Choices))
	var visit func(nodes []system.Node)
	visit = func(nodes []system.Node) {
		for _, n := range nodes {
			c, isChoice := n.Choice()
			if !isChoice || seen[c] {
				continue
			}
			seen[c] = true
			if choice := &sys.Choices[c]; choice.Silence == model.Stay && len(choice.Members) == choice.Need {
				visit(choice.Members)
			} else {
				choices = append(choices, c)
			}
		}
	}
	for e := range sys.Entries {
		if sys.IsSpecimen(sys.Entries[e].Task) {
			visit(sys.Entries[e].Calls)
		}
	}
	slices.SortFunc(choices, func(a, b int) int {
		x := &sys.Choices[a]
		y := &sys.Choices[b]
		return cmp.Or(x.DeclaredTask-y.DeclaredTask, x.DeclaredService-y.DeclaredService)
	})
	return choices
}
