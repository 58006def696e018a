package lqn

// Split cuts the network into networks that can be solved apart. Groups stay
// together when they compete for a finite task or processor; an infinite one
// couples nothing, and appears in each part that uses it. A network that does
// not fall apart is returned itself.
func (n *Network) Split() []*Network {
	if len(n.Groups) == 0 {
		return nil
	}
	parts := n.coupledGroups()
	if len(parts) == 1 {
		return []*Network{n}
	}
	networks := make([]*Network, len(parts))
	x := newExtractor(n)
	for i, groups := range parts {
		networks[i] = x.extract(groups, asItIs)
	}
	return networks
}

func (n *Network) coupledGroups() [][]int {
	leader := make([]int, len(n.Groups))
	find := func(g int) int {
		for leader[g] != g {
			leader[g] = leader[leader[g]]
			g = leader[g]
		}
		return g
	}
	// These hold the last group to come by, plus one.
	entries := make([]int, len(n.Entries))
	tasks := make([]int, len(n.Tasks))
	processors := make([]int, len(n.Processors))
	var group int
	claim := func(user *int) {
		if *user > 0 {
			a := find(group)
			b := find(*user - 1)
			leader[max(a, b)] = min(a, b)
		}
		*user = group + 1
	}
	var visit func(int)
	visit = func(e int) {
		if entries[e] == group+1 {
			return
		}
		entries[e] = group + 1
		t := n.Entries[e].Task
		if n.Tasks[t].Threads != Unlimited {
			claim(&tasks[t])
		}
		if p := n.Tasks[t].Processor; n.Processors[p].Cores != Unlimited {
			claim(&processors[p])
		}
		n.EachTarget(e, visit)
	}
	for group = range n.Groups {
		leader[group] = group
		visit(n.Groups[group].Entry)
	}
	var parts [][]int
	partOf := make([]int, len(n.Groups))
	for g := range n.Groups {
		first := find(g)
		if first == g {
			partOf[g] = len(parts)
			parts = append(parts, nil)
		}
		parts[partOf[first]] = append(parts[partOf[first]], g)
	}
	return parts
}
